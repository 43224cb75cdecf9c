//! Tab-separated tables for R and spreadsheets, and their cells.

use anyhow::Result;
use juncture_prosody::Missing;
use juncture_prosody::features::{Feature, Features};
use juncture_transcript::{Layer, Source, Word};

/// The cell of a tag that nobody has decided, or of a figure that could not be measured.
const MISSING: &str = "NA";

/// A table that is being written. A cell that holds a tab, a quote or a line end is quoted.
pub struct Table(csv::Writer<Vec<u8>>);

impl Default for Table {
    fn default() -> Self {
        let mut builder = csv::WriterBuilder::new();
        Self(builder.delimiter(b'\t').from_writer(Vec::new()))
    }
}

impl Table {
    pub fn push(&mut self, row: impl IntoIterator<Item = impl AsRef<[u8]>>) -> Result<()> {
        Ok(self.0.write_record(row)?)
    }

    pub fn into_bytes(self) -> Result<Vec<u8>> {
        Ok(self.0.into_inner()?)
    }
}

pub fn tag_cell(word: &Word, layer: Layer) -> &'static str {
    if word.set_by[layer] == Source::Unset {
        MISSING
    } else {
        word.tags.cell(layer)
    }
}

pub fn feature_cell(features: &Features, feature: Feature) -> String {
    let value = features[feature];
    match feature.categories().get(value as usize) {
        Some(name) if value.is_finite() => (*name).to_owned(),
        _ => number_cell(f64::from(value)),
    }
}

/// A number with up to three decimals.
pub(super) fn number_cell(value: f64) -> String {
    if !value.is_finite() {
        return MISSING.to_owned();
    }
    let rounded = (value * 1000.0).round() / 1000.0;
    // Adding zero turns -0 into 0.
    (rounded + 0.0).to_string()
}

/// The missing features by their reasons: `no_phones=rhyme_z,rhyme_ratio;creak=f0_end`.
pub fn why_missing(features: &Features) -> String {
    let mut by_reason: Vec<(Missing, String)> = Vec::new();
    for &feature in Feature::ALL {
        let Err(why) = features.get(feature) else {
            continue;
        };
        match by_reason.iter_mut().find(|(reason, _)| *reason == why) {
            Some((_, list)) => list.extend([",", feature.name()]),
            None => by_reason.push((why, format!("{}={}", why.name(), feature.name()))),
        }
    }
    if by_reason.is_empty() {
        return "-".to_owned();
    }
    let lists: Vec<String> = by_reason.into_iter().map(|(_, list)| list).collect();
    lists.join(";")
}

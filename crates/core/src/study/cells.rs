//! Tables for R and spreadsheets, and their cells.

use std::path::Path;

use anyhow::Result;
use juncture_formats::text::{BYTE_ORDER_MARK, needs_guard};
use juncture_prosody::Missing;
use juncture_prosody::features::{Feature, Features};
use juncture_transcript::{Layer, Source, Word};

/// The cell of a tag that nobody has decided, or of a figure that could not be measured.
const MISSING: &str = "NA";

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum TableFormat {
    #[default]
    Tsv,
    /// For spreadsheets. A cell that would run as a formula gets an apostrophe before it.
    Csv,
}

impl TableFormat {
    pub const EXTENSIONS: [(&str, Self); 3] =
        [("tsv", Self::Tsv), ("csv", Self::Csv), ("txt", Self::Tsv)];

    /// The format that a file name asks for.
    pub fn of(path: &Path) -> Option<Self> {
        let extension = path.extension()?;
        let mut known = Self::EXTENSIONS.into_iter();
        known.find_map(|(own, format)| extension.eq_ignore_ascii_case(own).then_some(format))
    }

    pub fn separator(self) -> u8 {
        match self {
            Self::Tsv => b'\t',
            Self::Csv => b',',
        }
    }

    /// The start of a file, up to the first row.
    pub fn header(self, names: impl IntoIterator<Item = impl AsRef<str>>) -> Result<Vec<u8>> {
        let mut table = Table::new(self);
        table.push(names)?;
        let mark = if self == Self::Csv {
            BYTE_ORDER_MARK
        } else {
            ""
        };
        Ok([mark.as_bytes(), &table.into_bytes()?].concat())
    }
}

/// Some rows of a table. A cell that holds the separator, a quote or a line end is quoted.
pub struct Table {
    format: TableFormat,
    writer: csv::Writer<Vec<u8>>,
}

impl Table {
    pub fn new(format: TableFormat) -> Self {
        let mut builder = csv::WriterBuilder::new();
        let writer = builder
            .delimiter(format.separator())
            .from_writer(Vec::new());
        Self { format, writer }
    }

    pub fn push(&mut self, row: impl IntoIterator<Item = impl AsRef<str>>) -> Result<()> {
        for cell in row {
            let cell = cell.as_ref();
            // A negative number starts like a formula, and must stay a number.
            let is_a_number = || cell.parse().is_ok_and(f64::is_finite);
            if self.format == TableFormat::Csv && needs_guard(cell) && !is_a_number() {
                self.writer.write_field(format!("'{cell}"))?;
            } else {
                self.writer.write_field(cell)?;
            }
        }
        Ok(self.writer.write_record(None::<&[u8]>)?)
    }

    pub fn into_bytes(self) -> Result<Vec<u8>> {
        Ok(self.writer.into_inner()?)
    }
}

pub fn tag_cell(word: &Word, layer: Layer) -> &'static str {
    if word.set_by[layer] == Source::Unset {
        MISSING
    } else {
        word.tags.cell(layer)
    }
}

/// The features of the first release stand before `why_missing`, and the later ones after it.
const FEATURES_AROUND_WHY: (&[Feature], &[Feature]) =
    Feature::ALL.split_at(Feature::Prominence as usize);

pub fn cue_columns() -> impl Iterator<Item = &'static str> {
    let names = |features: &'static [Feature]| features.iter().map(|feature| feature.name());
    names(FEATURES_AROUND_WHY.0)
        .chain(["why_missing"])
        .chain(names(FEATURES_AROUND_WHY.1))
}

pub fn cue_cells(features: &Features) -> impl Iterator<Item = String> {
    let cells =
        |some: &'static [Feature]| some.iter().map(|&feature| feature_cell(features, feature));
    cells(FEATURES_AROUND_WHY.0)
        .chain([why_missing(features)])
        .chain(cells(FEATURES_AROUND_WHY.1))
}

fn feature_cell(features: &Features, feature: Feature) -> String {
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
fn why_missing(features: &Features) -> String {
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

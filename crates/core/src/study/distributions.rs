//! How each kind of boundary sounds in one speaker's turns.

use anyhow::Result;
use juncture_prosody::features::{Feature, Features};
use juncture_transcript::{Layer, Word, WordId};

use super::cells::{Table, TableFormat, number_cell};
use super::counts::{Counting, Makers};
use super::speakers::{self, SpeakerRow};
use super::survey::Survey;
use super::tag::Tag;

pub const CUES: [Feature; 4] = [
    Feature::Pause,
    Feature::DurationZ,
    Feature::F0Slope,
    Feature::F0Reset,
];
/// The names of the kinds of boundary, in the order of [`BoundaryKind`].
pub const KINDS: [&str; 3] = ["SU", "IP", "fluent"];

const COLUMNS: [&str; 16] = [
    "speaker",
    "words",
    "words_per_minute",
    "edits_per_100",
    "fillers_per_100",
    "sus_per_100",
    "cue",
    "unit",
    "boundary",
    "n",
    "q10",
    "q25",
    "median",
    "q75",
    "q90",
    "tags_by",
];
/// The quantiles in the table's columns.
const QUANTILES: [f32; 5] = [0.1, 0.25, 0.5, 0.75, 0.9];

/// A kind of boundary between two words.
#[derive(Clone, Copy)]
enum BoundaryKind {
    Su,
    Ip,
    Fluent,
}

impl BoundaryKind {
    /// The layers whose decisions make a boundary one of this kind.
    fn layers(self) -> &'static [Layer] {
        match self {
            Self::Su => &[Layer::Su],
            Self::Ip => &[Layer::Ip],
            Self::Fluent => &[Layer::Su, Layer::Ip],
        }
    }
}

/// A cue's value at the end of one word.
#[derive(Clone, Copy)]
pub struct Observation {
    pub value: f32,
    pub word: WordId,
}

#[derive(Default)]
pub struct Distribution {
    /// The observations, sorted by value.
    pub observations: Vec<Observation>,
    pub makers: Makers,
}

impl Distribution {
    /// The value that lies this share of the way from the first to the last, or NaN if there is none.
    pub fn quantile(&self, share: f32) -> f32 {
        let Some(last) = self.observations.len().checked_sub(1) else {
            return f32::NAN;
        };
        let index = (last as f32 * share).round() as usize;
        self.observations[index].value
    }
}

/// A distribution for each of [`CUES`] and [`KINDS`], over the boundaries inside one speaker's turns.
pub type Distributions = [[Distribution; 3]; 4];

/// `features` has a row for each of the speaker's `words`.
pub fn distributions(
    words: &[Word],
    speaker: usize,
    features: &[Features],
    counting: Counting,
) -> Distributions {
    let mut distributions = Distributions::default();
    for (index, (word, features)) in words.iter().zip(features).enumerate() {
        let is_inside_turn = features[Feature::OthersInPause] == 0.0;
        let Some(kind) = kind_after(words, index).filter(|_| is_inside_turn) else {
            continue;
        };
        let layers = kind.layers();
        if !layers.iter().all(|&layer| counting.takes(word, layer)) {
            continue;
        }
        for (&cue, by_kind) in CUES.iter().zip(&mut distributions) {
            let Ok(value) = features.get(cue) else {
                continue;
            };
            let distribution = &mut by_kind[kind as usize];
            distribution.observations.push(Observation {
                value,
                word: WordId { speaker, index },
            });
            for &layer in layers {
                distribution.makers.add(word.set_by[layer]);
            }
        }
    }

    for distribution in distributions.as_flattened_mut() {
        distribution
            .observations
            .sort_by(|a, b| a.value.total_cmp(&b.value));
    }
    distributions
}

/// The kind of the boundary after word `index`. One beside a filler does not count as fluent.
fn kind_after(words: &[Word], index: usize) -> Option<BoundaryKind> {
    let word = &words[index];
    let is_filler = |word: &Word| word.tags.filler.is_some();
    if word.tags.su.is_some() {
        Some(BoundaryKind::Su)
    } else if word.tags.ip {
        Some(BoundaryKind::Ip)
    } else if is_filler(word) || words.get(index + 1).is_some_and(is_filler) {
        None
    } else {
        Some(BoundaryKind::Fluent)
    }
}

/// A row for each speaker, cue and kind of boundary.
pub fn table(survey: &Survey, counting: Counting, format: TableFormat) -> Result<Vec<u8>> {
    let mut table = Table::new(format);
    for (speaker, row) in speakers::rows(survey, counting).iter().enumerate() {
        let words = &survey.transcript.speakers[speaker].words;
        let features_of = |index: usize| survey.features(WordId { speaker, index });
        let features: Vec<Features> = (0..words.len()).map(features_of).collect();
        for (&cue, by_kind) in CUES
            .iter()
            .zip(&distributions(words, speaker, &features, counting))
        {
            for (kind, distribution) in KINDS.iter().zip(by_kind) {
                table.push([speaker_cells(row), cue_cells(cue, kind, distribution)].concat())?;
            }
        }
    }
    Ok([format.header(COLUMNS)?, table.into_bytes()?].concat())
}

fn speaker_cells(row: &SpeakerRow) -> Vec<String> {
    let mut cells = vec![
        row.name.clone(),
        row.words.to_string(),
        number_cell(row.fluency.words_per_minute()),
    ];
    // Each edit has one IP.
    for layer in [Layer::Ip, Layer::Filler, Layer::Su] {
        cells.push(number_cell(row.per_100_words(Tag::Any(layer))));
    }
    cells
}

fn cue_cells(cue: Feature, kind: &str, distribution: &Distribution) -> Vec<String> {
    let mut cells = vec![
        cue.name().to_owned(),
        cue.unit().to_owned(),
        kind.to_owned(),
        distribution.observations.len().to_string(),
    ];
    for share in QUANTILES {
        cells.push(number_cell(distribution.quantile(share).into()));
    }
    cells.push(distribution.makers.name().to_owned());
    cells
}

#[cfg(test)]
mod tests {
    use juncture_detect::Evidence;
    use juncture_formats::parse;

    use super::*;
    use crate::study::{WithTimbre, features_by_word};

    #[test]
    fn pauses_are_counted_by_kind_of_boundary() {
        let mut transcript = parse("( we ) + we left / { uh } it was late / so we ran /");
        transcript.speakers[0].words[2].end -= 0.2;
        let features = features_by_word(
            &transcript,
            &Evidence::new(&transcript, None),
            WithTimbre::No,
        );

        let words = &transcript.speakers[0].words;
        let [su_pauses, ip_pauses, fluent_pauses] =
            &distributions(words, 0, &features[0], Counting::All)[0];
        assert_eq!(su_pauses.observations.len(), 2);
        assert_eq!(ip_pauses.observations.len(), 1);
        assert_eq!(fluent_pauses.observations.len(), 5);
        assert!((su_pauses.quantile(1.0) - 0.2).abs() < 1e-6);
    }
}

//! Groups of the tree's columns, and a tree that reads only some of the groups.

use juncture_learn::cart::{Column, Data, Tree};
use juncture_prosody::features::Feature;

use crate::kim2004::classes::{CLASSES, Posteriors};
use crate::kim2004::columns::{COLUMNS, Source};
use crate::kim2004::cues::{Cue, CueKind};
use crate::kim2004::prepared::{Prepared, Sample};

/// The experiments grow one tree without cross-validation, at about the price that cross-validation picks.
const PRICE: f32 = 11.0;

#[derive(Clone, Copy, PartialEq)]
pub enum Group {
    Pauses,
    Durations,
    Turns,
    F0AndEnergy,
    Words,
    PartsOfSpeech,
    FillerFlags,
    FragmentFlags,
    PatternMatches,
    LanguageModels,
}

impl Group {
    pub const ALL: [Self; 10] = [
        Self::Pauses,
        Self::Durations,
        Self::Turns,
        Self::F0AndEnergy,
        Self::Words,
        Self::PartsOfSpeech,
        Self::FillerFlags,
        Self::FragmentFlags,
        Self::PatternMatches,
        Self::LanguageModels,
    ];

    pub fn name(self) -> &'static str {
        match self {
            Self::Pauses => "pauses",
            Self::Durations => "durations",
            Self::Turns => "turns",
            Self::F0AndEnergy => "F0 and energy",
            Self::Words => "words",
            Self::PartsOfSpeech => "parts of speech",
            Self::FillerFlags => "filler flags",
            Self::FragmentFlags => "fragment flags",
            Self::PatternMatches => "pattern matches",
            Self::LanguageModels => "language models",
        }
    }

    fn of_column(column: usize) -> Self {
        match Source::of(column) {
            Source::Prosodic(feature) => Self::of_feature(feature),
            Source::Lexical(cue) => Self::of_cue(cue),
            Source::Language { .. } => Self::LanguageModels,
        }
    }

    /// The features are listed group by group, so a group ends where the next one's first feature stands.
    fn of_feature(feature: Feature) -> Self {
        let comes_before = |other: Feature| (feature as usize) < other as usize;
        if comes_before(Feature::Duration) {
            Self::Pauses
        } else if comes_before(Feature::Turn) {
            Self::Durations
        } else if comes_before(Feature::F0Min) {
            Self::Turns
        } else {
            Self::F0AndEnergy
        }
    }

    fn of_cue(cue: Cue) -> Self {
        match cue {
            Cue::WordsSincePause => Self::Pauses,
            Cue::FillersAfter | Cue::CouldBeFiller => Self::FillerFlags,
            Cue::IsFragment | Cue::NextIsFragment => Self::FragmentFlags,
            _ => match cue.kind() {
                CueKind::Word => Self::Words,
                CueKind::Tag | CueKind::Group => Self::PartsOfSpeech,
                CueKind::Flag | CueKind::Amount => Self::PatternMatches,
            },
        }
    }
}

/// The groups with one of them left out.
pub fn without(groups: &[Group], left_out: Group) -> Vec<Group> {
    groups
        .iter()
        .copied()
        .filter(|&group| group != left_out)
        .collect()
}

/// Grows a tree that predicts `classes` from some groups of columns, and gives its posteriors for each sample of `dev`.
pub fn tree_posteriors(
    prepared: &Prepared,
    groups: &[Group],
    classes: &[u8],
) -> Vec<Vec<Posteriors>> {
    let kept: Vec<usize> = (0..COLUMNS)
        .filter(|&column| groups.contains(&Group::of_column(column)))
        .collect();
    let columns: Vec<Column> = kept
        .iter()
        .map(|&column| prepared.columns[column].clone())
        .collect();
    let bins: Vec<u8> = prepared
        .samples
        .iter()
        .flat_map(|sample| narrowed_bins(sample, &kept))
        .collect();
    let data = Data {
        columns: &columns,
        bins: &bins,
        classes,
    };
    let tree = Tree::fit::<CLASSES>(&data, PRICE);

    let mut posteriors = Vec::new();
    for sample in &prepared.dev {
        let bins = narrowed_bins(sample, &kept);
        let rows = bins.chunks(kept.len());
        posteriors.push(rows.map(|row| tree.probabilities(row)).collect());
    }
    posteriors
}

/// A sample's binned rows with only some of their columns.
fn narrowed_bins(sample: &Sample, columns: &[usize]) -> Vec<u8> {
    let mut bins = Vec::new();
    for row in sample.bins.chunks(COLUMNS) {
        bins.extend(columns.iter().map(|&column| row[column]));
    }
    bins
}

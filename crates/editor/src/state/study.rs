//! The statistics and the search over the open file or its folder, and their results.

use std::ops::Range;
use std::path::PathBuf;
use std::sync::Arc;

use juncture_audio::Audio;
use juncture_core::ModelChoice;
use juncture_core::study::repairs::RepairRow;
use juncture_core::study::speakers::SpeakerRow;
use juncture_core::study::{ComparisonPlot, Counting, Findings, Makers, Overlay, Place};
use juncture_prosody::Cue;
use juncture_prosody::features::Feature;
use juncture_transcript::Tags;

use super::form::SearchForm;
use super::keyed::Keyed;
use super::measured::ProsodyKey;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Scope {
    #[default]
    File,
    /// All files of the work list.
    Folder,
}

#[derive(Default)]
pub struct Study {
    pub scope: Scope,
    pub counting: Counting,
    pub form: SearchForm,
    /// Goes up by one whenever a person asks to look for changed files.
    pub refreshes: u64,
    pub speakers: Keyed<CorpusKey, SpeakerTable>,
    pub concordance: Keyed<SearchKey, Arc<Concordance>>,
    /// The hit that was last played or opened.
    pub chosen: Option<Place>,
    /// A hit that is to be selected as soon as its file is open.
    pub goal: Option<Place>,
    /// The audio of the last hit that was played from another file, since the next is likely to be in it too.
    pub last_heard: Option<(Vec<PathBuf>, Arc<Audio>)>,
}

/// What statistics and searches depend on. It changes whenever their results may.
#[derive(Clone, Debug, PartialEq)]
pub struct CorpusKey {
    /// The folder that is studied, or `None` for the open file alone.
    pub folder: Option<PathBuf>,
    pub counting: Counting,
    pub models: ModelChoice,
    pub refreshes: u64,
    pub audio_changes: u64,
    pub revision: u64,
    pub prosody: Option<ProsodyKey>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct SearchKey {
    pub corpus: CorpusKey,
    pub form: SearchForm,
}

pub struct SpeakerTable {
    pub rows: Vec<(PathBuf, SpeakerRow)>,
    pub findings: Findings,
}

pub struct Concordance {
    /// The first [`Self::MOST_LINES`] hits.
    pub lines: Vec<ConcordanceLine>,
    /// The contours of each group of hits. They count all hits, even those that have no line.
    pub overlays: Vec<Overlay>,
    /// The compared cue's figure, if one is asked for and any hit has the cue.
    pub comparison: Option<ComparisonPlot>,
    /// The cues of which each line has a value.
    pub cues: Vec<Feature>,
    pub findings: Findings,
}

impl Concordance {
    pub const MOST_LINES: usize = 10_000;

    pub fn hit_count(&self) -> usize {
        self.overlays.iter().map(|overlay| overlay.hits).sum()
    }
}

pub struct ConcordanceLine {
    pub place: Place,
    pub group: usize,
    pub speaker: String,
    pub start: f64,
    pub left: String,
    pub text: String,
    pub right: String,
    pub tags: Tags,
    pub makers: Makers,
    pub cues: Vec<Cue>,
    /// The parts of the repair, in a search that finds only repairs.
    pub repair: Option<RepairRow>,
    pub audio: Vec<PathBuf>,
    pub time_to_hear: Range<f64>,
}

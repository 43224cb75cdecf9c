//! The transcripts of an open folder, and how far the work on each has come.

use std::cmp::Ordering;
use std::collections::HashMap;
use std::path::{Path, PathBuf};

use juncture_base::Diagnostic;
use juncture_base::files::{same_stem, shown};
use juncture_core::Corpus;
use juncture_core::delivery::Delivery;
use juncture_core::eval::Agreement;
use juncture_transcript::Transcript;
use serde::{Deserialize, Serialize};

use super::editing::Tally;

/// How far the work on a file has come, according to its saved project if it has one.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Summary {
    pub tally: Tally,
    /// The end of the last word.
    pub seconds: f64,
    pub last_annotator: Option<String>,
    /// The active time of all annotators together.
    pub seconds_worked: f64,
}

impl Summary {
    pub fn new(transcript: &Transcript, tally: Tally) -> Self {
        let last_words = transcript
            .speakers
            .iter()
            .filter_map(|speaker| speaker.words.last());
        let annotators = &transcript.annotators;
        Self {
            tally,
            seconds: last_words.map(|word| word.end).fold(0.0, f64::max),
            last_annotator: annotators.last().map(str::to_owned),
            seconds_worked: annotators
                .all()
                .iter()
                .map(|annotator| annotator.seconds)
                .sum(),
        }
    }

    /// The number of errors left, which is not known until a model has seen the words that nobody has tagged.
    pub fn expected_errors(&self) -> Option<f32> {
        (self.tally.open == 0).then_some(self.tally.expected_errors)
    }

    pub fn is_done(&self) -> bool {
        self.tally.reviewed == self.tally.words
    }
}

pub struct WorkItem {
    pub path: PathBuf,
    /// The file's summary or the reason why it cannot be read, or `None` until it has been tried.
    pub summary: Option<Result<Summary, String>>,
    /// Whether this window has saved the file, so that what the listing found is out of date.
    is_saved_here: bool,
}

impl WorkItem {
    pub fn known(&self) -> Option<&Summary> {
        self.summary.as_ref()?.as_ref().ok()
    }

    pub(crate) fn take_saved(&mut self, summary: Summary) {
        self.summary = Some(Ok(summary));
        self.is_saved_here = true;
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Column {
    #[default]
    Name,
    Length,
    Reviewed,
    Errors,
    Annotator,
    Worked,
}

impl Column {
    /// Orders two files by this column. A file whose value is not known comes first.
    fn order(self, a: &WorkItem, b: &WorkItem) -> Ordering {
        let by = |number: fn(&Summary) -> Option<f64>| {
            let value = |item: &WorkItem| item.known().and_then(number).unwrap_or(-1.0);
            value(a).total_cmp(&value(b))
        };
        match self {
            Self::Name => a.path.cmp(&b.path),
            Self::Length => by(|summary| Some(summary.seconds)),
            Self::Reviewed => by(|summary| Some(summary.tally.share_reviewed().into())),
            Self::Errors => by(|summary| summary.expected_errors().map(f64::from)),
            Self::Worked => by(|summary| Some(summary.seconds_worked)),
            Self::Annotator => {
                let [a, b] = [a, b].map(|item| item.known()?.last_annotator.as_deref());
                a.cmp(&b)
            }
        }
    }
}

/// What the Folder page shows.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Tab {
    #[default]
    Files,
    Delivery,
    Agreement,
    Names,
}

#[derive(Default)]
pub struct WorkList {
    pub folder: Option<PathBuf>,
    /// The files, in the order in which they are shown and worked through.
    pub items: Vec<WorkItem>,
    /// The files in the folder that are not used, each with the reason.
    pub skipped: Vec<Diagnostic>,
    pub sorted_by: Column,
    pub is_descending: bool,
    /// The file that was last asked for and has not opened, so that the next step goes past it.
    pub tried: Option<PathBuf>,
    pub tab: Tab,
    pub delivery: Option<Delivery>,
    pub agreement: Option<Agreement>,
}

impl WorkList {
    pub fn new(folder: PathBuf, corpus: &Corpus) -> Self {
        let items = corpus.paths().into_iter().map(|path| WorkItem {
            path,
            summary: None,
            is_saved_here: false,
        });
        Self {
            folder: Some(folder),
            items: items.collect(),
            skipped: corpus.diagnostics().to_vec(),
            ..Self::default()
        }
    }

    pub(crate) fn place_of(&self, path: &Path) -> Option<usize> {
        self.items
            .iter()
            .position(|item| same_stem(&item.path, path))
    }

    pub(crate) fn take_summaries(
        &mut self,
        mut summaries: HashMap<PathBuf, Result<Summary, String>>,
    ) {
        for item in &mut self.items {
            if !item.is_saved_here
                && let Some(summary) = summaries.remove(&item.path)
            {
                item.summary = Some(summary);
            }
        }
    }

    /// Sorts by a column, or reverses the order if the list is sorted by it already. The order then stays while values
    /// change.
    pub fn sort_by(&mut self, column: Column) {
        self.is_descending = self.sorted_by == column && !self.is_descending;
        self.sorted_by = column;
        self.items
            .sort_by(|a, b| column.order(a, b).then_with(|| a.path.cmp(&b.path)));
        if self.is_descending {
            self.items.reverse();
        }
    }

    /// A file's name without the folder and without its extension.
    pub fn name_of(&self, path: &Path) -> String {
        let inside = self
            .folder
            .as_ref()
            .and_then(|folder| path.strip_prefix(folder).ok());
        let name = inside.or(path.file_name().map(Path::new)).unwrap_or(path);
        shown(name.with_extension(""))
    }
}

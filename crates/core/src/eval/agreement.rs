//! Two annotators' folders, compared, and the third that their adjudication goes into.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use juncture_base::{Diagnostic, Progress, files};
use juncture_formats::project;
use juncture_transcript::merge::{Aspect, Changed, Conflict, Matching};
use juncture_transcript::{Layer, Named, Source, Transcript};

use super::align::{Pair, pairs};
use super::confusions::{Confusion, Confusions};
use super::score::Score;
use super::unscored::leave_out_unscored;
use crate::corpus::Corpus;
use crate::latest::LatestWork;
use crate::options::Options;

/// How two annotators agree on one recording.
pub struct FileAgreement {
    /// The path inside the folders, without an extension.
    pub name: PathBuf,
    pub ours: PathBuf,
    pub theirs: PathBuf,
    /// The words on which both have decided something.
    pub words: usize,
    pub score: Score,
    /// The decisions that differ, if only in their type.
    pub differences: usize,
    /// The places where the words or the speakers differ.
    pub other_words: usize,
    /// The third folder has a project for it.
    pub is_adjudicated: bool,
}

impl FileAgreement {
    pub fn project_in(&self, folder: &Path) -> PathBuf {
        folder
            .join(&self.name)
            .with_added_extension(project::EXTENSION)
    }
}

/// How two annotators agree on a folder. The folders' paths are absolute.
#[derive(Default)]
pub struct Agreement {
    pub ours: PathBuf,
    pub theirs: PathBuf,
    pub third: Option<PathBuf>,
    pub files: Vec<FileAgreement>,
    pub total: Score,
    /// The commonest first.
    pub confusions: Vec<Confusion>,
    /// The files that could not be compared, each with the reason.
    pub left_out: Vec<Diagnostic>,
    /// The names of the files that either annotator has.
    pub names: Vec<PathBuf>,
}

impl Agreement {
    /// Compares the latest work in two folders, whose files are paired by name.
    pub fn compare(
        [ours, theirs]: [&Path; 2],
        third: Option<&Path>,
        work: &LatestWork,
        options: &Options,
        progress: &Progress,
    ) -> Result<Self> {
        let mut agreement = Self {
            ours: files::resolved(ours),
            theirs: files::resolved(theirs),
            third: third.map(files::resolved),
            ..Self::default()
        };
        ensure_apart(&agreement.theirs, &agreement.ours)?;
        if let Some(third) = &agreement.third {
            ensure_apart(third, &agreement.ours)?;
            ensure_apart(third, &agreement.theirs)?;
        }

        let (own_files, mut partners) = (by_name(ours, options)?, by_name(theirs, options)?);
        agreement.names = BTreeSet::from_iter(own_files.keys().chain(partners.keys()).cloned())
            .into_iter()
            .collect();
        let mut confusions = Confusions::default();
        progress.begin("Comparing", own_files.len());
        for (name, ours) in own_files {
            progress.advance(1)?;
            let Some(theirs) = partners.remove(&name) else {
                agreement
                    .left_out
                    .push(Diagnostic::skipped(&name, "only you have it"));
                continue;
            };
            let (our_work, their_work) =
                match (work.open(&ours, options), work.open(&theirs, options)) {
                    (Ok(ours), Ok(theirs)) => (ours, theirs),
                    (Err(error), _) | (_, Err(error)) => {
                        agreement.left_out.push(Diagnostic::from_error(&error));
                        continue;
                    }
                };
            let pairs = decided_by_both(our_work.transcript(), their_work.transcript());
            agreement.total.add(&pairs);
            let is_compared = |pair: &&Pair| Layer::ALL.iter().any(|&layer| pair.is_scored(layer));
            let mut file = FileAgreement {
                name,
                ours,
                theirs,
                words: pairs.iter().filter(is_compared).count(),
                score: Score::new(&pairs),
                differences: confusions.add(&pairs, our_work.transcript()),
                other_words: other_words(our_work.transcript(), their_work.transcript()),
                is_adjudicated: false,
            };
            file.is_adjudicated = third.is_some_and(|third| file.project_in(third).is_file());
            agreement.files.push(file);
        }
        let only_theirs = partners
            .keys()
            .map(|name| Diagnostic::skipped(name, "only they have it"));
        agreement.left_out.extend(only_theirs);
        ensure!(
            !agreement.files.is_empty(),
            "{}: no file in it that can be read has the name of one of yours",
            files::shown(theirs)
        );
        agreement.confusions = confusions.commonest_first();
        Ok(agreement)
    }

    /// The file whose adjudication is saved at this path.
    pub fn place_of(&self, project: &Path) -> Option<usize> {
        let third = self.third.as_ref()?;
        self.files
            .iter()
            .position(|file| file.project_in(third) == project)
    }
}

fn other_words(ours: &Transcript, theirs: &Transcript) -> usize {
    let merged =
        Matching::new(ours, theirs).merge(ours, theirs, |difference| match difference.aspect {
            Aspect::Words | Aspect::Word | Aspect::Speaker => Changed::Both,
            _ => Changed::Ours,
        });
    Conflict::all(&merged.speakers).len()
}

fn by_name(folder: &Path, options: &Options) -> Result<BTreeMap<PathBuf, PathBuf>> {
    let corpus = Corpus::open(&[folder], options)?;
    Ok(corpus
        .files()
        .iter()
        .map(|file| (file.name.clone(), file.path.clone()))
        .collect())
}

fn ensure_apart(chosen: &Path, other: &Path) -> Result<()> {
    ensure!(
        !chosen.starts_with(other) && !other.starts_with(chosen),
        "{} overlaps an annotator's folder, {}; choose a folder that neither holds it nor lies in it",
        chosen.display(),
        other.display()
    );
    Ok(())
}

/// Two people agree only on what both stand behind. A model's tag is neither's.
fn decided_by_both(ours: &Transcript, theirs: &Transcript) -> Vec<Pair> {
    let mut pairs = pairs(theirs, ours);
    leave_out_unscored(&mut pairs, theirs, ours, None);
    for pair in &mut pairs {
        let our_word = pair.hypothesis_word.and_then(|id| ours.word(id));
        for &layer in Layer::ALL {
            let is_ours = our_word.is_some_and(|word| {
                word.set_by[layer].is_human() && word.tags.marks.unscored.is_none()
            });
            if !(is_ours && pair.scored[layer].is_human()) {
                pair.scored[layer] = Source::Unset;
            }
        }
    }
    pairs
}

//! What every system trains on.

use std::ops::Range;

use anyhow::{Result, ensure};
use juncture_learn::Lexicon;
use juncture_transcript::Word;

use super::conversation::Conversation;
use super::detector::About;
use super::pos::Tagger;

const FEWEST_WORDS: usize = 200;
/// A word that is seen less often than this is left out of the lexicon.
const MIN_WORD_COUNT: usize = 2;
/// Where folds have to cut through recordings, a run of reviewed tokens is cut into about this many
/// pieces for each fold.
const PIECES_PER_FOLD: usize = 4;
/// However short the run is, it is not cut more finely than into pieces of this many tokens.
const MIN_PIECE_TOKENS: usize = 100;

/// The input of training.
pub struct Training<'a> {
    pub about: About,
    pub tagger: Tagger,
    pub recordings: &'a [Conversation<'a>],
    /// The recordings on which settings are chosen and figures are measured. There may be none.
    pub dev: &'a [Conversation<'a>],
    /// A callback that gets a line of text for each stage and each figure.
    pub report: &'a (dyn Fn(String) + Sync),
}

impl<'a> Training<'a> {
    /// The reviewed stretches of the training recordings, and then those of `dev`.
    pub fn stretches(&self, folds: usize) -> Result<[Vec<Stretch<'a>>; 2]> {
        let train = reviewed_stretches(self.recordings, folds);
        let dev = reviewed_stretches(self.dev, folds);

        let count: usize = train.iter().map(|stretch| stretch.tokens.len()).sum();
        ensure!(
            count >= FEWEST_WORDS,
            "training needs at least {FEWEST_WORDS} words with a person's tags on all four layers; these files have {count}"
        );
        (self.report)(format!("{count} tagged words"));
        Ok([train, dev])
    }

    /// The words of the training recordings, without the rarest.
    pub fn lexicon(&self) -> Lexicon {
        let entries = self
            .recordings
            .iter()
            .flat_map(|evidence| evidence.tokens.transcript.words())
            .map(|word| entry(&word.text));
        Lexicon::new(entries, MIN_WORD_COUNT)
    }
}

/// A run of one speaker's tokens. In training, each of them has a person's tag on every layer.
#[derive(Clone)]
pub struct Stretch<'a> {
    pub evidence: &'a Conversation<'a>,
    pub speaker: usize,
    pub tokens: Range<usize>,
    /// The fold of cross-validation in which the stretch is held out.
    pub fold: usize,
}

impl<'a> Stretch<'a> {
    /// A stretch to run a detector on, whose fold means nothing.
    pub(super) fn for_detection(
        evidence: &'a Conversation<'a>,
        speaker: usize,
        tokens: Range<usize>,
    ) -> Self {
        Self {
            evidence,
            speaker,
            tokens,
            fold: 0,
        }
    }

    pub fn words(&self) -> &'a [Word] {
        &self.evidence.words(self.speaker)[self.tokens.clone()]
    }
}

/// Finds the reviewed stretches, and deals them out to the folds. A recording stays in one fold,
/// unless there are fewer recordings than folds.
fn reviewed_stretches<'a>(recordings: &'a [Conversation], folds: usize) -> Vec<Stretch<'a>> {
    let keeps_recordings_whole = recordings.len() >= folds;
    let mut stretches = Vec::new();
    for (recording, evidence) in recordings.iter().enumerate() {
        for speaker in evidence.speakers() {
            let mut runs = reviewed_runs(evidence.words(speaker));
            if !keeps_recordings_whole {
                runs = cut_into_pieces(&runs, folds);
            }
            for tokens in runs {
                let fold = if keeps_recordings_whole {
                    recording % folds
                } else {
                    stretches.len() % folds
                };
                stretches.push(Stretch {
                    evidence,
                    speaker,
                    tokens,
                    fold,
                });
            }
        }
    }
    stretches
}

/// The unbroken runs of reviewed words.
fn reviewed_runs(words: &[Word]) -> Vec<Range<usize>> {
    let mut runs = Vec::new();
    let mut start = 0;
    for run in words.chunk_by(|a, b| a.is_reviewed() == b.is_reviewed()) {
        let end = start + run.len();
        if run[0].is_reviewed() {
            runs.push(start..end);
        }
        start = end;
    }
    runs
}

fn cut_into_pieces(runs: &[Range<usize>], folds: usize) -> Vec<Range<usize>> {
    let mut pieces = Vec::new();
    for run in runs {
        let length = (run.len() / (PIECES_PER_FOLD * folds)).max(MIN_PIECE_TOKENS);
        for start in run.clone().step_by(length) {
            pieces.push(start..run.end.min(start + length));
        }
    }
    pieces
}

/// A word's entry in a lexicon. All fragments share one, so that a model learns what follows them.
pub fn entry(text: &str) -> &str {
    if text.ends_with('-') { "-" } else { text }
}

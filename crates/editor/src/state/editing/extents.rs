//! The likeliest other extents of the repair at the selected word.
//!
//! The model gives each word's probability of being in an edit, and of ending one. From these follows how likely an
//! edit is to start or to go on at each word, and so how likely a whole reading of some words is.

use std::ops::Range;

use anyhow::{Context, Result};
use juncture_transcript::{Correction, Layer, Named, Span, Tags, Word, WordId};

use super::editor::Editor;

/// There is a key for each of so many choices.
const EXTENTS: usize = 3;
/// A word may be part of the repair if it is in an edit with this probability.
const POSSIBLE: f32 = 0.02;
/// Beyond the edits that are tagged, at most this many words on each side come into question.
const REACH: usize = 6;
const BEAM: usize = 24;
/// A reading that is less likely than this is not offered.
const WORTH_OFFERING: f32 = 0.01;
/// No step of a reading is taken to be surer than this.
const SUREST: f32 = 0.995;

/// One way to tag the words so far.
#[derive(Clone)]
struct Reading {
    tags: Vec<Tags>,
    probability: f32,
}

impl Reading {
    fn is_open(&self) -> bool {
        self.tags.last().is_some_and(|last| last.edit && !last.ip)
    }
}

impl Editor {
    /// The words that each choice would alter, and their new tags. The model's second choice is not among them.
    pub fn extents(&self) -> Vec<(Span, Vec<Tags>)> {
        let Some(WordId { speaker, index }) = self.focus() else {
            return Vec::new();
        };
        let words = self.words(speaker);
        let reach = reach_of_a_repair(words, index);
        let runner_up = self.runner_up();

        let mut choices = Vec::new();
        for reading in readings(&words[reach.clone()]) {
            let differs = |place: &usize| reading.tags[*place] != words[reach.start + place].tags;
            let (Some(first), Some(last)) = (
                (0..reach.len()).find(differs),
                (0..reach.len()).rfind(differs),
            ) else {
                continue;
            };
            let span = Span {
                speaker,
                words: reach.start + first..reach.start + last + 1,
            };
            let choice = (span, reading.tags[first..=last].to_vec());
            if reading.probability >= WORTH_OFFERING && runner_up.as_ref() != Some(&choice) {
                choices.push(choice);
            }
        }
        choices.truncate(EXTENTS);
        choices
    }

    pub(super) fn take_extent(&mut self, place: usize) -> Result<()> {
        let choice = self.extents().into_iter().nth(place);
        let (span, tags) = choice
            .context("there is no such choice here; select the words and use the tag keys")?;
        self.correct(&Correction::Take(tags), &span)
    }
}

fn reach_of_a_repair(words: &[Word], index: usize) -> Range<usize> {
    let before = count_possible(words[..index].iter().rev());
    let after = count_possible(words[index + 1..].iter());
    index - before..index + after + 1
}

/// How many of the words on one side, counted outward, may be part of the repair.
fn count_possible<'a>(outward: impl Iterator<Item = &'a Word>) -> usize {
    let mut count = 0;
    for word in outward {
        let is_possible = word.probs.is_some_and(|probs| probs.edit >= POSSIBLE);
        if !(word.tags.edit || (is_possible && count < REACH)) {
            break;
        }
        count += 1;
    }
    count
}

/// The readings that keep what people have set, the likeliest first.
fn readings(words: &[Word]) -> Vec<Reading> {
    let mut beam = vec![Reading {
        tags: Vec::new(),
        probability: 1.0,
    }];
    let mut open_before = 0.0;
    for word in words {
        let mut longer = Vec::new();
        for reading in &beam {
            for (tags, probability) in steps(word, reading.is_open(), open_before) {
                let mut next = reading.clone();
                next.tags.push(tags);
                next.probability *= probability;
                longer.push(next);
            }
        }
        longer.sort_by(|a, b| b.probability.total_cmp(&a.probability));
        longer.truncate(BEAM);
        beam = longer;
        let probs = word.probs.unwrap_or_default();
        open_before = (probs.edit - probs.ip).clamp(0.0, SUREST);
    }
    beam.retain(|reading| !reading.is_open());
    beam
}

/// The ways to tag one word, each with its probability. `open_before` is the model's probability that an edit is open.
fn steps(word: &Word, is_open: bool, open_before: f32) -> Vec<(Tags, f32)> {
    let probs = word.probs.unwrap_or_default();
    let unsure = |p: f32| p.clamp(1.0 - SUREST, SUREST);
    let starts = unsure((probs.edit - open_before) / (1.0 - open_before));
    let in_edit = if is_open { 1.0 } else { starts };
    let ends = unsure(probs.ip / unsure(probs.edit));

    let fluent = Tags {
        edit: false,
        ip: false,
        edit_type: None,
        ..word.tags
    };
    let last = Tags {
        edit: true,
        ip: true,
        filler: None,
        ..word.tags
    };
    let inner = Tags {
        edit: true,
        filler: None,
        su: None,
        ..fluent
    };
    let mut steps = vec![(last, in_edit * ends), (inner, in_edit * (1.0 - ends))];
    if !is_open {
        steps.push((fluent, 1.0 - starts));
    }
    steps.retain(|(tags, _)| {
        let is_kept = |layer: &Layer| tags.class(*layer) == word.tags.class(*layer);
        Layer::ALL
            .iter()
            .all(|layer| is_kept(layer) || !word.set_by[*layer].is_human())
    });
    steps
}

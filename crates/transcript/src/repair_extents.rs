//! The other ways to tag the words around one word: the model's runner-up, and other extents of a repair.
//!
//! The model gives each word's probability of being in an edit, and of ending one. From these follows how likely an
//! edit is to start or to go on at each word, and so how likely a whole tagging of some words is.

use std::ops::Range;

use crate::settle::settle;
use crate::speakers::{Span, Transcript, WordId};
use crate::tags::{Layer, Named, Source, SuType, Tags};
use crate::word::Word;

/// A word may be part of the repair if it is in an edit with at least this probability.
const POSSIBLE: f32 = 0.02;
/// Beyond the edits that are tagged, at most this many words on each side may be part of the repair.
const REACH: usize = 6;
/// The search keeps this many of the likeliest taggings after each word.
const BEAM: usize = 24;
/// A tagging that is less likely than this is not proposed.
const WORTH_PROPOSING: f32 = 0.01;
/// No word's tags are taken to be surer than this, so that the model can always be overruled.
const SUREST: f32 = 0.995;

/// Other tags for some words in a row.
#[derive(Clone, Debug, PartialEq)]
pub struct Proposal {
    pub span: Span,
    /// The new tags, one for each word of the span.
    pub tags: Vec<Tags>,
}

impl Proposal {
    /// Proposes `tags` for the words from `start` on, without the words at both ends that have those tags already.
    fn of_differences(transcript: &Transcript, start: WordId, tags: &[Tags]) -> Option<Self> {
        let words = &transcript.speakers[start.speaker].words[start.index..];
        let differs = |place: &usize| tags[*place] != words[*place].tags;
        let first = (0..tags.len()).find(differs)?;
        let last = (0..tags.len()).rfind(differs)?;
        Some(Self {
            span: Span {
                speaker: start.speaker,
                words: start.index + first..start.index + last + 1,
            },
            tags: tags[first..=last].to_vec(),
        })
    }

    /// The model's second choice at a word. The word's most doubtful decision is reversed, and its neighbours take
    /// the likeliest tags that fit with that.
    pub fn runner_up(transcript: &Transcript, id: WordId) -> Option<Self> {
        let words = &transcript.speakers[id.speaker].words;
        let is_last = id.index + 1 == words.len();
        let layer = most_doubtful_layer(&words[id.index], is_last)?;

        let reach = reach_of_a_change(words, id.index);
        let index = reach.start;
        let mut changed = words[reach].to_vec();
        reverse_decision(&mut changed[id.index - index], layer, is_last)?;
        settle(&mut changed);
        let tags: Vec<Tags> = changed.iter().map(|word| word.tags).collect();
        Self::of_differences(transcript, WordId { index, ..id }, &tags)
    }

    /// The other extents that the repair at a word may have, the likeliest first. The runner-up is not among them.
    pub fn repair_extents(transcript: &Transcript, id: WordId) -> Vec<Self> {
        let words = &transcript.speakers[id.speaker].words;
        let reach = reach_of_a_repair(words, id.index);
        let start = WordId {
            index: reach.start,
            ..id
        };
        let runner_up = Self::runner_up(transcript, id);
        likeliest_taggings(&words[reach])
            .into_iter()
            .filter(|tagging| tagging.probability >= WORTH_PROPOSING)
            .filter_map(|tagging| Self::of_differences(transcript, start, &tagging.tags))
            .filter(|proposal| runner_up.as_ref() != Some(proposal))
            .collect()
    }
}

/// The layer that the model is least sure of, among those that it decided.
fn most_doubtful_layer(word: &Word, is_last: bool) -> Option<Layer> {
    let mut open = Layer::ALL.to_vec();
    open.retain(|&layer| word.set_by[layer] == Source::Machine);
    if is_last && other_su_type(word, is_last).is_none() {
        open.retain(|&layer| layer != Layer::Su);
    }
    let confidence = |layer: &Layer| word.confidence(*layer).unwrap_or(1.0);
    open.into_iter()
        .min_by(|a, b| confidence(a).total_cmp(&confidence(b)))
}

/// The words from the SU end before a word to the SU end after it.
fn reach_of_a_change(words: &[Word], index: usize) -> Range<usize> {
    let ends_su = |place: &usize| words[*place].tags.su.is_some();
    let start = (0..index).rfind(ends_su).map_or(0, |end| end + 1);
    let next_end = (index + 1..words.len()).find(ends_su);
    start..next_end.map_or(words.len(), |end| end + 1)
}

/// The likeliest other type of the SU that a word ends, if that is likelier than no end. A speaker's last word always
/// ends an SU.
fn other_su_type(word: &Word, is_last: bool) -> Option<SuType> {
    let (mut probs, shown) = (word.probs?, word.tags.su?);
    let of_no_end = if is_last {
        0.0
    } else {
        1.0 - probs.of(Layer::Su)
    };
    probs.su[shown as usize] = 0.0;
    let other = probs.likeliest_su();
    (probs.su[other as usize] > of_no_end).then_some(other)
}

/// Takes the layer's tag off, or sets its likeliest other type. Returns `None` if no model has seen the word.
fn reverse_decision(word: &mut Word, layer: Layer, is_last: bool) -> Option<()> {
    let probs = word.probs?;
    let reversed = if word.tags.has(layer) {
        Tags {
            su: other_su_type(word, is_last),
            ..Tags::default()
        }
    } else {
        Tags {
            edit: true,
            filler: Some(probs.likeliest_filler()),
            ip: true,
            su: Some(probs.likeliest_su()),
            ..Tags::default()
        }
    };
    word.tags.copy_layer(layer, &reversed);
    word.set_by[layer] = Source::Person;
    Some(())
}

/// One way to tag the words so far.
#[derive(Clone)]
struct Tagging {
    tags: Vec<Tags>,
    probability: f32,
}

impl Tagging {
    fn ends_inside_an_edit(&self) -> bool {
        self.tags.last().is_some_and(|last| last.edit && !last.ip)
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

/// The taggings that keep what people have set, the likeliest first.
fn likeliest_taggings(words: &[Word]) -> Vec<Tagging> {
    let mut beam = vec![Tagging {
        tags: Vec::new(),
        probability: 1.0,
    }];
    let mut open_before = 0.0;
    for word in words {
        let mut longer = Vec::new();
        for tagging in &beam {
            for (tags, probability) in choices(word, tagging.ends_inside_an_edit(), open_before) {
                let mut next = tagging.clone();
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
    beam.retain(|tagging| !tagging.ends_inside_an_edit());
    beam
}

/// The ways to tag one word, each with its probability. `is_open` says whether the tagging so far ends inside an
/// edit, and `open_before` is the model's probability that it does.
fn choices(word: &Word, is_open: bool, open_before: f32) -> Vec<(Tags, f32)> {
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
    let mut choices = vec![(last, in_edit * ends), (inner, in_edit * (1.0 - ends))];
    if !is_open {
        choices.push((fluent, 1.0 - starts));
    }
    choices.retain(|(tags, _)| {
        let is_kept = |layer: &Layer| tags.class(*layer) == word.tags.class(*layer);
        Layer::ALL
            .iter()
            .all(|layer| is_kept(layer) || !word.set_by[*layer].is_human())
    });
    choices
}

#[test]
fn a_doubtful_type_of_su_is_a_doubt_and_the_other_type_is_the_runner_up() {
    let word = |su| Word {
        probs: Some(crate::Probs {
            su,
            ..Default::default()
        }),
        ..Word::new("w", 0.0, 0.0)
    };
    let mut transcript = Transcript::default();
    let words = &mut transcript.speaker_mut("A").words;
    *words = vec![
        word([0.55, 0.4, 0.0, 0.0]),
        word([0.55, 0.05, 0.0, 0.0]),
        word([0.6, 0.0, 0.0, 0.4]),
    ];
    settle(words);
    assert!((words[0].expected_errors() - 0.45).abs() < 1e-3);
    let others = [0, 1, 2].map(|index| {
        let id = WordId { speaker: 0, index };
        Proposal::runner_up(&transcript, id).map(|other| other.tags[0].su)
    });
    assert_eq!(
        others,
        [Some(SuType::Question), None, Some(SuType::Incomplete)].map(Some)
    );
}

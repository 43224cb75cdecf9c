//! Pairs the words of two transcripts, which may differ as a recognizer's do (thesis §3.3).

use std::collections::{BTreeMap, HashMap};
use std::ops::Range;

use juncture_transcript::spelling::normalize;
use juncture_transcript::{Layer, Probs, Source, Sources, Speaker, Tags, Transcript, Word, WordId};
use similar::DiffTag;

/// One place in the alignment. Where a side has no word, its tags are empty.
#[derive(Clone, Debug, Default)]
pub struct Pair {
    pub reference_word: Option<WordId>,
    pub hypothesis_word: Option<WordId>,
    pub reference: Tags,
    pub hypothesis: Tags,
    /// Who set the reference's layers here.
    pub scored: Sources,
    /// The probabilities behind the hypothesis's tags.
    pub probs: Option<Probs>,
}

impl Pair {
    pub fn has_reference_word(&self) -> bool {
        self.reference_word.is_some()
    }

    /// Whether only one side has a word here.
    pub fn lacks_partner(&self) -> bool {
        self.reference_word.is_none() || self.hypothesis_word.is_none()
    }

    /// A layer that the reference leaves unannotated is not scored.
    pub fn is_scored(&self, layer: Layer) -> bool {
        self.scored[layer] != Source::Unset
    }

    /// Whether both sides have a tag on `layer`, of whatever type, or neither has.
    pub fn agrees(&self, layer: Layer) -> bool {
        self.reference.has(layer) == self.hypothesis.has(layer)
    }

    fn tags(&self, side: Side) -> Tags {
        match side {
            Side::Reference => self.reference,
            Side::Hypothesis => self.hypothesis,
        }
    }

    fn tags_mut(&mut self, side: Side) -> &mut Tags {
        match side {
            Side::Reference => &mut self.reference,
            Side::Hypothesis => &mut self.hypothesis,
        }
    }
}

#[derive(Clone, Copy)]
enum Side {
    Reference,
    Hypothesis,
}

impl Side {
    fn opposite(self) -> Self {
        match self {
            Self::Reference => Self::Hypothesis,
            Self::Hypothesis => Self::Reference,
        }
    }
}

/// A word, and where it stands in its transcript.
#[derive(Clone, Copy)]
struct WordWithId<'a> {
    id: WordId,
    word: &'a Word,
}

/// Speakers are paired by name. Where the names differ, all words are taken in order of time.
pub fn pairs(reference: &Transcript, hypothesis: &Transcript) -> Vec<Pair> {
    let in_reference = words_by_name(reference);
    let in_hypothesis = words_by_name(hypothesis);
    if !in_reference.keys().eq(in_hypothesis.keys()) {
        return align(&words_by_time(reference), &words_by_time(hypothesis));
    }
    let speakers = in_reference.values().zip(in_hypothesis.values());
    speakers
        .flat_map(|(in_reference, in_hypothesis)| align(in_reference, in_hypothesis))
        .collect()
}

/// Each speaker's words, by the speaker's name.
fn words_by_name(transcript: &Transcript) -> BTreeMap<&str, Vec<WordWithId<'_>>> {
    let mut by_name: BTreeMap<&str, Vec<WordWithId>> = BTreeMap::new();
    for (speaker, Speaker { name, words, .. }) in transcript.speakers.iter().enumerate() {
        let placed = words.iter().enumerate().map(|(index, word)| WordWithId {
            id: WordId { speaker, index },
            word,
        });
        by_name.entry(name).or_default().extend(placed);
    }
    by_name
}

fn words_by_time(transcript: &Transcript) -> Vec<WordWithId<'_>> {
    let words = transcript.words_with_ids();
    let mut words: Vec<WordWithId> = words.map(|(id, word)| WordWithId { id, word }).collect();
    words.sort_by(|a, b| a.word.start.total_cmp(&b.word.start));
    words
}

/// Gives each word the number of its spelling, and adds new spellings to `numbers`.
fn numbered(words: &[WordWithId], numbers: &mut HashMap<Option<String>, usize>) -> Vec<usize> {
    let number_of = |placed: &WordWithId| {
        let unused = numbers.len();
        let spelling = normalize(&placed.word.text).spelling;
        *numbers.entry(spelling).or_insert(unused)
    };
    words.iter().map(number_of).collect()
}

fn align(reference: &[WordWithId], hypothesis: &[WordWithId]) -> Vec<Pair> {
    let mut numbers = HashMap::new();
    let old = numbered(reference, &mut numbers);
    let new = numbered(hypothesis, &mut numbers);
    let mut pairs = Vec::new();
    for step in juncture_transcript::diff(&old, &new) {
        let mut run = pair_runs(reference, step.old_range(), &hypothesis[step.new_range()]);
        if let Some(before) = pairs.last_mut() {
            match step.tag() {
                DiffTag::Delete => match_boundaries(before, &mut run, Side::Reference),
                DiffTag::Insert => match_boundaries(before, &mut run, Side::Hypothesis),
                DiffTag::Equal | DiffTag::Replace => {}
            }
        }
        pairs.append(&mut run);
    }
    pairs
}

/// Pairs the reference's words in `range` with the run that the hypothesis has in their place.
///
/// Runs of unequal length end together, so the boundary after them is the same boundary.
fn pair_runs(
    reference: &[WordWithId],
    range: Range<usize>,
    hypothesis_run: &[WordWithId],
) -> Vec<Pair> {
    // Where the reference has no word, the layers are scored as at its word before the run.
    let mut blank = Pair::default();
    if let Some(neighbour) = reference.get(range.start.saturating_sub(1)) {
        blank.scored = neighbour.word.set_by;
    }

    let reference_run = &reference[range];
    let length = reference_run.len().max(hypothesis_run.len());
    let mut pairs = vec![blank; length];
    for (pair, placed) in pairs.iter_mut().rev().zip(reference_run.iter().rev()) {
        pair.reference_word = Some(placed.id);
        pair.reference = placed.word.tags;
        pair.scored = placed.word.set_by;
    }
    for (pair, placed) in pairs.iter_mut().rev().zip(hypothesis_run.iter().rev()) {
        pair.hypothesis_word = Some(placed.id);
        pair.hypothesis = placed.word.tags;
        pair.probs = placed.word.probs;
    }
    pairs
}

/// Only the `longer` side has the words of `run`. They lie within one boundary of the other side,
/// the one at `before`, which may match any of theirs. So its IP or SU end moves to the last of
/// the words that has one too, unless it is matched where it is.
fn match_boundaries(before: &mut Pair, run: &mut [Pair], longer: Side) {
    let shorter = longer.opposite();
    for layer in [Layer::Ip, Layer::Su] {
        if before.tags(longer).has(layer) {
            continue;
        }
        if let Some(partner) = run.iter_mut().rfind(|pair| pair.tags(longer).has(layer)) {
            let boundary = before.tags_mut(shorter);
            partner.tags_mut(shorter).copy_layer(layer, boundary);
            boundary.copy_layer(layer, &Tags::default());
        }
    }
}

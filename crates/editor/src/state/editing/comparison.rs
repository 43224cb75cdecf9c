//! Another annotation of the same speech, and where it disagrees.

use std::collections::{HashMap, HashSet};

use juncture_core::eval::{Pair, Score, pairs};
use juncture_transcript::{Layer, Named, Source, Span, Tags, Transcript, WordId};

#[derive(Default)]
pub struct Comparison {
    pub name: String,
    other: Transcript,
    /// The two annotations' words, matched. The other annotation is the reference.
    pairs: Vec<Pair>,
    /// The revision of our words that `pairs` was made for.
    paired_at: Option<u64>,
    /// Their tags for each of our words that they tag differently.
    pub theirs: HashMap<WordId, Tags>,
    /// The words at which the person has kept their own tags.
    pub(super) kept: HashSet<WordId>,
    /// In order of time.
    pub disagreements: Vec<Span>,
    pub score: Score,
}

impl Comparison {
    pub(super) fn new(name: String, other: Transcript) -> Self {
        Self {
            name,
            other,
            ..Self::default()
        }
    }

    pub(super) fn refresh(&mut self, ours: &Transcript, wording: u64) {
        if self.paired_at != Some(wording) {
            self.pairs = pairs(&self.other, ours);
            self.paired_at = Some(wording);
            self.kept.clear();
        }

        self.theirs.clear();
        for pair in &mut self.pairs {
            let Some(id) = pair.hypothesis_word else {
                continue;
            };
            let Some(word) = ours.word(id) else { continue };
            pair.hypothesis = word.tags;
            let theirs = their_tags(pair);
            if theirs != word.tags && !self.kept.contains(&id) {
                self.theirs.insert(id, theirs);
            }
        }
        self.score = Score::new(&self.pairs);

        self.disagreements = runs(self.theirs.keys().copied().collect());
        self.disagreements
            .sort_by_key(|span| ours.place(span.first()));
    }
}

/// Our tags, with theirs on each layer that they decided and decided otherwise.
fn their_tags(pair: &Pair) -> Tags {
    let mut tags = pair.hypothesis;
    for &layer in Layer::ALL {
        let is_decided = pair.scored[layer] != Source::Unset;
        if is_decided && pair.reference.class(layer) != tags.class(layer) {
            tags.copy_layer(layer, &pair.reference);
        }
    }
    if pair.has_reference_word() {
        tags.marks = pair.reference.marks;
    }
    tags
}

/// Joins words that follow each other into spans.
fn runs(mut ids: Vec<WordId>) -> Vec<Span> {
    ids.sort_unstable();
    ids.chunk_by(|a, b| a.speaker == b.speaker && a.index + 1 == b.index)
        .map(|run| Span {
            speaker: run[0].speaker,
            words: run[0].index..run[0].index + run.len(),
        })
        .collect()
}

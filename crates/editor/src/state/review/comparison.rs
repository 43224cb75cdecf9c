//! Another annotation of the same speech, and where it disagrees.

use std::collections::{HashMap, HashSet};

use anyhow::{Context, Result};
use juncture_core::eval::{Pair, Score, pairs};
use juncture_transcript::{
    Correction, Layer, Named, Proposal, Source, Span, Tags, Transcript, WordId,
};

use crate::state::editing::Editor;

const NOT_AT_A_DISAGREEMENT: &str = "go to a disagreement first";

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
    kept: HashSet<WordId>,
    /// The runs of words that are tagged differently, in order of time.
    pub disagreements: Vec<Span>,
    pub score: Score,
}

impl Comparison {
    pub(crate) fn new(name: String, other: Transcript, editor: &Editor) -> Self {
        let mut comparison = Self {
            name,
            other,
            ..Self::default()
        };
        comparison.follow(editor);
        comparison
    }

    /// Compares again after a change. The words are paired again only if they have changed.
    pub(super) fn follow(&mut self, editor: &Editor) {
        let (ours, words_revision) = (editor.transcript(), editor.revision().words);
        if self.paired_at != Some(words_revision) {
            self.pairs = pairs(&self.other, ours);
            self.paired_at = Some(words_revision);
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

    /// The other annotation's tags for the disagreement that holds the focus.
    pub fn proposal(&self, editor: &Editor) -> Option<Proposal> {
        let focus = editor.focus()?;
        let span = self.disagreements.iter().find(|span| span.holds(focus))?;
        let ids = span.words.clone().map(|index| WordId { index, ..focus });
        Some(Proposal {
            span: span.clone(),
            tags: ids.map(|id| self.theirs[&id]).collect(),
        })
    }

    /// Selects the next or previous disagreement, going round from the last to the first. A step of 0 stays at a
    /// disagreement that begins at the selection. Returns a line for the status bar.
    pub(crate) fn step(&self, editor: &mut Editor, step: isize) -> String {
        let all = &self.disagreements;
        if all.is_empty() && self.kept.is_empty() {
            return "the two annotations agree".to_owned();
        }
        if all.is_empty() {
            return "every disagreement is settled".to_owned();
        }

        let place = |span: &Span| Some(editor.transcript().place(span.first()));
        let here = editor.span().and_then(|span| place(&span));
        let found = if step == 0 {
            all.iter().position(|span| place(span) >= here).unwrap_or(0)
        } else if step > 0 {
            all.iter().position(|span| place(span) > here).unwrap_or(0)
        } else {
            let earlier = all.iter().rposition(|span| place(span) < here);
            earlier.unwrap_or(all.len() - 1)
        };
        editor.select_span(&all[found]);
        format!("disagreement {} of {}", found + 1, all.len())
    }

    pub(crate) fn keep_yours(&mut self, editor: &mut Editor) -> Result<String> {
        let span = self.proposal(editor).context(NOT_AT_A_DISAGREEMENT)?.span;
        let speaker = span.speaker;
        self.kept
            .extend(span.words.clone().map(|index| WordId { speaker, index }));
        self.settle(editor, &Correction::Confirm, &span)
    }

    pub(crate) fn use_theirs(&mut self, editor: &mut Editor) -> Result<String> {
        let Proposal { span, tags } = self.proposal(editor).context(NOT_AT_A_DISAGREEMENT)?;
        self.settle(editor, &Correction::Take(tags), &span)
    }

    /// Makes the correction that settles a disagreement, and goes to the next.
    fn settle(
        &mut self,
        editor: &mut Editor,
        correction: &Correction,
        span: &Span,
    ) -> Result<String> {
        editor.correct(correction, span)?;
        self.follow(editor);
        Ok(self.step(editor, 1))
    }
}

/// Our tags for a word, with the other annotation's on each layer where it has decided differently.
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

//! The model's second choice for the selected word.

use std::ops::Range;

use anyhow::{Context, Result};
use juncture_transcript::{Correction, Layer, Named, Source, Span, Tags, Word, WordId, settle};

use super::editor::Editor;

impl Editor {
    /// The words that Change would alter, and their new tags. The focus's most doubtful decision is
    /// reversed, and its neighbours take the likeliest tags that fit with that.
    pub fn runner_up(&self) -> Option<(Span, Vec<Tags>)> {
        let WordId { speaker, index } = self.focus()?;
        let words = self.words(speaker);
        let is_last = index + 1 == words.len();
        let layer = most_doubtful_layer(&words[index], is_last)?;

        let reach = reach_of_a_change(words, index);
        let old = &words[reach.clone()];
        let mut new = old.to_vec();
        reverse_decision(&mut new[index - reach.start], layer)?;
        settle(&mut new);

        let differs = |place: &usize| new[*place].tags != old[*place].tags;
        let first = (0..new.len()).find(differs)?;
        let last = (0..new.len()).rfind(differs)?;
        let span = Span {
            speaker,
            words: reach.start + first..reach.start + last + 1,
        };
        let tags = new[first..=last].iter().map(|word| word.tags).collect();
        Some((span, tags))
    }

    pub(super) fn take_runner_up(&mut self) -> Result<()> {
        let (span, tags) = self
            .runner_up()
            .context("the model has no open decision on this word; use the tag keys")?;
        self.correct(&Correction::Take(tags), &span)
    }
}

/// Of the layers that the model decided, the one that it is least sure of.
fn most_doubtful_layer(word: &Word, is_last: bool) -> Option<Layer> {
    let mut open = Layer::ALL.to_vec();
    open.retain(|&layer| word.set_by[layer] == Source::Machine);
    if is_last {
        // A speaker's last word always ends an SU.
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

/// Takes the layer's tag off, or sets its likeliest type. It is `None` if no model has seen the word.
fn reverse_decision(word: &mut Word, layer: Layer) -> Option<()> {
    let probs = word.probs?;
    let reversed = if word.tags.has(layer) {
        Tags::default()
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

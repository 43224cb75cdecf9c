//! A correction that a person makes again and again, and the other places where it could be made.

use juncture_transcript::spelling::{Phrase, without_marks};
use juncture_transcript::{
    Correction, Layer, Mark, Named, Source, Span, Splice, Step, Transcript, Word,
};

/// A correction is suggested elsewhere once it has been made this many times.
const TIMES: usize = 3;

#[derive(Clone, Debug, PartialEq)]
pub struct RepeatedCorrection {
    /// The phrase that is corrected, in lower case.
    pub words: Vec<String>,
    /// Whether the boundary before the phrase is corrected, and not the phrase itself.
    pub is_before: bool,
    pub correction: Correction,
}

impl RepeatedCorrection {
    /// The repeated corrections that a change of tags may be an instance of, the most specific first.
    pub(super) fn candidates(splice: &Splice) -> Vec<Self> {
        let (old, new) = (&splice.old, &splice.new);
        if splice.changes_words() {
            return Vec::new();
        }
        let changed = |differs: &dyn Fn(&Word, &Word) -> bool| -> Vec<usize> {
            (0..new.len())
                .filter(|&index| differs(&old[index], &new[index]))
                .collect()
        };
        let about = |indices: &[usize], correction: Correction| Self {
            words: indices.iter().map(|&index| bare(&new[index])).collect(),
            is_before: false,
            correction,
        };

        let fillers = changed(&|old, new| old.tags.filler != new.tags.filler);
        if let Some(&first) = fillers.first() {
            return vec![about(&fillers, Correction::Filler(new[first].tags.filler))];
        }
        let no_edits = changed(&|old, new| old.tags.edit && !new.tags.edit);
        if !no_edits.is_empty() {
            return vec![about(&no_edits, Correction::Edit(false))];
        }
        let boundaries = changed(&|old, new| {
            old.tags.su != new.tags.su || old.tags.marks.clause_break != new.tags.marks.clause_break
        });
        let [index] = boundaries[..] else {
            return Vec::new();
        };
        let correction = match new[index].tags.marks.clause_break {
            Some(kind) => Correction::Mark(Mark::Break(kind), true),
            None => Correction::Su(new[index].tags.su),
        };
        let mut candidates = vec![about(&[index], correction.clone())];
        if index + 1 < new.len() {
            candidates.push(Self {
                is_before: true,
                ..about(&[index + 1], correction)
            });
        }
        candidates
    }

    fn layer(&self) -> Layer {
        match self.correction {
            Correction::Filler(_) => Layer::Filler,
            Correction::Edit(_) => Layer::Edit,
            _ => Layer::Su,
        }
    }

    /// Whether a word is already tagged as this correction would tag it.
    fn holds_for(&self, word: &Word) -> bool {
        match self.correction {
            Correction::Filler(filler) => word.tags.filler == filler,
            Correction::Edit(edit) => word.tags.edit == edit,
            // The word after a boundary says nothing about the type of the SU before it.
            Correction::Su(su) if self.is_before => word.tags.su.is_some() == su.is_some(),
            Correction::Su(su) => word.tags.su == su,
            Correction::Mark(mark, _) => word.tags.marks.has(mark),
            _ => false,
        }
    }

    /// The words that this correction would apply to, wherever its phrase occurs.
    fn matches(&self, transcript: &Transcript) -> Vec<Span> {
        let phrase = Phrase::new(&self.words.join(" "));
        let mut spans = Vec::new();
        for (id, _) in transcript.words_with_ids() {
            let words = &transcript.speakers[id.speaker].words;
            let has_room = usize::from(self.is_before) <= id.index
                && id.index + self.words.len() <= words.len();
            if !has_room || !phrase.begins(&words[id.index..]) {
                continue;
            }
            let first = id.index - usize::from(self.is_before);
            spans.push(Span {
                speaker: id.speaker,
                words: first..first + self.words.len(),
            });
        }
        spans
    }

    /// The places where this correction could still be made, in order of time. There are none unless a person has made
    /// it three times, and more often than they have decided otherwise.
    pub(super) fn places(&self, transcript: &Transcript) -> Vec<Span> {
        let layer = self.layer();
        let mut made = 0;
        let mut decided_otherwise = 0;
        let mut open = Vec::new();
        for span in self.matches(transcript) {
            let words = &transcript.speakers[span.speaker].words[span.words.clone()];
            let holds = words.iter().all(|word| self.holds_for(word));
            let is_by_person = words
                .iter()
                .all(|word| word.set_by[layer] == Source::Person);
            match (is_by_person, holds) {
                (true, true) => made += usize::from(words.iter().any(|word| word.corrected)),
                (true, false) => decided_otherwise += 1,
                (false, true) => {}
                (false, false) => open.push(span),
            }
        }
        if made < TIMES || made <= decided_otherwise {
            return Vec::new();
        }
        open.retain(|span| self.harmless_step(transcript, span).is_some());
        open.sort_by_key(|span| transcript.place(span.first()));
        open
    }

    /// The step that makes the correction at one place, unless it would change a tag that a person has set.
    pub(super) fn harmless_step(&self, transcript: &Transcript, span: &Span) -> Option<Step> {
        let step = self.correction.step(transcript, span).ok()?;
        let first = transcript.word(span.first())?;
        let mut pairs = step
            .splices
            .iter()
            .flat_map(|splice| splice.old.iter().zip(&splice.new));
        let is_harmless = pairs.all(|(old, new)| keeps_decisions(old, new));
        (is_harmless && !first.set_by[self.layer()].is_human()).then_some(step)
    }
}

fn keeps_decisions(old: &Word, new: &Word) -> bool {
    let keeps_layer = |&layer: &Layer| {
        !old.set_by[layer].is_human() || old.tags.class(layer) == new.tags.class(layer)
    };
    let keeps_marks = old.tags.marks.clause_break.is_none() || old.tags.marks == new.tags.marks;
    keeps_marks && Layer::ALL.iter().all(keeps_layer)
}

fn bare(word: &Word) -> String {
    let text = without_marks(&word.text);
    let text = if text.is_empty() { &word.text } else { text };
    text.to_lowercase()
}

//! Which words match a query by their text, their tags and the model's confidence.

use juncture_transcript::spelling::Phrase;
use juncture_transcript::{Layer, Named, Transcript, Word, WordId, edit_type};

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Query {
    /// Words in a row. A final `*` matches any ending.
    pub text: String,
    /// A layer's name, a type's name, "note" or "corrected". Empty is any word.
    pub tag: &'static str,
    /// Only decisions that the model is less sure of than this percentage.
    pub below: Option<u8>,
}

impl Query {
    /// The words that match, in order of time. A query that asks nothing finds nothing.
    fn hits(&self, transcript: &Transcript) -> Vec<WordId> {
        let phrase = Phrase::new(&self.text);
        if phrase.word_count() == 0 && self.tag.is_empty() && self.below.is_none() {
            return Vec::new();
        }

        let mut hits = Vec::new();
        for (id, word) in transcript.words_with_ids() {
            let words = &transcript.speakers[id.speaker].words;
            if self.has_tag(words, id.index)
                && self.is_unsure_enough(word)
                && phrase.begins(&words[id.index..])
            {
                hits.push(id);
            }
        }
        hits.sort_by_cached_key(|&id| transcript.place(id));
        hits
    }

    fn has_tag(&self, words: &[Word], index: usize) -> bool {
        let word = &words[index];
        if let Some(layer) = Layer::from_name(self.tag) {
            return word.tags.has(layer);
        }
        match self.tag {
            "" => true,
            "note" => !word.note.is_empty(),
            "corrected" => word.corrected,
            name => {
                word.tags.cell(Layer::Su) == name
                    || word.tags.cell(Layer::Filler) == name
                    || edit_type(words, index).is_some_and(|kind| kind.name() == name)
            }
        }
    }

    /// If the query names a layer, only that layer's decision counts.
    fn is_unsure_enough(&self, word: &Word) -> bool {
        let Some(percent) = self.below else {
            return true;
        };
        let is_unsure = |layer: Layer| match word.confidence(layer) {
            Some(confidence) => 100.0 * confidence < f32::from(percent),
            None => false,
        };
        match Layer::from_name(self.tag) {
            Some(layer) => is_unsure(layer),
            None => Layer::ALL.iter().copied().any(is_unsure),
        }
    }
}

#[derive(Default)]
pub struct Search {
    pub query: Query,
    /// Set where the hits are examples from the statistics, in their own order, and not a query's.
    pub examples_of: Option<String>,
    pub hits: Vec<WordId>,
    /// The revision of the words that the examples were taken from.
    pub(super) wording: u64,
}

impl Search {
    pub(super) fn refresh(&mut self, transcript: &Transcript, wording: u64) {
        let examples_still_hold = self.examples_of.is_some() && self.wording == wording;
        if !examples_still_hold {
            self.hits = self.query.hits(transcript);
            self.examples_of = None;
        }
    }
}

//! The search bar, which finds words by their text, their tags and the model's confidence.

use anyhow::{Context, Result, ensure};
use juncture_transcript::spelling::Phrase;
use juncture_transcript::{Layer, Named, Transcript, Word, WordId, edit_type};

use crate::state::editing::Editor;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct FindQuery {
    /// The phrase to find. A final `*` matches any ending.
    pub text: String,
    /// The name of a layer or a type, or "note", "corrected" or "misheard". If it is empty, any word matches.
    pub tag: &'static str,
    /// If this is set, a word matches only if the model is less sure of it than this percentage.
    pub below: Option<u8>,
    /// What is to replace the phrase, once the search bar has a field for that.
    pub replacement: Option<String>,
}

impl FindQuery {
    /// The words that match, in order of time. A query that asks nothing finds nothing.
    pub(crate) fn hits(&self, transcript: &Transcript) -> Vec<WordId> {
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
            "note" => word.has_remark(),
            "corrected" => word.corrected,
            "misheard" => word.is_doubtful_word(),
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

/// The hits of the search bar, which a person steps through.
pub struct Search {
    pub query: FindQuery,
    /// A description of the hits, if they are examples from the statistics and not the result of the query.
    pub examples_of: Option<String>,
    pub hits: Vec<WordId>,
    /// The revision of the words that the examples were taken from.
    words_revision: u64,
}

impl Search {
    pub(crate) fn new(query: FindQuery, editor: &Editor) -> Self {
        Self {
            hits: query.hits(editor.transcript()),
            query,
            examples_of: None,
            words_revision: editor.revision().words,
        }
    }

    /// Makes some examples from the statistics the hits, and selects the first.
    pub(crate) fn of_examples(description: String, hits: Vec<WordId>, editor: &mut Editor) -> Self {
        editor.select(hits.first().copied());
        Self {
            query: FindQuery::default(),
            examples_of: Some(description),
            hits,
            words_revision: editor.revision().words,
        }
    }

    /// Finds the hits again after a change. Examples stay until the words themselves change.
    pub(super) fn follow(&mut self, editor: &Editor) {
        let examples_still_hold =
            self.examples_of.is_some() && self.words_revision == editor.revision().words;
        if !examples_still_hold {
            self.hits = self.query.hits(editor.transcript());
            self.examples_of = None;
        }
    }

    /// Selects the next or previous hit, going round from the last to the first. Returns a line for the status bar.
    pub(crate) fn step(&self, editor: &mut Editor, step: isize) -> Result<String> {
        let hits = &self.hits;
        ensure!(!hits.is_empty(), "nothing matches");
        let focus = editor.focus().context("nothing matches")?;

        let next = match hits.iter().position(|&hit| hit == focus) {
            Some(current) => current as isize + step,
            None => {
                let place = |id: WordId| editor.transcript().place(id);
                let following = hits.partition_point(|&hit| place(hit) < place(focus)) as isize;
                following + step.min(0)
            }
        };
        let next = next.rem_euclid(hits.len() as isize) as usize;
        editor.select(Some(hits[next]));
        Ok(format!("match {} of {}", next + 1, hits.len()))
    }
}

//! The model as it is stored, and its first stage.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use super::boundary::Boundaries;
use super::classes::Posteriors;
use super::columns;
use super::language::LanguageModels;
use super::reader::Reader;
use super::regions::Regions;
use super::side::Side;
use crate::conversation::Conversation;
use crate::detector::About;
use crate::evidence::widened;
use crate::pos::Tagger;
use crate::su_type::SuTyper;

#[derive(Serialize, Deserialize)]
pub struct Kim2004 {
    pub(super) about: About,
    pub(super) reader: Reader,
    pub(super) language_models: LanguageModels,
    pub(super) boundaries: Boundaries,
    pub(super) regions: Regions,
    pub(super) su_types: SuTyper,
}

/// What the first stage makes of some tokens and their context.
pub(super) struct FirstStage<'a> {
    /// Where the context starts among the speaker's tokens.
    pub first_token: usize,
    pub side: Side<'a>,
    /// The tree's binned rows, one after another.
    pub bins: Vec<u8>,
    /// The posteriors of the word model alone.
    pub by_words: Vec<Posteriors>,
    /// The posteriors of the trees and the language models together.
    pub posteriors: Vec<Posteriors>,
}

impl Kim2004 {
    pub const SYSTEM: &str = "kim2004";

    pub fn tagger(&self) -> &Tagger {
        &self.reader.tagger
    }

    pub(super) fn first_stage<'a>(
        &self,
        evidence: &'a Conversation,
        speaker: usize,
        tokens: &Range<usize>,
    ) -> FirstStage<'a> {
        let wide = widened(evidence, speaker, tokens);
        let first_token = wide.start;
        let side = self.reader.side(evidence, speaker, wide);

        let language = self.language_models.posteriors(&side);
        let rows = self.reader.rows(evidence, speaker, first_token, &side);
        let bins = columns::bins(&self.boundaries.columns, &rows, &language);
        let word_model = &self.language_models.words;
        let posteriors = self
            .boundaries
            .posteriors(&side, &bins, word_model, &language.by_words);
        FirstStage {
            first_token,
            side,
            bins,
            by_words: language.by_words,
            posteriors,
        }
    }
}

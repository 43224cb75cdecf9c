//! Reads tokens for the models: their numbers and parts of speech, and the tree's rows.

use std::ops::Range;

use juncture_learn::Lexicon;
use juncture_prosody::DurationStats;
use juncture_prosody::features::Feature;
use juncture_transcript::Word;
use serde::{Deserialize, Serialize};

use super::columns::{BoundaryRow, MEASURED_COLUMNS};
use super::cues;
use super::side::{Side, grammar_token};
use crate::conversation::Conversation;
use crate::corpus::{Training, entry};
use crate::pos::{self, Tagger};

/// A word that training sees less often than this gets no number of its own.
const MIN_WORD_COUNT: usize = 2;

#[derive(Serialize, Deserialize)]
pub struct Reader {
    pub tagger: Tagger,
    pub lexicon: Lexicon,
    durations: DurationStats,
    /// Whether a final hyphen may show that a word is a fragment.
    sees_fragments: bool,
}

fn spelling(word: &Word, sees_fragments: bool) -> &str {
    if sees_fragments {
        &word.text
    } else {
        word.text.trim_end_matches('-')
    }
}

impl Reader {
    pub fn train(training: &Training, sees_fragments: bool) -> Self {
        let words = || {
            let recordings = training.recordings.iter();
            recordings.flat_map(|evidence| evidence.tokens.transcript.words())
        };
        let entries = words().map(|word| entry(spelling(word, sees_fragments)));
        Self {
            tagger: training.tagger.clone(),
            lexicon: Lexicon::new(entries, MIN_WORD_COUNT),
            durations: DurationStats::new(words()),
            sees_fragments,
        }
    }

    pub fn side<'a>(
        &self,
        evidence: &'a Conversation,
        speaker: usize,
        tokens: Range<usize>,
    ) -> Side<'a> {
        let words = &evidence.words(speaker)[tokens];
        let texts: Vec<&str> = words
            .iter()
            .map(|word| spelling(word, self.sees_fragments))
            .collect();
        let numbers: Vec<u16> = texts
            .iter()
            .map(|text| self.lexicon.number(entry(text)))
            .collect();
        let tags = self.tagger.tag(&texts);
        let groups = tags
            .iter()
            .map(|&tag| pos::group(self.tag_name(tag.into())))
            .collect();
        let grammar_tokens = numbers
            .iter()
            .zip(&tags)
            .map(|(&number, &tag)| grammar_token(number, tag))
            .collect();
        Side {
            words,
            texts,
            numbers,
            tags,
            groups,
            grammar_tokens,
        }
    }

    /// The name of a part of speech.
    pub fn tag_name(&self, tag: u16) -> &str {
        self.tagger.tags.text(tag)
    }

    /// A row for each word of a side, which starts at the speaker's token `first_token`.
    pub fn rows(
        &self,
        evidence: &Conversation,
        speaker: usize,
        first_token: usize,
        side: &Side,
    ) -> Vec<BoundaryRow> {
        let tokens = first_token..first_token + side.words.len();
        let all_features = evidence.features_against(speaker, tokens, &self.durations);

        let mut rows = Vec::with_capacity(side.words.len());
        for (features, cues) in all_features.iter().zip(cues::measure(side)) {
            let mut row = [0.0; MEASURED_COLUMNS];
            let (prosodic, lexical) = row.split_at_mut(Feature::IN_TREES.len());
            prosodic.copy_from_slice(features.in_trees());
            lexical.copy_from_slice(&cues);
            rows.push(row);
        }
        rows
    }
}

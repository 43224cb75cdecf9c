//! "A lexically-driven algorithm for disfluency detection": learned rules over words, with almost no
//! prosody.
//!
//! Two lists of rules run in turn. The first finds the SU ends, and the second the edits and fillers.

mod attributes;
mod reader;
mod sentences;
mod tags;
mod train;

use std::ops::Range;

use anyhow::Result;
use attributes::store_su_ends;
use juncture_base::Progress;
use juncture_learn::tbl::Rules;
use juncture_transcript::spelling::is_filled_pause;
use juncture_transcript::{FillerType, Probs, SuType, Word};
use reader::Reader;
use sentences::rule_as_sentence;
use serde::{Deserialize, Serialize};
use tags::{EDIT, ENDS_SU, FILLER};

use crate::conversation::Conversation;
use crate::corpus::Stretch;
use crate::detector::{About, Detector, Reason};
use crate::evidence::{positions_within, widened};
use crate::su_type::{NO_POS_TAGS, SuTyper};

/// The share of a word's probability of being an edit that also counts as an IP after it: where the
/// edit goes on, and where it does not.
const IP_SHARE_INSIDE_EDIT: f32 = 0.1;
const IP_SHARE_AT_EDIT_END: f32 = 0.9;

#[derive(Serialize, Deserialize)]
pub struct LexicalTbl {
    about: About,
    reader: Reader,
    /// The paper is given its sentence ends. Here, rules from the same templates find them.
    end_rules: Rules,
    /// The rules for edits and fillers.
    region_rules: Rules,
    su_types: SuTyper,
}

impl LexicalTbl {
    pub const SYSTEM: &str = "lexical-tbl";
}

impl Detector for LexicalTbl {
    fn about(&self) -> &About {
        &self.about
    }

    fn probabilities(
        &self,
        evidence: &Conversation,
        speaker: usize,
        tokens: Range<usize>,
        progress: &Progress,
    ) -> Result<Vec<Probs>> {
        let wide = widened(evidence, speaker, &tokens);
        let stretch = Stretch::for_detection(evidence, speaker, wide.clone());
        let words = stretch.words();

        let mut items = self.reader.items(&stretch);
        let end_probs = self.end_rules.apply(&mut items);
        store_su_ends(&mut items);
        let region_probs = self.region_rules.apply(&mut items);

        let mut word_probs = vec![Probs::default(); words.len()];
        for (index, probs) in word_probs.iter_mut().enumerate() {
            probs.edit = region_probs[index][usize::from(EDIT)];
            probs.ip = ip_share(words, &items.tags, index) * probs.edit;
            let filler_type = filler_type(&words[index]);
            probs.filler[filler_type as usize] = region_probs[index][usize::from(FILLER)];
            // Every SU end counts as a statement until the types are assigned.
            probs.su[SuType::Statement as usize] = end_probs[index][usize::from(ENDS_SU)];
        }
        self.su_types.assign(words, NO_POS_TAGS, &mut word_probs);

        progress.advance(tokens.len())?;
        Ok(word_probs[positions_within(&tokens, &wide)].to_vec())
    }

    fn explain(&self, evidence: &Conversation, speaker: usize, token: usize) -> Vec<Reason> {
        let wide = widened(evidence, speaker, &(token..token + 1));
        let position = token - wide.start;
        let stretch = Stretch::for_detection(evidence, speaker, wide);

        let mut items = self.reader.items(&stretch);
        self.end_rules.apply(&mut items);
        store_su_ends(&mut items);

        let mut sentences = Vec::new();
        for rule in self.region_rules.fired(&mut items, position) {
            sentences.push(rule_as_sentence(rule, &self.reader));
        }
        vec![Reason::rules(sentences)]
    }

    fn rules(&self) -> Vec<String> {
        self.region_rules
            .list
            .iter()
            .map(|rule| rule_as_sentence(rule, &self.reader))
            .collect()
    }
}

/// An edit goes on past a word if the rules made the next word an edit too, unless that word is a
/// repeat of this one.
fn ip_share(words: &[Word], tags: &[u8], index: usize) -> f32 {
    let next_is_edit = tags.get(index + 1) == Some(&EDIT);
    if next_is_edit && words[index + 1].text != words[index].text {
        IP_SHARE_INSIDE_EDIT
    } else {
        IP_SHARE_AT_EDIT_END
    }
}

/// The rules know only one kind of filler, so the word itself decides the type.
fn filler_type(word: &Word) -> FillerType {
    if is_filled_pause(&word.text) {
        FillerType::FilledPause
    } else {
        FillerType::DiscourseMarker
    }
}

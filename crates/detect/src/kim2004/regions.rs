//! The second stage: learned rules mark edit regions and fillers, given the boundaries (thesis chapter 5).

use juncture_learn::tbl::{Items, Rules, Slot, TAG};
use juncture_transcript::{Layer, Probs, Word};
use serde::{Deserialize, Serialize};

use super::attributes::{
    self, BOUNDARY, FILLER_ODDS, GROUP, INTO_SU, IP_ODDS, LIKELY_IP, POS, REPEAT, TO_IP, WORD,
};
use super::classes::{Posteriors, edit_ip, su_end};
use super::side::Side;

/// The tags that rules give. Stored rules hold these numbers.
const FLUENT: u8 = 0;
pub const EDIT: u8 = 1;
/// The first of three tags, one for each kind of filler.
const FIRST_FILLER: u8 = 2;
pub const TAG_NAMES: [&str; 5] = [
    "fluent",
    "edit",
    "filled pause",
    "discourse marker",
    "editing term",
];

/// The thesis stops at rules that mend fewer errors than this.
const MIN_GAIN: i64 = 5;
/// An IP inside a region that already leads to a later IP needs this probability.
const LIKELY_INNER_IP: f32 = 0.5;
/// The lowest probability of a tag that is decided on, and the highest of one that is decided against.
const MIN_IF_CHOSEN: f32 = 0.51;
const MAX_IF_REJECTED: f32 = 0.49;

/// What a rule may ask: some attributes, each of the word at an offset from the one that it changes.
const TEMPLATES: [&[Slot]; 36] = [
    &[(WORD, 0)],
    &[(WORD, 0), (WORD, 1)],
    &[(WORD, -1), (WORD, 0)],
    &[(WORD, 0), (POS, 0)],
    &[(WORD, 0), (POS, 1)],
    &[(POS, -1), (WORD, 0)],
    &[(POS, -1), (WORD, 0), (POS, 1)],
    &[(WORD, 0), (BOUNDARY, 0)],
    &[(BOUNDARY, -1), (WORD, 0)],
    &[(BOUNDARY, -1), (WORD, 0), (POS, 0)],
    &[(BOUNDARY, -1), (WORD, 0), (BOUNDARY, 0)],
    &[(BOUNDARY, -1), (WORD, 0), (WORD, 1)],
    &[(BOUNDARY, -1), (POS, 0), (BOUNDARY, 0)],
    &[(FILLER_ODDS, -1), (WORD, 0)],
    &[(FILLER_ODDS, -1), (WORD, 0), (WORD, 1)],
    &[(FILLER_ODDS, -1), (WORD, 0), (POS, 0)],
    &[(TAG, -1), (WORD, 0)],
    &[(TAG, -1), (WORD, -1), (WORD, 0)],
    &[(WORD, 0), (TAG, 1)],
    &[(WORD, 0), (WORD, 1), (TAG, 1)],
    &[(TAG, -1), (WORD, 0), (TAG, 1)],
    &[(BOUNDARY, 0)],
    &[(IP_ODDS, 0)],
    &[(IP_ODDS, 0), (POS, 0)],
    &[(IP_ODDS, 0), (REPEAT, 0), (TAG, -1)],
    &[(REPEAT, 0)],
    &[(REPEAT, 0), (TO_IP, 0)],
    &[(REPEAT, 0), (TAG, 1), (IP_ODDS, 0)],
    &[(REPEAT, 0), (TAG, 1), (IP_ODDS, 1)],
    &[(REPEAT, 0), (TAG, 1), (INTO_SU, 0), (TO_IP, 0)],
    &[(REPEAT, 0), (TAG, 1), (POS, 0)],
    &[(REPEAT, 0), (TAG, 1), (GROUP, 0), (GROUP, 1)],
    &[(REPEAT, 0), (TAG, 1), (WORD, 0)],
    &[(TAG, 1), (BOUNDARY, 0), (POS, 0), (POS, 1)],
    &[(TAG, -1), (TAG, 1), (BOUNDARY, -1), (BOUNDARY, 0)],
    &[(WORD, 0), (WORD, 1), (WORD, 2)],
];

pub fn is_filler(tag: u8) -> bool {
    tag >= FIRST_FILLER
}

pub fn true_tag(word: &Word) -> u8 {
    match word.tags.filler {
        Some(kind) => FIRST_FILLER + kind as u8,
        None if word.tags.edit => EDIT,
        None => FLUENT,
    }
}

#[derive(Serialize, Deserialize)]
pub struct Regions {
    pub rules: Rules,
}

impl Regions {
    pub fn train(mut items: Items, truth: &[u8]) -> Self {
        let templates = TEMPLATES.map(<[Slot]>::to_vec);
        Self {
            rules: Rules::train(&mut items, truth, &templates, MIN_GAIN, IP_ODDS),
        }
    }

    /// The tags that the rules give, before any post-processing.
    #[cfg(feature = "experiments")]
    pub fn tags(&self, side: &Side, posteriors: &[Posteriors]) -> Vec<u8> {
        let mut items = attributes::items(side, posteriors);
        self.rules.apply(&mut items);
        items.tags
    }

    /// Each word's probabilities, which lie above one half for just the tags that are decided on.
    ///
    /// The decisions follow the post-processing of §5.2. A region with no IP at its end is dropped, and so is
    /// an IP with no region.
    pub fn probabilities(&self, side: &Side, posteriors: &[Posteriors]) -> Vec<Probs> {
        let mut items = attributes::items(side, posteriors);
        let outcomes = self.rules.apply(&mut items);

        let mut all_probs = vec![Probs::default(); posteriors.len()];
        // The words are taken from the last to the first. This says whether the one just taken is in a region.
        let mut in_region = false;
        for (index, probs) in all_probs.iter_mut().enumerate().rev() {
            let boundary = &posteriors[index];
            let tag = items.tags[index];
            let ip_threshold = if in_region {
                LIKELY_INNER_IP
            } else {
                LIKELY_IP
            };
            let is_ip = tag == EDIT && edit_ip(boundary) >= ip_threshold;
            let joins_region = in_region && tag == EDIT && su_end(boundary) < 0.5;
            in_region = is_ip || joins_region;

            let tag_probabilities = outcomes[index];
            *probs = Probs {
                edit: tag_probabilities[usize::from(EDIT)],
                filler: std::array::from_fn(|kind| {
                    tag_probabilities[usize::from(FIRST_FILLER) + kind]
                }),
                ip: edit_ip(boundary),
                su: [su_end(boundary), 0.0, 0.0, 0.0],
                writing: None,
            };
            decide(probs, Layer::Edit, in_region);
            decide(probs, Layer::Ip, is_ip);
            decide(probs, Layer::Filler, is_filler(tag));
        }
        all_probs
    }
}

/// Moves a layer's probability to the side of one half that agrees with a decision, if it is not there.
fn decide(probs: &mut Probs, layer: Layer, is_chosen: bool) {
    let p = probs.of(layer);
    let agreeing = if is_chosen {
        p.max(MIN_IF_CHOSEN)
    } else {
        p.min(MAX_IF_REJECTED)
    };
    probs.set(layer, agreeing);
}

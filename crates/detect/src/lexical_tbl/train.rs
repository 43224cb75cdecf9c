//! Learns the two lists of rules.

use anyhow::Result;
use juncture_learn::tbl::{Items, Rules};
use rayon::prelude::*;

use super::LexicalTbl;
use super::attributes::{SILENCE, end_templates, region_templates, store_su_ends};
use super::reader::Reader;
use super::tags::{true_end_tag, true_region_tag};
use crate::corpus::{Stretch, Training};
use crate::su_type::{NO_POS_TAGS, SuTyper};

/// A rule for edits and fillers must mend this many more errors than it makes. This is the paper's
/// threshold for telephone speech.
const MIN_REGION_GAIN: i64 = 8;
const MIN_END_GAIN: i64 = 2 * MIN_REGION_GAIN;
/// The words that no rule changes get their probabilities by this attribute.
const BASE_ATTRIBUTE: u8 = SILENCE;
/// This system uses no cross-validation, so there is only one fold.
const FOLDS: usize = 1;

impl LexicalTbl {
    pub fn train(training: Training) -> Result<Self> {
        let [stretches, _dev] = training.stretches(FOLDS)?;
        let lexicon = training.lexicon();
        let reader = Reader::new(training.tagger, lexicon, &stretches);

        let mut items = joined_items(&reader, &stretches);
        let end_rules = learn_end_rules(&mut items, &stretches);
        store_su_ends(&mut items);
        let region_rules = learn_region_rules(&mut items, &stretches);
        (training.report)(format!(
            "{} rules for SU ends, {} for edits and fillers",
            end_rules.list.len(),
            region_rules.list.len()
        ));

        let sides = stretches
            .iter()
            .map(|stretch| (stretch.words(), NO_POS_TAGS));
        Ok(Self {
            about: training.about,
            reader,
            end_rules,
            region_rules,
            su_types: SuTyper::train(sides),
        })
    }
}

/// The words of all the stretches as one sequence.
fn joined_items(reader: &Reader, stretches: &[Stretch]) -> Items {
    let parts: Vec<Items> = stretches
        .par_iter()
        .map(|stretch| reader.items(stretch))
        .collect();
    let mut items = Items::default();
    for part in &parts {
        items.append(part);
    }
    items
}

/// Leaves `items` tagged by the new rules.
fn learn_end_rules(items: &mut Items, stretches: &[Stretch]) -> Rules {
    let words = stretches.iter().flat_map(Stretch::words);
    let truth: Vec<u8> = words.map(true_end_tag).collect();
    let templates = end_templates();
    Rules::train(items, &truth, &templates, MIN_END_GAIN, BASE_ATTRIBUTE)
}

fn learn_region_rules(items: &mut Items, stretches: &[Stretch]) -> Rules {
    let words = stretches.iter().flat_map(Stretch::words);
    let truth: Vec<u8> = words.map(true_region_tag).collect();
    let templates = region_templates();
    Rules::train(items, &truth, &templates, MIN_REGION_GAIN, BASE_ATTRIBUTE)
}

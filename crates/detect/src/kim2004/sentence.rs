//! A learned rule as a sentence.

use juncture_learn::tbl::{OUTSIDE, Rule, Slot};

use super::attributes::{self, MAX_INTO_SU, ODDS_STEPS, REPEAT_NAMES};
use super::classes::CLASS_NAMES;
use super::reader::Reader;
use super::regions::TAG_NAMES;
use crate::pos;

/// The words that a rule can ask about, from offset -1 on.
const PLACES: [&str; 4] = [
    "the word before",
    "this word",
    "the next word",
    "the word after next",
];

pub fn of_rule(reader: &Reader, rule: &Rule) -> String {
    let conditions: Vec<String> = rule
        .conditions
        .iter()
        .map(|&(slot, value)| condition(reader, slot, value))
        .collect();
    let from = TAG_NAMES[usize::from(rule.from)];
    let to = TAG_NAMES[usize::from(rule.to)];
    format!("From {from} to {to}, as {}.", conditions.join(", and "))
}

fn condition(reader: &Reader, (attribute, offset): Slot, value: u16) -> String {
    let place = PLACES[(offset + 1) as usize];
    if value == OUTSIDE {
        return format!("{place} is missing");
    }
    match attribute {
        attributes::WORD => format!("{place} is \"{}\"", reader.lexicon.text(value)),
        attributes::POS => format!("{place} is tagged {}", reader.tag_name(value)),
        attributes::GROUP => format!("{place} is of the kind {}", pos::group_name(value)),
        attributes::BOUNDARY => format!("after {place} comes: {}", CLASS_NAMES[usize::from(value)]),
        attributes::IP_ODDS => format!("an edit IP after {place} is {} likely", percentages(value)),
        attributes::FILLER_ODDS => {
            format!("a filler after {place} is {} likely", percentages(value))
        }
        attributes::TO_IP if value == 0 => "no IP is near".to_owned(),
        attributes::TO_IP => format!("an IP comes {} words on", value - 1),
        attributes::REPEAT => format!("{place} {}", REPEAT_NAMES[usize::from(value)]),
        attributes::INTO_SU if value == MAX_INTO_SU => {
            format!("the SU has had {value} or more words")
        }
        attributes::INTO_SU => format!("the SU has had {value} words"),
        // The only other attribute is the word's current tag.
        _ => format!("{place} is marked {}", TAG_NAMES[usize::from(value)]),
    }
}

/// The probabilities that one step of odds covers, such as `20 to 40%`.
fn percentages(step: u16) -> String {
    let width = 100 / ODDS_STEPS;
    format!("{} to {}%", width * step, width * (step + 1))
}

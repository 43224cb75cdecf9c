//! The rules for edits and fillers in plain words.

use juncture_learn::tbl::{OUTSIDE, Rule, Slot};

use super::attributes::{
    END, FILLED_PAUSE, FRAGMENT, FREQUENT, NO_SILENCE, PARTIAL, PARTIAL_BEFORE_SILENCE,
    PARTIAL_WITHOUT_SILENCE, PATTERN, POS, SEPARATED, SHORT_SILENCE, SILENCE, WORD,
};
use super::reader::Reader;
use super::tags::region_tag_name;

pub fn rule_as_sentence(rule: &Rule, reader: &Reader) -> String {
    let clauses: Vec<String> = rule
        .conditions
        .iter()
        .map(|&(slot, value)| condition_as_clause(slot, value, reader))
        .collect();
    format!(
        "Change a word from {} to {} if {}.",
        region_tag_name(rule.from),
        region_tag_name(rule.to),
        clauses.join(" and ")
    )
}

fn condition_as_clause(slot: Slot, value: u16, reader: &Reader) -> String {
    let (attribute, offset) = slot;
    let subject = word_at(offset);
    if value == OUTSIDE {
        return format!("{subject} is missing");
    }

    let is_or_is_not = if value == 0 { "is not" } else { "is" };
    match attribute {
        WORD => format!("{subject} is \"{}\"", reader.lexicon.text(value)),
        POS => format!("{subject} is {}", part_of_speech(value, reader)),
        SILENCE => format!("{} follows it", silence(value)),
        FREQUENT => format!("it {is_or_is_not} one of this speaker's frequent words"),
        END => format!("{subject} {is_or_is_not} the end of an SU"),
        SEPARATED if value > 0 => {
            let between = part_of_speech(value - 1, reader);
            format!("it is said again after one word that is {between}")
        }
        PATTERN if value > 0 => {
            let between = part_of_speech(value - 1, reader);
            format!("it is said again after a few words, the first of them {between}")
        }
        PARTIAL if value == PARTIAL_WITHOUT_SILENCE => {
            "it is in the left side of a partial repeat without a silence".to_owned()
        }
        PARTIAL if value == PARTIAL_BEFORE_SILENCE => {
            "it is in the left side of a partial repeat before a silence".to_owned()
        }
        // What remains is a simple repeat, and the absence of a repeat of any kind.
        _ => format!("it {is_or_is_not} in the left side of a repeat"),
    }
}

/// No template looks further than two words to each side.
fn word_at(offset: i8) -> &'static str {
    match offset {
        ..=-2 => "the word two before",
        -1 => "the word before",
        0 => "it",
        1 => "the next word",
        2.. => "the word after next",
    }
}

fn part_of_speech(value: u16, reader: &Reader) -> String {
    match value {
        FILLED_PAUSE => "a filled pause".to_owned(),
        FRAGMENT => "a fragment".to_owned(),
        tag => format!("tagged {}", reader.tagger.tags.text(tag)),
    }
}

fn silence(value: u16) -> &'static str {
    match value {
        NO_SILENCE => "no silence",
        SHORT_SILENCE => "a silence",
        _ => "a long silence",
    }
}

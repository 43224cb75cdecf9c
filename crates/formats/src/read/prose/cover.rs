//! What stands above the first turn: a cover page, a list of people, or a few facts about the recording.
//!
//! Their lines look like turns. They differ in that their labels do not recur, and their text is no talk.

use std::collections::HashMap;

use juncture_base::Remedy;

use super::line::ParsedLine;
use crate::choices::listed;
use crate::conventions::{Conventions, LabelRole};
use crate::names::{Label, is_name_like, is_said, label};
use crate::report::{FoundLabel, Report, sample};
use crate::text::{is_among, quoted, share, word_count};

const MOST_LINES: usize = 40;
const MOST_WORDS_IN_A_LINE: usize = 25;
/// These labels suggest a fact about the recording.
const FIELDS: &str = "title date time duration length location place file filename recording audio transcriber \
    transcribed transcript participants speakers attendees present topic subject project language keywords collection \
    datum ort dauer titel titre lieu fecha lugar";

/// What the labelled lines of the whole text are like.
struct Turns<'a> {
    counts: HashMap<&'a str, usize>,
    end_in_punctuation: bool,
    are_listed: bool,
}

impl<'a> Turns<'a> {
    fn of(lines: &[ParsedLine<'a>]) -> Self {
        let labelled = || {
            lines
                .iter()
                .filter_map(|line| Some((line, label(line.text)?)))
        };
        let mut counts: HashMap<&str, usize> = HashMap::new();
        for name in labelled()
            .map(|(_, label)| label.name)
            .chain(lines.iter().filter_map(|line| line.name))
        {
            *counts.entry(name).or_default() += 1;
        }
        let recurring = || labelled().filter(|(_, label)| counts[label.name] >= 2);
        Self {
            end_in_punctuation: share(recurring(), |(_, label)| ends_a_sentence(label.rest)) >= 0.6,
            are_listed: share(recurring(), |(line, _)| is_a_list_item(line.text)) > 0.5,
            counts,
        }
    }

    fn is_a_field(&self, label: &Label) -> bool {
        let mut words = label.name.split_whitespace();
        self.counts[label.name] == 1 && words.any(|word| is_among(FIELDS, &word.to_lowercase()))
    }

    /// Whether a labelled line states something, and is not what someone says.
    fn states_a_fact(&self, line: &ParsedLine, label: &Label) -> bool {
        let is_alone = self.counts[label.name] == 1;
        self.is_a_field(label)
            || (is_a_list_item(line.text) && !self.are_listed && !ends_a_sentence(label.rest))
            || is_a_full_name(label.rest)
            || (is_alone && self.end_in_punctuation && !ends_a_sentence(label.rest))
    }
}

pub fn drop_cover(lines: &mut Vec<ParsedLine>, conventions: &Conventions, report: &mut Report) {
    let turns = Turns::of(lines);
    // The labelled lines of the cover, by their places.
    let mut facts: Vec<(usize, Label)> = Vec::new();
    for (index, line) in lines.iter().enumerate().take(MOST_LINES) {
        if line.start.or(line.end).is_some() || word_count(line.text) > MOST_WORDS_IN_A_LINE {
            break;
        }
        let Some(label) = label(line.text) else {
            continue;
        };
        let is_a_speaker = conventions
            .labels
            .get(label.name)
            .is_some_and(|&role| role != LabelRole::Comment);
        if is_a_speaker || !turns.states_a_fact(line, &label) {
            break;
        }
        facts.push((index, label));
    }
    // One line alone may well be a turn such as "Host: Ann Lee".
    let is_a_cover = facts.len() >= 2 || facts.iter().any(|(_, label)| turns.is_a_field(label));
    let Some(&(last, _)) = facts
        .last()
        .filter(|(last, _)| is_a_cover && last + 1 < lines.len())
    else {
        return;
    };

    // Where nobody is named below, a line without a label may be speech.
    let has_turns = lines[last + 1..]
        .iter()
        .any(|line| line.name.is_some() || label(line.text).is_some());
    let is_on_the_cover =
        |index: usize| index <= last && (has_turns || facts.iter().any(|(fact, _)| *fact == index));
    for (_, line) in lines
        .iter()
        .enumerate()
        .filter(|(index, _)| is_on_the_cover(*index))
    {
        report.left_out(format!(
            "{}, which describes the recording: {}",
            line.place,
            quoted(line.text)
        ));
    }
    report_labels(&facts, &turns, report);
    let mut indices = 0..;
    lines.retain(|_| !indices.next().is_some_and(is_on_the_cover));
}

/// Lists the labels that stand only on the cover, so that a person can make a speaker of one. They are not offered as
/// conventions, since "Interviewer" may well speak in the next file.
fn report_labels(facts: &[(usize, Label)], turns: &Turns, report: &mut Report) {
    let labels = || facts.iter().map(|(_, label)| label);
    for label in labels().filter(|label| turns.counts[label.name] == 1) {
        report.labels.push(FoundLabel {
            name: label.name.to_owned(),
            role: LabelRole::Comment,
            sample: sample([label.rest].into_iter()),
        });
    }
    if !labels().any(|label| turns.is_a_field(label)) {
        let names = listed(&Vec::from_iter(labels().map(|label| label.name)));
        let guess =
            format!("the first lines were taken for a list of people, and not for turns: {names}");
        report.guess_with_remedy(Remedy::StateConventions, guess);
    }
}

fn ends_a_sentence(text: &str) -> bool {
    text.trim_end()
        .trim_end_matches(['"', '”', ')', ']'])
        .ends_with(['.', '?', '!', '…', '—', '-', ','])
}

fn is_a_list_item(text: &str) -> bool {
    ["- ", "* ", "• "]
        .iter()
        .any(|bullet| text.starts_with(bullet))
}

/// Such as "Nell Arden" or "Nell Arden (NA), retired".
fn is_a_full_name(text: &str) -> bool {
    let name = text.split([',', '(']).next().unwrap_or(text).trim();
    let is_a_greeting =
        |word: &str| is_said(word) || is_among("Good Hello Hi Thank Thanks Guten Buenos", word);
    name.contains(' ')
        && name.contains(char::is_lowercase)
        && is_name_like(name)
        && !ends_a_sentence(text)
        && !name.split_whitespace().any(is_a_greeting)
}

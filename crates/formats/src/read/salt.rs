//! SALT's language samples: a `$` line names the speakers, and each utterance starts with a speaker's initial.

use std::collections::HashMap;

use anyhow::Result;

use crate::clock::clock;
use crate::markup::Notation;
use crate::parsed::{Certainty, Input, Parsed, Reader, Speech, Turn};
use crate::report::Report;

pub const READER: Reader = Reader {
    name: "SALT",
    extensions: &["slt"],
    probe,
    read,
};

fn probe(input: &Input) -> Certainty {
    let names_speakers = |line: &str| {
        line.strip_prefix('$')
            .is_some_and(|names| names.trim_start().starts_with(char::is_alphabetic))
    };
    Certainty::Sure.when(
        input
            .lines()
            .next()
            .is_some_and(|(_, line)| names_speakers(line)),
    )
}

fn read(input: &Input, report: &mut Report) -> Result<Parsed> {
    let mut names: HashMap<char, &str> = HashMap::new();
    let mut turns: Vec<Turn> = Vec::new();
    let mut start = None;
    let mut is_in_an_utterance = false;
    let mut comments = 0;
    for (place, line) in input.lines() {
        let is_indented = line.starts_with(char::is_whitespace);
        let mut letters = if is_indented && !is_in_an_utterance {
            line.trim_start()
        } else {
            line
        }
        .chars();
        let code = letters.next().unwrap_or(' ');
        let rest = letters.as_str();
        let continues = std::mem::take(&mut is_in_an_utterance);
        match code {
            '$' => {
                for name in rest.split(',').map(str::trim) {
                    names.extend(
                        name.chars()
                            .next()
                            .map(|initial| (initial.to_ascii_uppercase(), name)),
                    );
                }
            }
            '-' => start = clock(rest.trim()),
            // Information, comments and pauses.
            '+' | '=' | ':' | ';' => comments += 1,
            _ if code.is_alphanumeric()
                && rest.starts_with(|c: char| c == ':' || c.is_whitespace())
                && (names.is_empty() || names.contains_key(&code.to_ascii_uppercase())) =>
            {
                let initial = code.to_ascii_uppercase();
                let speaker = names
                    .get(&initial)
                    .map_or(initial.to_string(), |name| (*name).to_owned());
                turns.push(
                    Turn::saying(&speaker, rest.trim_start_matches(':'), place).during(start, None),
                );
                start = None;
                is_in_an_utterance = true;
            }
            _ => match turns.last_mut() {
                Some(turn) if continues => {
                    turn.pieces[0].word.text += &format!(" {line}");
                    is_in_an_utterance = true;
                }
                _ => report.problem(
                    place,
                    "the line starts with no speaker's initial, so it is left out",
                ),
            },
        }
    }
    if comments > 0 {
        report.left_out(format!(
            "{comments} lines of information, comments and pauses"
        ));
    }
    Ok(Parsed::Turns(
        Speech::new(turns).in_notation(Notation::Salt),
    ))
}

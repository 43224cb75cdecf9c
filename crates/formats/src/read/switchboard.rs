//! Switchboard's calls as the Treebank has them (`.dff`): a header, a rule of `=`, then turns such as `A.1: …`.

use anyhow::Result;

use crate::parsed::{Certainty, Input, Parsed, Reader, Speech, Turn};
use crate::report::Report;

pub const READER: Reader = Reader {
    name: "Switchboard call",
    extensions: &["dff"],
    probe,
    read,
};

const LONGEST_HEADER: usize = 80;

/// The speaker and the text of `A.1: …`, `@@B.12: …` or `A.3 utt2: …`.
fn turn_head(line: &str) -> Option<(&str, &str)> {
    let (head, text) = line.trim_start_matches(['@', ' ']).split_once(':')?;
    let (speaker, number) = head.split(" utt").next()?.split_once('.')?;
    let is_a_head = matches!(speaker, "A" | "B") && number.trim().parse::<u32>().is_ok();
    is_a_head.then_some((speaker, text))
}

fn probe(input: &Input) -> Certainty {
    let heads = input
        .lines()
        .take(LONGEST_HEADER)
        .filter(|(_, line)| turn_head(line).is_some());
    Certainty::Likely.when(heads.count() >= 2)
}

fn read(input: &Input, report: &mut Report) -> Result<Parsed> {
    let mut turns: Vec<Turn> = Vec::new();
    let mut header_lines = 0;
    for (place, line) in input.lines() {
        match (turn_head(line), turns.last_mut()) {
            (Some((speaker, text)), _) => turns.push(Turn::saying(speaker, text, place)),
            (None, Some(turn)) => turn.pieces[0].word.text += &format!(" {line}"),
            (None, None) => header_lines += 1,
        }
    }
    if header_lines > 0 {
        report.left_out(format!("the header of {header_lines} lines"));
    }
    let mut speech = Speech::new(turns);
    speech.channels = [("A".to_owned(), 0), ("B".to_owned(), 1)].into();
    Ok(Parsed::Turns(speech))
}

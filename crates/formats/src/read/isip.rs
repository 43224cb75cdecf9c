//! Switchboard's alignments from ISIP: `sw2005A-ms98-a-0001 [turn] start end [...] words`.

use anyhow::{Context, Result, ensure};

use crate::clock::number;
use crate::limits;
use crate::markup::Notation;
use crate::parsed::{Certainty, Input, Parsed, Piece, Place, Reader, Speech, Turn};
use crate::report::Report;

pub const READER: Reader = Reader {
    name: "ISIP's Switchboard alignment",
    extensions: &["text"],
    probe,
    read,
};

/// The call and the side.
fn side(id: &str) -> Option<(&str, &str)> {
    let (name, _) = id.split_once("-ms98-")?;
    let (call, side) = name.split_at_checked(name.len().checked_sub(1)?)?;
    matches!(side, "A" | "B").then_some((call, side))
}

fn probe(input: &Input) -> Certainty {
    Certainty::Sure.when(input.most_records(|fields| side(fields[0]).is_some()))
}

fn read(input: &Input, report: &mut Report) -> Result<Parsed> {
    // The words of a line follow its name and its times.
    let words_in = |line: &str| line.split_whitespace().count().saturating_sub(6);
    limits::WORDS.check(input.lines().map(|(_, line)| words_in(line)).sum())?;
    let mut speech = Speech::default().in_notation(Notation::Literal);
    speech.channels = [("A".to_owned(), 0), ("B".to_owned(), 1)].into();
    for (place, fields) in input.records() {
        match turn(&fields, place) {
            Ok(turn) => speech.turns.push(turn),
            Err(error) => report.problem(place, format_args!("{error}, so it is left out")),
        }
        if let Some((call, _)) = side(fields[0]) {
            call.clone_into(&mut speech.recording);
        }
    }
    Ok(Parsed::Turns(speech))
}

fn turn(fields: &[&str], place: Place) -> Result<Turn> {
    let (_, speaker) =
        side(fields[0]).context("the line does not start with an utterance's name")?;
    // The files aligned to the Treebank have a turn column, and ISIP's own word comes last.
    let is_treebanks = fields
        .get(1)
        .is_some_and(|field| field.starts_with(char::is_alphabetic));
    let fields = &fields[1 + usize::from(is_treebanks)..];
    ensure!(
        fields.len() >= 3,
        "the line lacks a start, an end or a word"
    );
    let start = number(fields[0]).context("the start is no number")?;
    let end = number(fields[1]).context("the end is no number")?;

    let mut turn = Turn::new(speaker, place).during(start, end);
    match &fields[if is_treebanks { fields.len() - 1 } else { 2 }..] {
        ["[silence]" | "---" | "+++"] => {}
        [word] => turn
            .pieces
            .push(Piece::word(spoken(word), start, end, place)),
        words => turn
            .pieces
            .extend(words.iter().map(|word| Piece::untimed(spoken(word), place))),
    }
    Ok(turn)
}

/// The word inside ISIP's marks: `[laughter-yes]`, a slip as `[said/meant]`, a coinage in braces, a variant as `them_1`.
fn spoken(word: &str) -> &str {
    let inside = |open: char, close: char| word.strip_prefix(open)?.strip_suffix(close);
    let laughed = inside('[', ']').and_then(|inside| inside.strip_prefix("laughter-"));
    let slip = inside('[', ']')
        .and_then(|inside| inside.split_once('/'))
        .map(|(said, _)| said);
    let found = laughed
        .or(slip)
        .or(inside('{', '}'))
        .or(word.strip_suffix("_1"));
    found.filter(|found| !found.is_empty()).unwrap_or(word)
}

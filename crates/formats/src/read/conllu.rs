//! CoNLL-U, the format of the Universal Dependencies treebanks: a line a token, a blank line after each sentence.

use anyhow::Result;

use crate::clock::{later, number};
use crate::markup::Notation;
use crate::parsed::{Certainty, Input, Parsed, Piece, Place, Reader, Speech, Turn};
use crate::report::Report;
use crate::text::is_among;

pub const READER: Reader = Reader {
    name: "CoNLL-U",
    extensions: &["conllu"],
    probe,
    read,
};

const COLUMNS: usize = 10;
const SPEAKER_KEYS: &str = "speaker speaker_id speaker_name speaker_role who";

fn probe(input: &Input) -> Certainty {
    let mut tokens = input.lines().filter(|(_, line)| !line.starts_with('#'));
    let fits = |line: &str| {
        line.split('\t').count() == COLUMNS
            && line
                .split('\t')
                .nth(6)
                .is_some_and(|head| head == "_" || head.parse::<u32>().is_ok())
    };
    let opens_a_sentence = |line: &str| line.starts_with("1\t") || line.starts_with("1-");
    Certainty::Sure.when(
        tokens
            .next()
            .is_some_and(|(_, line)| fits(line) && opens_a_sentence(line)),
    )
}

fn read(input: &Input, report: &mut Report) -> Result<Parsed> {
    let mut speech = Speech::default().in_notation(Notation::WordList);
    let mut speaker = Turn::NAMELESS;
    // The last word that a token of several words covers, as "du" does "de le".
    let mut covered = 0;
    let mut is_glued = false;
    for (place, line) in input.lines() {
        if let Some(comment) = line.strip_prefix('#') {
            match comment
                .split_once('=')
                .map(|(key, value)| (key.trim(), value.trim()))
            {
                Some((key, name)) if is_among(SPEAKER_KEYS, key) => speaker = name,
                Some(("sound_url", url)) if speech.media.is_empty() => {
                    speech.media.push(url.to_owned())
                }
                _ => {}
            }
            continue;
        }
        let cells: Vec<&str> = line.split('\t').collect();
        let (first, last) = cells[0].split_once('-').unwrap_or((cells[0], cells[0]));
        let (Ok(first), Ok(last), true) = (
            first.parse::<usize>(),
            last.parse::<usize>(),
            cells.len() >= COLUMNS,
        ) else {
            // An id such as 5.1 is a word that was not said.
            if !cells[0].contains('.') {
                report.problem(
                    place,
                    "the line is no token of ten columns, so it is left out",
                );
            }
            continue;
        };
        let is_inside_a_token = first == last
            && first <= covered
            && speech
                .turns
                .last()
                .is_some_and(|turn| first > 1 || turn.pieces.len() == 1);
        if is_inside_a_token {
            covered = if first == covered { 0 } else { covered };
            continue;
        }
        if first == 1 || speech.turns.is_empty() {
            speech.turns.push(Turn::new(speaker, place));
        }
        covered = if last > first { last } else { 0 };
        if let Some(turn) = speech.turns.last_mut() {
            add_token(turn, &cells, is_glued, place);
        }
        is_glued = feature(cells[9], "SpaceAfter") == Some("No");
    }
    Ok(Parsed::Turns(speech))
}

fn feature<'a>(features: &'a str, name: &str) -> Option<&'a str> {
    features
        .split('|')
        .find_map(|pair| pair.strip_prefix(name)?.strip_prefix('='))
}

fn add_token(turn: &mut Turn, cells: &[&str], is_glued: bool, place: Place) {
    let form = cells[1];
    let seconds = |name: &str| {
        feature(cells[9], name)
            .and_then(number)
            .map(|milliseconds| milliseconds / 1000.0)
    };
    let is_a_clitic = form.starts_with(['\'', '’']) || ["n't", "n’t", "na", "ta"].contains(&form);
    let is_a_sign = !form.contains(char::is_alphanumeric)
        && cells[3] != "SYM"
        && !form.chars().all(|c| ".,?!;:…。、，？！".contains(c));
    match turn.pieces.last_mut() {
        _ if is_a_sign => {}
        Some(last) if is_a_clitic && is_glued => {
            last.word.text += form;
            last.end = later(last.end, seconds("AlignEnd"));
        }
        _ => turn.pieces.push(Piece::word(
            form,
            seconds("AlignBegin"),
            seconds("AlignEnd"),
            place,
        )),
    }
}

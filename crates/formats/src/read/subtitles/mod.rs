//! SRT, WebVTT and SubViewer, and Teams' transcript, which has their shape.

mod cues;
mod styling;

use std::collections::HashSet;

use anyhow::Result;
use juncture_transcript::Language;

use self::cues::{Cue, written_times};
use self::styling::{Styled, Voice};
use crate::clock::{self, later};
use crate::names::{is_name_like, is_said, take_from_text};
use crate::parsed::{Certainty, Input, Parsed, Piece, Reader, Speech, Turn};
use crate::report::Report;
use crate::text::{share, word_count};

pub const READER: Reader = Reader {
    name: "Subtitles",
    extensions: &["vtt", "srt", "sbv"],
    probe,
    read,
};

fn probe(input: &Input) -> Certainty {
    let has_times = input
        .lines()
        .take(12)
        .any(|(_, line)| written_times(line).is_some());
    Certainty::Sure.when(has_times || input.text.trim_start().starts_with("WEBVTT"))
}

fn read(input: &Input, report: &mut Report) -> Result<Parsed> {
    let mut header = input
        .text
        .lines()
        .take_while(|line| !line.trim().is_empty());
    report.language = header.find_map(|line| Language::named(line.strip_prefix("Language:")?));
    let is_teams = cues::is_unpadded(input.text);
    let mut cues = cues::cues(input.text, is_teams, report);
    join_restarts(&mut cues, report);
    drop_rolled_up_lines(&mut cues, report);
    let has_name_lines = has_name_lines(&cues, is_teams);

    let mut styled = Vec::new();
    for cue in &cues {
        let name = cue
            .lines
            .first()
            .filter(|_| has_name_lines && cue.lines.len() > 1);
        let mut text = Styled::of(&cue.lines[usize::from(name.is_some())..]);
        if let (Some(name), Some(voice)) = (name, text.voices.first_mut()) {
            (*name).clone_into(&mut voice.name);
        }
        styled.push(text);
    }

    let mut turns = Vec::new();
    let mut index = 0;
    while index < cues.len() {
        let shown = highlighted_run(&styled[index..]);
        if shown > 1 {
            turns.push(highlighted_turn(
                &cues[index..index + shown],
                &styled[index..index + shown],
            ));
        } else {
            turns.extend(turns_of(&cues[index], &styled[index].voices));
        }
        index += shown.max(1);
    }
    take_from_text(&mut turns);
    Ok(Parsed::Turns(Speech::new(turns)))
}

/// Where the subtitles of several parts were put in one file, the times start anew with each.
fn join_restarts(cues: &mut [Cue], report: &mut Report) {
    const LEAST_LEAP_BACK: f64 = 60.0;
    let mut offset = 0.0;
    for index in 1..cues.len() {
        let reached = cues[index - 1].end.unwrap_or(0.0);
        let is_far_back = |cue: &Cue| {
            cue.start.is_some_and(|start| {
                start < LEAST_LEAP_BACK && start + offset < reached - LEAST_LEAP_BACK
            })
        };
        // One wrong time, here or before, is no restart.
        let earlier_start = cues[index.saturating_sub(2)].start;
        let was_steady =
            earlier_start.is_some_and(|start| start + 10.0 * LEAST_LEAP_BACK > reached);
        if was_steady && cues[index..].iter().take(2).all(is_far_back) {
            report.guess(format!(
                "the times start anew at {}, and were taken to go on from there",
                cues[index].place
            ));
            offset = reached;
        }
        let cue = &mut cues[index];
        for time in cue.start.iter_mut().chain(&mut cue.end) {
            *time += offset;
        }
    }
}

/// YouTube's captions show each line again in the cues after it.
fn drop_rolled_up_lines(cues: &mut [Cue], report: &mut Report) {
    let plain = |line: &str| {
        let styled = Styled::of(&[line]);
        let runs = styled.voices.iter().flat_map(|voice| &voice.runs);
        runs.map(|run| run.text.as_str())
            .collect::<String>()
            .trim()
            .to_owned()
    };
    let repeats = |pair: &[Cue]| {
        pair[0]
            .lines
            .last()
            .zip(pair[1].lines.first())
            .is_some_and(|(last, first)| !first.contains("<u>") && plain(last) == plain(first))
    };
    let repeated: Vec<bool> = cues.windows(2).map(repeats).collect();
    let scrolls = cues.windows(2).zip(&repeated).any(|(pair, &repeats)| {
        let is_brief =
            clock::length(pair[1].start, pair[1].end).is_some_and(|seconds| seconds < 0.05);
        repeats && (pair[1].lines.len() > 1 || is_brief)
    });
    if !scrolls || share(&repeated, |&repeats| repeats) < 0.5 {
        return;
    }
    for (cue, _) in cues[1..]
        .iter_mut()
        .zip(repeated)
        .filter(|(_, repeats)| *repeats)
    {
        cue.lines.remove(0);
    }
    report.left_out("lines that a cue only shows again as the captions roll up");
}

/// Whether each cue's first line is its speaker's name.
fn has_name_lines(cues: &[Cue], is_teams: bool) -> bool {
    let names: Vec<&str> = cues
        .iter()
        .filter(|cue| cue.lines.len() > 1)
        .map(|cue| cue.lines[0])
        .collect();
    let distinct: HashSet<&str> = names.iter().copied().collect();
    let is_a_name = |name: &&str| {
        (is_teams && !name.starts_with('<'))
            || (is_name_like(name) && !is_said(name) && !name.ends_with(['.', ':']))
    };
    10 * names.len() >= 8 * cues.len()
        && share(&names, is_a_name) >= 0.9
        && (is_teams || 2 * distinct.len() <= names.len())
}

/// Whisper's `--highlight_words` shows a line once for each word. Returns how many of the first cues do so.
fn highlighted_run(cues: &[Styled]) -> usize {
    const MOST_CUES: usize = 500;
    let Some(text) = cues[0].only_text() else {
        return 0;
    };
    let mut reached = 0;
    let mut count = 0;
    for cue in cues
        .iter()
        .take(MOST_CUES)
        .take_while(|cue| cue.only_text() == Some(text))
    {
        match &cue.highlight {
            Some(word) if word.start < reached => break,
            Some(word) => reached = word.end,
            None => {}
        }
        count += 1;
    }
    if reached > 0 { count } else { 0 }
}

fn highlighted_turn(cues: &[Cue], styled: &[Styled]) -> Turn {
    let text = styled[0].only_text().unwrap_or_default();
    let mut turn = Turn::new(&styled[0].voices[0].name, cues[0].place);
    let mut reached = 0;
    for (cue, styled) in cues.iter().zip(styled) {
        let Some(word) = styled.highlight.clone() else {
            continue;
        };
        let passed = &text[reached..word.start];
        if !passed.trim().is_empty() {
            turn.pieces.push(Piece::untimed(passed, cue.place));
        }
        // Whisper times the pieces of "uh-huh" apart.
        let continues = reached > 0
            && word.start == reached
            && !text[word.clone()].starts_with(' ')
            && text[word.clone()].is_ascii();
        match turn.pieces.last_mut() {
            Some(last) if continues => {
                last.word.text += &text[word.clone()];
                last.end = cue.end;
            }
            _ => turn.pieces.push(Piece::word(
                &text[word.clone()],
                cue.start,
                cue.end,
                cue.place,
            )),
        }
        reached = word.end;
    }
    turn.pieces
        .push(Piece::untimed(&text[reached..], turn.place));
    turn
}

/// The voices of a cue share its time by the length of what they say.
fn turns_of(cue: &Cue, voices: &[Voice]) -> Vec<Turn> {
    let length = |voice: &Voice| {
        voice
            .runs
            .iter()
            .map(|run| word_count(&run.text))
            .sum::<usize>() as f64
    };
    let words: f64 = voices.iter().map(length).sum();
    let seconds = clock::length(cue.start, cue.end).filter(|_| words > 0.0);
    let pace = seconds.map(|seconds| seconds / words);
    let mut turns = Vec::new();
    let mut start = cue.start;
    for (index, voice) in voices.iter().enumerate() {
        let end = if index + 1 == voices.len() {
            cue.end
        } else {
            start
                .zip(pace)
                .map(|(start, pace)| start + pace * length(voice))
        };
        let mut turn = Turn::new(&voice.name, cue.place).during(start, end);
        turn.pieces = pieces_of(voice, &turn);
        turns.push(turn);
        start = end;
    }
    turns
}

fn pieces_of(voice: &Voice, turn: &Turn) -> Vec<Piece> {
    let mut pieces = Vec::new();
    for (index, run) in voice.runs.iter().enumerate() {
        // noScribe names the voice in the text too.
        let named = run
            .text
            .trim_start()
            .strip_prefix(&voice.name)
            .and_then(|rest| rest.strip_prefix(':'));
        let text = named
            .filter(|_| index == 0 && !voice.name.is_empty())
            .unwrap_or(&run.text);
        let start = if index == 0 { turn.start } else { run.start };
        let next = voice.runs.get(index + 1);
        let end = later(next.map_or(turn.end, |next| next.start), start);
        if voice.runs.len() == 1 {
            pieces.push(Piece::untimed(text, turn.place));
        } else if word_count(text) == 1 {
            pieces.push(Piece::word(text, start, end, turn.place));
        } else if word_count(text) > 1 {
            pieces.push(Piece::within(text, start, end, turn.place));
        }
    }
    pieces
}

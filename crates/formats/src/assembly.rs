//! From a reader's turns to a transcript. The steps are the same for every format.

use std::borrow::Cow;
use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use anyhow::Result;
use html_escape::decode_html_entities;
use juncture_transcript::spelling::{cut_unspaced, is_unspaced};
use juncture_transcript::{Original, Speaker, Transcript, keep_in_order};

use super::conventions::Conventions;
use super::markup::{MarkFinder, Notation, Omissions, Token, WordBuilder};
use super::mending::mend_times;
use super::parsed::{Speech, Turn};
use super::placing::{PartlyTimed, PlacedTurn, WordedTurn, join_turns, place_turns, share_evenly};
use super::report::Report;
use super::{limits, stated_timing};

pub fn assemble(
    mut speech: Speech,
    conventions: &Conventions,
    report: &mut Report,
) -> Result<Transcript> {
    name_the_nameless(&mut speech.turns);
    for turn in &mut speech.turns {
        for piece in &turn.pieces {
            limits::check_text(&piece.word.text)?;
        }
        // A word processor puts a hard space into a name now and then.
        if turn.speaker.contains('\u{a0}') {
            turn.speaker = turn.speaker.replace('\u{a0}', " ");
        }
        mend_times(turn, report);
    }
    let notation = match speech.notation {
        Some(notation) => notation,
        None => Notation::of(&speech.turns, conventions, report),
    };
    if notation.has_conventional_marks() {
        decode_character_references(&mut speech.turns);
    }
    let names = speaker_names(&speech.turns)?;
    let mut marks = MarkFinder::new(&speech, notation, conventions);
    let turns = cut_into_words(speech.turns, &names, notation, &mut marks, report)?;
    marks.report(report);
    report.list_silences();

    let mut by_speaker: Vec<Vec<PlacedTurn>> = names.iter().map(|_| Vec::new()).collect();
    for turn in place_turns(turns) {
        by_speaker[turn.speaker].push(turn);
    }
    let mut transcript = Transcript {
        recording: speech.recording,
        original: speech.original.map(|file| {
            Arc::new(Original {
                file,
                own_tiers: Vec::new(),
                roles: Default::default(),
            })
        }),
        ..Transcript::default()
    };
    for (name, turns) in names.into_iter().zip(by_speaker) {
        let mut words = join_turns(turns);
        if !speech.is_unordered {
            keep_in_order(&mut words);
        }
        if !words.is_empty() {
            transcript.speakers.push(Speaker {
                channel: speech.channels.get(&name).copied(),
                name,
                pitch_range: None,
                seat: Default::default(),
                words,
            });
        }
    }
    transcript.sort_words();
    if speech.leaves_timing_open {
        stated_timing::infer_unknown(&mut transcript);
    }
    Ok(transcript)
}

/// Text that was taken from a web page often still has references such as `&#8217;`.
fn decode_character_references(turns: &mut [Turn]) {
    for piece in turns.iter_mut().flat_map(|turn| &mut turn.pieces) {
        if let Cow::Owned(text) = decode_html_entities(&piece.word.text) {
            piece.word.text = text;
        }
    }
}

/// A file's only speaker is "A". Beside named ones, a nameless one is "unknown".
fn name_the_nameless(turns: &mut [Turn]) {
    let is_nameless = |turn: &Turn| turn.speaker == Turn::NAMELESS;
    let name = if turns.iter().all(is_nameless) {
        "A"
    } else {
        "unknown"
    };
    for turn in turns.iter_mut().filter(|turn| is_nameless(turn)) {
        name.clone_into(&mut turn.speaker);
    }
}

/// The speakers' names, in the order in which they first speak in the file.
fn speaker_names(turns: &[Turn]) -> Result<Vec<String>> {
    let mut names: Vec<String> = Vec::new();
    let mut seen = HashSet::new();
    for turn in turns {
        if seen.insert(&turn.speaker) {
            limits::SPEAKERS.check(seen.len())?;
            names.push(turn.speaker.clone());
        }
    }
    Ok(names)
}

/// Whether Chinese, Japanese or Thai is written as people write it. In a corpus that has cut it into words, those stay.
fn lacks_spaces(turns: &[Turn]) -> bool {
    const SAMPLE: usize = 200;
    const LEAST_WORDS_A_CHUNK: f64 = 1.5;
    let texts = turns
        .iter()
        .flat_map(|turn| &turn.pieces)
        .map(|piece| &piece.word.text)
        .filter(|text| !text.is_ascii());
    let chunks = texts
        .flat_map(|text| text.split_whitespace())
        .filter(|chunk| chunk.contains(is_unspaced));
    let counts = Vec::from_iter(chunks.take(SAMPLE).map(|chunk| cut_unspaced(chunk).len()));
    counts.iter().sum::<usize>() as f64 > LEAST_WORDS_A_CHUNK * counts.len() as f64
}

fn cut_token(token: Token) -> Vec<Token> {
    match token {
        Token::Word(text) => cut_unspaced(&text)
            .into_iter()
            .map(|word| Token::Word(word.to_owned()))
            .collect(),
        other => vec![other],
    }
}

/// A turn while its words are still with its speaker's builder, since markup may reach back over turns.
struct CutTurn {
    turn: WordedTurn,
    first_word: usize,
}

fn cut_into_words(
    turns: Vec<Turn>,
    names: &[String],
    notation: Notation,
    marks: &mut MarkFinder,
    report: &mut Report,
) -> Result<Vec<WordedTurn>> {
    let speakers: HashMap<&str, usize> = names.iter().map(String::as_str).zip(0..).collect();
    let mut builders: Vec<WordBuilder> = names.iter().map(|_| WordBuilder::new(notation)).collect();
    let mut omissions = Omissions::default();
    let mut is_placed: Vec<Vec<bool>> = vec![Vec::new(); names.len()];
    let mut cut = Vec::new();
    let mut word_count = 0;
    let mut tokens = Vec::new();
    let cuts_unspaced = notation.has_conventional_marks() && lacks_spaces(&turns);
    for turn in turns {
        let speaker = speakers[turn.speaker.as_str()];
        let builder = &mut builders[speaker];
        let first_word = builder.begin_turn();
        let mut marked = marks.find(turn.pieces.iter().map(|piece| piece.word.text.as_str()));
        for piece in turn.pieces {
            let time = piece.start.zip(piece.end);
            marked.scan_next_piece(&piece.word.text, notation, &mut tokens);
            if cuts_unspaced {
                tokens = tokens.into_iter().flat_map(cut_token).collect();
            }
            let words = builder.add_piece(piece.word, tokens.drain(..), &mut omissions);
            match (time, &mut *words) {
                (Some(time), [word]) => (word.start, word.end) = time,
                (Some((start, end)), words) => share_evenly(words, start..end),
                (None, _) => {}
            }
            is_placed[speaker].extend(words.iter().map(|_| time.is_some()));
            word_count += words.len();
            limits::WORDS.check(word_count)?;
        }
        if let Some(problem) = builder.end_turn() {
            report.problem(turn.place, problem);
        }
        let turn = WordedTurn {
            speaker,
            start: turn.start,
            end: turn.end,
            said: PartlyTimed::default(),
        };
        cut.push(CutTurn { turn, first_word });
    }
    omissions.report(report);

    let words = builders.into_iter().map(WordBuilder::finish).zip(is_placed);
    let mut remaining: Vec<PartlyTimed> = words
        .map(|(words, is_placed)| PartlyTimed { words, is_placed })
        .collect();
    let mut worded = Vec::new();
    for CutTurn {
        mut turn,
        first_word,
    } in cut.into_iter().rev()
    {
        turn.said = remaining[turn.speaker].split_off(first_word);
        if !turn.said.words.is_empty() {
            worded.push(turn);
        }
    }
    worded.reverse();
    Ok(worded)
}

//! TalkBank's CHAT: `@` headers, `*` main tiers and `%` dependent tiers.

use std::ops::Range;

use anyhow::Result;
use juncture_transcript::{Timing, Word};

use crate::limits;
use crate::markup::chat::{Item, scan};
use crate::markup::{Notation, Omissions, WordBuilder};
use crate::parsed::{Certainty, Input, Parsed, Piece, Place, Reader, Speech, Turn};
use crate::placing::share_evenly;
use crate::report::Report;

pub const READER: Reader = Reader {
    name: "CHAT",
    extensions: &["cha"],
    probe,
    read,
};

/// `%wor` may lack some of the main tier's words. Its next word is looked for among so many.
const WORDS_SKIPPED: usize = 8;

fn probe(input: &Input) -> Certainty {
    if input
        .lines()
        .take(10)
        .any(|(_, line)| matches!(line.trim(), "@UTF8" | "@Begin"))
    {
        return Certainty::Sure;
    }
    let is_a_main_tier = |line: &str| {
        let code = line
            .strip_prefix('*')
            .and_then(|rest| rest.split_once(':'))
            .map(|(code, _)| code);
        code.is_some_and(|code| {
            (1..=7).contains(&code.len())
                && code
                    .bytes()
                    .all(|byte| byte.is_ascii_uppercase() || byte.is_ascii_digit())
        })
    };
    Certainty::Likely.when(
        input.most_records(|fields| is_a_main_tier(fields[0]) || fields[0].starts_with(['%', '@']))
            && input.lines().take(60).any(|(_, line)| is_a_main_tier(line)),
    )
}

fn read(input: &Input, report: &mut Report) -> Result<Parsed> {
    let mut speech = Speech::default().in_notation(Notation::Literal);
    let mut omissions = Omissions::default();
    // The turn that a dependent tier belongs to.
    let mut main = None;
    let mut word_count = 0;
    for (place, tier) in tiers(input) {
        limits::check_text(&tier)?;
        let (head, text) = tier.split_once(':').unwrap_or((&tier, ""));
        if let Some(speaker) = head.strip_prefix('*') {
            if !tier.contains(':') {
                report.problem(
                    place,
                    "no colon follows the speaker's code, so the line is left out",
                );
                continue;
            }
            main = Some(speech.turns.len());
            let turns = utterance(speaker.trim(), text, place, &mut omissions);
            word_count += turns.iter().map(|turn| turn.pieces.len()).sum::<usize>();
            limits::WORDS.check(word_count)?;
            speech.turns.extend(turns);
        } else if let ("%wor", Some(main)) = (head, main) {
            take_word_times(text, &mut speech.turns[main]);
        } else if head == "@Media" {
            speech
                .media
                .extend(text.split(',').next().map(|name| name.trim().to_owned()));
        }
    }
    omissions.report(report);
    Ok(Parsed::Turns(speech))
}

/// The lines, each with those that go on with it.
fn tiers(input: &Input) -> Vec<(Place, String)> {
    let mut tiers: Vec<(Place, String)> = Vec::new();
    for (place, line) in input.lines() {
        match tiers.last_mut() {
            Some((_, tier)) if !line.starts_with(['*', '%', '@']) => *tier += &format!(" {line}"),
            _ => tiers.push((place, line.to_owned())),
        }
    }
    tiers
}

/// A time mark, and the number of words before it.
struct Bullet {
    words: usize,
    time: Range<f64>,
}

struct Scanned {
    words: Vec<Word>,
    bullets: Vec<Bullet>,
    interposed: Vec<Interposed>,
}

struct Interposed {
    speaker: String,
    text: String,
    /// The number of the main speaker's words before it.
    words: usize,
}

fn scanned(text: &str, omissions: &mut Omissions) -> Scanned {
    let mut builder = WordBuilder::new(Notation::Chat);
    let mut bullets = Vec::new();
    let mut interposed = Vec::new();
    for item in scan(text) {
        let words = builder.words_mut().len();
        match item {
            Item::Token(token) => builder.take(token, omissions),
            Item::Time(time) => bullets.push(Bullet { words, time }),
            Item::Interposed { speaker, text } => interposed.push(Interposed {
                speaker,
                text,
                words,
            }),
        }
    }
    Scanned {
        words: builder.finish(),
        bullets,
        interposed,
    }
}

fn turn_of(speaker: &str, words: Vec<Word>, place: Place) -> Turn {
    let mut turn = Turn::new(speaker, place);
    turn.pieces = words
        .into_iter()
        .map(|word| Piece {
            word,
            start: None,
            end: None,
            place,
        })
        .collect();
    turn
}

/// The speaker's turn, and then those of anyone who puts in a word.
fn utterance(speaker: &str, text: &str, place: Place, omissions: &mut Omissions) -> Vec<Turn> {
    let Scanned {
        mut words,
        bullets,
        interposed,
    } = scanned(text, omissions);
    let mut first = 0;
    if bullets.len() > 1 {
        for bullet in bullets
            .iter()
            .filter(|bullet| bullet.time.start <= bullet.time.end)
        {
            let last = bullet.words.clamp(first, words.len());
            share_evenly(&mut words[first..last], bullet.time.clone());
            first = last;
        }
    }
    let count = words.len().max(1) as f64;
    let mut main = turn_of(speaker, words, place);
    for piece in &mut main.pieces[..first] {
        piece.start = Some(piece.word.start);
        piece.end = Some(piece.word.end);
    }
    if let (Some(first), Some(last)) = (bullets.first(), bullets.last()) {
        main = main.during(first.time.start, last.time.end);
    }

    let mut others = Vec::new();
    for other in interposed {
        let mut turn = turn_of(&other.speaker, scanned(&other.text, omissions).words, place);
        if let Some((main_start, main_end)) = main.start.zip(main.end) {
            let pace = (main_end - main_start) / count;
            let start = (main_start + pace * other.words as f64).min(main_end - pace);
            turn = turn.during(start, start + pace.abs());
        }
        others.push(turn);
    }
    others.insert(0, main);
    others
}

fn take_word_times(text: &str, turn: &mut Turn) {
    let timed = scanned(text, &mut Omissions::default());
    let mut next = 0;
    for bullet in timed.bullets {
        let Some(said) = bullet
            .words
            .checked_sub(1)
            .and_then(|index| timed.words.get(index))
        else {
            continue;
        };
        let mut candidates = turn.pieces[next..].iter().take(WORDS_SKIPPED);
        if let Some(skipped) = candidates.position(|piece| piece.word.text == said.text) {
            let piece = &mut turn.pieces[next + skipped];
            piece.start = Some(bullet.time.start);
            piece.end = Some(bullet.time.end);
            piece.word.timing = Timing::Given;
            next += skipped + 1;
        }
    }
}

//! TalkBank's CHAT: `@` headers, `*` main tiers and `%` dependent tiers. The file is kept, to be written back.

use std::collections::{HashMap, HashSet};
use std::ops::Range;

use anyhow::Result;
use juncture_transcript::{Language, Layer, Named, OriginalFile, Source, Timing, Word};

use crate::limits;
use crate::markup::chat::{BREAK, Item, RESUMPTION, TAGS_BY, chunks, scan};
use crate::markup::{Notation, Omissions, WordBuilder};
use crate::pairing::{letters_of, pair_up};
use crate::parsed::{Certainty, Input, Parsed, Piece, Place, Reader, Speech, Turn};
use crate::placing::share_evenly;
use crate::report::Report;

pub const READER: Reader = Reader {
    name: "CHAT",
    extensions: &["cha"],
    probe,
    read,
};

/// A header or a tier, with the lines that go on with it.
pub struct Tier<'a> {
    pub text: &'a str,
    place: Place,
    /// A main tier has its speaker's turn, and then those of anyone who puts in a word. The others have none.
    pub turns: Vec<Turn>,
    /// Whether it goes on with an SU that its speaker's last utterance left open.
    pub resumes: bool,
}

impl<'a> Tier<'a> {
    /// What stands before the colon, such as `@Media`, `*CHI` or `%mor`.
    pub fn head(&self) -> &'a str {
        let head = self.text.split(':').next();
        head.unwrap_or_default().trim_end()
    }

    pub fn body(&self) -> &'a str {
        self.text.split_once(':').map_or("", |(_, body)| body)
    }
}

fn probe(input: &Input) -> Certainty {
    if input
        .lines()
        .take(10)
        .any(|(_, line)| matches!(line.trim(), "@UTF8" | "@Begin"))
    {
        return Certainty::Sure;
    }
    Certainty::Likely.when(
        input.most_records(|fields| is_a_main_tier(fields[0]) || fields[0].starts_with(['%', '@']))
            && input.lines().take(60).any(|(_, line)| is_a_main_tier(line)),
    )
}

fn is_a_main_tier(line: &str) -> bool {
    let head = line.strip_prefix('*').and_then(|rest| rest.split_once(':'));
    head.is_some_and(|(code, _)| is_a_speaker_code(code))
}

pub fn is_a_speaker_code(text: &str) -> bool {
    let is_allowed = |byte: u8| byte.is_ascii_uppercase() || byte.is_ascii_digit();
    (1..=7).contains(&text.len()) && text.bytes().all(is_allowed)
}

fn read(input: &Input, report: &mut Report) -> Result<Parsed> {
    let mut speech = Speech::default().in_notation(Notation::Literal);
    let mut sources = HashMap::new();
    for tier in tiers(input.text, report)? {
        if tier.head() == "@Media" {
            let name = tier.body().split(',').next();
            speech.media.extend(name.map(|name| name.trim().to_owned()));
        }
        if tier.head() == "@Languages" {
            report.language = tier.body().split([',', ' ']).find_map(Language::named);
        }
        sources.extend(stated_sources(tier.text));
        speech.turns.extend(tier.turns);
    }
    for piece in speech.turns.iter_mut().flat_map(|turn| &mut turn.pieces) {
        for (&layer, &source) in &sources {
            // An utterance without a terminator says nothing of SUs, whatever the header says.
            if layer != Layer::Su || piece.word.set_by[layer] != Source::Unset {
                piece.word.set_by[layer] = source;
            }
        }
    }
    speech.original = Some(OriginalFile::Chat(input.text.to_owned()));
    Ok(Parsed::Turns(speech))
}

/// The layers that one of Juncture's comments says are marked throughout, with who marked them.
pub fn stated_sources(header: &str) -> Vec<(Layer, Source)> {
    let stated = |(source, comment): (Source, &str)| Some((source, header.strip_prefix(comment)?));
    let Some((source, list)) = TAGS_BY.into_iter().find_map(stated) else {
        return Vec::new();
    };
    let layers = list.split([',', ' ']).filter_map(Layer::from_name);
    layers.map(|layer| (layer, source)).collect()
}

/// All headers and tiers of a file, with the words of the main tiers.
pub fn tiers<'a>(text: &'a str, report: &mut Report) -> Result<Vec<Tier<'a>>> {
    let mut tiers = cut_into_tiers(text);
    let mut omissions = Omissions::default();
    // A dependent tier belongs to the main tier at this place.
    let mut main = None;
    // These speakers' last utterances, at these places, end in a break.
    let mut broken: HashMap<&str, usize> = HashMap::new();
    let mut word_count = 0;
    for index in 0..tiers.len() {
        let tier = &tiers[index];
        let (head, body, place) = (tier.head(), tier.body(), tier.place);
        limits::check_text(tier.text)?;
        if let ("%wor", Some(main)) = (head, main) {
            let main: &mut Tier = &mut tiers[main];
            take_word_times(body, &mut main.turns[0]);
        }
        let Some(speaker) = head.strip_prefix('*').map(str::trim) else {
            continue;
        };
        if !tiers[index].text.contains(':') {
            let problem = "no colon follows the speaker's code, so the line is left out";
            report.problem(place, problem);
            main = None;
            continue;
        }

        let turns = utterance(speaker, body, place, &mut omissions);
        word_count += turns.iter().map(|turn| turn.pieces.len()).sum::<usize>();
        limits::WORDS.check(word_count)?;
        tiers[index].turns = turns;
        main = Some(index);
        if let Some(earlier) = broken.remove(speaker)
            && chunks(body).next() == Some(RESUMPTION)
            && let Some(last) = tiers[earlier].turns[0].pieces.last_mut()
        {
            last.word.tags.su = None;
            tiers[index].resumes = true;
        }
        if chunks(body).any(|chunk| chunk == BREAK) {
            broken.insert(speaker, index);
        }
    }
    omissions.report(report);
    Ok(tiers)
}

fn cut_into_tiers(text: &str) -> Vec<Tier<'_>> {
    let mut tiers: Vec<Tier> = Vec::new();
    let (mut tier_start, mut line_start) = (0, 0);
    for (line, number) in text.split_inclusive('\n').zip(1..) {
        let line_end = line_start + line.trim_end().len();
        match tiers.last_mut() {
            _ if line.trim().is_empty() => {}
            Some(tier) if !starts_a_tier(line) => tier.text = &text[tier_start..line_end],
            _ => {
                tier_start = line_end - line.trim().len();
                tiers.push(Tier {
                    text: line.trim(),
                    place: Place::Line(number),
                    turns: Vec::new(),
                    resumes: false,
                });
            }
        }
        line_start += line.len();
    }
    tiers
}

/// An indented line goes on with the tier above it, unless it plainly has a head of its own.
fn starts_a_tier(line: &str) -> bool {
    const MARKS: [char; 3] = ['*', '%', '@'];
    let first = line.split_whitespace().next().unwrap_or_default();
    let name = first
        .strip_prefix(MARKS)
        .and_then(|rest| rest.split_once(':'));
    let has_a_head = name.is_some_and(|(name, _)| name.starts_with(char::is_alphanumeric));
    line.starts_with(MARKS) || has_a_head || matches!(first, "@Begin" | "@End")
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
    let mut words = builder.finish();
    // Conversation analysis writes no terminators, and that does not mean that no SU ends.
    let unterminated = words.iter_mut().rev();
    for word in unterminated.take_while(|word| word.tags.su.is_none()) {
        word.set_by[Layer::Su] = Source::Unset;
    }
    Scanned {
        words,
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

/// Gives a turn's words the times that its `%wor` tier has for them.
fn take_word_times(text: &str, turn: &mut Turn) {
    let spellings = turn.pieces.iter().map(|piece| letters_of(&piece.word.text));
    let said: Vec<String> = spellings.collect();
    let timed = timed_words(text, &said.iter().collect());
    let listed: Vec<String> = timed.iter().map(|word| letters_of(&word.text)).collect();

    // Some programs leave the fragments out of the tier, and others spell them like whole words.
    let is_whole = |index: &usize| !turn.pieces[*index].word.is_fragment();
    let pair_with = |places: Vec<usize>| -> Vec<(usize, usize)> {
        let said: Vec<&String> = places.iter().map(|&place| &said[place]).collect();
        let pairs = pair_up(&said, &Vec::from_iter(&listed), 0).into_iter();
        pairs.map(|(own, other)| (places[own], other)).collect()
    };
    let with_fragments = pair_with((0..said.len()).collect());
    let without_fragments = pair_with((0..said.len()).filter(is_whole).collect());
    let pairs = std::cmp::max_by_key(with_fragments, without_fragments, Vec::len);

    for (own, other) in pairs {
        let (piece, word) = (&mut turn.pieces[own], &timed[other]);
        if word.timing != Timing::Unknown {
            (piece.start, piece.end) = (Some(word.start), Some(word.end));
            piece.word.timing = word.timing;
        }
    }
}

/// The words of a `%wor` tier. One such as `you_know` is taken apart, unless the main tier has it whole.
fn timed_words(text: &str, said: &HashSet<&String>) -> Vec<Word> {
    let Scanned { words, bullets, .. } = scanned(text, &mut Omissions::default());
    // A bullet may follow a noise, and so stand second after a word.
    let bullets = bullets.into_iter().rev();
    let times: HashMap<usize, Range<f64>> =
        bullets.map(|bullet| (bullet.words, bullet.time)).collect();
    let mut timed = Vec::new();
    for (word, number) in words.iter().zip(1..) {
        let mut parts = vec![Word::untimed(&word.text)];
        if !said.contains(&letters_of(&word.text)) {
            parts = word.text.split(['_', '+']).map(Word::untimed).collect();
        }
        match (times.get(&number), &mut parts[..]) {
            (Some(time), [whole]) => *whole = Word::new(&word.text, time.start, time.end),
            (Some(time), parts) => {
                share_evenly(parts, time.clone());
                parts
                    .iter_mut()
                    .for_each(|part| part.timing = Timing::ESTIMATED);
            }
            (None, _) => {}
        }
        timed.extend(parts);
    }
    timed
}

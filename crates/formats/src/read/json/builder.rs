//! Makes turns of the segments, words and tokens of a listing.

use std::char::REPLACEMENT_CHARACTER;
use std::collections::HashMap;
use std::ops::Range;

use juncture_transcript::spelling::is_unspaced;
use juncture_transcript::{Interval, Word};
use serde_json::Value;

use super::item::{Item, Times};
use super::listing::{Listing, Segment, letters, list};
use super::tokens::{self, TimedWord};
use super::voices::{Channel, Voice, name_speakers};
use crate::clock::later;
use crate::markup::vocabulary::is_hesitation;
use crate::parsed::{Piece, Place, Speech, Turn};
use crate::report::Report;
use crate::rows::is_word_list;
use crate::text::{quoted, share};

/// The speech of one result, or of several that together make one recording.
pub fn speech(listings: &[Listing], report: &mut Report) -> Speech {
    let segments = || listings.iter().flat_map(|listing| &listing.segments);
    let unlisted = segments().filter(|segment| segment.words.is_empty());
    let texts = unlisted.filter_map(|segment| Item::new(segment.head).text());
    let mut builder = Builder {
        speech: Speech::default(),
        voices: Vec::new(),
        latest_turns: HashMap::new(),
        first_turn: 0,
        segments_are_words: segments().count() > 1 && is_word_list(texts),
        items: 0,
        events: 0,
        misheard: 0,
        report,
    };
    for listing in listings {
        for segment in &listing.segments {
            builder.add(segment, listing);
        }
    }
    builder.finish()
}

struct Builder<'a> {
    speech: Speech,
    /// The voice of each turn. The turns get their names once all channels are known.
    voices: Vec<Voice>,
    /// Channels overlap, so each has a turn of its own to go on with.
    latest_turns: HashMap<Option<Channel>, usize>,
    /// The first turn of the segment that is being read.
    first_turn: usize,
    segments_are_words: bool,
    /// The words and segments read so far, to name a place by.
    items: usize,
    events: usize,
    misheard: usize,
    report: &'a mut Report,
}

impl Builder<'_> {
    fn finish(mut self) -> Speech {
        if self.events > 0 {
            self.report
                .left_out(format!("{} sounds that are not speech", self.events));
        }
        if self.misheard > 0 {
            self.report.guess(format!(
                "{} words that are not in the script were taken for mishearings, and left out",
                self.misheard
            ));
        }
        name_speakers(&mut self.speech, &self.voices);
        join_pieces(&mut self.speech.turns);
        for piece in self.speech.turns.iter().flat_map(|turn| &turn.pieces) {
            if piece.word.text.contains(REPLACEMENT_CHARACTER) {
                let text = quoted(piece.word.text.trim());
                self.report.problem(
                    piece.place,
                    format_args!("the recognizer broke a letter of {text}"),
                );
            }
        }
        self.speech
    }

    fn next_place(&mut self) -> Place {
        self.items += 1;
        Place::Item(self.items)
    }

    /// Adds a piece to its voice's turn in this segment. A nameless voice is the one before it on its channel.
    fn say(&mut self, mut voice: Voice, piece: Piece) {
        let latest = self.latest_turns.get(&voice.channel).copied();
        voice.name = voice.name.or_else(|| self.voices[latest?].name.clone());
        let open = latest.filter(|&turn| turn >= self.first_turn && self.voices[turn] == voice);
        let turn = open.unwrap_or_else(|| {
            self.latest_turns
                .insert(voice.channel.clone(), self.voices.len());
            self.speech
                .turns
                .push(Turn::new(Turn::NAMELESS, piece.place));
            self.voices.push(voice);
            self.voices.len() - 1
        });
        self.speech.turns[turn].pieces.push(piece);
    }

    fn add(&mut self, segment: &Segment, listing: &Listing) {
        let head = Item::new(segment.head);
        let times = head.times();
        let voice = Voice::of(&head).or(&segment.voice);
        let text = segment.text.or(head.text());
        self.first_turn = self.speech.turns.len();
        if !segment.words.is_empty() {
            self.add_words(segment, voice, listing);
            self.add_unlisted_words(text.unwrap_or_default());
        } else if let Some(text) = text {
            self.add_text(text, &head, times, voice);
        }
        if let [only] = &mut self.speech.turns[self.first_turn..] {
            only.start = times.start;
            only.end = times.end;
        }
    }

    /// Adds a segment that lists no words, though it may list tokens.
    fn add_text(&mut self, text: &str, head: &Item, times: Times, voice: Voice) {
        let place = self.next_place();
        let tokens = tokens::of(head.value);
        if !tokens.is_empty() {
            if let Some(words) =
                tokens::words(text, &tokens).filter(|_| tokens::lie_within(&tokens, times))
            {
                return self.add_timed_words(words, voice, place);
            }
            let text = quoted(text.trim());
            self.report.problem(place, format_args!("the tokens of {text} do not fit its letters or its times, so the times of its words are estimated"));
        }
        let piece = if self.segments_are_words || times.is_damaged {
            self.piece(head, text, place, &[])
        } else {
            Piece::untimed(text, place)
        };
        self.say(voice, piece);
    }

    fn add_timed_words(&mut self, words: Vec<TimedWord>, mut voice: Voice, place: Place) {
        for TimedWord {
            text,
            tokens,
            probability,
        } in words
        {
            let mut piece = match tokens {
                Some([first, last]) => {
                    voice = first.voice.clone().or(&voice);
                    Piece::word(&text, first.times.start, last.times.end, place)
                }
                None => Piece::untimed(&text, place),
            };
            piece.word.recognizer_score = probability;
            self.say(voice.clone(), piece);
        }
    }

    fn add_words(&mut self, segment: &Segment, mut voice: Voice, listing: &Listing) {
        for value in segment.words {
            let item = Item::new(value);
            let place = self.next_place();
            let Some(text) = item.text() else {
                self.report
                    .problem(place, "this word has no text, so it is left out");
                continue;
            };
            if item.kind() == "audio_event" {
                self.events += 1;
                continue;
            }
            // Early versions of Gentle list what they misheard too, beside the script's own words.
            if value["case"] == "not-found-in-transcript"
                && value["word"].is_null()
                && !is_hesitation(text)
            {
                self.misheard += 1;
                continue;
            }
            if text.trim().is_empty() {
                continue;
            }
            let is_a_mark = !text.contains(char::is_alphanumeric);
            let piece = if is_a_mark {
                Piece::untimed(text, place)
            } else {
                self.piece(&item, text, place, &listing.script)
            };
            let mut own = Voice::of(&item);
            // A mark belongs to the word before it on its channel, whichever speaker the service gives it.
            own.name = match is_a_mark && self.speech.turns.len() > self.first_turn {
                true => None,
                false => own.name.or_else(|| listing.speaker_at(piece.start?)),
            };
            voice = own.or(&voice);
            self.say(voice.clone(), piece);
        }
    }

    /// An aligner may give up in the middle of a segment, whose text then has more than its list of words.
    fn add_unlisted_words(&mut self, text: &str) {
        let first_turn = self.first_turn;
        let pieces = self.speech.turns[first_turn..]
            .iter()
            .flat_map(|turn| &turn.pieces);
        let listed: usize = pieces.map(|piece| letters(&piece.word.text)).sum();
        if 3 * letters(text) <= 4 * listed + 30 {
            return;
        }
        let place = Place::Item(self.items);
        let mut passed = 0;
        let mut rest = text;
        while passed < listed
            && let Some((word, after)) = rest.trim_start().split_once(' ')
        {
            passed += letters(word);
            rest = after;
        }
        match self.speech.turns[first_turn..].last_mut() {
            Some(turn) if passed == listed => {
                turn.pieces.push(Piece::untimed(&format!(" {rest}"), place));
                self.report.problem(
                    place,
                    format_args!(
                        "the timed words stop before {}, so the rest is estimated",
                        quoted(rest)
                    ),
                );
            }
            _ => self.report.problem(
                place,
                format_args!(
                    "the text {} has more words than are listed; only those were read",
                    quoted(text)
                ),
            ),
        }
    }

    fn piece(&mut self, item: &Item, text: &str, place: Place, script: &[char]) -> Piece {
        let times = item.times();
        if times.is_damaged {
            self.report.problem(
                place,
                format_args!(
                    "a time of {} is no number, so it is estimated",
                    quoted(text.trim())
                ),
            );
        }
        let mut piece = Piece::word(text.trim_end(), times.start, times.end, place);
        piece.word.recognizer_score = item.probability();
        let offset = item.value["endOffset"].as_u64();
        let following = offset.and_then(|offset| script.get(offset as usize..));
        let marks = following
            .unwrap_or_default()
            .iter()
            .take(3)
            .take_while(|mark| ".,?!;:".contains(**mark));
        piece.word.text.extend(marks);
        if let Some((start, end)) = times.start.zip(times.end)
            && start <= end
        {
            add_phones(&mut piece.word, start..end, list(&item.value["phones"]));
        }
        piece
    }
}

/// Gentle gives each phone its duration, and its place in the word after a `_`.
fn add_phones(word: &mut Word, time: Range<f64>, phones: &[Value]) {
    for phone in phones {
        let (Some(name), Some(duration)) = (phone["phone"].as_str(), phone["duration"].as_f64())
        else {
            continue;
        };
        let start = word.phones.last().map_or(time.start, |last| last.end);
        let label = name.split('_').next().unwrap_or(name).to_owned();
        word.phones.push(Interval {
            label,
            start,
            end: (start + duration).clamp(start, time.end),
        });
    }
}

/// Whisper starts each word with a space, and times the pieces of "uh-huh" or "1,000" apart.
fn join_pieces(turns: &mut [Turn]) {
    // In a language with long words, most pieces are not the first of theirs.
    const FEWEST_WITH_A_SPACE: f64 = 0.2;
    let is_timed = |piece: &Piece| piece.start.is_some();
    let timed = turns
        .iter()
        .flat_map(|turn| &turn.pieces)
        .filter(|piece| is_timed(piece));
    if share(timed, |piece| piece.word.text.starts_with(' ')) < FEWEST_WITH_A_SPACE {
        return;
    }
    let mut host: Option<&mut Piece> = None;
    let mut speaker = "";
    for turn in turns.iter_mut() {
        // A piece has a segment of its own only where every segment is one piece.
        host = host.filter(|_| turn.pieces.len() == 1 && turn.speaker == speaker);
        speaker = &turn.speaker;
        for piece in &mut turn.pieces {
            let text = &piece.word.text;
            let is_a_mark = piece.start.is_none() && !text.contains(char::is_alphanumeric);
            let follows = |host: &Piece| host.start.is_some() && piece.start >= host.start;
            let starts_a_word = text.starts_with(|first| first == ' ' || is_unspaced(first));
            match &mut host {
                Some(host) if !starts_a_word && (follows(host) || is_a_mark) => {
                    host.word.text += &std::mem::take(&mut piece.word.text);
                    host.end = later(host.end, piece.end);
                    host.word.recognizer_score =
                        tokens::least(host.word.recognizer_score, piece.word.recognizer_score);
                }
                _ => host = Some(piece),
            }
        }
    }
    for turn in turns {
        turn.pieces.retain(|piece| !piece.word.text.is_empty());
    }
}

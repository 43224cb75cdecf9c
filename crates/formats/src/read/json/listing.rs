//! Where a JSON file keeps its speech, and the turns that this makes.

use std::ops::Range;

use juncture_transcript::{Interval, Word};
use serde_json::Value;

use super::item::Item;
use crate::clock::later;
use crate::markup::vocabulary::is_hesitation;
use crate::parsed::{Piece, Place, Speech, Turn};
use crate::report::Report;
use crate::rows::is_word_list;
use crate::text::{quoted, share};

#[derive(Default)]
pub struct Listing<'a> {
    pub segments: Vec<Segment<'a>>,
    /// For services that list the speakers apart from the words. In order of time.
    pub speaker_changes: Vec<SpeakerChange>,
    /// Gentle's copy of the script, which alone has the punctuation.
    pub script: Vec<char>,
}

pub struct SpeakerChange {
    pub start: f64,
    pub speaker: String,
}

pub struct Segment<'a> {
    /// The segment's own object, which gives the times, the speaker, and the text if no words are listed.
    pub head: &'a Value,
    pub words: &'a [Value],
    /// The speaker to use if the head names nobody.
    pub speaker: Option<String>,
    /// The channel of the sound, from 0.
    pub channel: Option<usize>,
    /// A text to use in place of the head's.
    pub text: Option<&'a str>,
}

impl<'a> Segment<'a> {
    pub fn new(head: &'a Value, words: &'a Value) -> Self {
        Self {
            head,
            words: list(words),
            speaker: None,
            channel: None,
            text: None,
        }
    }

    pub fn of_words(words: &'a Value) -> Self {
        Self::new(&Value::Null, words)
    }
}

/// What is no list counts as an empty one.
pub fn list(value: &Value) -> &[Value] {
    value.as_array().map_or(&[], Vec::as_slice)
}

impl<'a> Listing<'a> {
    pub fn new(segments: impl IntoIterator<Item = Segment<'a>>) -> Self {
        Self {
            segments: segments.into_iter().collect(),
            ..Self::default()
        }
    }

    pub fn speech(&self, report: &mut Report) -> Speech {
        let channel = self.segments.first().and_then(|segment| segment.channel);
        let unlisted = self
            .segments
            .iter()
            .filter(|segment| segment.words.is_empty());
        let texts = unlisted.filter_map(|segment| Item::new(segment.head).text());
        let mut builder = Builder {
            listing: self,
            speech: Speech::default(),
            has_channels: self
                .segments
                .iter()
                .any(|segment| segment.channel != channel),
            segments_are_words: self.segments.len() > 1 && is_word_list(texts),
            items: 0,
            events: 0,
            misheard: 0,
            report,
        };
        for segment in &self.segments {
            builder.add(segment);
        }
        if builder.events > 0 {
            builder
                .report
                .left_out(format!("{} sounds that are not speech", builder.events));
        }
        if builder.misheard > 0 {
            builder.report.guess(format!(
                "{} words that are not in the script were taken for mishearings, and left out",
                builder.misheard
            ));
        }
        join_pieces(&mut builder.speech.turns);
        builder.speech
    }

    fn speaker_at(&self, start: f64) -> Option<String> {
        let passed = self
            .speaker_changes
            .partition_point(|change| change.start <= start + 1e-6);
        Some(self.speaker_changes[..passed].last()?.speaker.clone())
    }
}

struct Builder<'a> {
    listing: &'a Listing<'a>,
    speech: Speech,
    has_channels: bool,
    segments_are_words: bool,
    /// The words and segments read so far, to name a place by.
    items: usize,
    events: usize,
    misheard: usize,
    report: &'a mut Report,
}

impl Builder<'_> {
    fn next_place(&mut self) -> Place {
        self.items += 1;
        Place::Item(self.items)
    }

    /// Each channel has its own speakers, though services number them alike. A nameless one is the one before.
    fn speaker(&mut self, named: Option<String>, segment: &Segment) -> String {
        let Some(channel) = segment.channel.filter(|_| self.has_channels) else {
            let previous = || self.speech.turns.last().map(|turn| turn.speaker.clone());
            return named.or_else(previous).unwrap_or_default();
        };
        let name = match named {
            Some(name) => format!("channel {} speaker {name}", channel + 1),
            None => format!("channel {}", channel + 1),
        };
        self.speech.channels.insert(name.clone(), channel);
        name
    }

    fn add(&mut self, segment: &Segment) {
        let head = Item::new(segment.head);
        let times = head.times();
        let named = head.speaker().or_else(|| segment.speaker.clone());
        let first_turn = self.speech.turns.len();
        if segment.words.is_empty() {
            let Some(text) = segment.text.or(head.text()) else {
                return;
            };
            let place = self.next_place();
            let mut turn = Turn::saying(&self.speaker(named, segment), text, place);
            if self.segments_are_words || times.is_damaged {
                turn.pieces = vec![self.piece(&head, text, place)];
            }
            self.speech.turns.push(turn);
        } else {
            self.add_words(segment, named);
            self.add_unlisted_words(segment.text.or(head.text()).unwrap_or_default(), first_turn);
        }
        if let [only] = &mut self.speech.turns[first_turn..] {
            only.start = times.start;
            only.end = times.end;
        }
    }

    fn add_words(&mut self, segment: &Segment, mut named: Option<String>) {
        let first_turn = self.speech.turns.len();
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
                self.piece(&item, text, place)
            };
            let has_a_turn = self.speech.turns.len() > first_turn;
            if !(is_a_mark && has_a_turn) {
                named = item
                    .speaker()
                    .or_else(|| self.listing.speaker_at(piece.start?))
                    .or(named);
                let speaker = self.speaker(named.clone(), segment);
                if self.speech.turns[first_turn..]
                    .last()
                    .is_none_or(|turn| turn.speaker != speaker)
                {
                    self.speech.turns.push(Turn::new(&speaker, place));
                }
            }
            if let Some(turn) = self.speech.turns.last_mut() {
                turn.pieces.push(piece);
            }
        }
    }

    /// An aligner may give up in the middle of a segment, whose text then has more than its list of words.
    fn add_unlisted_words(&mut self, text: &str, first_turn: usize) {
        let letters = |text: &str| text.chars().filter(|c| c.is_alphanumeric()).count();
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

    fn piece(&mut self, item: &Item, text: &str, place: Place) -> Piece {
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
        let offset = item.value["endOffset"].as_u64();
        let following = offset.and_then(|offset| self.listing.script.get(offset as usize..));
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
    let is_timed = |piece: &Piece| piece.start.is_some();
    let timed = turns
        .iter()
        .flat_map(|turn| &turn.pieces)
        .filter(|piece| is_timed(piece));
    if share(timed, |piece| piece.word.text.starts_with(' ')) < 0.5 {
        return;
    }
    let mut host: Option<&mut Piece> = None;
    for turn in turns.iter_mut() {
        // A piece has a segment of its own only where every segment is one piece.
        host = host.filter(|_| turn.pieces.len() == 1);
        for piece in &mut turn.pieces {
            let text = &piece.word.text;
            let is_a_mark = piece.start.is_none() && !text.contains(char::is_alphanumeric);
            let follows = |host: &Piece| host.start.is_some() && piece.start >= host.start;
            match &mut host {
                Some(host) if !text.starts_with(' ') && (follows(host) || is_a_mark) => {
                    host.word.text += &std::mem::take(&mut piece.word.text);
                    host.end = later(host.end, piece.end);
                }
                _ => host = Some(piece),
            }
        }
    }
    for turn in turns {
        turn.pieces.retain(|piece| !piece.word.text.is_empty());
    }
}

//! The network's input. Training reads it through `juncture encode`, so it is computed only here.

mod buckets;
mod pieces;
mod repeats;
mod timing;
mod turns;

use buckets::ABSENT;
use juncture_transcript::Word;
use juncture_transcript::spelling::{Origin, Tokens};
pub use pieces::Inputs;
use repeats::Repeats;
use rustc_hash::FxHashMap;
use timing::Timing;
use turns::Turns;

use super::vocabulary::{PIECES, Vocabulary};
use crate::conversation::Conversation;

pub const CUES: usize = 28;
/// A network of version 1 reads only this many of the cues.
pub const FIRST_CUES: usize = 16;
/// Each cue takes a value below this.
pub const CUE_VALUES: usize = 20;
/// The cue for the number of speakers counts no higher than this.
const MAX_SPEAKERS: usize = 3;

/// What the network is told of one word.
#[derive(Clone, Copy)]
pub struct Input {
    /// The word's rows of the vocabulary.
    pub pieces: [u32; PIECES],
    /// A number that equal words share, so that attention can see repeats.
    pub identity: u32,
    pub cues: [u8; CUES],
}

/// The inputs for all the tokens of a speaker.
pub fn encode(conversation: &Conversation, speaker: usize, vocabulary: &Vocabulary) -> Inputs {
    let entries = entries(
        spellings(&conversation.tokens, speaker, vocabulary.is_multilingual),
        vocabulary,
    );
    let side = SpeakerCues::new(conversation, speaker, &entries);
    let mut inputs = Vec::with_capacity(entries.len());
    for (index, entry) in entries.iter().enumerate() {
        inputs.push(Input {
            pieces: entry.pieces,
            identity: entry.identity,
            cues: side.cues(index),
        });
    }
    Inputs::new(inputs, vocabulary.is_multilingual)
}

/// A speaker's tokens as a network of English reads them, or as one of many languages does.
pub fn spellings(
    tokens: &Tokens,
    speaker: usize,
    is_multilingual: bool,
) -> impl Iterator<Item = &str> {
    let words = tokens.transcript.speakers[speaker].words.iter();
    words.enumerate().map(move |(index, word)| {
        if is_multilingual {
            tokens.in_own_language(speaker, index)
        } else {
            &word.text
        }
    })
}

/// The part of a word's input that depends only on its text.
#[derive(Clone, Copy)]
struct Entry {
    pieces: [u32; PIECES],
    identity: u32,
}

/// Each word's entry. Identities count from 1, in the order in which the words first occur.
fn entries<'a>(spellings: impl Iterator<Item = &'a str>, vocabulary: &Vocabulary) -> Vec<Entry> {
    let mut by_text: FxHashMap<&str, Entry> = FxHashMap::default();
    let mut entries = Vec::new();
    for spelling in spellings {
        let unused_identity = by_text.len() as u32 + 1;
        let entry = by_text.entry(spelling).or_insert_with(|| Entry {
            pieces: vocabulary.pieces(spelling),
            identity: unused_identity,
        });
        entries.push(*entry);
    }
    entries
}

/// One speaker's words, with all that their cues are computed from.
struct SpeakerCues<'a> {
    words: &'a [Word],
    origins: &'a [Origin],
    has_true_case: bool,
    repeats: Repeats<'a>,
    timing: Timing<'a>,
    turns: Turns<'a>,
    /// How many speakers say anything, up to [`MAX_SPEAKERS`].
    speaker_count: u8,
}

impl<'a> SpeakerCues<'a> {
    fn new(conversation: &'a Conversation, speaker: usize, entries: &[Entry]) -> Self {
        let tokens = &conversation.tokens;
        let words = conversation.words(speaker);
        Self {
            words,
            origins: &tokens.origins[speaker],
            has_true_case: tokens.has_true_case(speaker),
            repeats: Repeats {
                words,
                identities: entries.iter().map(|entry| entry.identity).collect(),
            },
            timing: Timing::new(words, conversation.timeline()),
            turns: Turns::new(conversation, speaker),
            speaker_count: conversation.speakers_with_words().min(MAX_SPEAKERS) as u8,
        }
    }

    /// A trained network knows each cue by its place in this list.
    fn cues(&self, index: usize) -> [u8; CUES] {
        let gap_before = self.timing.gap_before(index);
        let gap_after = self.timing.gap_after(index);
        let measured = self.timing.measured(index);
        let rough = self.timing.rough(index);
        let said_before = self.turns.said_before(index);
        let said_after = self.turns.said_before(index + 1);
        [
            gap_before.pause,
            gap_after.pause,
            measured.duration,
            measured.stretch,
            gap_before.others_words,
            gap_after.others_words,
            measured.overlap,
            measured.others_after,
            measured.others_before,
            self.repeats.ahead(index),
            self.repeats.behind(index),
            self.repeats.pair_ahead(index),
            self.repeats.pair_behind(index),
            self.repeats.completion_ahead(index),
            self.flags(index),
            self.speaker_count,
            // Version 1 stops here.
            self.mark_before(index),
            self.origins[index].mark as u8,
            self.case(index),
            said_before.count(),
            said_after.count(),
            said_before.last_word(),
            said_after.first_word(),
            self.timing.guessed(index),
            rough.duration,
            rough.stretch,
            rough.overlap,
            rough.others_after,
        ]
    }

    fn mark_before(&self, index: usize) -> u8 {
        match index.checked_sub(1) {
            Some(previous) => self.origins[previous].mark as u8,
            None => ABSENT,
        }
    }

    fn case(&self, index: usize) -> u8 {
        if !self.has_true_case {
            return ABSENT;
        }
        1 + self.origins[index].case as u8
    }

    /// Three bits: whether the word is a fragment, the speaker's first word, and the speaker's last.
    fn flags(&self, index: usize) -> u8 {
        let is_fragment = self.words[index].is_fragment();
        let is_first = index == 0;
        let is_last = index + 1 == self.words.len();
        u8::from(is_fragment) + 2 * u8::from(is_first) + 4 * u8::from(is_last)
    }
}

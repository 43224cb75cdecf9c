//! The cues of what the others say between two words of a speaker. They need only the order of the
//! words, so a typed transcript has them too.

use juncture_transcript::{Transcript, Word};

use super::buckets::{ABSENT, count_bucket};

/// The words that a cue tells apart, in groups. Any other word gets the value after theirs.
const TELLING_WORDS: [&[&str]; 15] = [
    &["uh-huh", "hm"],
    &["yeah", "yep"],
    &["yes", "sure"],
    &["no", "huh-uh"],
    &["right"],
    &["okay"],
    &["oh", "wow", "really"],
    &["well"],
    &["uh"],
    &["and", "but", "or", "because"],
    &["so"],
    &["i", "i'm", "i've", "we"],
    &["you"],
    &["what", "how", "why", "where", "when", "who", "which"],
    &["do", "does", "did", "is", "are", "have", "can"],
];
/// Two guessed times that stand for one moment may differ by this much, in seconds.
const ROUNDING: f64 = 0.002;

pub struct Turns<'a> {
    words: &'a [Word],
    /// Everybody else's words, in order of their starts.
    others: Vec<&'a Word>,
}

impl<'a> Turns<'a> {
    pub fn new(transcript: &'a Transcript, speaker: usize) -> Self {
        let mut others = Vec::new();
        for (id, word) in transcript.words_with_ids() {
            if id.speaker != speaker {
                others.push(word);
            }
        }
        others.sort_by(|a, b| a.start.total_cmp(&b.start));
        Self {
            words: &transcript.speakers[speaker].words,
            others,
        }
    }

    /// What the others say before the speaker's word at `index`, and after the one before it.
    /// One index past the last word is allowed.
    pub fn said_before(&self, index: usize) -> Said<'_> {
        let started_before = |time: f64| {
            self.others
                .partition_point(|word| word.start < time - ROUNDING)
        };
        let first = match index.checked_sub(1) {
            Some(previous) => started_before(self.words[previous].end),
            None => 0,
        };
        let end = match self.words.get(index) {
            Some(word) => started_before(word.start),
            None => self.others.len(),
        };
        Said(&self.others[first.min(end)..end])
    }
}

/// The others' words in one gap.
pub struct Said<'a>(&'a [&'a Word]);

impl Said<'_> {
    pub fn count(&self) -> u8 {
        if self.0.is_empty() {
            return ABSENT;
        }
        count_bucket(self.0.len())
    }

    pub fn first_word(&self) -> u8 {
        self.0.first().map_or(ABSENT, |word| group(word))
    }

    pub fn last_word(&self) -> u8 {
        self.0.last().map_or(ABSENT, |word| group(word))
    }
}

fn group(word: &Word) -> u8 {
    let place = TELLING_WORDS
        .iter()
        .position(|group| group.contains(&word.text.as_str()));
    1 + place.unwrap_or(TELLING_WORDS.len()) as u8
}

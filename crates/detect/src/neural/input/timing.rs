//! The cues that come from times: a word's own, or those of its utterance.

use juncture_prosody::{Others, Timeline};
use juncture_transcript::{Word, timed_utterances};

use super::buckets::{
    ABSENT, DURATION_STEPS, NEARBY_SECONDS, PAUSE_STEPS, STRETCH_STEPS, bucket, words_between,
};

/// What a letter takes in Switchboard, in seconds, with the short pauses inside utterances.
const USUAL_LETTER_SECONDS: f64 = 0.055;

/// The cues of the gap between two words. By default they are [`ABSENT`].
#[derive(Default)]
pub struct GapCues {
    pub pause: u8,
    /// How many words the other speakers start in the gap.
    pub others_words: u8,
}

/// The cues of the time that a word takes. By default they are [`ABSENT`].
#[derive(Default)]
pub struct WordCues {
    pub duration: u8,
    pub stretch: u8,
    /// 1 if nobody else speaks during the word, and 2 if someone does.
    pub overlap: u8,
    /// How many words the other speakers start shortly after the word, and shortly before it.
    pub others_after: u8,
    pub others_before: u8,
}

/// One speaker's words, with all that these cues are computed from.
pub struct Timing<'a> {
    words: &'a [Word],
    /// The pace of the words that have times of their own.
    pace: Pace,
    /// For each word in a timed utterance, the pace of that utterance.
    utterance_paces: Vec<Option<Pace>>,
    others: Others<'a>,
    /// The other speakers' words, including those whose times are estimated.
    rough_others: Others<'a>,
}

impl<'a> Timing<'a> {
    pub fn new(words: &'a [Word], timeline: &'a Timeline) -> Self {
        let mut utterance_paces = vec![None; words.len()];
        for utterance in timed_utterances(words) {
            let pace = Pace::of(words[utterance.clone()].iter());
            utterance_paces[utterance].fill(Some(pace));
        }
        Self {
            words,
            pace: Pace::of(words.iter().filter(|word| !word.is_estimated())),
            utterance_paces,
            others: timeline.others(words),
            rough_others: timeline.others_with_estimated(words),
        }
    }

    pub fn gap_before(&self, index: usize) -> GapCues {
        match index.checked_sub(1) {
            Some(previous) => self.gap_after(previous),
            None => GapCues::default(),
        }
    }

    pub fn gap_after(&self, index: usize) -> GapCues {
        let word = &self.words[index];
        let Some(next) = self.words.get(index + 1) else {
            return GapCues::default();
        };
        let Some(seconds) = word.pause_until(next) else {
            return GapCues::default();
        };
        let others = if word.is_estimated() || next.is_estimated() {
            &self.rough_others
        } else {
            &self.others
        };
        GapCues {
            pause: bucket(seconds, &PAUSE_STEPS),
            others_words: words_between(others, word.end, next.start),
        }
    }

    /// The cues of a word that has times of its own.
    pub fn measured(&self, index: usize) -> WordCues {
        let word = &self.words[index];
        if word.is_estimated() {
            return WordCues::default();
        }
        word_cues(word, self.pace.stretch(word), &self.others)
    }

    /// The cues of a word in a timed utterance. Its stretch is that of the whole utterance.
    pub fn rough(&self, index: usize) -> WordCues {
        let Some(pace) = self.utterance_paces[index] else {
            return WordCues::default();
        };
        let stretch = pace.seconds / pace.size / USUAL_LETTER_SECONDS;
        word_cues(&self.words[index], stretch, &self.rough_others)
    }

    /// For an estimated word, 1 plus three bits: whether its start is true, whether its end is, and
    /// whether it is in a timed utterance.
    pub fn guessed(&self, index: usize) -> u8 {
        let word = &self.words[index];
        if !word.is_estimated() {
            return ABSENT;
        }
        let starts_truly = u8::from(word.true_edges().start);
        let ends_truly = u8::from(word.true_edges().end);
        let is_in_utterance = u8::from(self.utterance_paces[index].is_some());
        1 + starts_truly + 2 * ends_truly + 4 * is_in_utterance
    }
}

fn word_cues(word: &Word, stretch: f64, others: &Others) -> WordCues {
    WordCues {
        duration: bucket(word.duration(), &DURATION_STEPS),
        stretch: bucket(stretch, &STRETCH_STEPS),
        overlap: 1 + u8::from(others.overlap(word)),
        others_after: words_between(others, word.end, word.end + NEARBY_SECONDS),
        others_before: words_between(others, word.start - NEARBY_SECONDS, word.start),
    }
}

/// How fast some words are said, as totals over them.
#[derive(Clone, Copy, Default)]
struct Pace {
    seconds: f64,
    size: f64,
}

impl Pace {
    fn of<'a>(words: impl Iterator<Item = &'a Word>) -> Self {
        let mut pace = Self::default();
        for word in words {
            pace.seconds += word.duration();
            pace.size += size(word);
        }
        pace
    }

    /// A word's duration, as a multiple of what a word of its length takes at this pace.
    fn stretch(&self, word: &Word) -> f64 {
        word.duration() / size(word) * self.size / self.seconds
    }
}

/// A word's letters plus one, because duration grows about linearly with the letters, from a fixed
/// start.
fn size(word: &Word) -> f64 {
    word.text.chars().count() as f64 + 1.0
}

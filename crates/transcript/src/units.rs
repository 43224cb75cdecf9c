//! The transcript in reading order: each speaker's SUs, interleaved by their start times.

use std::ops::Range;

use super::{Layer, Source, Span, Timing, Transcript, Word};

/// Where no SUs are known yet, a silence this long starts a new unit.
const UNTAGGED_PAUSE: f64 = 0.7;
/// Where no SUs are known yet, a unit has at most this many words, so that it can be laid out at once.
const UNTAGGED_WORDS: usize = 60;

/// One SU, or a stretch between pauses where no SUs are known.
#[derive(Clone, Debug, PartialEq)]
pub struct Unit {
    pub speaker: usize,
    /// Never empty.
    pub words: Range<usize>,
}

impl Unit {
    /// The unit's words.
    pub fn of<'a>(&self, transcript: &'a Transcript) -> &'a [Word] {
        &transcript.speakers[self.speaker].words[self.words.clone()]
    }

    /// Whether a person has ended the turn after this unit.
    pub fn ends_turn(&self, transcript: &Transcript) -> bool {
        self.of(transcript)
            .last()
            .is_some_and(|word| word.ends_turn)
    }
}

impl Transcript {
    /// The units of all speakers, in order of their start times.
    pub fn units(&self) -> Vec<Unit> {
        let mut units = Vec::new();
        for (speaker, side) in self.speakers.iter().enumerate() {
            let mut first = 0;
            for last in 0..side.words.len() {
                if ends_unit(&side.words, first, last) {
                    units.push(Unit {
                        speaker,
                        words: first..last + 1,
                    });
                    first = last + 1;
                }
            }
        }

        let start_of = |unit: &Unit| unit.of(self)[0].start;
        units.sort_by(|a, b| start_of(a).total_cmp(&start_of(b)));
        units
    }

    /// Joins units into turns. A turn ends where someone else speaks, or where a person has ended it.
    pub fn turns(&self, units: &[Unit]) -> Vec<Span> {
        let goes_on =
            |unit: &Unit, next: &Unit| unit.speaker == next.speaker && !unit.ends_turn(self);
        let turn_of = |units: &[Unit]| Span {
            speaker: units[0].speaker,
            words: units[0].words.start..units[units.len() - 1].words.end,
        };
        units.chunk_by(goes_on).map(turn_of).collect()
    }

    /// Whether words of this speaker that start at `time` would lie between two of their sentences, with someone else
    /// speaking before the second.
    pub fn is_a_turn_of_its_own(&self, speaker: usize, time: f64) -> bool {
        let words = &self.speakers[speaker].words;
        let place = words.partition_point(|word| word.start <= time);
        let Some(next) = words.get(place) else {
            return true;
        };
        let is_mid_sentence = words[..place].last().is_some_and(|word| {
            word.tags.su.is_none() && !word.ends_turn && word.set_by[Layer::Su] != Source::Unset
        });
        let speaks_between = |word: &Word| time < word.start && word.start < next.start;
        !is_mid_sentence && self.words().any(speaks_between)
    }
}

/// Whether the unit that starts with word `first` ends with word `last`.
fn ends_unit(words: &[Word], first: usize, last: usize) -> bool {
    let word = &words[last];
    let Some(next) = words.get(last + 1) else {
        return true;
    };
    if word.tags.su.is_some() || word.ends_turn {
        return true;
    }
    if word.set_by[Layer::Su] != Source::Unset {
        return false;
    }
    let pause = next.start - word.end;
    let length = last - first + 1;
    // Invented times have a gap only where someone else speaks.
    let ends_turn = word.timing == Timing::Unknown && pause > 0.0;
    ends_turn || pause >= UNTAGGED_PAUSE || length >= UNTAGGED_WORDS
}

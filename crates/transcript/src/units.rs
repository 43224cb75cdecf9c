//! The transcript in reading order: each speaker's SUs, interleaved by their start times.

use std::ops::Range;

use super::{Layer, Source, Timing, Transcript, Word};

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
}

/// Whether the unit that starts with word `first` ends with word `last`.
fn ends_unit(words: &[Word], first: usize, last: usize) -> bool {
    let word = &words[last];
    let Some(next) = words.get(last + 1) else {
        return true;
    };
    if word.tags.su.is_some() {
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

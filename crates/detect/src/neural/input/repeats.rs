//! The cues that say how far off a word is said again.

use juncture_transcript::Word;

use super::buckets::ABSENT;

/// How many words ahead and back a repeat is looked for.
const REPEAT_REACH: usize = 14;
/// How many words ahead a word's completion is looked for.
const COMPLETION_REACH: usize = 6;

/// One speaker's words, each with a number that equal words share.
pub struct Repeats<'a> {
    pub words: &'a [Word],
    pub identities: Vec<u32>,
}

impl Repeats<'_> {
    /// Whether there are words at both positions, and they are equal.
    fn same(&self, a: usize, b: usize) -> bool {
        match (self.identities.get(a), self.identities.get(b)) {
            (Some(a), Some(b)) => a == b,
            _ => false,
        }
    }

    /// How far ahead the word is said again.
    pub fn ahead(&self, index: usize) -> u8 {
        nearest(REPEAT_REACH, |distance| self.same(index, index + distance))
    }

    /// How far back the word was said before.
    pub fn behind(&self, index: usize) -> u8 {
        let reach = REPEAT_REACH.min(index);
        nearest(reach, |distance| self.same(index, index - distance))
    }

    /// How far ahead the word and the next one are said again together.
    pub fn pair_ahead(&self, index: usize) -> u8 {
        let next = index + 1;
        nearest(REPEAT_REACH, |distance| {
            self.same(index, index + distance) && self.same(next, next + distance)
        })
    }

    /// How far back the word and the previous one were said before together.
    pub fn pair_behind(&self, index: usize) -> u8 {
        let Some(previous) = index.checked_sub(1) else {
            return ABSENT;
        };
        nearest(REPEAT_REACH.min(previous), |distance| {
            self.same(index, index - distance) && self.same(previous, previous - distance)
        })
    }

    /// How far ahead a different word begins with this one, which may be a fragment.
    pub fn completion_ahead(&self, index: usize) -> u8 {
        let text = &self.words[index].text;
        let stem = text.trim_end_matches('-');
        nearest(COMPLETION_REACH, |distance| {
            let Some(later) = self.words.get(index + distance) else {
                return false;
            };
            later.text != *text && later.text.starts_with(stem)
        })
    }
}

/// The least distance from 1 to `reach` that `matches`, or [`ABSENT`] if none does.
fn nearest(reach: usize, matches: impl Fn(usize) -> bool) -> u8 {
    for distance in 1..=reach {
        if matches(distance) {
            return distance as u8;
        }
    }
    ABSENT
}

//! The cues of what the others say between two words of a speaker. They need only the order of the
//! words, so a typed transcript has them too.

use juncture_transcript::{Word, WordId};

use super::buckets::{ABSENT, count_bucket};
use crate::conversation::Conversation;

/// The words that a cue tells apart, in groups. Any other word gets the value after theirs.
const CUE_WORDS: [&[&str]; 15] = [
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
    conversation: &'a Conversation<'a>,
    speaker: usize,
    /// The starts of the speaker's own words, sorted.
    own_starts: Vec<f64>,
}

impl<'a> Turns<'a> {
    pub fn new(conversation: &'a Conversation, speaker: usize) -> Self {
        let words = conversation.words(speaker);
        let mut own_starts: Vec<f64> = words.iter().map(|word| word.start).collect();
        own_starts.sort_by(f64::total_cmp);
        Self {
            conversation,
            speaker,
            own_starts,
        }
    }

    /// What the others say before the speaker's word at `index`, and after the one before it.
    /// One index past the last word is allowed.
    pub fn said_before(&self, index: usize) -> Said<'a> {
        let words = self.conversation.words(self.speaker);
        let previous = words[..index].last();
        let from = previous.map_or(f64::NEG_INFINITY, |word| word.end - ROUNDING);
        let next = words.get(index);
        let to = next.map_or(f64::INFINITY, |word| word.start - ROUNDING);
        let gap = [from.min(to), to];

        let word = |id: &WordId| &self.conversation.words(id.speaker)[id.index];
        let order = self.conversation.spoken_order();
        let [first, end] = gap.map(|time| order.partition_point(|id| word(id).start < time));
        let [own_first, own_end] =
            gap.map(|time| self.own_starts.partition_point(|&start| start < time));
        let others = order[first..end]
            .iter()
            .filter(|id| id.speaker != self.speaker);
        Said {
            count: (end - first) - (own_end - own_first),
            first: others.clone().next().map(word),
            last: others.clone().next_back().map(word),
        }
    }
}

/// The others' words in one gap.
pub struct Said<'a> {
    count: usize,
    first: Option<&'a Word>,
    last: Option<&'a Word>,
}

impl Said<'_> {
    pub fn count(&self) -> u8 {
        if self.count == 0 {
            return ABSENT;
        }
        count_bucket(self.count)
    }

    pub fn first_word(&self) -> u8 {
        self.first.map_or(ABSENT, group)
    }

    pub fn last_word(&self) -> u8 {
        self.last.map_or(ABSENT, group)
    }
}

fn group(word: &Word) -> u8 {
    let place = CUE_WORDS
        .iter()
        .position(|group| group.contains(&word.text.as_str()));
    1 + place.unwrap_or(CUE_WORDS.len()) as u8
}

#[cfg(test)]
mod tests {
    use juncture_formats::parse;

    use super::*;
    use crate::evidence::Evidence;

    #[test]
    fn a_gap_holds_the_words_of_all_the_other_speakers() {
        let transcript = parse("B: well\nA: we left\nB: oh no\nC: why\nA: rain\nC: right");
        let conversation = Conversation::new(&Evidence::new(&transcript, None));
        let turns = Turns::new(&conversation, 1);
        let said_before = |index: usize| {
            let said = turns.said_before(index);
            let [first, last] = [said.first, said.last].map(|word| word.map(|word| &*word.text));
            (said.count, first, last)
        };
        assert_eq!(said_before(0), (1, Some("well"), Some("well")));
        assert_eq!(said_before(1), (0, None, None));
        assert_eq!(said_before(2), (3, Some("oh"), Some("why")));
        assert_eq!(said_before(3), (1, Some("right"), Some("right")));
    }
}

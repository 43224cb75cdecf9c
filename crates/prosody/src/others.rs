//! What the other speakers are doing while one speaks.
//!
//! The times of all the words are sorted once. What the others do is then what everybody does, less what
//! the speaker does, so that the work does not grow with the number of speakers.

use juncture_transcript::Word;

/// The times of all the words of a conversation.
pub struct Timeline {
    measured: SortedTimes,
    with_estimated: SortedTimes,
}

impl Timeline {
    pub fn new<'a>(words: impl IntoIterator<Item = &'a Word>) -> Self {
        let words = Vec::from_iter(words);
        Self {
            measured: SortedTimes::new(words.iter().copied().filter(|word| !word.is_estimated())),
            with_estimated: SortedTimes::new(words),
        }
    }

    /// The words with measured times that are not among one speaker's `own_words`, all of which the
    /// timeline must hold.
    pub fn others(&self, own_words: &[Word]) -> Others<'_> {
        Others {
            all: &self.measured,
            own: SortedTimes::new(own_words.iter().filter(|word| !word.is_estimated())),
        }
    }

    /// Like [`Self::others`], with the words whose times are estimated too. Those times are good enough
    /// to count the words in a pause between two utterances.
    pub fn others_with_estimated(&self, own_words: &[Word]) -> Others<'_> {
        Others {
            all: &self.with_estimated,
            own: SortedTimes::new(own_words),
        }
    }
}

/// The starts and the ends of some words, each list sorted by itself.
struct SortedTimes {
    starts: Vec<f64>,
    ends: Vec<f64>,
}

impl SortedTimes {
    fn new<'a>(words: impl IntoIterator<Item = &'a Word>) -> Self {
        let times = words.into_iter().map(|word| (word.start, word.end));
        let (mut starts, mut ends): (Vec<f64>, Vec<f64>) = times.unzip();
        starts.sort_by(f64::total_cmp);
        ends.sort_by(f64::total_cmp);
        Self { starts, ends }
    }

    fn started_before(&self, time: f64) -> usize {
        self.starts.partition_point(|&start| start < time)
    }

    fn ended_by(&self, time: f64) -> usize {
        self.ends.partition_point(|&end| end <= time)
    }
}

/// The times of the words of everybody but one speaker.
pub struct Others<'a> {
    all: &'a SortedTimes,
    own: SortedTimes,
}

impl Others<'_> {
    /// How many of the others' words start in `from..to`.
    pub fn starting_in(&self, from: f64, to: f64) -> usize {
        self.started_before(to)
            .saturating_sub(self.started_before(from))
    }

    /// Whether one of the others' words sounds during `word`.
    pub fn overlap(&self, word: &Word) -> bool {
        self.started_before(word.end) > self.ended_by(word.start)
    }

    fn started_before(&self, time: f64) -> usize {
        self.all.started_before(time) - self.own.started_before(time)
    }

    fn ended_by(&self, time: f64) -> usize {
        self.all.ended_by(time) - self.own.ended_by(time)
    }
}

#[cfg(test)]
mod tests {
    use juncture_transcript::{Timing, Transcript};

    use super::*;

    #[test]
    fn the_others_are_counted_as_a_look_at_each_word_counts_them() {
        let mut transcript = Transcript::default();
        for index in 0..60_u32 {
            let start = f64::from(index * 2 / 3);
            let mut word = Word::new("so", start, start + f64::from(1 + index % 3));
            if index % 7 == 0 {
                word.set_timing(Timing::Unknown);
            }
            let name = (index * index % 5).to_string();
            transcript.speaker_mut(&name).words.push(word);
        }

        let timeline = Timeline::new(transcript.words());
        for (id, word) in transcript.words_with_ids() {
            let own = &transcript.speakers[id.speaker].words;
            for (others, takes_estimated) in [
                (timeline.others(own), false),
                (timeline.others_with_estimated(own), true),
            ] {
                let (mut starting, mut overlap) = (0, false);
                for (other_id, other) in transcript.words_with_ids() {
                    if other_id.speaker != id.speaker && (takes_estimated || !other.is_estimated())
                    {
                        starting += usize::from((word.start..word.end).contains(&other.start));
                        overlap |= other.start < word.end && word.start < other.end;
                    }
                }
                assert_eq!(others.starting_in(word.start, word.end), starting);
                assert_eq!(others.overlap(word), overlap);
            }
        }
    }
}

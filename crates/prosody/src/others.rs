//! What the other speakers are doing while one speaks.

use juncture_transcript::{Transcript, Word, WordId};

/// The times of everybody else's words, but for those that are estimated.
pub struct Others {
    /// Each of the two lists is sorted by itself.
    starts: Vec<f64>,
    ends: Vec<f64>,
}

impl Others {
    pub fn new(transcript: &Transcript, speaker: usize) -> Self {
        Self::among(transcript, |id, word| {
            id.speaker != speaker && !word.is_estimated()
        })
    }

    /// With the estimated words too. They serve for counting over a pause between two utterances.
    pub fn roughly(transcript: &Transcript, speaker: usize) -> Self {
        Self::among(transcript, |id, _| id.speaker != speaker)
    }

    /// The times of the words that count.
    pub fn among(transcript: &Transcript, counts: impl Fn(WordId, &Word) -> bool) -> Self {
        let mut starts = Vec::new();
        let mut ends = Vec::new();
        for (id, word) in transcript.words_with_ids() {
            if counts(id, word) {
                starts.push(word.start);
                ends.push(word.end);
            }
        }
        starts.sort_by(f64::total_cmp);
        ends.sort_by(f64::total_cmp);
        Self { starts, ends }
    }

    /// How many of their words start in `from..to`.
    pub fn starting_in(&self, from: f64, to: f64) -> usize {
        self.started_before(to)
            .saturating_sub(self.started_before(from))
    }

    /// Whether one of their words sounds during `word`.
    pub fn overlap(&self, word: &Word) -> bool {
        self.started_before(word.end) > self.ended_by(word.start)
    }

    fn started_before(&self, time: f64) -> usize {
        self.starts.partition_point(|&start| start < time)
    }

    fn ended_by(&self, time: f64) -> usize {
        self.ends.partition_point(|&end| end <= time)
    }
}

//! A recording's evidence, with the facts about the whole of it that each speaker's detection needs.

use std::ops::{Deref, Range};
use std::sync::OnceLock;

use juncture_prosody::features::{Features, SpeakerFeatures, features};
use juncture_prosody::{DurationStats, Timeline};
use juncture_transcript::WordId;

use super::evidence::Evidence;
use super::habits::Habits;

/// The facts are worked out once, when they are first needed. Working them out for each speaker would take
/// time that grows with the square of the number of speakers.
pub struct Conversation<'a> {
    evidence: Evidence<'a>,
    timeline: OnceLock<Timeline>,
    by_speaker: Vec<OnceLock<SpeakerFeatures>>,
    spoken_order: OnceLock<Vec<WordId>>,
    habits: OnceLock<Habits>,
    speakers_with_words: OnceLock<usize>,
}

impl<'a> Conversation<'a> {
    pub fn new(evidence: &Evidence<'a>) -> Self {
        Self {
            evidence: evidence.clone(),
            timeline: OnceLock::new(),
            by_speaker: evidence.speakers().map(|_| OnceLock::new()).collect(),
            spoken_order: OnceLock::new(),
            habits: OnceLock::new(),
            speakers_with_words: OnceLock::new(),
        }
    }

    /// The prosodic features of some of a speaker's tokens, but for those that need the spectrum.
    pub fn features(&self, speaker: usize, tokens: Range<usize>) -> Vec<Features> {
        let own = self.by_speaker[speaker]
            .get_or_init(|| SpeakerFeatures::new(&self.tokens, speaker, self.prosody));
        own.rows(&self.tokens, self.timeline(), tokens, self.prosody)
    }

    /// The features that the papers' trees read, with durations compared to a model's own.
    pub(crate) fn features_against(
        &self,
        speaker: usize,
        tokens: Range<usize>,
        durations: &DurationStats,
    ) -> Vec<Features> {
        let timeline = self.timeline();
        features(
            &self.tokens,
            timeline,
            speaker,
            tokens,
            self.prosody,
            durations,
        )
    }

    pub(crate) fn timeline(&self) -> &Timeline {
        self.timeline
            .get_or_init(|| Timeline::new(self.tokens.transcript.words()))
    }

    /// Everybody's tokens, in order of their starts.
    pub(crate) fn spoken_order(&self) -> &[WordId] {
        self.spoken_order.get_or_init(|| {
            let mut tokens = Vec::from_iter(self.tokens.transcript.words_with_ids());
            tokens.sort_by(|(_, a), (_, b)| a.start.total_cmp(&b.start));
            tokens.into_iter().map(|(id, _)| id).collect()
        })
    }

    pub(crate) fn habits(&self) -> &Habits {
        self.habits.get_or_init(|| Habits::of(&self.tokens))
    }

    pub(crate) fn speakers_with_words(&self) -> usize {
        let has_words = |&speaker: &usize| !self.words(speaker).is_empty();
        *self
            .speakers_with_words
            .get_or_init(|| self.speakers().filter(has_words).count())
    }
}

impl<'a> Deref for Conversation<'a> {
    type Target = Evidence<'a>;

    fn deref(&self) -> &Evidence<'a> {
        &self.evidence
    }
}

//! The words and measurements of one recording that statistics and searches need.

use std::path::PathBuf;
use std::sync::OnceLock;

use juncture_base::Diagnostic;
use juncture_detect::{Conversation, Evidence};
use juncture_prosody::features::Features;
use juncture_prosody::{Fluency, Missing, Prosody, Quiet, Timbre, Timeline};
use juncture_transcript::{Speaker, Transcript, Word, WordId, edit_type};
use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use super::cue_table::CueTable;
use super::pitch_runs::{F0Range, SpeakerPitch};

/// How much of a survey is read from the cache. Each variant includes the ones before it.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum Needs {
    Words,
    Cues,
    Pitch,
}

#[derive(Default)]
pub struct Survey {
    /// A copy of the transcript that has only the words, with their times and tags, and the user's tiers.
    pub transcript: Transcript,
    pub audio: Vec<PathBuf>,
    /// Each speaker's measurements, in the order of the transcript's speakers.
    pub(super) speakers: Vec<Measured>,
    /// A row for each word, one speaker after another.
    pub(super) cues: CueTable,
    /// The row of each speaker's first word, worked out when it is first needed.
    pub(super) first_rows: OnceLock<Vec<usize>>,
    pub(super) pitch: Vec<SpeakerPitch>,
    /// The warnings that reading and measuring gave.
    pub diagnostics: Vec<Diagnostic>,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Measured {
    pub fluency: Fluency,
    pub f0_range: Option<F0Range>,
    /// For each word, whether it is speech and not a noise.
    pub is_speech: Vec<bool>,
    /// For each word, the seconds of silence that lie inside its given time, at its end.
    pub swallowed: Vec<f32>,
}

impl Survey {
    pub fn new(transcript: &Transcript, audio: &[PathBuf], prosody: Option<&Prosody>) -> Self {
        let evidence = Evidence::new(transcript, prosody);
        let mut survey = Self {
            audio: audio.to_vec(),
            ..Self::default()
        };
        survey.transcript.tiers.clone_from(&transcript.tiers);
        for row in features_by_word(transcript, &evidence, WithTimbre::Yes)
            .iter()
            .flatten()
        {
            survey.cues.push(row);
        }
        let timeline = Timeline::new(evidence.tokens.transcript.words());
        for (index, speaker) in transcript.speakers.iter().enumerate() {
            let words = &speaker.words;
            let sound = prosody.and_then(|prosody| prosody.of(index));
            let sound = sound.filter(|_| !words.is_empty());
            let pitch = sound.map(|(track, voice)| SpeakerPitch::new(track, voice, words));
            survey.pitch.push(pitch.unwrap_or_default());
            survey
                .speakers
                .push(Measured::new(words, &evidence, &timeline, index));
            survey.transcript.speakers.push(Speaker {
                name: speaker.name.clone(),
                channel: speaker.channel,
                seat: speaker.seat,
                pitch_range: None,
                words: (0..words.len()).map(|index| bare(words, index)).collect(),
            });
        }
        survey
    }

    /// The features of the boundary after a word. The survey must have been read with [`Needs::Cues`].
    pub fn features(&self, id: WordId) -> Features {
        let first_rows = self.first_rows.get_or_init(|| {
            let mut rows = vec![0];
            for (index, speaker) in self.transcript.speakers.iter().enumerate() {
                rows.push(rows[index] + speaker.words.len());
            }
            rows
        });
        self.cues.row(first_rows[id.speaker] + id.index)
    }
}

/// Each IP gets its type, so that a search need look at one word only.
fn bare(words: &[Word], index: usize) -> Word {
    let word = &words[index];
    let mut bare = Word {
        tags: word.tags,
        set_by: word.set_by,
        ..Word::new(&word.text, word.start, word.end)
    };
    bare.tags.edit_type = edit_type(words, index);
    bare.set_timing(word.timing());
    bare
}

impl Measured {
    fn new(words: &[Word], evidence: &Evidence, timeline: &Timeline, speaker: usize) -> Self {
        let mut is_speech = vec![false; words.len()];
        for origin in &evidence.tokens.origins[speaker] {
            is_speech[origin.words.clone()].fill(true);
        }
        let sound = evidence.prosody.and_then(|prosody| prosody.of(speaker));
        let swallowed = |word: &Word| match sound {
            Some((track, voice)) => (word.end - Quiet::new(track, voice).sounding(word).end) as f32,
            None => 0.0,
        };
        Self {
            fluency: Fluency::new(&evidence.tokens, timeline, speaker, evidence.prosody),
            f0_range: sound.and_then(|(track, voice)| F0Range::new(track, voice, words)),
            swallowed: words.iter().map(swallowed).collect(),
            is_speech,
        }
    }
}

/// Whether to measure the spectrum of each word's stressed vowel, which takes longer than all the other features.
#[derive(Clone, Copy, PartialEq)]
pub enum WithTimbre {
    Yes,
    No,
}

/// `rows` has one for each of the speaker's tokens.
fn add_timbre(rows: &mut [Features], evidence: &Evidence, speaker: usize) {
    let timbre = Timbre::of(evidence.prosody, speaker);
    let pairs = rows.par_iter_mut().zip(evidence.words(speaker));
    pairs.for_each(|(row, token)| Timbre::set(&timbre, token, row));
}

/// For each speaker, the features of the boundary after each word.
pub fn features_by_word(
    transcript: &Transcript,
    evidence: &Evidence,
    with_timbre: WithTimbre,
) -> Vec<Vec<Features>> {
    let conversation = Conversation::new(evidence);
    let mut by_speaker = Vec::new();
    for speaker in evidence.speakers() {
        let origins = &evidence.tokens.origins[speaker];
        let mut by_token = conversation.features(speaker, 0..origins.len());
        if with_timbre == WithTimbre::Yes {
            add_timbre(&mut by_token, evidence, speaker);
        }
        let word_count = transcript.speakers[speaker].words.len();
        let mut by_word = vec![Features::all_missing(Missing::NotAWord); word_count];
        // The boundary after a token is the one after the last of its words.
        for (origin, features) in origins.iter().zip(by_token) {
            by_word[origin.words.end - 1] = features;
        }
        by_speaker.push(by_word);
    }
    by_speaker
}

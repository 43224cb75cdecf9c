//! Transcribes the speech on one microphone piece by piece, and then tries again on what was left without words.

use std::ops::Range;

use anyhow::Result;
use juncture_audio::Audio;
use juncture_base::Progress;
use juncture_transcript::{Word, to_millisecond};

use super::checks;
use super::microphones::{Microphone, Microphones};
use super::pieces::{self, Piece};
use super::recognizer::{Recognizer, Style};
use super::timing::Timer;
use crate::loudness::Loudness;
use crate::workers;

/// Speech that has no words yet is decoded with each of these settings in turn.
const ATTEMPTS: [Attempt; 3] = [
    Attempt {
        stage: "Transcribing",
        style: Style::Verbatim,
        piece_seconds: 29,
    },
    Attempt {
        stage: "Listening again",
        style: Style::Plain,
        piece_seconds: 20,
    },
    Attempt {
        stage: "Listening again",
        style: Style::Plain,
        piece_seconds: 7,
    },
];
/// Speech without words is decoded again if it has this many seconds of voice. The user is told if that much remains.
const MISSED_VOICE: f64 = 0.8;

struct Attempt {
    stage: &'static str,
    style: Style,
    /// The length of the longest piece.
    piece_seconds: usize,
}

pub struct ChannelTranscriber<'a> {
    pub recognizer: &'a Recognizer,
    pub audio: &'a Audio,
    pub microphones: &'a Microphones,
    pub microphone: &'a Microphone,
    pub progress: &'a Progress,
}

pub struct Recognized {
    /// The recognized words, in order of time.
    pub words: Vec<Word>,
    /// The stretches of voice for which no words were recognized.
    pub missed: Vec<Range<f64>>,
}

impl ChannelTranscriber<'_> {
    /// Transcribes some stretches of speech, and then tries again where the model skipped speech or stopped early.
    pub fn transcribe(
        &self,
        speech: Vec<Range<f64>>,
        mut show: impl FnMut(&[Word]),
    ) -> Result<Recognized> {
        let mut heard = Recognized {
            words: Vec::new(),
            missed: speech,
        };
        for Attempt {
            stage,
            style,
            piece_seconds,
        } in ATTEMPTS
        {
            let pieces = pieces::pack(&heard.missed, piece_seconds, &self.microphone.activity);
            self.progress.begin(stage, pieces.len());
            let mut fresh = Vec::new();
            let take = |words: Vec<Word>| {
                show(&words);
                fresh.extend(words);
            };
            workers::in_order(&pieces, |piece| self.hear(piece, style), take)?;

            heard.missed = self.without_words(&heard.missed, &fresh);
            heard.words.extend(fresh);
        }
        heard.words.sort_by(|a, b| a.start.total_cmp(&b.start));
        Ok(heard)
    }

    fn hear(&self, piece: &Piece, style: Style) -> Result<Vec<Word>> {
        let activity = &self.microphone.activity;
        let samples = piece.samples(self.audio, Some(self.microphone.channel))?;
        let written = self.recognizer.write(&samples, style, self.progress)?;
        self.progress.advance(1)?;

        let timer = Timer::new(piece, Loudness::of(&samples), activity);
        let mut words = Vec::new();
        for found in checks::confirmed(written, &timer, activity) {
            let (start, end) = (found.time.start, found.time.end);
            words.push(Word {
                recognizer_score: found
                    .probability
                    .map(|p| (f64::from(p) * 1000.0).ceil().clamp(1.0, 1000.0) / 1000.0),
                ..Word::new(found.text, to_millisecond(start), to_millisecond(end))
            });
        }
        Ok(words)
    }

    /// The parts of `stretches` that have much voice and none of the `words`, which are in order.
    fn without_words(&self, stretches: &[Range<f64>], words: &[Word]) -> Vec<Range<f64>> {
        let activity = &self.microphone.activity;
        let mut gaps = Vec::new();
        for stretch in stretches {
            let mut start = stretch.start;
            let first = words.partition_point(|word| word.end <= stretch.start);
            for word in words[first..]
                .iter()
                .take_while(|word| word.start < stretch.end)
            {
                gaps.push(start..word.start);
                start = word.end;
            }
            gaps.push(start..stretch.end);
        }
        gaps.retain(|gap| {
            activity.voiced_seconds(gap) >= MISSED_VOICE
                && self.microphones.is_own(self.microphone, gap)
        });
        gaps
    }
}

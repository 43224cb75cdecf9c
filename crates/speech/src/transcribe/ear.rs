//! Hears the speech on one microphone: piece by piece, and then again what was left without words.

use std::ops::Range;

use anyhow::Result;
use juncture_audio::Audio;
use juncture_base::Progress;
use juncture_transcript::{Word, to_millisecond};

use super::checks;
use super::pieces::{self, Piece};
use super::recognizer::{Recognizer, Style};
use super::scene::{Microphone, Scene};
use super::timing::Timer;
use crate::loudness::Loudness;
use crate::workers;

/// Speech that has no words yet is heard in each of these ways.
const HEARINGS: [Hearing; 3] = [
    Hearing {
        stage: "Transcribing",
        style: Style::Verbatim,
        piece_seconds: 29,
    },
    Hearing {
        stage: "Listening again",
        style: Style::Plain,
        piece_seconds: 20,
    },
    Hearing {
        stage: "Listening again",
        style: Style::Plain,
        piece_seconds: 7,
    },
];
/// It is heard again if it has so many seconds of voice, and the user is told if it still has that many.
const MISSED_VOICE: f64 = 0.8;

struct Hearing {
    stage: &'static str,
    style: Style,
    /// The length of the longest piece.
    piece_seconds: usize,
}

pub struct Ear<'a> {
    pub recognizer: &'a Recognizer,
    pub audio: &'a Audio,
    pub scene: &'a Scene,
    pub microphone: &'a Microphone,
    pub progress: &'a Progress,
}

pub struct Heard {
    /// In order of time.
    pub words: Vec<Word>,
    /// The stretches of voice for which there are none.
    pub missed: Vec<Range<f64>>,
}

impl Ear<'_> {
    /// Hears some stretches of speech, and then again what the model passed over or broke off in.
    pub fn hear_all(
        &self,
        speech: Vec<Range<f64>>,
        mut show: impl FnMut(&[Word]),
    ) -> Result<Heard> {
        let mut heard = Heard {
            words: Vec::new(),
            missed: speech,
        };
        for Hearing {
            stage,
            style,
            piece_seconds,
        } in HEARINGS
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
        for found in checks::borne_out(written, &timer, activity) {
            let (start, end) = (found.time.start, found.time.end);
            words.push(Word::new(
                found.text,
                to_millisecond(start),
                to_millisecond(end),
            ));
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
            activity.voiced_seconds(gap) >= MISSED_VOICE && self.scene.is_own(self.microphone, gap)
        });
        gaps
    }
}

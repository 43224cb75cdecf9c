//! Recognizes sound that is still coming in. At each pause, the speech before it is transcribed.

use std::path::Path;

use anyhow::Result;
use juncture_audio::Audio;
use juncture_base::Progress;
use juncture_prosody::{Activity, FRAME_SECONDS};
use juncture_transcript::{Language, Word, to_millisecond};

use super::channel::{ChannelTranscriber, FIRST_PIECE_SECONDS};
use super::language::HeardLanguage;
use super::microphones::Microphones;
use super::pieces;
use super::recognizer::Recognizer;
use super::seams::Seams;
use crate::networks::RATE;
use crate::store::Size;

// A pause has no voice for this many frames, of which a second has 100. The speech before it is taken to end a little
// way into it.
const PAUSE_FRAMES: usize = 50;
const TAIL_FRAMES: usize = 32;
/// Speech without a pause is cut once it is this long, at the quietest moment of its last part.
const LONGEST_FRAMES: usize = 1000;
const LAST_PART_FRAMES: usize = 400;
/// The quietest moment is judged over this many frames.
const QUIET_FRAMES: usize = 20;
/// This many frames of transcribed sound are kept, to estimate the noise from.
const KEPT_FRAMES: usize = 800;
const FRAME_SAMPLES: usize = RATE as usize / 100;
/// The language is settled once this many of the recognizer's frames, of which a second has 50, have been heard.
const FRAMES_FOR_THE_LANGUAGE: f32 = 1000.0;
/// A first "okay" may sound like any language, so a doubt counts for English until this many have.
const FRAMES_FOR_A_GUESS: f32 = 250.0;

pub struct Dictation {
    recognizer: Recognizer,
    seams: Seams,

    heard: HeardLanguage,
    /// The latest sound, at [`Self::RATE`].
    samples: Vec<f32>,
    /// How many frames came before `samples`, and have been dropped.
    forgotten_frames: usize,
    /// How many frames of `samples` have been transcribed.
    heard_frames: usize,
}

impl Dictation {
    pub const RATE: u32 = RATE;

    pub fn new(models: &Path) -> Result<Self> {
        Ok(Self {
            recognizer: Recognizer::read(models, Size::Base)?,
            seams: Seams::default(),
            heard: HeardLanguage::default(),
            samples: Vec::new(),
            forgotten_frames: 0,
            heard_frames: 0,
        })
    }

    /// The language of the speech so far.
    pub fn language(&self) -> Language {
        let is_told = self.heard.is_sure() || self.heard.frames() >= FRAMES_FOR_A_GUESS;
        if is_told {
            self.heard.likeliest()
        } else {
            Language::ENGLISH
        }
    }

    /// Takes more sound, and returns the new words up to the latest pause. Their times count from the first sound.
    pub fn hear(&mut self, samples: &[f32]) -> Result<Vec<Word>> {
        self.samples.extend_from_slice(samples);
        self.hear_until(latest_cut)
    }

    /// The words after the latest pause.
    pub fn finish(&mut self) -> Result<Vec<Word>> {
        self.hear_until(|activity, _| activity.frame_count())
    }

    /// `cut` gets the first frame that has not been heard, and gives the frame up to which to hear.
    fn hear_until(&mut self, cut: impl Fn(&Activity, usize) -> usize) -> Result<Vec<Word>> {
        if self.samples.len() < FRAME_SAMPLES {
            return Ok(Vec::new());
        }
        let progress = &Progress::default();
        let audio = &Audio::of_samples(RATE, 1, &self.samples)?;
        let microphones = &Microphones::of(audio, progress)?;
        let microphone = &microphones.list[0];
        let frames = self.heard_frames..cut(&microphone.activity, self.heard_frames);

        let mut speech = microphone.activity.speech(|frame| frames.contains(&frame));
        for stretch in &mut speech {
            *stretch =
                stretch.start.max(seconds(frames.start))..stretch.end.min(seconds(frames.end));
        }
        if self.heard.frames() < FRAMES_FOR_THE_LANGUAGE {
            let pieces = pieces::pack(&speech, FIRST_PIECE_SECONDS, &microphone.activity);
            let pieces =
                Vec::from_iter(pieces.into_iter().map(|piece| (microphone.channel, piece)));
            self.heard
                .listen(&self.recognizer, audio, &pieces, progress)?;
        }
        let mut words = Vec::new();
        // Most calls find no finished speech, and a task takes a pass over the whole vocabulary.
        if !speech.is_empty() {
            let transcriber = ChannelTranscriber {
                recognizer: &self.recognizer,
                task: &self.recognizer.task(self.language(), &[])?,
                audio,
                microphones,
                microphone,
                progress,
            };
            words = transcriber.transcribe(speech, |_| {})?.words;
        }
        if self.language() == Language::ENGLISH {
            self.seams.mend(&mut words);
        }
        for word in &mut words {
            word.start = to_millisecond(word.start + seconds(self.forgotten_frames));
            word.end = to_millisecond(word.end + seconds(self.forgotten_frames));
        }

        let old_frames = even(frames.end.saturating_sub(KEPT_FRAMES));
        self.samples.drain(..old_frames * FRAME_SAMPLES);
        self.forgotten_frames += old_frames;
        self.heard_frames = frames.end - old_frames;
        Ok(words)
    }
}

/// The frame up to which the speech is complete. It is `first` if there is none.
fn latest_cut(activity: &Activity, first: usize) -> usize {
    let count = activity.frame_count();
    let is_pause =
        |&start: &usize| !(start..start + PAUSE_FRAMES).any(|frame| activity.has_voice(frame));
    let starts = first.saturating_sub(TAIL_FRAMES)..count.saturating_sub(PAUSE_FRAMES);
    let cut = starts
        .rev()
        .find(is_pause)
        .map_or(first, |start| start + TAIL_FRAMES);
    if count - cut < LONGEST_FRAMES {
        return even(cut).max(first);
    }

    let loudness = |start: usize| activity.loudness(start..start + QUIET_FRAMES);
    let starts = count - LAST_PART_FRAMES..count - QUIET_FRAMES;
    let quietest = starts.min_by(|&a, &b| loudness(a).total_cmp(&loudness(b)));
    even(quietest.map_or(count, |start| start + QUIET_FRAMES / 2))
}

/// The recognizer's frames are twice as long as the pitch's, so the cut is at an even frame.
fn even(frame: usize) -> usize {
    frame - frame % 2
}

fn seconds(frames: usize) -> f64 {
    frames as f64 * FRAME_SECONDS
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::transcribe::tests::{activity_of, hum};

    #[test]
    fn speech_is_cut_in_its_latest_pause_or_else_when_it_grows_long() {
        let cut = |parts: &[(f64, f32)]| latest_cut(&activity_of(&hum(parts)), 0);
        let still_speaking = cut(&[(0.3, 0.0), (2.0, 120.0), (0.3, 0.0)]);
        assert_eq!(still_speaking, 0);
        let after_a_pause = cut(&[(0.3, 0.0), (2.0, 120.0), (0.6, 0.0), (1.0, 120.0)]);
        assert!((255..285).contains(&after_a_pause), "{after_a_pause}");

        let breathless = [(0.2, 0.0), (0.8, 120.0)].repeat(11);
        let at_length = cut(&breathless);
        assert!(at_length > 700 && at_length % 100 < 20, "{at_length}");
    }
}

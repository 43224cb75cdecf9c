//! The waveform and F0 of the last seconds, and whether the microphone hears anything.

use anyhow::Result;
use juncture_audio::Audio;
use juncture_base::Progress;
use juncture_editor::state::Trace;
use juncture_prosody::Activity;
use juncture_speech::Dictation;

const RATE: usize = Dictation::RATE as usize;
const FRAME_SAMPLES: usize = RATE / 100;
/// Even a quiet room gives larger samples than this.
const SILENT_SAMPLE: f32 = 1e-4;
/// A microphone is called silent after this many seconds. One that has given sound gets longer, since some shut
/// themselves off in every pause.
const SECONDS_AT_FIRST: usize = 2;
const SECONDS_LATER: usize = 8;

#[derive(Default)]
pub struct Monitor {
    latest: Vec<f32>,
    count: usize,
    /// The number of samples that had come in when there last was sound.
    last_sound: Option<usize>,
}

impl Monitor {
    pub fn trace_after(&mut self, samples: &[f32]) -> Result<Trace> {
        self.count += samples.len();
        if samples.iter().any(|sample| sample.abs() > SILENT_SAMPLE) {
            self.last_sound = Some(self.count);
        }
        self.latest.extend_from_slice(samples);
        // Whole frames are dropped, so that the picture does not flicker as it moves.
        let old_frames = (self.latest.len() / FRAME_SAMPLES).saturating_sub(Trace::FRAMES);
        self.latest.drain(..old_frames * FRAME_SAMPLES);

        let frames = self.latest.chunks_exact(FRAME_SAMPLES);
        Ok(Trace {
            seconds: self.count as f64 / RATE as f64,
            f0: self.f0(frames.len())?,
            extremes: frames.map(extremes).collect(),
            is_silent: match self.last_sound {
                Some(last) => self.count - last > SECONDS_LATER * RATE,
                None => self.count > SECONDS_AT_FIRST * RATE,
            },
        })
    }

    fn f0(&self, frame_count: usize) -> Result<Vec<f32>> {
        if frame_count == 0 {
            return Ok(Vec::new());
        }
        let audio = Audio::of_samples(Dictation::RATE, 1, &self.latest)?;
        let activity = Activity::of(&audio, None, &Progress::default())?;
        let hz = |frame: usize| activity.octave(frame).map_or(0.0, f32::exp2);
        Ok((0..frame_count).map(hz).collect())
    }
}

fn extremes(samples: &[f32]) -> [f32; 2] {
    let lowest = samples.iter().copied().fold(0.0, f32::min);
    let highest = samples.iter().copied().fold(0.0, f32::max);
    [lowest, highest]
}

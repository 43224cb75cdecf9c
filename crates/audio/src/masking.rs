//! A copy of a recording in which some stretches are replaced by a plain sound.

use std::f64::consts::TAU;
use std::io::{Seek, Write};
use std::ops::Range;

use anyhow::{Result, ensure};
use juncture_base::Progress;

use super::audio::Audio;
use super::wav_writer::{mono_spec, to_sample};

const BLOCK_FRAMES: i64 = 1 << 16;
/// The sound rises and falls within this many seconds, so that it does not click.
const FADE_SECONDS: f64 = 0.01;
/// The sound has half the level of what it replaces, within these limits.
const LEVELS: Range<f64> = 0.005..0.08;
const LARGEST_WAV_BYTES: u64 = u32::MAX as u64 - 100;

/// What stands in for the stretches.
pub struct Masking<'a> {
    /// The stretches in seconds, in order and apart.
    pub stretches: &'a [Range<f64>],
    /// The frequency on a channel at a time. It is 0 for silence.
    pub hz: &'a dyn Fn(usize, f64) -> f64,
    /// The strength of each harmonic.
    pub harmonics: &'a [f64],
}

impl Masking<'_> {
    /// Writes all channels as a 16-bit WAV file, which has no metadata. Nothing of the stretches' own sound is in it.
    pub fn write_wav(
        &self,
        audio: &Audio,
        out: impl Write + Seek,
        progress: &Progress,
    ) -> Result<()> {
        let channels = audio.channels();
        ensure!(
            audio.frames() * channels as u64 * 2 <= LARGEST_WAV_BYTES,
            "the sound is over the 4 GB that a WAV file holds"
        );
        let spec = hound::WavSpec {
            channels: channels as u16,
            ..mono_spec(audio.rate())
        };
        let mut writer = hound::WavWriter::new(out, spec)?;
        let total = audio.frames() as i64;
        progress.begin("Writing the sound", total as usize);

        let frames_of = |time: &Range<f64>| {
            audio.frame_at(time.start).clamp(0, total)
                ..audio
                    .frame_at(time.end.min(audio.seconds() + 1.0))
                    .clamp(0, total)
        };
        let mut written = 0;
        for masked in self
            .stretches
            .iter()
            .map(frames_of)
            .chain(std::iter::once(total..total))
        {
            let mut oscillators = Vec::new();
            for channel in 0..channels {
                oscillators.push(Oscillator::new(
                    level_of(audio, channel, &masked)?,
                    audio.rate(),
                ));
            }
            while written < masked.end {
                let is_masked = written >= masked.start;
                let block = written..(written + BLOCK_FRAMES).min(if is_masked {
                    masked.end
                } else {
                    masked.start
                });
                let mut samples = vec![vec![0.0; (block.end - block.start) as usize]; channels];
                for (channel, samples) in samples.iter_mut().enumerate() {
                    if !is_masked {
                        audio.read(Some(channel), block.start, samples)?;
                        continue;
                    }
                    for (sample, frame) in samples.iter_mut().zip(block.clone()) {
                        let [time, left] = [frame, masked.end - frame]
                            .map(|frames| frames as f64 / f64::from(audio.rate()));
                        let hz = if left > FADE_SECONDS {
                            (self.hz)(channel, time)
                        } else {
                            0.0
                        };
                        *sample = oscillators[channel].next(hz, self.harmonics);
                    }
                }
                for frame in 0..samples[0].len() {
                    for channel in &samples {
                        writer.write_sample(to_sample(channel[frame]))?;
                    }
                }
                progress.advance(samples[0].len())?;
                written = block.end;
            }
        }
        Ok(writer.finalize()?)
    }
}

fn level_of(audio: &Audio, channel: usize, frames: &Range<i64>) -> Result<f64> {
    let mut samples = vec![0.0; (frames.end - frames.start).clamp(1, BLOCK_FRAMES) as usize];
    audio.read(Some(channel), frames.start, &mut samples)?;
    let power = samples
        .iter()
        .map(|&sample| f64::from(sample).powi(2))
        .sum::<f64>()
        / samples.len() as f64;
    Ok((power.sqrt() / 2.0).clamp(LEVELS.start, LEVELS.end))
}

struct Oscillator {
    level: f64,
    rate: f64,
    phase: f64,
    /// The last frequency, which goes on while the sound fades.
    hz: f64,
    gain: f64,
}

impl Oscillator {
    fn new(level: f64, rate: u32) -> Self {
        Self {
            level,
            rate: rate.into(),
            phase: 0.0,
            hz: 0.0,
            gain: 0.0,
        }
    }

    fn next(&mut self, hz: f64, harmonics: &[f64]) -> f32 {
        let step = 1.0 / (FADE_SECONDS * self.rate);
        if hz > 0.0 {
            self.hz = hz;
        }
        self.gain = (self.gain + if hz > 0.0 { step } else { -step }).clamp(0.0, 1.0);
        self.phase = (self.phase + TAU * self.hz / self.rate) % TAU;
        let wave: f64 = harmonics
            .iter()
            .zip(1..)
            .map(|(strength, number)| strength * (f64::from(number) * self.phase).sin())
            .sum();
        (self.level * self.gain * wave) as f32
    }
}

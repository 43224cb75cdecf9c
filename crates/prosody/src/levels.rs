//! How loud each channel is over time, and which channels are dead.

use std::ops::Range;

use anyhow::Result;
use juncture_audio::Audio;
use juncture_base::Progress;
use rayon::prelude::*;

use crate::units::decibels;

const STEP_SECONDS: f64 = 0.05;
/// So many steps are read at once.
const BLOCK_STEPS: usize = 200;
/// A channel's loud level is the one that this share of its steps stays below. A listener may say very little.
const LOUD_SHARE: f64 = 0.998;
const QUIET_SHARE: f64 = 0.1;
/// A channel that stays this many decibels below the loudest one carries only crosstalk.
const DEAD_BELOW_DB: f32 = 45.0;
/// Speech raises the level by more decibels than this. Hum and hiss do not.
const SPEECH_RANGE_DB: f32 = 8.0;
/// Anything that is this many decibels below a channel's loud level counts as equally silent.
const SILENT_BELOW_DB: f32 = 45.0;

pub struct Levels {
    channels: Vec<ChannelLevels>,
    step_seconds: f64,
}

/// All levels are in decibels from full scale.
struct ChannelLevels {
    steps: Vec<f32>,
    loud: f32,
    quiet: f32,
}

impl Levels {
    pub fn of(audio: &Audio, progress: &Progress) -> Result<Self> {
        let step_frames = audio.frame_at(STEP_SECONDS) as usize;
        let step_count = audio.frames() as usize / step_frames;
        progress.begin("Listening to the channels", step_count * audio.channels());
        let mut channels = Vec::new();
        for channel in 0..audio.channels() {
            let read_block = |first: usize| {
                let count = BLOCK_STEPS.min(step_count - first);
                let mut samples = vec![0.0; count * step_frames];
                audio.read(Some(channel), (first * step_frames) as i64, &mut samples)?;
                progress.advance(count)?;
                Ok(samples.chunks(step_frames).map(level_of).collect())
            };
            let firsts = (0..step_count).into_par_iter().step_by(BLOCK_STEPS);
            let blocks: Vec<Vec<f32>> = firsts.map(read_block).collect::<Result<_>>()?;
            channels.push(ChannelLevels::new(blocks.concat()));
        }
        Ok(Self {
            channels,
            step_seconds: step_frames as f64 / f64::from(audio.rate()),
        })
    }

    /// The channels that may carry a voice, in rising order. There is at least one.
    pub fn live_channels(&self) -> Vec<usize> {
        let varies = |channel: &ChannelLevels| channel.loud - channel.quiet > SPEECH_RANGE_DB;
        let any_varies = self.channels.iter().any(varies);
        let mut live: Vec<usize> = (0..self.channels.len()).collect();
        live.retain(|&number| !any_varies || varies(&self.channels[number]));
        let louds = live.iter().map(|&number| self.channels[number].loud);
        let loudest = louds.fold(f32::MIN, f32::max);
        live.retain(|&number| self.channels[number].loud > loudest - DEAD_BELOW_DB);
        live
    }

    /// For each speaker, by how many decibels a channel is louder during their `speech` than at other times.
    ///
    /// It does not depend on the channel's gain. It is `None` for a speaker who talks never or always.
    pub(crate) fn contrasts(&self, channel: usize, speech: &[Vec<Range<f64>>]) -> Vec<Option<f32>> {
        let ChannelLevels { steps, loud, .. } = &self.channels[channel];
        let mut sums = vec![0.0_f64];
        for &level in steps {
            sums.push(sums[sums.len() - 1] + f64::from(level.max(loud - SILENT_BELOW_DB)));
        }
        let step_at = |time: f64| ((time / self.step_seconds).round() as usize).min(steps.len());
        let contrast = |times: &Vec<Range<f64>>| {
            let (mut inside, mut count, mut reached) = (0.0, 0, 0);
            for time in times {
                let first = step_at(time.start).max(reached);
                reached = step_at(time.end).max(first);
                inside += sums[reached] - sums[first];
                count += reached - first;
            }
            let outside = (sums[steps.len()] - inside) / (steps.len() - count) as f64;
            let contrast = (inside / count as f64 - outside) as f32;
            contrast.is_finite().then_some(contrast)
        };
        speech.iter().map(contrast).collect()
    }
}

impl ChannelLevels {
    fn new(steps: Vec<f32>) -> Self {
        let mut sorted = steps.clone();
        sorted.sort_unstable_by(f32::total_cmp);
        let quantile = |share: f64| {
            let level = sorted.get((sorted.len() as f64 * share) as usize);
            level.copied().unwrap_or_default()
        };
        Self {
            loud: quantile(LOUD_SHARE),
            quiet: quantile(QUIET_SHARE),
            steps,
        }
    }
}

/// The mean is taken off, since an input with nothing plugged in may have a constant offset.
fn level_of(samples: &[f32]) -> f32 {
    // Sums in separate lanes let the compiler use vector instructions.
    const LANES: usize = 8;
    let (mut sums, mut squares) = ([0.0_f32; LANES], [0.0_f32; LANES]);
    let (groups, _) = samples.as_chunks::<LANES>();
    for group in groups {
        for lane in 0..LANES {
            let sample = group[lane] - samples[0];
            sums[lane] += sample;
            squares[lane] += sample * sample;
        }
    }
    let mean = |lanes: [f32; LANES]| lanes.iter().sum::<f32>() / (groups.len() * LANES) as f32;
    decibels((mean(squares) - mean(sums).powi(2)).max(0.0).sqrt())
}

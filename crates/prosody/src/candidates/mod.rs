//! Pitch candidates for each frame, from the normalized autocorrelation (Boersma 1993).

mod autocorrelation;
mod decimate;
mod dot;
mod probe;
mod pulses;

use std::ops::Range;

use anyhow::Result;
use autocorrelation::Autocorrelation;
use decimate::Decimator;
use dot::{mean_square, sum};
use juncture_audio::Audio;
use juncture_base::Progress;
pub use probe::Probe;
use rayon::prelude::*;

use super::units::{FRAME_SECONDS, PitchRange};

pub const CANDIDATES: usize = 4;
/// A lower peak of the autocorrelation is no candidate.
const WEAKEST_PEAK: f32 = 0.2;
/// A tone matches at every multiple of its period, so each octave down costs this much.
const OCTAVE_COST: f32 = 0.02;
/// Loudness for the voicing decision is measured over this short time, so that the edges of voicing are sharp.
const LEVEL_SECONDS: f32 = 0.016;
/// A frame whose level is below this gets no candidates.
const SILENT_LEVEL: f32 = 1e-5;
/// Energy is taken over this many hops, a hop being the time from one frame to the next.
const ENERGY_HOPS: usize = 4;
/// A block is read with this much on each side, which takes in its first energy and its first pair of pulses.
const MARGIN_SECONDS: f32 = pulses::LONGEST_PERIOD + 0.02;
/// A frame whose best candidate is this strong, and lies above [`CLEAR_OCTAVE`], is not searched for pulses.
const CLEAR_STRENGTH: f32 = 0.7;
/// The base-2 logarithm of 111 Hz.
const CLEAR_OCTAVE: f32 = 6.8;
/// A block is one thread's job. Its size is fixed, so results do not depend on the threads.
const BLOCK_FRAMES: usize = 500;

#[derive(Clone, Copy, Default)]
pub struct Candidate {
    /// The base-2 logarithm of the frequency in Hz.
    pub octave: f32,
    /// The strength of the peak, or 0 where the frame has no candidate in this place.
    pub strength: f32,
}

#[derive(Clone, Copy, Default)]
pub struct Frame {
    /// The frame's candidates, the strongest first.
    pub candidates: [Candidate; CANDIDATES],
    /// RMS of the low band.
    pub level: f32,
    /// RMS of the whole band, over 40 ms.
    pub energy: f32,
    /// The rate of single glottal pulses in Hz, and 0 where none stand apart.
    pub pulse_rate: u8,
    /// Whether the power of the low band comes in bursts, over 40 ms.
    pub is_spiky: bool,
}

/// Analyses some frames of a channel, for pitch within the probe's range.
pub fn frames(
    audio: &Audio,
    channel: Option<usize>,
    probe: &Probe,
    wanted: Range<usize>,
    progress: &Progress,
) -> Result<Vec<Frame>> {
    let analyser = Analyser::new(audio, channel, probe.range, &probe.hum)?;
    let mut frames = vec![Frame::default(); wanted.len()];
    progress.begin("Tracking pitch", wanted.len());

    let blocks = frames.par_chunks_mut(BLOCK_FRAMES).enumerate();
    blocks.try_for_each_init(Vec::new, |samples, (block, frames)| {
        analyser.analyse_block(wanted.start + block * BLOCK_FRAMES, frames, samples)?;
        progress.advance(frames.len())
    })?;
    Ok(frames)
}

struct Analyser<'a> {
    audio: &'a Audio,
    channel: Option<usize>,
    range: PitchRange,
    decimator: Decimator,
    autocorrelation: Autocorrelation,
}

impl<'a> Analyser<'a> {
    /// `hum` has the first frames of some excerpts whose spectrum is to be taken out of every frame.
    fn new(
        audio: &'a Audio,
        channel: Option<usize>,
        range: PitchRange,
        hum: &[usize],
    ) -> Result<Self> {
        let [floor, ceiling] = range;
        let decimator = Decimator::new(audio.rate(), ceiling);
        let mut analyser = Self {
            audio,
            channel,
            range,
            autocorrelation: Autocorrelation::new(decimator.rate, floor),
            decimator,
        };
        for &first in hum {
            let mut samples =
                vec![0.0; audio.frame_at(probe::EXCERPT_FRAMES as f64 * FRAME_SECONDS) as usize];
            audio.read(channel, analyser.source_centre(first as i64), &mut samples)?;
            let low_band = analyser.decimator.apply(&samples);
            analyser.autocorrelation.learn_hum(&low_band)?;
        }
        Ok(analyser)
    }

    /// The recording's sample at the centre of a frame.
    fn source_centre(&self, frame: i64) -> i64 {
        self.audio.frame_at(frame as f64 * FRAME_SECONDS)
    }

    /// The decimated sample nearest to the centre of a frame.
    fn low_centre(&self, frame: usize) -> i64 {
        let factor = self.decimator.factor as i64;
        (self.source_centre(frame as i64) + factor / 2) / factor
    }

    /// Fills in `frames`, the first of which has the number `first`. `samples` is memory to reuse.
    fn analyse_block(
        &self,
        first: usize,
        frames: &mut [Frame],
        samples: &mut Vec<f32>,
    ) -> Result<()> {
        let half_window = (self.autocorrelation.window_length() / 2) as i64;
        let margin = half_window.max((self.decimator.rate * MARGIN_SECONDS) as i64);
        let low_start = self.low_centre(first) - margin;
        let low_end = self.low_centre(first + frames.len()) + margin;

        // The samples must reach further still, for the low-pass filter.
        let factor = self.decimator.factor as i64;
        let source_start = (low_start - decimate::REACH as i64) * factor;
        let source_end = (low_end + decimate::REACH as i64) * factor;
        samples.resize((source_end - source_start) as usize, 0.0);
        self.audio.read(self.channel, source_start, samples)?;

        self.measure_energy(first, frames, samples, source_start);
        let low_band = self.decimator.apply(samples);
        self.find_candidates(first, frames, &low_band, low_start)?;
        self.find_pulses(first, frames, &low_band, low_start);
        Ok(())
    }

    /// Sets each frame's rate of pulses, and whether it is spiky. `low_band` begins at the decimated sample `start`.
    fn find_pulses(&self, first: usize, frames: &mut [Frame], low_band: &[f32], start: i64) {
        let rate = self.decimator.rate;
        let count = frames.len();
        let first_centre = (self.low_centre(first) - start) as f32;
        let frame_from = |sample: usize| {
            let frame = (sample as f32 - first_centre) / (rate * FRAME_SECONDS as f32);
            (frame.ceil() as usize).min(count)
        };
        let is_unclear = |sample: usize| {
            let best = frames[frame_from(sample).min(count - 1)].candidates[0];
            best.strength < CLEAR_STRENGTH || best.octave < CLEAR_OCTAVE
        };
        let mut signal = pulses::without_rumble(low_band);
        for period in pulses::periods(&signal, rate, is_unclear) {
            for frame in &mut frames[frame_from(period.start)..frame_from(period.end)] {
                frame.pulse_rate = (rate / period.len() as f32) as u8;
            }
        }

        signal.iter_mut().for_each(|sample| *sample *= *sample);
        let hop = rate * FRAME_SECONDS as f32;
        let length = ENERGY_HOPS * hop as usize;
        for (index, frame) in frames.iter_mut().enumerate() {
            let centre = (first_centre + index as f32 * hop) as usize;
            frame.is_spiky = pulses::is_spiky(&signal[centre - length / 2..][..length]);
        }
    }

    /// Sets each frame's energy. `samples` begins at the recording's sample `start`.
    fn measure_energy(&self, first: usize, frames: &mut [Frame], samples: &[f32], start: i64) {
        let first_hop = first as i64 - ENERGY_HOPS as i64 / 2;
        let hop_count = frames.len() + ENERGY_HOPS - 1;
        let mut hops = Vec::with_capacity(hop_count);
        for hop in first_hop..first_hop + hop_count as i64 {
            let from = (self.source_centre(hop) - start) as usize;
            let to = (self.source_centre(hop + 1) - start) as usize;
            let hop = &samples[from..to];
            hops.push([sum(hop) / hop.len() as f32, mean_square(hop)]);
        }

        // The mean is taken off, since a sound card may add a constant.
        for (frame, hops) in frames.iter_mut().zip(hops.windows(ENERGY_HOPS)) {
            let [mean, power] = [0, 1]
                .map(|part| hops.iter().map(|hop| hop[part]).sum::<f32>() / ENERGY_HOPS as f32);
            frame.energy = (power - mean * mean).max(0.0).sqrt();
        }
    }

    /// Sets each frame's level and candidates. `low_band` begins at the decimated sample `start`.
    fn find_candidates(
        &self,
        first: usize,
        frames: &mut [Frame],
        low_band: &[f32],
        start: i64,
    ) -> Result<()> {
        let length = self.autocorrelation.window_length();
        let middle = length / 2;
        let level_reach = ((self.decimator.rate * LEVEL_SECONDS / 2.0) as usize).min(middle);
        let mut buffers = self.autocorrelation.buffers();

        for (index, frame) in frames.iter_mut().enumerate() {
            let centre = (self.low_centre(first + index) - start) as usize;
            let samples = &low_band[centre - middle..][..length];
            buffers.fill(samples);

            let near_centre = &buffers.signal[middle - level_reach..middle + level_reach];
            frame.level = mean_square(near_centre).sqrt();
            if frame.level < SILENT_LEVEL {
                continue;
            }
            let (correlation, share_without_hum) = self.autocorrelation.apply(&mut buffers)?;
            frame.level *= share_without_hum.sqrt();
            frame.candidates = self.strongest_peaks(correlation);
        }
        Ok(())
    }

    fn strongest_peaks(&self, correlation: &[f32]) -> [Candidate; CANDIDATES] {
        let [floor, ceiling] = self.range;
        let top_octave = ceiling.log2();

        let mut strongest = [Candidate::default(); CANDIDATES];
        for (lag, &[before, here, after]) in (1..).zip(correlation.array_windows()) {
            // With `&` in the place of `&&`, this takes one branch and not three.
            let is_peak = (here > WEAKEST_PEAK) & (here > before) & (here >= after);
            if !is_peak {
                continue;
            }

            // The peak is the top of the parabola through the three values.
            let shift = 0.5 * (after - before) / (2.0 * here - before - after);
            let height = here + 0.25 * (after - before) * shift;
            let hz = self.decimator.rate / (lag as f32 + shift);
            if hz < floor || hz > ceiling {
                continue;
            }

            // A height above 1 comes from a change of loudness in the window, and is no better for it.
            let periodicity = height.min(1.0 / height);
            let octave = hz.log2();
            let strength = periodicity + OCTAVE_COST * (octave - top_octave);
            insert_by_strength(&mut strongest, Candidate { octave, strength });
        }
        strongest
    }
}

/// Puts a candidate in its place among the strongest. The weakest of them all drops out.
fn insert_by_strength(strongest: &mut [Candidate; CANDIDATES], mut candidate: Candidate) {
    for place in strongest {
        if candidate.strength > place.strength {
            std::mem::swap(place, &mut candidate);
        }
    }
}

//! Changing the sample rate, with rubato's windowed sinc.

use rubato::audioadapter_buffers::direct::InterleavedSlice;
use rubato::{
    Async, FixedAsync, Resampler as _, SincInterpolationParameters, SincInterpolationType,
    WindowFunction, calculate_cutoff,
};

/// The length of the filter, in samples of the lower rate.
pub(crate) const TAPS: usize = 128;
/// The filter is tabulated at this many points between two samples of the lower rate.
const PHASES: usize = 256;
const WINDOW: WindowFunction = WindowFunction::Blackman2;
/// The filter takes this many samples at a time. A small number keeps playback prompt.
const CHUNK: usize = 64;

/// Changes the rate of a stream of samples. The output starts at the same moment as the input.
pub struct Resampler {
    /// The filter is `None` if the two rates are equal.
    filter: Option<Async<f32>>,
    /// Output samples for each input sample.
    ratio: f64,
    /// Input that does not fill a chunk yet.
    pending: Vec<f32>,
    /// The output samples that must still be dropped to undo the filter's delay.
    delay: usize,
    samples_in: u64,
    samples_out: u64,
}

impl Resampler {
    pub fn new(from_rate: u32, to_rate: u32) -> Self {
        let ratio = f64::from(to_rate.max(1)) / f64::from(from_rate.max(1));
        let filter = (from_rate != to_rate).then(|| sinc_filter(ratio));
        Self {
            delay: filter.as_ref().map_or(0, |filter| filter.output_delay()),
            filter,
            ratio,
            pending: Vec::new(),
            samples_in: 0,
            samples_out: 0,
        }
    }

    /// Takes more input, and returns all the output that can now be computed.
    pub fn push(&mut self, samples: &[f32]) -> Vec<f32> {
        let out = self.filtered(samples);
        self.samples_in += samples.len() as u64;
        self.samples_out += out.len() as u64;
        out
    }

    /// How many output samples are still owed for the input so far.
    pub fn owed(&self) -> usize {
        let due = (self.samples_in as f64 * self.ratio).round() as u64;
        due.saturating_sub(self.samples_out) as usize
    }

    /// Ends the stream, and returns the output that is still owed.
    pub fn finish(mut self) -> Vec<f32> {
        let owed = self.owed();
        let mut out = Vec::new();
        while out.len() < owed {
            out.extend(self.filtered(&[0.0; CHUNK]));
        }
        out.truncate(owed);
        out
    }

    fn filtered(&mut self, samples: &[f32]) -> Vec<f32> {
        let Some(filter) = &mut self.filter else {
            return samples.to_vec();
        };
        self.pending.extend_from_slice(samples);

        let mut out = Vec::new();
        let (chunks, rest) = self.pending.as_chunks::<CHUNK>();
        for chunk in chunks {
            let chunk = InterleavedSlice::new(chunk, 1, CHUNK).expect("the chunk is whole");
            let filtered = filter.process(&chunk, None).expect("the chunk is whole");
            out.extend(filtered.take_data());
        }
        self.pending = rest.to_vec();

        let early = self.delay.min(out.len());
        self.delay -= early;
        out.drain(..early);
        out
    }
}

fn sinc_filter(ratio: f64) -> Async<f32> {
    // rubato counts in input samples. To be as sharp at a lower rate, the filter must be longer.
    let stretch = ratio.recip().ceil() as usize;
    let parameters = SincInterpolationParameters {
        sinc_len: TAPS * stretch,
        f_cutoff: Some(calculate_cutoff(TAPS, WINDOW)),
        oversampling_factor: PHASES.div_ceil(stretch).max(2),
        interpolation: SincInterpolationType::Linear,
        window: WINDOW,
    };
    Async::new_sinc(ratio, 1.0, &parameters, CHUNK, 1, FixedAsync::Input)
        .expect("the ratio is positive")
}

#[cfg(test)]
mod tests {
    use std::f64::consts::TAU;

    use super::*;

    const RATES: [u32; 6] = [8000, 11025, 16000, 44100, 48000, 96000];

    /// The loudness at 16 kHz of a tone that had a loudness of 1, in decibels.
    fn gain(rate: u32, hz: f64) -> f32 {
        let tone = |frame| (TAU * hz * f64::from(frame) / f64::from(rate)).sin() as f32;
        let out = Resampler::new(rate, 16000).push(&Vec::from_iter((0..rate).map(tone)));
        let energy: f32 = out[4000..12000].iter().map(|sample| sample * sample).sum();
        10.0 * (energy / 4000.0).log10()
    }

    #[test]
    fn tones_that_the_new_rate_cannot_carry_are_removed_and_the_rest_are_kept() {
        for rate in [44100, 48000, 96000] {
            for hz in [100.0, 3000.0, 7000.0] {
                assert!(gain(rate, hz).abs() < 0.1, "{hz} Hz at {rate}");
            }
            for hz in [8100.0, 9000.0, 12000.0, 20000.0] {
                assert!(gain(rate, hz) < -80.0, "{hz} Hz at {rate}");
            }
        }
    }

    #[test]
    fn a_click_keeps_its_time_and_a_stream_its_length() {
        for from in RATES {
            for to in RATES {
                let mut samples = vec![0.0; 2 * from as usize];
                samples[from as usize] = 1.0;

                let mut resampler = Resampler::new(from, to);
                let mut out = Vec::new();
                for piece in samples.chunks(777) {
                    out.extend(resampler.push(piece));
                }
                out.extend(resampler.finish());

                assert_eq!(out.len(), 2 * to as usize);
                let click = (0..out.len()).max_by(|&a, &b| out[a].total_cmp(&out[b]));
                let error = click.unwrap() as f64 / f64::from(to) - 1.0;
                assert!(error.abs() < 0.0002, "{from} to {to}: {error}");
            }
        }
    }
}

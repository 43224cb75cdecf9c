//! The lognormal tied mixture of one speaker's F0: halved, true and doubled (Sönmez et al. 1997).

use super::units::SEMITONES_PER_OCTAVE;

/// A frame is suspect if it is at least this likely to be halved or doubled.
const SUSPECT_SHARE: f32 = 0.1;

/// The mixture is fitted to a histogram with bins of this fineness.
const BINS_PER_OCTAVE: usize = 48;
/// The bins reach up to 2048 Hz.
const BINS: usize = 11 * BINS_PER_OCTAVE;

/// The fit starts at the median, with this deviation and these weights.
const FIRST_DEVIATION: f32 = 0.25;
const FIRST_WEIGHTS: [f32; 3] = [0.03, 0.94, 0.03];
/// A speaker without voiced frames gets this mean, which is 128 Hz.
const DEFAULT_MEAN: f32 = 7.0;
const ITERATIONS: usize = 30;
const LOWEST_VARIANCE: f32 = 0.01;
const LOWEST_WEIGHT: f32 = 1e-4;

/// Whether a frame's F0 may be an octave off.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Suspect {
    No,
    Halved,
    Doubled,
}

/// Three normal distributions of log F0, an octave apart, with one variance. These modes are in the
/// order halved, true, doubled.
pub struct Mixture {
    /// The mean of the true mode, as the base-2 logarithm of Hz.
    mean: f32,
    /// The standard deviation, in octaves.
    deviation: f32,
    weights: [f32; 3],
}

/// How many frames have each F0.
struct Histogram {
    counts: [f32; BINS],
    total: f32,
}

impl Histogram {
    fn new(f0: impl Iterator<Item = f32>) -> Self {
        let mut counts = [0.0; BINS];
        for hz in f0 {
            let bin = (hz.log2() * BINS_PER_OCTAVE as f32).round() as usize;
            counts[bin.min(BINS - 1)] += 1.0;
        }
        let total = counts.iter().sum();
        Self { counts, total }
    }

    fn median_octave(&self) -> Option<f32> {
        let mut count_so_far = 0.0;
        for (bin, count) in self.counts.iter().enumerate() {
            count_so_far += count;
            if count_so_far > self.total / 2.0 {
                return Some(octave_of(bin));
            }
        }
        None
    }
}

fn octave_of(bin: usize) -> f32 {
    bin as f32 / BINS_PER_OCTAVE as f32
}

impl Mixture {
    /// Fits the F0 of voiced frames, in Hz, by expectation-maximization.
    pub fn fit(f0: impl Iterator<Item = f32>) -> Self {
        let histogram = Histogram::new(f0);
        let mut mixture = Self {
            mean: histogram.median_octave().unwrap_or(DEFAULT_MEAN),
            deviation: FIRST_DEVIATION,
            weights: FIRST_WEIGHTS,
        };
        if histogram.total > 0.0 {
            for _ in 0..ITERATIONS {
                mixture = mixture.improved(&histogram);
            }
        }
        mixture
    }

    /// Takes one step of expectation-maximization.
    fn improved(&self, histogram: &Histogram) -> Self {
        let mut weights = [0.0_f32; 3];
        let mut mean_distance = 0.0;
        let mut mean_square = 0.0;
        for (bin, &count) in histogram.counts.iter().enumerate() {
            if count == 0.0 {
                continue;
            }
            let octave = octave_of(bin);
            for (mode, share) in self.shares(octave).into_iter().enumerate() {
                let weight = share * count / histogram.total;
                let distance = self.distance(octave, mode);
                weights[mode] += weight;
                mean_distance += weight * distance;
                mean_square += weight * distance * distance;
            }
        }

        let variance = mean_square - mean_distance * mean_distance;
        Self {
            mean: self.mean + mean_distance,
            deviation: variance.max(LOWEST_VARIANCE).sqrt(),
            weights: weights.map(|weight| weight.max(LOWEST_WEIGHT)),
        }
    }

    /// How far a pitch lies above the mean of a mode, in octaves.
    fn distance(&self, octave: f32, mode: usize) -> f32 {
        octave - (self.mean + mode as f32 - 1.0)
    }

    /// The probability that a pitch belongs to each mode.
    fn shares(&self, octave: f32) -> [f32; 3] {
        let modes = [0, 1, 2];
        let squares = modes.map(|mode| (self.distance(octave, mode) / self.deviation).powi(2));
        // Densities are relative to that of the nearest mode, so that they cannot all round to 0.
        let nearest = squares[0].min(squares[1]).min(squares[2]);
        let densities =
            modes.map(|mode| self.weights[mode] * (0.5 * (nearest - squares[mode])).exp());
        let total: f32 = densities.iter().sum();
        densities.map(|density| density / total)
    }

    /// An unvoiced frame, whose F0 is 0, is never suspect.
    pub fn judge(&self, hz: f32) -> Suspect {
        if hz <= 0.0 {
            return Suspect::No;
        }
        let [halved, _, doubled] = self.shares(hz.log2());
        let is_suspect = halved + doubled > SUSPECT_SHARE;
        if !is_suspect {
            Suspect::No
        } else if halved > doubled {
            Suspect::Halved
        } else {
            Suspect::Doubled
        }
    }

    /// The centre of the true F0, in Hz.
    pub fn centre(&self) -> f32 {
        self.mean.exp2()
    }

    /// The standard deviation of the true F0, in semitones.
    pub fn spread(&self) -> f32 {
        SEMITONES_PER_OCTAVE * self.deviation
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn octave_errors_are_told_from_the_voice() {
        let mut random = fastrand::Rng::with_seed(1);
        let mut f0 = Vec::new();
        for frame in 0..6000 {
            // Of every twelve frames, one is halved and one is doubled.
            let hz = match frame % 12 {
                0 => 100.0,
                1 => 400.0,
                _ => 200.0,
            };
            let octaves_off = 0.3 * (random.f32() + random.f32() - 1.0);
            f0.push(hz * octaves_off.exp2());
        }

        let mixture = Mixture::fit(f0.into_iter());
        assert!((mixture.centre() - 200.0).abs() < 2.0);
        assert!((mixture.weights[0] - 1.0 / 12.0).abs() < 0.01);
        assert_eq!(
            [105.0, 170.0, 240.0, 380.0].map(|hz| mixture.judge(hz)),
            [Suspect::Halved, Suspect::No, Suspect::No, Suspect::Doubled]
        );
    }
}

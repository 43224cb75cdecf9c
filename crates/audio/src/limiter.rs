//! Turns sound down while it is played, so that float samples above full scale are not clipped.

/// After a loud stretch, the volume doubles in this many seconds until it is back. That is too slow to hear as pumping.
const RECOVERY_SECONDS: f32 = 5.0;

/// It needs only the block at hand, so playback does not wait for a search for the loudest sample.
pub struct Limiter {
    rate: u32,
    gain: f32,
}

impl Limiter {
    pub fn new(rate: u32) -> Self {
        Self { rate, gain: 1.0 }
    }

    /// Scales the next block as a whole, which keeps the shape of its waves.
    pub fn apply(&mut self, block: &mut [f32]) {
        let seconds = block.len() as f32 / self.rate as f32;
        let recovered = self.gain * (seconds / RECOVERY_SECONDS).exp2();
        self.gain = recovered.min(gain_to_fit(block));
        for sample in block {
            *sample *= self.gain;
        }
    }
}

/// The gain that brings the loudest sample down to full scale. It is 1 if no sample is above that.
pub(crate) fn gain_to_fit(samples: &[f32]) -> f32 {
    let sizes = samples.iter().map(|sample| sample.abs());
    sizes.fold(1.0, f32::max).recip()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_loud_block_keeps_its_shape_and_the_volume_comes_back() {
        let mut limiter = Limiter::new(2);
        let mut played = |mut second: [f32; 2]| {
            limiter.apply(&mut second);
            second
        };
        assert_eq!(played([1.0, -0.5]), [1.0, -0.5]);
        assert_eq!(played([2.0, -4.0]), [0.5, -1.0]);
        assert!(played([0.5, 0.5])[0] < 0.15);
        let later = (0..10).map(|_| played([0.5, 0.5])).collect::<Vec<_>>();
        assert_eq!(later[9], [0.5, 0.5]);
    }
}

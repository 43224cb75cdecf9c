//! The samples of one packet.

#[derive(Clone)]
pub struct Sound {
    pub rate: u32,
    /// All are equally long. Full scale is 1.
    pub channels: Vec<Vec<f32>>,
    /// Whether the samples have more than 16 bits.
    pub is_deep: bool,
}

impl Sound {
    pub fn frames(&self) -> usize {
        self.channels.first().map_or(0, Vec::len)
    }

    pub fn seconds(&self) -> f64 {
        self.frames() as f64 / f64::from(self.rate.max(1))
    }

    /// Drops so many seconds from the start, or all that there are.
    pub fn skip(&mut self, seconds: f64) {
        let frames = (seconds * f64::from(self.rate)).round() as usize;
        for channel in &mut self.channels {
            channel.drain(..frames.min(channel.len()));
        }
    }

    /// Makes `count` channels, each of which is the mix of the present ones.
    pub fn remix(&mut self, count: usize) {
        let mut mix = vec![0.0; self.frames()];
        for channel in &self.channels {
            for (sum, sample) in mix.iter_mut().zip(channel) {
                *sum += sample / self.channels.len() as f32;
            }
        }
        self.channels = vec![mix; count];
    }
}

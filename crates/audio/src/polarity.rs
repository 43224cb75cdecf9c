//! Finds the channels that carry another channel's sound upside down, and would cancel it in a mix.

/// Channels that are correlated this strongly, with either sign, carry the same sound. At -0.5, the
/// mix of two equally loud channels has half the power of a mix of unrelated ones.
const SAME_SOUND_CORRELATION: f64 = 0.5;

/// The covariance of each pair of channels, summed over the blocks of samples so far.
pub struct Polarity {
    /// Row `a` has the covariances of channel `a` with the channels up to and including itself.
    covariances: Vec<Vec<f64>>,
}

impl Polarity {
    pub fn new(channels: usize) -> Self {
        Self {
            covariances: (1..=channels).map(|length| vec![0.0; length]).collect(),
        }
    }

    /// Takes an equally long block of each channel, and returns the power of the loudest one.
    pub fn add(&mut self, channels: &[Vec<f32>]) -> f32 {
        let centred: Vec<Vec<f32>> = channels.iter().map(|block| without_offset(block)).collect();
        for (row, first) in self.covariances.iter_mut().zip(&centred) {
            for (sum, second) in row.iter_mut().zip(&centred) {
                *sum += f64::from(dot(first, second));
            }
        }
        let power = |block: &Vec<f32>| dot(block, block) / block.len().max(1) as f32;
        centred.iter().map(power).fold(0.0, f32::max)
    }

    /// For each channel, 1 if it goes into a mix as it is, and -1 if it must be inverted.
    ///
    /// Channels with the same sound are joined into groups, the most strongly correlated first.
    /// The first channel of each group keeps its sign.
    pub fn signs(&self) -> Vec<f32> {
        let count = self.covariances.len();
        let mut signs = vec![1.0; count];
        let mut first_of_group = Vec::from_iter(0..count);
        for (a, b, correlation) in self.pairs_with_the_same_sound() {
            let kept = first_of_group[a].min(first_of_group[b]);
            let joined = first_of_group[a].max(first_of_group[b]);
            if kept == joined {
                continue;
            }
            let change = signs[a] * signs[b] * correlation.signum() as f32;
            for (first, sign) in first_of_group.iter_mut().zip(&mut signs) {
                if *first == joined {
                    *first = kept;
                    *sign *= change;
                }
            }
        }
        signs
    }

    /// Each pair is two channels and their correlation. The strongest pair comes first.
    fn pairs_with_the_same_sound(&self) -> Vec<(usize, usize, f64)> {
        let mut pairs = Vec::new();
        for (a, row) in self.covariances.iter().enumerate() {
            for (b, covariance) in row[..a].iter().enumerate() {
                let scale = (row[a] * self.covariances[b][b]).sqrt();
                if covariance.abs() > SAME_SOUND_CORRELATION * scale && scale > 0.0 {
                    pairs.push((a, b, covariance / scale));
                }
            }
        }
        pairs.sort_by(|(_, _, left), (_, _, right)| right.abs().total_cmp(&left.abs()));
        pairs
    }
}

/// A constant offset is no sound, but would count as correlation.
fn without_offset(block: &[f32]) -> Vec<f32> {
    let sum: f64 = block.iter().copied().map(f64::from).sum();
    let mean = (sum / block.len().max(1) as f64) as f32;
    block.iter().map(|sample| sample - mean).collect()
}

fn dot(first: &[f32], second: &[f32]) -> f32 {
    first.iter().zip(second).map(|(a, b)| a * b).sum()
}

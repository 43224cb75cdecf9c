//! A mixture of Gaussians with diagonal covariances, over points whose coordinates have a variance near 1.

use super::argmax;

/// The rounds of EM after each doubling of the components.
const ROUNDS: usize = 4;
const VARIANCE_FLOOR: f32 = 0.02;
/// A component that is split moves apart by this many standard deviations.
const SPLIT: f32 = 0.5;
/// While a mixture is fitted, each component's old estimate counts for this many points.
const INERTIA: f32 = 1e-3;

#[derive(Clone)]
struct Component<const N: usize> {
    weight: f32,
    mean: [f32; N],
    variance: [f32; N],
    precision: [f32; N],
    /// The log of the weighted density at the mean, up to a constant.
    log_peak: f32,
}

impl<const N: usize> Component<N> {
    fn new(weight: f32, mean: [f32; N], variance: [f32; N]) -> Self {
        let log_volume: f32 = variance.iter().map(|variance| variance.ln()).sum();
        Self {
            weight,
            mean,
            variance,
            precision: variance.map(f32::recip),
            log_peak: weight.ln() - 0.5 * log_volume,
        }
    }

    fn log_density(&self, point: &[f32; N]) -> f32 {
        let terms: [f32; N] =
            std::array::from_fn(|k| (point[k] - self.mean[k]).powi(2) * self.precision[k]);
        self.log_peak - 0.5 * terms.iter().sum::<f32>()
    }
}

#[derive(Clone)]
pub struct Gaussians<const N: usize>(Vec<Component<N>>);

/// For each component, the moments of the points that fell to it.
#[derive(Clone)]
pub struct Tally<const N: usize>(Vec<Moments<N>>);

#[derive(Clone, Copy)]
struct Moments<const N: usize> {
    count: f32,
    sums: [f32; N],
    squares: [f32; N],
}

impl<const N: usize> Gaussians<N> {
    /// Fits a mixture of `count` components, which must be a power of two.
    pub fn fit(points: &[[f32; N]], count: usize) -> Self {
        let mut mixture = Self(vec![Component::new(1.0, [0.0; N], [1.0; N])]);
        while mixture.0.len() < count {
            mixture = mixture.split();
            for _ in 0..ROUNDS {
                let mut tally = mixture.tally();
                for point in points {
                    tally.add(point, &mixture.shares(point), 1.0);
                }
                mixture = mixture.adapted(&tally, INERTIA);
            }
        }
        mixture
    }

    /// Splits each component along its widest coordinate.
    fn split(&self) -> Self {
        let mut halves = Vec::new();
        for component in &self.0 {
            let widest = argmax(&component.variance);
            for direction in [-SPLIT, SPLIT] {
                let mut mean = component.mean;
                mean[widest] += direction * component.variance[widest].sqrt();
                halves.push(Component::new(
                    component.weight / 2.0,
                    mean,
                    component.variance,
                ));
            }
        }
        Self(halves)
    }

    /// An empty tally for this mixture.
    pub fn tally(&self) -> Tally<N> {
        let none = Moments {
            count: 0.0,
            sums: [0.0; N],
            squares: [0.0; N],
        };
        Tally(vec![none; self.0.len()])
    }

    /// Each component's share in a point.
    pub fn shares(&self, point: &[f32; N]) -> Vec<f32> {
        let mut shares: Vec<f32> = self.0.iter().map(|each| each.log_density(point)).collect();
        super::softmax(&mut shares);
        shares
    }

    /// The log density at a point, up to a constant. The likeliest component stands for all of them.
    pub fn log_density(&self, point: &[f32; N]) -> f32 {
        let each = self.0.iter().map(|each| each.log_density(point));
        each.fold(f32::MIN, f32::max)
    }

    /// The mixture adapted to some points. Each component's old estimate counts for `inertia` points.
    pub fn adapted(&self, tally: &Tally<N>, inertia: f32) -> Self {
        let prior_count = inertia * self.0.len() as f32;
        let total = prior_count + tally.0.iter().map(|moments| moments.count).sum::<f32>();
        let mut components = Vec::new();
        for (old, moments) in self.0.iter().zip(&tally.0) {
            let count = moments.count + inertia;
            let mut mean = [0.0; N];
            let mut variance = [0.0; N];
            for k in 0..N {
                mean[k] = (moments.sums[k] + inertia * old.mean[k]) / count;
                let old_square = old.variance[k] + old.mean[k].powi(2);
                let square = (moments.squares[k] + inertia * old_square) / count;
                variance[k] = (square - mean[k].powi(2)).max(VARIANCE_FLOOR);
            }
            let weight = (moments.count + prior_count * old.weight) / total;
            components.push(Component::new(weight, mean, variance));
        }
        Self(components)
    }
}

impl<const N: usize> Tally<N> {
    pub fn add(&mut self, point: &[f32; N], shares: &[f32], weight: f32) {
        for (moments, share) in self.0.iter_mut().zip(shares) {
            let share = weight * share;
            moments.count += share;
            for (k, value) in point.iter().enumerate() {
                moments.sums[k] += share * value;
                moments.squares[k] += share * value * value;
            }
        }
    }

    pub fn add_all(&mut self, other: &Self) {
        for (moments, other) in self.0.iter_mut().zip(&other.0) {
            moments.count += other.count;
            super::layers::add(&mut moments.sums, &other.sums);
            super::layers::add(&mut moments.squares, &other.squares);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn two_clouds_are_found_and_adapting_favours_one() {
        let mut random = fastrand::Rng::with_seed(1);
        let centres = [[-1.0], [1.0]];
        let points: Vec<[f32; 1]> = (0..400)
            .map(|index| [centres[index % 2][0] + random.f32() - 0.5])
            .collect();
        let mixture = Gaussians::fit(&points, 4);
        let between = mixture.log_density(&[0.0]);
        assert!(
            centres
                .iter()
                .all(|centre| mixture.log_density(centre) > between + 1.0)
        );

        let mut tally = mixture.tally();
        for point in points.iter().step_by(2) {
            tally.add(point, &mixture.shares(point), 1.0);
        }
        let left = mixture.adapted(&tally, 1.0);
        assert!(left.log_density(&centres[0]) > left.log_density(&centres[1]) + 2.0);
    }
}

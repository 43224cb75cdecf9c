//! Clouds of points: their axes, and their clusters.

use super::argmax;
use super::layers::add;
use super::logistic::dot;

/// The rounds of power iteration. Axes that are still mixed after these have nearly the same variance, so it does no
/// harm.
const POWER_ROUNDS: usize = 200;
const KMEANS_STARTS: u64 = 10;
const KMEANS_ROUNDS: usize = 15;

/// A direction of length 1, and how much a cloud spreads along it.
pub struct Axis<const N: usize> {
    pub direction: [f32; N],
    pub variance: f32,
}

pub fn mean<'a, const N: usize>(points: impl Iterator<Item = &'a [f32; N]>) -> [f32; N] {
    let mut sums = [0.0; N];
    let mut count = 0_usize;
    for point in points {
        add(&mut sums, point);
        count += 1;
    }
    sums.map(|sum| sum / count.max(1) as f32)
}

pub fn difference<const N: usize>(a: &[f32; N], b: &[f32; N]) -> [f32; N] {
    std::array::from_fn(|k| a[k] - b[k])
}

pub fn squared_distance<const N: usize>(a: &[f32; N], b: &[f32; N]) -> f32 {
    let difference = difference(a, b);
    dot(&difference, &difference)
}

/// The principal axes of points around the origin, the widest first.
pub fn axes<const N: usize>(points: &[[f32; N]]) -> Vec<Axis<N>> {
    let mut covariance = [[0.0; N]; N];
    for point in points {
        for (row, value) in covariance.iter_mut().zip(point) {
            add(row, &point.map(|other| value * other / points.len() as f32));
        }
    }

    let mut random = fastrand::Rng::with_seed(0);
    let mut axes: Vec<Axis<N>> = Vec::new();
    for _ in 0..N {
        let mut direction: [f32; N] = std::array::from_fn(|_| random.f32() - 0.5);
        let mut variance = 0.0;
        for _ in 0..POWER_ROUNDS {
            direction = covariance.map(|row| dot(&row, &direction));
            for wider in &axes {
                let along = dot(&direction, &wider.direction);
                add(&mut direction, &wider.direction.map(|value| -along * value));
            }
            variance = dot(&direction, &direction).sqrt();
            direction = direction.map(|value| value / variance.max(f32::MIN_POSITIVE));
        }
        axes.push(Axis {
            direction,
            variance,
        });
    }
    axes
}

/// A cluster below `count` for each point: the best of several runs of k-means. There must be a point.
pub fn kmeans<const N: usize>(points: &[[f32; N]], count: usize) -> Vec<usize> {
    let mut best = Vec::new();
    let mut least_spread = f32::INFINITY;
    for seed in 0..KMEANS_STARTS {
        let mut centres = first_centres(points, count, seed);
        let mut clusters: Vec<usize> = Vec::new();
        for _ in 0..KMEANS_ROUNDS {
            clusters = points
                .iter()
                .map(|point| nearest(&centres, point))
                .collect();
            for (cluster, centre) in centres.iter_mut().enumerate() {
                let members = points
                    .iter()
                    .zip(&clusters)
                    .filter(|(_, of)| **of == cluster);
                *centre = mean(members.map(|(point, _)| point));
            }
        }
        let distances = points.iter().zip(&clusters);
        let spread = distances.map(|(point, &cluster)| squared_distance(point, &centres[cluster]));
        let spread: f32 = spread.sum();
        if best.is_empty() || spread < least_spread {
            least_spread = spread;
            best = clusters;
        }
    }
    best
}

/// Each centre is drawn from the points, the likelier the further it is from those before (k-means++).
fn first_centres<const N: usize>(points: &[[f32; N]], count: usize, seed: u64) -> Vec<[f32; N]> {
    let mut random = fastrand::Rng::with_seed(seed);
    let mut centres = vec![points[random.usize(..points.len())]];
    while centres.len() < count {
        let mut total = 0.0;
        let mut running_totals = Vec::with_capacity(points.len());
        for point in points {
            total += squared_distance(point, &centres[nearest(&centres, point)]);
            running_totals.push(total);
        }
        let draw = random.f32() * total;
        centres.push(points[running_totals.partition_point(|&sum| sum < draw)]);
    }
    centres
}

fn nearest<const N: usize>(centres: &[[f32; N]], point: &[f32; N]) -> usize {
    let closeness = centres
        .iter()
        .map(|centre| -squared_distance(centre, point));
    argmax(&closeness.collect::<Vec<_>>())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_axes_of_a_slanted_cloud() {
        let found = axes(&[[3.0, 3.0], [-3.0, -3.0], [1.0, -1.0], [-1.0, 1.0]]);
        assert!((found[0].variance - 9.0).abs() < 1e-3 && (found[1].variance - 1.0).abs() < 1e-3);
        assert!((found[0].direction[0] - found[0].direction[1]).abs() < 1e-3);
    }

    #[test]
    fn a_small_far_cluster_is_found_beside_large_ones() {
        let mut points: Vec<[f32; 1]> = (0..100).map(|k| [(k % 2 * 10 + k % 3) as f32]).collect();
        points.push([100.0]);
        let clusters = kmeans(&points, 3);
        assert!((2..100).all(|k| clusters[k] == clusters[k % 2]));
        assert!(clusters[0] != clusters[1] && !clusters[..100].contains(&clusters[100]));
    }
}

//! F0 as straight lines. Frames that are not trusted are left out, a median filter smooths the rest, and each
//! voiced stretch gets a continuous piecewise linear fit.

use std::f32::consts::LN_2;

use super::units::SEMITONES_PER_OCTAVE;

/// The median takes this many frames on each side.
const MEDIAN_REACH: usize = 2;
/// A new piece starts where the contour strays this far from a line.
const TOLERANCE_SEMITONES: f32 = 0.8;
/// The same tolerance as a share of the frequency, to a first approximation.
const TOLERANCE_SHARE: f32 = TOLERANCE_SEMITONES * LN_2 / SEMITONES_PER_OCTAVE;
/// A piece spans at least this many frames, so that it follows intonation and not consonants.
const SHORTEST_PIECE: usize = 5;
/// A voiced stretch with fewer trusted frames gets no fit.
const FEWEST_FRAMES: usize = 3;
/// A line goes on over this many voiced frames that are not trusted.
const LONGEST_BRIDGE: usize = 6;
/// A fit stays at or above this, because 0 stands for no fit.
const LOWEST_HZ: f32 = 1.0;

#[derive(Clone, Copy)]
struct Point {
    frame: usize,
    hz: f32,
}

/// The straight line between two points.
#[derive(Clone, Copy)]
struct Line {
    from: Point,
    to: Point,
}

impl Line {
    /// How far along the line a frame lies, from 0 to 1.
    fn share_at(self, frame: usize) -> f32 {
        (frame - self.from.frame) as f32 / (self.to.frame - self.from.frame) as f32
    }

    fn hz_at(self, frame: usize) -> f32 {
        self.from.hz + (self.to.hz - self.from.hz) * self.share_at(frame)
    }
}

/// The fit in Hz for each frame, 0 where there is none.
pub fn stylize(f0: &[f32], is_trusted: impl Fn(usize) -> bool) -> Vec<f32> {
    let trusted: Vec<usize> = (0..f0.len())
        .filter(|&frame| f0[frame] > 0.0 && is_trusted(frame))
        .collect();
    let is_joined = |&frame: &usize, &next: &usize| {
        let is_voiced = f0[frame..next].iter().all(|&hz| hz > 0.0);
        next - frame <= LONGEST_BRIDGE + 1 && is_voiced
    };

    let mut stylized = vec![0.0; f0.len()];
    for trusted_frames in trusted.chunk_by(is_joined) {
        if trusted_frames.len() < FEWEST_FRAMES {
            continue;
        }

        let points = median_filtered(f0, trusted_frames);
        let corners = fit_corners(&points, &choose_knots(&points));
        for &[from, to] in corners.array_windows() {
            let line = Line { from, to };
            for (frame, hz) in (from.frame..).zip(&mut stylized[from.frame..=to.frame]) {
                *hz = line.hz_at(frame).max(LOWEST_HZ);
            }
        }
    }
    stylized
}

/// The F0 of `frames`, each as the median of its neighbourhood, which narrows towards the ends.
fn median_filtered(f0: &[f32], frames: &[usize]) -> Vec<Point> {
    let mut points = Vec::with_capacity(frames.len());
    let mut buffer = [0.0; 2 * MEDIAN_REACH + 1];
    for (index, &frame) in frames.iter().enumerate() {
        let reach = MEDIAN_REACH.min(index).min(frames.len() - 1 - index);
        let neighbours = &frames[index - reach..=index + reach];
        let values = &mut buffer[..neighbours.len()];
        for (value, &neighbour) in values.iter_mut().zip(neighbours) {
            *value = f0[neighbour];
        }
        values.sort_unstable_by(f32::total_cmp);
        points.push(Point {
            frame,
            hz: values[reach],
        });
    }
    points
}

/// Douglas and Peucker's choice of the points at which pieces meet, as indices into `points`.
fn choose_knots(points: &[Point]) -> Vec<usize> {
    let mut knots = vec![0];
    // The knots that are still to be reached, with the nearest at the end of the list.
    let mut pending = vec![points.len() - 1];
    let mut from = 0;
    while let Some(&to) = pending.last() {
        if let Some(knot) = knot_between(points, from, to) {
            pending.push(knot);
        } else {
            pending.pop();
            knots.push(to);
            from = to;
        }
    }
    knots
}

/// The point that strays furthest from the line between two knots, if it strays too far.
fn knot_between(points: &[Point], from: usize, to: usize) -> Option<usize> {
    let line = Line {
        from: points[from],
        to: points[to],
    };
    let error_of = |point: Point| (line.hz_at(point.frame) / point.hz - 1.0).abs();

    let possible_knots = from + SHORTEST_PIECE..(to + 1).saturating_sub(SHORTEST_PIECE);
    let (knot, error) = possible_knots
        .map(|index| (index, error_of(points[index])))
        .max_by(|(_, a), (_, b)| a.total_cmp(b))?;
    if error > TOLERANCE_SHARE {
        Some(knot)
    } else {
        None
    }
}

/// The knots, at the heights that fit the points best by least squares.
fn fit_corners(points: &[Point], knots: &[usize]) -> Vec<Point> {
    let mut equations = Tridiagonal::zeros(knots.len());
    for (piece, &[from, to]) in knots.array_windows().enumerate() {
        let line = Line {
            from: points[from],
            to: points[to],
        };
        // The point at a knot counts once, in the piece that ends there.
        let first = if piece == 0 { from } else { from + 1 };
        for point in &points[first..=to] {
            let right_weight = line.share_at(point.frame);
            let left_weight = 1.0 - right_weight;
            equations.off_diagonal[piece] += right_weight * left_weight;
            for (knot, weight) in [(piece, left_weight), (piece + 1, right_weight)] {
                equations.diagonal[knot] += weight * weight;
                equations.right_side[knot] += weight * point.hz;
            }
        }
    }

    let mut corners = Vec::with_capacity(knots.len());
    for (&knot, hz) in knots.iter().zip(equations.solve()) {
        let frame = points[knot].frame;
        corners.push(Point { frame, hz });
    }
    corners
}

/// A symmetric system of equations in which each unknown is tied only to its neighbours.
struct Tridiagonal {
    diagonal: Vec<f32>,
    /// Item `k` ties unknown `k` to unknown `k + 1`. The last item is 0.
    off_diagonal: Vec<f32>,
    right_side: Vec<f32>,
}

impl Tridiagonal {
    fn zeros(size: usize) -> Self {
        Self {
            diagonal: vec![0.0; size],
            off_diagonal: vec![0.0; size],
            right_side: vec![0.0; size],
        }
    }

    /// Eliminates forwards, and then substitutes backwards.
    fn solve(mut self) -> Vec<f32> {
        let size = self.diagonal.len();
        for k in 1..size {
            let factor = self.off_diagonal[k - 1] / self.diagonal[k - 1];
            self.diagonal[k] -= factor * self.off_diagonal[k - 1];
            self.right_side[k] -= factor * self.right_side[k - 1];
        }

        let mut solution = self.right_side;
        for k in (0..size).rev() {
            let next = solution.get(k + 1).copied().unwrap_or(0.0);
            solution[k] = (solution[k] - self.off_diagonal[k] * next) / self.diagonal[k];
        }
        solution
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_rise_and_fall_survives_a_spike_and_a_halving() {
        let truth: Vec<f32> = (0..60)
            .map(|frame| 180.0 - 2.0 * (frame as f32 - 30.0).abs())
            .collect();
        let mut f0 = truth.clone();
        f0[10] += 30.0;
        let halved = 40..46;
        for frame in halved.clone() {
            f0[frame] /= 2.0;
        }
        let stylized = stylize(&f0, |frame| !halved.contains(&frame));

        for (fitted, truth) in stylized.into_iter().zip(truth) {
            assert!((fitted - truth).abs() < 3.0, "{fitted} for {truth}");
        }
    }
}

//! The inner loops of the networks, in the widest vector instructions that the processor has.
//!
//! rten-vecmath has these routines too, but there they go through closures that the compiler does not inline.
//! Each vector instruction then becomes a call, which cost the tagger a sixth of its time.

use rten_simd::ops::{BitOps, FloatOps, NarrowSaturate, NumOps};
use rten_simd::{Isa, Simd, SimdOp, SimdUnaryOp};
use rten_vecmath::Exp;

/// The lowest and highest of some values and 0.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Bounds {
    pub low: f32,
    pub high: f32,
}

pub fn bounds(values: &[f32]) -> Bounds {
    FindBounds { values, start: 0.0 }.dispatch()
}

/// Sets each byte to its value times `scale`, rounded, plus `zero_point`.
pub fn quantize(values: &[f32], scale: f32, zero_point: u8, bytes: &mut [u8]) {
    let operation = Quantize {
        values,
        scale,
        zero_point,
        bytes,
    };
    operation.dispatch();
}

/// Turns each row of scores into shares.
pub fn softmax_rows(scores: &mut [f32], width: usize) {
    Softmax { scores, width }.dispatch();
}

struct FindBounds<'a> {
    values: &'a [f32],
    /// The bounds start at 0, which therefore always lies between them.
    start: f32,
}

impl SimdOp for FindBounds<'_> {
    type Output = Bounds;

    #[inline(always)]
    fn eval<I: Isa>(self, isa: I) -> Bounds {
        let ops = isa.f32();
        let mut lows = ops.splat(self.start);
        let mut highs = lows;
        let mut chunks = self.values.chunks_exact(ops.len());
        for chunk in &mut chunks {
            let values = ops.load(chunk);
            lows = ops.min(lows, values);
            highs = ops.max(highs, values);
        }

        let mut low = self.start;
        let mut high = self.start;
        for part in [
            lows.to_array().as_ref(),
            highs.to_array().as_ref(),
            chunks.remainder(),
        ] {
            for &value in part {
                low = low.min(value);
                high = high.max(value);
            }
        }
        Bounds { low, high }
    }
}

struct Quantize<'a> {
    values: &'a [f32],
    scale: f32,
    zero_point: u8,
    bytes: &'a mut [u8],
}

impl SimdOp for Quantize<'_> {
    type Output = ();

    #[inline(always)]
    fn eval<I: Isa>(self, isa: I) {
        let (floats, integers) = (isa.f32(), isa.i32());
        let scale = floats.splat(self.scale);
        let zero_point = integers.splat(i32::from(self.zero_point));

        // Four vectors of floats make one of bytes.
        let mut chunks = self.values.chunks_exact(isa.u8().len());
        let mut places = self.bytes.chunks_exact_mut(isa.u8().len());
        for (chunk, place) in (&mut chunks).zip(&mut places) {
            let mut rounded = [zero_point; 4];
            for (sum, quarter) in rounded.iter_mut().zip(chunk.chunks_exact(floats.len())) {
                let scaled = floats.mul(floats.load(quarter), scale);
                *sum = integers.add(*sum, floats.to_int_round(scaled));
            }
            let first_half = integers.narrow_saturate(rounded[0], rounded[1]);
            let second_half = integers.narrow_saturate(rounded[2], rounded[3]);
            let bytes = isa.i16().narrow_saturate(first_half, second_half);
            isa.u8().store(bytes, place);
        }
        for (value, byte) in chunks.remainder().iter().zip(places.into_remainder()) {
            *byte = ((value * self.scale).round_ties_even() + f32::from(self.zero_point)) as u8;
        }
    }
}

/// A score counts as no lower than this below the highest. Smaller shares would be denormal numbers, which are slow.
const LOWEST_SCORE: f32 = -60.0;

struct Softmax<'a> {
    scores: &'a mut [f32],
    width: usize,
}

impl SimdOp for Softmax<'_> {
    type Output = ();

    #[inline(always)]
    fn eval<I: Isa>(self, isa: I) {
        let ops = isa.f32();
        let lowest = ops.splat(LOWEST_SCORE);
        for row in self.scores.chunks_mut(self.width) {
            let find_bounds = FindBounds {
                values: row,
                start: row[0],
            };
            let highest = find_bounds.eval(isa).high;

            let mut totals = ops.zero();
            let mut chunks = row.chunks_exact_mut(ops.len());
            for chunk in &mut chunks {
                let scores = ops.sub(ops.load(chunk), ops.splat(highest));
                let weights = Exp::apply(isa, ops.max(scores, lowest));
                totals = ops.add(totals, weights);
                ops.store(weights, chunk);
            }
            let mut total = ops.sum(totals);
            for score in chunks.into_remainder() {
                *score = (*score - highest).max(LOWEST_SCORE).exp();
                total += *score;
            }

            let scale = total.recip();
            for weight in row {
                *weight *= scale;
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_vector_routines_agree_with_plain_arithmetic_at_any_length() {
        for length in [1, 15, 64, 97, 200] {
            let values: Vec<f32> = (0..length).map(|k| 9.0 * (k as f32).sin() - 1.0).collect();
            let low = values.iter().copied().fold(0.0, f32::min);
            let high = values.iter().copied().fold(0.0, f32::max);
            assert_eq!(bounds(&values), Bounds { low, high });

            let mut bytes = vec![0; length];
            quantize(&values, 10.0, 120, &mut bytes);
            for (value, byte) in values.iter().zip(bytes) {
                assert_eq!((value * 10.0).round_ties_even() + 120.0, f32::from(byte));
            }

            let mut shares = values.repeat(2);
            softmax_rows(&mut shares, length);
            let total: f32 = values.iter().map(|value| value.exp()).sum();
            for (value, share) in values.iter().cycle().zip(shares) {
                assert!((value.exp() / total - share).abs() < 1e-6);
            }
        }
    }
}

//! The values that a scale marks.

/// The multiples of `step` from `low` to `high`.
pub fn ticks(low: f32, high: f32, step: f32) -> impl Iterator<Item = f32> {
    let first = (low / step).ceil() as i32;
    let last = (high / step).floor() as i32;
    (first..=last).map(move |tick| tick as f32 * step)
}

//! Turns measurements into the few values that a cue can take.

use juncture_prosody::Others;

/// The value of a cue that is unknown, or that looks for something which is not there.
pub const ABSENT: u8 = 0;
/// The other speakers' words are counted for this long before and after a word.
pub const NEARBY_SECONDS: f64 = 2.0;

// The edges of the buckets. Pauses and durations are in seconds.
pub const PAUSE_STEPS: [f64; 15] = [
    0.005, 0.03, 0.06, 0.1, 0.15, 0.22, 0.3, 0.4, 0.55, 0.75, 1.0, 1.5, 2.5, 4.0, 8.0,
];
pub const DURATION_STEPS: [f64; 15] = [
    0.05, 0.075, 0.1, 0.13, 0.16, 0.2, 0.24, 0.28, 0.33, 0.39, 0.46, 0.55, 0.65, 0.8, 1.0,
];
pub const STRETCH_STEPS: [f64; 12] = [
    0.4, 0.5, 0.6, 0.72, 0.85, 1.0, 1.15, 1.35, 1.6, 1.9, 2.3, 3.0,
];
const COUNT_STEPS: [f64; 6] = [0.5, 1.5, 2.5, 4.5, 9.5, 24.5];
/// Keeps a time that lies on an edge in one bucket, however it was rounded on the way.
const ROUNDING_ALLOWANCE: f64 = 1e-6;

/// The bucket of a value. Buckets count from 1, so that none is [`ABSENT`].
pub fn bucket(value: f64, steps: &[f64]) -> u8 {
    let steps_reached = steps.partition_point(|&step| step <= value + ROUNDING_ALLOWANCE);
    1 + steps_reached as u8
}

/// The bucket of a number of words.
pub fn count_bucket(words: usize) -> u8 {
    bucket(words as f64, &COUNT_STEPS)
}

/// The bucket of the number of words that the other speakers start between two times.
pub fn words_between(others: &Others, from: f64, to: f64) -> u8 {
    count_bucket(others.starting_in(from, to))
}

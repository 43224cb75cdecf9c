//! How messages and numbers are written.

use std::ops::Range;

use juncture_editor::state::RepeatedCorrection;
use juncture_formats::text::clock_with_decimals;
use juncture_prosody::features::Feature;
use juncture_prosody::{Contour, SHAPE_NAMES};
use juncture_transcript::{Correction, Mark, Named};

/// A message with its first letter in upper case. One that does not start with a plain word stays as it is.
pub fn sentence(text: &str) -> String {
    let first_word = text.split(' ').next().unwrap_or_default();
    let is_plain_word = first_word
        .chars()
        .all(|letter| letter.is_alphabetic() || letter == '\'');
    let mut letters = text.chars();
    match letters.next() {
        Some(first) if is_plain_word => first.to_uppercase().chain(letters).collect(),
        _ => text.to_owned(),
    }
}

/// A count with its thousands set apart.
pub fn count(number: usize) -> String {
    if number < 1000 {
        number.to_string()
    } else {
        format!("{},{:03}", count(number / 1000), number % 1000)
    }
}

/// A count and its noun, such as "1 doubt" or "2 doubts".
pub fn counted(number: usize, noun: &str) -> String {
    let ending = if number == 1 { "" } else { "s" };
    format!("{} {noun}{ending}", count(number))
}

/// A measured value and its unit, or a dash where there is none.
pub fn value_or_dash(value: f64, decimals: usize, unit: &str) -> String {
    if value.is_finite() {
        format!("{value:.decimals$}{unit}")
    } else {
        "–".to_owned()
    }
}

/// A time in the recording, such as `1:05.250`.
pub fn moment(time: f64) -> String {
    clock_with_decimals(time, 3)
}

pub fn times(time: &Range<f64>) -> String {
    format!("{}–{}", moment(time.start), moment(time.end))
}

/// A duration in milliseconds, or from ten seconds on in minutes and seconds.
pub fn length(seconds: f64) -> String {
    if seconds < 10.0 {
        format!("{:.0} ms", 1000.0 * seconds)
    } else {
        moment(seconds)
    }
}

/// A number with its sign, which zero does not have.
pub fn signed(value: f32, decimals: usize) -> String {
    let digits = format!("{:.decimals$}", value.abs());
    if digits.chars().all(|digit| matches!(digit, '0' | '.')) {
        return digits;
    }
    let sign = if value < 0.0 { '−' } else { '+' };
    format!("{sign}{digits}")
}

pub fn cue_text(feature: Feature, value: f32) -> String {
    if let Some(name) = feature.categories().get(value as usize) {
        return (*name).to_owned();
    }
    match feature.unit() {
        "s" => length(f64::from(value)),
        "words" | "syllables" => format!("{value:.0}"),
        "Hz" => format!("{value:.0} Hz"),
        "share" | "probability" => format!("{:.0}%", 100.0 * value),
        "×" => format!("{value:.2}×"),
        unit => format!("{} {unit}", signed(value, 1)),
    }
}

pub fn contour_text(contour: Contour) -> String {
    format!(
        "{} {} st",
        SHAPE_NAMES[contour.shape as usize],
        signed(contour.size, 1)
    )
}

pub fn repeated_correction_text(repeated: &RepeatedCorrection) -> String {
    let words = format!("“{}”", repeated.words.join(" "));
    let side = if repeated.is_before {
        "before"
    } else {
        "after"
    };
    let action = match &repeated.correction {
        Correction::Filler(Some(kind)) => format!("tagging {words} as {}", kind.label()),
        Correction::Filler(None) => format!("taking the filler tag off {words}"),
        Correction::Su(Some(kind)) => format!("ending an SU ({}) {side} {words}", kind.name()),
        Correction::Su(None) => format!("taking away the SU end {side} {words}"),
        Correction::Mark(Mark::Break(kind), _) => {
            format!("setting a break ({}) {side} {words}", kind.name())
        }
        _ => format!("taking {words} out of edits"),
    };
    format!("You keep {action}.")
}

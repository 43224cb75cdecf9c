//! What a page says about its speech as a whole.

use std::ops::Range;

use juncture_transcript::spelling::normalize;
use juncture_transcript::{Layer, Named, Transcript, Unit, Word};

use super::skips;
use crate::text::clock;

/// The items of a list of descriptions.
pub fn figures(transcript: &Transcript, units: &[Unit], time: &Range<f64>) -> String {
    let words = || units.iter().flat_map(|unit| unit.of(transcript));
    let count = |counts: fn(&Word) -> bool| words().filter(|word| counts(word)).count().to_string();
    let skipped = skips(transcript, time).into_iter();
    let skipped = skipped.fold(0.0, |sum, skip| sum + skip.end - skip.start);
    let figures = [
        ("long", clock(time.end - time.start)),
        (
            "words",
            count(|word| normalize(&word.text).spelling.is_some()),
        ),
        ("sentences", count(|word| word.tags.su.is_some())),
        ("self-corrections", count(|word| word.tags.ip)),
        ("filler words", count(|word| word.tags.filler.is_some())),
        ("skipped when clean", format!("{skipped:.1} s")),
    ];
    let item = |(name, value)| format!("<div><dt>{name}</dt><dd>{value}</dd></div>");
    figures.map(item).concat()
}

pub fn who_tagged(transcript: &Transcript, units: &[Unit]) -> String {
    let words = || units.iter().flat_map(|unit| unit.of(transcript));
    let is_checked = |word: &&Word| {
        Layer::ALL
            .iter()
            .all(|&layer| word.set_by[layer].is_human())
    };
    match 100 * words().filter(is_checked).count() / words().count() {
        0 => "A model made the marks. Some will be wrong.".to_owned(),
        100 => "A person made or checked the marks.".to_owned(),
        percent => {
            format!("A model made the marks, and a person has checked {percent}% of the words.")
        }
    }
}

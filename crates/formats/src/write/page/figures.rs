//! What a page says about its speech as a whole.

use std::ops::Range;

use juncture_transcript::spelling::normalize;
use juncture_transcript::{Layer, Named, Transcript, Unit, Word};

use super::skips;
use crate::text::clock;

/// The items of a list of descriptions.
pub fn figures(transcript: &Transcript, units: &[Unit], time: &Range<f64>) -> String {
    let words = || units.iter().flat_map(|unit| unit.of(transcript));
    let count = |name: &str, counts: fn(&Word) -> bool| {
        let count = words().filter(|word| counts(word)).count();
        let ending = if count == 1 { "" } else { "s" };
        (format!("{name}{ending}"), count.to_string())
    };
    let skipped = skips(transcript, time).into_iter();
    let skipped = skipped.fold(0.0, |sum, skip| sum + skip.end - skip.start);
    let mut figures = vec![
        ("long".to_owned(), clock(time.end - time.start)),
        count("word", |word| normalize(&word.text).spelling.is_some()),
        count("sentence", |word| word.tags.su.is_some()),
        count("self-correction", |word| word.tags.ip),
        count("filler word", |word| word.tags.filler.is_some()),
    ];
    if skipped > 0.0 {
        figures.push(("skipped when clean".to_owned(), format!("{skipped:.1} s")));
    }
    let item = |(name, value)| format!("<div><dt>{name}</dt><dd>{value}</dd></div>");
    figures.into_iter().map(item).collect()
}

/// The end of the legend's sentence on clean speech.
pub fn what_is_skipped(transcript: &Transcript, units: &[Unit]) -> &'static str {
    let mut words = units.iter().flat_map(|unit| unit.of(transcript));
    if words.any(|word| word.tags.is_disfluent() && word.is_estimated()) {
        ". The sound keeps those whose times are not known."
    } else {
        ", and skipped in the sound."
    }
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

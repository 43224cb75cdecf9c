//! A word's phones as one cell of the word table: each label with its milliseconds, as in `S:90 IY1:140 N:60`.

use std::ops::Range;

use juncture_transcript::{Interval, Word};

use crate::clock::to_microsecond;

pub fn write(word: &Word) -> String {
    let next_starts = word.phones.iter().skip(1).map(|next| next.start);
    let mut start = word.start;
    let mut parts = Vec::new();
    for (phone, end) in word.phones.iter().zip(next_starts.chain([word.end])) {
        let label = phone.label.replace(char::is_whitespace, "_");
        parts.push(format!("{label}:{:.0}", (1000.0 * (end - start)).max(0.0)));
        start = end;
    }
    parts.join(" ")
}

/// Whether a cell is meant for this notation, and is not another program's with a colon for a long vowel.
pub fn has_lengths(cell: &str) -> bool {
    let mut after_colons = cell.split(':').skip(1);
    after_colons.any(|rest| rest.starts_with(|first: char| first.is_ascii_digit()))
}

/// The phones share the word's `time` by their lengths, so they follow if someone has changed that.
/// Another program's column of that name gives none.
pub fn read(cell: &str, time: Range<f64>) -> Option<Vec<Interval>> {
    let part = |part| {
        let (label, milliseconds) = str::rsplit_once(part, ':')?;
        Some((label, f64::from(milliseconds.parse::<u32>().ok()?)))
    };
    let parts: Vec<(&str, f64)> = cell.split_whitespace().map(part).collect::<Option<_>>()?;
    let total: f64 = parts.iter().map(|(_, length)| length).sum();
    let at = |so_far: f64| to_microsecond(time.start + (time.end - time.start) * so_far / total);
    let mut so_far = 0.0;
    let phone = |(label, length): (&str, f64)| {
        let start = at(so_far);
        so_far += length;
        Interval {
            label: label.to_owned(),
            start,
            end: at(so_far),
        }
    };
    (total > 0.0 && time.start < time.end).then(|| parts.into_iter().map(phone).collect())
}

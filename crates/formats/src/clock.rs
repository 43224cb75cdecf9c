//! Reading times as people and programs write them.

use std::ops::Range;

/// Times past this (a week) are taken for a wrong unit or a damaged file.
pub const MAX_SECONDS: f64 = 7.0 * 24.0 * 3600.0;

/// A finite number, with a decimal point or a decimal comma. Its digits may be wide, or grouped by hard spaces.
pub fn number(text: &str) -> Option<f64> {
    let text = text.trim();
    let value: f64 = match text.parse() {
        Ok(value) => value,
        Err(_) if text.starts_with(char::is_numeric) || text.starts_with(['-', ',']) => {
            let plain: String = text.chars().filter_map(plain_sign).collect();
            plain.parse().ok().filter(|_| !text.ends_with(','))?
        }
        Err(_) => return None,
    };
    value.is_finite().then_some(value)
}

fn plain_sign(sign: char) -> Option<char> {
    match sign {
        ',' | '．' => Some('.'),
        '０'..='９' => char::from_digit(u32::from(sign) - u32::from('０'), 10),
        '\u{a0}' | '\u{202f}' => None,
        _ => Some(sign),
    }
}

/// Seconds from `1:02` or `00:01:02,500`.
pub fn clock(text: &str) -> Option<f64> {
    let mut seconds = 0.0;
    let mut fields = 0;
    for field in text.split(':') {
        let is_plain = |c: char| c.is_ascii_digit() || c == '.' || c == ',';
        if !field.starts_with(|c: char| c.is_ascii_digit()) || !field.chars().all(is_plain) {
            return None;
        }
        seconds = seconds * 60.0 + number(field)?;
        fields += 1;
    }
    ((2..=3).contains(&fields) && seconds <= MAX_SECONDS).then(|| to_microsecond(seconds))
}

/// A time as a person types it: `62.5` or `1:02.5`.
pub fn seconds_named(text: &str) -> anyhow::Result<f64> {
    time(text).ok_or_else(|| anyhow::anyhow!("it takes a time such as 62.5 or 1:02.5"))
}

/// A clock whose last field may count video frames, as in `00:01:02:12`. The frames are left out, since
/// the file does not say how many make a second.
pub fn stamp(text: &str) -> Option<f64> {
    if text.matches(':').count() == 3 {
        let (time, frames) = text.rsplit_once(':')?;
        frames.parse::<u8>().ok()?;
        return clock(time);
    }
    clock(text)
}

/// A bare number, which is in the file's unit, or seconds from a clock, `1.5s`, `1500ms` or `PT1M2.5S`.
pub fn time(text: &str) -> Option<f64> {
    let text = text.trim();
    if let Some(value) = number(text).or_else(|| stamp(text)) {
        Some(value)
    } else if let Some(milliseconds) = text.strip_suffix("ms") {
        Some(number(milliseconds)? / 1000.0)
    } else if let Some(seconds) = text.strip_suffix('s') {
        number(seconds)
    } else {
        iso_duration(text.strip_prefix("PT")?)
    }
}

fn iso_duration(mut rest: &str) -> Option<f64> {
    let mut seconds = 0.0;
    for (letter, unit) in [('H', 3600.0), ('M', 60.0), ('S', 1.0)] {
        if let Some((count, after)) = rest.split_once(letter) {
            seconds += number(count)? * unit;
            rest = after;
        }
    }
    rest.is_empty().then_some(seconds)
}

/// Two times with a dash or an arrow between them, as in `0:01 - 0:05` or `[1.5s -> 3s]`.
pub fn time_range(text: &str) -> Option<Range<f64>> {
    let inside = text.trim().trim_matches(['[', ']', '(', ')']);
    let (start, end) = inside.split_once(['-', '–', '—', '→'])?;
    Some(time(start)?..time(end.trim_start_matches(['-', '>']))?)
}

/// The earlier of two times, or the only one that is known.
pub fn earlier(a: Option<f64>, b: Option<f64>) -> Option<f64> {
    a.into_iter().chain(b).reduce(f64::min)
}

/// The later of two times, or the only one that is known.
pub fn later(a: Option<f64>, b: Option<f64>) -> Option<f64> {
    a.into_iter().chain(b).reduce(f64::max)
}

/// The seconds from `start` to `end`, if both are known. They are negative if the times run backwards.
pub fn length(start: Option<f64>, end: Option<f64>) -> Option<f64> {
    Some(end? - start?)
}

/// The end of something that has a start and a duration.
pub fn end_after(start: Option<f64>, duration: Option<f64>) -> Option<f64> {
    Some(to_microsecond(start? + duration?))
}

/// Rounds away what a sum or a product of times adds in binary.
pub fn to_microsecond(seconds: f64) -> f64 {
    (seconds * 1e6).round() / 1e6
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn times_are_read_in_each_spelling() {
        for text in [
            "62,5",
            "６２．５",
            " 62.5",
            "1:02.5",
            "00:01:02,500",
            "62.5s",
            "62500ms",
            "PT1M2.5S",
        ] {
            assert_eq!(time(text), Some(62.5), "{text}");
        }
        for text in [
            "NaN",
            "39,",
            "inf",
            "1.2.3",
            "",
            "s",
            "1:2:3:4:5",
            "1:-2",
            "PT1X",
        ] {
            assert_eq!(time(text), None, "{text}");
        }
    }
}

//! Time stamps in running text, and the headings that join one to a speaker's name.

use crate::clock::{clock, stamp, time_range};
use crate::names::{is_name_like, is_numbered_speaker, is_said};

/// A heading is looked for in so many bytes of a line.
const LONGEST_HEADING: usize = 100;

pub struct Stamp<'a> {
    pub start: f64,
    pub end: Option<f64>,
    /// Whether it cannot be a spoken time of day, because it is in brackets, has seconds, or stands alone.
    pub is_certain: bool,
    pub rest: &'a str,
}

/// `[0:03]`, `(00:00:03)`, `0:03` or `[0:03 - 0:07]` at the head of a text.
pub fn leading(text: &str) -> Option<Stamp<'_>> {
    let text = text.trim_start();
    let bracketed = text
        .strip_prefix(['[', '(', '{', '<'])
        .and_then(|rest| rest.split_once([']', ')', '}', '>']));
    let (written, rest) =
        bracketed.unwrap_or_else(|| text.split_once(char::is_whitespace).unwrap_or((text, "")));
    let written = written.trim().trim_end_matches(':');
    let (start, mut end) = match stamp(written) {
        Some(start) => (start, None),
        None => {
            let time = time_range(written).filter(|_| written.contains(':'))?;
            (time.start, Some(time.end))
        }
    };
    let mut rest = rest.trim_start_matches([':', ' ', '\t']);

    if let Some(after) = rest
        .strip_prefix(['-', '–', '|'])
        .filter(|after| after.starts_with(' '))
    {
        rest = after.trim_start();
        let (second, after) = rest.split_once(char::is_whitespace).unwrap_or((rest, ""));
        if let Some(time) = stamp(second) {
            end = Some(time);
            rest = after;
        }
    }
    let is_certain = bracketed.is_some() || rest.is_empty() || written.matches(':').count() >= 2;
    Some(Stamp {
        start,
        end,
        is_certain,
        rest,
    })
}

/// `Ann Lee  0:03`, `Ann (00:03): text` or `[Ann] 14:02:07`. Returns the name.
pub fn after_a_name(line: &str) -> Option<(&str, Stamp<'_>)> {
    let head = &line[..line.floor_char_boundary(LONGEST_HEADING)];
    for (at, _) in head.match_indices([' ', '\t']) {
        let written = line[at..].trim_start();
        let Some(stamp) = leading(written) else {
            continue;
        };
        let name = line[..at].trim_matches([' ', '\t', '*', '-', '–', '|', '·', '•']);
        let bracketed = name
            .strip_prefix('[')
            .and_then(|rest| rest.strip_suffix(']'));
        // Zoom's captions have any display name there.
        let is_zooms = bracketed.is_some_and(|name| !name.is_empty()) && stamp.rest.is_empty();
        let name = bracketed.unwrap_or(name);
        let bare_name = name.split([',', '(', '|']).next().unwrap_or(name);
        let is_a_name = is_zooms
            || is_numbered_speaker(name)
            || (is_name_like(bare_name) && !is_said(name) && !name.contains(':'));
        let is_set_off =
            stamp.is_certain || line[at..].starts_with('\t') || line[at..].starts_with("  ");
        return (is_a_name && is_set_off && !name.starts_with(|c: char| c.is_ascii_digit()))
            .then_some((name, stamp));
    }
    None
}

/// f4 ends a paragraph with its end time, as `#00:01:02-5#`. Returns the text before it too.
pub fn trailing(line: &str) -> Option<(&str, f64)> {
    let (text, written) = line.trim_end().strip_suffix('#')?.rsplit_once('#')?;
    Some((text, clock(&written.replace('-', "."))?))
}

/// The text before a time that is spelled out at the end, as in `Ann 1 minute 3 seconds`.
pub fn before_a_spelled_time(line: &str) -> Option<&str> {
    const UNITS: [&str; 6] = ["second", "seconds", "minute", "minutes", "hour", "hours"];
    let mut rest = line.trim_end();
    let mut found = None;
    while let Some((before, _)) = rest
        .rsplit_once(' ')
        .filter(|(_, unit)| UNITS.contains(unit))
    {
        let without_count = before.trim_end_matches(|c: char| c.is_ascii_digit());
        if without_count.len() == before.len() {
            break;
        }
        rest = without_count.trim_end();
        found = Some(rest);
    }
    found
}

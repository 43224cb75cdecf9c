//! Cuts a subtitle file into cues: a line of times, and the lines of text under it.

use crate::clock::{clock, stamp};
use crate::parsed::Place;
use crate::report::Report;

pub struct Cue<'a> {
    pub start: Option<f64>,
    pub end: Option<f64>,
    pub lines: Vec<&'a str>,
    pub place: Place,
}

/// The two times as they are written, from `start --> end settings`, or from SubViewer's `start,end`.
pub fn written_times(line: &str) -> Option<[&str; 2]> {
    let line = line.trim();
    if let Some((start, rest)) = line.split_once("-->").or_else(|| line.split_once(" -> ")) {
        let mut fields = rest.split_whitespace();
        let end = fields.next().unwrap_or_default();
        let start = start.trim();
        let has_only_settings = fields.all(|field| field.contains(':') && !field.ends_with(':'));
        let has_a_clock = [start, end].iter().any(|time| stamp(time).is_some());
        return (has_only_settings
            && has_a_clock
            && !start.starts_with('[')
            && !start.contains(' '))
        .then_some([start, end]);
    }
    let (start, end) = line.split_once(',')?;
    [start, end]
        .iter()
        .all(|time| time.contains('.') && clock(time).is_some())
        .then_some([start, end])
}

/// Teams pads no field with zeros, so that its `0:0:3.90` is 3 seconds and 90 milliseconds.
pub fn is_unpadded(text: &str) -> bool {
    let has_short_minutes = |time: &str| matches!(time.split(':').collect::<Vec<_>>()[..], [_, minutes, seconds] if minutes.len() == 1 || seconds.find('.') == Some(1));
    text.lines()
        .filter_map(written_times)
        .flatten()
        .any(has_short_minutes)
}

fn seconds(time: &str, is_unpadded: bool) -> Option<f64> {
    // Some programs put a colon before the milliseconds.
    let has_four_fields = time.matches(':').count() == 3;
    let parted = if has_four_fields {
        time.rsplit_once(':')
    } else {
        time.rsplit_once(['.', ','])
    };
    match parted {
        Some((whole, rest))
            if (is_unpadded && rest.len() <= 3) || (has_four_fields && rest.len() == 3) =>
        {
            clock(&format!("{whole}.{rest:0>3}"))
        }
        _ => stamp(time),
    }
}

pub fn cues<'a>(text: &'a str, is_unpadded: bool, report: &mut Report) -> Vec<Cue<'a>> {
    let lines: Vec<&str> = text.lines().map(str::trim).collect();
    let mut cues: Vec<Cue> = Vec::new();
    let mut is_in_a_note = false;
    for (index, &line) in lines.iter().enumerate() {
        let place = Place::Line(index + 1);
        if let Some(written) = written_times(line) {
            let [start, end] = written.map(|time| seconds(time, is_unpadded));
            if start.is_none() || end.is_none() {
                report.problem(
                    place,
                    "one of the cue's times cannot be read, so it is estimated",
                );
            }
            cues.push(Cue {
                start,
                end,
                lines: Vec::new(),
                place,
            });
            is_in_a_note = false;
            continue;
        }
        let opens_a_block = index == 0 || lines[index - 1].is_empty();
        if opens_a_block {
            is_in_a_note = matches!(
                line.split_whitespace().next(),
                Some("NOTE" | "STYLE" | "REGION")
            );
        }
        let next = lines.get(index + 1).copied().unwrap_or_default();
        let is_a_number = line.parse::<u32>().is_ok();
        let Some(cue) = cues
            .last_mut()
            .filter(|_| !line.is_empty() && !is_in_a_note)
        else {
            continue;
        };
        if opens_a_block && is_a_number && next.contains("-->") && written_times(next).is_none() {
            continue;
        }
        if line.contains("-->") && line.starts_with(|c: char| c.is_ascii_digit()) {
            report.problem(
                place,
                "the cue's times cannot be read, so they are estimated",
            );
            cues.push(Cue {
                start: None,
                end: None,
                lines: Vec::new(),
                place,
            });
            continue;
        }
        // A cue's name stands right above its times. Text that is parted from its own times by a blank line does too.
        let may_be_a_name =
            is_a_number || (opens_a_block && (!cue.lines.is_empty() || !line.contains(' ')));
        if !(may_be_a_name && written_times(next).is_some()) {
            cue.lines.push(line);
        }
    }
    cues
}

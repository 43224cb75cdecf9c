//! Adds labels to a tier, and mends their impossible times.

use juncture_transcript::{Interval, TYPICAL_WORD_SECONDS, Tier};

use super::tokens::DAMAGED_NUMBER;
use crate::clock::MAX_SECONDS;
use crate::parsed::Place;
use crate::report::Report;
use crate::text::quoted;

/// A grid may start before 0.
pub fn is_possible(time: f64) -> bool {
    time.abs() <= MAX_SECONDS
}

/// A label whose times cannot be right is kept where the one before it ends.
pub fn add_label(tier: &mut Tier, times: &[f64], text: &str, place: Place, report: &mut Report) {
    let [mut start, mut end] = match (times, tier.points) {
        (&[time], true) => [time, time],
        (&[start, end], false) => [start, end],
        _ => [DAMAGED_NUMBER, DAMAGED_NUMBER],
    };
    let is_blank = text.trim().is_empty();
    if !(is_possible(start) && is_possible(end) && start <= end) {
        if is_blank {
            return;
        }
        report.problem(
            place,
            format_args!(
                "{} cannot last from {start} to {end}, so its time is estimated",
                quoted(text)
            ),
        );
        let previous_end = tier.labels.last().map_or(0.0, |last| last.end);
        if !is_possible(start) || (start > end && end > previous_end) {
            start = previous_end;
        }
        if tier.points {
            end = start;
        } else if !is_possible(end) || end < start {
            end = start + TYPICAL_WORD_SECONDS;
        }
    } else if start < -1e-6 && !is_blank {
        report.problem(
            place,
            format_args!(
                "{} starts before 0, at {start}; it is read from 0",
                quoted(text)
            ),
        );
    }
    tier.labels.push(Interval {
        label: text.to_owned(),
        start,
        end,
    });
}

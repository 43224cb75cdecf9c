//! Times for the points of a timeline that have none, as ELAN and EXMARaLDA allow.

use super::clock::{MAX_SECONDS, to_microsecond};

/// Points after the last timed one are so many seconds apart.
const STEP: f64 = 1.0;

/// Spreads the untimed points evenly between their timed neighbours. An impossible time counts as none.
pub fn interpolate(stated: &[Option<f64>]) -> Vec<f64> {
    let mut times: Vec<f64> = Vec::with_capacity(stated.len());
    for (index, time) in stated.iter().enumerate() {
        let Some(time) = time.filter(|time| (0.0..=MAX_SECONDS).contains(time)) else {
            continue;
        };
        let waiting = index - times.len();
        let from = times
            .last()
            .map_or((time - STEP * (waiting + 1) as f64).max(0.0), |last| {
                last.min(time)
            });
        for step in 1..=waiting {
            times.push(to_microsecond(
                from + (time - from) * step as f64 / (waiting + 1) as f64,
            ));
        }
        times.push(time);
    }
    while times.len() < stated.len() {
        times.push(times.last().map_or(0.0, |last| last + STEP));
    }
    times
}

//! Stretches of a recording, put into words for a warning.

use std::ops::Range;

use juncture_formats::text::clock;

/// A warning names this many stretches, and counts the rest.
const MOST_NAMED: usize = 5;

/// Names the stretches, for example as "from 1:05 to 2:30 and from 4:00 to 4:12".
pub fn list(places: &[Range<f64>]) -> String {
    let name =
        |time: &Range<f64>| format!("from {} to {}", clock(time.start), clock(time.end.ceil()));
    let mut names: Vec<String> = places.iter().take(MOST_NAMED).map(name).collect();
    if places.len() > MOST_NAMED {
        names.push(format!("in {} more places", places.len() - MOST_NAMED));
    }
    let last = names.pop().unwrap_or_default();
    if names.is_empty() {
        return last;
    }
    format!("{} and {last}", names.join(", "))
}

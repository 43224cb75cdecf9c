//! The lane that shows the waveform.

use std::ops::Range;

use anyhow::Result;
use juncture_audio::{Audio, peaks};
use plotters::prelude::*;

use super::lane::{Backend, GREY, Lane, WIDTH};

/// The waveform is drawn from the lowest and highest samples in this many slices of time.
const COLUMNS: usize = 2 * WIDTH as usize;
/// The loudest sample fills the lane, unless it is quieter than this.
const SMALLEST_PEAK: f32 = 1e-4;

/// Draws one channel, or for `None` the mix of all.
pub fn draw<B: Backend>(lane: &Lane<B>, audio: &Audio, channel: Option<usize>) -> Result<()> {
    let Range { start, end } = lane.time;
    let column_seconds = (end - start) / COLUMNS as f64;
    let rate = f64::from(audio.rate());
    let columns =
        peaks::exact_columns(audio, channel, start * rate, column_seconds * rate, COLUMNS)?;

    let mut peak = SMALLEST_PEAK;
    let mut upper_edge = Vec::new();
    let mut lower_edge = Vec::new();
    for (index, &[lowest, highest]) in columns.iter().enumerate() {
        let time = start + index as f64 * column_seconds;
        upper_edge.push((time, highest));
        lower_edge.push((time, lowest));
        peak = peak.max(lowest.abs()).max(highest.abs());
    }
    // The outline runs along the top and comes back along the bottom.
    lower_edge.reverse();
    let outline = Polygon::new([upper_edge, lower_edge].concat(), GREY);
    let zero_line = PathElement::new([(start, 0.0), (end, 0.0)], GREY);

    let mut chart = lane.chart().build_cartesian_2d(start..end, -peak..peak)?;
    chart.draw_series([outline])?;
    chart.draw_series([zero_line])?;
    Ok(())
}

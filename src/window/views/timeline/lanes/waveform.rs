//! The waveform, scaled to the loudest sample in view.

use std::ops::Range;

use eframe::egui::{Align2, Mesh, Rect};
use juncture_audio::Audio;
use juncture_audio::peaks::columns;

use super::lane::Lane;
use crate::window::views::cached::Cached;

/// A column is one pixel wide, up to this many columns to a point.
const MOST_COLUMNS_PER_POINT: f32 = 1.5;
/// The loudest sample reaches this share of the lane's height from its middle.
const REACH: f32 = 0.46;
/// A view that is quieter than this is not magnified any further.
const LEAST_PEAK: f32 = 0.02;

/// The lowest and the highest sample of each column.
pub type WaveCache = Cached<WaveKey, Vec<[f32; 2]>>;

/// What the columns are read from.
#[derive(PartialEq)]
pub struct WaveKey {
    time: Range<f64>,
    column_count: usize,
    has_peaks: bool,
}

pub fn draw_waveform(lane: &Lane, cache: &mut WaveCache, pixels_per_point: f32) {
    let Some(audio) = &lane.scene.session.measured.audio else {
        return;
    };
    let column_count = (lane.rect.width() * pixels_per_point.min(MOST_COLUMNS_PER_POINT)) as usize;
    let extremes = read_columns(lane, audio, column_count, cache);
    let peak = extremes
        .as_flattened()
        .iter()
        .fold(LEAST_PEAK, |peak, sample| peak.max(sample.abs()));
    let gain = REACH * lane.rect.height() / peak;
    let column_width = lane.rect.width() / column_count as f32;
    let middle = lane.rect.center().y;

    let mut mesh = Mesh::default();
    for (column, [lowest, highest]) in extremes.iter().enumerate() {
        let left = lane.rect.left() + column as f32 * column_width;
        let top = middle - highest * gain - 0.5;
        let bottom = middle - lowest * gain + 0.5;
        let bar = Rect::from_x_y_ranges(left..=left + column_width, top..=bottom);
        mesh.add_colored_rect(bar, lane.colour_at(left));
    }
    lane.painter.add(mesh);

    let name = match lane.group.channel {
        Some(channel) => format!("ch. {}", channel + 1),
        None => "mix".to_owned(),
    };
    lane.label(middle, Align2::RIGHT_CENTER, &name);
}

fn read_columns<'a>(
    lane: &Lane,
    audio: &Audio,
    column_count: usize,
    cache: &'a mut WaveCache,
) -> &'a [[f32; 2]] {
    let channel = lane.group.channel;
    let time = &lane.axis.time;
    let peaks = lane.scene.session.measured.peaks.get(&channel);
    let key = WaveKey {
        time: time.clone(),
        column_count,
        has_peaks: peaks.is_some(),
    };
    cache.get(key, || {
        let rate = f64::from(audio.rate());
        let first_sample = time.start * rate;
        let samples_per_column = (time.end - time.start) / column_count as f64 * rate;
        // Audio that has gone away is drawn as nothing. Playing it reports the error.
        columns(
            audio,
            peaks,
            channel,
            first_sample,
            samples_per_column,
            column_count,
        )
        .unwrap_or_default()
    })
}

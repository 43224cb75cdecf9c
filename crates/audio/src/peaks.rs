//! A pyramid of minima and maxima, from which a waveform is drawn at any zoom.

use anyhow::Result;
use juncture_base::Progress;
use rayon::prelude::*;

use super::audio::Audio;

/// Frames in a bin of the lowest level. A view finer than this reads the samples.
const FINEST_BIN_FRAMES: usize = 128;
/// Bins of one level in a bin of the next.
const BINS_PER_PARENT: usize = 4;
const BINS_PER_READ: usize = 2048;
/// A view is drawn from the coarsest level that has this many bins in a column.
const BINS_PER_COLUMN: f64 = 2.0;
/// Before the pyramid is built, a column shows at most this many frames from its start.
const PREVIEW_FRAMES: usize = 1024;

/// The lowest and the highest sample of a stretch. An empty stretch has two zeros.
type Extremes = [f32; 2];

pub struct Peaks {
    /// The bins of each level, the finest level first.
    levels: Vec<Vec<Extremes>>,
}

impl Peaks {
    pub fn new(audio: &Audio, channel: Option<usize>, progress: &Progress) -> Result<Self> {
        let mut levels = Vec::new();
        let mut level = finest_level(audio, channel, progress)?;
        while level.len() > 1 {
            let coarser = level
                .chunks(BINS_PER_PARENT)
                .map(extremes_of_bins)
                .collect();
            levels.push(level);
            level = coarser;
        }
        levels.push(level);
        Ok(Self { levels })
    }

    fn columns(&self, grid: Grid) -> Vec<Extremes> {
        let widest_bin = grid.step / FINEST_BIN_FRAMES as f64 / BINS_PER_COLUMN;
        let wanted_depth = widest_bin.log(BINS_PER_PARENT as f64).max(0.0) as usize;
        let depth = wanted_depth.min(self.levels.len() - 1);
        let level = &self.levels[depth];
        let bin_frames = FINEST_BIN_FRAMES * BINS_PER_PARENT.pow(depth as u32);

        let first_bin = |column: usize| (grid.first_frame(column) / bin_frames).min(level.len());
        (0..grid.count)
            .map(|column| extremes_of_bins(&level[first_bin(column)..first_bin(column + 1)]))
            .collect()
    }
}

fn finest_level(
    audio: &Audio,
    channel: Option<usize>,
    progress: &Progress,
) -> Result<Vec<Extremes>> {
    let bin_count = (audio.frames() as usize).div_ceil(FINEST_BIN_FRAMES);
    let mut level = vec![[0.0; 2]; bin_count];
    progress.begin("Drawing the waveform", bin_count);

    let blocks = level.par_chunks_mut(BINS_PER_READ).enumerate();
    blocks.try_for_each(|(block, bins)| {
        let start = block * BINS_PER_READ * FINEST_BIN_FRAMES;
        let mut samples = vec![0.0; bins.len() * FINEST_BIN_FRAMES];
        audio.read(channel, start as i64, &mut samples)?;
        for (bin, samples) in bins.iter_mut().zip(samples.chunks(FINEST_BIN_FRAMES)) {
            *bin = extremes_of_samples(samples);
        }
        progress.advance(bins.len())
    })?;
    Ok(level)
}

/// A view's columns: `count` of them, each `step` frames wide, from frame `start` on.
#[derive(Clone, Copy)]
struct Grid {
    start: f64,
    step: f64,
    count: usize,
}

impl Grid {
    fn first_frame(self, column: usize) -> usize {
        (self.start + self.step * column as f64).max(0.0) as usize
    }
}

/// The lowest and highest sample in each of `count` columns of `step` frames from frame `start`.
pub fn columns(
    audio: &Audio,
    peaks: Option<&Peaks>,
    channel: Option<usize>,
    start: f64,
    step: f64,
    count: usize,
) -> Result<Vec<Extremes>> {
    if step < FINEST_BIN_FRAMES as f64 {
        return exact_columns(audio, channel, start, step, count);
    }
    let grid = Grid { start, step, count };
    match peaks {
        Some(peaks) => Ok(peaks.columns(grid)),
        None => preview_columns(audio, channel, grid),
    }
}

/// Like [`columns`], but always from every sample.
pub fn exact_columns(
    audio: &Audio,
    channel: Option<usize>,
    start: f64,
    step: f64,
    count: usize,
) -> Result<Vec<Extremes>> {
    let grid = Grid { start, step, count };
    let origin = grid.first_frame(0);
    let mut samples = vec![0.0; grid.first_frame(count) - origin + 1];
    audio.read(channel, origin as i64, &mut samples)?;

    let mut columns = Vec::with_capacity(count);
    for column in 0..count {
        // A column takes in the next one's first sample, so that the two join up.
        let first = grid.first_frame(column) - origin;
        let last = grid.first_frame(column + 1) - origin;
        columns.push(extremes_of_samples(&samples[first..=last]));
    }
    Ok(columns)
}

/// Estimates each column from its first samples alone.
fn preview_columns(audio: &Audio, channel: Option<usize>, grid: Grid) -> Result<Vec<Extremes>> {
    let mut samples = vec![0.0; PREVIEW_FRAMES.min(grid.step as usize)];
    let mut columns = Vec::with_capacity(grid.count);
    for column in 0..grid.count {
        audio.read(channel, grid.first_frame(column) as i64, &mut samples)?;
        columns.push(extremes_of_samples(&samples));
    }
    Ok(columns)
}

fn extremes_of_samples(samples: &[f32]) -> Extremes {
    merge(samples.iter().map(|&sample| [sample, sample]))
}

fn extremes_of_bins(bins: &[Extremes]) -> Extremes {
    merge(bins.iter().copied())
}

fn merge(stretches: impl Iterator<Item = Extremes>) -> Extremes {
    let mut lowest = f32::MAX;
    let mut highest = f32::MIN;
    for [low, high] in stretches {
        if low < lowest {
            lowest = low;
        }
        if high > highest {
            highest = high;
        }
    }

    if lowest > highest {
        return [0.0; 2];
    }
    [lowest, highest]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_click_shows_in_its_column_at_every_zoom() {
        let click_frame = 70_000.0;
        let audio = Audio::synthetic(8000, 1, 20.0, |time, _| {
            let frame = (time * 8000.0).round();
            if frame == click_frame { 0.9 } else { 0.0 }
        });
        let peaks = Peaks::new(&audio, Some(0), &Progress::default()).unwrap();

        for step in [3.0, 300.0, 9000.0] {
            let start = click_frame - 5.5 * step;
            let shown = columns(&audio, Some(&peaks), Some(0), start, step, 10).unwrap();
            let click_column = shown.iter().position(|&[_, high]| high > 0.8);
            assert!(matches!(click_column, Some(5 | 6)), "{step}");
        }
    }
}

//! Writes sound as a 16-bit mono WAV file.

use std::io::{Seek, Write};
use std::ops::Range;

use anyhow::Result;

use super::limiter::gain_to_fit;
use super::pcm::I16_FULL_SCALE;

const FRAMES_PER_WRITE: usize = 1 << 16;

/// Writes `frames` to `out`. The function `read` fills a block with the samples from a frame on.
///
/// If any sample lies above full scale, all are turned down alike, so that none is clipped.
pub(crate) fn write(
    rate: u32,
    frames: Range<i64>,
    read: impl Fn(i64, &mut [f32]) -> Result<()>,
    out: impl Write + Seek,
) -> Result<()> {
    let blocks = || {
        frames.clone().step_by(FRAMES_PER_WRITE).map(|start| {
            let mut block = vec![0.0; FRAMES_PER_WRITE.min((frames.end - start) as usize)];
            read(start, &mut block).map(|()| block)
        })
    };
    let mut gain = 1.0_f32;
    for block in blocks() {
        gain = gain.min(gain_to_fit(&block?));
    }

    let mut writer = hound::WavWriter::new(out, mono_spec(rate))?;
    for block in blocks() {
        for sample in block? {
            writer.write_sample(to_sample(sample * gain))?;
        }
    }
    Ok(writer.finalize()?)
}

pub fn mono_spec(rate: u32) -> hound::WavSpec {
    hound::WavSpec {
        channels: 1,
        sample_rate: rate,
        bits_per_sample: 16,
        sample_format: hound::SampleFormat::Int,
    }
}

pub fn to_sample(value: f32) -> i16 {
    (value * I16_FULL_SCALE).round() as i16
}

//! The pitch of one channel.

use std::path::PathBuf;

use anyhow::{Result, ensure};
use juncture_audio::Audio;
use juncture_core::Progress;
use juncture_prosody::{Levels, Probe, Track};
use pyo3::prelude::*;

use super::job;

/// The F0, the stylized F0 and the energy, each as the bytes of 32-bit floats.
type Frames = [Vec<u8>; 3];
/// The floor and the ceiling. One that is not given is found from the recording.
type Limits = [Option<f32>; 2];

/// Channels count from 1. Without one, it is the first that is not dead.
#[pyfunction]
pub fn pitch_of_file(
    python: Python,
    path: PathBuf,
    channel: Option<usize>,
    limits: Limits,
) -> PyResult<Frames> {
    job::run(python, |progress, diagnostics| {
        let audio = Audio::open(&[path], progress)?;
        diagnostics.extend_from_slice(audio.diagnostics());
        let count = audio.channels();
        let channel = match channel {
            Some(number) => {
                ensure!(
                    (1..=count).contains(&number),
                    "channels count from 1, and the file has {count}"
                );
                number - 1
            }
            None if count == 1 => 0,
            None => Levels::of(&audio, progress)?.live_channels()[0],
        };
        frames(&audio, channel, limits, progress)
    })
}

#[pyfunction]
pub fn pitch_of_samples(
    python: Python,
    samples: &[u8],
    rate: u32,
    limits: Limits,
) -> PyResult<Frames> {
    job::run(python, |progress, _| {
        let samples = Vec::from_iter(
            samples
                .as_chunks()
                .0
                .iter()
                .copied()
                .map(f32::from_ne_bytes),
        );
        frames(&Audio::of_samples(rate, 1, &samples)?, 0, limits, progress)
    })
}

fn frames(audio: &Audio, channel: usize, limits: Limits, progress: &Progress) -> Result<Frames> {
    let track = Track::new(
        audio,
        Some(channel),
        Probe::completed(limits, audio, channel)?,
        progress,
    )?;
    let bytes = |values: &Vec<f32>| {
        values
            .iter()
            .flat_map(|value| value.to_ne_bytes())
            .collect()
    };
    Ok([&track.f0, &track.stylized, &track.raw.energy].map(bytes))
}

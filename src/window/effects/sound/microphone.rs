//! The system's sound input.

use std::time::{Duration, Instant};

use anyhow::{Context, Result, anyhow, bail, ensure};
use cpal::traits::{DeviceTrait, HostTrait, StreamTrait};
use cpal::{FromSample, I24, SampleFormat, SizedSample};
use crossbeam_channel::{Receiver, Sender};

use super::stream::{LONGEST_SILENCE, Stream, on_fatal_error};

/// Where a recording's sound comes from.
pub trait Input {
    fn rate(&self) -> u32;

    /// The samples of one channel that have come in within this time. It is an error if no more will come.
    fn take(&mut self, wait: Duration) -> Result<Vec<f32>>;
}

/// The microphone, which is on until this is dropped.
pub struct Microphone {
    rate: u32,
    arrivals: Receiver<Result<Vec<f32>>>,
    last_arrival: Instant,
    _stream: Stream,
}

impl Microphone {
    /// Opens whatever is the system's default input at this moment.
    pub fn open() -> Result<Self> {
        ensure!(!cfg!(test), "tests hear no sound");
        let device = cpal::default_host().default_input_device();
        let device = device.context("the system lists none")?;
        let config = device.default_input_config()?;
        let build = match config.sample_format() {
            SampleFormat::F32 => build_stream::<f32>,
            SampleFormat::F64 => build_stream::<f64>,
            SampleFormat::I16 => build_stream::<i16>,
            SampleFormat::I24 => build_stream::<I24>,
            SampleFormat::I32 => build_stream::<i32>,
            SampleFormat::U8 => build_stream::<u8>,
            SampleFormat::U16 => build_stream::<u16>,
            other => bail!("it gives only {other} samples"),
        };
        let (sender, arrivals) = crossbeam_channel::unbounded();
        let stream = build(&device, config.config(), sender)?;
        stream.play()?;
        Ok(Self {
            rate: config.sample_rate(),
            arrivals,
            last_arrival: Instant::now(),
            _stream: Stream::new(stream),
        })
    }
}

impl Input for Microphone {
    fn rate(&self) -> u32 {
        self.rate
    }

    fn take(&mut self, wait: Duration) -> Result<Vec<f32>> {
        std::thread::sleep(wait);
        let mut samples = Vec::new();
        for arrival in self.arrivals.try_iter() {
            samples.extend(arrival?);
        }
        if !samples.is_empty() {
            self.last_arrival = Instant::now();
        }
        ensure!(
            self.last_arrival.elapsed() < LONGEST_SILENCE,
            "it stopped giving sound"
        );
        Ok(samples)
    }
}

fn build_stream<T: SizedSample>(
    device: &cpal::Device,
    config: cpal::StreamConfig,
    sender: Sender<Result<Vec<f32>>>,
) -> Result<cpal::Stream>
where
    f32: FromSample<T>,
{
    // Sending fails only once the microphone is being turned off.
    let error_sender = sender.clone();
    let channels = usize::from(config.channels);
    let on_sound = move |samples: &[T], _: &cpal::InputCallbackInfo| {
        let mix = |frame: &[T]| -> f32 {
            let values = frame.iter().map(|sample| sample.to_sample::<f32>());
            values.sum::<f32>() / channels as f32
        };
        let _ = sender.send(Ok(samples.chunks(channels).map(mix).collect()));
    };
    let on_error = on_fatal_error(move |error| {
        let _ = error_sender.send(Err(anyhow!("{error}")));
    });
    Ok(device.build_input_stream(config, on_sound, on_error, None)?)
}

//! The system's sound input.

use std::time::{Duration, Instant};

use anyhow::{Context, Result, anyhow, bail, ensure};
use cpal::traits::{DeviceTrait, HostTrait, StreamTrait};
use cpal::{ErrorKind, FromSample, I24, SampleFormat, SizedSample};
use crossbeam_channel::{Receiver, Sender};

use super::stream::{LONGEST_SILENCE, Stream, on_fatal_error};

/// Where a recording's sound comes from.
pub trait Input {
    fn rate(&self) -> u32;

    fn channels(&self) -> u16;

    /// What has come in within this time. It is an error if no more will come.
    fn take(&mut self, wait: Duration) -> Result<Arrival>;
}

#[derive(Default)]
pub struct Arrival {
    /// The channels are interleaved.
    pub samples: Vec<f32>,
    /// Whether the system has dropped some sound.
    pub has_a_gap: bool,
}

/// The microphone, which is on until this is dropped.
pub struct Microphone {
    config: cpal::StreamConfig,
    arrivals: Receiver<Result<Arrival>>,
    last_arrival: Instant,
    _stream: Stream,
}

impl Microphone {
    pub fn names() -> Result<Vec<String>> {
        let devices = cpal::default_host().input_devices()?;
        let mut names = Vec::from_iter(
            devices
                .filter(is_a_source)
                .filter_map(|device| name_of(&device)),
        );
        names.sort();
        names.dedup();
        Ok(names)
    }

    /// Opens the input of this name, or else whatever is the system's default at this moment.
    pub fn open(name: Option<&str>) -> Result<Self> {
        ensure!(!cfg!(test), "tests hear no sound");
        let device = device_named(name)?;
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
            config: config.config(),
            arrivals,
            last_arrival: Instant::now(),
            _stream: Stream::new(stream),
        })
    }
}

/// ALSA lists its converters and filters among the inputs.
fn is_a_source(device: &cpal::Device) -> bool {
    let id = device.id().map(|id| id.to_string()).unwrap_or_default();
    !cfg!(target_os = "linux")
        || ["CARD=", "pulse", "pipewire"]
            .iter()
            .any(|mark| id.contains(mark))
}

fn name_of(device: &cpal::Device) -> Option<String> {
    Some(device.description().ok()?.name().to_owned())
}

fn device_named(name: Option<&str>) -> Result<cpal::Device> {
    let host = cpal::default_host();
    if let Some(name) = name {
        let found = host
            .input_devices()?
            .find(|device| name_of(device).as_deref() == Some(name));
        return found.with_context(|| format!("“{name}” is not plugged in"));
    }
    let default = host
        .default_input_device()
        .context("the system lists none")?;
    // Windows ends a stream from the default when that changes, but not one from the same device by its own name.
    let id = default.id().ok().filter(|_| cfg!(windows));
    Ok(id.and_then(|id| host.device_by_id(&id)).unwrap_or(default))
}

impl Input for Microphone {
    fn rate(&self) -> u32 {
        self.config.sample_rate
    }

    fn channels(&self) -> u16 {
        self.config.channels
    }

    fn take(&mut self, wait: Duration) -> Result<Arrival> {
        std::thread::sleep(wait);
        let mut all = Arrival::default();
        for arrival in self.arrivals.try_iter() {
            let Arrival { samples, has_a_gap } = arrival?;
            all.samples.extend(samples);
            all.has_a_gap |= has_a_gap;
        }
        if !all.samples.is_empty() {
            self.last_arrival = Instant::now();
        }
        ensure!(
            self.last_arrival.elapsed() < LONGEST_SILENCE,
            "it stopped giving sound"
        );
        Ok(all)
    }
}

fn build_stream<T: SizedSample>(
    device: &cpal::Device,
    config: cpal::StreamConfig,
    sender: Sender<Result<Arrival>>,
) -> Result<cpal::Stream>
where
    f32: FromSample<T>,
{
    // Sending fails only once the microphone is being turned off.
    let (error_sender, gap_sender) = (sender.clone(), sender.clone());
    let on_sound = move |samples: &[T], _: &cpal::InputCallbackInfo| {
        let samples = samples.iter().map(|sample| sample.to_sample()).collect();
        let _ = sender.send(Ok(Arrival {
            samples,
            has_a_gap: false,
        }));
    };
    let on_other_error = on_fatal_error(move |error| {
        let _ = error_sender.send(Err(anyhow!("{error}")));
    });
    let on_error = move |error: cpal::Error| match error.kind() {
        ErrorKind::Xrun => {
            _ = gap_sender.send(Ok(Arrival {
                samples: Vec::new(),
                has_a_gap: true,
            }))
        }
        _ => on_other_error(error),
    };
    Ok(device.build_input_stream(config, on_sound, on_error, None)?)
}

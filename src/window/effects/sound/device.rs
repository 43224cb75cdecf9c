//! The system's sound output.

use std::any::Any;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Instant;

use anyhow::{Context, Result, bail, ensure};
use cpal::traits::{DeviceTrait, HostTrait, StreamTrait};
use cpal::{FromSample, I24, SampleFormat, SizedSample, U24};

use super::sample_queue::SampleQueue;
use super::stream::{LONGEST_SILENCE, Stream, on_fatal_error};

/// Wakes the window, which may be idle.
pub type Wake = Arc<dyn Fn() + Send + Sync>;

pub struct Device {
    pub rate: u32,
    pub health: Health,
    /// The device plays until this stream is dropped.
    pub _stream: Box<dyn Any>,
}

/// What a device's callbacks say about it. Some devices report that they are gone, and some only fall silent.
#[derive(Clone)]
pub struct Health(Arc<Mutex<HealthReport>>);

struct HealthReport {
    last_request: Instant,
    error: Option<String>,
}

impl Health {
    pub fn new(now: Instant) -> Self {
        Self(Arc::new(Mutex::new(HealthReport {
            last_request: now,
            error: None,
        })))
    }

    fn report(&self) -> MutexGuard<'_, HealthReport> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn note_request(&self, now: Instant) {
        self.report().last_request = now;
    }

    pub fn note_error(&self, error: String) {
        self.report().error = Some(error);
    }

    /// Why the device is of no more use, or `None` while it works.
    pub fn loss(&self, now: Instant) -> Option<String> {
        let report = self.report();
        if report.error.is_some() {
            return report.error.clone();
        }
        let is_silent = now.saturating_duration_since(report.last_request) > LONGEST_SILENCE;
        is_silent.then(|| "it stopped asking for sound".to_owned())
    }
}

/// What the callbacks of a stream share with the player.
struct CallbackState {
    queue: SampleQueue,
    health: Health,
    wake: Wake,
}

/// Opens whatever is the system's default device at this moment.
pub fn open_default(queue: &SampleQueue, wake: &Wake) -> Result<Device> {
    ensure!(!cfg!(test), "tests make no sound");
    let device = cpal::default_host().default_output_device();
    let device = device.context("the system lists none")?;
    let config = device.default_output_config()?;
    let health = Health::new(Instant::now());
    let shared = CallbackState {
        queue: queue.clone(),
        health: health.clone(),
        wake: wake.clone(),
    };
    let build = builder_for(config.sample_format())?;
    let stream = build(&device, config.config(), shared)?;
    stream.play()?;
    Ok(Device {
        rate: config.sample_rate(),
        health,
        _stream: Box::new(Stream::new(stream)),
    })
}

type Builder = fn(&cpal::Device, cpal::StreamConfig, CallbackState) -> Result<cpal::Stream>;

fn builder_for(format: SampleFormat) -> Result<Builder> {
    Ok(match format {
        SampleFormat::F32 => build_stream::<f32>,
        SampleFormat::F64 => build_stream::<f64>,
        SampleFormat::I8 => build_stream::<i8>,
        SampleFormat::I16 => build_stream::<i16>,
        SampleFormat::I24 => build_stream::<I24>,
        SampleFormat::I32 => build_stream::<i32>,
        SampleFormat::I64 => build_stream::<i64>,
        SampleFormat::U8 => build_stream::<u8>,
        SampleFormat::U16 => build_stream::<u16>,
        SampleFormat::U24 => build_stream::<U24>,
        SampleFormat::U32 => build_stream::<u32>,
        SampleFormat::U64 => build_stream::<u64>,
        other => bail!("it takes only {other} samples"),
    })
}

fn build_stream<T: SizedSample + FromSample<f32>>(
    device: &cpal::Device,
    config: cpal::StreamConfig,
    shared: CallbackState,
) -> Result<cpal::Stream> {
    let CallbackState {
        queue,
        health,
        wake,
    } = shared;
    let channels = usize::from(config.channels);
    let rate = config.sample_rate;

    let watched = health.clone();
    let on_request = move |out: &mut [T], info: &cpal::OutputCallbackInfo| {
        let now = Instant::now();
        watched.note_request(now);
        let times = info.timestamp();
        let heard = now + times.playback.duration_since(times.callback);
        queue.fill(out.len() / channels, rate, heard, |frame, value| {
            out[frame * channels..][..channels].fill(to_sample(value));
        });
    };
    let on_error = on_fatal_error(move |error| {
        health.note_error(error.to_string());
        wake();
    });
    Ok(device.build_output_stream(config, on_request, on_error, None)?)
}

fn to_sample<T: SizedSample + FromSample<f32>>(value: f32) -> T {
    // A sample of exactly 1 does not fit in 24 bits, and would come out as the lowest value.
    const LOUDEST: f32 = 1.0 - f32::EPSILON;
    T::from_sample(value.clamp(-1.0, LOUDEST))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_pcm_format_is_played() {
        use SampleFormat::*;
        for format in [F32, F64, I8, I16, I24, I32, I64, U8, U16, U24, U32, U64] {
            assert!(builder_for(format).is_ok(), "{format}");
        }
        assert!(builder_for(DsdU8).is_err());
    }

    #[test]
    fn a_loud_sample_stays_within_24_bits() {
        assert_eq!(to_sample::<I24>(1.5).inner(), (1 << 23) - 1);
        assert_eq!(to_sample::<I24>(-1.5).inner(), -(1 << 23));
    }
}

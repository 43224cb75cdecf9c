//! Makes the samples of one playback: it joins the spans, changes their speed, and converts them to the device's rate.

use std::sync::Arc;
use std::time::{Duration, Instant};

use anyhow::Result;
use juncture_audio::Audio;
use juncture_audio::limiter::Limiter;
use juncture_audio::montage::Montage;
use juncture_audio::resample::Resampler;
use juncture_audio::stretch::Stretcher;
use juncture_editor::effect::PlayRequest;

use super::sample_queue::{Sample, SampleQueue};

/// The queue is kept filled with this many seconds of sound.
const AHEAD_SECONDS: f64 = 0.4;
const NAP: Duration = Duration::from_millis(20);

pub struct Feeder {
    queue: SampleQueue,
    /// The number of the playback that this feeder fills the queue for.
    play: u64,
    audio: Arc<Audio>,
    montage: Montage,
    speed: f64,
    looping: bool,
    /// The device's sample rate.
    rate: u32,
    stretcher: Stretcher,
    resampler: Resampler,
    limiter: Limiter,
}

impl Feeder {
    /// Starts a playback, which ends the one before it.
    pub fn new(queue: &SampleQueue, playing: PlayRequest, rate: u32, now: Instant) -> Self {
        let audio = playing.audio;
        let montage = Montage::new(&audio, &playing.spans, playing.channel);
        let start = montage.source_frame(0) as f64 / f64::from(audio.rate());
        Self {
            queue: queue.clone(),
            play: queue.restart(Some(start), now),
            stretcher: Stretcher::new(&audio, playing.speed),
            resampler: Resampler::new(audio.rate(), rate),
            limiter: Limiter::new(rate),
            audio,
            montage,
            speed: playing.speed,
            looping: playing.looping,
            rate,
        }
    }

    pub fn run(mut self) {
        while self.top_up() {
            std::thread::sleep(NAP);
        }
    }

    /// Fills the queue, and says whether there is more to come.
    pub fn top_up(&mut self) -> bool {
        let enough = (AHEAD_SECONDS * f64::from(self.rate)) as usize;
        while self.queue.lock().samples.len() < enough {
            // The queue is not locked while the audio is read, so that the device never waits for the disk.
            let next = self.next_samples();
            let mut queue = self.queue.lock();
            if queue.play != self.play {
                return false;
            }
            match next {
                Ok(Some(samples)) => queue.samples.extend(samples),
                Ok(None) if self.looping && self.montage.frames() > 0 => {
                    self.stretcher = Stretcher::new(&self.audio, self.speed);
                }
                Ok(None) => {
                    queue.feeding = false;
                    return false;
                }
                Err(error) => {
                    queue.feeding = false;
                    queue.failure = Some(format!("{error:#}"));
                    return false;
                }
            }
        }
        self.queue.lock().play == self.play
    }

    /// The next samples, or `None` at the end of the montage.
    fn next_samples(&mut self) -> Result<Option<Vec<Sample>>> {
        let Some((frame, hop)) = self.stretcher.next(&self.audio, &self.montage)? else {
            return Ok(None);
        };
        let start = self.montage.source_frame(frame) as f64 / f64::from(self.audio.rate());
        let step = self.speed / f64::from(self.rate);
        // The resampler lags, so the first samples to come out belong to the previous hop.
        let start = start - self.resampler.owed() as f64 * step;
        let mut values = self.resampler.push(&hop);
        self.limiter.apply(&mut values);
        let mut samples = Vec::new();
        for (index, value) in values.into_iter().enumerate() {
            let time = start + index as f64 * step;
            samples.push(Sample { value, time });
        }
        Ok(Some(samples))
    }
}

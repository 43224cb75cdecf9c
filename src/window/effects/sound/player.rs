//! Starts and stops the sound, and opens the default device again when the last one goes away.

use std::sync::Arc;
use std::time::Instant;

use anyhow::{Context, Result, anyhow};
use juncture_editor::effect::PlayRequest;

use super::device::{self, Device};
use super::feeder::Feeder;
use super::sample_queue::SampleQueue;

pub type Opener = Box<dyn Fn(&SampleQueue) -> Result<Device>>;

pub struct Player {
    queue: SampleQueue,
    open: Opener,
    /// The device, or why there is none.
    device: Result<Device, String>,
}

impl Player {
    /// `wake` is called, from another thread, when the device fails.
    pub fn new(wake: impl Fn() + Send + Sync + 'static) -> Self {
        let wake: device::Wake = Arc::new(wake);
        Self::with_opener(Box::new(move |queue| device::open_default(queue, &wake)))
    }

    pub fn with_opener(open: Opener) -> Self {
        let mut player = Self {
            queue: SampleQueue::default(),
            open,
            device: Err(String::new()),
        };
        player.reopen();
        player
    }

    fn reopen(&mut self) {
        // The old stream is closed first, since some devices allow only one.
        self.device = Err(String::new());
        let opened = (self.open)(&self.queue).context("no sound device");
        self.device = opened.map_err(|error| format!("{error:#}"));
    }

    /// Why the open device is of no more use, or `None` while it works.
    fn loss(&self) -> Option<String> {
        self.device.as_ref().ok()?.health.loss(Instant::now())
    }

    /// Why nothing can be heard.
    pub fn fault(&self) -> Option<String> {
        self.device.as_ref().err().cloned()
    }

    pub fn play(&mut self, playing: PlayRequest) -> Result<()> {
        if self.device.is_err() || self.loss().is_some() {
            self.stop();
            self.reopen();
        }
        let device = self.device.as_ref().map_err(|fault| anyhow!("{fault}"))?;
        let feeder = Feeder::new(&self.queue, playing, device.rate, Instant::now());
        std::thread::spawn(move || feeder.run());
        Ok(())
    }

    pub fn stop(&self) {
        self.queue.restart(None, Instant::now());
    }

    /// The time that is being heard, or `None` when nothing plays.
    pub fn position(&self) -> Option<f64> {
        self.queue.position(Instant::now())
    }

    /// Returns why playback has ended early, if it has. Call it once a frame.
    ///
    /// A device that is lost while nothing plays is left until the next playback, which opens the default one.
    pub fn check(&mut self) -> Option<String> {
        let failure = self.queue.lock().failure.take();
        if failure.is_some() {
            self.stop();
            return failure;
        }
        self.position()?;
        let loss = self.loss()?;
        self.stop();
        self.reopen();
        Some(format!(
            "the sound device went away ({loss}); play again to use the default one"
        ))
    }

    /// Puts the cursor at `time` without a device.
    #[cfg(test)]
    pub fn pretend(&self, time: f64) {
        self.queue.restart(Some(time), Instant::now());
    }
}

impl Drop for Player {
    fn drop(&mut self) {
        self.stop();
    }
}

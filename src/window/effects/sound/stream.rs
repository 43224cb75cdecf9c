//! What the output and the microphone share to survive a sound server that fails or dies.

use std::time::Duration;

use cpal::ErrorKind;

/// A device that asks for no sound for this long is lost. A working one asks many times a second, but a wireless one
/// may take two seconds to wake up.
pub const LONGEST_SILENCE: Duration = Duration::from_secs(3);
/// The pause after an error. A dead sound server gives errors without end, and would otherwise keep a core busy.
const REST_AFTER_ERROR: Duration = Duration::from_millis(10);
/// A healthy stream closes in less than this.
const LONGEST_CLOSING: Duration = Duration::from_millis(500);

/// A stream that runs until it is dropped.
pub struct Stream(Option<cpal::Stream>);

impl Stream {
    pub fn new(stream: cpal::Stream) -> Self {
        Self(Some(stream))
    }
}

impl Drop for Stream {
    /// Closing can hang for good once the sound server has died, so a thread of its own does it.
    fn drop(&mut self) {
        let stream = self.0.take();
        let (report_closed, closed) = crossbeam_channel::bounded(1);
        std::thread::spawn(move || {
            drop(stream);
            let _ = report_closed.send(());
        });
        // Some devices allow only one stream, and the caller may be about to open the next.
        let _ = closed.recv_timeout(LONGEST_CLOSING);
    }
}

/// A stream's error callback, which passes on only the errors that end the stream.
pub fn on_fatal_error(report: impl Fn(cpal::Error)) -> impl Fn(cpal::Error) {
    move |error| match error.kind() {
        ErrorKind::DeviceChanged | ErrorKind::Xrun | ErrorKind::RealtimeDenied => {}
        // PulseAudio may give this error as a stream starts. If it is fatal, the device falls silent, which is
        // noticed.
        ErrorKind::BackendError => std::thread::sleep(REST_AFTER_ERROR),
        _ => report(error),
    }
}

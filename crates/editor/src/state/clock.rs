//! Measures the time that a person works, without their breaks.

/// A longer time without a key, a click or sound is a break.
const IDLE_SECONDS: f64 = 60.0;

#[derive(Default)]
pub struct Clock {
    /// Seconds since the window opened.
    pub now: f64,
    last_activity: f64,
}

impl Clock {
    /// Notes that the person is at work, and returns the seconds of work since the last time.
    pub(crate) fn note_activity(&mut self) -> f64 {
        let gap = self.now - self.last_activity;
        self.last_activity = self.now;
        if gap <= IDLE_SECONDS { gap } else { 0.0 }
    }
}

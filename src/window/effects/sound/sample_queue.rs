//! The queue between the feeder and the device.

use std::collections::VecDeque;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

/// The cursor moves once in this many samples.
const MARK_SAMPLES: usize = 64;

#[derive(Clone, Default)]
pub struct SampleQueue(Arc<Mutex<QueueState>>);

#[derive(Default)]
pub struct QueueState {
    /// Counts the playbacks, so that the feeder of an earlier one knows to stop.
    pub play: u64,
    /// Whether the feeder has more to add.
    pub feeding: bool,
    pub samples: VecDeque<Sample>,
    /// Why the feeder ended early.
    pub failure: Option<String>,
    marks: VecDeque<Mark>,
}

pub struct Sample {
    pub value: f32,
    /// The sample's time in the recording.
    pub time: f64,
}

/// The instant at which a time in the recording is heard. A time of `None` is the end of the playback.
struct Mark {
    heard: Instant,
    time: Option<f64>,
}

impl SampleQueue {
    pub fn lock(&self) -> MutexGuard<'_, QueueState> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Starts a playback at time `from`, or with `None` stops. Returns the playback's number.
    pub fn restart(&self, from: Option<f64>, now: Instant) -> u64 {
        let first = Mark {
            heard: now,
            time: from,
        };
        let mut queue = self.lock();
        *queue = QueueState {
            play: queue.play + 1,
            feeding: from.is_some(),
            marks: VecDeque::from([first]),
            ..QueueState::default()
        };
        queue.play
    }

    /// Gives the device `count` samples at `rate`, the first of which will be heard at `heard`.
    pub fn fill(&self, count: usize, rate: u32, heard: Instant, mut put: impl FnMut(usize, f32)) {
        let mut queue = self.lock();
        for index in 0..count {
            let mark = |time| Mark {
                heard: heard + Duration::from_secs_f64(index as f64 / f64::from(rate)),
                time,
            };
            match queue.samples.pop_front() {
                Some(sample) => {
                    if index % MARK_SAMPLES == 0 {
                        queue.marks.push_back(mark(Some(sample.time)));
                    }
                    put(index, sample.value);
                }
                None => {
                    let was_playing = queue.marks.back().is_some_and(|last| last.time.is_some());
                    if was_playing && !queue.feeding {
                        queue.marks.push_back(mark(None));
                    }
                    put(index, 0.0);
                }
            }
        }
    }

    /// The time in the recording that is heard at `now`.
    pub fn position(&self, now: Instant) -> Option<f64> {
        let mut queue = self.lock();
        while queue.marks.get(1).is_some_and(|next| next.heard <= now) {
            queue.marks.pop_front();
        }
        queue.marks.front()?.time
    }
}

//! How far a long job has come, and whether someone asked it to stop.

use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering};

use anyhow::{Result, ensure};

#[derive(Default)]
pub struct Progress {
    stage: Mutex<Stage>,
    cancelled: AtomicBool,
}

/// The part of the job that is running.
#[derive(Default)]
struct Stage {
    name: &'static str,
    steps_done: usize,
    steps: usize,
}

/// How far a job has come at one moment.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct ProgressReport {
    pub stage: &'static str,
    /// The share of the stage that is done.
    pub done: f32,
}

impl Progress {
    /// For a job that nobody watches or cancels.
    pub fn none() -> Self {
        Self::default()
    }

    /// Starts a stage that has this many steps.
    pub fn begin(&self, name: &'static str, steps: usize) {
        if let Ok(mut stage) = self.stage.lock() {
            *stage = Stage {
                name,
                steps_done: 0,
                steps,
            };
        }
    }

    /// Counts steps as done. Fails once the job is cancelled, which ends it through `?`.
    pub fn advance(&self, steps: usize) -> Result<()> {
        if let Ok(mut stage) = self.stage.lock() {
            stage.steps_done += steps;
        }
        ensure!(!self.cancelled.load(Ordering::Relaxed), "cancelled");
        Ok(())
    }

    pub fn cancel(&self) {
        self.cancelled.store(true, Ordering::Relaxed);
    }

    pub fn read(&self) -> ProgressReport {
        let Ok(stage) = self.stage.lock() else {
            return ProgressReport::default();
        };
        ProgressReport {
            stage: stage.name,
            done: stage.steps_done as f32 / stage.steps.max(1) as f32,
        }
    }
}

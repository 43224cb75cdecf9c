//! A thread with its own copy of the transcript, which writes unsaved work as it is done.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::thread::JoinHandle;

use crossbeam_channel::{Receiver, Sender};
use juncture_editor::effect::Unsaved;
use juncture_editor::state::Change;
use juncture_transcript::Transcript;

use super::slot::Slot;

struct News {
    changes: Vec<Change>,
    unsaved: Option<Unsaved>,
}

/// The two are taken only when it is dropped.
pub struct Autosave {
    sender: Option<Sender<News>>,
    thread: Option<JoinHandle<()>>,
}

impl Autosave {
    /// Recovered work goes on in the slot that it came from. `warn` hears when writing begins to fail.
    pub fn start(
        home: &Path,
        recovered_from: Option<PathBuf>,
        transcript: Arc<Transcript>,
        warn: impl Fn(String) + Send + 'static,
    ) -> Self {
        let slot = match recovered_from {
            Some(path) => Slot::at(path),
            None => Slot::fresh(home),
        };
        let (sender, receiver) = crossbeam_channel::unbounded();
        let thread = std::thread::spawn(move || {
            serve(slot, Arc::unwrap_or_clone(transcript), &receiver, &warn);
        });
        Self {
            sender: Some(sender),
            thread: Some(thread),
        }
    }

    pub fn send(&self, changes: Vec<Change>, unsaved: Option<Unsaved>) {
        if let Some(sender) = &self.sender {
            // The thread listens for as long as the sender lives.
            let _ = sender.send(News { changes, unsaved });
        }
    }
}

impl Drop for Autosave {
    /// Waits for the last write.
    fn drop(&mut self) {
        self.sender = None;
        if let Some(thread) = self.thread.take() {
            let _ = thread.join();
        }
    }
}

fn serve(mut slot: Slot, mut transcript: Transcript, news: &Receiver<News>, warn: &dyn Fn(String)) {
    let mut was_failing = false;
    while let Ok(latest) = news.recv() {
        for change in &latest.changes {
            change.apply(&mut transcript);
        }
        // Changes that came in during the last write are written together.
        if !news.is_empty() {
            continue;
        }
        let Some(unsaved) = latest.unsaved else {
            slot.clear();
            continue;
        };
        let result = slot.write(&transcript, &unsaved);
        if let Err(error) = &result
            && !was_failing
        {
            warn(format!(
                "corrections cannot be kept for recovery, so save often: {error:#}"
            ));
        }
        was_failing = result.is_err();
    }
}

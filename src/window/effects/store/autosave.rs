//! A thread with its own copy of the transcript, which writes unsaved work as it is done.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::thread::JoinHandle;

use crossbeam_channel::{Receiver, Sender};
use juncture_editor::effect::Unsaved;
use juncture_editor::state::TranscriptChange;
use juncture_transcript::Transcript;

use super::recovery_file::RecoveryFile;

struct Update {
    changes: Vec<TranscriptChange>,
    unsaved: Option<Unsaved>,
}

/// The handle of the autosave thread. Its fields are `None` only while it is being dropped.
pub struct Autosave {
    sender: Option<Sender<Update>>,
    thread: Option<JoinHandle<()>>,
}

impl Autosave {
    /// Starts the thread. Recovered work goes on in the file that it came from. `warn` is called when writing begins to
    /// fail.
    pub fn start(
        home: &Path,
        recovered_from: Option<PathBuf>,
        transcript: Arc<Transcript>,
        warn: impl Fn(String) + Send + 'static,
    ) -> Self {
        let recovery_file = match recovered_from {
            Some(path) => RecoveryFile::at(path),
            None => RecoveryFile::fresh(home),
        };
        let (sender, receiver) = crossbeam_channel::unbounded();
        let thread = std::thread::spawn(move || {
            write_updates(
                recovery_file,
                Arc::unwrap_or_clone(transcript),
                &receiver,
                &warn,
            );
        });
        Self {
            sender: Some(sender),
            thread: Some(thread),
        }
    }

    pub fn send(&self, changes: Vec<TranscriptChange>, unsaved: Option<Unsaved>) {
        if let Some(sender) = &self.sender {
            // The thread listens for as long as the sender lives.
            let _ = sender.send(Update { changes, unsaved });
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

fn write_updates(
    mut recovery_file: RecoveryFile,
    mut transcript: Transcript,
    updates: &Receiver<Update>,
    warn: &dyn Fn(String),
) {
    let mut was_failing = false;
    while let Ok(latest) = updates.recv() {
        for change in &latest.changes {
            change.apply(&mut transcript);
        }
        // Changes that came in during the last write are written together.
        if !updates.is_empty() {
            continue;
        }
        let Some(unsaved) = latest.unsaved else {
            recovery_file.clear();
            continue;
        };
        let result = recovery_file.write(&transcript, &unsaved);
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

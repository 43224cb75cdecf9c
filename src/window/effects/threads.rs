//! Work off the window's thread, with progress and cancelling. A job's failure or panic is a message.

use std::any::Any;
use std::collections::HashMap;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;

use anyhow::{Result, anyhow};
use crossbeam_channel::{Receiver, Sender};
use eframe::egui::Context;
use juncture_base::{Diagnostic, Progress};
use juncture_editor::message::{Event, Message};
use juncture_editor::state::JobId;

pub type Work = Box<dyn FnOnce(&Worker) -> Result<()> + Send>;

/// Sends messages to the window from any thread, and wakes it.
#[derive(Clone)]
pub struct MessageSender {
    sender: Sender<Message>,
    ctx: Context,
}

impl MessageSender {
    pub fn send(&self, message: Message) {
        // Nobody listens once the window has closed.
        if self.sender.send(message).is_ok() {
            self.ctx.request_repaint();
        }
    }
}

/// What a job has for talking to the window.
pub struct Worker {
    pub progress: Arc<Progress>,
    id: JobId,
    to_window: MessageSender,
}

impl Worker {
    pub fn send(&self, event: Event) {
        self.to_window.send(Message::FromJob(self.id, event));
    }

    pub fn send_diagnostics(&self, diagnostics: impl Into<Vec<Diagnostic>>) {
        self.send(Event::Diagnostics(diagnostics.into()));
    }
}

pub struct Threads {
    to_window: MessageSender,
    receiver: Receiver<Message>,
    running: HashMap<JobId, Arc<Progress>>,
}

impl Threads {
    pub fn new(ctx: &Context) -> Self {
        let (sender, receiver) = crossbeam_channel::unbounded();
        Self {
            to_window: MessageSender {
                sender,
                ctx: ctx.clone(),
            },
            receiver,
            running: HashMap::new(),
        }
    }

    pub fn to_window(&self) -> MessageSender {
        self.to_window.clone()
    }

    pub fn start(&mut self, id: JobId, work: Work) {
        let worker = Worker {
            progress: Arc::default(),
            id,
            to_window: self.to_window(),
        };
        self.running.insert(id, worker.progress.clone());
        std::thread::spawn(move || {
            let result = without_panic(|| work(&worker));
            worker.to_window.send(Message::JobEnded(id, result));
        });
    }

    /// Cancels a job, which ends the next time that it reports progress.
    pub fn stop(&self, id: JobId) {
        if let Some(progress) = self.running.get(&id) {
            progress.cancel();
        }
    }

    /// The messages that have come in, and the progress of each job that still runs.
    pub fn poll(&mut self) -> Vec<Message> {
        let mut messages: Vec<Message> = self.receiver.try_iter().collect();
        for message in &messages {
            if let Message::JobEnded(id, _) = message {
                self.running.remove(id);
            }
        }
        for (&id, progress) in &self.running {
            messages.push(Message::Progress(id, progress.read()));
        }
        messages
    }
}

/// Runs some work, and turns its panic into an error.
pub fn without_panic(work: impl FnOnce() -> Result<()>) -> Result<()> {
    catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|panic| Err(describe(panic.as_ref())))
}

fn describe(panic: &(dyn Any + Send)) -> anyhow::Error {
    let cause = if let Some(text) = panic.downcast_ref::<String>() {
        text.as_str()
    } else if let Some(text) = panic.downcast_ref::<&str>() {
        text
    } else {
        "no cause given"
    };
    anyhow!("an internal error stopped this step, and your work is untouched ({cause})")
}

//! Opening other files and quitting, neither of which may lose work.

use anyhow::Result;

use super::{jobs, opening, playback, saving};
use crate::effect::{Effect, Task};
use crate::state::{ClosingAction, Dialog, JobKind, State};

/// Carries out an action that closes the session, or asks first if work would be lost by it.
pub fn close_for(state: &mut State, effects: &mut Vec<Effect>, action: ClosingAction) {
    if state.jobs.runs(JobKind::Record) {
        if action != ClosingAction::Quit {
            state.status = "stop the recording first".to_owned();
            return;
        }
        jobs::cancel(state, effects, |kind| kind == JobKind::Record);
    }
    if action == ClosingAction::Quit && state.jobs.any(JobKind::writes) {
        stop_waiting(state);
        state.dialogs.push(Dialog::WaitingToQuit);
        return;
    }
    if state.is_unsaved() {
        state.pending = Some(action);
        state
            .dialogs
            .retain(|dialog| !matches!(dialog, Dialog::Unsaved));
        state.dialogs.push(Dialog::Unsaved);
        return;
    }
    match action {
        ClosingAction::Open(request) => opening::start_reading(state, effects, request),
        ClosingAction::Recover(path) => jobs::start(state, effects, Task::Recover(path)),
        // The open session stays until the microphone is on.
        ClosingAction::Record => {
            playback::stop(state, effects);
            jobs::cancel(state, effects, |kind| kind == JobKind::Open);
            let model = state.settings.models();
            let microphone = state.settings.microphone.clone();
            jobs::start(state, effects, Task::Record { model, microphone });
        }
        ClosingAction::Quit => {
            state.closing = true;
            effects.push(Effect::CloseWindow);
        }
    }
}

/// Carries out the action that waited for the work to be saved or discarded.
pub fn continue_pending(state: &mut State, effects: &mut Vec<Effect>) {
    if let Some(action) = state.pending.take() {
        close_for(state, effects, action);
    }
}

pub fn discard(state: &mut State, effects: &mut Vec<Effect>) -> Result<()> {
    // Marking the work as saved makes the autosave delete its recovery file.
    let session = state.open_session()?;
    session.saved_at = Some(session.editor.revision().corrections);
    saving::autosave(session, effects);
    opening::close_session(state, effects);
    continue_pending(state, effects);
    Ok(())
}

/// Drops the pending action once the question about unsaved work, and every dialog that it led to, is closed.
pub fn forget_if_called_off(state: &mut State) {
    let is_about_saving = |dialog: &Dialog| {
        use Dialog::{Browser, Kept, NotSaved, Replace, Unsaved};
        matches!(
            dialog,
            Unsaved | NotSaved { .. } | Browser | Replace(..) | Kept(_)
        )
    };
    if !state.dialogs.iter().any(is_about_saving) && !state.jobs.runs(JobKind::Pick) {
        state.pending = None;
    }
}

/// Lets a waiting Quit go on after a job that writes has ended, unless a dialog says that something went wrong.
pub fn continue_after_writing(state: &mut State, effects: &mut Vec<Effect>) {
    let went_wrong = matches!(
        state.dialogs.last(),
        Some(
            Dialog::Error(_)
                | Dialog::Kept(_)
                | Dialog::FolderExported(..)
                | Dialog::Adapted { saved: None, .. }
        )
    );
    if stop_waiting(state) && !went_wrong {
        close_for(state, effects, ClosingAction::Quit);
    }
}

/// Closes the dialog in which Quit waits, and returns whether it was open.
fn stop_waiting(state: &mut State) -> bool {
    let before = state.dialogs.len();
    state
        .dialogs
        .retain(|dialog| !matches!(dialog, Dialog::WaitingToQuit));
    state.dialogs.len() < before
}

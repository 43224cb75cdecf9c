//! Asking for a path: with the system's file dialog, or with our own browser where there is none.

use anyhow::Result;

use super::jobs;
use crate::effect::{Effect, PickRequest, SessionFiles, Task};
use crate::state::{Dialog, Purpose, State};

pub fn ask(state: &mut State, effects: &mut Vec<Effect>, purpose: Purpose) -> Result<()> {
    if purpose.needs_a_session() {
        state.open_session()?;
    }
    let task = Task::Pick(picking(state, purpose));
    jobs::start(state, effects, task);
    Ok(())
}

pub fn browse(state: &mut State, effects: &mut Vec<Effect>, purpose: Purpose) {
    close_browser(state);
    state.dialogs.push(Dialog::Browser);
    effects.push(Effect::Browse(picking(state, purpose)));
}

pub fn close_browser(state: &mut State) {
    state
        .dialogs
        .retain(|dialog| !matches!(dialog, Dialog::Browser));
}

fn picking(state: &State, purpose: Purpose) -> PickRequest {
    let near = state.session.as_ref().map(|session| SessionFiles {
        source: session.source.clone(),
        project: session.project.path.clone(),
    });
    PickRequest { purpose, near }
}

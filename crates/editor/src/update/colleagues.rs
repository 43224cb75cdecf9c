//! Watching the file that the words came from, and taking in a colleague's changes.

use std::path::PathBuf;

use anyhow::Result;
use juncture_base::DiagnosticKind;
use juncture_core::{Intake, open_conflicts};

use super::{editing, jobs, saving};
use crate::effect::{Effect, IntakeRequest, Task};
use crate::state::editing::intake;
use crate::state::{Edit, JobKind, State};

/// The file is looked at no more often than once in this many seconds.
const INTERVAL: f64 = 1.5;

pub fn watch_source(state: &mut State, effects: &mut Vec<Effect>) {
    let is_busy = state
        .jobs
        .any(|kind| kind == JobKind::Intake || kind.writes());
    let Some(session) = &mut state.session else {
        return;
    };
    // A merge would take the caret out of the word that is being typed.
    let is_typing = session
        .typing
        .as_ref()
        .is_some_and(|typing| typing.is_in_a_run());
    let is_due = session
        .source_watch
        .looked_at
        .is_none_or(|then| state.clock.now - then >= INTERVAL);
    if let Some(source) = session
        .editor
        .transcript()
        .source
        .as_ref()
        .filter(|_| is_due && !is_busy && !is_typing)
    {
        session.source_watch.looked_at = Some(state.clock.now);
        effects.push(Effect::LookAtSource(source.path.clone()));
    }
}

pub fn take_stamp(state: &mut State, effects: &mut Vec<Effect>, stamp: String) -> Result<()> {
    if state
        .open_session()?
        .source_watch
        .stamp
        .replace(stamp.clone())
        != Some(stamp)
    {
        take_in(state, effects, None)?;
    }
    Ok(())
}

/// Starts merging a colleague's copy, or with `None` the file that the words came from.
pub fn take_in(state: &mut State, effects: &mut Vec<Effect>, copy: Option<PathBuf>) -> Result<()> {
    let session = state.open_session()?;
    let task = Task::TakeIn(IntakeRequest {
        ours: session.editor.snapshot(),
        corrections: session.editor.revision().corrections,
        project: session.project.path.clone(),
        choices: session.provenance.choices.clone(),
        copy,
    });
    jobs::start(state, effects, task);
    Ok(())
}

pub fn take_merged(
    state: &mut State,
    effects: &mut Vec<Effect>,
    corrections: u64,
    copy: Option<PathBuf>,
    mut merged: Intake,
) -> Result<()> {
    let session = state.open_session()?;
    if corrections != session.editor.revision().corrections {
        return take_in(state, effects, copy);
    }
    let (has_changes, diagnostics) = (merged.has_changes, std::mem::take(&mut merged.diagnostics));
    intake::take_in(&mut session.editor, merged);
    session.wants_detection |= has_changes;
    saving::autosave(session, effects);
    let conflicts = open_conflicts(session.editor.transcript());
    let goes_to_one = conflicts.is_some() && copy.is_some();

    state.withdraw_diagnostics(&[
        DiagnosticKind::SourceChanged,
        DiagnosticKind::ChangesTakenIn,
        DiagnosticKind::Conflicts,
    ]);
    state.note_all(diagnostics.into_iter().chain(conflicts).collect());
    if goes_to_one {
        editing::edit(state, effects, &Edit::Disagreement(0))?;
    } else if copy.is_some() && !has_changes {
        state.status = "their copy has nothing that yours lacks".to_owned();
    }
    Ok(())
}

/// The note about conflicts goes once the last one is settled.
pub fn withdraw_note_if_settled(state: &mut State) {
    if state
        .session
        .as_ref()
        .is_some_and(|session| session.editor.tally().in_conflict == 0)
    {
        state.withdraw_diagnostics(&[DiagnosticKind::Conflicts]);
    }
}

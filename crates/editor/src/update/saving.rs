//! Saving the project, and keeping unsaved work for recovery.

use anyhow::Result;
use juncture_core::study::OpenLayers;

use super::settings;
use crate::effect::{Effect, SaveRequest, SaveTarget, Unsaved};
use crate::message::Saved;
use crate::state::{Session, State};

/// Hands the latest changes to the recovery file. Call it after every change of the transcript.
pub fn autosave(session: &mut Session, effects: &mut Vec<Effect>) {
    let unsaved = session.is_unsaved().then(|| Unsaved {
        source: session.source.clone(),
        project: session.project.clone(),
        audio_paths: session.audio_paths.clone(),
    });
    effects.push(Effect::Autosave {
        changes: session.editor.take_changes(),
        unsaved,
    });
}

pub fn save(state: &mut State, effects: &mut Vec<Effect>, target: SaveTarget) -> Result<()> {
    let session = state.open_session()?;
    session.editor.record_work_time();
    effects.push(Effect::Save(SaveRequest {
        transcript: session.editor.snapshot(),
        corrections: session.editor.revision().corrections,
        source: session.source.clone(),
        audio_paths: session.audio_paths.clone(),
        project: session.project.clone(),
        target,
    }));
    Ok(())
}

pub fn take_saved(state: &mut State, effects: &mut Vec<Effect>, saved: Saved) -> Result<()> {
    state.status = format!("saved {}", saved.project.path.display());
    let session = state.open_session()?;
    session.project = saved.project;
    session.saved_at = Some(saved.corrections);
    session.open_layers = OpenLayers::of(session.editor.transcript());
    autosave(session, effects);

    let summary = session.summary();
    if let Some(place) = state.place_in_work_list() {
        state.work_list.items[place].take_saved(summary);
    }
    if let Some(place) = state.place_in_adjudication()
        && let Some(agreement) = &mut state.work_list.agreement
    {
        agreement.files[place].is_adjudicated = true;
    }
    settings::change(state, effects, saved.setting_to_store);
    Ok(())
}

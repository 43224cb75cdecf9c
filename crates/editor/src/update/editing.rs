//! Moving the selection and correcting the transcript.

use anyhow::{Context, Result};
use juncture_formats::bracket_line;
use juncture_transcript::{Source, TierEdit, Word};

use super::{pass, playback, saving};
use crate::effect::Effect;
use crate::state::{Edit, JUMP_MARGIN, JobKind, State};

/// The share of the view's width that is kept free beside the selection, after a step through the words.
const STEP_MARGIN: f64 = 0.08;

pub fn edit(state: &mut State, effects: &mut Vec<Effect>, edit: &Edit) -> Result<()> {
    let step = pass::pass_step_for(state, edit);
    if step.is_some() && pass::awaits_tags(state) {
        state.pass_continues_in = Some(state.open_session()?.source.clone());
        let is_under_way = state.open_session()?.segment().is_some();
        state.pass_accepts = is_under_way && *edit == Edit::Accept;
        let verb = if is_under_way { "goes on" } else { "begins" };
        state.status = format!("the pass {verb} as soon as the words are tagged");
        return Ok(());
    }
    let edit = step.as_ref().unwrap_or(edit);
    if step.is_some() {
        // The pass moves the selection by itself, and its keys are those that tag.
        state.open_session()?.typing = None;
    }
    if edit.changes_tags() || edit.changes_words() {
        select_dragged_words(state)?;
    }
    if pass::handle_key_during_playback(state, effects, edit)? {
        state.reveal_requests += 1;
        return Ok(());
    }
    apply(state, effects, edit)?;
    if edit.goes_to_an_item() {
        playback::play_for_review(state, effects);
    }
    pass::play_after(state, effects, edit)
}

/// Makes the words in a stretch that was dragged over the selection, so that a correction goes to them.
pub fn select_dragged_words(state: &mut State) -> Result<()> {
    let session = state.open_session()?;
    if let Some(stretch) = &session.stretch {
        let words = session
            .words_in(stretch)
            .context("there are no words in this stretch")?;
        session.editor.select_span(&words);
        state.playback.live_tagging = None;
    }
    Ok(())
}

/// Begins a pass that waited for its file and audio to be opened, and for its words to be tagged.
pub fn continue_pass(state: &mut State, effects: &mut Vec<Effect>) {
    let Some(session) = &state.session else {
        return;
    };
    let awaits_audio = session.measured.audio.is_none() && state.jobs.runs(JobKind::Sound);
    let is_due =
        state.pass_continues_in.as_ref() == Some(&session.source) && state.dialogs.is_empty();
    if is_due && !awaits_audio && !pass::awaits_tags(state) {
        state.pass_continues_in = None;
        let step = if std::mem::take(&mut state.pass_accepts) {
            Edit::Accept
        } else {
            Edit::Doubt(1)
        };
        if let Err(error) = edit(state, effects, &step) {
            state.status = format!("{error:#}");
        }
    }
}

fn apply(state: &mut State, effects: &mut Vec<Effect>, edit: &Edit) -> Result<()> {
    let session = state.open_session()?;
    let before = session.editor.revision();
    let result = session.apply(edit);

    if let Edit::Tier(TierEdit::Label(tier, _) | TierEdit::Relabel(tier, ..)) = edit {
        session.last_tier = Some(*tier);
    } else if matches!(edit, Edit::Tier(TierEdit::Add { .. } | TierEdit::Remove(_))) {
        session.last_tier = None;
    }
    let after = session.editor.revision();
    if after != before {
        saving::autosave(session, effects);
    }
    // New words have no tags yet, and those that an undo brings back may have the tags of what replaced them.
    let is_retraced = matches!(edit, Edit::Undo | Edit::Redo);
    let needs_tags = |word: &Word| {
        word.has_source(Source::Unset) || (is_retraced && word.has_source(Source::Machine))
    };
    if after.words != before.words && session.editor.transcript().words().any(needs_tags) {
        session.wants_detection = true;
    }
    // A model's tags depend on who speaks, so a change of speakers needs a new detection.
    let is_retraced_cast = is_retraced && after.speakers != before.speakers;
    let is_handed_over = matches!(edit, Edit::Speaker(_)) && result.is_ok();
    if is_retraced_cast || is_handed_over {
        session.wants_detection = true;
    }
    // Undoing a correction of the pitch leaves its stretch selected, to try again.
    let is_about_pitch = after.pitch != before.pitch;
    if !is_about_pitch {
        session.stretch = None;
    }
    if let Some(margin) = margin_after(edit).filter(|_| session.stretch.is_none()) {
        session.reveal(margin);
    }
    state.reveal_requests += 1;

    state.status = result?;
    Ok(())
}

/// The share of the view's width to keep free beside the selection after an edit, or `None` if the view stays put.
fn margin_after(edit: &Edit) -> Option<f64> {
    if matches!(
        edit,
        Edit::SelectTo(_)
            | Edit::Describe(..)
            | Edit::Suggestion(_)
            | Edit::Tier(_)
            | Edit::CorrectWord(..)
    ) {
        None
    } else if matches!(edit, Edit::Select(_) | Edit::Correct(_)) {
        Some(0.0)
    } else if edit.goes_to_an_item() || matches!(edit, Edit::Pass(..)) {
        Some(JUMP_MARGIN)
    } else {
        Some(STEP_MARGIN)
    }
}

pub fn copy(state: &mut State, effects: &mut Vec<Effect>) -> Result<()> {
    let words = state.open_session()?.editor.selected();
    effects.push(Effect::CopyText(bracket_line(words)));
    Ok(())
}

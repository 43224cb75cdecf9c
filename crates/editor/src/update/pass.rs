//! The pass by ear: what its keys mean, and what is played after each.

use anyhow::Result;

use super::playback;
use crate::effect::Effect;
use crate::state::{Edit, JUMP_MARGIN, JobKind, Manner, Moment, Motion, Session, State, Stride};

/// Seconds that are played again before a word that was corrected.
const REPLAYED: f64 = 1.2;
/// Seconds before a leg's first word.
const LEAD_IN: f64 = 0.25;
/// For this many seconds after a corrected word, a further key is for that word too.
const SECOND_THOUGHTS: f64 = 0.3;

/// The stride that a review key means in the pass.
pub fn stride_for(state: &State, edit: &Edit) -> Option<Edit> {
    let stride = match edit {
        _ if state.settings.queue => return None,
        Edit::Doubt(step) if *step < 0 => Stride::Back,
        Edit::Doubt(_) => Stride::Next,
        Edit::Accept => Stride::Accept,
        _ => return None,
    };
    let manner = Manner {
        one_speaker: state.settings.one_speaker,
        is_audible: is_audible(state),
    };
    Some(Edit::Pass(stride, manner))
}

fn is_audible(state: &State) -> bool {
    let has_times = |session: &Session| session.editor.transcript().has_times();
    playback::plays_for_review(state) && state.session.as_ref().is_some_and(has_times)
}

/// Whether the model has yet to tag some words, which the pass would take for reviewed.
pub fn awaits_tags(state: &State) -> bool {
    state.session.as_ref().is_some_and(|session| {
        let is_detecting = session.wants_detection || state.jobs.runs(JobKind::Detect);
        is_detecting && session.editor.tally().open > 0
    })
}

/// Takes a key that is pressed while the sound runs on. Returns whether that has used the key up.
///
/// A tag's key goes to the word just heard. In the pass, an arrow stops the sound at that word.
pub fn aim(state: &mut State, effects: &mut Vec<Effect>, edit: &Edit) -> Result<bool> {
    let playing = &state.playback;
    let (Some(cursor), Some(session)) = (playing.own_cursor(), &mut state.session) else {
        return Ok(false);
    };
    let is_arrow = matches!(edit, Edit::Move(Motion::Word(_) | Motion::Extend(_)));
    let stops = playing.is_leg && is_arrow;
    let mut heard = None;
    if playing
        .aim
        .as_ref()
        .is_some_and(|aim| aim.contains(&cursor))
        && (edit.tags() || stops)
    {
        let focus = session
            .editor
            .focus()
            .filter(|_| playing.solo && !playing.is_leg);
        let followed = session.editor.leg().and_then(|leg| leg.speaker);
        let moment = Moment {
            cursor,
            stretches: &playing.spans,
            speed: playing.speed,
            speaker: followed.or(focus.map(|id| id.speaker)),
        };
        heard = session.editor.just_heard(&moment, edit.layer());
    }
    if let Some(id) = heard {
        session.editor.apply(&Edit::Select(id))?;
    }

    if matches!(
        edit,
        Edit::Move(_) | Edit::Select(_) | Edit::SelectTo(_) | Edit::Undo | Edit::Redo
    ) {
        // The person has chosen a word, and the next key is for that.
        state.playback.aim = None;
        if state.playback.is_leg {
            playback::stop(state, effects);
        }
    }
    Ok(stops && heard.is_some())
}

/// Plays a new leg, or plays a correction again and goes on to the leg's end.
pub fn play_after(state: &mut State, effects: &mut Vec<Effect>, edit: &Edit) -> Result<()> {
    let editor = &state.open_session()?.editor;
    let (leg, selected) = (editor.leg().cloned(), editor.selected_time());
    match (edit, leg, selected) {
        (Edit::Pass(..), Some(leg), _) => play_leg(state, effects, leg.start - LEAD_IN, leg.start),
        (Edit::Pass(..), None, _) => {
            playback::stop(state, effects);
            Ok(())
        }
        (_, Some(leg), Some(time)) if edit.tags() && time.start <= leg.last_end => {
            // What lies between the place that was reached and the correction has yet to be heard.
            let reached = leg.heard.max(leg.start - LEAD_IN);
            play_leg(
                state,
                effects,
                reached.min(time.start - REPLAYED),
                time.end + SECOND_THOUGHTS,
            )
        }
        _ => Ok(()),
    }
}

/// Goes on with a leg that was paused. Returns whether there is one.
pub fn resume(state: &mut State, effects: &mut Vec<Effect>) -> Result<bool> {
    let leg = state.open_session()?.editor.leg();
    let Some(leg) = leg.filter(|leg| !leg.is_heard_whole()) else {
        return Ok(false);
    };
    let from = (leg.heard - REPLAYED).max(leg.start - LEAD_IN);
    play_leg(state, effects, from, from)?;
    Ok(true)
}

/// From `aim_from` until the doubt is reached, a tag's key is for the word just heard.
fn play_leg(state: &mut State, effects: &mut Vec<Effect>, from: f64, aim_from: f64) -> Result<()> {
    let is_audible = is_audible(state);
    let session = state.open_session()?;
    let Some(leg) = session.editor.leg().cloned() else {
        return Ok(());
    };
    let audio_end = session
        .measured
        .audio
        .as_ref()
        .map_or(0.0, |audio| audio.seconds());
    if !is_audible || leg.start >= audio_end {
        follow(state, f64::MAX);
        return Ok(());
    }
    let stretches = session.editor.stretches_of(&leg, from);
    state.playback.looping = false;
    state.playback.is_leg = true;
    state.playback.aim = (!leg.has_arrived).then_some(aim_from..leg.arrival);
    playback::start(state, effects, stretches)
}

/// Takes the player's report, before the state has it.
pub fn take_cursor(state: &mut State, cursor: Option<f64>) {
    /// The last report of a play that ran to its end is no more seconds than this before that end.
    const LAST_REPORT: f64 = 0.5;
    let Some(session) = state.session.as_ref().filter(|_| state.playback.is_leg) else {
        return;
    };
    let audio_end = session
        .measured
        .audio
        .as_ref()
        .map_or(0.0, |audio| audio.seconds());
    match (state.playback.cursor, cursor) {
        (_, Some(time)) => follow(state, time),
        // The last word may go on after the audio ends.
        (Some(last), None) if last >= audio_end - LAST_REPORT => follow(state, f64::MAX),
        (_, None) => {}
    }
}

fn follow(state: &mut State, time: f64) {
    if let Some(session) = &mut state.session
        && session.editor.hear_until(time)
    {
        session.reveal(JUMP_MARGIN);
        state.reveals += 1;
    }
}

//! What the keys mean during the review pass, and what is played after each.

use anyhow::Result;

use super::playback;
use crate::effect::Effect;
use crate::state::review::{Aim, PassOptions, PassStep, PlaybackPosition, word_just_heard};
use crate::state::{Edit, JUMP_MARGIN, JobKind, Motion, Session, State};

/// This many seconds are played again before a word that was corrected.
const REPLAYED: f64 = 1.2;
/// This many seconds are played before a segment's first word.
const LEAD_IN: f64 = 0.25;
/// For this many seconds after a corrected word, a further key applies to that word too.
const SAME_WORD_SECONDS: f64 = 0.3;

/// The step of the pass that a review key means, unless the review goes through the queue.
pub fn pass_step_for(state: &State, edit: &Edit) -> Option<Edit> {
    let step = match edit {
        _ if state.settings.queue => return None,
        Edit::Doubt(step) if *step < 0 => PassStep::Back,
        Edit::Doubt(_) => PassStep::Next,
        Edit::Accept => PassStep::Accept,
        _ => return None,
    };
    let options = PassOptions {
        one_speaker: state.settings.one_speaker,
        is_audible: is_audible(state),
    };
    Some(Edit::Pass(step, options))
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

/// Handles a key that is pressed during playback. Returns whether nothing is left to do for the key.
///
/// A key that corrects selects the word just heard before it applies. In the pass, an arrow stops the sound at that word.
pub fn handle_key_during_playback(
    state: &mut State,
    effects: &mut Vec<Effect>,
    edit: &Edit,
) -> Result<bool> {
    if state.playback.own_cursor().is_none() {
        return Ok(false);
    }
    let is_arrow = matches!(edit, Edit::Move(Motion::Word(_) | Motion::Extend(_)));
    let stops = state.playback.is_pass_segment && is_arrow;
    let mut has_selected = false;
    if edit.changes_tags() || stops {
        has_selected = select_word_just_heard(state, Aim::Tags(edit.layer()))?;
    } else if edit.changes_words() {
        select_word_just_heard(state, Aim::Word)?;
    }

    if matches!(
        edit,
        Edit::Move(_) | Edit::Select(_) | Edit::SelectTo(_) | Edit::Undo | Edit::Redo
    ) {
        // The person has chosen a word, so the next key applies to the selection.
        state.playback.live_tagging = None;
        if state.playback.is_pass_segment {
            playback::stop(state, effects);
        }
    }
    Ok(stops && has_selected)
}

/// Returns whether playback is at a place where keys go to the word just heard, and there is such a word.
pub fn select_word_just_heard(state: &mut State, aim: Aim) -> Result<bool> {
    if state.typing().is_some() {
        return Ok(false);
    }
    let playing = &state.playback;
    let is_live = |cursor: &f64| {
        playing
            .live_tagging
            .as_ref()
            .is_some_and(|time| time.contains(cursor))
    };
    let (Some(cursor), Some(session)) = (playing.own_cursor().filter(is_live), &mut state.session)
    else {
        return Ok(false);
    };
    let focus = session
        .editor
        .focus()
        .filter(|_| playing.solo && !playing.is_pass_segment);
    let followed = session.segment().and_then(|segment| segment.speaker);
    let position = PlaybackPosition {
        cursor,
        stretches: &playing.spans,
        speed: playing.speed,
        speaker: followed.or(focus.map(|id| id.speaker)),
    };
    let heard = word_just_heard(session.editor.transcript(), &position, aim);
    if let Some(id) = heard {
        session.apply(&Edit::Select(id))?;
    }
    Ok(heard.is_some())
}

/// Plays a new segment, or plays a corrected word again and goes on to the segment's end.
pub fn play_after(state: &mut State, effects: &mut Vec<Effect>, edit: &Edit) -> Result<()> {
    match (edit, state.open_session()?.segment().cloned()) {
        (Edit::Pass(..), Some(segment)) => {
            play_segment(state, effects, segment.start - LEAD_IN, segment.start)
        }
        (Edit::Pass(..), None) => {
            playback::stop(state, effects);
            Ok(())
        }
        _ if edit.changes_tags() => replay_selection(state, effects),
        _ => Ok(()),
    }
}

/// Plays the selected words again and goes on to the segment's end, if they are in a segment.
pub fn replay_selection(state: &mut State, effects: &mut Vec<Effect>) -> Result<()> {
    let session = state.open_session()?;
    let (Some(segment), Some(time)) = (session.segment(), session.editor.selected_time()) else {
        return Ok(());
    };
    if time.start > segment.last_end {
        return Ok(());
    }
    // What lies between the place that was reached and the correction has yet to be heard.
    let reached = segment.heard.max(segment.start - LEAD_IN);
    play_segment(
        state,
        effects,
        reached.min(time.start - REPLAYED),
        time.end + SAME_WORD_SECONDS,
    )
}

/// Goes on with a segment that was paused. Returns whether there is one.
pub fn resume(state: &mut State, effects: &mut Vec<Effect>) -> Result<bool> {
    let segment = state.open_session()?.segment();
    let Some(segment) = segment.filter(|segment| !segment.is_heard_whole()) else {
        return Ok(false);
    };
    let from = (segment.heard - REPLAYED).max(segment.start - LEAD_IN);
    play_segment(state, effects, from, from)?;
    Ok(true)
}

/// Plays the segment from `from` on. Between `tagging_from` and the doubtful word, a tag's key applies to the word just
/// heard.
fn play_segment(
    state: &mut State,
    effects: &mut Vec<Effect>,
    from: f64,
    tagging_from: f64,
) -> Result<()> {
    let is_audible = is_audible(state);
    let session = state.open_session()?;
    let Some(segment) = session.segment().cloned() else {
        return Ok(());
    };
    let audio_end = session
        .measured
        .audio
        .as_ref()
        .map_or(0.0, |audio| audio.seconds());
    if !is_audible || segment.start >= audio_end {
        follow(state, f64::MAX);
        return Ok(());
    }
    let stretches = segment.stretches(session.editor.transcript(), from);
    state.playback.looping = false;
    state.playback.is_pass_segment = true;
    state.playback.live_tagging =
        (!segment.has_reached_doubt).then_some(tagging_from..segment.doubt_end);
    playback::start(state, effects, stretches)
}

/// Tells the pass how far playback has come. It has to be called before the new cursor is stored in the state.
pub fn take_cursor(state: &mut State, cursor: Option<f64>) {
    /// When playback runs to the end of the audio, its last report is at most this many seconds before that end.
    const LAST_REPORT: f64 = 0.5;
    let Some(session) = state
        .session
        .as_ref()
        .filter(|_| state.playback.is_pass_segment)
    else {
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
        && session.review.pass.hear_until(&mut session.editor, time)
    {
        session.reveal(JUMP_MARGIN);
        state.reveal_requests += 1;
    }
}

//! Counting an annotator's active time.

use crate::state::State;

/// Moves the clock on. Listening counts as work, unless a loop has been left running.
pub fn tick(state: &mut State, now: f64) {
    state.clock.now = now;
    if state.playback.own_cursor().is_some() && !state.playback.looping {
        note_activity(state);
    }
}

pub fn note_activity(state: &mut State) {
    let seconds = state.clock.note_activity();
    if let Some(session) = &mut state.session {
        session
            .editor
            .add_work_time(&state.settings.annotator, seconds);
    }
}

//! Going through the tour.

use super::settings;
use crate::command::{Command, Tour};
use crate::effect::Effect;
use crate::state::{JUMP_MARGIN, MISSED_WORD, Page, SettingChange, State, Switch, TourStep};

pub fn handle_command(state: &mut State, effects: &mut Vec<Effect>, command: Tour) {
    match command {
        Tour::Begin => {
            settings::change(state, effects, SettingChange::Switch(Switch::Tour, true));
            effects.push(Effect::UnpackDemo);
        }
        Tour::Skip => go_on(state),
        Tour::End => {
            state.tour = None;
            settings::change(state, effects, SettingChange::Switch(Switch::Tour, false));
        }
    }
}

/// A recording has been opened. The tour is only for the demo, and for a person who has not ended it before.
pub fn begin_if_due(state: &mut State, is_the_demo: bool) {
    state.tour = (is_the_demo && state.settings.tour).then_some(TourStep::Select);
    if state.tour.is_some() {
        state.page = Page::Workbench;
    }
}

pub fn follow(state: &mut State, command: &Command) {
    if state.tour.is_some_and(|step| step.is_done(state, command)) {
        go_on(state);
    }
}

fn go_on(state: &mut State) {
    let mut later = TourStep::ALL
        .into_iter()
        .skip_while(|&step| Some(step) != state.tour);
    state.tour = later.nth(1);
    let Some(session) = &mut state.session else {
        return;
    };
    // The selection is put where the step begins.
    let mut words = session.editor.transcript().words_with_ids();
    let place = match state.tour {
        Some(TourStep::Tag) => words.find(|(_, word)| word.text == MISSED_WORD),
        Some(TourStep::Doubt) => words.next(),
        _ => None,
    };
    let place = place.map(|(id, _)| id);
    drop(words);
    if place.is_some() {
        session.editor.select(place);
        session.reveal(JUMP_MARGIN);
        state.reveal_requests += 1;
    }
}

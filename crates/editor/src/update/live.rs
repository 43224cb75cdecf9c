//! Recording from the microphone.

use super::{closing, jobs, opening, settings};
use crate::command::Recorder;
use crate::effect::Effect;
use crate::message::LiveEvent;
use crate::state::{ClosingAction, Dialog, JobKind, Live, OpenRequest, SettingChange, State};

pub fn handle_command(state: &mut State, effects: &mut Vec<Effect>, command: Recorder) {
    match command {
        Recorder::Start => closing::close_for(state, effects, ClosingAction::Record),
        // The job turns the microphone off, and then goes on until the project is written.
        Recorder::Stop => jobs::cancel(state, effects, |kind| kind == JobKind::Record),
        Recorder::ChooseMicrophone => effects.push(Effect::ListMicrophones),
    }
}

pub fn handle_event(state: &mut State, effects: &mut Vec<Effect>, event: LiveEvent) {
    match event {
        LiveEvent::Began(path) => {
            opening::close_session(state, effects);
            state.notes.clear();
            // After a crash, the list of recent files leads to the recording.
            settings::change(state, effects, SettingChange::Recent(vec![path.clone()]));
            state.live = Some(Live {
                path,
                ..Live::default()
            });
        }
        LiveEvent::Sound(trace) => change(state, |live| live.trace = trace),
        LiveEvent::Words(transcript) => change(state, |live| live.transcript = *transcript),
        LiveEvent::Lost(seconds) => change(state, |live| live.losses.push(seconds)),
        LiveEvent::Microphones(names) => state.dialogs.push(Dialog::Microphones(names)),
        LiveEvent::Stopped => change(state, |live| live.is_finishing = true),
    }
}

fn change(state: &mut State, change: impl FnOnce(&mut Live)) {
    if let Some(live) = &mut state.live {
        change(live);
    }
}

/// Opens what the recording job has left, even if it failed, unless the window is about to close.
pub fn end(state: &mut State, effects: &mut Vec<Effect>) {
    let Some(live) = state.live.take() else {
        return;
    };
    if !is_quitting(state) {
        state
            .dialogs
            .extend(live.loss_warning().map(Dialog::SoundLost));
        let mut request = OpenRequest::new(vec![live.path]);
        request.is_just_recorded = true;
        opening::start_reading(state, effects, request);
    }
}

/// Lets Quit go on without the words that are still being recognized. The sound is on the disk by then.
pub fn abandon_last_words(state: &mut State, effects: &mut Vec<Effect>) {
    let is_finishing = state.live.as_ref().is_some_and(|live| live.is_finishing);
    if is_finishing && is_quitting(state) {
        state.jobs.forget(JobKind::Record);
        state.live = None;
        closing::continue_after_writing(state, effects);
    }
}

fn is_quitting(state: &State) -> bool {
    let mut dialogs = state.dialogs.iter();
    dialogs.any(|dialog| matches!(dialog, Dialog::WaitingToQuit))
}

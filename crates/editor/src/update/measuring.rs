//! When each measurement is due, and where its result goes.

use std::collections::BTreeSet;
use std::sync::Arc;

use juncture_audio::Audio;
use juncture_base::DiagnosticKind;

use super::jobs;
use crate::effect::{Effect, ExplainRequest, SoundToMeasure, Task};
use crate::message::Measurement;
use crate::state::{
    CANDIDATE_SECONDS, FIRST_VIEW, FORMANT_SECONDS, JobKind, Page, SPECTROGRAM_SECONDS, Session,
    State, ViewKey,
};

/// Opens the audio, summarizes its waveform and tracks its pitch, as far as that is still to do.
pub fn measure_sound(state: &mut State, effects: &mut Vec<Effect>) {
    let Some(session) = &mut state.session else {
        return;
    };
    let key = session.prosody_key();
    let asked = session.measured.prosody.asked();
    if asked.is_some_and(|asked| asked.tracking == key.tracking) {
        if !state.jobs.runs(JobKind::Sound) {
            start_if_due(state, effects, JobKind::Correct, due_correction);
        }
        return;
    }
    if !session.audio_found {
        return;
    }
    session.measured.prosody.ask(key);
    let task = Task::MeasureSound(SoundToMeasure {
        key,
        paths: session.audio_paths.clone(),
        audio: session.measured.audio.clone(),
        summarized: session.measured.peaks.keys().copied().collect(),
        transcript: session.editor.snapshot(),
    });
    jobs::start(state, effects, task);
    // The new job reports again whatever is wrong between the words and the sound.
    use DiagnosticKind::{AudioEndsEarly, Channels, UnusedPitchEdits, WrongAudio};
    state.withdraw_diagnostics(&[AudioEndsEarly, Channels, UnusedPitchEdits, WrongAudio]);
}

pub fn measure_cues(state: &mut State, effects: &mut Vec<Effect>) {
    start_if_due(state, effects, JobKind::Cues, due_cues);
}

pub fn measure_what_is_shown(state: &mut State, effects: &mut Vec<Effect>) {
    if state.page != Page::Workbench {
        return;
    }
    if state.settings.inspector {
        let model = state.model();
        let due = |session: &mut Session| due_reasons(session, model);
        start_if_due(state, effects, JobKind::Explain, due);
    }
    if state.settings.inspector && state.settings.tree {
        start_if_due(state, effects, JobKind::Parse, due_tree);
    }
    if state.settings.shows_spectrogram() {
        start_if_due(state, effects, JobKind::Spectrogram, due_spectrograms);
    }
    if state.settings.formants {
        start_if_due(state, effects, JobKind::Formants, due_formants);
        start_if_due(state, effects, JobKind::Timbre, due_timbre);
    }
    if state.settings.candidates {
        start_if_due(state, effects, JobKind::Candidates, due_candidates);
    }
}

/// Starts the task that `due` returns. These jobs are short and their keys change often, so a running one is left to
/// end first.
fn start_if_due(
    state: &mut State,
    effects: &mut Vec<Effect>,
    kind: JobKind,
    due: impl FnOnce(&mut Session) -> Option<Task>,
) {
    if !state.jobs.runs(kind)
        && let Some(session) = &mut state.session
        && let Some(task) = due(session)
    {
        jobs::start(state, effects, task);
    }
}

fn due_correction(session: &mut Session) -> Option<Task> {
    let key = session.prosody_key();
    let prosody = &mut session.measured.prosody;
    if !prosody.needs(&key) || prosody.latest_key()?.tracking != key.tracking {
        return None;
    }
    prosody.ask(key);
    Some(Task::CorrectProsody(
        key,
        prosody.latest()?.clone(),
        session.editor.snapshot(),
    ))
}

fn due_cues(session: &mut Session) -> Option<Task> {
    let key = session.cues_key();
    if !session.measured.cues.needs(&key) {
        return None;
    }
    session.measured.cues.ask(key);
    Some(Task::Cues(key, jobs::snapshot_of(session)))
}

fn due_reasons(session: &mut Session, model: String) -> Option<Task> {
    let key = session.reasons_key()?;
    let tokens = session.cues()?.tokens.clone();
    if !session.measured.reasons.needs(&key) {
        return None;
    }
    session.measured.reasons.ask(key);
    Some(Task::Explain(ExplainRequest {
        key,
        model,
        tokens,
        prosody: session.prosody().cloned(),
    }))
}

fn due_tree(session: &mut Session) -> Option<Task> {
    let key = session.tree_key()?;
    if !session.measured.tree.needs(&key) {
        return None;
    }
    session.measured.tree.ask(key);
    let editor = &session.editor;
    let words = editor.units()[key.unit].of(editor.transcript());
    Some(Task::Parse(key, words.to_vec()))
}

fn due_spectrograms(session: &mut Session) -> Option<Task> {
    let audio = session.measured.audio.clone()?;
    let key = key_around_view(
        session,
        session.measured.spectrograms.asked(),
        SPECTROGRAM_SECONDS,
    )?;
    session.measured.spectrograms.ask(key.clone());
    Some(Task::Spectrograms(key, audio))
}

fn due_formants(session: &mut Session) -> Option<Task> {
    let prosody = *session.measured.prosody.latest_key()?;
    let asked = session
        .measured
        .formants
        .asked()
        .filter(|(_, then)| *then == prosody);
    let key = (
        key_around_view(session, asked.map(|(view, _)| view), FORMANT_SECONDS)?,
        prosody,
    );
    session.measured.formants.ask(key.clone());
    Some(Task::Formants(key, jobs::snapshot_of(session)))
}

fn due_timbre(session: &mut Session) -> Option<Task> {
    let key = session
        .timbre_key()
        .filter(|key| session.measured.timbre.needs(key))?;
    session.measured.timbre.ask(key.clone());
    Some(Task::Timbre(key, jobs::snapshot_of(session)))
}

fn due_candidates(session: &mut Session) -> Option<Task> {
    let audio = session.measured.audio.clone()?;
    let key = key_around_view(session, session.measured.choices.asked(), CANDIDATE_SECONDS)?;
    session.measured.choices.ask(key.clone());
    Some(Task::Candidates(key, audio))
}

/// The key to compute next. There is none if the view is wider than `widest` seconds, or if `asked` still covers it.
fn key_around_view(session: &Session, asked: Option<&ViewKey>, widest: f64) -> Option<ViewKey> {
    let channels: BTreeSet<Option<usize>> = session.channels().into_iter().collect();
    if session.width() > widest || asked.is_some_and(|asked| asked.serves(&session.view, &channels))
    {
        return None;
    }
    Some(ViewKey::around(&session.view, channels))
}

pub fn handle_event(state: &mut State, measurement: Measurement) {
    // Closing a session cancels its jobs, so a measurement always belongs to the open session.
    let Some(session) = &mut state.session else {
        return;
    };
    let tracking = session.prosody_key().tracking;
    let measured = &mut session.measured;
    match measurement {
        Measurement::Audio(audio) => take_audio(session, audio),
        Measurement::Seats(key, seats) => {
            if key.tracking == tracking {
                session.editor.set_seats(&seats);
            }
        }
        Measurement::Peaks(channel, peaks) => {
            measured.peaks.insert(channel, peaks);
        }
        Measurement::Prosody(key, prosody) => measured.prosody.set(key, prosody),
        Measurement::Cues(key, cues) => measured.cues.set(key, cues),
        Measurement::Reasons(key, reasons) => measured.reasons.set(key, reasons),
        Measurement::Tree(key, tree) => measured.tree.set(key, tree),
        Measurement::Formants(key, points) => measured.formants.set(key, points),
        Measurement::Timbre(key, cues) => measured.timbre.set(key, cues),
        Measurement::Candidates(key, choices) => measured.choices.set(key, choices),
        Measurement::Spectrograms(key, pictures) => measured.spectrograms.set(key, pictures),
    }
}

fn take_audio(session: &mut Session, audio: Arc<Audio>) {
    // Before the audio was open, the view could not be wider than the words.
    let view_was_cramped = session.editor.transcript().end() < FIRST_VIEW;
    session.measured.audio = Some(audio);
    if view_was_cramped {
        session.show(0.0..FIRST_VIEW);
    }
}

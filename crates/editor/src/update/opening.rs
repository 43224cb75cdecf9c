//! The beginning and the end of a session.

use std::path::PathBuf;

use anyhow::Result;
use juncture_detect::BUNDLED;

use super::{jobs, playback, saving, settings};
use crate::effect::{Effect, Task};
use crate::message::Opened;
use crate::state::{
    Dialog, Editor, FIRST_VIEW, JobKind, Measured, Page, Prompt, Request, Session, SettingChange,
    State,
};

/// Notes that hold until the words are transcribed or aligned.
pub const NO_WORDS: &str =
    "no transcript lies beside this audio; open one, drop it on the window, or press Transcribe";
pub const NO_TIMES: &str = "the word times are estimates, so pauses inside an utterance do not count; with the audio open, Align measures them";
pub const STILL_TRANSCRIBING: &str =
    "the words can be corrected once all are there; Cancel keeps those so far";
const NOTHING_SAID: &str = "no speech was recognized in the recording; is the right microphone chosen in the system's sound settings?";

/// Seconds in view before the first word.
const LEAD_IN: f64 = 0.3;

/// Starts reading the files. The open session stays until they have been read.
pub fn start_reading(state: &mut State, effects: &mut Vec<Effect>, request: Request) {
    state.work_list.tried = request.files.first().cloned();
    let task = Task::Open(request, state.settings.projects.clone());
    jobs::start(state, effects, task);
}

/// A request for the session's own files, without the project that was saved for them.
pub fn original_of(session: &Session) -> Request {
    let mut files = vec![session.source.clone()];
    files.extend(session.audio_paths.clone());
    Request {
        original: true,
        ..Request::new(files)
    }
}

pub fn begin_session(state: &mut State, effects: &mut Vec<Effect>, opened: Opened) {
    close_session(state, effects);
    if !opened.recent.is_empty() {
        settings::change(state, effects, SettingChange::Recent(opened.recent));
    }
    state.pass_goes_on_in.take_if(|path| *path != opened.source);
    state.work_list.tried = None;
    state.page = Page::Workbench;

    let mut editor = Editor::new(opened.transcript);
    match opened.other {
        Some((name, other)) => editor.compare_with(name, other),
        None => editor.resume(),
    }
    state.notes = opened.notes;
    if let Some(warning) = opened.language_warning {
        offer_word_list(state, warning);
    }
    if opened.lone_audio.is_some() {
        let note = if opened.is_just_recorded {
            NOTHING_SAID
        } else {
            NO_WORDS
        };
        state.notes.push(note.to_owned());
    } else if opened.is_just_recorded {
        state.page = Page::Presentation;
        state.status = format!("saved {}", opened.project.path.display());
    }
    if editor.tally().estimated * 2 > editor.tally().words {
        state.notes.push(NO_TIMES.to_owned());
    }

    let start = match editor.selected_time() {
        Some(first_word) => (first_word.start - LEAD_IN).max(0.0),
        None => 0.0,
    };
    let mut session = Session {
        source: opened.source,
        audio_found: !opened.audio_paths.is_empty() && opened.missing_audio.is_none(),
        audio_paths: opened.audio_paths,
        project: opened.project,
        provenance: opened.provenance,
        // Recovered work and a new copy are unsaved from the start.
        saved_at: if opened.recovered_from.is_some() || opened.is_new_copy {
            None
        } else {
            Some(0)
        },
        wants_detection: editor.transcript().has_open_layers(),
        editor,
        view: 0.0..FIRST_VIEW,
        stretch: None,
        measured: Measured::default(),
    };
    session.set_audio(opened.lone_audio);
    session.show(start..start + FIRST_VIEW);

    effects.push(Effect::BeginKeeping {
        project: session.project.path.clone(),
        transcript: session.editor.snapshot(),
        recovered_from: opened.recovered_from,
    });
    saving::keep(&mut session, effects);
    let is_shown = state
        .dialogs
        .iter()
        .any(|dialog| matches!(dialog, Dialog::Reading));
    if session.provenance.report.has_guesses() && !is_shown {
        state.dialogs.push(Dialog::Reading);
    }
    if let Some(missing) = opened.missing_audio {
        state.dialogs.push(Dialog::NoAudio(missing));
    }
    if session.wants_detection {
        let preview = Task::Preview {
            model: state.settings.model.clone(),
            recording: jobs::recording_of(&session),
            view: session.view.clone(),
        };
        jobs::start(state, effects, preview);
    }
    state.session = Some(session);
    state.recordings += 1;
}

/// The offer is made once, and only while an English model is in use.
fn offer_word_list(state: &mut State, warning: &str) {
    if !BUNDLED
        .iter()
        .any(|model| model.name == state.settings.model)
    {
        return;
    }
    state.notes.push(warning.to_owned());
    if !state.offered_word_list {
        state.offered_word_list = true;
        let filled_pauses = state.settings.filled_pauses.clone();
        state
            .dialogs
            .push(Dialog::Prompt(Prompt::FilledPauses, filled_pauses));
    }
}

pub fn close_session(state: &mut State, effects: &mut Vec<Effect>) {
    jobs::cancel(state, effects, JobKind::serves_the_session);
    playback::stop(state, effects);
    effects.push(Effect::EndKeeping);
    state.session = None;
    state.status.clear();
}

/// Gives the open session other audio. The project names its audio, so it is unsaved afterwards.
pub fn use_audio(state: &mut State, effects: &mut Vec<Effect>, paths: Vec<PathBuf>) -> Result<()> {
    let session = state.open_session()?;
    let keeps_old_edits =
        session.audio_found && !session.editor.transcript().pitch.all().is_empty();
    session.audio_paths = paths;
    session.audio_found = true;
    session.measured = Measured::default();
    session.set_audio(None);
    session.saved_at = None;
    saving::keep(session, effects);
    jobs::cancel(state, effects, JobKind::measures);
    if keeps_old_edits {
        state.notes.push("your corrections of the pitch apply to this audio too; Restore takes them off a stretch".to_owned());
    }
    state.recordings += 1;
    Ok(())
}

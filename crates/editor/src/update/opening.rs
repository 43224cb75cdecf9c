//! The beginning and the end of a session.

use std::path::PathBuf;

use anyhow::Result;
use juncture_core::Language;

use super::{jobs, playback, saving, settings};
use crate::effect::{Effect, Task};
use crate::message::Opened;
use crate::state::review::select_first_unreviewed;
use crate::state::{
    Comparison, Dialog, Editor, FIRST_VIEW, JobKind, Measured, Note, OpenRequest, Page, Review,
    Session, SettingChange, State,
};

/// This many seconds before the first word are in view when a file opens.
const LEAD_IN: f64 = 0.3;

/// Starts reading the files. The open session stays until they have been read.
pub fn start_reading(state: &mut State, effects: &mut Vec<Effect>, request: OpenRequest) {
    state.work_list.tried = request.files.first().cloned();
    let task = Task::Open(request, jobs::saved_work(state));
    jobs::start(state, effects, task);
}

/// A request for the session's own files, without the project that was saved for them.
pub fn original_of(session: &Session) -> OpenRequest {
    let mut files = vec![session.source.clone()];
    files.extend(session.audio_paths.clone());
    OpenRequest {
        original: true,
        ..OpenRequest::new(files)
    }
}

pub fn begin_session(state: &mut State, effects: &mut Vec<Effect>, opened: Opened) {
    close_session(state, effects);
    if !opened.recent.is_empty() {
        settings::change(state, effects, SettingChange::Recent(opened.recent));
    }
    state
        .pass_continues_in
        .take_if(|path| *path != opened.source);
    state.work_list.tried = None;
    state.page = Page::Workbench;

    let mut editor = Editor::new(opened.transcript);
    let mut review = Review::default();
    match opened.other {
        Some((name, other)) => review.comparison = Some(Comparison::new(name, other, &editor)),
        None => select_first_unreviewed(&mut editor),
    }
    state.notes = opened.notes;
    if opened.language == Language::UNDETERMINED && editor.transcript().stated_language.is_none() {
        state.dialogs.push(Dialog::Language(None));
    }
    if opened.lone_audio.is_some() {
        state.note(if opened.is_just_recorded {
            Note::NothingSaid
        } else {
            Note::NoWords
        });
    } else if opened.is_just_recorded {
        state.page = Page::Presentation;
        state.status = format!("saved {}", opened.project.path.display());
    }
    if editor.tally().estimated * 2 > editor.tally().words {
        state.note(Note::NoTimes);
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
        language: opened.language,
        open_layers: opened.open_layers,
        // Recovered work, a new copy and a merge are unsaved from the start.
        saved_at: if opened.recovered_from.is_some() || opened.is_unsaved {
            None
        } else {
            Some(0)
        },
        wants_detection: editor.transcript().has_open_layers(),
        editor,
        review,
        view: 0.0..FIRST_VIEW,
        stretch: None,
        measured: Measured::default(),
        typing: None,
        handover: None,
        typed_alignment_at: None,
        listened_at: None,
        spares_segment: false,
        last_tier: None,
        source_watch: Default::default(),
    };
    session.measured.audio = opened.lone_audio;
    session.show(start..start + FIRST_VIEW);

    effects.push(Effect::StartAutosave {
        project: session.project.path.clone(),
        transcript: session.editor.snapshot(),
        recovered_from: opened.recovered_from,
    });
    saving::autosave(&mut session, effects);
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
            model: state
                .settings
                .models()
                .for_language(session.language)
                .to_owned(),
            snapshot: jobs::snapshot_of(&session),
            view: session.view.clone(),
        };
        jobs::start(state, effects, preview);
    }
    state.session = Some(session);
    super::models::note_language(state);
    state.audio_changes += 1;
}

pub fn close_session(state: &mut State, effects: &mut Vec<Effect>) {
    jobs::cancel(state, effects, JobKind::serves_the_session);
    playback::stop(state, effects);
    effects.push(Effect::StopAutosave);
    state.session = None;
    state.playback.last_heard = None;
    state.pass_accepts = false;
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
    session.saved_at = None;
    saving::autosave(session, effects);
    jobs::cancel(state, effects, JobKind::measures);
    if keeps_old_edits {
        state.note(Note::text("your corrections of the pitch apply to this audio too; Restore takes them off a stretch"));
    }
    state.audio_changes += 1;
    Ok(())
}

//! Detecting, comparing, aligning, transcribing, listening and adapting.

use std::path::PathBuf;

use anyhow::{Result, ensure};
use juncture_base::DiagnosticKind;
use juncture_core::Language;
use juncture_speech::{check_listenable, needs_recognizer};
use juncture_transcript::Transcript;

use super::{closing, editing, jobs, live, saving, settings, speakers, transcribing};
use crate::command::Model;
use crate::effect::{AdaptRequest, Effect, SpeechRequest, Target, Task};
use crate::message::ModelEvent;
use crate::state::editing::model_results;
use crate::state::{
    ClosingAction, Comparison, Dialog, Edit, JobKind, Note, SettingChange, SpeakerProbs,
    SpeechWork, State,
};

pub fn handle_command(state: &mut State, effects: &mut Vec<Effect>, command: Model) -> Result<()> {
    match command {
        Model::Detect => detect_again(state, effects)?,
        Model::Cancel => {
            let was_transcribing = state.jobs.runs(JobKind::Transcribe);
            jobs::cancel(state, effects, JobKind::is_shown);
            jobs::give_up_detection(state);
            // The words that were recognized so far stay, and need tags.
            if was_transcribing {
                state.open_session()?.wants_detection = true;
            }
            state.status = "cancelled".to_owned();
            live::abandon_last_words(state, effects);
        }
        Model::Use(model) => {
            let language = state.session.as_ref().map(|session| session.language);
            let change = SettingChange::Model(language.unwrap_or(Language::ENGLISH), model);
            settings::change(state, effects, change);
            if state.session.is_some() {
                note_language(state);
                detect_again(state, effects)?;
            }
        }
        Model::AskForLanguage => {
            let stated = state.open_session()?.editor.transcript().stated_language;
            state.dialogs.push(Dialog::Language(stated));
        }
        Model::Language(language) => {
            state.withdraw_diagnostics(&[DiagnosticKind::NotEnglish, DiagnosticKind::Language]);
            let session = state.open_session()?;
            session.editor.set_language(language);
            saving::autosave(session, effects);
            detect_again(state, effects)?;
        }
        Model::AskToTranscribe => transcribing::ask(state)?,
        Model::Speech(SpeechWork::Record) => {
            closing::close_for(state, effects, ClosingAction::Record)
        }
        Model::DownloadFor(SpeechWork::Record) => {
            jobs::start(state, effects, Task::DownloadForRecording);
        }
        Model::Speech(work) => run_speech_model(state, effects, work, false)?,
        Model::DownloadFor(work) => run_speech_model(state, effects, work, true)?,
        Model::Compare => {
            let task = Task::CompareWithModel {
                snapshot: jobs::snapshot_of(state.open_session()?),
                model: state.model(),
            };
            jobs::start(state, effects, task);
        }
    }
    Ok(())
}

fn detect_again(state: &mut State, effects: &mut Vec<Effect>) -> Result<()> {
    jobs::cancel(state, effects, |kind| kind == JobKind::Detect);
    let is_tracking = state.jobs.runs(JobKind::Sound);
    let session = state.open_session()?;
    session.wants_detection = true;
    // The tracking of the pitch may have been cancelled.
    if !is_tracking {
        session.measured.prosody.allow_retry();
    }
    Ok(())
}

pub fn detect_if_wanted(state: &mut State, effects: &mut Vec<Effect>) {
    let Some(session) = &mut state.session else {
        return;
    };
    if !session.wants_detection || state.jobs.runs(JobKind::Detect) {
        return;
    }
    session.wants_detection = false;
    let earlier = std::mem::replace(
        &mut session.language,
        session.editor.transcript().language(),
    );
    let has_changed = earlier != session.language;
    let task = Task::Detect {
        snapshot: jobs::snapshot_of(session),
        model: state.model(),
    };
    if has_changed {
        note_language(state);
    }
    jobs::start(state, effects, task);
}

/// Says so if the chosen model has not learned the open file's language.
pub fn note_language(state: &mut State) {
    state.withdraw_diagnostics(&[DiagnosticKind::NotEnglish]);
    if let Some(session) = &state.session {
        let warning = state.settings.models().warning(session.language);
        state.notes.extend(warning.map(Note::Diagnostic));
    }
}

/// Keeps the dictionary for the open file's language, and aligns with it.
pub fn align_with(state: &mut State, effects: &mut Vec<Effect>, dictionary: PathBuf) -> Result<()> {
    let language = state.open_session()?.language;
    settings::change(
        state,
        effects,
        SettingChange::Dictionary(language, dictionary),
    );
    run_speech_model(state, effects, SpeechWork::TimeWords, false)
}

fn run_speech_model(
    state: &mut State,
    effects: &mut Vec<Effect>,
    mut work: SpeechWork,
    may_download: bool,
) -> Result<()> {
    let is_busy = state.jobs.runs(JobKind::Speech) || state.jobs.runs(JobKind::Transcribe);
    ensure!(!is_busy, "a speech model is running already");
    let dictionary = state.dictionary();
    let session = state.open_session()?;
    let audio = session.required_audio()?;
    if work == SpeechWork::TimeWords && session.editor.tally().words == 0 {
        return transcribing::ask(state);
    }
    if work == SpeechWork::TimeWords && needs_recognizer(session.editor.transcript()) {
        work = SpeechWork::TimeWordsByRecognizer;
    }
    if work == SpeechWork::Listen {
        check_listenable(session.editor.transcript())?;
    }
    session.typing = None;
    let task = Task::Speech(SpeechRequest {
        work,
        audio,
        snapshot: jobs::snapshot_of(session),
        dictionary,
        may_download,
    });
    jobs::cancel(state, effects, |kind| {
        matches!(kind, JobKind::TypedAlignment | JobKind::BackgroundListening)
    });
    jobs::start(state, effects, task);
    Ok(())
}

/// Learns from the corrections in the open file and in the work list's saved projects.
pub fn adapt(state: &mut State, effects: &mut Vec<Effect>, target: Target) -> Result<()> {
    let session = state.open_session()?;
    let open = session.editor.snapshot();
    let source = session.source.clone();
    let listed = state.work_list.items.iter().map(|item| item.path.clone());
    let task = Task::Adapt(AdaptRequest {
        model: state.model(),
        target,
        open,
        others: listed.filter(|other| *other != source).collect(),
        work: jobs::saved_work(state),
    });
    jobs::start(state, effects, task);
    Ok(())
}

pub fn handle_event(state: &mut State, effects: &mut Vec<Effect>, event: ModelEvent) {
    let result = match event {
        ModelEvent::Detected {
            words_revision,
            speakers,
        } => take_detection(state, effects, words_revision, speakers),
        ModelEvent::Compared { name, other } => compare(state, effects, name, other),
        ModelEvent::Timed {
            words_revision,
            timed,
        } => take_times(state, effects, words_revision, timed),
        ModelEvent::TypedTimed {
            words_revision,
            timed,
        } => take_typed_times(state, effects, words_revision, &timed),
        ModelEvent::Recognized { channel, words } => {
            transcribing::take_recognized(state, effects, channel, &words)
        }
        ModelEvent::Transcribed(whole) => transcribing::take_transcription(state, effects, &whole),
        ModelEvent::PartTranscribed(part) => transcribing::take_part(state, effects, &part),
        ModelEvent::HeardLanguage(choices, heard) => {
            transcribing::ask_again(state, choices, &heard);
            Ok(())
        }
        ModelEvent::SpeakersFound {
            words_revision,
            casting,
        } => speakers::take_casting(state, effects, words_revision, &casting),
        ModelEvent::Listened {
            listened,
            was_asked,
        } => take_heard(state, effects, &listened, was_asked),
        ModelEvent::NeedsDownload {
            bad_file,
            folder,
            work,
        } => {
            state.dialogs.push(Dialog::Download {
                bad_file,
                folder,
                work,
            });
            Ok(())
        }
        ModelEvent::Adapted { summary, saved } => {
            state.dialogs.push(Dialog::Adapted { summary, saved });
            Ok(())
        }
    };
    if let Err(error) = result {
        state.status = format!("{error:#}");
    }
}

fn take_detection(
    state: &mut State,
    effects: &mut Vec<Effect>,
    words_revision: u64,
    mut speakers: Vec<SpeakerProbs>,
) -> Result<()> {
    let session = state.open_session()?;
    if words_revision == session.words_revision() {
        if std::mem::take(&mut session.spares_segment)
            && let Some(segment) = session.segment()
        {
            // A tag that changed between hearing and accepting it would be accepted unseen.
            for (speaker, found) in speakers.iter_mut().enumerate() {
                let pairs = session.editor.words(speaker)[found.first..]
                    .iter()
                    .zip(&mut found.probs);
                for (word, probs) in
                    pairs.filter(|(word, _)| (segment.start..=segment.last_end).contains(&word.end))
                {
                    *probs = word.probs.unwrap_or(*probs);
                }
            }
        }
        model_results::take_probabilities(&mut session.editor, &speakers);
        saving::autosave(session, effects);
    } else {
        session.wants_detection = true;
    }
    Ok(())
}

fn compare(
    state: &mut State,
    effects: &mut Vec<Effect>,
    name: String,
    other: Transcript,
) -> Result<()> {
    let session = state.open_session()?;
    session.review.comparison = Some(Comparison::new(name, other, &session.editor));
    editing::edit(state, effects, &Edit::Disagreement(1))
}

fn take_heard(
    state: &mut State,
    effects: &mut Vec<Effect>,
    listened: &Transcript,
    was_asked: bool,
) -> Result<()> {
    let session = state.open_session()?;
    model_results::take_heard(&mut session.editor, listened, was_asked);
    session.spares_segment = !was_asked;
    session.wants_detection = true;
    saving::autosave(session, effects);
    Ok(())
}

fn take_times(
    state: &mut State,
    effects: &mut Vec<Effect>,
    words_revision: u64,
    timed: Transcript,
) -> Result<()> {
    let session = state.open_session()?;
    if words_revision != session.words_revision() {
        let note = "the words changed while they were aligned; align again";
        state.note(Note::text(note));
        return Ok(());
    }
    model_results::take_times(&mut session.editor, timed);
    session.wants_detection = true;
    session.reveal(0.1);
    saving::autosave(session, effects);
    state.withdraw_note(&Note::NoTimes);
    Ok(())
}

/// If the words have changed meanwhile, they are aligned again anyway.
fn take_typed_times(
    state: &mut State,
    effects: &mut Vec<Effect>,
    words_revision: u64,
    timed: &Transcript,
) -> Result<()> {
    let session = state.open_session()?;
    if words_revision == session.words_revision() {
        model_results::take_typed_times(&mut session.editor, timed);
        session.wants_detection |= words_revision != session.words_revision();
        session.typed_alignment_at = Some(session.words_revision());
        saving::autosave(session, effects);
    }
    Ok(())
}

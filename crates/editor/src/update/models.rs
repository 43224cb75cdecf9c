//! Detecting, comparing, aligning, transcribing, listening and adapting.

use anyhow::{Result, ensure};
use juncture_base::DiagnosticKind;
use juncture_core::Language;
use juncture_speech::{Transcribing, check_listenable};
use juncture_transcript::{Transcript, Word};

use super::{closing, editing, jobs, live, saving, settings, speakers};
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
            settings::change(state, effects, SettingChange::Model(model));
            if let Some(session) = &state.session {
                // Choosing a model for a file that is not English turns the word list off.
                if session.language == Language::Other {
                    settings::change(state, effects, SettingChange::WordList(None));
                }
                detect_again(state, effects)?;
            }
        }
        Model::UseWordList(words) => {
            state.withdraw_diagnostics(&[DiagnosticKind::NotEnglish]);
            settings::change(state, effects, SettingChange::WordList(Some(words.clone())));
            effects.push(Effect::WriteWordList(words));
            if let Some(session) = &mut state.session {
                session.language = Language::Other;
                detect_again(state, effects)?;
            }
        }
        Model::Speech(SpeechWork::Record) => {
            closing::close_for(state, effects, ClosingAction::Record)
        }
        Model::DownloadFor(SpeechWork::Record) => {
            jobs::start(state, effects, Task::DownloadForRecording);
        }
        Model::Speech(work) | Model::DownloadFor(work) => {
            let may_download = command == Model::DownloadFor(work);
            run_speech_model(state, effects, work, may_download)?;
        }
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
    let task = Task::Detect {
        snapshot: jobs::snapshot_of(session),
        model: state.model(),
    };
    jobs::start(state, effects, task);
}

fn run_speech_model(
    state: &mut State,
    effects: &mut Vec<Effect>,
    work: SpeechWork,
    may_download: bool,
) -> Result<()> {
    let is_busy = state.jobs.runs(JobKind::Speech) || state.jobs.runs(JobKind::Transcribe);
    ensure!(!is_busy, "a speech model is running already");
    let session = state.open_session()?;
    let audio = session.required_audio()?;
    if work == SpeechWork::TimeWords && session.editor.tally().words == 0 {
        state
            .dialogs
            .push(Dialog::Transcribe(Transcribing::default()));
        return Ok(());
    }
    if work == SpeechWork::Listen {
        check_listenable(session.editor.transcript())?;
    }
    session.typing = None;
    let task = Task::Speech(SpeechRequest {
        work,
        audio,
        snapshot: jobs::snapshot_of(session),
        may_download,
    });
    jobs::cancel(state, effects, |kind| kind == JobKind::TypedAlignment);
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
        } => take_detection(state, effects, words_revision, &speakers),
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
            take_recognized(state, effects, channel, &words)
        }
        ModelEvent::Transcribed(whole) => take_transcription(state, effects, &whole),
        ModelEvent::SpeakersFound {
            words_revision,
            casting,
        } => speakers::take_casting(state, effects, words_revision, &casting),
        ModelEvent::Listened(listened) => take_heard(state, effects, &listened),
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
    speakers: &[SpeakerProbs],
) -> Result<()> {
    let session = state.open_session()?;
    if words_revision == session.words_revision() {
        model_results::take_probabilities(&mut session.editor, speakers);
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

fn take_heard(state: &mut State, effects: &mut Vec<Effect>, listened: &Transcript) -> Result<()> {
    let session = state.open_session()?;
    model_results::take_heard(&mut session.editor, listened);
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

/// Adds words that were just recognized. Until the voices are told apart, they go to the first speaker on their
/// channel.
fn take_recognized(
    state: &mut State,
    effects: &mut Vec<Effect>,
    channel: usize,
    words: &[Word],
) -> Result<()> {
    if words.is_empty() {
        return Ok(());
    }
    let session = state.open_session()?;
    let speaker = session
        .channels()
        .iter()
        .position(|&own| own == Some(channel));
    let is_first = session.editor.tally().words == 0;
    model_results::take_recognized(&mut session.editor, speaker.unwrap_or(0), words);
    if is_first {
        session.reveal(0.1);
    }
    saving::autosave(session, effects);
    state.withdraw_note(&Note::NoWords);
    Ok(())
}

fn take_transcription(
    state: &mut State,
    effects: &mut Vec<Effect>,
    whole: &Transcript,
) -> Result<()> {
    let session = state.open_session()?;
    model_results::take_transcription(&mut session.editor, whole);
    session.stretch = None;
    session.wants_detection = true;
    saving::autosave(session, effects);
    Ok(())
}

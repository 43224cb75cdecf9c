//! Hands each message to the file of its topic.

use anyhow::Result;

use super::{
    closing, colleagues, dialogs, editing, files, jobs, listening, live, measuring, models, naming,
    pass, playback, replacing, settings, sound_editing, speakers, studying, touring, typing, view,
    work_list, work_time,
};
use crate::command::{Command, Sound, Text};
use crate::effect::Effect;
use crate::message::{Event, Message};
use crate::state::review::Aim;
use crate::state::{Dialog, JobId, JobKind, Note, Prompt, State};

pub fn update(state: &mut State, message: Message) -> Vec<Effect> {
    let mut effects = Vec::new();
    match message {
        Message::Command(command) => {
            let on_the_tour = state.tour.map(|_| command.clone());
            handle_command(state, &mut effects, command);
            if let Some(command) = on_the_tour {
                touring::follow(state, &command);
            }
        }
        Message::Event(event) => handle_event(state, &mut effects, event),
        Message::FromJob(id, event) => {
            if state.jobs.get_mut(id).is_some() {
                handle_event(state, &mut effects, event);
            }
        }
        Message::Progress(id, progress) => {
            if let Some(job) = state.jobs.get_mut(id) {
                job.progress = progress;
            }
        }
        Message::JobEnded(id, result) => end_job(state, &mut effects, id, result),
        Message::Clock(now) => work_time::tick(state, now),
        Message::Frame => before_frame(state, &mut effects),
    }
    if let Some(session) = &mut state.session {
        session.review.follow(&mut session.editor);
        if let Some(typing) = &mut session.typing {
            typing.follow(&mut session.editor);
        }
    }
    effects
}

/// Carries out a command. A failure is shown in a dialog if it is about files, and else in the status bar.
fn handle_command(state: &mut State, effects: &mut Vec<Effect>, command: Command) {
    work_time::note_activity(state);
    let corrects = matches!(
        command,
        Command::Edit(_)
            | Command::Text(_)
            | Command::Replace(_)
            | Command::SoundEdit(_)
            | Command::Ask(_)
            | Command::Speakers(_)
    );
    if corrects && (state.jobs.runs(JobKind::Open) || state.jobs.runs(JobKind::Record)) {
        // The correction would go to the session that is about to close.
        return;
    }
    let only_selects = matches!(&command, Command::Edit(edit) if edit.only_selects())
        || command == Command::Text(Text::End);
    if corrects && !only_selects && state.jobs.runs(JobKind::Transcribe) {
        state.note(Note::StillTranscribing);
        return;
    }
    let is_about_files = matches!(command, Command::File(_) | Command::Folder(_));
    let result = match command {
        Command::Edit(edit) => editing::edit(state, effects, &edit),
        Command::Text(text) => typing::handle_command(state, effects, text),
        Command::Replace(replace) => replacing::handle_command(state, effects, replace),
        Command::Names(names) => naming::handle_command(state, effects, names),
        Command::SoundEdit(edit) => sound_editing::handle_command(state, effects, edit),
        Command::Study(study) => studying::handle_command(state, effects, study),
        Command::Folder(folder) => work_list::handle_command(state, effects, folder),
        Command::Set(change) => {
            settings::handle_command(state, effects, change);
            Ok(())
        }
        Command::Sound(sound) => play(state, effects, sound),
        Command::View(change) => view::handle_command(state, effects, change),
        Command::File(file) => files::handle_command(state, effects, file),
        Command::Model(model) => models::handle_command(state, effects, model),
        Command::Speakers(change) => speakers::handle_command(state, effects, change),
        Command::Recorder(command) => {
            live::handle_command(state, effects, command);
            Ok(())
        }
        Command::Tour(command) => {
            touring::handle_command(state, effects, command);
            Ok(())
        }
        Command::Ask(prompt) => ask(state, effects, prompt),
        Command::Answer(answer) => dialogs::answer(state, answer),
        Command::Copy => editing::copy(state, effects),
    };
    match result {
        Ok(()) => {}
        Err(error) if is_about_files => state.show_error(&error),
        Err(error) => state.status = format!("{error:#}"),
    }
}

/// Opens a prompt. One about words is for those that were dragged over or just heard, and else for the selection.
fn ask(state: &mut State, effects: &mut Vec<Effect>, prompt: Prompt) -> Result<()> {
    let is_about_words = matches!(prompt, Prompt::Note | Prompt::Speaker);
    let mut was_heard = false;
    if is_about_words {
        editing::select_dragged_words(state)?;
        was_heard = pass::select_word_just_heard(state, Aim::Word)?;
    }
    if was_heard || state.playback.is_pass_segment {
        // The selection must not move on while the dialog is about it.
        playback::stop(state, effects);
    }
    dialogs::ask(state, prompt)
}

/// Carries out a sound command. "Play on" resumes a segment of the pass where it was paused.
fn play(state: &mut State, effects: &mut Vec<Effect>, sound: Sound) -> Result<()> {
    // While keys type, the selection follows the caret, and the key that plays it pauses and resumes.
    let sound = if sound == Sound::Selection && state.typing().is_some() {
        Sound::Resume
    } else {
        sound
    };
    let is_paused = state.session.is_some() && state.playback.cursor.is_none();
    if sound == Sound::Onward
        && is_paused
        && state.typing().is_none()
        && pass::resume(state, effects)?
    {
        return Ok(());
    }
    playback::handle_command(state, effects, sound)
}

fn handle_event(state: &mut State, effects: &mut Vec<Effect>, event: Event) {
    match event {
        Event::Started(restored) => {
            state.settings = restored.settings;
            let offers = restored.recoverable_work.into_iter().map(Dialog::Recover);
            state.dialogs.extend(offers);
        }
        Event::File(event) => {
            if let Err(error) = files::handle_event(state, effects, event) {
                state.show_error(&error);
            }
        }
        Event::Measured(measurement) => measuring::handle_event(state, measurement),
        Event::Model(event) => models::handle_event(state, effects, event),
        Event::Live(event) => live::handle_event(state, effects, event),
        Event::Study(event) => studying::handle_event(state, effects, event),
        Event::Folder(event) => work_list::handle_event(state, effects, event),
        Event::Sound { cursor, fault } => {
            pass::take_cursor(state, cursor);
            playback::handle_event(state, cursor, fault);
        }
        Event::SettingsReset(text) => state.dialogs.push(Dialog::SettingsReset(text)),
        Event::Status(line) => state.status = line,
        Event::Note(note) => state.note(note),
        Event::Diagnostics(diagnostics) => state.note_all(diagnostics),
        Event::Failed(error) => state.show_error(&error),
    }
}

fn end_job(state: &mut State, effects: &mut Vec<Effect>, id: JobId, result: Result<()>) {
    let Some(job) = state.jobs.remove(id) else {
        return;
    };
    // A job that was told to stop ends in an error, which need not be shown.
    if let Err(error) = result
        && !job.stopping
    {
        state.show_error(&error);
        if job.kind == JobKind::Detect {
            jobs::give_up_detection(state);
        }
        // Audio that cannot be opened is as good as none, so other audio may take its place.
        if let Some(session) = &mut state.session
            && job.kind == JobKind::Sound
        {
            session.audio_found = session.measured.audio.is_some();
        }
    }
    if job.kind == JobKind::Record {
        live::end(state, effects);
    }
    if job.kind.writes() {
        closing::continue_after_writing(state, effects);
    }
}

/// Starts the jobs whose results are missing or out of date.
fn before_frame(state: &mut State, effects: &mut Vec<Effect>) {
    closing::forget_if_called_off(state);
    if !state.jobs.runs(JobKind::Transcribe) {
        state.withdraw_note(&Note::StillTranscribing);
    }
    colleagues::watch_source(state, effects);
    colleagues::withdraw_note_if_settled(state);
    let is_typing = typing::is_under_way(state);
    if !is_typing {
        typing::align_if_due(state, effects);
        measuring::measure_sound(state, effects);
    }
    // Detection and the cues use the pitch and the times, so they wait for those.
    let awaits_times = state.jobs.any(|kind| {
        matches!(
            kind,
            JobKind::Sound | JobKind::Correct | JobKind::TypedAlignment
        )
    });
    if !awaits_times && !is_typing {
        models::detect_if_wanted(state, effects);
        measuring::measure_cues(state, effects);
        listening::start_if_due(state, effects);
    }
    measuring::measure_what_is_shown(state, effects);
    studying::answer_if_due(state, effects);
    editing::continue_pass(state, effects);
}

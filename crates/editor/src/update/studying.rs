//! Statistics and searches over the open file or its folder.

use anyhow::{Context, Result, ensure};
use juncture_core::study::Place;

use super::{closing, editing, jobs, playback};
use crate::command::StudyCommand;
use crate::effect::{Effect, StudiedFiles, StudyExport, Target, Task};
use crate::message::StudyEvent;
use crate::state::{
    ClosingAction, ConcordanceLine, Edit, HitSearch, JUMP_MARGIN, JobKind, OpenRequest, Page,
    SearchKey, Session, State,
};

pub fn handle_command(
    state: &mut State,
    effects: &mut Vec<Effect>,
    command: StudyCommand,
) -> Result<()> {
    match command {
        StudyCommand::Scope(scope) => state.study.scope = scope,
        StudyCommand::Counting(counting) => state.study.counting = counting,
        StudyCommand::Fill(form) => state.study.form = form,
        StudyCommand::Refresh => state.study.refreshes += 1,
        StudyCommand::Play(line) => play(state, effects, line)?,
        StudyCommand::Open(line) => open(state, effects, line)?,
    }
    Ok(())
}

pub fn handle_event(state: &mut State, effects: &mut Vec<Effect>, event: StudyEvent) {
    match event {
        StudyEvent::Speakers(key, table) => state.study.speakers.set(key, table),
        StudyEvent::Hits(key, concordance) => state.study.concordance.set(*key, concordance),
        StudyEvent::Audio { paths, audio, time } => {
            state.study.last_heard = Some((paths, audio.clone()));
            playback::play_elsewhere(state, effects, audio, time);
        }
    }
}

/// Starts the job that the page in view is waiting for. A running one is left to end, since it fills the cache.
pub fn answer_if_due(state: &mut State, effects: &mut Vec<Effect>) {
    use JobKind::{Correct, Detect, Sound, Study};
    if state
        .jobs
        .any(|kind| matches!(kind, Sound | Correct | Detect | Study))
    {
        return;
    }
    let task = match state.page {
        Page::Statistics => due_speakers(state),
        Page::Search => due_search(state),
        Page::Workbench | Page::Presentation | Page::Folder => None,
    };
    if let Some(task) = task {
        jobs::start(state, effects, task);
    }
}

fn due_speakers(state: &mut State) -> Option<Task> {
    let key = state.corpus_key()?;
    if !state.study.speakers.needs(&key) {
        return None;
    }
    state.study.speakers.ask(key.clone());
    Some(Task::Speakers(
        key,
        studied_files(state, state.session.as_ref()?),
    ))
}

fn due_search(state: &mut State) -> Option<Task> {
    let key = state.search_key()?;
    if !state.study.concordance.needs(&key) {
        return None;
    }
    let search = search_of(&key).ok()?;
    state.study.concordance.ask(key.clone());
    Some(Task::Search(
        Box::new(key),
        studied_files(state, state.session.as_ref()?),
        search,
    ))
}

fn search_of(key: &SearchKey) -> Result<HitSearch> {
    let queries = key.form.queries(key.corpus.counting)?;
    ensure!(!queries.is_empty(), "fill in a search first");
    let compare = key.form.compare;
    let by = compare.map(|_| key.form.by.clone()).unwrap_or_default();
    Ok(HitSearch {
        queries,
        compare,
        by,
    })
}

fn studied_files(state: &State, session: &Session) -> Box<StudiedFiles> {
    Box::new(StudiedFiles {
        folder: state.studied_folder().cloned(),
        models: state.settings.models(),
        work: jobs::latest_work(state),
        prosody: session.prosody().cloned(),
        language: session.language,
        open_layers: session.open_layers.clone(),
    })
}

pub fn export_speakers(state: &mut State, effects: &mut Vec<Effect>, target: Target) -> Result<()> {
    export(
        state,
        effects,
        StudyExport::Speakers(state.study.counting),
        target,
    )
}

/// Exports the hits of the search in the form. `content` says which kind of export is made of it.
pub fn export_hits(
    state: &mut State,
    effects: &mut Vec<Effect>,
    content: fn(HitSearch) -> StudyExport,
    target: Target,
) -> Result<()> {
    let key = state.search_key().context("open a transcript first")?;
    export(state, effects, content(search_of(&key)?), target)
}

pub fn export(
    state: &mut State,
    effects: &mut Vec<Effect>,
    content: StudyExport,
    target: Target,
) -> Result<()> {
    let session = state.session.as_ref().context("open a transcript first")?;
    ensure!(
        !state
            .jobs
            .any(|kind| matches!(kind, JobKind::Sound | JobKind::Detect)),
        "the open file is still being measured; try again in a moment"
    );
    let task = Task::ExportStudy {
        files: studied_files(state, session),
        content,
        target,
    };
    jobs::start(state, effects, task);
    Ok(())
}

fn line_at(state: &State, index: usize) -> Result<&ConcordanceLine> {
    let concordance = state.study.concordance.latest();
    concordance
        .and_then(|found| found.lines.get(index))
        .context("there is no such hit")
}

fn play(state: &mut State, effects: &mut Vec<Effect>, index: usize) -> Result<()> {
    let line = line_at(state, index)?;
    let (paths, time) = (line.audio.clone(), line.time_to_hear.clone());
    state.study.chosen = Some(line.place.clone());
    ensure!(!paths.is_empty(), "this hit has no audio");

    let session = state
        .session
        .as_ref()
        .filter(|session| session.audio_paths == paths);
    let of_session = session.and_then(|session| session.measured.audio.clone());
    let last_heard = state
        .study
        .last_heard
        .as_ref()
        .filter(|(last, _)| *last == paths);
    match of_session.or(last_heard.map(|(_, audio)| audio.clone())) {
        Some(audio) => {
            jobs::cancel(state, effects, |kind| kind == JobKind::OpenAudio);
            playback::play_elsewhere(state, effects, audio, time);
        }
        None => jobs::start(state, effects, Task::OpenAudio(paths, time)),
    }
    Ok(())
}

fn open(state: &mut State, effects: &mut Vec<Effect>, index: usize) -> Result<()> {
    let place = line_at(state, index)?.place.clone();
    state.study.chosen = Some(place.clone());
    open_at(state, effects, place)
}

/// Opens a word's file, unless it is open, and selects the word.
pub fn open_at(state: &mut State, effects: &mut Vec<Effect>, place: Place) -> Result<()> {
    if state
        .session
        .as_ref()
        .is_some_and(|session| session.source == place.path)
    {
        return go_to(state, effects, &place);
    }
    let request = OpenRequest::new(vec![place.path.clone()]);
    state.study.goal = Some(place);
    closing::close_for(state, effects, ClosingAction::Open(request));
    Ok(())
}

/// Selects a hit in the open file, and shows it.
pub fn go_to(state: &mut State, effects: &mut Vec<Effect>, place: &Place) -> Result<()> {
    let session = state.open_session()?;
    ensure!(
        session.editor.transcript().word(place.word).is_some(),
        "the file has changed since the search"
    );
    editing::edit(state, effects, &Edit::Select(place.word))?;
    state.open_session()?.reveal(JUMP_MARGIN);
    state.page = Page::Workbench;
    Ok(())
}

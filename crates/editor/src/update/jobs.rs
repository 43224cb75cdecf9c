//! Starting and stopping jobs.

use std::path::PathBuf;

use anyhow::{Result, ensure};
use juncture_core::LatestWork;

use crate::effect::{Effect, ListedFiles, Snapshot, Task};
use crate::state::{JobKind, Session, State};

/// Starts a job. It replaces a running job of its kind, unless that one writes a file.
pub fn start(state: &mut State, effects: &mut Vec<Effect>, task: Task) {
    let kind = task.kind();
    if !kind.writes() {
        cancel(state, effects, |other| other == kind);
    }
    let id = state.jobs.add(kind);
    effects.push(Effect::Start(id, task));
}

pub fn cancel(state: &mut State, effects: &mut Vec<Effect>, which: impl Fn(JobKind) -> bool) {
    for id in state.jobs.cancel(which) {
        effects.push(Effect::Stop(id));
    }
}

/// Makes sure that no detection starts until a person asks for one.
pub fn give_up_detection(state: &mut State) {
    if let Some(session) = &mut state.session {
        session.wants_detection = false;
    }
}

pub fn snapshot_of(session: &Session) -> Snapshot {
    Snapshot {
        transcript: session.editor.snapshot(),
        words_revision: session.words_revision(),
        prosody: session.prosody().cloned(),
    }
}

/// The saved projects, without the open file's unsaved work.
pub fn saved_work(state: &State) -> LatestWork {
    LatestWork {
        projects: state.settings.projects.clone(),
        open: None,
    }
}

pub fn latest_work(state: &State) -> LatestWork {
    LatestWork {
        open: state.session.as_ref().map(Session::open_file),
        ..saved_work(state)
    }
}

/// The files of the work list, or else the open file alone.
pub fn listed_files(state: &State) -> Result<ListedFiles> {
    let mut paths: Vec<PathBuf> = state
        .work_list
        .items
        .iter()
        .map(|item| item.path.clone())
        .collect();
    if paths.is_empty() {
        paths.extend(state.session.as_ref().map(|session| session.source.clone()));
    }
    ensure!(!paths.is_empty(), "open a transcript or a folder first");
    Ok(ListedFiles {
        folder: state.work_list.folder.clone().unwrap_or_default(),
        paths,
        work: latest_work(state),
    })
}

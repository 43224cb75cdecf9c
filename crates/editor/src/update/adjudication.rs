//! Comparing two annotators' folders, and adjudicating into a third.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};

use super::{closing, jobs, picking};
use crate::effect::{Effect, Task};
use crate::state::{Adjudication, ClosingAction, OpenRequest, Purpose, State};

pub fn compare(
    state: &mut State,
    effects: &mut Vec<Effect>,
    theirs: PathBuf,
    third: Option<PathBuf>,
) -> Result<()> {
    state
        .work_list
        .folder
        .as_ref()
        .context("open your own folder first")?;
    let listed = jobs::listed_files(state)?;
    jobs::start(
        state,
        effects,
        Task::CompareFolders {
            listed,
            theirs,
            third,
        },
    );
    Ok(())
}

/// Chooses the folder for adjudicated files, and compares again to find what it holds already.
pub fn use_third(state: &mut State, effects: &mut Vec<Effect>, third: PathBuf) -> Result<()> {
    let agreement = state.work_list.agreement.as_ref();
    let theirs = agreement
        .context("compare with another folder first")?
        .theirs
        .clone();
    compare(state, effects, theirs, Some(third))
}

pub fn adjudicate(state: &mut State, effects: &mut Vec<Effect>, place: usize) -> Result<()> {
    match request_for(state, place) {
        Some(request) => closing::close_for(state, effects, ClosingAction::Open(request)),
        None => picking::ask(state, effects, Purpose::ThirdFolder)?,
    }
    Ok(())
}

/// The request that opens a file for adjudication. There is none without a third folder, or past the last file.
pub fn request_for(state: &State, place: usize) -> Option<OpenRequest> {
    let agreement = state.work_list.agreement.as_ref()?;
    let file = agreement.files.get(place)?;
    let adjudication = Adjudication {
        theirs: file.theirs.clone(),
        project: file.project_in(agreement.third.as_ref()?),
    };
    Some(OpenRequest {
        adjudication: Some(Box::new(adjudication)),
        ..OpenRequest::new(vec![file.ours.clone()])
    })
}

/// Fails if an output lies in an annotator's folder while a file is being adjudicated.
pub fn check_outside_annotators_folders(state: &State, output: &Path) -> Result<()> {
    if let Some(agreement) = &state.work_list.agreement
        && state.place_in_adjudication().is_some()
    {
        ensure!(
            !output.starts_with(&agreement.ours) && !output.starts_with(&agreement.theirs),
            "{} lies in an annotator's folder, which adjudication never changes; choose another place",
            output.display()
        );
    }
    Ok(())
}

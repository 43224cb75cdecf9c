//! Working through the transcripts of a folder.

use std::path::PathBuf;

use anyhow::{Context, Result};
use juncture_formats::Format;

use super::{adjudication, closing, jobs, replacing, settings, studying};
use crate::command::Folder;
use crate::effect::{Effect, Task};
use crate::message::FolderEvent;
use crate::state::{
    ClosingAction, Dialog, JobKind, OpenRequest, Page, SettingChange, State, Tab, WorkList,
};

pub fn handle_command(state: &mut State, effects: &mut Vec<Effect>, command: Folder) -> Result<()> {
    match command {
        Folder::Sort(column) => state.work_list.sort_by(column),
        Folder::Show(tab) => {
            let task = match tab {
                Tab::Delivery => Some(Task::Check(
                    jobs::listed_files(state)?,
                    state.expected_files.clone(),
                )),
                Tab::Names => Some(Task::ProposeNames(
                    jobs::listed_files(state)?,
                    state.names.added.clone(),
                )),
                Tab::Files | Tab::Agreement => None,
            };
            if let Some(task) = task {
                jobs::start(state, effects, task);
            }
            state.work_list.tab = tab;
            state.page = Page::Folder;
        }
        Folder::Go(place) => studying::open_at(state, effects, place)?,
        Folder::Adjudicate(place) => adjudication::adjudicate(state, effects, place)?,
    }
    Ok(())
}

pub fn handle_event(state: &mut State, effects: &mut Vec<Effect>, event: FolderEvent) {
    match event {
        FolderEvent::Listed(folder, corpus) => {
            jobs::cancel(state, effects, |kind| {
                matches!(kind, JobKind::Check | JobKind::Agreement)
            });
            state.work_list = WorkList::new(folder, &corpus);
            if state.session.is_none() {
                step(state, effects, 1);
            }
        }
        FolderEvent::Summarized(summaries) => state.work_list.take_summaries(summaries),
        FolderEvent::Checked(delivery) => state.work_list.delivery = Some(delivery),
        FolderEvent::Exported(summary, diagnostics) => {
            state.status.clone_from(&summary);
            if !diagnostics.is_empty() {
                state
                    .dialogs
                    .push(Dialog::FolderExported(summary, diagnostics));
            }
        }
        FolderEvent::Previewed(places) => {
            if let Err(error) = replacing::show_preview(state, places) {
                state.status = format!("{error:#}");
            }
        }
        FolderEvent::Replaced(summary, failures) => {
            state.status = summary;
            state.note_all(failures);
            refresh(state, effects);
        }
        FolderEvent::NamesProposed(proposals, failures) => {
            state.names.take_proposals(proposals);
            state.names.failures = failures;
        }
        FolderEvent::Anonymized(result) => state.names.result = Some(*result),
        FolderEvent::Compared(agreement) => {
            for folder in agreement.third.iter().chain([&agreement.ours]) {
                state
                    .expected_files
                    .insert(folder.clone(), agreement.names.clone());
            }
            state.work_list.agreement = Some(*agreement);
            state.work_list.tab = Tab::Agreement;
            state.page = Page::Folder;
        }
    }
}

pub fn open_folder(
    state: &mut State,
    effects: &mut Vec<Effect>,
    folder: PathBuf,
    absolute: PathBuf,
) {
    settings::change(state, effects, SettingChange::Recent(vec![absolute]));
    list(state, effects, folder);
}

/// Reads the open folder's files again, if there is one.
pub fn refresh(state: &mut State, effects: &mut Vec<Effect>) {
    if let Some(folder) = state.work_list.folder.clone() {
        list(state, effects, folder);
    }
}

fn list(state: &mut State, effects: &mut Vec<Effect>, folder: PathBuf) {
    let task = Task::List {
        folder,
        work: jobs::saved_work(state),
        models: state.settings.models(),
    };
    jobs::start(state, effects, task);
}

pub fn export(
    state: &mut State,
    effects: &mut Vec<Effect>,
    format: Format,
    into: PathBuf,
) -> Result<()> {
    state
        .work_list
        .folder
        .as_ref()
        .context("open a folder first")?;
    let task = Task::ExportFolder {
        listed: jobs::listed_files(state)?,
        format,
        into,
        models: state.settings.models(),
    };
    jobs::start(state, effects, task);
    Ok(())
}

/// Goes to another file. A pass that is under way, or has just ended, goes on there.
pub fn step(state: &mut State, effects: &mut Vec<Effect>, step: isize) {
    let list = &state.work_list;
    let tried = list.tried.as_ref().and_then(|path| list.place_of(path));
    let request = match (
        state.place_in_adjudication(),
        tried.or(state.place_in_work_list()),
    ) {
        (Some(place), _) => place
            .checked_add_signed(step)
            .and_then(|next| adjudication::request_for(state, next)),
        (None, Some(place)) => place
            .checked_add_signed(step)
            .and_then(|next| request_for(list, next)),
        (None, None) => request_for(list, 0),
    };
    let Some(request) = request else {
        state.status = "there is no further file in the folder".to_owned();
        return;
    };
    let is_in_pass = state
        .session
        .as_ref()
        .is_some_and(|session| session.review.pass.has_begun());
    state.pass_continues_in = request.files.first().filter(|_| is_in_pass).cloned();
    closing::close_for(state, effects, ClosingAction::Open(request));
}

fn request_for(list: &WorkList, place: usize) -> Option<OpenRequest> {
    Some(OpenRequest::new(vec![list.items.get(place)?.path.clone()]))
}

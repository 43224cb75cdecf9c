//! Replacing what the search bar has found, in the open file or in its folder.

use anyhow::{Context, Result, bail, ensure};
use juncture_transcript::Replacement;

use super::{jobs, saving, view};
use crate::command::Replace;
use crate::effect::{Effect, Task};
use crate::state::{Dialog, FindQuery, PreviewedPlace, Scope, State};

pub fn handle_command(
    state: &mut State,
    effects: &mut Vec<Effect>,
    command: Replace,
) -> Result<()> {
    match command {
        Replace::Begin => {
            view::find(state)?;
            if let Some(search) = &mut state.open_session()?.review.search {
                search.query.replacement.get_or_insert_default();
            }
        }
        Replace::Preview(Scope::Folder) => {
            let task = Task::PreviewReplacing(jobs::listed_files(state)?, query(state)?);
            jobs::start(state, effects, task);
        }
        Replace::Preview(_) => show_preview(state, Vec::new())?,
        Replace::Tick(place) => {
            if let Some(Dialog::Replacements(places)) = state.dialogs.last_mut() {
                places[place].is_ticked ^= true;
            }
        }
        Replace::Apply => apply(state, effects)?,
    }
    Ok(())
}

fn query(state: &mut State) -> Result<FindQuery> {
    let query = state
        .open_session()?
        .review
        .required_search()?
        .query
        .clone();
    ensure!(
        !query.text.trim().is_empty(),
        "type the words to replace first"
    );
    Ok(query)
}

/// Shows the open file's places, and after them those of `other_files`.
pub fn show_preview(state: &mut State, other_files: Vec<PreviewedPlace>) -> Result<()> {
    let mut places = query(state)?.preview(state.open_session()?.editor.transcript(), None);
    places.extend(other_files);
    ensure!(!places.is_empty(), "nothing would change");
    state.dialogs.push(Dialog::Replacements(places));
    Ok(())
}

fn apply(state: &mut State, effects: &mut Vec<Effect>) -> Result<()> {
    let Some(Dialog::Replacements(places)) = state
        .dialogs
        .pop_if(|dialog| matches!(dialog, Dialog::Replacements(_)))
    else {
        bail!("look at the preview first");
    };
    let (own, others): (Vec<_>, Vec<_>) = places
        .into_iter()
        .filter(|place| place.is_ticked)
        .partition(|place| place.file.is_none());
    let own: Vec<Replacement> = own.into_iter().map(|place| place.replacement).collect();
    if !own.is_empty() {
        let session = state.open_session()?;
        let step =
            Replacement::step(&own, session.editor.transcript()).context("nothing was replaced")?;
        session.editor.apply_undoable(step);
        session.wants_detection = true;
        saving::autosave(session, effects);
        state.status = format!("replaced here: {}", own.len());
    }
    if !others.is_empty() {
        let task = Task::Replace(others, jobs::saved_work(state));
        jobs::start(state, effects, task);
    }
    Ok(())
}

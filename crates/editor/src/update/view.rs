//! What is shown: the page, the stretch in view, the switches and the search.

use anyhow::{Context, Result};

use super::{playback, settings, typing};
use crate::command::View;
use crate::effect::Effect;
use crate::state::review::FindQuery;
use crate::state::{Dialog, JUMP_MARGIN, Page, Search, SettingChange, State, Switch};

/// Up to this many seconds are left on each side of the selection when it fills the view.
const ROOM_AROUND_SELECTION: f64 = 0.1;

pub fn handle_command(state: &mut State, effects: &mut Vec<Effect>, command: View) -> Result<()> {
    match command {
        View::ZoomIn => state.open_session()?.zoom(0.5),
        View::ZoomOut => state.open_session()?.zoom(2.0),
        View::ZoomToSelection => zoom_to_selection(state)?,
        View::ShowAll => {
            let session = state.open_session()?;
            session.show(0.0..session.seconds());
        }
        View::Show(time) => state.open_session()?.show(time),
        View::Scroll(widths) => scroll(state, widths)?,
        View::Stretch(stretch) => {
            state.open_session()?.stretch =
                stretch.filter(|stretch| stretch.time.start < stretch.time.end);
            typing::follow_stretch(state)?;
        }
        View::Page(page) => state.page = page,
        View::Toggle(switch) => toggle(state, effects, switch),
        View::Larger => resize(state, effects, 1.0),
        View::Smaller => resize(state, effects, -1.0),
        View::Help => state.dialogs.push(Dialog::Help),
        View::Manual => effects.push(Effect::ShowManual),
        View::Tags => state.dialogs.push(Dialog::Tags),
        View::Keys => state.dialogs.push(Dialog::Keys {
            waiting: None,
            refusal: String::new(),
        }),
        View::Suggestion => {
            let suggestion = state.open_session()?.review.suggestions.current();
            suggestion.context("nothing is offered; that comes after three equal corrections")?;
            playback::stop(state, effects);
            state.dialogs.push(Dialog::Suggestion);
        }
        View::Channels => {
            state.open_session()?;
            state.dialogs.push(Dialog::Channels);
        }
        View::Find => find(state)?,
        View::Search(query) => {
            let session = state.open_session()?;
            session.review.search = query.map(|query| Search::new(query, &session.editor));
        }
        View::Examples { description, words } => {
            let session = state.open_session()?;
            session.review.search =
                Some(Search::of_examples(description, words, &mut session.editor));
            session.reveal(JUMP_MARGIN);
            state.page = Page::Workbench;
            state.reveal_requests += 1;
        }
        View::DismissNotes => state.notes.clear(),
    }
    Ok(())
}

fn scroll(state: &mut State, widths: f64) -> Result<()> {
    let session = state.open_session()?;
    let shift = widths * session.width();
    session.show(session.view.start + shift..session.view.end + shift);
    // The selection comes along, so that the text follows and no key corrects a word that is out of sight.
    let middle = session.view.start.midpoint(session.view.end);
    session
        .editor
        .select(session.editor.transcript().nearest(middle));
    session.stretch = None;
    state.reveal_requests += 1;
    Ok(())
}

fn zoom_to_selection(state: &mut State) -> Result<()> {
    let session = state.open_session()?;
    let time = session.selection().context("select something first")?.time;
    let room = ROOM_AROUND_SELECTION.min(time.end - time.start);
    session.show(time.start - room..time.end + room);
    Ok(())
}

fn toggle(state: &mut State, effects: &mut Vec<Effect>, switch: Switch) {
    let on = !state.settings.is_on(switch);
    settings::change(state, effects, SettingChange::Switch(switch, on));
    // The clean transcript breaks into other lines, so the selection may have moved out of view.
    if matches!(switch, Switch::Clean | Switch::TextOnly) {
        state.reveal_requests += 1;
    }
}

/// Changes the size of everything by this many tenths.
fn resize(state: &mut State, effects: &mut Vec<Effect>, tenths: f32) {
    let zoom = (state.settings.zoom() * 10.0 + tenths).round() / 10.0;
    settings::change(state, effects, SettingChange::Zoom(zoom));
}

/// Opens the search bar, with the last query if it is open already.
pub fn find(state: &mut State) -> Result<()> {
    let session = state.open_session()?;
    let query = match &session.review.search {
        Some(search) => search.query.clone(),
        None => FindQuery::default(),
    };
    session.review.search = Some(Search::new(query, &session.editor));
    state.page = Page::Workbench;
    state.find_requests += 1;
    Ok(())
}

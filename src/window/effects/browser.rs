//! A file browser that is drawn in the window, for desktops that offer no file dialog.

use std::path::{Path, PathBuf};

use eframe::egui::{Align2, Context, Vec2};
use egui_file::{FileDialog, State};
use juncture_editor::effect::PickRequest;
use juncture_editor::message::{Event, FileEvent};
use juncture_editor::state::Purpose;

use super::picker::{ReplaceQuestion, check_picked, dialog_start};

/// The browser's size, which fits the smallest window.
const SIZE: [f32; 2] = [640.0, 420.0];

pub struct Browser {
    purpose: Purpose,
    dialog: FileDialog,
}

impl Browser {
    pub fn open(picking: &PickRequest) -> Self {
        let purpose = picking.purpose;
        let start = dialog_start(picking);
        let dialog = match start.name {
            Some(name) => FileDialog::save_file().default_filename(name),
            None if purpose.is_a_folder() => FileDialog::select_folder(),
            None => FileDialog::open_file(),
        };
        let mut dialog = dialog
            .title(purpose.title())
            .initial_path(start.folder)
            .multi_select(matches!(purpose, Purpose::Open | Purpose::Audio))
            .show_rename(false)
            .show_new_folder(purpose.ending().is_some() || purpose.is_a_folder())
            .new_folder_button_text("New folder".into())
            .show_hidden_checkbox_text("Show hidden files".into())
            .default_size(SIZE)
            .anchor(Align2::CENTER_CENTER, Vec2::ZERO)
            .keep_on_top(true);
        dialog.open();
        Self { purpose, dialog }
    }

    /// Returns the paths once the browser is closed. No paths means that it was cancelled.
    fn paths(&mut self, ctx: &Context) -> Option<Vec<PathBuf>> {
        match self.dialog.show(ctx).state() {
            State::Open => None,
            State::Closed | State::Cancelled => Some(Vec::new()),
            State::Selected => {
                let paths = match self.dialog.path() {
                    Some(path) => vec![path],
                    None => self.dialog.selection(),
                };
                Some(paths.into_iter().map(Path::to_owned).collect())
            }
        }
    }

    /// Draws the browser, and returns the events of its outcome once it is closed.
    pub fn show(&mut self, ctx: &Context) -> Option<Vec<Event>> {
        let paths = self.paths(ctx)?;
        Some(
            match check_picked(self.purpose, paths, ReplaceQuestion::WasNotAsked) {
                Ok(event) => vec![Event::File(event)],
                Err(error) => {
                    let cancelled = FileEvent::Picked(self.purpose, Vec::new());
                    vec![Event::File(cancelled), Event::Failed(error)]
                }
            },
        )
    }
}

//! The recordings that were opened last, each named after its first file.

use std::path::{Path, PathBuf};

use eframe::egui::{Button, RichText, Ui};
use juncture_editor::command::{Command, File};
use juncture_editor::state::OpenRequest;

use crate::window::views::outbox::Outbox;

pub fn recent_ui(ui: &mut Ui, recent: &[Vec<PathBuf>], out: &Outbox) {
    for files in recent {
        let Some(first) = files.first() else {
            continue;
        };
        let name = first.file_name().unwrap_or_default().to_string_lossy();
        let folder = first.parent().and_then(Path::file_name).unwrap_or_default();
        let folder = RichText::new(folder.to_string_lossy()).weak().small();
        let button = Button::new((name, folder)).frame_when_inactive(false);
        let response = ui.add(button).on_hover_text(first.display().to_string());
        if response.clicked() {
            out.send(Command::File(File::Open(OpenRequest::new(files.clone()))));
        }
    }
}

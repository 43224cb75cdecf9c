//! What the mouse does to a word.

use eframe::egui::Response;
use juncture_editor::command::{Command, Sound};
use juncture_editor::state::Edit;
use juncture_transcript::WordId;

use crate::window::views::menus::word_menu_ui;
use crate::window::views::scene::Scene;

/// A click selects a word, or with Shift a range. A double click plays, and a right click offers the tags.
pub fn respond(response: &Response, id: Option<WordId>, scene: &Scene) {
    if let Some(id) = id {
        if response.clicked() && response.ctx.input(|input| input.modifiers.shift) {
            scene.out.send(Command::Edit(Edit::SelectTo(id)));
        } else if response.clicked() || (response.secondary_clicked() && !scene.is_selected(id)) {
            scene.out.send(Command::Edit(Edit::Select(id)));
        }
        if response.double_clicked() {
            if scene.cursor.is_some() {
                scene.out.send(Command::Sound(Sound::Stop));
            }
            scene.out.send(Command::Sound(Sound::Selection));
        }
    }
    response.context_menu(|ui| word_menu_ui(ui, scene.out));
}

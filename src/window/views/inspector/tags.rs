//! A button for each tag. Those that the selection's last word has are highlighted.

use eframe::egui::{Button, RichText, Ui, vec2};
use juncture_editor::command::Command;
use juncture_editor::state::Edit;
use juncture_transcript::{Word, WordId, edit_type};

use crate::window::views::key_names::first_key;
use crate::window::views::keys::{Binding, GROUPS};
use crate::window::views::outbox::Outbox;
use crate::window::views::scene::Scene;
use crate::window::views::scheme::explanation_ui;

const COLUMNS: usize = 2;

pub fn tags_ui(ui: &mut Ui, scene: &Scene, id: WordId) {
    let editor = &scene.session.editor;
    let words = editor.words(id.speaker);
    let last = editor.span().map_or(id.index, |span| span.words.end - 1);
    ui.spacing_mut().item_spacing = vec2(3.0, 3.0);
    ui.spacing_mut().button_padding = vec2(6.0, 1.0);
    for group in GROUPS.iter().filter(|group| group.menu == "Tag") {
        if group.name == "Edit types" && !words[last].tags.edit {
            continue;
        }
        if group.name == "The whole scheme" && !scene.shows_whole_scheme() {
            continue;
        }
        ui.columns(COLUMNS, |columns| {
            for (place, binding) in group.bindings.iter().enumerate() {
                let is_on = has_tag(words, last, &binding.command);
                button_ui(&mut columns[place % COLUMNS], binding, is_on, scene.out);
            }
        });
    }
}

/// Whether a word has the tag that a command sets.
fn has_tag(words: &[Word], index: usize, command: &Command) -> bool {
    let tags = words[index].tags;
    match command {
        Command::Edit(Edit::Su(kind)) => tags.su == Some(*kind),
        Command::Edit(Edit::Filler(kind)) => tags.filler == Some(*kind),
        Command::Edit(Edit::Type(kind)) => edit_type(words, index) == Some(*kind),
        Command::Edit(Edit::Region) => tags.edit,
        Command::Edit(Edit::Ip) => tags.ip,
        Command::Edit(Edit::Mark(mark)) => tags.marks.has(*mark),
        _ => false,
    }
}

fn button_ui(ui: &mut Ui, binding: &Binding, is_on: bool, out: &Outbox) {
    let key = first_key(ui.ctx(), binding).replace("Shift+", "⇧");
    let button = Button::new(RichText::new(short_label(binding)).size(12.5))
        .right_text(RichText::new(key).size(11.5).weak())
        .selected(is_on);
    let mut response = ui.add(button.truncate());
    if let Some(explanation) = explanation_ui(binding) {
        response = response.on_hover_ui(explanation);
    }
    if response.clicked() {
        out.send(binding.command.clone());
    }
}

/// A shorter label for the two tags whose names do not fit in half the inspector.
fn short_label(binding: &Binding) -> &'static str {
    match binding.label {
        "Coordinating break" => "Coordinating",
        "Discourse response" => "Response",
        label => label,
    }
}

//! The search bar, which also steps through examples from the statistics.

use eframe::egui::{ComboBox, Id, Key, Slider, TextEdit, Ui};
use juncture_editor::command::{Command, Replace, View};
use juncture_editor::state::{Edit, Scope, Search};
use juncture_transcript::{EditType, FillerType, Layer, Named, SuType};

use crate::window::views::buttons::{keyed_button, sign_button};
use crate::window::views::outbox::Outbox;
use crate::window::views::scene::Scene;
use crate::window::views::wording::count;

/// The tag of a query that any word matches.
const ANY_TAG: &str = "";
/// At this percentage, the slider of certainty sets no limit.
const NO_LIMIT: u8 = 100;

pub fn search_ui(ui: &mut Ui, scene: &Scene, search: &Search) {
    let (take_focus, has_folder) = (scene.find, scene.has_folder);
    // The last letter and Enter may come in one frame, so the commands wait for the query.
    let waiting = Outbox::default();
    let out = &waiting;
    let mut query = search.query.clone();
    ui.horizontal(|ui| {
        if let Some(description) = &search.examples_of {
            ui.label(description);
        } else {
            let label = ui.label("Find");
            text_ui(ui, &mut query.text, label.id, take_focus, out);
            if let Some(replacement) = &mut query.replacement {
                replacement_ui(ui, replacement, has_folder, out);
            }
            // Beside a replacement there is room for the other conditions only if they are in use.
            if query.replacement.is_none() || !query.tag.is_empty() {
                tag_ui(ui, &mut query.tag, label.id);
            }
            if query.replacement.is_none() || query.below.is_some() {
                certainty_ui(ui, &mut query.below);
            }
        }
        ui.weak(format!("{} found", count(search.hits.len())));
        keyed_button(ui, "Next", Command::Edit(Edit::Match(1)), out);
        if query.replacement.is_none() && search.examples_of.is_none() {
            keyed_button(ui, "Replace", Command::Replace(Replace::Begin), out);
        }
        let close = Command::View(View::Search(None));
        sign_button(ui, "×", "Close the search", close, out);
    });
    if query != search.query {
        scene.out.send(Command::View(View::Search(Some(query))));
    }
    for command in waiting.into_commands() {
        scene.out.send(command);
    }
}

fn replacement_ui(ui: &mut Ui, replacement: &mut String, has_folder: bool, out: &Outbox) {
    let label = ui.label("Replace with");
    let field = TextEdit::singleline(replacement)
        .hint_text("nothing")
        .desired_width(130.0);
    let response = ui.add(field).labelled_by(label.id);
    let is_entered = response.lost_focus()
        && ui.input_mut(|input| input.consume_key(Default::default(), Key::Enter));
    if ui.button("In this file…").clicked() || is_entered {
        out.send(Command::Replace(Replace::Preview(Scope::File)));
    }
    if has_folder && ui.button("In the folder…").clicked() {
        out.send(Command::Replace(Replace::Preview(Scope::Folder)));
    }
}

fn text_ui(ui: &mut Ui, text: &mut String, label: Id, take_focus: bool, out: &Outbox) {
    let field = TextEdit::singleline(text)
        .hint_text("words, or th*")
        .desired_width(130.0);
    let response = ui.add(field).labelled_by(label);
    if take_focus {
        response.request_focus();
    } else if response.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter)) {
        out.send(Command::Edit(Edit::Match(1)));
    }
}

fn tag_ui(ui: &mut Ui, chosen: &mut &'static str, label: Id) {
    let chooser = ComboBox::from_id_salt("tag")
        .height(420.0)
        .selected_text(tag_label(chosen))
        .show_ui(ui, |ui| {
            for tag in searchable_tags() {
                ui.selectable_value(chosen, tag, tag_label(tag));
            }
        });
    chooser.response.labelled_by(label);
}

fn searchable_tags() -> Vec<&'static str> {
    let mut tags = vec![ANY_TAG];
    tags.extend(names::<Layer>());
    tags.extend(names::<SuType>());
    tags.extend(names::<FillerType>());
    tags.extend(names::<EditType>());
    tags.extend(["note", "corrected", "misheard"]);
    tags
}

fn names<T: Named>() -> impl Iterator<Item = &'static str> {
    T::ALL.iter().map(|value| value.name())
}

fn tag_label(tag: &str) -> String {
    if tag == ANY_TAG {
        "any tag".to_owned()
    } else {
        tag.replace('_', " ")
    }
}

fn certainty_ui(ui: &mut Ui, limit: &mut Option<u8>) {
    let label = ui.label("Less sure than");
    let mut percent = limit.unwrap_or(NO_LIMIT);
    ui.spacing_mut().slider_width = 60.0;
    ui.add(Slider::new(&mut percent, 50..=NO_LIMIT).suffix("%"))
        .labelled_by(label.id);
    *limit = (percent < NO_LIMIT).then_some(percent);
}

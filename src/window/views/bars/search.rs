//! The search bar, which also steps through examples from the statistics.

use eframe::egui::{ComboBox, Id, Key, Slider, TextEdit, Ui};
use juncture_editor::command::{Command, View};
use juncture_editor::state::{Edit, Search};
use juncture_transcript::{EditType, FillerType, Layer, Named, SuType};

use crate::window::views::buttons::{keyed_button, sign_button};
use crate::window::views::outbox::Outbox;
use crate::window::views::scene::Scene;
use crate::window::views::wording::count;

/// The tag of a query that any word matches.
const ANY_TAG: &str = "";
/// At this percentage, the slider of certainty sets no limit.
const NO_LIMIT: u8 = 100;

pub fn search_ui(ui: &mut Ui, scene: &Scene, search: &Search, take_focus: bool) {
    let out = scene.out;
    let mut query = search.query.clone();
    ui.horizontal(|ui| {
        if let Some(description) = &search.examples_of {
            ui.label(description);
        } else {
            let label = ui.label("Find");
            text_ui(ui, &mut query.text, label.id, take_focus, out);
            tag_ui(ui, &mut query.tag, label.id);
            certainty_ui(ui, &mut query.below);
        }
        ui.weak(format!("{} found", count(search.hits.len())));
        keyed_button(ui, "Next", Command::Edit(Edit::Match(1)), out);
        let close = Command::View(View::Search(None));
        sign_button(ui, "×", "Close the search", close, out);
    });
    if query != search.query {
        out.send(Command::View(View::Search(Some(query))));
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
    tags.extend(["note", "corrected"]);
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

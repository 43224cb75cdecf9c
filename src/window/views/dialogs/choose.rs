//! Asks which of a file's tiers or recordings to open.

use eframe::egui::{ScrollArea, Ui};
use juncture_editor::command::{Answer, Command, File};
use juncture_editor::state::OpenRequest;
use juncture_formats::Ambiguity;

use super::buttons::DialogButton;
use crate::window::views::outbox::Outbox;

const TALLEST_LIST: f32 = 320.0;

pub fn choose_ui(
    ui: &mut Ui,
    request: &OpenRequest,
    ambiguity: &Ambiguity,
    out: &Outbox,
) -> Vec<DialogButton> {
    let mut choices = *request.choices.clone();
    let list = ScrollArea::vertical().max_height(TALLEST_LIST);
    let is_answered = match ambiguity {
        Ambiguity::Tiers(names) => {
            ui.heading("Which tiers hold the words?");
            list.show(ui, |ui| tiers_ui(ui, names, &mut choices.tiers));
            !choices.tiers.is_empty()
        }
        Ambiguity::Recordings(names) => {
            ui.heading("Which recording?");
            list.show(ui, |ui| {
                for name in names {
                    ui.radio_value(&mut choices.recording, Some(name.clone()), name);
                }
            });
            choices.recording.is_some()
        }
    };
    if choices != *request.choices {
        out.send(Command::Answer(Answer::Choose(choices.clone())));
    }

    if !is_answered {
        return vec![DialogButton::close("Cancel")];
    }
    let answered = OpenRequest {
        choices: Box::new(choices),
        ..request.clone()
    };
    vec![
        DialogButton::file("Open", File::Open(answered)),
        DialogButton::close("Cancel"),
    ]
}

fn tiers_ui(ui: &mut Ui, names: &[String], chosen: &mut Vec<String>) {
    for name in names {
        let mut is_chosen = chosen.contains(name);
        if !ui.checkbox(&mut is_chosen, name).changed() {
            continue;
        }
        if is_chosen {
            chosen.push(name.clone());
        } else {
            chosen.retain(|tier| tier != name);
        }
    }
}

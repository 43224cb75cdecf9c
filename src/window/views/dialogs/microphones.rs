//! Choosing the microphone.

use eframe::egui::{ScrollArea, Ui};
use juncture_editor::command::Command;
use juncture_editor::state::{SettingChange, Settings};

use super::buttons::DialogButton;
use crate::window::views::outbox::Outbox;

const LIST_HEIGHT: f32 = 260.0;

pub fn microphones_ui(
    ui: &mut Ui,
    names: &[String],
    settings: &Settings,
    out: &Outbox,
) -> Vec<DialogButton> {
    ui.heading("Microphone");
    ui.label("Record takes this input, with each of its channels.");
    let chosen = settings.microphone.as_ref();
    let unplugged = chosen.filter(|name| !names.contains(name));
    ScrollArea::vertical()
        .max_height(LIST_HEIGHT)
        .show(ui, |ui| {
            for name in [None]
                .into_iter()
                .chain(names.iter().chain(unplugged).map(Some))
            {
                let label = match name {
                    None => "The system's default".to_owned(),
                    Some(name) if unplugged == Some(name) => format!("{name} (not plugged in)"),
                    Some(name) => name.clone(),
                };
                if ui.radio(name == chosen, label).clicked() {
                    out.send(Command::Set(SettingChange::Microphone(name.cloned())));
                }
            }
        });
    vec![DialogButton::close("Done")]
}

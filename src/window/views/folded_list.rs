//! Lines that are folded away under a heading.

use eframe::egui::{CollapsingHeader, RichText, ScrollArea, Ui};

const HEIGHT: f32 = 90.0;

/// Without lines it shows nothing.
pub fn folded_list_ui(ui: &mut Ui, heading: RichText, lines: &[String]) {
    if lines.is_empty() {
        return;
    }
    CollapsingHeader::new(heading).show(ui, |ui| {
        ScrollArea::vertical().max_height(HEIGHT).show(ui, |ui| {
            for line in lines {
                ui.label(line);
            }
        });
    });
}

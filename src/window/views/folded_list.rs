//! Lists of diagnostics, open or folded away under a heading.

use eframe::egui::{CollapsingHeader, RichText, ScrollArea, Ui};
use juncture_base::Diagnostic;

use super::note_text::diagnostic_text;

const FOLDED_HEIGHT: f32 = 90.0;
/// Laying out more lines than this would slow every frame.
const MOST_LINES: usize = 500;

/// A list that is folded away under a heading. Without diagnostics, the heading is left out too.
pub fn folded_list_ui(ui: &mut Ui, heading: RichText, diagnostics: &[Diagnostic]) {
    if !diagnostics.is_empty() {
        CollapsingHeader::new(heading).show(ui, |ui| list_ui(ui, diagnostics, FOLDED_HEIGHT));
    }
}

pub fn list_ui(ui: &mut Ui, diagnostics: &[Diagnostic], height: f32) {
    ScrollArea::vertical().max_height(height).show(ui, |ui| {
        for diagnostic in diagnostics.iter().take(MOST_LINES) {
            ui.label(diagnostic_text(diagnostic));
        }
        if diagnostics.len() > MOST_LINES {
            ui.weak(format!("and {} more", diagnostics.len() - MOST_LINES));
        }
    });
}

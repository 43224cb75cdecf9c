//! The colours that tell a person's tag from a machine's.

use eframe::egui::Color32;
use juncture_transcript::{Layer, Word};

use crate::window::views::theme::Palette;

pub struct TagColours {
    pub fill: Color32,
    pub text: Color32,
}

impl TagColours {
    pub fn of(word: &Word, layer: Layer, palette: &Palette) -> Self {
        let colour = palette.tag(layer);
        if word.set_by[layer].is_human() {
            Self {
                fill: colour,
                text: palette.paper,
            }
        } else {
            Self {
                fill: palette.tint(colour, 0.13),
                text: colour,
            }
        }
    }
}

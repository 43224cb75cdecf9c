//! The signs of the boundary after a word. An IP is round, an SU end is square, and a break is a diamond.

use eframe::egui::{Align2, Color32, Painter, Pos2, Rect, Shape, Stroke, StrokeKind, vec2};
use juncture_transcript::{Layer, Word};

use super::tag_colours::TagColours;
use crate::window::views::theme::{Palette, bold_font};

#[derive(Clone, Copy)]
pub struct Badge {
    /// The layer of the badge's tag, or `None` for a clause break.
    layer: Option<Layer>,
    sign: &'static str,
}

/// A word's badges from left to right.
pub fn badges(word: &Word) -> impl Iterator<Item = Badge> {
    let ip = word.tags.ip.then_some(Badge {
        layer: Some(Layer::Ip),
        sign: "+",
    });
    let clause_break = word.tags.marks.clause_break.map(|kind| Badge {
        layer: None,
        sign: kind.mark().trim_start_matches('/'),
    });
    let su = word.tags.su.map(|su| Badge {
        layer: Some(Layer::Su),
        sign: su.mark(),
    });
    ip.into_iter().chain(clause_break).chain(su)
}

impl Badge {
    pub fn width(self, size: f32) -> f32 {
        let is_wide = self.sign.len() > 1 || self.layer.is_none();
        size * if is_wide { 1.55 } else { 1.1 }
    }

    pub fn colour(self, palette: &Palette) -> Color32 {
        self.layer
            .map_or(palette.clause_break, |layer| palette.tag(layer))
    }

    pub fn draw(self, painter: &Painter, centre: Pos2, size: f32, word: &Word, palette: &Palette) {
        let rect = Rect::from_center_size(centre, vec2(self.width(size), size * 1.1));
        let mut text_colour = palette.paper;
        if let Some(layer) = self.layer {
            let colours = TagColours::of(word, layer, palette);
            let radius = if layer == Layer::Ip { size } else { 2.0 };
            let border = Stroke::new(1.0, palette.tag(layer));
            painter.rect(rect, radius, colours.fill, border, StrokeKind::Inside);
            text_colour = colours.text;
        } else {
            let rect = rect.expand2(vec2(0.0, 0.15 * size));
            let corners = vec![
                rect.center_top(),
                rect.right_center(),
                rect.center_bottom(),
                rect.left_center(),
            ];
            painter.add(Shape::convex_polygon(
                corners,
                palette.clause_break,
                Stroke::NONE,
            ));
        }
        // A comma is small, and sits low in its line.
        let is_comma = self.sign == ",";
        let rise = if is_comma { 0.6 * size } else { 0.5 };
        let font_size = size * if is_comma { 1.5 } else { 0.82 };
        painter.text(
            centre - vec2(0.0, rise),
            Align2::CENTER_CENTER,
            self.sign,
            bold_font(font_size),
            text_colour,
        );
    }
}

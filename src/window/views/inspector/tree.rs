//! A parse tree on its side, with a row for each word, which suits a narrow panel.

use eframe::egui::{
    Align2, FontId, Painter, Pos2, Rect, Role, ScrollArea, Sense, Stroke, Ui, WidgetInfo, pos2,
    vec2,
};
use juncture_formats::trees::Tree;
use juncture_transcript::Layer;

use crate::window::views::theme::{Palette, bold_font};

const ROW_HEIGHT: f32 = 18.0;
/// The room between a node's label and its children's.
const BRANCH_WIDTH: f32 = 10.0;

pub fn tree_ui(ui: &mut Ui, tree: &Tree, palette: &Palette) {
    ScrollArea::horizontal().id_salt("tree").show(ui, |ui| {
        let root = ui.cursor().min + vec2(0.0, ROW_HEIGHT / 2.0);
        let covered = draw_node(ui.painter(), tree, root, palette);
        let size = covered.size() + vec2(4.0, 10.0);
        let (_, response) = ui.allocate_exact_size(size, Sense::hover());
        response.widget_info(|| WidgetInfo::labeled(Role::Image, true, tree));
    });
}

/// Draws a node with its left middle at `anchor`, and returns what it and its children cover.
fn draw_node(painter: &Painter, node: &Tree, anchor: Pos2, palette: &Palette) -> Rect {
    if node.children.is_empty() {
        let font = bold_font(12.5);
        return painter.text(anchor, Align2::LEFT_CENTER, &node.label, font, palette.ink);
    }
    let colour = if matches!(node.label.as_str(), "EDITED" | "IP") {
        palette.tag(Layer::Edit)
    } else {
        palette.faint
    };
    let font = FontId::proportional(10.5);
    let label = painter.text(anchor, Align2::LEFT_CENTER, &node.label, font, colour);
    let fork_x = label.right() + BRANCH_WIDTH / 2.0;
    let stroke = Stroke::new(1.0, colour.gamma_multiply(0.5));
    let mut covered = label;
    for (place, child) in node.children.iter().enumerate() {
        let child_y = if place == 0 {
            anchor.y
        } else {
            let rows_taken = ((covered.bottom() - anchor.y) / ROW_HEIGHT).ceil();
            anchor.y + rows_taken * ROW_HEIGHT
        };
        let branch = vec![
            pos2(label.right() + 1.0, anchor.y),
            pos2(fork_x, anchor.y),
            pos2(fork_x, child_y),
            pos2(fork_x + BRANCH_WIDTH / 2.0 - 1.0, child_y),
        ];
        painter.line(branch, stroke);
        let child_anchor = pos2(label.right() + BRANCH_WIDTH, child_y);
        covered |= draw_node(painter, child, child_anchor, palette);
    }
    covered
}

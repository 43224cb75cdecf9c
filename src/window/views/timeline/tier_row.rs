//! One of the user's own tiers. A double click adds or changes a label, and dragging moves an edge or a point.

use eframe::egui::{Align2, FontId, Rect, Role, Stroke, StrokeKind, Ui, WidgetInfo, vec2};
use juncture_editor::command::Command;
use juncture_editor::state::{Edit, Prompt};
use juncture_transcript::{Interval, Tier, TierEdit};

use super::axis::Axis;
use super::label_row::{GRIP, LabelRow};
use crate::window::views::scene::Scene;

pub const TIER_ROW_HEIGHT: f32 = 24.0;
/// The room that a point's text gets.
const POINT_TEXT_WIDTH: f32 = 60.0;
/// A label is left out unless it ends this many points after the last one drawn.
const LEAST_ADVANCE: f32 = 2.0;
/// Text is drawn only where it has more room than this.
const LEAST_TEXT_WIDTH: f32 = 10.0;

pub fn tier_row_ui(ui: &mut Ui, scene: &Scene, axis: &Axis, place: usize, tier: &Tier) {
    let Some(row) = LabelRow::allocate(ui, scene, axis, &tier.name, TIER_ROW_HEIGHT) else {
        return;
    };
    row.response
        .widget_info(|| WidgetInfo::labeled(Role::Image, true, format!("Tier {}", tier.name)));
    let in_view = tier
        .labels
        .iter()
        .enumerate()
        .filter(|(_, label)| label.end >= axis.time.start && label.start <= axis.time.end);
    let (mut drawn_to, mut pointed) = (f32::MIN, None);
    for (index, label) in in_view.clone() {
        let right = axis.screen_from_time(label.end);
        if right < drawn_to + LEAST_ADVANCE {
            continue;
        }
        drawn_to = right;
        let next = tier
            .labels
            .get(index + 1)
            .map_or(f32::MAX, |next| axis.screen_from_time(next.start));
        let area = draw_label(
            &row,
            scene,
            axis,
            label,
            tier.points.then(|| next.min(right + POINT_TEXT_WIDTH)),
        );
        if row
            .pointed_time()
            .is_some_and(|time| area.x_range().contains(axis.screen_from_time(time)))
        {
            pointed = Some(index);
        }
    }
    if tier.labels.is_empty() {
        let place = row.rect.left_center() + vec2(6.0, 0.0);
        row.painter.text(
            place,
            Align2::LEFT_CENTER,
            "Double-click to add a label",
            FontId::proportional(11.5),
            scene.palette.faint,
        );
    }

    let change = |edit: TierEdit| scene.out.send(Command::Edit(Edit::Tier(edit)));
    let edges = in_view
        .flat_map(|(_, label)| [label.start, label.end])
        .map(|edge| (edge, edge));
    if let Some((from, to)) = row.dragged_edge(ui, edges) {
        change(TierEdit::Move(place, from, to));
    }
    if let Some(time) = row.pointed_time().filter(|_| row.response.double_clicked()) {
        scene.out.send(Command::Ask(match pointed {
            Some(label) => Prompt::Relabel { tier: place, label },
            None => Prompt::label_at(scene.session, place, time),
        }));
    } else if let Some(label) = pointed.filter(|_| !row.response.dragged()) {
        row.response
            .clone()
            .on_hover_text_at_pointer(&tier.labels[label].label);
    }
    row.response.context_menu(|ui| {
        if ui.button("Remove this tier").clicked() {
            change(TierEdit::Remove(place));
        }
    });
}

/// A point's text may reach to `text_end`. Returns where the pointer means this label.
fn draw_label(
    row: &LabelRow,
    scene: &Scene,
    axis: &Axis,
    label: &Interval,
    text_end: Option<f32>,
) -> Rect {
    let palette = scene.palette;
    let (left, right) = (
        axis.screen_from_time(label.start),
        axis.screen_from_time(label.end),
    );
    let frame = Rect::from_x_y_ranges(left..=right.max(left + 1.0), row.rect.y_range().shrink(3.0));
    let border = Stroke::new(1.0, text_end.map_or(palette.line, |_| palette.faint));
    row.painter
        .rect(frame, 2.0, palette.panel, border, StrokeKind::Middle);

    let room = frame
        .with_max_x(text_end.unwrap_or(right))
        .intersect(row.rect)
        .shrink2(vec2(3.0, 0.0));
    let mut written = frame;
    if room.width() > LEAST_TEXT_WIDTH {
        let (painter, text) = (
            row.painter.with_clip_rect(room),
            label.label.replace('\n', " "),
        );
        written = painter
            .text(
                room.left_center(),
                Align2::LEFT_CENTER,
                text,
                FontId::proportional(12.0),
                palette.ink,
            )
            .intersect(room);
    }
    text_end.map_or(frame, |_| frame.expand(GRIP).union(written))
}

//! One cue across the groups of hits: the points, their quartiles, and each speaker's median.

use eframe::egui::{
    Align, Align2, FontId, Pos2, Rect, Role, Sense, Shape, Stroke, StrokeKind, Ui, WidgetInfo,
    pos2, vec2,
};
use juncture_core::study::ComparisonPlot;
use juncture_editor::state::State;

use super::contours::group_colour;
use super::scale::Scale;
use crate::window::views::cells::Text;
use crate::window::views::theme::{Palette, bold_font};
use crate::window::views::ticks::ticks;
use crate::window::views::wording::{cue_text, sentence};

const GROUP_WIDTH: f32 = 220.0;
/// The room around the plot for its title, its scale and the groups' names.
const TOP: f32 = 22.0;
const LEFT: f32 = 60.0;
const BOTTOM: f32 = 32.0;
const HALF_BOX: f32 = 0.32;
const RING: f32 = 3.5;

pub fn comparison_ui(
    ui: &mut Ui,
    state: &State,
    palette: &Palette,
    plot: &ComparisonPlot,
    height: f32,
) {
    let (whole, response) =
        ui.allocate_exact_size(vec2(ui.available_width(), height), Sense::hover());
    let counts = Vec::from_iter(
        plot.groups
            .iter()
            .map(|group| format!("{}, {}", group.title, group.count)),
    );
    response.widget_info(|| {
        WidgetInfo::labeled(
            Role::Image,
            true,
            format!("{} of {}", sentence(plot.cue.label()), counts.join("; ")),
        )
    });
    let count = plot.groups.len() as f32;
    let size = vec2(
        (whole.width() - LEFT).min(count * GROUP_WIDTH),
        height - TOP - BOTTOM,
    );
    let rect = Rect::from_min_size(whole.min + vec2(LEFT, TOP), size);
    let scale = Scale {
        low: plot.range.start,
        high: plot.range.end,
    };
    let at = |[x, y]: [f32; 2]| rect.lerp_inside([(x + 0.5) / count, 1.0 - scale.share(y)]);
    let painter = ui.painter_at(whole);

    let title = painter.text(
        rect.left_top() - vec2(0.0, 5.0),
        Align2::LEFT_BOTTOM,
        sentence(&plot.axis_title()),
        bold_font(13.0),
        palette.ink,
    );
    let categories = plot.cue.categories();
    let key = if categories.is_empty() {
        ComparisonPlot::KEY
    } else {
        ""
    };
    let caption = match &*plot.caption {
        "" => key.to_owned(),
        caption => format!("{}. {key}", sentence(caption)),
    };
    painter.text(
        title.right_bottom() + vec2(10.0, -1.0),
        Align2::LEFT_BOTTOM,
        caption,
        FontId::proportional(11.5),
        palette.faint,
    );
    for value in ticks(
        scale.low,
        scale.high,
        if categories.is_empty() {
            scale.step()
        } else {
            1.0
        },
    ) {
        let y = at([0.0, value]).y;
        painter.hline(
            rect.x_range(),
            y,
            Stroke::new(1.0, palette.line.gamma_multiply(0.6)),
        );
        let number = || {
            ((value * 1000.0).round() / 1000.0 + 0.0)
                .to_string()
                .replace('-', "−")
        };
        let label = categories
            .get(value as usize)
            .map_or_else(number, |&name| name.to_owned());
        painter.text(
            pos2(rect.left() - 5.0, y),
            Align2::RIGHT_CENTER,
            label,
            FontId::proportional(10.5),
            palette.faint,
        );
    }

    for (place, group) in plot.groups.iter().enumerate() {
        let (middle, colour) = (place as f32, group_colour(palette, place));
        for &point in &group.points {
            painter.circle_filled(at(point), 1.8, colour.gamma_multiply(0.35));
        }
        if let Some([lower, median, upper]) = group.quartiles {
            let body = Rect::from_two_pos(
                at([middle - HALF_BOX, lower]),
                at([middle + HALF_BOX, upper]),
            );
            painter.rect_stroke(body, 2.0, Stroke::new(1.0, colour), StrokeKind::Middle);
            painter.hline(
                body.x_range(),
                at([middle, median]).y,
                Stroke::new(2.5, colour),
            );
        }
        let below = Rect::from_center_size(
            pos2(at([middle, 0.0]).x, rect.bottom() + 9.0),
            vec2(rect.width() / count, 16.0),
        );
        Text {
            text: &group.title,
            font: bold_font(12.5),
            colour,
        }
        .paint(ui, below, Align::Center);
        Text::small(&group.count, palette.faint).paint(
            ui,
            below.translate(vec2(0.0, 14.0)),
            Align::Center,
        );
    }

    let is_pointed = |points: &[Pos2]| {
        response.hover_pos().is_some_and(|pointer| {
            points
                .iter()
                .any(|point| point.distance(pointer) <= RING + 1.0)
        })
    };
    for ((path, name), medians) in &plot.speakers {
        let points = Vec::from_iter(medians.iter().copied().map(at));
        let stroke = Stroke::new(if is_pointed(&points) { 2.5 } else { 1.0 }, palette.ink);
        if is_pointed(&points) {
            let lines = medians.iter().map(|&[place, median]| {
                format!(
                    "\n{}: {}",
                    plot.groups[place as usize].title,
                    cue_text(plot.cue, median)
                )
            });
            response.clone().on_hover_text_at_pointer(format!(
                "{name} in {}{}",
                state.work_list.name_of(path),
                String::from_iter(lines)
            ));
        }
        points
            .iter()
            .for_each(|&point| _ = painter.circle_stroke(point, RING, stroke));
        painter.add(Shape::line(
            points,
            Stroke {
                color: palette.ink.gamma_multiply(0.4),
                ..stroke
            },
        ));
    }
}

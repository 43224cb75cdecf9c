//! The caret, the selected text and the mouse, while keys type.

use eframe::egui::output::IMEOutput;
use eframe::egui::{
    Color32, CursorIcon, FontId, Pos2, Rect, Role, Sense, Ui, WidgetInfo, pos2, vec2,
};
use juncture_editor::command::{Command, Text};
use juncture_editor::state::{Caret, CaretMotion, Position, Typing};
use juncture_transcript::WordId;

use super::letters::LineLetters;
use super::line::{FONT_SIZE, TextLine};
use crate::window::views::scene::Scene;

const CARET_WIDTH: f32 = 2.0;
/// The caret and the selection are this much shorter than a line, at the top and at the bottom.
const INSET: f32 = 4.0;

/// Draws what the typing has on one line. `area` begins where the line's text does. Returns the caret, if it is here.
pub fn draw_on_line(
    ui: &Ui,
    scene: &Scene,
    typing: &Typing,
    line: &TextLine,
    area: Rect,
) -> Option<Rect> {
    let editor = &scene.session.editor;
    // Placing the letters is slow, so it is done only for a line that has the caret or some of the selection.
    let start = WordId {
        speaker: line.speaker,
        index: line.words.start,
    };
    let turn = editor.turn_of(start);
    let within = typing
        .selection(editor)
        .map(|ends| ends.map(|end| end.order(editor)));
    let within = within.filter(|[first, last]| {
        *first < (turn, line.words.end, 0) && (turn, start.index, 0) <= *last
    });
    let has_caret = match &typing.caret {
        Caret::At(position) => line.holds(position.word),
        Caret::In(_) => line.words.is_empty(),
    };
    if within.is_none() && !has_caret {
        return None;
    }
    let letters = LineLetters::new(ui.ctx(), editor, line);
    let band = area.shrink2(vec2(0.0, INSET));
    let selected = within.and_then(|[first, last]| {
        letters.extent(|position| {
            (first..=last).contains(&(turn, position.word.index, position.offset))
        })
    });
    if let Some(extent) = selected {
        let selected = Rect::from_x_y_ranges(
            area.left() + extent.start()..=area.left() + extent.end(),
            band.y_range(),
        );
        ui.painter()
            .rect_filled(selected, 2.0, scene.palette.accent.gamma_multiply(0.25));
    }

    let x = match &typing.caret {
        Caret::At(position) => letters.x_of(*position),
        Caret::In(_) => line.words.is_empty().then_some(CARET_WIDTH),
    };
    // A search field that has the keys shows a caret of its own.
    let x = x.filter(|_| !ui.ctx().text_edit_focused())?;
    let x = area.left()
        + x
        + draw_composition(
            ui,
            scene,
            &typing.composing,
            pos2(area.left() + x, band.center().y),
        );
    let caret = Rect::from_center_size(
        pos2(x + CARET_WIDTH / 4.0, band.center().y),
        vec2(CARET_WIDTH, band.height()),
    );
    ui.painter().rect_filled(caret, 0.0, scene.palette.accent);
    Some(caret)
}

/// Tells the system where an input method may show its candidates. Without this, it stays off.
pub fn allow_input_method(ui: &Ui, caret: Rect) {
    let output = IMEOutput {
        purpose: Default::default(),
        rect: caret,
        cursor_rect: caret,
        should_interrupt_composition: false,
    };
    ui.ctx().output_mut(|all| all.ime = Some(output));
}

/// Draws what an input method is composing, over whatever follows the caret. Returns its width.
fn draw_composition(ui: &Ui, scene: &Scene, text: &str, left_centre: Pos2) -> f32 {
    if text.is_empty() {
        return 0.0;
    }
    let painter = ui.painter();
    let galley = painter.layout_no_wrap(
        text.to_owned(),
        FontId::proportional(FONT_SIZE),
        Color32::PLACEHOLDER,
    );
    let rect = Rect::from_min_size(
        left_centre - vec2(0.0, galley.size().y / 2.0),
        galley.size(),
    );
    painter.rect_filled(rect.expand2(vec2(0.0, INSET)), 0.0, scene.palette.note);
    painter.hline(rect.x_range(), rect.bottom(), (1.5, scene.palette.ink));
    painter.galley(rect.min, galley, scene.palette.ink);
    rect.width()
}

/// A click puts the caret, a drag selects, and a double click selects a word. `position_at` finds the place under a point.
pub fn respond_to_mouse(
    ui: &Ui,
    scene: &Scene,
    area: Rect,
    position_at: impl Fn(Pos2) -> Option<Position>,
) {
    let response = ui
        .interact(
            area,
            ui.make_persistent_id("text"),
            Sense::CLICK | Sense::DRAG,
        )
        .on_hover_cursor(CursorIcon::Text);
    response.widget_info(|| {
        WidgetInfo::labeled(Role::MultilineTextInput, true, "The transcript, for typing")
    });
    let Some(position) = response.interact_pointer_pos().and_then(position_at) else {
        return;
    };
    let (is_pressed, extends) =
        ui.input(|input| (input.pointer.primary_pressed(), input.modifiers.shift));
    let has_moved = scene
        .session
        .typing
        .as_ref()
        .is_some_and(|typing| typing.caret != Caret::At(position));
    let command = if response.double_clicked() {
        Text::SelectWord(position.word)
    } else if is_pressed && !extends {
        Text::Click(position)
    } else if is_pressed || (response.dragged() && has_moved) {
        Text::Extend(CaretMotion::To(position))
    } else {
        return;
    };
    scene.out.send(Command::Text(command));
}

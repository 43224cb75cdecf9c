//! Shows the lines in view, and scrolls to the selection or along with playback.

use eframe::egui::{Align, Layout, Rect, ScrollArea, StrokeKind, Ui, UiBuilder, pos2, vec2};
use juncture_editor::state::NewTurn;
use juncture_transcript::WordId;

use super::breaking::{break_lines, new_turn};
use super::caret::{allow_input_method, draw_on_line, respond_to_mouse};
use super::letters::{LineLetters, keep_width};
use super::line::{RIGHT_MARGIN, TextLine, gutter_width, line_ui};
use crate::window::views::cached::Cached;
use crate::window::views::scene::Scene;

const LINE_HEIGHT: f32 = 28.0;
/// The room above the first line, and below the last.
const VERTICAL_MARGIN: f32 = 4.0;

#[derive(Default)]
pub struct Cache {
    lines: Cached<LinesKey, Vec<TextLine>>,
    /// The word that was last scrolled to in playback.
    followed: Option<WordId>,
    /// How far the text was scrolled in the last frame, if there was one for this recording.
    offset: Option<f32>,
}

/// What the line breaks depend on.
#[derive(PartialEq)]
struct LinesKey {
    revision: u64,
    width: f32,
    clean: bool,
    new_turn: Option<NewTurn>,
}

pub fn flow_ui(ui: &mut Ui, scene: &Scene, cache: &mut Cache) {
    let width = ui.available_width();
    let key = LinesKey {
        revision: scene.session.editor.revision().any,
        width,
        clean: scene.shows_clean(),
        new_turn: new_turn(scene.session).cloned(),
    };
    let text_width = width - gutter_width(ui, scene) - RIGHT_MARGIN;
    keep_width(ui.ctx(), text_width);
    let lines = cache.lines.get(key, || {
        break_lines(ui.ctx(), scene.session, scene.shows_clean(), text_width)
    });
    let whole = ui.available_rect_before_wrap();

    let mut area = ScrollArea::vertical()
        .id_salt("flow")
        .auto_shrink(false)
        .animated(false);
    // egui remembers the offset of the recording before.
    let is_new = cache.offset.is_none();
    let wanted = word_to_reveal(scene, &mut cache.followed).or(scene
        .session
        .editor
        .focus()
        .filter(|_| is_new));
    let empty_line = lines
        .iter()
        .position(|line| line.words.is_empty())
        .filter(|_| scene.reveal);
    let line =
        empty_line.or_else(|| wanted.and_then(|id| lines.iter().position(|line| line.holds(id))));
    let offset = line.and_then(|line| {
        offset_to_reveal(line, cache.offset.unwrap_or(0.0), ui.available_height())
    });
    if let Some(offset) = offset.or(is_new.then_some(0.0)) {
        area = area.vertical_scroll_offset(offset);
    }
    area.show_viewport(ui, |ui, viewport| {
        cache.offset = Some(viewport.min.y);
        visible_lines_ui(ui, scene, lines, viewport, width);
    });
    if scene.session.typing.is_some() {
        ui.painter()
            .rect_stroke(whole, 0.0, (2.0, scene.palette.accent), StrokeKind::Inside);
    }
}

/// The selected word if it has just moved, or else the word that playback has just reached.
fn word_to_reveal(scene: &Scene, followed: &mut Option<WordId>) -> Option<WordId> {
    let editor = &scene.session.editor;
    let sounding = match scene.cursor {
        // While keys type, the text stays at the caret.
        Some(time) if scene.settings.follow && scene.session.typing.is_none() => {
            editor.transcript().nearest(time)
        }
        _ => None,
    };
    let has_moved_on = *followed != sounding;
    *followed = sounding;
    match editor.focus() {
        Some(focus) if scene.reveal => Some(focus),
        _ if has_moved_on => sounding,
        _ => None,
    }
}

/// The offset that puts a line somewhat above the middle, or `None` if it and the next are in view already.
fn offset_to_reveal(line_number: usize, offset: f32, height: f32) -> Option<f32> {
    let top = line_number as f32 * LINE_HEIGHT;
    let is_out_of_view = top < offset || top + 2.0 * LINE_HEIGHT > offset + height;
    if !is_out_of_view {
        return None;
    }
    let lines_above = (height / 2.5 / LINE_HEIGHT).floor();
    Some((top - lines_above * LINE_HEIGHT).max(0.0))
}

fn visible_lines_ui(ui: &mut Ui, scene: &Scene, lines: &[TextLine], viewport: Rect, width: f32) {
    let origin = ui.max_rect().min + vec2(0.0, VERTICAL_MARGIN);
    ui.set_height(lines.len() as f32 * LINE_HEIGHT + 2.0 * VERTICAL_MARGIN);
    let gutter = gutter_width(ui, scene);
    let first = (viewport.min.y / LINE_HEIGHT) as usize;
    let end = (viewport.max.y / LINE_HEIGHT) as usize + 1;
    let area_of = |number: usize| {
        Rect::from_min_size(
            pos2(origin.x, origin.y + number as f32 * LINE_HEIGHT),
            vec2(width, LINE_HEIGHT),
        )
    };
    let mut caret = None;
    for (number, line) in lines.iter().enumerate().take(end).skip(first) {
        let builder = UiBuilder::new()
            .id_salt((line.speaker, line.words.start, line.words.is_empty()))
            .max_rect(area_of(number))
            .layout(Layout::left_to_right(Align::Center));
        line_ui(&mut ui.new_child(builder), scene, line, gutter);
        if let Some(typing) = &scene.session.typing {
            caret = draw_on_line(
                ui,
                scene,
                typing,
                line,
                area_of(number).with_min_x(origin.x + gutter),
            )
            .or(caret);
        }
    }
    if scene.session.typing.is_some() {
        let text_area = ui
            .clip_rect()
            .with_min_x(origin.x + gutter)
            .with_max_x(origin.x + width - RIGHT_MARGIN / 2.0);
        if !ui.ctx().text_edit_focused() {
            allow_input_method(ui, caret.unwrap_or(text_area));
        }
        respond_to_mouse(ui, scene, text_area, |point| {
            let line = lines
                .get(((point.y - origin.y) / LINE_HEIGHT) as usize)
                .or(lines.last())?;
            LineLetters::new(ui.ctx(), &scene.session.editor, line)
                .position_at(point.x - text_area.left())
        });
    }
}

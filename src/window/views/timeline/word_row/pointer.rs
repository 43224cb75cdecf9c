//! The mouse on a row of words. Dragging selects words, or moves an edge of the selection in time.

use eframe::egui::{CursorIcon, Response, Stroke, Ui};
use juncture_editor::command::Command;
use juncture_editor::state::Edit;
use juncture_transcript::{Correction, Word, WordId, to_millisecond};

use super::row::WordRow;
use crate::window::views::marks::{describe, respond};
use crate::window::views::timeline::label_row::GRIP;

/// Roughly the width of a letter, in points.
const LETTER_WIDTH: f64 = 6.0;

/// What a drag has taken hold of.
#[derive(Clone, Copy)]
pub enum Drag {
    Words,
    Edge(Edge),
}

#[derive(Clone, Copy)]
pub enum Edge {
    Start,
    End,
}

pub fn respond_to_pointer(ui: &Ui, response: &Response, row: &WordRow, drag: &mut Option<Drag>) {
    if response.drag_started()
        && let Some(origin) = ui.input(|input| input.pointer.press_origin())
    {
        *drag = Some(start_drag(row, origin.x));
    }
    let pointer = response.interact_pointer_pos().or(response.hover_pos());
    if let Some(pointer) = pointer {
        let is_dragging = response.dragged() || response.drag_stopped();
        match *drag {
            Some(Drag::Edge(edge)) if is_dragging => drag_edge(ui, response, row, edge, pointer.x),
            Some(Drag::Words) if is_dragging => extend_selection(row, pointer.x),
            _ => hover(response, row, pointer.x),
        }
    }
    let word = pointer.and_then(|pointer| nearest_word(row, pointer.x));
    respond(response, word, row.scene);
}

fn start_drag(row: &WordRow, x: f32) -> Drag {
    if let Some(edge) = edge_at(row, x) {
        return Drag::Edge(edge);
    }
    if let Some(id) = nearest_word(row, x) {
        row.scene.out.send(Command::Edit(Edit::Select(id)));
    }
    Drag::Words
}

fn extend_selection(row: &WordRow, x: f32) {
    if let Some(id) = nearest_word(row, x) {
        row.scene.out.send(Command::Edit(Edit::SelectTo(id)));
    }
}

/// Shows where the edge would go, and moves it there when the drag ends.
fn drag_edge(ui: &Ui, response: &Response, row: &WordRow, edge: Edge, x: f32) {
    ui.ctx().set_cursor_icon(CursorIcon::ResizeHorizontal);
    let stroke = Stroke::new(1.5, row.scene.palette.accent);
    ui.painter().vline(x, ui.clip_rect().y_range(), stroke);
    if response.drag_stopped() {
        let time = to_millisecond(row.axis.time_from_screen(x).max(0.0));
        let correction = match edge {
            Edge::Start => Correction::Start(time),
            Edge::End => Correction::End(time),
        };
        row.scene.out.send(Command::Edit(Edit::Correct(correction)));
    }
}

fn hover(response: &Response, row: &WordRow, x: f32) {
    if edge_at(row, x).is_some() {
        response.ctx.set_cursor_icon(CursorIcon::ResizeHorizontal);
    } else if let Some(index) = row.speaker.at(row.axis.time_from_screen(x)) {
        let word = &row.speaker.words[index];
        if is_cramped(row, word) {
            response.clone().on_hover_text_at_pointer(describe(word));
        }
    }
}

/// Whether a word needs a tooltip, because it has a note or does not fit in its box.
fn is_cramped(row: &WordRow, word: &Word) -> bool {
    let box_width = word.duration() / row.axis.seconds_per_point();
    word.has_remark() || box_width < LETTER_WIDTH * word.text.len() as f64
}

fn nearest_word(row: &WordRow, x: f32) -> Option<WordId> {
    let index = row.speaker.nearest(row.axis.time_from_screen(x))?;
    Some(row.word_id(index))
}

/// The edge of the selection that is within reach of `x`. Where both are, it is the end.
fn edge_at(row: &WordRow, x: f32) -> Option<Edge> {
    if !row.scene.has_focus(row.speaker_index) {
        return None;
    }
    let selected = row.scene.session.editor.selected_time()?;
    let is_in_reach = |time: f64| (row.axis.screen_from_time(time) - x).abs() < GRIP;
    if is_in_reach(selected.end) {
        Some(Edge::End)
    } else if is_in_reach(selected.start) {
        Some(Edge::Start)
    } else {
        None
    }
}

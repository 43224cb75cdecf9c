//! One speaker's phones. A click selects a phone's time, and dragging moves an edge.

use eframe::egui::{FontId, Rect, Role, Stroke, Ui, WidgetInfo};
use juncture_editor::command::{Command, View};
use juncture_editor::state::{Edit, Stretch};
use juncture_transcript::{Correction, Interval, WordId};

use super::axis::Axis;
use super::label_row::LabelRow;
use crate::window::views::scene::Scene;

pub const PHONE_ROW_HEIGHT: f32 = 22.0;
/// Phones are shown in a view of at most this many seconds.
const WIDEST_VIEW: f64 = 3.0;

pub fn shows_phones(scene: &Scene) -> bool {
    scene.settings.word_rows
        && scene.session.editor.tally().with_phones > 0
        && scene.session.width() <= WIDEST_VIEW
}

pub fn phone_row_ui(ui: &mut Ui, scene: &Scene, axis: &Axis, speaker: usize) {
    let Some(row) = LabelRow::allocate(ui, scene, axis, "phones", PHONE_ROW_HEIGHT) else {
        return;
    };
    let name = &scene.session.editor.transcript().speakers[speaker].name;
    row.response
        .widget_info(|| WidgetInfo::labeled(Role::Image, true, format!("Phones of {name}")));

    // Each edge comes with the correction that moves it.
    let mut edges: Vec<(f64, (WordId, Correction))> = Vec::new();
    let mut phones: Vec<&Interval> = Vec::new();
    let words = scene.session.editor.words(speaker).iter().enumerate();
    for (index, word) in words.filter(|(_, word)| {
        word.end > axis.time.start && word.start < axis.time.end && !word.phones.is_empty()
    }) {
        let id = WordId { speaker, index };
        let inner = word.phones[..word.phones.len() - 1].iter().enumerate();
        edges.extend(
            inner.map(|(place, phone)| (phone.end, (id, Correction::PhoneEnd(place, 0.0)))),
        );
        edges.extend([
            (word.start, (id, Correction::Start(0.0))),
            (word.end, (id, Correction::End(0.0))),
        ]);
        phones.extend(&word.phones);
    }
    for phone in &phones {
        let frame = Rect::from_x_y_ranges(
            axis.screen_from_time(phone.start)..=axis.screen_from_time(phone.end),
            row.rect.y_range().shrink(2.0),
        );
        row.painter.rect_filled(frame, 0.0, scene.palette.panel);
        for x in [frame.left(), frame.right()] {
            row.painter
                .vline(x, frame.y_range(), Stroke::new(1.0, scene.palette.faint));
        }
        // A narrow phone goes without its stress, or without any label.
        let texts = [&phone.label, phone.label.trim_end_matches(['0', '1', '2'])].map(|text| {
            row.painter.layout_no_wrap(
                text.to_owned(),
                FontId::proportional(11.0),
                scene.palette.ink,
            )
        });
        if let Some(text) = texts.into_iter().find(|text| text.size().x < frame.width()) {
            row.painter
                .galley(frame.center() - text.size() / 2.0, text, scene.palette.ink);
        }
    }

    if let Some(((id, correction), time)) = row.dragged_edge(ui, edges) {
        let correction = match correction {
            Correction::PhoneEnd(place, _) => Correction::PhoneEnd(place, time),
            Correction::Start(_) => Correction::Start(time),
            _ => Correction::End(time),
        };
        scene
            .out
            .send(Command::Edit(Edit::CorrectWord(id, correction)));
    }
    let pointed = row.pointed_time().and_then(|time| {
        phones
            .iter()
            .find(|phone| (phone.start..phone.end).contains(&time))
    });
    if let Some(phone) = pointed.filter(|_| row.response.clicked()) {
        let stretch = Stretch {
            speaker,
            time: phone.start..phone.end,
        };
        scene.out.send(Command::View(View::Stretch(Some(stretch))));
    }
}

//! The other places of a correction that was made three times.

use eframe::egui::{Label, RichText, ScrollArea, Ui};
use juncture_editor::command::Command;
use juncture_editor::state::{Edit, Editor, Offer, Verdict};
use juncture_formats::text::clock;
use juncture_transcript::Span;

use super::buttons::Choice;
use crate::window::views::marks::{Look, chip_ui};
use crate::window::views::outbox::Outbox;
use crate::window::views::theme::palette;
use crate::window::views::wording::{counted, habit_text};

const CONTEXT_WORDS: usize = 5;
const ROW_HEIGHT: f32 = 22.0;
/// The part of the window's height that the list leaves free.
const FREE_HEIGHT: f32 = 260.0;

pub fn offer_ui(ui: &mut Ui, editor: &Editor, out: &Outbox) -> Vec<Choice> {
    let Some(offer) = editor.offer() else {
        ui.heading("No other places are left");
        return vec![Choice::close("Close")];
    };
    let ticked = offer
        .places
        .iter()
        .filter(|span| !offer.unticked.contains(span));
    ui.heading(format!(
        "Do the same in {}?",
        counted(ticked.count(), "other place")
    ));
    ui.label(
        habit_text(&offer.habit)
            + " Untick the places where that is wrong. Nothing that a person set will change.",
    );

    let area = ScrollArea::vertical()
        .max_height(ui.ctx().content_rect().height() - FREE_HEIGHT)
        .auto_shrink([false, true]);
    area.show_rows(ui, ROW_HEIGHT, offer.places.len(), |ui, in_view| {
        for span in &offer.places[in_view] {
            ui.horizontal(|ui| place_ui(ui, editor, offer, span, out));
        }
    });
    let answer = |verdict: Verdict| Command::Edit(Edit::Offer(verdict));
    vec![
        Choice::new("Accept", answer(Verdict::Accept)),
        Choice::close("Later"),
        Choice::new("Refuse", answer(Verdict::Refuse)),
    ]
}

fn place_ui(ui: &mut Ui, editor: &Editor, offer: &Offer, span: &Span, out: &Outbox) {
    ui.set_height(ROW_HEIGHT);
    let words = editor.words(span.speaker);
    let mut is_ticked = !offer.unticked.contains(span);
    let time = RichText::new(clock(words[span.words.start].start)).weak();
    if ui.checkbox(&mut is_ticked, time).changed() {
        out.send(Command::Edit(Edit::Offer(Verdict::Toggle(span.clone()))));
    }
    let speaker = &editor.transcript().speakers[span.speaker].name;
    ui.add(Label::new(RichText::new(speaker).color(palette(ui).speaker(span.speaker))).truncate());

    ui.spacing_mut().item_spacing.x = 2.0;
    let first = span.words.start.saturating_sub(CONTEXT_WORDS);
    for (index, word) in words
        .iter()
        .enumerate()
        .take(span.words.end + CONTEXT_WORDS)
        .skip(first)
    {
        let look = Look {
            selected: span.words.contains(&index),
            ..Look::default()
        };
        // A word that does not fit would widen the dialog.
        if ui.available_width() < 8.0 * word.text.len() as f32 + 60.0 {
            break;
        }
        chip_ui(ui, word, 13.0, look, palette(ui));
    }
}

//! The other places of a correction that was made three times.

use eframe::egui::{Label, RichText, ScrollArea, Ui};
use juncture_editor::command::Command;
use juncture_editor::state::{Edit, Editor, Session, Suggestion, SuggestionAnswer};
use juncture_formats::text::clock;
use juncture_transcript::Span;

use super::buttons::DialogButton;
use crate::window::views::marks::{Highlight, chip_ui};
use crate::window::views::outbox::Outbox;
use crate::window::views::theme::palette;
use crate::window::views::wording::{counted, repeated_correction_text};

const CONTEXT_WORDS: usize = 5;
const ROW_HEIGHT: f32 = 22.0;
/// The part of the window's height that the list leaves free.
const FREE_HEIGHT: f32 = 260.0;

pub fn suggestion_ui(ui: &mut Ui, session: &Session, out: &Outbox) -> Vec<DialogButton> {
    let Some(suggestion) = session.review.suggestions.current() else {
        ui.heading("No other places are left");
        return vec![DialogButton::close("Close")];
    };
    let ticked = suggestion
        .places
        .iter()
        .filter(|span| !suggestion.unticked.contains(span));
    ui.heading(format!(
        "Do the same in {}?",
        counted(ticked.count(), "other place")
    ));
    ui.label(
        repeated_correction_text(&suggestion.repeated)
            + " Untick the places where that is wrong. Nothing that a person set will change.",
    );

    let area = ScrollArea::vertical()
        .max_height(ui.ctx().content_rect().height() - FREE_HEIGHT)
        .auto_shrink([false, true]);
    area.show_rows(ui, ROW_HEIGHT, suggestion.places.len(), |ui, in_view| {
        for span in &suggestion.places[in_view] {
            ui.horizontal(|ui| place_ui(ui, &session.editor, suggestion, span, out));
        }
    });
    let answer = |given: SuggestionAnswer| Command::Edit(Edit::Suggestion(given));
    vec![
        DialogButton::new("Accept", answer(SuggestionAnswer::Accept)),
        DialogButton::close("Later"),
        DialogButton::new("Refuse", answer(SuggestionAnswer::Refuse)),
    ]
}

fn place_ui(ui: &mut Ui, editor: &Editor, suggestion: &Suggestion, span: &Span, out: &Outbox) {
    ui.set_height(ROW_HEIGHT);
    let words = editor.words(span.speaker);
    let mut is_ticked = !suggestion.unticked.contains(span);
    let time = RichText::new(clock(words[span.words.start].start)).weak();
    if ui.checkbox(&mut is_ticked, time).changed() {
        out.send(Command::Edit(Edit::Suggestion(SuggestionAnswer::Toggle(
            span.clone(),
        ))));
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
        let highlight = Highlight {
            selected: span.words.contains(&index),
            ..Highlight::default()
        };
        // A word that does not fit would widen the dialog.
        if ui.available_width() < 8.0 * word.text.len() as f32 + 60.0 {
            break;
        }
        chip_ui(ui, word, 13.0, highlight, palette(ui));
    }
}

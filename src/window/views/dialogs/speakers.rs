//! The dialogs about who speaks: renaming, merging and swapping, and how many voices to look for.

use eframe::egui::{Grid, Label, ScrollArea, Ui};
use juncture_editor::command::{Answer, Command, Speakers};
use juncture_editor::state::{Prompt, SpeakerChange};

use juncture_transcript::Speaker;

use super::buttons::DialogButton;
use crate::window::views::buttons::switch;
use crate::window::views::outbox::Outbox;
use crate::window::views::theme::{bold, palette};
use crate::window::views::wording::count;

const MOST_OFFERED_SPEAKERS: usize = 8;
const NAME_WIDTH: f32 = 150.0;

pub fn speakers_ui(ui: &mut Ui, speakers: &[Speaker], out: &Outbox) -> Vec<DialogButton> {
    ui.heading("Speakers");
    ui.label(
        "To move some words, select them or drag over their sound, and choose Change the speaker.",
    );
    ScrollArea::vertical().max_height(320.0).show(ui, |ui| {
        Grid::new("cast")
            .spacing([12.0, 6.0])
            .max_col_width(NAME_WIDTH)
            .show(ui, |ui| {
                for index in 0..speakers.len() {
                    row_ui(ui, speakers, index, out);
                    ui.end_row();
                }
            });
    });
    vec![
        DialogButton::close("Done"),
        DialogButton::new(
            "Improve from my corrections",
            Command::Speakers(Speakers::Improve),
        ),
        DialogButton::new("Tell them apart…", Command::Speakers(Speakers::AskHowMany)),
    ]
}

fn row_ui(ui: &mut Ui, speakers: &[Speaker], index: usize, out: &Outbox) {
    let speaker = &speakers[index];
    ui.add(Label::new(bold(&speaker.name, 14.0).color(palette(ui).speaker(index))).truncate());
    ui.weak(format!("{} words", count(speaker.words.len())));
    if ui.button("Rename…").clicked() {
        out.send(Command::Ask(Prompt::SpeakerName(index)));
    }
    ui.add_enabled_ui(speakers.len() > 1, |ui| {
        ui.menu_button("Merge into", |ui| {
            others_ui(ui, speakers, index, SpeakerChange::Merge, out)
        });
    });
    ui.add_enabled_ui(speakers.len() > 1, |ui| {
        ui.menu_button("Swap with", |ui| {
            others_ui(ui, speakers, index, SpeakerChange::Swap, out)
        });
    });
}

fn others_ui(
    ui: &mut Ui,
    speakers: &[Speaker],
    index: usize,
    change: fn(usize, usize) -> SpeakerChange,
    out: &Outbox,
) {
    for (other, speaker) in speakers.iter().enumerate() {
        if other != index && ui.button(&speaker.name).clicked() {
            out.send(Command::Speakers(Speakers::Change(change(index, other))));
        }
    }
}

pub fn how_many_ui(ui: &mut Ui, wanted: Option<usize>, out: &Outbox) -> Vec<DialogButton> {
    ui.heading("Tell the speakers apart");
    ui.label("The words are divided among the voices that say them. You can undo it.");
    count_ui(ui, wanted, Answer::HowMany, out);
    vec![
        DialogButton::new(
            "Tell them apart",
            Command::Speakers(Speakers::TellApart(wanted)),
        ),
        DialogButton::close("Cancel"),
    ]
}

pub fn count_ui(
    ui: &mut Ui,
    chosen: Option<usize>,
    answer: impl Fn(Option<usize>) -> Answer,
    out: &Outbox,
) {
    ui.horizontal(|ui| {
        ui.label("How many people speak?");
        switch(
            ui,
            chosen.is_none(),
            "Estimate",
            Command::Answer(answer(None)),
            out,
        );
        for number in 1..=MOST_OFFERED_SPEAKERS {
            let command = Command::Answer(answer(Some(number)));
            switch(
                ui,
                chosen == Some(number),
                &number.to_string(),
                command,
                out,
            );
        }
    });
}

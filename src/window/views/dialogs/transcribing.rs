//! The dialogs that ask how to transcribe, and for the language.

use eframe::egui::{ComboBox, TextEdit, Ui};
use juncture_editor::command::{Answer, Command, Model};
use juncture_editor::state::{Session, SpeechWork};
use juncture_speech::{Size, Transcribing, languages};
use juncture_transcript::Language;
use juncture_transcript::spelling::Case;

use super::buttons::DialogButton;
use super::speakers::count_ui;
use crate::window::views::outbox::Outbox;

/// `heard` is what the sound has said of the language.
pub fn transcribe_ui(
    ui: &mut Ui,
    choices: &Transcribing,
    heard: &Option<String>,
    session: Option<&Session>,
    out: &Outbox,
) -> Vec<DialogButton> {
    let answer = |choices| Answer::Transcribing(choices, heard.clone());
    let mut chosen = choices.clone();
    ui.heading(if choices.part.is_some() {
        "Transcribe the sound without words"
    } else {
        "Transcribe"
    });
    if let Some(heard) = heard {
        ui.label(Case::Capitalized.apply(heard) + ".");
    }
    language_row_ui(ui, &mut chosen.language, "From the sound");
    if choices.part.is_none() {
        count_ui(
            ui,
            choices.speakers,
            |speakers| {
                answer(Transcribing {
                    speakers,
                    ..choices.clone()
                })
            },
            out,
        );
    }
    ui.horizontal(|ui| {
        let label = ui.label("Names and terms");
        let mut terms = choices.terms.join(",");
        let field = TextEdit::singleline(&mut terms)
            .hint_text("to expect, with commas between them")
            .desired_width(f32::INFINITY);
        if ui.add(field).labelled_by(label.id).changed() {
            chosen.terms = terms.split(',').map(str::to_owned).collect();
        }
    });
    let seconds = match &choices.part {
        Some(part) => part
            .stretches
            .iter()
            .map(|time| time.end - time.start)
            .sum(),
        None => session.map_or(0.0, Session::seconds),
    };
    recognizers_ui(ui, &mut chosen, seconds);
    if chosen != *choices {
        out.send(Command::Answer(answer(chosen.clone())));
    }
    vec![
        DialogButton::new(
            "Start",
            Command::Model(Model::Speech(SpeechWork::Transcribe(chosen))),
        ),
        DialogButton::close("Cancel"),
    ]
}

fn recognizers_ui(ui: &mut Ui, chosen: &mut Transcribing, seconds: f64) {
    let recommended = chosen.language.map(Size::recommended_for);
    if recommended.is_none() {
        ui.radio_value(
            &mut chosen.size,
            None,
            "The recognizer that suits the language",
        );
    }
    for size in Size::ALL {
        let (model, minutes) = (size.model(), (size.expected_seconds(seconds) / 60.0).ceil());
        let quality = match size {
            _ if recommended == Some(size) => "Recommended",
            Size::Base => "Fast",
            Size::Small => "Fewer errors",
            Size::Turbo => "Fewest errors",
        };
        let label = format!(
            "{quality}: {}, {} MB, about {minutes} min",
            model.short_name(),
            model.megabytes()
        );
        if ui
            .radio(chosen.size.or(recommended) == Some(size), label)
            .clicked()
        {
            chosen.size = Some(size);
        }
    }
}

pub fn language_ui(
    ui: &mut Ui,
    stated: Option<Language>,
    session: Option<&Session>,
    out: &Outbox,
) -> Vec<DialogButton> {
    ui.heading("Which language is this?");
    ui.label("It chooses how the words are tagged and listened to, and is saved with the project.");
    let by_words = match session.map(|session| session.editor.transcript().language_of_words()) {
        Some(Language::UNDETERMINED) | None => "The words do not tell".to_owned(),
        Some(language) => format!("By the words: {language}"),
    };
    let mut chosen = stated;
    language_row_ui(ui, &mut chosen, &by_words);
    if chosen != stated {
        out.send(Command::Answer(Answer::Language(chosen)));
    }
    vec![
        DialogButton::new("Set the language", Command::Model(Model::Language(chosen))),
        DialogButton::close("Cancel"),
    ]
}

/// `open` is the label for choosing none.
fn language_row_ui(ui: &mut Ui, chosen: &mut Option<Language>, open: &str) {
    ui.horizontal(|ui| {
        let label = ui.label("Language");
        let chooser = ComboBox::from_id_salt("language")
            .width(200.0)
            .height(360.0)
            .selected_text(chosen.map_or(open, |language| language.name()));
        let chooser = chooser.show_ui(ui, |ui| {
            ui.selectable_value(chosen, None, open);
            let mut all = Vec::from_iter(languages());
            all.sort_by_key(|language| (*language != Language::ENGLISH, language.name()));
            for language in all {
                ui.selectable_value(chosen, Some(language), language.name());
            }
        });
        chooser.response.labelled_by(label.id);
    });
}

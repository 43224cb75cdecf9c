//! How far two annotators' folders agree, what they confuse, and the way into adjudication.

use eframe::egui::{Grid, Label, RichText, Ui};
use juncture_core::eval::{Agreement, Confusion};
use juncture_editor::command::{Command, File, Folder};
use juncture_editor::state::{Purpose, State};

use super::table::{Click, Heading, REST, TableRow, table_ui};
use crate::window::views::buttons::keyed_button;
use crate::window::views::folded_list::folded_list_ui;
use crate::window::views::inspector::LAYERS;
use crate::window::views::outbox::Outbox;
use crate::window::views::theme::palette;
use crate::window::views::wording::{count, counted, value_or_dash};

const CONFUSIONS_SHOWN: usize = 6;

pub fn agreement_ui(ui: &mut Ui, state: &State, out: &Outbox) {
    let choose = |purpose: Purpose| Command::File(File::Pick(purpose));
    let Some(agreement) = &state.work_list.agreement else {
        ui.label("Compare this folder with a colleague's. Files are paired by their names.");
        keyed_button(
            ui,
            "Choose their folder…",
            choose(Purpose::OtherFolder),
            out,
        );
        return;
    };
    ui.horizontal(|ui| {
        keyed_button(ui, "Their folder…", choose(Purpose::OtherFolder), out);
        ui.add(Label::new(agreement.theirs.display().to_string()).truncate());
    });
    ui.horizontal(|ui| {
        keyed_button(ui, "Adjudicate into…", choose(Purpose::ThirdFolder), out);
        let text = match &agreement.third {
            Some(third) => format!("{}. Click a file to adjudicate it.", third.display()),
            None => "a third folder. Yours and theirs stay as they are.".to_owned(),
        };
        ui.add(Label::new(text).truncate());
    });
    ui.add_space(6.0);
    ui.horizontal_top(|ui| {
        layers_ui(ui, agreement);
        ui.add_space(36.0);
        confusions_ui(ui, &agreement.confusions);
    });
    ui.weak("Only what both of you set or confirmed is compared.");
    let left_out = counted(agreement.left_out.len(), "file") + " left out";
    folded_list_ui(
        ui,
        RichText::new(left_out).color(palette(ui).cursor),
        &agreement.left_out,
    );
    files_ui(ui, state, agreement, out);
}

fn headings_ui(ui: &mut Ui, headings: &[&str]) {
    for heading in headings {
        ui.label(RichText::new(*heading).small().weak());
    }
    ui.end_row();
}

fn layers_ui(ui: &mut Ui, agreement: &Agreement) {
    Grid::new("layers").spacing([18.0, 2.0]).show(ui, |ui| {
        headings_ui(
            ui,
            &[
                "Layer",
                "Both",
                "Only you",
                "Only they",
                "Same type",
                "Kappa",
            ],
        );
        for (layer, name) in LAYERS {
            let counts = agreement.total.of(layer);
            ui.colored_label(palette(ui).tag(layer), name);
            for number in [counts.hits, counts.false_alarms, counts.misses] {
                ui.label(count(number));
            }
            ui.label(value_or_dash(counts.type_accuracy(), 0, "%"));
            ui.label(value_or_dash(counts.kappa(), 2, ""));
            ui.end_row();
        }
    });
}

fn confusions_ui(ui: &mut Ui, confusions: &[Confusion]) {
    if confusions.is_empty() {
        return;
    }
    Grid::new("confusions").spacing([18.0, 2.0]).show(ui, |ui| {
        headings_ui(ui, &["You", "They", "Times", "Most often at"]);
        for confusion in confusions.iter().take(CONFUSIONS_SHOWN) {
            ui.label(confusion.hypothesis.replace('_', " "));
            ui.label(confusion.reference.replace('_', " "));
            ui.label(count(confusion.count));
            let words = confusion
                .words
                .iter()
                .map(|(word, times)| format!("{word} ({times})"));
            ui.add(Label::new(Vec::from_iter(words).join(", ")).extend());
            ui.end_row();
        }
    });
}

fn files_ui(ui: &mut Ui, state: &State, agreement: &Agreement, out: &Outbox) {
    let mut headings = vec![
        Heading::left("File", REST),
        Heading::right("Words compared", 110.0),
    ];
    headings.extend(LAYERS.map(|(_, name)| Heading::right(&format!("Kappa: {name}"), 100.0)));
    headings.extend([
        Heading::right("Other tags", 80.0),
        Heading::right("Other words", 90.0),
        Heading::right("Third folder", 90.0),
    ]);

    let open = state.place_in_adjudication();
    let row_at = |place: usize| {
        let file = &agreement.files[place];
        let mut cells = vec![file.name.display().to_string(), count(file.words)];
        cells.extend(LAYERS.map(|(layer, _)| value_or_dash(file.score.of(layer).kappa(), 2, "")));
        cells.extend([file.differences, file.other_words].map(count));
        cells.push(if file.is_adjudicated { "saved" } else { "" }.to_owned());
        TableRow {
            cells,
            is_open: open == Some(place),
            colour: None,
        }
    };
    if let Some(Click::Row(place)) = table_ui(ui, &headings, agreement.files.len(), row_at) {
        out.send(Command::Folder(Folder::Adjudicate(place)));
    }
}

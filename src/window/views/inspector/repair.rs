//! The repair that the selected word is part of: where it ends, and which words correspond.

use eframe::egui::{ComboBox, Grid, Ui};
use juncture_editor::command::Command;
use juncture_editor::state::Edit;
use juncture_transcript::{Correction, Repair, WordId};

use crate::window::views::marks::as_drawn;
use crate::window::views::scene::Scene;

/// The list of possible ends goes on for this many words beyond the present one.
const FURTHER_ENDS: usize = 8;
const CHOICE_WIDTH: f32 = 130.0;

pub fn repair_ui(ui: &mut Ui, scene: &Scene, speaker: usize, repair: &Repair) {
    let (words, ip) = (scene.session.editor.words(speaker), repair.ip());
    let correct = |index: usize, correction| {
        scene.out.send(Command::Edit(Edit::CorrectWord(
            WordId { speaker, index },
            correction,
        )))
    };
    // A choice is a word, or none. It is stored as its distance from the IP.
    let choice_ui = |ui: &mut Ui,
                     name: &str,
                     row: usize,
                     shown: Option<usize>,
                     offered: &[usize],
                     none: &str| {
        let text = |choice: Option<usize>| {
            choice.map_or(none.to_owned(), |index| {
                as_drawn(&words[index].text).to_string()
            })
        };
        let (label, mut picked) = (ui.label(name), None);
        let chooser = ComboBox::from_id_salt(("repair", row))
            .width(CHOICE_WIDTH)
            .truncate()
            .selected_text(text(shown));
        let chooser = chooser.show_ui(ui, |ui| {
            for choice in [None].into_iter().chain(offered.iter().copied().map(Some)) {
                if ui.selectable_label(choice == shown, text(choice)).clicked() {
                    picked = u8::try_from(choice.map_or(0, |index| index - ip)).ok();
                }
            }
        });
        chooser.response.labelled_by(label.id);
        ui.end_row();
        picked
    };

    Grid::new("repair").num_columns(2).show(ui, |ui| {
        let in_su = (repair.repair.start..words.len())
            .take_while(|&index| words[index - 1].tags.su.is_none());
        let ends = Vec::from_iter(in_su.take(repair.repair.len() + FURTHER_ENDS));
        if let Some(count) = choice_ui(
            ui,
            "It ends with",
            usize::MAX,
            repair.repair.clone().last(),
            &ends,
            "(no repair)",
        ) {
            correct(ip, Correction::RepairWords(Some(count)));
        }
        let offered = Vec::from_iter(repair.repair.clone());
        for index in repair
            .reparandum
            .clone()
            .filter(|&index| words[index].tags.edit && !offered.is_empty())
        {
            let partner = repair
                .pairs
                .iter()
                .find(|[own, _]| *own == index)
                .map(|&[_, partner]| partner);
            let name = format!("“{}” becomes", as_drawn(&words[index].text));
            if let Some(steps) = choice_ui(ui, &name, index, partner, &offered, "(nothing)") {
                correct(index, Correction::Partner(Some(steps)));
            }
        }
    });
    if words[ip].tags.repair_words.is_none() {
        ui.weak("The end is a guess from the words.");
    }
}

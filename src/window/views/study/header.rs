//! What both pages have at their top: which files and whose tags count, and what went wrong.

use eframe::egui::{RichText, Ui};
use juncture_core::study::{Counting, Findings};
use juncture_editor::command::{Command, File, StudyCommand};
use juncture_editor::state::{Purpose, Scope, State};

use crate::window::views::buttons::switch;
use crate::window::views::folded_list::folded_list_ui;
use crate::window::views::scene::Scene;
use crate::window::views::wording::counted;

pub fn scope_ui(ui: &mut Ui, scene: &Scene, state: &State) {
    let out = scene.out;
    let is_folder = state.studied_folder().is_some();
    let choose = |scope: Scope| Command::Study(StudyCommand::Scope(scope));
    switch(ui, !is_folder, "This file", choose(Scope::File), out);
    if state.work_list.folder.is_some() {
        switch(ui, is_folder, "The folder", choose(Scope::Folder), out);
    } else if ui.selectable_label(false, "A folder…").clicked() {
        out.send(choose(Scope::Folder));
        out.send(Command::File(File::Pick(Purpose::Folder)));
    }
    ui.separator();

    let mut only_reviewed = state.study.counting == Counting::Reviewed;
    let checkbox = ui.checkbox(&mut only_reviewed, "Only tags that a person stands behind");
    let hint = "Those that were set or accepted here, and those that came with the file";
    if checkbox.on_hover_text(hint).changed() {
        out.send(Command::Study(StudyCommand::Counting(Counting::new(
            only_reviewed,
        ))));
    }
    if is_folder
        && ui
            .button("Refresh")
            .on_hover_text("Looks for files that have changed")
            .clicked()
    {
        out.send(Command::Study(StudyCommand::Refresh));
    }
}

pub fn findings_ui(ui: &mut Ui, scene: &Scene, findings: &Findings) {
    let failures = counted(findings.failures.len(), "file") + " could not be measured";
    let failures = RichText::new(failures).color(scene.palette.cursor);
    folded_list_ui(ui, failures, &findings.failures);
    folded_list_ui(
        ui,
        RichText::new(counted(findings.warnings.len(), "warning")).weak(),
        &findings.warnings,
    );
}

/// Says why there is no answer yet.
pub fn waiting_ui(ui: &mut Ui, scene: &Scene, state: &State) {
    if state.jobs.any(|_| true) {
        ui.weak("Measuring…");
    } else if ui.button("Measure again").clicked() {
        scene.out.send(Command::Study(StudyCommand::Refresh));
    }
}

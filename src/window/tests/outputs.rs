//! Exports that meet a file which is there already, and the warnings that exports give.

use eframe::egui::Key;
use juncture_editor::state::{Dialog, Purpose};
use juncture_formats::Format;
use juncture_testing::Folder;

use super::window::{TAGGED, Window};

const ELAN: &str = include_str!("../../../tests/cases/elan-two-speakers-overlap.eaf");

/// Opens `talk.eaf`, and tags its first word as a filled pause.
fn on_corrected_elan(folder: &Folder) -> Window {
    let mut window = Window::open(folder, &[&folder.write("talk.eaf", ELAN)]);
    window.app().state.dialogs.clear();
    window.keys(&[Key::F]);
    assert!(window.state().is_unsaved());
    window
}

fn export_over_the_source(window: &mut Window, folder: &Folder) {
    let purpose = Purpose::Export(Format::named("eaf").unwrap());
    window.pick(purpose, &folder.join("talk.eaf"));
}

fn changed_by_a_colleague() -> String {
    ELAN.replace("near the park", "near the river")
}

#[test]
fn an_unchanged_elan_source_is_given_back_with_its_tags() {
    let folder = Folder::new();
    let mut window = on_corrected_elan(&folder);
    export_over_the_source(&mut window, &folder);
    assert!(window.state().dialogs.is_empty());
    let written = folder.read("talk.eaf");
    assert!(written != ELAN && written.contains("we found a flat near the park."));
}

#[test]
fn an_export_goes_onto_the_elan_source_as_a_colleague_left_it() {
    let folder = Folder::new();
    let mut window = on_corrected_elan(&folder);
    folder.write("talk.eaf", changed_by_a_colleague());
    window.harness.run_steps(10);
    window.settle();
    export_over_the_source(&mut window, &folder);
    assert!(window.state().dialogs.is_empty());
    let written = folder.read("talk.eaf");
    assert!(
        written.contains("near the river")
            && written.contains("filled_pause")
            && !written.contains("park")
    );
}

#[test]
fn a_project_takes_in_a_change_to_its_source_and_its_own_export_is_none() {
    let folder = Folder::new();
    let project = folder.join("talk.juncture");
    let mut window = on_corrected_elan(&folder);
    window.ctrl(Key::S);
    export_over_the_source(&mut window, &folder);
    drop(window);
    let window = Window::open(&folder, &[&project]);
    assert!(!window.has("taken in") && !window.state().is_unsaved());
    drop(window);

    folder.write(
        "talk.eaf",
        folder
            .read("talk.eaf")
            .replace("near the park", "near the river"),
    );
    let window = Window::open(&folder, &[&project]);
    window.shows("in talk.eaf was taken in");
    assert!(window.text().contains("river") && window.state().is_unsaved());
}

#[test]
fn exporting_a_folder_reports_the_warnings_of_each_file() {
    let folder = Folder::new();
    let bad_row = "talk A 0 1 yes\ntalk A 1 1 we\ntalk A soon 1 did\ntalk A 3 1 go\n";
    folder.write("work/a.txt", TAGGED);
    folder.write("work/b.ctm", bad_row);
    folder.write("work/c.ctm", bad_row);
    let mut window = Window::open(&folder, &[&folder.join("work")]);
    let purpose = Purpose::ExportFolder(Format::named("text").unwrap());
    window.pick(purpose, &folder.join("out"));
    assert!(matches!(
        window.state().dialogs[..],
        [Dialog::FolderExported(..)]
    ));
    window.shows("Wrote 3 of 3 files");
    window.shows("b.ctm");
    window.shows("c.ctm");
}

#[test]
fn the_export_menu_offers_word_with_line_numbers() {
    let folder = Folder::new();
    let mut window = Window::on_text(&folder, "A: we left /");
    window.click("File");
    window.click("Export");
    window.shows("CHAT, for CLAN");
    window.click("Word");
    window.shows("Word, with the tags in colour, lines numbered");
}

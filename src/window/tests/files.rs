//! Opening and saving, and every way in which work could be lost.

use std::path::Path;

use eframe::egui::accesskit::Role;
use eframe::egui::{Key, PointerButton, pos2, vec2};
use egui_kittest::kittest::Queryable;
use juncture_editor::command::{Command, File};
use juncture_editor::message::{Event, FileEvent};
use juncture_editor::state::{Dialog, Purpose};
use juncture_testing::Folder;

use super::window::{TAGGED, Window};

fn corrected(folder: &Folder, path: &Path) -> Window {
    let mut window = Window::open(folder, &[path]);
    window.keys(&[Key::F]);
    window
}

#[test]
fn unsaved_work_is_asked_about_and_offered_back() {
    let folder = Folder::new();
    let path = folder.write("a.txt", TAGGED);
    let mut window = corrected(&folder, &path);
    let text = window.text();
    window.ctrl(Key::Q);
    window.shows("Save your corrections?");
    window.click("Cancel");
    let second = Window::open(&folder, &[]);
    assert!(
        second.state().dialogs.is_empty(),
        "a living window's work is not offered"
    );
    drop(window);

    let mut window = Window::open(&folder, &[&path]);
    window.click("Recover");
    assert_eq!(window.text(), text);
    window.ctrl(Key::Q);
    window.click("Discard them");
    drop(window);
    assert!(Window::open(&folder, &[]).state().dialogs.is_empty());
    assert_eq!(folder.read("a.txt"), TAGGED);
}

#[test]
fn a_project_changed_or_open_elsewhere_is_not_overwritten() {
    let folder = Folder::new();
    let mut first = corrected(&folder, &folder.write("a.txt", TAGGED));
    first.ctrl(Key::S);
    let saved = folder.read("a.juncture");

    let mut second = corrected(&folder, &folder.join("a.juncture"));
    second.ctrl(Key::S);
    second.shows("it is open in another window.");
    assert_eq!(folder.read("a.juncture"), saved);

    folder.write("a.juncture", saved.replace("home", "away"));
    first.ctrl(Key::S);
    first.shows("not opened here");
    assert!(folder.read("a.juncture").contains("away"));
    first.click("Overwrite");
    assert_eq!(folder.read("a.juncture"), saved);
}

#[test]
fn a_failed_save_offers_save_as_and_inputs_are_spared() {
    let folder = Folder::new();
    let path = folder.write("a.txt", TAGGED);
    let mut window = corrected(&folder, &path);
    window.pick(Purpose::SaveAs, &folder.join("no such folder/a.juncture"));
    window.shows("Save as…");
    window.click("Cancel");
    window.pick(Purpose::SaveAs, &path);
    window.shows("“a.txt” is not overwritten");
    window.click("Cancel");
    assert!(window.session().is_unsaved());

    window.pick(Purpose::SaveAs, &folder.join("elsewhere.juncture"));
    let text = window.text();
    drop(window);
    assert_eq!(Window::open(&folder, &[&path]).text(), text);
}

#[test]
fn a_moved_project_finds_its_audio_or_asks() {
    let folder = Folder::new();
    let mut window = Window::on_demo(&folder);
    window.ctrl(Key::S);
    drop(window);

    std::fs::rename(folder.home(), folder.join("moved")).unwrap();
    let project = folder.join("moved/Demo (synthetic speech).juncture");
    let window = Window::open(&folder, &[&project]);
    assert!(window.session().measured.audio.is_some());
    drop(window);

    let renamed = folder.join("renamed.ogg");
    std::fs::rename(project.with_extension("ogg"), &renamed).unwrap();
    let mut window = Window::open(&folder, &[&project]);
    window.click("Go on without it");
    window.pick(Purpose::Audio, &renamed);
    assert!(window.session().prosody().is_some());
}

#[test]
fn a_newer_project_is_refused_by_name() {
    let folder = Folder::new();
    let newer = r#"{"format":"juncture-project","version":99}"#;
    let window = Window::open(&folder, &[&folder.write("a.juncture", newer)]);
    window.shows("a.juncture: the project has format version 99");
}

#[test]
fn the_window_asks_which_recording() {
    let folder = Folder::new();
    let path = folder.write("a.ctm", "one A 0 1 yes\ntwo A 0 1 no\n");
    let mut window = Window::open(&folder, &[&path]);
    window.click("two");
    window.click("Open");
    assert!(window.text().starts_with("no"));
}

#[test]
fn a_folder_is_a_work_list_with_progress() {
    let folder = Folder::new();
    folder.write("a.txt", TAGGED);
    folder.write("b.txt", "A: the second\n");
    let mut window = corrected(&folder, folder.path());
    window.shows("1 of 2 files done");
    window.ctrl(Key::PageDown);
    window.click("Save");
    assert!(window.text().starts_with("the second"));
    window.keys(&[Key::A]);
    window.ctrl(Key::S);
    drop(window);
    Window::open(&folder, &[folder.path()]).shows("2 of 2 files done");
}

#[test]
fn the_work_list_names_the_files_that_it_does_not_use() {
    let folder = Folder::new();
    folder.write("work/a.txt", TAGGED);
    folder.write("work/photo.jpg", "a picture");
    let mut window = Window::open(&folder, &[&folder.join("work")]);
    assert_eq!(window.state().work_list.items.len(), 1);
    window.keys(&[Key::F10]);
    window.click("1 other file in the folder");
    window.shows("photo.jpg");
    window.shows("transcripts have other extensions");
}

#[test]
fn a_step_in_the_work_list_goes_past_a_bad_file() {
    let folder = Folder::new();
    folder.write("a.txt", TAGGED);
    folder.write("b.txt", "");
    folder.write("c.txt", "A: the third /\n");
    let mut window = Window::open(&folder, &[folder.path()]);
    window.ctrl(Key::PageDown);
    window.shows("the file is empty");
    window.click("Close");
    window.ctrl(Key::PageDown);
    assert_eq!(window.text(), "the third /");
}

#[test]
fn a_call_without_a_transcript_gets_a_voice_for_each_side() {
    let folder = Folder::new();
    let path = folder.write("call.ogg", include_bytes!("../../../assets/demo.ogg"));
    let window = Window::open(&folder, &[&path]);
    window.shows("no words to review");
    assert_eq!(window.session().channels(), [Some(0), Some(1)]);
    let prosody = window.session().prosody().unwrap();
    let (_, first_voice) = prosody.of(0).unwrap();
    let (_, second_voice) = prosody.of(1).unwrap();
    assert!(first_voice.centre > 180.0 && second_voice.centre < 140.0);
    assert!(window.state().dialogs.is_empty());
}

#[test]
fn damaged_settings_are_kept_aside_and_the_window_says_so() {
    let folder = Folder::new();
    folder.write(".home/settings.json", r#"{"dark": tru"#);
    let mut window = Window::open(&folder, &[]);
    window.shows("Your settings were reset");
    window.shows("settings.damaged.json");
    window.keys(&[Key::Enter, Key::F9]);
    assert_eq!(
        folder.read(".home/settings.damaged.json"),
        r#"{"dark": tru"#
    );
    assert!(Window::open(&folder, &[]).state().settings.dark);
}

#[test]
fn a_guess_is_shown_and_a_changed_role_takes_effect_at_once() {
    let folder = Folder::new();
    let table = folder.write("talk.txt", include_bytes!("../../../tests/cases/fave.txt"));
    let mut window = Window::open(&folder, &[&table]);
    window.shows("How the file was read");
    window.shows("Did you go out on Sunday?");

    let chooser = window
        .harness
        .get_by_role_and_label(Role::ComboBox, "column 1");
    chooser.click();
    window.settle();
    window
        .harness
        .get_by_role_and_label(Role::Button, "speaker")
        .click();
    window.settle();
    let speakers = &window.session().editor.transcript().speakers;
    assert_eq!(speakers[0].name, "IV");
    assert_eq!(window.state().dialogs.len(), 1);

    window.click("Done");
    window.click("How it was read");
    window.shows("you chose it");
}

#[test]
fn what_a_mark_means_is_chosen_once_for_a_folder() {
    let folder = Folder::new();
    let mut window = Window::on_text(&folder, "A: so [we went] on [laughs]");
    assert_eq!(window.session().editor.transcript().word_count(), 2);
    window
        .harness
        .get_by_role_and_label(Role::ComboBox, "[…]")
        .click();
    window.settle();
    window.click("said");
    assert_eq!(window.session().editor.transcript().word_count(), 4);
    window.click("Keep for this folder");
    window.shows("The choices are kept in");
    assert!(
        folder
            .read("juncture-conventions.toml")
            .contains("\"[…]\" = \"said\"")
    );
    drop(window);

    let window = Window::open(
        &folder,
        &[&folder.write("next.txt", "B: [they left] early")],
    );
    assert_eq!(window.session().editor.transcript().word_count(), 3);
    assert!(window.state().dialogs.is_empty());
}

#[test]
fn another_file_opens_at_its_own_selection() {
    let folder = Folder::new();
    let lines =
        |name: &str| {
            String::from_iter((0..60).map(|line| {
                format!("A: and then we went to the {name}{line} /\nB: oh did you /\n")
            }))
        };
    let mut window = Window::on_text(&folder, &lines("old"));
    window.keys(&[Key::End]);
    assert!(window.has("old59"));
    window.pick(Purpose::Open, &folder.write("b.txt", lines("new")));
    assert!(window.has("new0") && !window.has("new59"));
}

#[test]
fn the_divider_is_dragged_by_the_line_above_the_text_with_or_without_sound() {
    let folder = Folder::new();
    for mut window in [Window::on_demo(&folder), Window::on_text(&folder, TAGGED)] {
        let button = |window: &Window| window.harness.get_by_label("Verbatim").rect();
        let before = button(&window);
        let line = pos2(700.0, before.bottom() + 5.0);
        window.drag(line, line + vec2(0.0, 60.0), PointerButton::Primary);
        assert!((button(&window).top() - before.top() - 60.0).abs() < 5.0);
    }
}

#[test]
fn reading_again_asks_about_unsaved_corrections() {
    let folder = Folder::new();
    let mut window = Window::on_text(&folder, "A: so we left /");
    window.keys(&[Key::E]);
    window.command(Command::File(File::ReadAgain(Default::default())));
    assert!(matches!(window.state().dialogs[..], [Dialog::Unsaved]));
}

fn browse(window: &mut Window, purpose: Purpose) {
    window.event(Event::File(FileEvent::NoSystemDialog(purpose)));
}

#[test]
fn without_a_system_dialog_files_are_opened_from_a_browser() {
    let folder = Folder::new();
    folder.write("neighbour.txt", "A: next door /\n");
    let mut window = Window::on_text(&folder, TAGGED);
    browse(&mut window, Purpose::Open);
    window.keys(&[Key::F]);
    assert!(!window.session().is_unsaved(), "keys do not tag behind it");
    window.click_containing("neighbour.txt");
    window.click("Open");
    assert_eq!(window.text(), "next door /");
    assert!(window.state().dialogs.is_empty());
}

/// Replaces the name that the browser suggests, and confirms it.
fn type_name(window: &mut Window, name: &str) {
    let fields = window.harness.get_all_by_role(Role::TextInput);
    fields.last().unwrap().focus();
    window.settle();
    window.ctrl(Key::A);
    window.enter(name);
}

#[test]
fn a_typed_name_gets_its_extension_and_replaces_nothing_unasked() {
    let folder = Folder::new();
    let mut window = Window::on_text(&folder, TAGGED);
    browse(&mut window, Purpose::SaveAs);
    type_name(&mut window, "mine");
    assert!(folder.read("mine.juncture").contains("home"));

    folder.write("theirs.juncture", "theirs");
    browse(&mut window, Purpose::SaveAs);
    type_name(&mut window, "theirs");
    window.shows("theirs.juncture already exists");
    assert_eq!(folder.read("theirs.juncture"), "theirs");
    window.click("Replace");
    // The first question was only about the name. The second says that the file cannot be made again.
    window.shows("“theirs.juncture” is not overwritten");
    assert_eq!(folder.read("theirs.juncture"), "theirs");
    window.click("Replace it");
    assert!(folder.read("theirs.juncture").contains("home"));
}

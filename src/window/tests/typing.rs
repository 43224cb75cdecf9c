//! Typing, replacing, colleagues and names, with the real keys and the mouse.

use eframe::egui::{Event, ImeEvent, Key, Modifiers, PointerButton, vec2};
use egui_kittest::kittest::Queryable;
use juncture_editor::command::{Command, File, Folder as FolderCommand, View};
use juncture_editor::state::{Purpose, Switch, Tab};
use juncture_formats::Format;
use juncture_testing::{Folder, assert_contains};

use super::window::{TAGGED, Window};

impl Window {
    /// Types as a keyboard does, with a key before each letter's text.
    pub fn write(&mut self, text: &str) {
        for letter in text.chars().map(String::from) {
            let key = Key::from_name(&letter.to_uppercase());
            let press = key.map(|key| Event::Key {
                key,
                physical_key: None,
                pressed: true,
                repeat: false,
                modifiers: Modifiers::NONE,
            });
            self.harness
                .input_mut()
                .events
                .extend(press.into_iter().chain([Event::Text(letter)]));
        }
        self.settle();
    }

    fn words(&self) -> String {
        Vec::from_iter(
            self.session()
                .editor
                .transcript()
                .words()
                .map(|word| word.text.as_str()),
        )
        .join(" ")
    }
}

#[test]
fn letters_type_after_r_and_tag_after_escape() {
    let folder = Folder::new();
    let mut window = Window::on_text(&folder, TAGGED);
    window.write("rshe fed");
    assert!(window.has("back to tags") && window.state().dialogs.is_empty());
    window.keys(&[
        Key::Backspace,
        Key::Home,
        Key::Delete,
        Key::ArrowDown,
        Key::End,
    ]);
    window.harness.event(Event::Ime(ImeEvent::Preedit {
        text: "м".into(),
        active_range_chars: None,
    }));
    window.keys(&[Key::Backspace]);
    window
        .harness
        .event(Event::Ime(ImeEvent::Commit(" мир".into())));
    window.keys(&[Key::Escape]);
    assert_eq!(window.words(), "he fe went went home did you мир");
    window.write("b");
    assert!(window.text().ends_with("мир /@") && !window.has("back to tags"));
}

#[test]
fn the_mouse_selects_text() {
    let folder = Folder::new();
    let mut window = Window::on_text(&folder, TAGGED);
    window.chord(Modifiers::SHIFT, Key::F6);
    window.click("Keys type");
    let [did, you] = ["did", "you, end of question"].map(|label| {
        window
            .harness
            .get_all_by_label(label)
            .next()
            .unwrap()
            .rect()
    });
    window.drag(
        did.left_center() + vec2(1.0, 0.0),
        you.left_center() + vec2(1.0, 0.0),
        PointerButton::Primary,
    );
    window.harness.event(Event::Paste("have\u{a0}".into()));
    window.settle();
    assert_eq!(window.words(), "we went went home have you");
}

#[test]
fn each_lane_can_be_hidden() {
    let folder = Folder::new();
    let mut window = Window::on_demo(&folder);
    for switch in [Switch::Waveform, Switch::Pitch] {
        window.shows("Waveform, F0 and energy");
        window.command(Command::View(View::Toggle(switch)));
    }
    assert!(!window.has("Waveform, F0 and energy"));
}

#[test]
fn enter_in_the_frame_of_the_last_letter_replaces_with_the_whole_word() {
    let folder = Folder::new();
    let mut window = Window::open(&folder, &[&folder.write("a.txt", TAGGED)]);
    window.ctrl(Key::H);
    window.write("home");
    window.keys(&[Key::Tab]);
    let enter = Event::Key {
        key: Key::Enter,
        physical_key: None,
        pressed: true,
        repeat: false,
        modifiers: Modifiers::NONE,
    };
    window
        .harness
        .input_mut()
        .events
        .extend([Event::Text("away".into()), enter]);
    window.settle();
    window.click("Replace");
    assert_eq!(window.words(), "we went went away did you");
}

#[test]
fn a_phrase_is_replaced_across_a_folder_and_only_projects_are_written() {
    let folder = Folder::new();
    for name in ["work/a.txt", "work/b.txt"] {
        folder.write(name, TAGGED);
    }
    let mut window = Window::open(&folder, &[&folder.join("work")]);
    window.ctrl(Key::H);
    window.write("home");
    window.keys(&[Key::Tab]);
    window.write("back there");
    window.click("In the folder…");
    window.shows("Replace at 2 places?");
    window.click("Replace");
    assert_eq!(window.words(), "we went went back there did you");
    assert_contains(&folder.read("work/b.juncture"), "there");
    assert_eq!(folder.read("work/b.txt"), TAGGED);
}

#[test]
fn a_change_to_the_open_file_comes_in_and_a_conflict_is_shown_side_by_side() {
    let folder = Folder::new();
    let grid = Format::TEXTGRID
        .write(
            &juncture_formats::parse(TAGGED),
            Default::default(),
            "a".as_ref(),
        )
        .unwrap();
    let mut window = Window::open(&folder, &[&folder.write("a.TextGrid", grid)]);
    window.write("rthey");
    window.keys(&[Key::Escape]);

    folder.write(
        "a.TextGrid",
        folder
            .read("a.TextGrid")
            .replace("\"we\"", "\"she\"")
            .replace("home", "away"),
    );
    window.harness.run_steps(10);
    window.settle();
    assert_eq!(window.words(), "they went went away did you");
    window.shows("1 conflict");
    window.keys(&[Key::J]);
    assert!(window.has("Yours") && window.has("she"));
    window.keys(&[Key::U]);
    assert_eq!(window.words(), "she went went away did you");
    assert!(!window.has("conflict"));

    window.pick(
        Purpose::Export(Format::TEXTGRID),
        &folder.join("a.TextGrid"),
    );
    window.harness.run_steps(10);
    window.settle();
    assert!(window.state().dialogs.is_empty());
    assert_contains(&folder.read("a.TextGrid"), "away");
    window.ctrl(Key::Z);
    window.shows("1 conflict");
}

#[test]
fn two_copies_of_a_project_are_merged_with_their_annotators() {
    let folder = Folder::new();
    for (annotator, keys) in [("first", &[Key::Q][..]), ("second", &[Key::End, Key::F])] {
        let mut window = Window::open(
            &folder,
            &[&folder.write(format!("{annotator}/a.txt"), TAGGED)],
        );
        window.command(Command::Set(
            juncture_editor::state::SettingChange::Annotator(annotator.into()),
        ));
        window.keys(keys);
        window.command(Command::File(File::Save));
    }
    let mut window = Window::open(&folder, &[&folder.join("first/a.juncture")]);
    window.pick(Purpose::TakeIn, &folder.join("second/a.juncture"));
    assert_eq!(
        window.text(),
        "we /? ( went ) + went home / | { did } you /?"
    );
    let transcript = window.session().editor.transcript();
    let signature = transcript.speakers[1].words[0].signed[juncture_transcript::Layer::Filler];
    assert_eq!(transcript.annotators.name(signature), Some("second"));
}

#[test]
fn names_are_ticked_and_unsaved_work_goes_into_the_copy() {
    let folder = Folder::new();
    let mut window = Window::on_text(
        &folder,
        "A: we met Katherine in Leeds / she takes Tylenol /\n",
    );
    window.write("rthey");
    window.command(Command::Folder(FolderCommand::Show(Tab::Names)));
    window.shows("3 of 3 ticked");
    window.click("Tylenol");
    for name in ["met", "Nobody"] {
        window.command(Command::Names(juncture_editor::command::NamesCommand::Add(
            name.into(),
        )));
    }
    assert!(window.has("Hear met") && window.has("never"));
    for name in ["met", "Nobody"] {
        window.click(name);
    }
    window.command(Command::Names(
        juncture_editor::command::NamesCommand::Format(Format::named("docx")),
    ));
    window.pick(Purpose::Anonymize, &folder.join("out"));
    window.shows("The last check found no name");
    let copy = juncture_formats::read(&folder.join("out/a.docx"), &Default::default()).unwrap();
    let words = Vec::from_iter(copy.transcript.words().map(|word| word.text.as_str())).join(" ");
    assert_eq!(words, "They met NameA in PlaceA. She takes Tylenol.");
}

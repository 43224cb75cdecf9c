//! Folders, colleagues, keys and other languages, in the window.

use eframe::egui::{Key, Modifiers};
use juncture_core::Language;
use juncture_editor::command::{Command, Model, View};
use juncture_editor::harness::as_detected;
use juncture_editor::state::{Page, Prompt, Purpose};
use juncture_formats::Format;
use juncture_testing::Folder;

use super::window::{TAGGED, Window};

/// Writes a word table that a model has tagged.
fn write_detected(folder: &Folder, name: &str, text: &str) {
    let table =
        Format::named("tsv")
            .unwrap()
            .write(&as_detected(text), Default::default(), name.as_ref());
    folder.write(name, table.unwrap());
}

fn three_files() -> Folder {
    let folder = Folder::new();
    write_detected(&folder, "work/a.tsv", "we ?went home /");
    write_detected(&folder, "work/b.tsv", "so ?it is a ?long one /");
    folder.write("work/c.txt", "A: well i do not know about that\n");
    folder
}

#[test]
fn the_list_knows_every_file_and_the_pass_goes_on_in_the_next() {
    let folder = three_files();
    let mut window = Window::open(&folder, &[&folder.join("work")]);
    window.command(Command::Ask(Prompt::Annotator));
    window.enter("first");
    window.keys(&[Key::N, Key::Enter]);
    window.chord(Modifiers::COMMAND, Key::PageDown);
    window.click("Save");
    assert_eq!(window.session().editor.focused_word().unwrap().text, "it");
    drop(window);

    let mut window = Window::open(&folder, &[&folder.join("work")]);
    assert_eq!(window.session().editor.focused_word().unwrap().text, "home");
    window.keys(&[Key::F10]);
    window.shows("67% reviewed");
    let summaries = Vec::from_iter(
        window
            .state()
            .work_list
            .items
            .iter()
            .map(|item| item.known().unwrap()),
    );
    assert_eq!(summaries[0].last_annotator.as_deref(), Some("first"));
    assert!((summaries[1].expected_errors().unwrap() - 0.6).abs() < 0.01);
    assert!(summaries[2].expected_errors().is_some());

    window.click("Progress");
    assert!(
        window.state().work_list.items[2]
            .path
            .ends_with("a.juncture")
    );
}

#[test]
fn the_check_before_delivery_leads_to_each_finding() {
    let folder = Folder::new();
    folder.write("work/a.txt", TAGGED);
    write_detected(&folder, "work/b.tsv", "{noscore so it } is ?long /");
    let header = "speaker\tstart\tend\tword\tedit\tfiller\tip\tsu\n";
    let rows = "A\t0\t1\twe\t1\t-\t0\t-\nA\t1\t2\tleft\t0\t-\t0\tstatement\n";
    folder.write("work/c.tsv", [header, rows].concat());

    let mut window = Window::open(&folder, &[&folder.join("work")]);
    window.chord(Modifiers::SHIFT, Key::F10);
    window.shows("1 of 3 files ready");
    window.shows("2 words are not reviewed");
    window.click_containing("ends without an IP");
    assert_eq!(window.state().page, Page::Workbench);
    assert_eq!(window.session().editor.focused_word().unwrap().text, "left");
}

#[test]
fn a_whole_folder_is_exported_and_nothing_is_replaced() {
    let folder = three_files();
    folder.write("work/d.eaf", "<ANNOTATION_DOCUMENT");
    let mut window = Window::open(&folder, &[&folder.join("work")]);
    window.keys(&[Key::Q]);
    let purpose = Purpose::ExportFolder(Format::named("text").unwrap());
    window.pick(purpose, &folder.join("out"));
    window.shows("Wrote 3 of 4 files");
    window.shows("d.eaf");
    assert!(folder.read("out/a.txt").contains("we /?"));
    assert!(folder.read("out/c.txt").contains("{ well }"));

    window.pick(purpose, &folder.join("out"));
    assert!(folder.join("out/work-text/b.txt").exists());
    window.pick(purpose, &folder.join("work"));
    window.shows("choose one outside it");
}

#[test]
fn two_folders_are_compared_and_adjudicated_into_a_third() {
    let folder = Folder::new();
    let files = [
        ("ours/a.txt", "A: like we left /\nB: like yes /@\n"),
        ("ours/b.txt", "A: so it is /\n"),
        (
            "theirs/a.txt",
            "A: { like } we left /\nB: { like } yes /@\n",
        ),
        ("theirs/b.txt", "A: so it is /?\n"),
        ("theirs/c.txt", TAGGED),
    ];
    for (name, text) in files {
        folder.write(name, text);
    }
    let mut window = Window::open(&folder, &[&folder.join("ours")]);
    window.pick(Purpose::OtherFolder, &folder.join("theirs"));
    window.shows("like (2)");
    window.shows("1 file left out");
    window.pick(Purpose::ThirdFolder, &folder.join("theirs/agreed"));
    window.shows("overlaps an annotator's folder");
    window.click("Close");

    window.pick(Purpose::ThirdFolder, &folder.join("agreed"));
    window.click_containing("a, 5,");
    window.keys(&[Key::U, Key::Y]);
    window.shows("Every disagreement is settled");
    window.pick(Purpose::SaveAs, &folder.join("theirs/a.juncture"));
    window.shows("adjudication never changes");
    window.click("Close");
    let settled = window.text();
    assert_eq!(settled.matches("{ like }").count(), 1);

    for step in [Key::PageDown, Key::PageUp] {
        window.ctrl(step);
        window.click("Save");
    }
    assert_eq!(window.text(), settled);
    assert!(folder.join("agreed/b.juncture").exists());
    let all = juncture_base::files::walk(folder.path()).unwrap();
    assert_eq!(all.len(), files.len() + 2);
    for (name, text) in files {
        assert_eq!(folder.read(name), text);
    }
}

#[test]
fn a_pedal_gets_a_command_and_a_taken_key_is_refused() {
    let folder = Folder::new();
    let mut window = Window::on_text(&folder, TAGGED);
    window.command(Command::View(View::Keys));
    window.click("Add a key for Accept and go on");
    window.keys(&[Key::S]);
    window.shows("S is the key of “Statement”");
    window.click("Add a key for Change to the runner-up");
    window.keys(&[Key::F13]);
    window.click("Take off X");
    window.click("Add a key for Next doubt");
    window.keys(&[Key::X]);
    window.click("Reset Change to the runner-up");
    window.shows("X is the key of “Next doubt”");
    drop(window);

    let mut window = Window::on_text(&folder, TAGGED);
    window.keys(&[Key::X]);
    assert!(window.session().segment().is_some());
    window.keys(&[Key::F13]);
    window.shows("The model has no open decision");
}

#[test]
fn english_and_the_other_languages_each_have_their_model() {
    let folder = Folder::new();
    let german = "A: Ja, er kam ähm gestern nach Hause und dann gingen wir alle essen.\n";
    let mut window = Window::on_text(&folder, &german.repeat(30));
    assert_eq!(window.state().model(), "multilingual");
    assert!(
        window.text().contains("er kam { ähm } gestern"),
        "{}",
        window.text()
    );
    assert!(!window.has("training data"));

    window.command(Command::Model(Model::Language(Language::named("nl"))));
    window.shows("The words are in Dutch, which was not in the model's training data");
    window.command(Command::Model(Model::Use("kim2004".to_owned())));
    window.shows("which is all that kim2004 knows");
    assert_eq!(window.state().settings.models().english, "neural");
}

#[test]
fn the_whole_scheme_is_out_of_the_way_until_it_is_used() {
    let folder = Folder::new();
    let mut window = Window::on_text(&folder, TAGGED);
    assert!(!window.has("Coordinating"));
    for key in [Key::A, Key::C, Key::D, Key::X] {
        window.chord(Modifiers::SHIFT, key);
    }
    assert!(
        window
            .text()
            .starts_with("{noscore {aside {response we } } } /, (")
    );
    window.shows("Coordinating");
    window.shows("Clausal break, aside, not scored");
}

/// Opens the adjudication of one file, of which each annotator has a word table with these rows.
fn adjudicating(folder: &Folder, ours: &[&str], theirs: &[&str]) -> Window {
    for (name, rows) in [("ours/a.tsv", ours), ("theirs/a.tsv", theirs)] {
        let mut table = String::from("speaker\tstart\tend\tword\tedit\tfiller\tip\tsu\n");
        for row in rows {
            let [speaker, start, word, su] = row.split(' ').collect::<Vec<_>>()[..] else {
                panic!("{row}");
            };
            let end = start.parse::<f64>().unwrap() + 0.4;
            table += &format!("{speaker}\t{start}\t{end}\t{word}\t0\t-\t0\t{su}\n");
        }
        folder.write(name, table);
    }
    let mut window = Window::open(folder, &[&folder.join("ours")]);
    window.pick(Purpose::OtherFolder, &folder.join("theirs"));
    window.pick(Purpose::ThirdFolder, &folder.join("agreed"));
    window.command(Command::Folder(
        juncture_editor::command::Folder::Adjudicate(0),
    ));
    window
}

#[test]
fn adjudication_shows_differences_of_words_and_of_speakers() {
    let folder = Folder::new();
    let ours = [
        "A 0 we -",
        "A 0.5 want -",
        "A 1 home statement",
        "A 2 right backchannel",
        "B 4 good statement",
    ];
    let theirs = [
        "A 0 we -",
        "A 0.5 went -",
        "A 1 home statement",
        "B 2 right backchannel",
        "B 4 good statement",
    ];
    let mut window = adjudicating(&folder, &ours, &theirs);
    window.shows("2 disagreements");
    window.keys(&[Key::U, Key::U]);
    window.shows("0 disagreements");
    assert_eq!(window.text(), "we went home / | right /@ good /");
}

#[test]
fn their_longer_sentence_does_not_join_a_word_to_a_later_turn() {
    let folder = Folder::new();
    let ours = [
        "A 0 Yes statement",
        "A 0.5 Definitely statement",
        "B 2 fever question",
        "A 4 no statement",
    ];
    let longer = [
        "A 0 Yes statement",
        "A 0.5 Definitely -",
        "A 1 so statement",
        "B 2 fever question",
        "A 4 no statement",
    ];
    let mut window = adjudicating(&folder, &ours, &longer);
    window.keys(&[Key::U]);
    assert_eq!(window.text(), "Yes / Definitely so / no / | fever /?");
}

#[test]
fn the_check_before_delivery_misses_an_absent_file() {
    let folder = Folder::new();
    folder.write("ours/a.txt", TAGGED);
    folder.write("ours/b.wav", "");
    folder.write("theirs/a.txt", TAGGED);
    folder.write("theirs/c.txt", TAGGED);
    let mut window = Window::open(&folder, &[&folder.join("ours")]);
    window.chord(Modifiers::SHIFT, Key::F10);
    window.shows("1 of 2 files ready");
    window.pick(Purpose::OtherFolder, &folder.join("theirs"));
    window.chord(Modifiers::SHIFT, Key::F10);
    window.shows("1 of 3 files ready");
    window.shows("2 files are absent");
}

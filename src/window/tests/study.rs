//! The statistics and the search, over a folder.

use eframe::egui::Key;
use juncture_editor::command::{Command, File, StudyCommand};
use juncture_editor::state::{OpenRequest, Page, Purpose, Scope};
use juncture_testing::Folder;

use super::window::{TAGGED, Window};

fn on_corpus(folder: &Folder) -> Window {
    folder.write("corpus/a.txt", TAGGED);
    folder.write("corpus/b.txt", "C: it rained / did it /? was it cold /?\n");
    folder.write("corpus/c.TextGrid", "File type = \"ooTextFile\"\n");
    Window::open(folder, &[&folder.join("corpus")])
}

fn hit_count(window: &Window) -> usize {
    window
        .state()
        .study
        .concordance
        .latest()
        .unwrap()
        .hit_count()
}

#[test]
fn statistics_cover_the_folder_and_list_a_bad_file() {
    let folder = Folder::new();
    let mut window = on_corpus(&folder);
    window.click("Statistics");
    window.shows("B in a, Words 2");
    window.click("The folder");
    window.shows("C in b, Words 7, SUs 42.9");
    window.shows("1 file could not be measured");

    window.pick(Purpose::Speakers, &folder.join("corpus/speakers.tsv"));
    assert_eq!(folder.read("corpus/speakers.tsv").lines().count(), 4);
    window.click("Refresh");
    window.shows("1 file could not be measured");
}

#[test]
fn a_search_counts_unsaved_corrections_and_opens_a_hit_in_another_file() {
    let folder = Folder::new();
    let mut window = on_corpus(&folder);
    window.click("Search");
    window.click("The folder");
    window.click("Questions against statements");
    assert_eq!(hit_count(&window), 5);

    // A tag's key does nothing while the words are out of sight.
    window.keys(&[Key::Q]);
    assert!(!window.state().is_unsaved());
    window.keys(&[Key::F6, Key::Q]);
    window.click("Search");
    assert_eq!(hit_count(&window), 6);
    window.pick(Purpose::Hits, &folder.join("corpus/hits.tsv"));
    assert_eq!(folder.read("corpus/hits.tsv").lines().count(), 7);

    window.ctrl(Key::S);
    window.click_containing("Play: it rained / did it /? was it cold /?");
    window.shows("This hit has no audio");
    window.command(Command::Study(StudyCommand::Open(5)));
    assert_eq!(window.state().page, Page::Workbench);
    assert_eq!(window.session().title(), "b");
    assert_eq!(window.session().editor.focused_word().unwrap().text, "cold");

    window.click("Search");
    assert_eq!(hit_count(&window), 6);
}

#[test]
fn the_switch_leaves_out_the_models_tags_and_contours_and_clips_are_exported() {
    let folder = Folder::new();
    let mut window = Window::on_demo(&folder);
    window.click("Search");
    window.click("Questions against statements");
    window.shows("tags by a model");

    window.pick(Purpose::HitFigure("svg"), &folder.join("a.svg"));
    assert!(folder.read("a.svg").contains("question"));
    window.pick(Purpose::Clips, &folder.join("clips"));
    let written = juncture_base::files::walk(&folder.join("clips")).unwrap();
    assert_eq!(written.len(), 2 * hit_count(&window));

    window.click("Only tags that a person stands behind");
    assert_eq!(hit_count(&window), 0);
}

/// Exports the statistics of a folder while `name` is open, and again while another file is. Both must be the same.
fn check_same_statistics_open_or_closed(name: &str, text: &str) {
    let folder = Folder::new();
    let path = folder.write(format!("corpus/{name}"), text);
    let other = folder.write("corpus/other.txt", TAGGED);
    let mut window = Window::open(&folder, &[&folder.join("corpus")]);
    window.command(Command::Study(StudyCommand::Scope(Scope::Folder)));
    let [open, closed] = [(path, "open.tsv"), (other, "closed.tsv")].map(|(path, table)| {
        window.command(Command::File(File::Open(OpenRequest::new(vec![
            path.clone(),
        ]))));
        assert_eq!(window.session().source, path);
        assert_eq!(
            window.session().editor.tally().open,
            0,
            "the window tags every word"
        );
        window.pick(Purpose::Speakers, &folder.join(table));
        folder.read(table)
    });
    assert!(open.contains(name), "{open}");
    assert_eq!(open, closed);
}

#[test]
fn a_partly_tagged_table_has_the_same_statistics_open_or_closed() {
    let mut table = "speaker\tstart\tend\tword\tfiller\n".to_owned();
    for (start, word) in "um we went uh home and um we we slept"
        .split(' ')
        .enumerate()
    {
        let filler = match start {
            0 => "filled_pause",
            1 | 2 => "-",
            _ => "",
        };
        table += &format!("A\t{start}\t{start}.5\t{word}\t{filler}\n");
    }
    check_same_statistics_open_or_closed("partly.tsv", &table);
}

#[test]
fn a_file_in_another_language_has_the_same_statistics_open_or_closed() {
    let line = "A: Ja, äh, er kam gestern nach Hause und dann gingen wir alle essen.\n";
    check_same_statistics_open_or_closed("german.txt", &line.repeat(30));
}

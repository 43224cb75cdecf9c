//! The settings and the recovery file that the first release wrote. `tests/released/` tests its other files.

use std::path::{Path, PathBuf};

use juncture_editor::command::{Command, File};
use juncture_editor::state::Switch;
use juncture_formats::Choices;
use juncture_testing::Folder;

use super::window::Window;

const HOME: &str = "tests/released/version-1/home";

fn folder_with_released_home() -> Folder {
    let folder = Folder::new();
    for file in juncture_base::files::walk(Path::new(HOME)).unwrap() {
        let name = Path::new(".home").join(file.strip_prefix(HOME).unwrap());
        folder.write(name.to_str().unwrap(), std::fs::read(&file).unwrap());
    }
    folder
}

#[test]
fn released_settings_open_whole() {
    use Switch::*;
    let folder = folder_with_released_home();
    let window = Window::open(&folder, &[]);
    let settings = &window.state().settings;
    // Each of these switches differs from its default.
    for switch in [Dark, Spectrogram, Semitones, BySpeaker, Clean, Tree] {
        assert!(settings.is_on(switch), "{switch:?}");
    }
    for switch in [Inspector, Follow, Listen] {
        assert!(!settings.is_on(switch), "{switch:?}");
    }
    assert_eq!(settings.zoom(), 0.9);
    assert_eq!(settings.model, "kim2004");
    assert_eq!(settings.recent.len(), 2);
    assert_eq!(
        settings.recent[0][0],
        Path::new("/recordings/every-field.juncture")
    );
    assert_eq!(
        settings.projects[Path::new("/recordings/demo.tsv")],
        Path::new("/recordings/demo.juncture")
    );
}

#[test]
fn released_unsaved_work_is_recovered_whole() {
    let folder = folder_with_released_home();
    let mut window = Window::open(&folder, &[]);
    window.shows("unsaved work on /recordings/every-field.juncture");
    window.click("Recover");

    let session = window.session();
    assert!(session.is_unsaved());
    assert_eq!(
        session.project.path,
        PathBuf::from("/recordings/every-field.juncture")
    );

    // The work was one note, on the first word of the released project.
    let project = Path::new("tests/released/version-1/every-field.juncture");
    let document = juncture_formats::read(project, &Choices::default()).unwrap();
    let mut expected = document.transcript;
    expected.speakers[0].words[0].note = "not yet saved".to_owned();
    assert_eq!(session.editor.transcript(), &expected);
}

#[test]
fn released_unsaved_work_is_saved_over_its_project_unless_that_has_changed() {
    let project = std::fs::read("tests/released/version-1/every-field.juncture").unwrap();
    for (ending, is_saved) in [("", true), ("\n", false)] {
        let folder = folder_with_released_home();
        let path = folder.write("a.juncture", [&project, ending.as_bytes()].concat());
        let origin = ".home/recovery/9793-c1f2590e92bcb6f7.origin";
        let moved = folder
            .read(origin)
            .replace("\"/recordings/every-field.juncture\"", &format!("{path:?}"));
        folder.write(origin, moved);
        let mut window = Window::open(&folder, &[]);
        window.click("Recover");
        window.command(Command::File(File::Save));
        assert_eq!(window.state().is_unsaved(), !is_saved);
    }
}

//! Pictures of the main pages, in both themes, against those in `tests/pictures/`.
//!
//! After an intended change, run the test with `UPDATE_SNAPSHOTS=1` and look at the new pictures.

use std::path::Path;

use eframe::egui::{Key, Modifiers};
use egui_kittest::{SnapshotOptions, SnapshotResults};
use juncture_detect::Step;
use juncture_editor::command::{Command, View};
use juncture_editor::state::{Edit, Explanation, Stretch};
use juncture_testing::Folder;

use super::window::Window;

/// Processors round the pitch differently, which moves a few dots. A changed word moves more pixels than this.
const PIXELS_THAT_MAY_DIFFER: usize = 40;

struct Pictures {
    theme: &'static str,
    results: SnapshotResults,
}

impl Pictures {
    fn take(&mut self, window: &mut Window, page: &str) {
        pin_evidence(window);
        // Eight frames are enough for fades and scrolling to end.
        window.harness.run_steps(8);
        let options = SnapshotOptions::new()
            .output_path("tests/pictures")
            .max_failed_pixels(PIXELS_THAT_MAY_DIFFER);
        let name = format!("{page}-{}", self.theme);
        self.results
            .add(window.harness.try_snapshot_options(name, &options));
    }
}

/// The inspector runs the model afresh, which processors round differently. So each of its steps gets the
/// probabilities that the project holds.
fn pin_evidence(window: &mut Window) {
    let Some(session) = &mut window.app().state.session else {
        return;
    };
    let (Some(key), Some(word)) = (session.reasons_key(), session.editor.focused_word()) else {
        return;
    };
    let probs = word.probs.unwrap_or_default();
    let steps = session.evidence_steps().iter();
    let explanation = Explanation {
        steps: steps.map(|step| Step { probs, ..*step }).collect(),
        reasons: session.reasons().to_vec(),
    };
    session.measured.reasons.set(key, explanation);
}

fn take_folder_pages(pictures: &mut Pictures, folder: &Folder, project: &Path) {
    for name in ["first-call", "second-call", "third-call"] {
        folder.write(
            format!("calls/{name}.juncture"),
            std::fs::read(project).unwrap(),
        );
    }
    std::fs::copy(folder.join("demo.ogg"), folder.join("calls/demo.ogg")).unwrap();
    let mut window = Window::open(folder, &[&folder.join("calls")]);
    window.keys(&[Key::N, Key::Enter]);
    for key in [Key::C, Key::ArrowLeft, Key::ArrowLeft, Key::A] {
        window.chord(Modifiers::SHIFT, key);
    }
    for _ in 0..3 {
        let words = window.session().editor.transcript().words_with_ids();
        let open = words.filter(|(_, word)| word.text == "we" && word.tags.filler.is_none());
        let (id, _) = open.last().unwrap();
        window.command(Command::Edit(Edit::Select(id)));
        window.keys(&[Key::D]);
    }
    window.chord(Modifiers::SHIFT, Key::L);
    pictures.take(&mut window, "suggestion");

    window.keys(&[Key::Escape, Key::F10]);
    pictures.take(&mut window, "folder");
}

fn check_pages(theme: &'static str, theme_keys: &[Key]) {
    let mut pictures = Pictures {
        theme,
        results: SnapshotResults::new(),
    };

    // The project holds its tags, so that no model's rounding shows in the pictures.
    let folder = Folder::new();
    let project = include_bytes!("../../../tests/pictures/demo.juncture");
    let project = folder.write("demo.juncture", project);
    folder.write("demo.ogg", include_bytes!("../../../assets/demo.ogg"));

    let mut window = Window::open(&folder, &[]);
    window.keys(theme_keys);
    pictures.take(&mut window, "welcome");
    drop(window);

    let mut window = Window::open(&folder, &[&project]);
    window.keys(&[Key::N]);
    pictures.take(&mut window, "workbench");

    let time = window.session().view.start + 1.0..window.session().view.start + 2.0;
    window.command(Command::View(View::Stretch(Some(Stretch {
        speaker: 1,
        time,
    }))));
    pictures.take(&mut window, "stretch");

    window.keys(&[Key::Escape, Key::G, Key::H]);
    window.chord(Modifiers::SHIFT, Key::F4);
    window.ctrl(Key::F);
    window.enter("the");
    pictures.take(&mut window, "spectrogram-tree-and-search");

    window.click("Statistics");
    pictures.take(&mut window, "statistics");

    window.click("Search");
    window.click("Questions against statements");
    pictures.take(&mut window, "search");

    window.click("Presentation");
    pictures.take(&mut window, "presentation");

    window.keys(&[Key::F1]);
    pictures.take(&mut window, "keys");

    window.click("Change the keys…");
    pictures.take(&mut window, "rebinding");
    drop(window);

    take_folder_pages(&mut pictures, &folder, &project);

    pictures.results.unwrap();
}

#[test]
#[ignore = "needs a Vulkan or GL driver"]
fn the_light_pages_look_as_they_did() {
    check_pages("light", &[]);
}

#[test]
#[ignore = "needs a Vulkan or GL driver"]
fn the_dark_pages_look_as_they_did() {
    check_pages("dark", &[Key::F9]);
}

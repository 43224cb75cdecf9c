//! A window without a display, and ways to drive it.

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use eframe::egui::{Event, Key, Modifiers, PointerButton, Pos2};
use egui_kittest::Harness;
use egui_kittest::kittest::Queryable;
use juncture_editor::command::{Command, File};
use juncture_editor::message::{self, Message};
use juncture_editor::state::{Purpose, Session, State};
use juncture_formats::unparse;
use juncture_testing::Folder;

use crate::window::shell::App;

/// A transcript with every layer decided, so that no model runs on it.
pub const TAGGED: &str = "A: we ( went ) + went home /\nB: did you /?\n";

/// Jobs that take longer than this are taken to hang. The limit does not test their speed.
pub const LONGEST_WAIT: Duration = Duration::from_secs(180);

pub struct Window {
    pub harness: Harness<'static, App>,
}

impl Window {
    pub fn open(folder: &Folder, files: &[&Path]) -> Self {
        let home = folder.home();
        let files = files.iter().map(PathBuf::from).collect();
        let harness = Harness::builder()
            .with_size([1280.0, 720.0])
            .build_eframe(|setup| {
                let mut app = App::new(&setup.egui_ctx, home, files);
                // The tags must not depend on which speech models are on the disk.
                app.state.settings.background_listening = false;
                app.state.settings.tour = false;
                app
            });
        let mut window = Self { harness };
        window.settle();
        window
    }

    /// Opens a new transcript `a.txt` with this text.
    pub fn on_text(folder: &Folder, text: &str) -> Self {
        Self::open(folder, &[&folder.write("a.txt", text)])
    }

    pub fn on_demo(folder: &Folder) -> Self {
        let mut window = Self::open(folder, &[]);
        window.click("Try the demo");
        window
    }

    /// Runs frames until no job is left.
    pub fn settle(&mut self) {
        let began = Instant::now();
        self.harness.run_steps(3);
        while self.state().jobs.any(|_| true) {
            assert!(began.elapsed() < LONGEST_WAIT, "a job never ended");
            std::thread::sleep(Duration::from_millis(5));
            self.harness.run_steps(3);
        }
        self.harness.run_steps(2);
    }

    pub fn app(&mut self) -> &mut App {
        self.harness.state_mut()
    }

    pub fn state(&self) -> &State {
        &self.harness.state().state
    }

    pub fn session(&self) -> &Session {
        self.state().session.as_ref().unwrap()
    }

    /// The transcript in bracket notation.
    pub fn text(&self) -> String {
        unparse(self.session().editor.transcript())
    }

    pub fn keys(&mut self, keys: &[Key]) {
        for &key in keys {
            self.chord(Modifiers::NONE, key);
        }
    }

    pub fn chord(&mut self, modifiers: Modifiers, key: Key) {
        self.harness.key_press_modifiers(modifiers, key);
        self.settle();
    }

    pub fn ctrl(&mut self, key: Key) {
        self.chord(Modifiers::COMMAND, key);
    }

    /// Types the text, and presses Enter.
    pub fn enter(&mut self, text: &str) {
        self.harness.event(Event::Text(text.to_owned()));
        self.keys(&[Key::Enter]);
    }

    pub fn click(&mut self, label: &str) {
        self.harness.get_all_by_label(label).last().unwrap().click();
        self.settle();
    }

    pub fn click_containing(&mut self, text: &str) {
        let first = self.harness.get_all_by_label_contains(text).next();
        first.unwrap().click();
        self.settle();
    }

    /// Presses the mouse at one point, moves it to another, and lets go.
    pub fn drag(&mut self, from: Pos2, to: Pos2, button: PointerButton) {
        let press = |pos: Pos2, pressed: bool| Event::PointerButton {
            pos,
            button,
            pressed,
            modifiers: Modifiers::NONE,
        };
        let events = [
            Event::PointerMoved(from),
            press(from, true),
            Event::PointerMoved(from.lerp(to, 0.5)),
            Event::PointerMoved(to),
            press(to, false),
        ];
        for event in events {
            self.harness.event(event);
            self.harness.run_steps(1);
        }
        self.settle();
    }

    pub fn command(&mut self, command: Command) {
        self.app().handle_command(command);
        self.settle();
    }

    /// Reports an event as an effect would.
    pub fn event(&mut self, event: message::Event) {
        self.app().handle(Message::Event(event));
        self.settle();
    }

    /// Answers a file dialog.
    pub fn pick(&mut self, purpose: Purpose, path: &Path) {
        self.command(Command::File(File::Picked(purpose, vec![path.to_owned()])));
    }

    pub fn has(&self, text: &str) -> bool {
        let mut found = self.harness.query_all_by_label_contains(text);
        found.next().is_some()
    }

    #[track_caller]
    pub fn shows(&self, text: &str) {
        assert!(self.has(text), "\"{text}\" is not shown");
    }
}

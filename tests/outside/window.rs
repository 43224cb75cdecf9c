//! The real program on a real display of 1280 by 800, driven by xdotool.

use std::path::Path;
use std::process::{Child, Command};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use super::data::*;
use crate::harness::*;

const LONGEST_WAIT: Duration = Duration::from_secs(180);

/// The display has one keyboard focus, so its tests take turns.
pub fn take_the_display() -> MutexGuard<'static, ()> {
    static DISPLAY: Mutex<()> = Mutex::new(());
    DISPLAY.lock().unwrap_or_else(PoisonError::into_inner)
}

#[track_caller]
pub fn wait_for(what: &str, mut is_done: impl FnMut() -> bool) {
    let began = Instant::now();
    while !is_done() {
        assert!(began.elapsed() < LONGEST_WAIT, "{what} never came");
        std::thread::sleep(Duration::from_millis(300));
    }
}

/// Runs xdotool's commands on the window of the meeting, if it is there.
fn on_the_window(commands: &[&str]) -> Option<String> {
    let mut xdotool = Command::new("xdotool");
    xdotool.args(["search", "--onlyvisible", "--name", "^ES2002a"]);
    let output = xdotool.args(commands).output().unwrap();
    output.status.success().then(|| stdout(&output))
}

pub struct Running(pub Child);

impl Running {
    /// Opens the meeting, with a transcript in `folder`, and gives its window the focus.
    fn start(folder: &Folder) -> Self {
        let ctm = folder.write("ES2002a.ctm", read(data("audio/meeting/ES2002a.ctm")));
        let mut command = Command::new(PROGRAM);
        command.arg(data("audio/meeting/ES2002a.wav")).arg(ctm);
        command.env("JUNCTURE_HOME", folder.join("home"));
        let running = Self(command.spawn().unwrap());
        wait_for("the window", || {
            on_the_window(&["windowfocus", "--sync"]).is_some()
        });
        running
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        self.0.kill().unwrap();
        self.0.wait().unwrap();
    }
}

pub fn saved_words(project: &Path) -> Vec<Row> {
    if !project.exists() {
        return Vec::new();
    }
    rows(&juncture(args!["convert", project]))
}

fn editing_terms_by_a_person(words: &[Row]) -> usize {
    let is_one = |word: &&Row| {
        word.text("filler") == "explicit_editing_term" && word.text("by_person").contains("filler")
    };
    words.iter().filter(is_one).count()
}

#[test]
#[ignore = "needs the data and a display"]
fn a_correction_survives_closing_and_reopening() {
    let _turn = take_the_display();
    let folder = Folder::new();
    let project = folder.join("ES2002a.juncture");

    let mut first = Running::start(&folder);
    tool("xdotool", args!["key", "t"]);
    wait_for("a tag on every word", || {
        tool("xdotool", args!["key", "ctrl+s"]);
        let words = saved_words(&project);
        let is_tagged = !words.is_empty() && words.iter().all(|word| word.text("su") != "?");
        is_tagged && editing_terms_by_a_person(&words) == 1
    });
    tool("xdotool", args!["key", "ctrl+q"]);
    wait_for("the end", || first.0.try_wait().unwrap().is_some());

    let _second = Running::start(&folder);
    tool("xdotool", args!["key", "Right", "t", "ctrl+s"]);
    wait_for("both corrections", || {
        editing_terms_by_a_person(&saved_words(&project)) == 2
    });
}

#[test]
#[ignore = "needs the data and a display"]
fn the_first_window_leaves_room_for_a_title_and_a_task_bar() {
    let _turn = take_the_display();
    let folder = Folder::new();
    let _running = Running::start(&folder);
    let geometry = on_the_window(&["getwindowgeometry", "--shell"]).unwrap();
    let value = |name: &str| -> i32 {
        let mut lines = geometry.lines();
        let text = lines.find_map(|line| line.strip_prefix(name)).unwrap();
        text.parse().unwrap()
    };
    assert!(value("X=") + value("WIDTH=") <= 1280, "{geometry}");
    assert!(value("Y=") + value("HEIGHT=") <= 800 - 80, "{geometry}");
}

//! Recording in the real window. An interview is played into a PulseAudio null sink, whose monitor is the input.

use std::path::PathBuf;
use std::process::{Command, Stdio};

use super::data::*;
use super::speech::models_folder;
use super::window::{Running, saved_words, take_the_display, wait_for};
use crate::harness::*;

/// Where the buttons lie in the window, which is 1240 by 670.
const RECORD: [&str; 2] = ["820", "273"];
const STOP: [&str; 2] = ["1148", "68"];

/// A sound server of its own, and a window that records from it.
struct Studio {
    window: Option<Running>,
    server: Option<Running>,
    folder: Folder,
}

impl Studio {
    /// Returns once the recording is on.
    fn recording() -> Self {
        let folder = Folder::new();
        let interview = data("audio/interviews/CAR0002.flac");
        tool(
            "sox",
            args![interview, folder.join("clip.wav"), "trim", "0", "14"],
        );
        // This fetches the model.
        juncture(args![
            "transcribe",
            "tests/speech/clip.flac",
            "--download",
            "--models",
            models_folder()
        ]);
        folder.write(".asoundrc", "pcm.!default { type pulse }\n");

        let mut studio = Self {
            window: None,
            server: None,
            folder,
        };
        let socket = studio.folder.join("socket");
        let mut server = studio.command("pulseaudio");
        server.args([
            "-n",
            "--exit-idle-time=-1",
            "--use-pid-file=no",
            "-L",
            "module-null-sink norewinds=1",
            "-L",
        ]);
        server.arg(format!(
            "module-native-protocol-unix auth-anonymous=1 socket={}",
            socket.display()
        ));
        studio.server = Some(Running(server.stderr(Stdio::null()).spawn().unwrap()));
        wait_for("the sound server", || socket.exists());

        studio.window = Some(Running(studio.command(PROGRAM).spawn().unwrap()));
        wait_for("the recording", || {
            click("^Juncture$", RECORD);
            studio.file("wav").exists()
        });
        studio
    }

    fn command(&self, program: &str) -> Command {
        let mut command = Command::new(program);
        for name in ["HOME", "XDG_RUNTIME_DIR", "JUNCTURE_HOME"] {
            command.env(name, self.folder.path());
        }
        command.env(
            "PULSE_SERVER",
            format!("unix:{}", self.folder.join("socket").display()),
        );
        command.env("JUNCTURE_MODELS", models_folder());
        command
    }

    fn play(&self) {
        let played = self
            .command("paplay")
            .arg(self.folder.join("clip.wav"))
            .status();
        assert!(played.unwrap().success());
    }

    fn file(&self, extension: &str) -> PathBuf {
        self.folder
            .join(format!("recordings/recording-1.{extension}"))
    }

    /// It is 0 until the first sound has been written.
    fn seconds_on_disk(&self) -> f64 {
        let printed = stdout(&attempt("soxi", args!["-D", self.file("wav")]));
        printed.trim().parse().unwrap_or(0.0)
    }

    fn wait_for_word(&self, wanted: &str) {
        wait_for(wanted, || {
            let words = saved_words(&self.file("juncture"));
            words
                .iter()
                .any(|word| word.text("word").starts_with(wanted) && word.text("su") != "?")
        });
    }
}

/// Clicks in the window of this title, and says whether there is one.
fn click(title: &str, [x, y]: [&str; 2]) -> bool {
    let search = ["search", "--onlyvisible", "--name", title];
    let click = [
        "mousemove",
        "--window",
        "%1",
        x,
        y,
        "sleep",
        "0.2",
        "click",
        "1",
    ];
    Command::new("xdotool")
        .args(search)
        .args(click)
        .status()
        .unwrap()
        .success()
}

fn wait_for_title(title: &str) {
    wait_for(title, || {
        attempt("xdotool", args!["search", "--onlyvisible", "--name", title])
            .status
            .success()
    });
}

#[test]
#[ignore = "needs the data, a display and PulseAudio"]
fn speech_gets_its_words_while_it_is_recorded_and_stop_leaves_a_project() {
    let _turn = take_the_display();
    let studio = Studio::recording();
    studio.play();
    studio.wait_for_word("chest");
    assert!(click("Recording", STOP));
    wait_for_title("^recording-1");
    studio.wait_for_word("exactly");
}

#[test]
#[ignore = "needs the data, a display and PulseAudio"]
fn a_microphone_that_goes_away_ends_the_recording_and_keeps_its_sound() {
    let _turn = take_the_display();
    let mut studio = Studio::recording();
    wait_for("some sound", || studio.seconds_on_disk() > 1.0);
    studio.server = None;
    wait_for_title("^recording-1");
    assert!(studio.seconds_on_disk() > 1.0);
}

#[test]
#[ignore = "needs the data, a display and PulseAudio"]
fn a_crash_leaves_the_sound_and_the_words_that_had_appeared() {
    let _turn = take_the_display();
    let mut studio = Studio::recording();
    studio.play();
    studio.wait_for_word("chest");
    studio.window = None;

    let project = studio.file("juncture");
    let only_note = format!(
        "note: {}: using the audio {}\n",
        project.display(),
        studio.file("wav").display()
    );
    assert_eq!(notes(args!["features", project]), only_note);
    let last_end = saved_words(&project).last().unwrap().number("end");
    assert!(studio.seconds_on_disk() >= last_end);
    let heard_again = juncture(args![
        "transcribe",
        studio.file("wav"),
        "--models",
        models_folder()
    ]);
    assert!(heard_again.contains("exactly"), "{heard_again}");
}

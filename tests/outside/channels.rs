//! Aligning and measuring on the right channel, with real recordings and with synthetic speech from eSpeak.

use super::data::data;
use crate::harness::*;

fn say(folder: &Folder, name: &str, text: &str) {
    tool(
        "espeak-ng",
        args!["-v", "en-us", "-s", "150", "-w", folder.join(name), text],
    );
}

fn sox(folder: &Folder, line: &str) {
    let mut sox = command("sox");
    sox.current_dir(folder.path()).args(line.split(' '));
    assert!(sox.status().unwrap().success());
}

/// When the aligner says that a word of `t.txt` starts in `a.wav`.
fn start_of(folder: &Folder, word: &str) -> f64 {
    let mut align = folder.command("align a.wav t.txt --download --models");
    let output = align.arg(super::speech::models_folder()).output().unwrap();
    let words = rows(&stdout(&output));
    let found = words.iter().find(|row| row.text("word") == word);
    found
        .unwrap_or_else(|| panic!("{}", stderr(&output)))
        .number("start")
}

#[test]
#[ignore = "needs eSpeak, SoX and the aligner"]
fn a_text_without_times_is_aligned_on_the_right_sides() {
    let folder = Folder::new();
    say(&folder, "bob.wav", "near the old harbour");
    say(&folder, "ann.wav", "where did you grow up");
    sox(&folder, "bob.wav left.wav pad 4");
    sox(&folder, "ann.wav right.wav pad 1");
    sox(&folder, "-M left.wav right.wav a.wav");
    folder.write(
        "t.txt",
        "Ann: where did you grow up\nBob: near the old harbour\n",
    );
    assert!((3.9..4.2).contains(&start_of(&folder, "near")));

    // The two channels of this one cancel if they are added.
    sox(&folder, "bob.wav a.wav remix 1 1v-1 pad 2");
    folder.write("t.txt", "near the old harbour\n");
    assert!((1.9..2.2).contains(&start_of(&folder, "near")));
}

#[test]
#[ignore = "needs the data"]
fn a_meeting_on_one_channel_is_on_one_channel_in_rttm() {
    let rttm = juncture(args![
        "convert",
        data("audio/meeting/ES2002a.ctm"),
        "--to",
        "rttm"
    ]);
    let mut words = rttm
        .lines()
        .filter(|line| line.starts_with("LEXEME"))
        .peekable();
    assert!(words.peek().is_some() && words.all(|line| line.split(' ').nth(2) == Some("1")));
}

#[test]
#[ignore = "needs the data"]
fn each_interview_fits_its_own_recording_and_no_other() {
    let names = ["CAR0002", "GAS0002", "MSK0001"];
    for (words, sound) in names
        .into_iter()
        .flat_map(|words| names.map(|sound| (words, sound)))
    {
        let [table, audio] = [(words, "tsv"), (sound, "flac")]
            .map(|(name, ending)| data(&format!("audio/interviews/{name}.{ending}")));
        let notes = notes(args!["features", table, "--audio", audio]);
        assert_eq!(
            notes.contains("do not fit the audio"),
            words != sound,
            "{words} on {sound}: {notes}"
        );
    }
}

#[test]
#[ignore = "needs SoX and the aligner"]
fn aligning_mends_times_that_are_seconds_early() {
    let folder = Folder::new();
    folder.write("demo.ogg", std::fs::read(DEMO_AUDIO).unwrap());
    sox(&folder, "demo.ogg a.wav pad 6");
    folder.write("t.txt", read(DEMO));
    assert!((start_of(&folder, "cabin") - (13.7 + 6.0)).abs() < 0.2);
}

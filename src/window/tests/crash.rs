//! Kills a process that corrects and saves without pause, and sees what is left on disk.

use std::io::{BufRead, BufReader};
use std::path::Path;
use std::process::{self, Child, ChildStdout, Stdio};
use std::time::{Duration, Instant};

use crossbeam_channel::Receiver;
use eframe::egui::{Context, Key, Modifiers};
use juncture_editor::command::{Command, File, View};
use juncture_editor::harness::{EditorHarness, as_detected};
use juncture_editor::state::{Edit, SettingChange, SuggestionAnswer, Switch};
use juncture_formats::{Choices, Format};
use juncture_testing::Folder;
use juncture_transcript::{Correction, Transcript, WordId};

use super::keys::command_of;
use super::window::LONGEST_WAIT;
use crate::window::effects::recoverable_work;
use crate::window::shell::App;

/// A process in which these variables are set is the child that gets killed.
const CHILDS_FOLDER: &str = "JUNCTURE_CRASH_FOLDER";
const CHILDS_SEED: &str = "JUNCTURE_CRASH_SEED";
const THIS_TEST: &str = "window::tests::crash::a_kill_loses_no_correction_older_than_a_second";
/// `JUNCTURE_KILLS` sets another number.
const KILLS: u64 = 240;
const AT_ONCE: u64 = 12;
const LONGEST_LIFE: u64 = 1_500_000;

const SOURCE: &str = "a.tsv";
const LINES: &str = "A: like we ?went we went ?home / like that /\nB: like ( did ) + did ?you /?\n";
const WORDS_IN_REACH: usize = 40;

fn write_source(folder: &Folder) {
    let mut transcript = as_detected(&LINES.repeat(30));
    // A repair that the model wavers on, so that there are extents to choose.
    for word in transcript
        .words_mut()
        .filter(|word| word.text.starts_with("we"))
    {
        let probs = word.probs.as_mut().unwrap();
        probs.edit = 0.3;
        probs.ip = 0.2;
    }
    let table =
        Format::named("tsv")
            .unwrap()
            .write(&transcript, Default::default(), Path::new(SOURCE));
    folder.write(SOURCE, table.unwrap());
}

fn read(path: &Path) -> Transcript {
    juncture_formats::read(path, &Choices::default())
        .unwrap()
        .transcript
}

/// One correction of any kind, and then a note with the round's number on the second speaker's last word.
fn round(number: usize, random: &mut fastrand::Rng) -> Vec<Command> {
    use Key::*;
    let select =
        |speaker: usize, index: usize| Command::Edit(Edit::Select(WordId { speaker, index }));
    let plain = |key: Key| command_of(Modifiers::NONE, key);
    let mut commands = vec![select(random.usize(..2), random.usize(..WORDS_IN_REACH))];
    match random.u8(..12) {
        0..3 => commands.extend(
            random
                .choice([S, Q, E, P, F, D, C, X, M, Delete, Num5, Num6])
                .map(plain),
        ),
        3..6 => commands.extend(
            random
                .choice([A, B, C, D, M, X])
                .map(|key| command_of(Modifiers::SHIFT, key)),
        ),
        6 | 7 => commands.extend([plain(N), plain(Enter)]),
        8 => {
            for index in [0, 6, 8] {
                commands.extend([select(0, index), plain(D)]);
            }
            commands.push(Command::Edit(Edit::Suggestion(SuggestionAnswer::Accept)));
        }
        9 => commands.extend([plain(Enter), Command::Edit(Edit::Undo)]),
        10 => commands.push(Command::View(View::Toggle(Switch::OneSpeaker))),
        _ => commands.push(Command::Set(SettingChange::Annotator(
            random.u8(..3).to_string(),
        ))),
    }
    commands.push(select(1, usize::MAX));
    commands.push(Command::Edit(Edit::Correct(Correction::Note(
        number.to_string(),
    ))));
    commands
}

/// The child prints each round's number once the window has taken it.
fn correct_until_killed(folder: &Path, seed: u64) -> ! {
    let mut app = App::new(
        &Context::default(),
        folder.join(".home"),
        vec![folder.join(SOURCE)],
    );
    while app.state.jobs.any(|_| true) {
        app.catch_up();
        std::thread::sleep(Duration::from_millis(1));
    }
    let mut random = fastrand::Rng::with_seed(seed);
    let mut number = 0;
    loop {
        number += 1;
        for command in round(number, &mut random) {
            app.handle_command(command);
        }
        println!("\ntaken {number}");
        if fastrand::u8(..20) == 0 {
            app.handle_command(Command::File(File::Save));
        }
        std::thread::sleep(Duration::from_millis(fastrand::u64(..80)));
    }
}

fn start_child(folder: &Folder, seed: u64) -> Child {
    process::Command::new(std::env::current_exe().unwrap())
        .args(["--exact", THIS_TEST, "--nocapture", "--ignored"])
        .env(CHILDS_FOLDER, folder.path())
        .env(CHILDS_SEED, seed.to_string())
        .stdout(Stdio::piped())
        .stderr(Stdio::null())
        .spawn()
        .unwrap()
}

/// The time at which each correction is reported.
fn watch(output: ChildStdout) -> Receiver<Instant> {
    let (sender, receiver) = crossbeam_channel::unbounded();
    std::thread::spawn(move || {
        for line in BufReader::new(output).lines().map_while(Result::ok) {
            if line.starts_with("taken") {
                sender.send(Instant::now()).unwrap();
            }
        }
    });
    receiver
}

/// How many rounds the project or a recovery file holds. Each must hold just what the window held at some moment.
fn rounds_kept(folder: &Folder, seed: u64) -> usize {
    let mut paths = vec![folder.join("a.juncture")];
    paths.extend(
        recoverable_work(&folder.home())
            .into_iter()
            .map(|work| work.path),
    );
    paths.retain(|path| path.exists());
    let mut most = 0;
    for path in paths {
        let kept = read(&path);
        let rounds = kept.speakers[1]
            .words
            .last()
            .unwrap()
            .note
            .parse()
            .unwrap_or(0);
        let mut source = read(&folder.join(SOURCE));
        source.source.clone_from(&kept.source);
        assert!(kept.source.as_ref().unwrap().path.ends_with(SOURCE));
        assert!(
            was_held(&kept, source, rounds, seed),
            "{path:?} of seed {seed}"
        );
        most = most.max(rounds);
    }
    most
}

/// Makes the same corrections again, up to the end of the round after the last whole one.
fn was_held(kept: &Transcript, source: Transcript, rounds: usize, seed: u64) -> bool {
    let mut harness = EditorHarness::silent(source);
    let mut random = fastrand::Rng::with_seed(seed);
    for number in 1..=rounds + 1 {
        for command in round(number, &mut random) {
            harness.command(command);
            if number >= rounds && harness.editor().transcript() == kept {
                return true;
            }
        }
    }
    false
}

/// The age, at the kill, of the oldest correction that is lost.
fn kill_once(seed: u64) -> Duration {
    let folder = Folder::new();
    write_source(&folder);
    let mut child = start_child(&folder, seed);
    let reports = watch(child.stdout.take().unwrap());
    let mut times = vec![reports.recv_timeout(LONGEST_WAIT).unwrap()];

    let delay = fastrand::Rng::with_seed(seed).u64(..LONGEST_LIFE);
    std::thread::sleep(Duration::from_micros(delay));
    let killed = Instant::now();
    child.kill().unwrap();
    child.wait().unwrap();

    times.extend(reports);
    match times.get(rounds_kept(&folder, seed)) {
        Some(&first_lost) => killed.saturating_duration_since(first_lost),
        None => Duration::ZERO,
    }
}

#[test]
#[ignore = "starts processes"]
fn a_kill_loses_no_correction_older_than_a_second() {
    if let Some(folder) = std::env::var_os(CHILDS_FOLDER) {
        let seed = std::env::var(CHILDS_SEED).unwrap().parse().unwrap();
        correct_until_killed(folder.as_ref(), seed);
    }
    let mut lanes = Vec::new();
    let kills = std::env::var("JUNCTURE_KILLS").map_or(KILLS, |kills| kills.parse().unwrap());
    for lane in 0..AT_ONCE {
        let seeds = (lane..kills).step_by(AT_ONCE as usize);
        lanes.push(std::thread::spawn(move || seeds.map(kill_once).max()));
    }
    let mut oldest = Duration::ZERO;
    for lane in lanes {
        oldest = oldest.max(lane.join().unwrap().unwrap());
    }
    println!("in {kills} kills, the oldest lost correction was {oldest:?} old");
    assert!(oldest < Duration::from_secs(1));
}

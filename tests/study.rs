//! `stats` and `search`, and their cache.

use std::ffi::OsStr;
use std::path::PathBuf;
use std::process::{Command, Output};

use crate::harness::*;

const CALL: &str = "speaker\tstart\tend\tword\tedit\tfiller\tip\tsu
A\t0.0\t0.3\tUm,\t0\tfilled_pause\t0\t-
A\t1.0\t1.2\twe\t1\t-\t1\t-
A\t1.2\t1.4\twe\t0\t-\t0\t-
A\t1.4\t1.8\tleft\t0\t-\t0\tstatement
A\t1.8\t2.0\tum\t0\tfilled_pause\t0\t-
A\t2.0\t2.2\tyou\t0\tdiscourse_marker\t0\t-
A\t2.2\t2.4\tknow\t0\tdiscourse_marker\t0\t-
A\t2.4\t3.0\tearly\t0\t-\t0\tstatement
B\t3.5\t3.7\tdid\t0\t-\t0\t?
B\t3.7\t4.0\tyou\t0\t-\t0\tquestion
";

/// A corpus, with a home folder of its own for the cache.
struct Desk(Folder);

impl Desk {
    fn with_call() -> Self {
        let desk = Self(Folder::new());
        desk.0.write("corpus/call.tsv", CALL);
        desk
    }

    fn with_demo() -> Self {
        let desk = Self(Folder::new());
        desk.0.write("corpus/demo.tsv", read(DEMO));
        desk.add_audio();
        desk
    }

    fn add_audio(&self) {
        self.0
            .write("corpus/demo.ogg", std::fs::read(DEMO_AUDIO).unwrap());
    }

    fn attempt(&self, command: &str, options: &[&OsStr]) -> Output {
        let mut program = Command::new(PROGRAM);
        program
            .current_dir(self.0.path())
            .env("JUNCTURE_HOME", "home");
        program
            .args([command, "corpus"])
            .args(options)
            .output()
            .unwrap()
    }

    #[track_caller]
    fn run(&self, command: &str, options: &str) -> Vec<Row> {
        let options: Vec<&OsStr> = options.split_whitespace().map(OsStr::new).collect();
        let output = self.attempt(command, &options);
        assert!(output.status.success(), "{}", stderr(&output));
        rows(&stdout(&output))
    }

    /// The start of each hit.
    #[track_caller]
    fn hits(&self, options: &str) -> Vec<f64> {
        self.run("search", options)
            .iter()
            .map(|hit| hit.number("start"))
            .collect()
    }

    fn files_in(&self, name: &str) -> Vec<PathBuf> {
        let entries = self.0.join(name).read_dir().unwrap();
        entries.map(|entry| entry.unwrap().path()).collect()
    }
}

#[test]
fn stats_count_each_tag_over_the_words_that_were_decided() {
    let [a, b] = &Desk::with_call().run("stats", "")[..] else {
        panic!("there are two speakers");
    };
    for (column, expected) in [
        ("words", 8.0),
        ("words_per_minute", 160.0),
        ("pauses_per_minute", 20.0),
        ("words_per_run", 4.0),
        ("fillers", 3.0),
        ("fillers_per_minute", 60.0),
        ("filled_pauses_per_100", 25.0),
        ("ips", 1.0),
    ] {
        assert_eq!(a.number(column), expected, "{column}");
    }
    assert_eq!([a.text("su_by"), a.text("f0_median")], ["person", "NA"]);
    assert_eq!(
        [b.number("su_decided"), b.number("questions_per_100")],
        [1.0, 100.0]
    );
}

#[test]
fn an_untagged_file_gets_the_models_tags_and_says_so() {
    let desk = Desk::with_demo();
    let all = &desk.run("stats", "")[0];
    assert_eq!([all.text("counted"), all.text("su_by")], ["all", "model"]);
    assert!(all.number("sus") > 3.0);
    assert!((2.0..7.0).contains(&all.number("articulation_rate")));

    let reviewed = &desk.run("stats", "--reviewed")[0];
    assert_eq!(
        [reviewed.text("su_by"), reviewed.text("sus")],
        ["nobody", "NA"]
    );
    assert!(desk.hits("--tag su --reviewed").is_empty());
}

#[test]
fn search_goes_by_word_tag_neighbour_speaker_and_cue() {
    let desk = Desk::with_call();
    for (options, expected) in [
        ("--word um", &[0.0, 1.8][..]),
        ("--word um --cue pause>500ms", &[0.0]),
        ("--word um --cue pause=0.7..", &[0.0]),
        ("--word um --cue f0_end<100", &[]),
        ("--word um --previous-tag su", &[1.8]),
        ("--tag filler --next-tag edit", &[0.0]),
        ("--word you --speaker B", &[3.7]),
        ("--word l* --word e*", &[1.4, 2.4]),
        ("--tag question --versus ip", &[1.0, 3.7]),
        ("--tag fluent", &[1.2]),
    ] {
        assert_eq!(desk.hits(options), expected, "{options}");
    }

    let output = desk.attempt("search", args!["--word", "you know", "--context", "2"]);
    let hit = &rows(&stdout(&output))[0];
    assert_eq!(
        ["left", "word", "right"].map(|column| hit.text(column)),
        ["left um", "you know", "early"]
    );
    assert_contains(hit.text("why_missing"), "no_audio=f0_min,");

    let wrong = desk.attempt("search", args!["--cue", "pitch>3"]);
    assert_contains(&stderr(&wrong), "there is no cue \"pitch\"");
}

#[test]
fn a_bad_file_is_listed_and_does_not_stop_the_rest() {
    let desk = Desk::with_call();
    desk.0
        .write("corpus/bad.TextGrid", "File type = \"ooTextFile\"\n");
    let output = desk.attempt("stats", &[]);
    assert_eq!(output.status.code(), Some(1));
    assert_contains(&stderr(&output), "bad.TextGrid");
    assert_eq!(rows(&stdout(&output)).len(), 2);
}

#[test]
fn the_cache_follows_the_content_and_survives_damage() {
    let desk = Desk::with_call();
    let written = || {
        let files = desk.files_in("home/cache").into_iter();
        files
            .map(|file| file.metadata().unwrap().modified().unwrap())
            .max()
    };
    assert_eq!(desk.hits("--word left"), [1.4]);
    let first = written();
    assert_eq!(desk.hits("--word left"), [1.4]);
    assert_eq!(written(), first);

    // The size and the time stay the same.
    let path = desk.0.join("corpus/call.tsv");
    let modified = path.metadata().unwrap().modified().unwrap();
    desk.0
        .write("corpus/call.tsv", CALL.replace("left", "went"));
    std::fs::File::options()
        .write(true)
        .open(path)
        .unwrap()
        .set_modified(modified)
        .unwrap();
    assert_eq!(desk.hits("--word went"), [1.4]);

    for file in desk.files_in("home/cache") {
        let mut bytes = std::fs::read(&file).unwrap();
        bytes[40] ^= 1;
        std::fs::write(file, bytes).unwrap();
    }
    assert_eq!(desk.hits("--word went"), [1.4]);
}

#[test]
fn audio_that_comes_later_is_measured_and_the_cache_changes_no_figure() {
    let desk = Desk::with_demo();
    std::fs::remove_file(desk.0.join("corpus/demo.ogg")).unwrap();
    assert_eq!(desk.run("stats", "")[0].text("f0_median"), "NA");
    desk.add_audio();
    assert!(desk.run("stats", "")[0].number("f0_median") > 60.0);

    let fresh = desk.attempt("search", args!["--no-cache"]);
    assert_eq!(stdout(&desk.attempt("search", &[])), stdout(&fresh));
}

#[test]
fn a_cache_that_cannot_be_written_is_a_warning() {
    let desk = Desk::with_call();
    desk.0.write("home", "a file");
    let output = desk.attempt("stats", &[]);
    assert!(output.status.success());
    assert_contains(&stderr(&output), "the measures cannot be kept");
}

#[test]
fn exports_that_lie_in_the_corpus_do_not_join_it() {
    let desk = Desk::with_demo();
    let hits = desk.hits("--tag question");
    desk.run(
        "search",
        "--tag question -o corpus/hits.tsv --clips corpus/clips --figure a.png",
    );
    assert_eq!(
        rows(&read(desk.0.join("corpus/hits.tsv"))).len(),
        hits.len()
    );
    juncture(args![
        "features",
        DEMO,
        "-o",
        desk.0.join("corpus/demo.features.tsv")
    ]);
    assert_eq!(desk.hits("corpus/demo.tsv --tag question"), hits);
    assert!(
        std::fs::read(desk.0.join("a.png"))
            .unwrap()
            .starts_with(b"\x89PNG")
    );

    let clips = desk.files_in("corpus/clips");
    let grids = clips
        .iter()
        .filter(|path| path.extension() == Some(OsStr::new("TextGrid")));
    assert_eq!(grids.clone().count(), hits.len());
    for grid in grids {
        assert_contains(&juncture(args!["convert", grid, "--to", "text"]), "/?");
    }

    // The project stands in for the table, which is still no place for an output.
    juncture(args![
        "convert",
        DEMO,
        "-o",
        desk.0.join("corpus/demo.juncture")
    ]);
    for (options, cause) in [
        (args!["--clips", "corpus/clips"], "has files already"),
        (args!["-o", "corpus/demo.tsv"], "never overwritten"),
        (args!["-o", "corpus/demo.ogg"], "never overwritten"),
    ] {
        assert_contains(&stderr(&desk.attempt("search", options)), cause);
    }
}

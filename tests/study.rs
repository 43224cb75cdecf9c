//! `stats` and `search`, and their cache.

use std::ffi::OsStr;
use std::path::PathBuf;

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

fn with_call() -> Folder {
    let folder = Folder::new();
    folder.write("corpus/call.tsv", CALL);
    folder
}

fn with_demo() -> Folder {
    let folder = Folder::new();
    folder.write("corpus/demo.tsv", read(DEMO));
    add_audio(&folder);
    folder
}

fn add_audio(folder: &Folder) {
    folder.write("corpus/demo.ogg", std::fs::read(DEMO_AUDIO).unwrap());
}

/// The start of each hit.
#[track_caller]
fn hits(folder: &Folder, options: &str) -> Vec<f64> {
    let table = folder.table(&format!("search corpus {options}"));
    table.iter().map(|hit| hit.number("start")).collect()
}

fn files_in(folder: &Folder, name: &str) -> Vec<PathBuf> {
    let entries = folder.join(name).read_dir().unwrap();
    entries.map(|entry| entry.unwrap().path()).collect()
}

#[test]
fn stats_count_each_tag_over_the_words_that_were_decided() {
    let [a, b] = &with_call().table("stats corpus")[..] else {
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
    let folder = with_demo();
    let all = &folder.table("stats corpus")[0];
    assert_eq!([all.text("counted"), all.text("su_by")], ["all", "model"]);
    assert!(all.number("sus") > 3.0);
    assert!((2.0..7.0).contains(&all.number("articulation_rate")));

    let reviewed = &folder.table("stats corpus --reviewed")[0];
    assert_eq!(
        [reviewed.text("su_by"), reviewed.text("sus")],
        ["nobody", "NA"]
    );
    assert!(hits(&folder, "--tag su --reviewed").is_empty());
}

#[test]
fn search_goes_by_word_tag_neighbour_speaker_and_cue() {
    let folder = with_call();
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
        assert_eq!(hits(&folder, options), expected, "{options}");
    }

    let mut search = folder.command("search corpus --context 2 --word");
    let output = search.arg("you know").output().unwrap();
    let hit = &rows(&stdout(&output))[0];
    assert_eq!(
        ["left", "word", "right"].map(|column| hit.text(column)),
        ["left um", "you know", "early"]
    );
    assert_contains(hit.text("why_missing"), "no_audio=f0_min,");

    let wrong = folder.attempt("search corpus --cue pitch>3");
    assert_contains(&stderr(&wrong), "there is no cue \"pitch\"");
}

#[test]
fn a_bad_file_is_listed_and_does_not_stop_the_rest() {
    let folder = with_call();
    folder.write("corpus/bad.TextGrid", "File type = \"ooTextFile\"\n");
    let output = folder.attempt("stats corpus");
    assert_eq!(output.status.code(), Some(1));
    assert_contains(&stderr(&output), "bad.TextGrid");
    assert_eq!(rows(&stdout(&output)).len(), 2);
}

#[test]
fn the_cache_follows_the_content_and_survives_damage() {
    let folder = with_call();
    let written = || {
        let files = files_in(&folder, ".home/cache").into_iter();
        files
            .map(|file| file.metadata().unwrap().modified().unwrap())
            .max()
    };
    assert_eq!(hits(&folder, "--word left"), [1.4]);
    let first = written();
    assert_eq!(hits(&folder, "--word left"), [1.4]);
    assert_eq!(written(), first);

    // The size and the time stay the same.
    let path = folder.join("corpus/call.tsv");
    let modified = path.metadata().unwrap().modified().unwrap();
    folder.write("corpus/call.tsv", CALL.replace("left", "went"));
    std::fs::File::options()
        .write(true)
        .open(path)
        .unwrap()
        .set_modified(modified)
        .unwrap();
    assert_eq!(hits(&folder, "--word went"), [1.4]);

    for file in files_in(&folder, ".home/cache") {
        let mut bytes = std::fs::read(&file).unwrap();
        bytes[40] ^= 1;
        std::fs::write(file, bytes).unwrap();
    }
    assert_eq!(hits(&folder, "--word went"), [1.4]);
}

#[test]
fn audio_that_comes_later_is_measured_and_the_cache_changes_no_figure() {
    let folder = with_demo();
    std::fs::remove_file(folder.join("corpus/demo.ogg")).unwrap();
    assert_eq!(folder.table("stats corpus")[0].text("f0_median"), "NA");
    add_audio(&folder);
    assert!(folder.table("stats corpus")[0].number("f0_median") > 60.0);

    let fresh = folder.attempt("search corpus --no-cache");
    assert_eq!(stdout(&folder.attempt("search corpus")), stdout(&fresh));
}

#[test]
fn a_cache_that_cannot_be_written_is_a_warning() {
    let folder = with_call();
    folder.write(".home", "a file");
    let output = folder.attempt("stats corpus");
    assert!(output.status.success());
    assert_contains(&stderr(&output), "the measures cannot be kept");
}

#[test]
fn exports_that_lie_in_the_corpus_do_not_join_it() {
    let folder = with_demo();
    let questions = hits(&folder, "--tag question");
    folder.table(
        "search corpus --tag question -o corpus/hits.tsv --clips corpus/clips --figure a.png",
    );
    assert_eq!(
        rows(&read(folder.join("corpus/hits.tsv"))).len(),
        questions.len()
    );
    juncture(args![
        "features",
        DEMO,
        "-o",
        folder.join("corpus/demo.features.tsv")
    ]);
    assert_eq!(hits(&folder, "corpus/demo.tsv --tag question"), questions);
    assert!(
        std::fs::read(folder.join("a.png"))
            .unwrap()
            .starts_with(b"\x89PNG")
    );

    let clips = files_in(&folder, "corpus/clips");
    let grids = clips
        .iter()
        .filter(|path| path.extension() == Some(OsStr::new("TextGrid")));
    assert_eq!(grids.clone().count(), questions.len());
    for grid in grids {
        assert_contains(&juncture(args!["convert", grid, "--to", "text"]), "/?");
    }

    // The project stands in for the table, which is still no place for an output.
    juncture(args![
        "convert",
        DEMO,
        "-o",
        folder.join("corpus/demo.juncture")
    ]);
    for (options, cause) in [
        ("--clips corpus/clips", "has files already"),
        ("-o corpus/demo.tsv", "not overwritten"),
        ("--to tsv -o corpus/demo.ogg", "not overwritten"),
    ] {
        assert_contains(
            &stderr(&folder.attempt(&format!("search corpus {options}"))),
            cause,
        );
    }
}

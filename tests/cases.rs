//! The small transcripts in `tests/cases/` are read as a careful person would. `CASES.json` says how that is.

use std::collections::BTreeMap;
use std::path::Path;

use serde::Deserialize;

use crate::harness::*;

#[derive(Deserialize)]
struct Case {
    file: String,
    speakers: Option<usize>,
    /// The least and the most.
    words: Option<[usize; 2]>,
    /// Each is consecutive words of one speaker.
    #[serde(default)]
    says: Vec<String>,
    #[serde(default)]
    never: Vec<String>,
    first_start: Option<f64>,
    last_end: Option<f64>,
    tolerance: Option<f64>,
    keeps: Option<Keeps>,
}

/// What must be in the file that `convert --to` writes.
#[derive(Deserialize)]
struct Keeps {
    to: String,
    strings: Vec<String>,
}

/// In small letters, and without punctuation other than apostrophes.
fn plain(text: &str) -> String {
    let mut text = text.to_lowercase().replace('’', "'");
    text.retain(|c| c.is_alphanumeric() || c == '\'' || c == ' ');
    text
}

fn check_words(case: &Case, table: &[Row]) {
    let file = &case.file;
    let mut speech: BTreeMap<&str, String> = BTreeMap::new();
    for row in table {
        let word = plain(row.text("word"));
        assert!(
            !word.is_empty() && !case.never.iter().any(|never| plain(never) == word),
            "{file}: {word:?} is no word"
        );
        *speech.entry(row.text("speaker")).or_insert(" ".to_owned()) += &format!("{word} ");
    }
    assert!(
        case.speakers.is_none_or(|count| count == speech.len()),
        "{file}: {speech:?}"
    );
    assert!(
        case.words
            .is_none_or(|[least, most]| (least..=most).contains(&table.len())),
        "{file}: {speech:?}"
    );
    for phrase in &case.says {
        let wanted = format!(" {} ", plain(phrase));
        assert!(
            speech.values().any(|said| said.contains(&wanted)),
            "{file}: {speech:?}"
        );
    }
}

fn check_times(case: &Case, table: &[Row]) {
    let start = table
        .iter()
        .map(|row| row.number("start"))
        .fold(f64::MAX, f64::min);
    let end = table
        .iter()
        .map(|row| row.number("end"))
        .fold(0.0, f64::max);
    for (expected, found) in [(case.first_start, start), (case.last_end, end)] {
        let is_near = |time: f64| (time - found).abs() <= case.tolerance.unwrap_or(0.05);
        assert!(
            expected.is_none_or(is_near),
            "{}: {found} for {expected:?}",
            case.file
        );
    }
}

#[test]
fn every_case_is_read_right() {
    let cases: Vec<Case> = serde_json::from_str(&read("tests/cases/CASES.json")).unwrap();
    assert!(!cases.is_empty());
    for case in cases {
        let path = Path::new("tests/cases").join(&case.file);
        if case.words == Some([0, 0]) {
            assert_contains(&refusal(args!["convert", path]), &case.file);
            continue;
        }
        let table = rows(&juncture(args!["convert", path]));
        check_words(&case, &table);
        check_times(&case, &table);
        if let Some(keeps) = case.keeps {
            let written = juncture(args!["convert", path, "--to", keeps.to]);
            for string in keeps.strings {
                assert_contains(&written, &string);
            }
        }
    }
}

#[test]
fn info_shows_what_was_read_and_assumed() {
    let info = juncture(args!["info", "tests/cases/fave.txt"]);
    for part in [
        "Format: Table",
        "Words:  24",
        "all are estimated",
        "Interviewer (8 words): Did you go out",
        "Assumed",
    ] {
        assert_contains(&info, part);
    }
    let changed = juncture(args![
        "info",
        "tests/cases/fave.txt",
        "--role",
        "column 1=speaker",
        "--time-unit",
        "cs"
    ]);
    assert_contains(&changed, "IV (8 words)");
    assert_contains(&changed, "from 0.006 to");
}

#[test]
fn a_transcript_finds_the_audio_that_it_names() {
    let folder = Folder::new();
    folder.write("visit.ogg", std::fs::read(DEMO_AUDIO).unwrap());
    let elan = read("tests/cases/elan-hierarchy.eaf").replace("visit.wav", "visit.ogg");
    let transcriber = read("tests/cases/pause-and-overlap-marks.trs").replace("market", "visit");
    let chat = read("tests/cases/chat-inner-bullets.cha");
    for (name, text) in [("a.eaf", elan), ("a.trs", transcriber), ("a.cha", chat)] {
        assert_contains(
            &juncture(args!["info", folder.write(name, text)]),
            "visit.ogg",
        );
    }
}

#[test]
fn info_gives_a_line_to_each_group_of_tiers_and_each_kind_of_mark() {
    let info = juncture(args!["info", "tests/cases/addressee_codes.eaf"]);
    assert_contains(
        &info,
        "  xds@FA1, xds@UC1: other, since it depends on another tier\n",
    );
    let info = juncture(args!["info", "tests/cases/bracketed_fillers.txt"]);
    assert_contains(&info, "  [um]       said        3  [um] | [Uh] | [uh]\n");
}

#[test]
fn a_change_of_the_conventions_reaches_batches_and_studies() {
    let folder = Folder::new();
    let talk = folder.write("corpus/week/a.txt", "Ann: so [we went] on\n");
    let (corpus, out) = (folder.join("corpus"), folder.join("out"));
    let counts = || {
        juncture(args![
            "detect",
            corpus,
            "--model",
            "heeman1997",
            "--out-dir",
            out
        ]);
        let studied = rows(&juncture(args!["stats", corpus, "--model", "heeman1997"]));
        (
            rows(&folder.read("out/a.tsv")).len(),
            studied[0].number("words"),
        )
    };
    assert_eq!(counts(), (2, 2.0));
    folder.write(
        "corpus/juncture-conventions.toml",
        "[marks]\n\"[...]\" = \"said\"\n",
    );
    assert_eq!(counts(), (4, 4.0));

    let other = folder.write("other.toml", "[marks]\nso = \"comment\"\n");
    assert_eq!(
        rows(&juncture(args!["convert", talk, "--conventions", other])).len(),
        1
    );
}

#[test]
fn signs_that_were_said_come_out_again() {
    let folder = Folder::new();
    let talk = folder.write(
        "a.txt",
        "Ann: it was at Smith & Sons and two + two = four\n",
    );
    assert_contains(
        &juncture(args!["convert", talk, "--to", "verbatim"]),
        "Smith & Sons and two + two = four",
    );
}

//! What a corpus's conventions change.

use juncture_testing::Folder;
use juncture_transcript::{Layer, Source};

use super::tiers::grid;
use super::*;
use crate::{CONVENTIONS_FILE, Conventions, Meaning, read};

fn open_with(conventions: &str, name: &str, bytes: impl AsRef<[u8]>) -> Document {
    let choices = Choices {
        conventions: Conventions::parse(conventions).unwrap(),
        ..Choices::default()
    };
    from_bytes(bytes.as_ref(), Path::new(name), &choices).unwrap()
}

#[test]
fn each_kind_of_mark_is_listed_with_its_count_and_examples() {
    let text =
        "# a note\nA: so [points] we [waves] (of course) left [points] :fra [um] # late\nB: 0.\n";
    let report = open("a.txt", text).unwrap().report;
    let listed: Vec<String> = report
        .marks
        .iter()
        .map(|marks| {
            format!(
                "{} {} {} {}",
                marks.kind,
                marks.meaning.name(),
                marks.count,
                marks.sample()
            )
        })
        .collect();
    assert_eq!(
        listed,
        [
            "# … comment 1 # late",
            "(…) said 1 (of course)",
            "0. comment 1 0.",
            ":… comment 1 :fra",
            "[um] said 1 [um]",
            "[…] comment 3 [points] | [waves]",
        ]
    );
}

#[test]
fn a_mark_is_said_or_a_comment_or_a_tag() {
    for [entry, text, expected] in [
        [
            "'[...]' = 'said'",
            "so [we went] on [laughs]",
            "so we went on",
        ],
        ["'(…)' = 'comment'", "so (looks up) on", "so on"],
        [
            "'<…>' = 'edit'",
            "so <we went> we left",
            "so ( we went ) + we left",
        ],
        [
            "'(…)' = 'filler'",
            "so (you know), on",
            "so { you know, } on",
        ],
        [
            "'{…}' = 'aside'",
            "so {hello Tom} on",
            "so {aside hello Tom } on",
        ],
        [
            "'§' = 'SU end'",
            "we left § did you? §",
            "we left / did you? /?",
        ],
        ["'%…' = 'filler'", "so %uh on", "so { uh } on"],
        ["xxx = 'comment'", "so xxx, on", "so, on"],
        ["'[sic]' = 'said'", "so [sic] on [coughs]", "so sic on"],
        ["'0.' = 'said'", "0.", "0."],
        ["'# …' = 'comment'", "so # smiles", "so"],
    ] {
        let document = open_with(
            &format!("[marks]\n{entry}"),
            "a.txt",
            format!("A: well\nB: {text}\n"),
        );
        assert_eq!(
            unparse(&document.transcript),
            format!("well | {expected}"),
            "{entry}"
        );
    }
}

#[test]
fn a_guess_about_overlap_gives_way_to_the_conventions() {
    let text = "A: so we [went there]\nB: [did you] go\n";
    assert_note(&open("a.txt", text).unwrap(), NoteKind::Guess, "overlap");
    for (meaning, words) in [("said", 7), ("comment", 3)] {
        let document = open_with(&format!("[marks]\n'[…]' = '{meaning}'"), "a.txt", text);
        assert_eq!(document.transcript.word_count(), words);
        assert!(!document.report.has_guesses());
    }
}

#[test]
fn a_tag_from_a_mark_is_the_files_and_may_cover_several_timed_words() {
    let ctm = "r A 1 1 <we\nr A 2 1 went>\nr A 3 1 they\nr A 4 1 [noise]\n";
    let transcript = open_with(
        "[marks]\n'<…>' = 'edit'\n'[noise]' = 'comment'",
        "a.ctm",
        ctm,
    )
    .transcript;
    assert_eq!(gist(&transcript), "( we went ) + they @1");
    let words: Vec<_> = transcript
        .words()
        .map(|word| (word.start, word.set_by[Layer::Edit]))
        .collect();
    assert_eq!(
        words,
        [
            (1.0, Source::File),
            (2.0, Source::File),
            (3.0, Source::Unset)
        ]
    );
}

#[test]
fn a_label_that_is_no_speaker_does_not_take_the_lines_after_it() {
    let text = "Ann: so\nTape: side two\nwe left\nBo: oh\nRule: never\nTape: ends\n";
    let document = open_with("[labels]\nTape = 'comment'\nRule = 'said'", "a.txt", text);
    assert_eq!(unparse(&document.transcript), "so we left | oh Rule: never");
    assert_note(
        &document,
        NoteKind::LeftOut,
        "line 2, since \"Tape\" is no speaker: \"side two\"",
    );
}

#[test]
fn a_label_on_the_cover_can_be_made_a_speaker() {
    let text = "Subject: ready\nAnn: so\nAnn: we left\n";
    assert_eq!(names(&open("a.txt", text).unwrap()), ["Ann"]);
    assert_eq!(
        names(&open_with("[labels]\nSubject = 'speaker'", "a.txt", text)),
        ["Subject", "Ann"]
    );
}

#[test]
fn conventions_spare_the_files_that_they_do_not_fit() {
    let conventions =
        "encoding = 'cp1251'\ntime_unit = 'cs'\n[roles]\nAnn = 'speech'\nBo = 'other'";
    let gist_of = |name, bytes: &[u8]| gist(&open_with(conventions, name, bytes).transcript);
    assert_eq!(
        gist_of("a.txt", b"100 180 \xe4\xe0\n180 260 no\n"),
        "да no @1"
    );
    assert_eq!(
        gist_of("a.txt", "1.0 1.3 да\n1.3 1.6 no\n".as_bytes()),
        "да no @1"
    );

    let tiers = grid(&[["Ann", "so we|"], ["Bo", "|oh yes"]]);
    let transcript = open_with(conventions, "a.TextGrid", tiers).transcript;
    assert_eq!(gist(&transcript), "so we @~0");
    let exported = written("textgrid", &transcript);
    assert_eq!(
        gist(&open_with(conventions, "a.TextGrid", exported).transcript),
        "so we @~0"
    );
}

#[test]
fn what_was_kept_holds_in_the_folder_and_below_it() {
    let folder = Folder::new();
    let first = folder.write("a.txt", "A: so [we went] {sound}\n");
    let mut choices = Choices::default();
    choices
        .conventions
        .marks
        .insert("[…]".to_owned(), Meaning::Said);
    let report = read(&first, &choices).unwrap().report;
    assert!(report.has_guesses());
    report
        .unkept
        .keep(&first.with_file_name(CONVENTIONS_FILE))
        .unwrap();

    let second = read(
        &folder.write("later/b.txt", "B: [they left] {door}\n"),
        &Choices::default(),
    )
    .unwrap();
    assert_eq!(unparse(&second.transcript), "they left");
    assert!(!second.report.has_guesses());
    assert_eq!(second.report.unkept, Conventions::default());
}

#[test]
fn keeping_spares_what_a_person_wrote_in_the_file() {
    let folder = Folder::new();
    let file = folder.write(
        CONVENTIONS_FILE,
        "# From the manual\n[marks]\n\"[...]\" = \"said\" # page 3\nxxx = \"comment\"\n",
    );
    let newer = Conventions::parse("time_unit = 16000\n[marks]\n'[…]' = 'edit'").unwrap();
    newer.keep(&file).unwrap();
    assert_eq!(
        folder.read(CONVENTIONS_FILE),
        "time_unit = \"16000\"\n# From the manual\n[marks]\n\"[...]\" = \"edit\" # page 3\nxxx = \"comment\"\n"
    );
}

#[test]
fn a_fault_in_the_file_is_named_with_its_place() {
    for [text, cause] in [
        [
            "[marks]\n'[…]' = 'spoken'",
            "\"marks\": \"[…]\" has to be one of said, comment",
        ],
        ["[mark]", "\"mark\": the entries are"],
        ["encoding = 'klingon'", "\"encoding\": it takes the name"],
        ["\n[marks]\n[…] = said", "line 3"],
    ] {
        let folder = Folder::new();
        folder.write(CONVENTIONS_FILE, text);
        let error = read(&folder.write("a.txt", "A: so"), &Choices::default()).unwrap_err();
        let message = format!("{error:#}");
        assert!(
            message.contains(CONVENTIONS_FILE) && message.contains(cause),
            "{message}"
        );
    }
}

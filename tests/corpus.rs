//! Which files of a folder are used, how outputs are named, and when they count as done.

use juncture_base::files::walk;

use crate::harness::*;
use crate::replacing::{edit, write_review};

fn files_counted(folder: &Folder, line: &str) -> Vec<String> {
    let mut files: Vec<String> = folder
        .table(line)
        .iter()
        .map(|row| row.text("file").replace('\\', "/"))
        .collect();
    files.dedup();
    files
}

#[test]
fn a_persons_tags_outrank_a_models_output_in_a_richer_format() {
    let folder = Folder::new();
    write_review(&folder, "review.juncture", 30);
    folder.write("words.tsv", demo_words(30));
    folder.write("c/other.ctm", "other A 0 1 yes\n");
    folder.succeed("convert review.juncture -o c/a.TextGrid");
    for richer in ["a.tsv", "a.juncture"] {
        folder.succeed(&format!("detect words.tsv -o c/{richer}"));
        assert_contains(
            &folder.notes("stats c"),
            &format!("{richer}: not used, since a.TextGrid stands for"),
        );
    }
    // Bracket notation does not say that its tags are a model's.
    folder.succeed("detect c/other.ctm -o c/other.txt");
    assert_eq!(
        files_counted(&folder, "stats c"),
        ["c/a.TextGrid", "c/other.ctm"]
    );

    write_review(&folder, "c/a.juncture", 30);
    assert_eq!(files_counted(&folder, "stats c")[0], "c/a.juncture");
}

#[cfg(unix)]
#[test]
fn every_file_is_used_or_named() {
    use std::os::unix::fs::symlink;
    let folder = Folder::new();
    folder.write("c/a.tsv", demo_words(10));
    folder.write("c/a.txt", "Ann: the same recording\n");
    folder.write("c/notes.xyz", "some notes");
    folder.write("c/letter.rtf", "{\\rtf1 Dear Ann}");
    folder.write("c/alone.wav", "");
    folder.write("elsewhere/b.tsv", demo_words(10));
    for (target, link) in [
        ("gone.tsv", "c/d.tsv"),
        ("../elsewhere", "c/linked"),
        (".", "c/circle"),
    ] {
        symlink(target, folder.join(link)).unwrap();
    }
    assert_eq!(
        files_counted(&folder, "stats c"),
        ["c/a.tsv", "c/linked/b.tsv"]
    );
    for line in ["detect c --out-dir t", "stats c"] {
        let notes = folder.notes(line);
        for name in [
            "a.txt",
            "notes.xyz",
            "letter.rtf",
            "alone.wav",
            "d.tsv",
            "circle",
        ] {
            assert_contains(&notes, &format!("c/{name}: "));
        }
    }
}

#[cfg(target_os = "linux")]
#[test]
fn names_in_a_code_page_stay_apart_and_find_their_audio() {
    use std::ffi::OsStr;
    use std::os::unix::ffi::OsStrExt;
    let folder = Folder::new();
    let name = |bytes: &'static [u8]| OsStr::from_bytes(bytes);
    folder.write(name(b"c/\xc8\xe2.tsv"), demo_words(20));
    folder.write(name(b"c/\xc8\xe2.ogg"), std::fs::read(DEMO_AUDIO).unwrap());
    folder.write(name(b"c/\xce\xeb.tsv"), demo_words(30));
    folder.succeed("detect c --out-dir t");
    assert_eq!(rows(&folder.read(name(b"t/\xce\xeb.tsv"))).len(), 30);
    assert_contains(&folder.notes("detect c --out-dir t"), "2 already done");
    assert_eq!(folder.notes("stats c"), "");
    let first = &folder.table("stats c")[0];
    assert_eq!(first.text("file"), r"c/\xc8\xe2.tsv");
    assert!(first.number("f0_median") > 60.0);
}

#[test]
fn outputs_are_not_taken_for_inputs() {
    let folder = Folder::new();
    folder.write("c/a.ctm", "a A 0 1 the\na A 1 1 cabin\n");
    for _ in 0..3 {
        folder.succeed("detect c --out-dir c/tagged");
        folder.succeed("detect c --out-dir c");
    }
    assert_eq!(walk(&folder.join("c")).unwrap().len(), 3);
    assert_eq!(files_counted(&folder, "stats c"), ["c/a.ctm"]);
    assert_eq!(files_counted(&folder, "stats c/tagged"), ["c/tagged/a.tsv"]);
    folder.succeed("detect c/a.ctm -o c/a.tagged.eaf");
    folder.succeed("detect c/tagged --out-dir c/again");
    assert_eq!(files_counted(&folder, "stats c"), ["c/a.ctm"]);
    edit(&folder, "c/a.tsv");
    assert_eq!(files_counted(&folder, "stats c"), ["c/a.tsv"]);
}

#[test]
fn namesakes_in_subfolders_stay_apart_and_are_scored_rightly() {
    let folder = Folder::new();
    folder.write("ref/one/talk.txt", "A: we went home /\n");
    folder.write("ref/two/talk.txt", "A: did you see it /?\n");
    folder.write("ref/two/alone.txt", "A: yes /@\n");
    folder.succeed("detect ref --out-dir hyp");
    let outputs = ["hyp/alone.tsv", "hyp/one/talk.tsv", "hyp/two/talk.tsv"];
    assert_eq!(
        walk(&folder.join("hyp")).unwrap(),
        outputs.map(|name| folder.join(name))
    );
    let scored = folder.succeed("score ref hyp");
    assert_eq!(stderr(&scored), "");
    assert_eq!(rows(&stdout(&scored))[0].number("n"), 3.0);

    std::fs::remove_file(folder.join("hyp/two/talk.tsv")).unwrap();
    assert_contains(
        &folder.refusal("score ref hyp"),
        "has no file with this stem",
    );
}

#[test]
fn an_output_is_done_until_its_audio_or_its_model_changes() {
    let folder = Folder::new();
    folder.write("c/a.tsv", demo_words(20));
    let copy = |from: &str, to: &str| folder.write(to, std::fs::read(from).unwrap());
    copy("models/lexical-tbl.model", "own.model");
    let assert_done_once = || {
        for expected in ["1 tagged", "1 already done"] {
            assert_contains(
                &folder.notes("detect c --model own.model --out-dir t"),
                expected,
            );
        }
    };
    assert_done_once();
    copy(DEMO_AUDIO, "c/a-A.ogg");
    copy(DEMO_AUDIO, "c/a-B.ogg");
    assert_done_once();
    copy("models/lexical-tbl.acoustic.json", "own.acoustic.json");
    assert_done_once();
}

#[test]
fn a_corpus_can_move_with_its_outputs_and_get_a_richer_file() {
    let folder = Folder::new();
    folder.write("old/c/a.ctm", "a A 0 1 yes\n");
    folder.succeed("detect old/c --out-dir old/t");
    std::fs::rename(folder.join("old"), folder.join("new")).unwrap();
    assert_contains(
        &folder.notes("detect new/c --out-dir new/t"),
        "1 already done",
    );
    write_review(&folder, "new/c/a.juncture", 5);
    folder.succeed("detect new/c --out-dir new/t");
    assert_eq!(
        walk(&folder.join("new/t")).unwrap(),
        [folder.join("new/t/a.tsv")]
    );
}

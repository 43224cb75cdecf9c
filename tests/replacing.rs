//! Only what can be made again is replaced.

use juncture_core::{Format, Options, ProjectLock, Recording};
use juncture_transcript::{Source, Sources};

use crate::harness::*;

fn with_words() -> Folder {
    let folder = Folder::new();
    folder.write("a.tsv", demo_words(90));
    folder.write("b.tsv", demo_words(20));
    folder
}

/// Writes a project in which a person has confirmed every tag.
pub fn write_review(folder: &Folder, name: &str, words: usize) {
    let table = folder.write(".words.tsv", demo_words(words));
    let mut recording = Recording::open(table, &Options::in_home(folder.home())).unwrap();
    let transcript = recording.transcript_mut();
    transcript.source = None;
    transcript
        .words_mut()
        .for_each(|word| word.set_by = Sources::all(Source::Person));
    let text = juncture_formats::project::write(transcript, &[], &folder.join(name));
    folder.write(name, text.unwrap());
}

/// Changes a word, as a person would in another program.
pub fn edit(folder: &Folder, name: &str) {
    let text = folder.read(name);
    assert_contains(&text, "cabin");
    folder.write(name, text.replace("cabin", "cottage"));
}

#[track_caller]
fn assert_kept(folder: &Folder, line: &str, name: &str, reason: &str) {
    let before = std::fs::read(folder.join(name)).unwrap();
    let message = folder.refusal(line);
    assert_contains(&message, reason);
    assert_contains(&message, "--force");
    assert!(
        std::fs::read(folder.join(name)).unwrap() == before,
        "{line}"
    );
}

#[test]
fn a_script_can_write_the_same_output_again_and_again() {
    let folder = with_words();
    write_review(&folder, "one.juncture", 30);
    write_review(&folder, "two.juncture", 20);
    folder.write("empty.tsv", "");
    for name in [
        "out.rttm",
        "out.TextGrid",
        "out.eaf",
        "out.txt",
        "out.juncture",
        "empty.tsv",
    ] {
        for command in [
            "detect a.tsv --model lexical-tbl",
            "convert b.tsv",
            "convert one.juncture",
            "convert two.juncture",
        ] {
            folder.succeed(&format!("{command} -o {name}"));
        }
    }
    folder.write("tagged.txt", "A: ( we ) + we left /\n");
    for input in ["tagged.txt", "a.tsv"] {
        folder.succeed(&format!("convert {input} -o mixed.tsv"));
    }
    for command in [
        "features a.tsv",
        "features b.tsv",
        "stats one.juncture",
        "search two.juncture",
    ] {
        folder.succeed(&format!("{command} -o table.tsv"));
    }
}

#[test]
fn an_output_from_another_computer_is_replaced_if_only_a_models_tags_are_lost() {
    let folder = with_words();
    for name in ["out.tsv", "out.juncture"] {
        folder.succeed(&format!("detect a.tsv --model lexical-tbl -o {name}"));
        std::fs::remove_dir_all(folder.home()).unwrap();
        assert_kept(
            &folder,
            &format!("detect b.tsv -o {name}"),
            name,
            "someone's transcript",
        );
        folder.succeed(&format!("detect a.tsv -o {name}"));
    }
}

#[test]
fn an_output_that_a_person_changed_stays_until_it_is_forced() {
    let folder = with_words();
    for (command, name) in [
        ("detect", "out.TextGrid"),
        ("detect", "out.juncture"),
        ("convert", "out.txt"),
        ("features", "out.tsv"),
    ] {
        let line = format!("{command} a.tsv -o {name}");
        folder.succeed(&line);
        edit(&folder, name);
        assert_kept(&folder, &line, name, "someone has changed it");
        folder.succeed(&format!("{line} --force"));
        assert_contains(&folder.read(name), "cabin");
    }
}

#[test]
fn no_command_writes_over_a_review_a_recording_a_transcript_or_an_unknown_file() {
    let folder = with_words();
    write_review(&folder, "review.juncture", 30);
    folder.succeed("convert review.juncture -o copy.TextGrid");
    folder.write("sound.ogg", std::fs::read(DEMO_AUDIO).unwrap());
    folder.write("typed.txt", "Ann: this is what I typed\n");
    folder.write("paper.pdf", b"%PDF-1.7\n\0\x01");
    for (name, reason) in [
        ("review.juncture", "a person's decisions"),
        ("copy.TextGrid", "a person's decisions"),
        ("sound.ogg", "a recording"),
        ("typed.txt", "someone's transcript"),
        ("paper.pdf", "Juncture did not write it"),
    ] {
        // A command takes a name with an unknown extension only if it is told the format.
        let to = if Format::of(name.as_ref()).is_some() {
            ""
        } else {
            "--to tsv"
        };
        for command in ["detect a.tsv --model lexical-tbl", "convert a.tsv"] {
            assert_kept(&folder, &format!("{command} {to} -o {name}"), name, reason);
        }
        let bare = name.replace('.', "_");
        std::fs::copy(folder.join(name), folder.join(&bare)).unwrap();
        for command in [
            "features a.tsv",
            "stats a.tsv",
            "train a.tsv",
            "adapt a.tsv --model lexical-tbl",
        ] {
            assert_kept(&folder, &format!("{command} -o {bare}"), &bare, reason);
        }
    }
    assert_kept(
        &folder,
        "pitch sound.ogg -o a.tsv",
        "a.tsv",
        "someone's transcript",
    );
    assert_kept(
        &folder,
        "transcribe sound.ogg -o a.tsv",
        "a.tsv",
        "someone's transcript",
    );
}

#[test]
fn a_project_that_a_window_holds_is_not_replaced() {
    let folder = with_words();
    folder.succeed("convert a.tsv -o a.juncture");
    let lock = ProjectLock::take(&folder.join("a.juncture"), &folder.home()).unwrap();
    assert_kept(
        &folder,
        "convert b.tsv -o a.juncture",
        "a.juncture",
        "open in another window",
    );
    drop(lock);
}

#[test]
fn a_source_is_given_back_with_what_others_have_changed_in_it() {
    for name in ["theirs.eaf", "theirs.TextGrid"] {
        let folder = with_words();
        folder.succeed(&format!("convert a.tsv -o {name}"));
        std::fs::remove_dir_all(folder.home()).unwrap();
        folder.succeed(&format!("detect {name} -o ours.juncture"));
        let export = format!("convert ours.juncture -o {name}");
        for _ in 0..2 {
            assert_eq!(folder.notes(&export), "");
        }
        assert_kept(
            &folder,
            &format!("convert b.tsv -o {name}"),
            name,
            "someone's transcript",
        );

        edit(&folder, name);
        assert_contains(&folder.notes(&export), "was taken in");
        assert_contains(&folder.read(name), "cottage");
        assert!(!folder.read(name).contains("cabin"));
    }
}

#[test]
fn a_source_that_juncture_itself_has_changed_is_kept_too() {
    let folder = with_words();
    for line in [
        "convert a.tsv -o c.eaf",
        "convert c.eaf -o c.juncture",
        "convert b.tsv -o c.eaf",
    ] {
        folder.succeed(line);
    }
    assert_kept(
        &folder,
        "convert c.juncture -o c.eaf",
        "c.eaf",
        "it has changed since it was read",
    );
}

#[test]
fn a_batch_leaves_and_lists_what_people_wrote() {
    let folder = Folder::new();
    folder.write("c/a.tsv", demo_words(90));
    folder.write("c/b.tsv", demo_words(20));
    for (format, name) in [("textgrid", "t/a.TextGrid"), ("json", "t/a.json")] {
        let line = format!("detect c --to {format} --out-dir t");
        folder.succeed(&line);
        edit(&folder, name);
        assert_kept(&folder, &line, name, "1 of 2 outputs were left");
        assert_kept(
            &folder,
            &format!("{line} --model lexical-tbl"),
            name,
            "1 tagged",
        );
        assert_contains(&folder.notes(&format!("{line} --force")), "2 tagged");
    }

    folder.write("c/a.txt", "Ann: this is what I typed\n");
    assert_kept(
        &folder,
        "detect c --to clean --out-dir c",
        "c/a.txt",
        "someone's transcript",
    );
}

#[cfg(unix)]
#[test]
fn the_cache_is_private() {
    use std::os::unix::fs::PermissionsExt;
    let folder = with_words();
    folder.succeed("stats a.tsv -o stats.tsv");
    let files = juncture_base::files::walk(&folder.home()).unwrap();
    assert!(files.len() >= 3);
    for file in files {
        assert_eq!(
            file.metadata().unwrap().permissions().mode() & 0o077,
            0,
            "{file:?}"
        );
    }
}

#[test]
fn a_closed_pipe_cuts_no_batch_clip_or_figure_short() {
    let folder = Folder::new();
    for number in 0..12 {
        folder.write(format!("c/{number}.tsv"), demo_words(90));
    }
    folder.write("c/9.ogg", std::fs::read(DEMO_AUDIO).unwrap());
    for line in [
        "detect c --out-dir t",
        "search c --word cabin --clips clips --figure a.svg",
    ] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let status = folder
            .command(line)
            .stdout(writer.try_clone().unwrap())
            .stderr(writer)
            .status();
        assert!(status.unwrap().success(), "{line}");
    }
    let count = |name: &str| {
        juncture_base::files::walk(&folder.join(name))
            .unwrap()
            .len()
    };
    assert_eq!([count("t"), count("clips")], [12, 2]);
    assert_contains(&folder.read("a.svg"), "</svg>");
}

#[test]
#[ignore = "needs strace"]
fn files_are_written_where_the_drive_refuses_flushes_permissions_and_locks() {
    let folder = with_words();
    let under = |fault: &str, line: &str| {
        let mut strace = command("strace");
        strace
            .current_dir(folder.path())
            .args(["-f", "-o", "/dev/null", "-e", fault, PROGRAM]);
        strace.args(line.split(' ')).output().unwrap()
    };
    for error in ["EINVAL", "EOPNOTSUPP", "ENOSYS", "EPERM"] {
        let fault = format!("inject=fsync,fdatasync,fchmod,chmod,flock:error={error}");
        for line in [
            "convert a.tsv -o out.tsv",
            "convert b.tsv -o out.tsv",
            &format!("detect a.tsv --out-dir {error}"),
        ] {
            let output = under(&fault, line);
            assert!(output.status.success(), "{error}: {}", stderr(&output));
        }
    }

    // A flush that really fails may have lost the bytes, so the old file stays.
    assert!(
        !under("inject=fsync:error=EIO", "convert a.tsv -o out.tsv")
            .status
            .success()
    );
    assert_eq!(rows(&folder.read("out.tsv")).len(), 20);

    let temporary_files = || {
        let names = folder
            .path()
            .read_dir()
            .unwrap()
            .map(|entry| entry.unwrap().file_name());
        names
            .filter(|name| name.to_string_lossy().ends_with(".tmp"))
            .count()
    };
    under("inject=fsync:signal=KILL", "convert a.tsv -o out.tsv");
    assert_eq!(temporary_files(), 1);
    folder.succeed("convert a.tsv -o other.tsv");
    assert_eq!(temporary_files(), 0);
}

//! The command line, on the demo and on small files.

use std::process::Command;

use crate::harness::*;

#[test]
fn detect_finds_the_audio_and_keeps_the_words_and_times() {
    let output = attempt(PROGRAM, args!["detect", DEMO]);
    assert_contains(&stderr(&output), "using the audio assets/demo.ogg");
    let tagged = rows(&stdout(&output));
    let given = rows(&read(DEMO));
    assert_eq!(tagged.len(), given.len());
    for (tagged, given) in tagged.iter().zip(&given) {
        for column in ["speaker", "start", "end", "word"] {
            assert_eq!(tagged.text(column), given.text(column));
        }
    }
}

#[test]
fn detect_writes_brackets_and_clean_text() {
    let text = juncture(args!["detect", DEMO, "--no-audio", "--to", "text"]);
    assert_contains(&text, "( did you ) + did you get any fishing done /?");
    let clean = juncture(args!["detect", DEMO, "--no-audio", "--to", "clean"]);
    assert_contains(&clean, "Did you get any fishing done?");
}

#[test]
fn prose_gets_the_commas_and_capitals_that_it_lacks() {
    let folder = Folder::new();
    let said = "so we drove down on friday and uh i'm going to see my sister in london";
    let bare = folder.write("bare.txt", format!("A: {said}\n"));
    let verbatim = juncture(args!["detect", bare, "--to", "verbatim"]);
    for written in ["on Friday", ", uh, I'm going", "in London"] {
        assert_contains(&verbatim, written);
    }

    // This model cannot write, so another does.
    let stood_in = juncture(args![
        "detect", bare, "--model", "kim2004", "--to", "verbatim"
    ]);
    for written in ["I'm going", "in London"] {
        assert_contains(&stood_in, written);
    }

    let own = "We drove, slowly, to london with Max.";
    let typed = folder.write("typed.txt", format!("A: {own}\n"));
    assert_contains(&juncture(args!["detect", typed, "--to", "clean"]), own);
}

#[test]
fn listening_says_what_it_lacks_before_it_downloads_anything() {
    let folder = Folder::new();
    let models = folder.join("models");
    let typed = folder.write("typed.txt", "A: so how was your trip\nB: it was good\n");
    let silent = refusal(args![
        "detect",
        DEMO,
        "--no-audio",
        "--listen",
        "--models",
        models
    ]);
    assert_contains(&silent, "demo.tsv: --listen needs the audio");
    let untimed = refusal(args![
        "detect", typed, "--audio", DEMO_AUDIO, "--listen", "--models", models
    ]);
    assert_contains(&untimed, "align them to the audio first");
    let without_model = refusal(args!["detect", DEMO, "--listen", "--models", models]);
    assert_contains(&without_model, "add --download");
}

#[test]
fn a_word_table_keeps_the_true_edges_of_utterances() {
    let folder = Folder::new();
    let stm = folder.write(
        "talk.stm",
        "talk 1 A 1.0 2.0 we went home\ntalk 1 A 24.0 24.5 yes\n",
    );
    let table = folder.join("talk.tsv");
    juncture(args!["convert", stm, "-o", table]);
    let edges: Vec<String> = rows(&read(&table))
        .iter()
        .map(|row| row.text("true_edges").to_owned())
        .collect();
    assert_eq!(edges, ["start", "-", "end", "both"]);
    assert_eq!(
        juncture(args!["detect", table]),
        juncture(args!["detect", stm])
    );
}

#[test]
fn results_do_not_depend_on_the_number_of_threads() {
    for arguments in [["detect", DEMO], ["pitch", DEMO_AUDIO]] {
        let output_with = |threads: &str| {
            let mut command = Command::new(PROGRAM);
            command.args(arguments).env("RAYON_NUM_THREADS", threads);
            stdout(&command.output().unwrap())
        };
        let alone = output_with("1");
        assert!(alone.len() > 1000);
        assert!(alone == output_with("3"));
    }
}

#[test]
fn pitch_stays_in_the_given_range_and_is_empty_where_unvoiced() {
    let table = juncture(args![
        "pitch",
        DEMO_AUDIO,
        "--floor",
        "100",
        "--ceiling",
        "400"
    ]);
    let mut frames = rows(&table);
    assert_eq!(frames[0].text("time"), "0.00");
    assert_eq!(frames[0].text("f0"), "");
    assert_eq!(frames[0].text("stylized"), "");

    frames.retain(|frame| !frame.text("f0").is_empty());
    assert!(frames.len() > 500);
    for frame in frames {
        assert!((95.0..410.0).contains(&frame.number("f0")));
    }
}

#[test]
fn a_feature_that_cannot_be_measured_is_na() {
    let first = &rows(&juncture(args!["features", DEMO]))[0];
    assert_eq!(first.text("word"), "so");
    assert_eq!(first.text("pause"), "0.2");
    assert_eq!(first.text("rhyme_z"), "NA");
    assert!(first.number("f0_mean").is_finite());
}

#[test]
fn the_table_of_features_says_which_times_are_estimates() {
    let folder = Folder::new();
    folder.write("typed.txt", "A: so we left\n");
    folder.write("timed.tsv", demo_words(3));
    for (file, expected) in [("typed.txt", "1"), ("timed.tsv", "0")] {
        let words = folder.table(&format!("features {file}"));
        let cells = Vec::from_iter(words.iter().map(|word| word.text("estimated")));
        assert_eq!(cells, [expected; 3], "{file}");
    }
}

#[test]
fn a_batch_goes_past_a_bad_file_keeps_stems_apart_and_resumes() {
    let folder = Folder::new();
    let input = folder.join("in");
    let out = folder.join("out");
    folder.write("in/a/x.ctm", "r A 0 1 yes\n");
    folder.write("in/b/x.ctm", "r A 0 1 no\n");
    folder.write("in/b/bad.ctm", "r A 0 1 so\nother A 1 1 no\n");

    let first_run = refusal(args!["detect", input, "--out-dir", out]);
    assert_contains(&first_run, "2 tagged");
    assert_contains(&first_run, "bad.ctm: the file holds several recordings");
    assert_eq!(rows(&read(out.join("a/x.tsv")))[0].text("word"), "yes");
    assert_eq!(rows(&read(out.join("b/x.tsv")))[0].text("word"), "no");

    folder.write("in/b/bad.ctm", "r A 0 1 so\n");
    let second_run = notes(args!["detect", input, "--out-dir", out]);
    assert_contains(&second_run, "1 tagged, 2 already done");
}

#[test]
fn a_trained_model_learns_a_planted_convention() {
    let folder = Folder::new();
    let mut lines = String::new();
    for thing in ["cat", "dog", "big house", "old green boat"] {
        lines += &format!("A: we saw {{ zorp }} the {thing} /\n");
    }
    let corpus = folder.write("corpus.txt", lines.repeat(30));
    let new = folder.write("new.txt", "A: we saw zorp the big house\n");
    let model = folder.join("own.model");

    for system in ["heeman1997", "lexical-tbl", "kim2004"] {
        juncture(args!["train", corpus, "--system", system, "-o", model]);
        let text = juncture(args!["detect", new, "--model", model, "--to", "text"]);
        assert_eq!(text, "A: we saw { zorp } the big house /\n", "{system}");
    }
    let rules = juncture(args!["models", "--rules", model]);
    assert_contains(&rules, "to discourse marker");

    let tagged = folder.join("tagged.tsv");
    juncture(args!["detect", corpus, "--model", model, "-o", tagged]);
    let score = juncture(args!["score", corpus, tagged]);
    assert_contains(&score, "filler\t120\t0\t0\t0.0");
}

#[test]
fn adapting_learns_from_people_and_not_from_the_machine() {
    const LINE: &str = "we drove { quickly } to the coast /";
    const BASE: &str = "lexical-tbl";
    let folder = Folder::new();
    let corpus = folder.write("corpus.txt", format!("A: {LINE}\n").repeat(60));
    let model = folder.join("own.model");

    let unreviewed = folder.join("tagged.tsv");
    juncture(args!["detect", corpus, "--model", BASE, "-o", unreviewed]);
    let message = refusal(args!["adapt", unreviewed, "--model", BASE, "-o", model]);
    assert_contains(&message, "these files have 0");

    let report = juncture(args!["adapt", corpus, "--model", BASE, "-o", model]);
    assert_contains(&report, "filler: 60 errors before");
    let tagged = juncture(args!["detect", corpus, "--model", model, "--to", "text"]);
    assert!(tagged.matches(LINE).count() >= 58, "{tagged}");
}

#[test]
fn a_missing_speech_model_is_named_with_its_place() {
    let folder = Folder::new();
    let aligning = refusal(args!["align", DEMO_AUDIO, DEMO, "--models", folder.path()]);
    assert_contains(&aligning, "--download");
    assert_contains(
        &aligning,
        folder.join("wav2vec2-base-960h").to_str().unwrap(),
    );
    let transcribing = refusal(args!["transcribe", DEMO_AUDIO, "--models", folder.path()]);
    assert_contains(&transcribing, "openai/whisper-base is missing");
}

#[test]
fn mistakes_are_named() {
    let unknown_model = refusal(args!["detect", DEMO, "--model", "nonesuch"]);
    assert_contains(&unknown_model, "kim2004");
    let no_model = refusal(args!["detect", DEMO, "--model", DEMO]);
    assert_contains(&no_model, "not a Juncture model");
    let onto_itself = refusal(args!["convert", DEMO, "-o", DEMO]);
    assert_contains(&onto_itself, "it is an input");
    let no_audio = refusal(args!["pitch", DEMO]);
    assert_contains(&no_audio, "assets/demo.tsv: this is not WAV");
}

#[test]
fn without_ffmpeg_only_rare_audio_is_refused_and_the_cure_is_named() {
    let no_programs = Folder::new();
    let pitch = |audio: &str| {
        let mut command = Command::new(PROGRAM);
        command
            .args(["pitch", audio])
            .env("PATH", no_programs.path());
        command.output().unwrap()
    };

    assert!(pitch("tests/audio/video.mp4").status.success());
    for audio in ["tests/audio/dictation.wma", "tests/audio/surround.m4a"] {
        let output = pitch(audio);
        assert_eq!(output.status.code(), Some(1));
        assert_contains(&stderr(&output), audio);
        assert_contains(&stderr(&output), "install ffmpeg");
    }
}

#[test]
fn the_models_are_listed_with_their_licences() {
    let models = rows(&juncture(args!["models"]));
    let kim2004 = models.iter().find(|row| row.text("model") == "kim2004");
    assert_contains(kim2004.unwrap().text("licence"), "CC BY-NC-SA");
}

#[test]
#[cfg(target_os = "linux")]
fn without_a_display_the_program_names_detect() {
    let mut command = Command::new(PROGRAM);
    command.env_remove("DISPLAY").env_remove("WAYLAND_DISPLAY");
    let output = command.output().unwrap();
    assert!(!output.status.success());
    assert_contains(&stderr(&output), "juncture detect");
}

#[test]
#[ignore = "needs prlimit"]
fn a_table_over_the_limit_is_refused_within_a_gigabyte() {
    let folder = Folder::new();
    let rows = "A\t1\t1.2\tyes\n".repeat(2_100_000);
    folder.write("a.tsv", format!("speaker\tstart\tend\tword\n{rows}"));
    let output = command("prlimit")
        .current_dir(folder.path())
        .args([
            "--as=1000000000",
            PROGRAM,
            "convert",
            "a.tsv",
            "-o",
            "b.tsv",
        ])
        .output()
        .unwrap();
    assert_eq!(output.status.code(), Some(1));
    assert_contains(&stderr(&output), "over the limit of 2000000");
}

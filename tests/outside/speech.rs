//! The speech models, which download on first use.

use std::path::{Path, PathBuf};

use juncture_audio::Audio;
use juncture_base::Progress;
use juncture_speech::{ALIGNER, Aligner};
use juncture_transcript::{Correction, Span, Transcript, text_of};

use super::data::*;
use crate::harness::*;

pub fn models_folder() -> PathBuf {
    match std::env::var_os("JUNCTURE_MODELS") {
        Some(folder) => folder.into(),
        None => Path::new(env!("CARGO_TARGET_TMPDIR")).join("models"),
    }
}

#[test]
#[ignore = "downloads the speech models"]
fn the_demo_is_recognized_and_aligned() {
    let folder = Folder::new();
    let models = models_folder();
    let clip = folder.join("clip.wav");
    tool(
        "sox",
        args![DEMO_AUDIO, clip, "remix", "1", "trim", "0", "3.5"],
    );

    let heard = juncture(args![
        "transcribe",
        clip,
        "--download",
        "--models",
        models,
        "--to",
        "verbatim"
    ]);
    assert_contains(&heard.to_lowercase(), "how was your trip up north");

    let typed = folder.write("clip.txt", "A: So, uh, how was your trip up north?");
    let aligned = juncture(args![
        "align",
        clip,
        typed,
        "--download",
        "--models",
        models
    ]);
    let mut near = 0;
    for (found, right) in rows(&aligned).iter().zip(&rows(&read(DEMO))) {
        near += usize::from((found.number("start") - right.number("start")).abs() <= 0.1);
    }
    assert!(near >= 7, "{aligned}");
}

#[test]
#[ignore = "downloads the speech models"]
fn listening_hears_the_demos_sentence_ends_and_a_project_keeps_them() {
    let folder = Folder::new();
    let project = folder.join("demo.juncture");
    let models = models_folder();
    juncture(args![
        "detect",
        DEMO,
        "--listen",
        "--download",
        "--models",
        models,
        "-o",
        project
    ]);

    let saved: serde_json::Value = serde_json::from_str(&read(&project)).unwrap();
    assert_eq!(saved["version"], 6);
    let words = saved["transcript"]["speakers"][0]["words"]
        .as_array()
        .unwrap();
    let heard = |text: &str, odds: &str| {
        let word = words.iter().find(|word| word["text"] == text).unwrap();
        word["heard"][odds].as_f64().unwrap()
    };
    // "how was your trip up north"
    assert!(heard("your", "end") < -2.0);
    assert!(heard("north", "end") > 0.0 && heard("north", "question") > 0.0);

    // No model is needed the second time.
    let again = juncture(args![
        "detect",
        project,
        "--listen",
        "--models",
        folder.path()
    ]);
    assert_eq!(again, juncture(args!["convert", project]));
    assert_ne!(again, juncture(args!["detect", DEMO]));
}

/// The rows that `transcribe` gives, in order of time.
fn transcribed(audio: &Path) -> Vec<Row> {
    let mut rows = rows(&juncture(args![
        "transcribe",
        audio,
        "--download",
        "--models",
        models_folder()
    ]));
    rows.sort_by(|a, b| a.number("start").total_cmp(&b.number("start")));
    rows
}

fn bare(row: &Row) -> String {
    row.text("word")
        .to_lowercase()
        .replace([',', '.', '?', '!'], "")
}

/// The first 45 seconds of an interview.
fn interview(folder: &Folder) -> PathBuf {
    let clip = folder.join("interview.wav");
    tool(
        "sox",
        args![
            data("audio/interviews/CAR0002.flac"),
            clip,
            "trim",
            "0",
            "45"
        ],
    );
    clip
}

#[test]
#[ignore = "downloads the speech models"]
fn noise_and_a_tune_give_no_words() {
    let folder = Folder::new();
    let sound = folder.join("sound.wav");
    for synth in ["40 pinknoise", "0.5 pluck C4 pad 0 0.3 repeat 9"] {
        let mut arguments = args!["-R", "-n", "-r", "16000", sound, "synth"].to_vec();
        arguments.extend(synth.split(' ').map(std::ffi::OsStr::new));
        tool("sox", &arguments);
        let message = refusal(args![
            "transcribe",
            sound,
            "--download",
            "--models",
            models_folder()
        ]);
        assert_contains(&message, "no speech was recognized");
    }
}

#[test]
#[ignore = "needs the data, and downloads the speech models"]
fn an_interview_gets_its_speakers_and_a_second_microphone_adds_nothing() {
    let folder = Folder::new();
    let near = interview(&folder);
    let alone = transcribed(&near);
    let said = rows(&read(data("audio/interviews/CAR0002.tsv")));
    let (mut timely, mut right) = (0, 0);
    for row in &alone {
        let is_same = |other: &&Row| {
            bare(other) == bare(row) && (other.number("start") - row.number("start")).abs() < 0.1
        };
        if let Some(same) = said.iter().find(is_same) {
            timely += 1;
            right += usize::from((same.text("speaker") == "D") == (row.text("speaker") == "A"));
        }
    }
    assert!(
        timely >= 60 && right * 100 >= timely * 93,
        "{right} of {timely}"
    );

    let (far, both) = (folder.join("far.wav"), folder.join("both.wav"));
    tool(
        "sox",
        args![
            "-R", near, far, "gain", "-9", "lowpass", "2500", "reverb", "60", "pad", "0.004"
        ],
    );
    tool("sox", args!["-M", near, far, both]);
    let doubled = transcribed(&both);
    assert!(
        doubled.len().abs_diff(alone.len()) <= 3,
        "{} for {}",
        doubled.len(),
        alone.len()
    );
}

#[test]
#[ignore = "needs the data, and downloads the speech models"]
fn a_word_that_is_said_twelve_times_stays_and_so_does_what_follows() {
    let folder = Folder::new();
    let whole = data("audio/interviews/CAR0002.flac");
    let [before, no, after, joined] =
        ["before", "no", "after", "joined"].map(|name| folder.join(format!("{name}.wav")));
    tool("sox", args![whole, before, "trim", "0", "=7.5"]);
    tool(
        "sox",
        args![
            whole, no, "trim", "41.94", "=42.25", "pad", "0", "0.05", "repeat", "11"
        ],
    );
    tool("sox", args![whole, after, "trim", "87.3", "=95"]);
    tool("sox", args![before, no, after, joined]);

    let words: Vec<String> = transcribed(&joined).iter().map(bare).collect();
    let text = words.join(" ");
    let repeats = words.iter().filter(|word| *word == "no").count();
    assert!((10..=14).contains(&repeats), "{text}");
    assert_contains(&text, "that you mentioned");
}

#[test]
#[ignore = "needs the data, and downloads the speech models"]
fn align_marks_speech_that_was_not_typed_and_text_that_was_not_said() {
    let folder = Folder::new();
    let mut said = rows(&read(data("audio/interviews/CAR0002.tsv")));
    said.sort_by(|a, b| a.number("start").total_cmp(&b.number("start")));
    let between = |start: f64, end: f64| {
        let words = said
            .iter()
            .filter(|row| (start..end).contains(&row.number("start")));
        words.map(bare).collect::<Vec<_>>().join(" ")
    };
    let unsaid = "the committee will reconvene on thursday to approve next year's budget";
    let text = format!(
        "A: {} {unsaid} {} {}",
        between(0.0, 8.0),
        between(8.0, 14.0),
        between(33.0, 43.0)
    );
    let typed = folder.write("typed.txt", text);
    let project = folder.join("aligned.juncture");
    let models = models_folder();
    let notes = notes(args![
        "align",
        interview(&folder),
        typed,
        "--download",
        "--models",
        models,
        "-o",
        project
    ]);
    assert_contains(&notes, "words of the transcript were not heard");
    assert_contains(&notes, "the transcript lacks the speech from 0:1");

    let marked = read(&project).matches(r#""alignment":"not_heard""#).count();
    assert!((10..=12).contains(&marked), "{marked}");
    let aligned = rows(&juncture(args!["convert", project]));
    let hour = |rows: &[Row]| {
        rows.iter()
            .find(|row| bare(row) == "hour")
            .unwrap()
            .number("start")
    };
    assert!((hour(&aligned) - hour(&said)).abs() < 0.2);
}

#[test]
#[ignore = "downloads the speech models"]
fn typed_words_are_aligned_and_the_others_keep_their_times() {
    let progress = Progress::none();
    let models = models_folder();
    ALIGNER.fetch(&models, &progress).unwrap();
    let audio = Audio::open(&[data("audio/interviews/CAR0002.flac")], &progress).unwrap();
    let table = data("audio/interviews/CAR0002.tsv");
    let right = juncture_formats::read(&table, &Default::default())
        .unwrap()
        .transcript;

    // Three words in every twenty are taken for one other word, and then typed again.
    let mut transcript = right.clone();
    for first in (5..200).step_by(20) {
        let said = text_of(&right.speakers[0].words[first..first + 3]);
        for (count, text) in [(3, "zzz"), (1, said.as_str())] {
            let span = Span {
                speaker: 0,
                words: first..first + count,
            };
            Correction::Retype(text.into())
                .step(&transcript, &span)
                .unwrap()
                .apply(&mut transcript);
        }
    }
    let typed_near = |transcript: &Transcript| {
        let pairs = transcript.words().zip(right.words());
        pairs
            .filter(|(word, right)| {
                word.typed && !word.is_estimated() && (word.start - right.start).abs() <= 0.1
            })
            .count()
    };
    assert_eq!(typed_near(&transcript), 0);

    let before = transcript.clone();
    Aligner::read(&models)
        .unwrap()
        .time_typed_words(&mut transcript, &audio, &Default::default(), &progress)
        .unwrap();
    assert!(
        typed_near(&transcript) >= 24,
        "{} of 30",
        typed_near(&transcript)
    );
    assert!(
        transcript
            .words()
            .zip(before.words())
            .all(|(now, then)| now.typed || now == then)
    );
}

pub fn spoken(folder: &Folder, name: &str, voice: &str, text: &str) -> PathBuf {
    let path = folder.join(name);
    tool(
        "espeak-ng",
        args!["-v", voice, "-s", "150", "-w", path, text],
    );
    path
}

fn text_of_rows(rows: &[Row]) -> String {
    Vec::from_iter(rows.iter().map(bare)).join(" ")
}

#[test]
#[ignore = "downloads the speech models"]
fn another_language_is_told_from_the_sound_and_written_with_its_own_letters_and_fillers() {
    let folder = Folder::new();
    let text = "Nous sommes allés à la gare hier matin. Euh, le train était déjà parti. Est-ce que tu viens demain ?";
    let rows = transcribed(&spoken(&folder, "synthetic.wav", "fr", text));
    assert_contains(
        &text_of_rows(&rows),
        "allés à la gare hier matin euh le train était déjà parti",
    );
    let filler = rows.iter().find(|row| bare(row) == "euh").unwrap();
    assert_eq!(filler.text("filler"), "filled_pause");
}

#[test]
#[ignore = "downloads the speech models"]
fn chinese_is_aligned_by_the_recognizer() {
    let folder = Folder::new();
    let sentences = ["我们昨天去北京。", "今天天气很好。", "你明天有时间吗？"];
    let parts = [0, 1, 2].map(|n| {
        spoken(
            &folder,
            &format!("{n}.wav"),
            "cmn-latn-pinyin",
            sentences[n],
        )
    });
    let audio = folder.join("synthetic.wav");
    tool("sox", args![parts[0], parts[1], parts[2], audio]);
    let text = folder.write("a.txt", sentences.concat());
    let models = models_folder();
    let words = rows(&juncture(args![
        "align",
        audio,
        text,
        "--download",
        "--models",
        models
    ]));

    let mut start = 0.0;
    for (part, first) in parts.iter().zip(["我", "今", "你"]) {
        let word = words
            .iter()
            .find(|row| row.text("word").starts_with(first))
            .unwrap();
        assert!(
            (word.number("start") - start).abs() < 0.2,
            "{first}: {}",
            word.text("start")
        );
        start += Audio::open(std::slice::from_ref(part), &Progress::none())
            .unwrap()
            .seconds();
    }
}

#[test]
#[ignore = "downloads the speech models"]
fn whispering_is_written_down() {
    let folder = Folder::new();
    let aloud = spoken(&folder, "a.wav", "en-us", "we went into the room");
    let whispered = spoken(
        &folder,
        "b.wav",
        "en-us+whisper",
        "please do not wake the baby, she is sleeping",
    );
    tool(
        "sox",
        args![aloud, whispered, aloud, folder.join("synthetic.wav")],
    );
    assert_contains(
        &text_of_rows(&transcribed(&folder.join("synthetic.wav"))),
        "she is sleeping",
    );
}

#[test]
#[ignore = "downloads the speech models"]
fn one_reader_is_one_speaker() {
    let rows = transcribed(&data("audio/boundaries/dr1-mcpm0.flac"));
    assert!(rows.iter().all(|row| row.text("speaker") == "A"));
}

#[test]
#[ignore = "downloads the speech models"]
fn a_folder_is_transcribed_and_aligned_once_past_a_bad_file() {
    let folder = Folder::new();
    let clip = std::fs::read("tests/speech/clip.flac").unwrap();
    for name in ["in/a.flac", "in/sub/b.flac"] {
        folder.write(name, &clip);
    }
    folder.write("in/bad.wav", "no sound");
    let run = |line: &str| {
        let mut command = folder.command(&format!("{line} --download"));
        stderr(
            &command
                .arg("--models")
                .arg(models_folder())
                .output()
                .unwrap(),
        )
    };
    let first = run("transcribe in --out-dir words");
    assert_contains(&first, "2 transcribed, 0 already done");
    assert_contains(&first, "bad.wav");
    assert_contains(
        &run("transcribe in --out-dir words"),
        "0 transcribed, 2 already done",
    );

    folder.write("in/a.txt", "A: how was your trip\n");
    folder.write("list", "in/a.txt\n");
    assert_contains(&run("align --list list --out-dir times"), "1 aligned");
    assert_contains(
        &run("align in --out-dir times"),
        "0 aligned, 1 already done",
    );
    assert_contains(&read(folder.join("times/a.tsv")), "IH1");

    let unsaid = "A: purple elephants seldom juggle flaming kitchen chairs during Thursday's council meetings\n";
    folder.write("in/a.txt", unsaid);
    for _ in 0..2 {
        assert_contains(
            &run("align in --out-dir times"),
            "in/a.txt: most of the words were not heard",
        );
    }
}

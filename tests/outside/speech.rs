//! The speech models, which download on first use, on the demo.

use std::path::{Path, PathBuf};

use crate::args;
use crate::common::*;

fn models_folder() -> PathBuf {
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
    let aligned = juncture(args!["align", clip, typed, "--models", models]);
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
    assert_eq!(saved["version"], 2);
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

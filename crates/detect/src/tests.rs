//! Tests of whole models, as the front ends load and run them.

use std::sync::LazyLock;

use juncture_base::Progress;
use juncture_formats::{parse, unparse};
use juncture_transcript::{Transcript, Word, violation};
use proptest::prelude::*;

use super::adapted::{Adapted, Saved};
use super::catalog::{Bundled, find_bundled};
use super::{About, BUNDLED, Model, model_file};

static MODELS: LazyLock<Vec<Model>> = LazyLock::new(|| {
    BUNDLED
        .iter()
        .map(|bundled| Model::load(bundled.name).unwrap())
        .collect()
});

fn untagged(text: &str) -> Transcript {
    let mut transcript = parse(text);
    transcript.clear_tags(|_| true);
    transcript
}

fn detected(model: &Model, transcript: &Transcript) -> Transcript {
    let mut tagged = transcript.clone();
    model
        .detect(&mut tagged, None, &Progress::default())
        .unwrap();
    tagged
}

#[test]
fn every_model_finds_a_plain_repeat_and_a_filled_pause() {
    let transcript = untagged("we drove to the the coast with uh my brother");
    for model in MODELS.iter() {
        let found = unparse(&detected(model, &transcript));
        assert!(
            found.starts_with("we drove to ( the ) + the coast with { uh } my brother /"),
            "{}: {found}",
            model.about().name
        );
    }
}

#[test]
fn words_without_times_are_not_each_a_unit() {
    let mut transcript = untagged("we drove to the coast with my brother");
    for word in transcript.words_mut() {
        word.set_timing(juncture_transcript::Timing::Unknown);
    }
    for model in MODELS.iter() {
        assert_eq!(
            unparse(&detected(model, &transcript)),
            "we drove to the coast with my brother /",
            "{}",
            model.about().name
        );
    }
}

#[derive(Debug)]
struct RandomWord {
    text: &'static str,
    speaker: &'static str,
    /// The seconds from this word's start to the next one's.
    step: f64,
}

prop_compose! {
    fn random_word()(
        text in prop::sample::select(vec![
            "i", "I,", "uh", "th-", "the", "you", "know", "[noise]", "do", "n't", "yeah.", "é", "?",
        ]),
        speaker in prop::sample::select(vec!["A", "B"]),
        step in 0.0..1.0,
    ) -> RandomWord {
        RandomWord { text, speaker, step }
    }
}

fn conversation(said: &[RandomWord]) -> Transcript {
    let mut transcript = Transcript::default();
    let mut time = 0.0;
    for random in said {
        // The step is below 1, so its square leaves a pause before the next word.
        let duration = random.step * random.step;
        let word = Word::new(random.text, time, time + duration);
        transcript.speaker_mut(random.speaker).words.push(word);
        time += random.step;
    }
    transcript
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(24))]

    #[test]
    fn every_model_gives_consistent_tags(said in prop::collection::vec(random_word(), 0..130)) {
        let transcript = conversation(&said);
        for model in MODELS.iter() {
            for speaker in detected(model, &transcript).speakers {
                prop_assert_eq!(violation(&speaker.words), None);
            }
        }
    }
}

/// How the error for a file of version 9 ends.
const TOO_NEW: &str =
    "has format version 9, and this Juncture reads up to version 1; update Juncture";

const FIRST_NEURAL: &[u8] = include_bytes!("../../../tests/released/version-1/neural.safetensors");
const NEURAL_TOO_NEW: &str =
    "has format version 9, and this Juncture reads up to version 3; update Juncture";

fn bundled(name: &str) -> &'static Bundled {
    find_bundled(name).unwrap()
}

/// Overwrites the first `old` in a file with `new`, which is as long.
fn patched(file: &[u8], old: &str, new: &str) -> Vec<u8> {
    let start = file
        .windows(old.len())
        .position(|window| window == old.as_bytes())
        .unwrap();
    let mut file = file.to_vec();
    file[start..start + old.len()].copy_from_slice(new.as_bytes());
    file
}

fn with_later_header(file: &[u8]) -> Vec<u8> {
    patched(file, "juncture-model 1 ", "juncture-model 9 ")
}

fn later_neural_file() -> Vec<u8> {
    patched(FIRST_NEURAL, r#""version":"1""#, r#""version":"9""#)
}

/// The file of an adapted model that changes nothing in its base.
fn adapted_file(base_file: &[u8]) -> Vec<u8> {
    let saved = Saved {
        about: About {
            name: "adapted".into(),
            summary: String::new(),
            licence: String::new(),
        },
        base_file: base_file.to_vec(),
        classifiers: Vec::new(),
    };
    model_file::write(Adapted::SYSTEM, &saved).unwrap()
}

/// Loads a model from disk, with an acoustic stage beside it if one is given.
fn load(file: &[u8], acoustic_json: Option<&str>) -> anyhow::Result<Model> {
    let folder = tempfile::tempdir()?;
    let path = folder.path().join("mine.model");
    std::fs::write(&path, file)?;
    if let Some(json) = acoustic_json {
        std::fs::write(folder.path().join("mine.acoustic.json"), json)?;
    }
    Model::load(path.to_str().unwrap())
}

#[track_caller]
fn assert_refused(loaded: anyhow::Result<Model>, expected: &str) {
    let Err(error) = loaded else {
        panic!("the model was accepted");
    };
    let message = format!("{error:#}");
    assert!(message.ends_with(expected), "{message}");
}

#[test]
fn files_of_the_first_version_are_read() {
    let stage = include_str!("../../../tests/released/version-1/neural.acoustic.json");
    for file in [(bundled("lexical-tbl").file)(), FIRST_NEURAL] {
        let model = load(file, Some(stage)).unwrap();
        assert!(model.acoustic.is_some());
        load(&adapted_file(file), None).unwrap();
    }
}

#[test]
fn a_model_of_a_later_version_is_refused() {
    let expected = format!("mine.model: the model {TOO_NEW}");
    let later_rules = with_later_header((bundled("lexical-tbl").file)());
    assert_refused(load(&later_rules, None), &expected);
    assert_refused(load(&later_neural_file(), None), NEURAL_TOO_NEW);
}

#[test]
fn an_adapted_model_is_refused_if_it_or_its_base_is_of_a_later_version() {
    let base = (bundled("lexical-tbl").file)();
    assert_refused(load(&with_later_header(&adapted_file(base)), None), TOO_NEW);
    assert_refused(load(&adapted_file(&with_later_header(base)), None), TOO_NEW);
    assert_refused(
        load(&adapted_file(&later_neural_file()), None),
        NEURAL_TOO_NEW,
    );
}

#[test]
fn an_acoustic_stage_of_a_later_version_is_refused_whatever_its_fields() {
    let json = r#"{"format": "juncture-acoustic", "version": 9, "layers": []}"#;
    assert_refused(
        load((bundled("lexical-tbl").file)(), Some(json)),
        &format!("mine.acoustic.json: the acoustic stage {TOO_NEW}"),
    );
}

#[test]
fn a_sentence_that_a_recognizer_let_go_on_is_less_likely_to_end_than_a_typed_one() {
    let typed = untagged("I took a pill, and that did help. Then I slept. It is better now.");
    let mut recognized = typed.clone();
    for word in recognized.words_mut() {
        word.recognizer_score = Some(0.9);
    }
    let p_end = |transcript: &Transcript, index: usize| {
        let tagged = detected(&MODELS[0], transcript);
        tagged.speakers[0].words[index].probs.unwrap().su[0]
    };
    assert!(p_end(&recognized, 3) < p_end(&typed, 3));
    assert_eq!(p_end(&recognized, 7), p_end(&typed, 7));
}

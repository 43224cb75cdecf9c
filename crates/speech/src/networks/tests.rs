//! The networks against their reference implementation, whose output `benches/reference.py` has written down.

use std::path::PathBuf;

use juncture_audio::Audio;
use juncture_base::Progress;
use juncture_learn::{argmax, softmax};
use serde::Deserialize;

use super::RATE;
use super::vocabulary::START;
use super::wav2vec2::{Emission, Wav2Vec2};
use super::whisper::Whisper;
use crate::store::{ALIGNER, Pretrained, Size};

#[derive(Deserialize)]
struct Reference {
    /// For each step of greedy decoding, the best tokens with their log probabilities.
    whisper: Vec<Vec<(usize, f32)>>,
    turbo: Vec<Vec<(usize, f32)>>,
    wav2vec2: Vec<Emission>,
}

fn in_repository(path: &str) -> PathBuf {
    juncture_testing::project_file(path)
}

fn reference() -> Reference {
    serde_json::from_slice(&std::fs::read(in_repository("tests/speech/reference.json")).unwrap())
        .unwrap()
}

/// Some seconds of the demo's synthetic speech.
fn clip() -> Vec<f32> {
    let path = in_repository("tests/speech/clip.flac");
    let audio = Audio::open(&[path], &Progress::default()).unwrap();
    audio
        .resampled(None, 0.0, audio.frames() as usize, RATE)
        .unwrap()
}

fn network<T>(
    model: &Pretrained,
    read: fn(&juncture_learn::weights::Weights) -> anyhow::Result<T>,
) -> T {
    let models = crate::models_folder(&in_repository("target/tmp"));
    model.fetch(&models, &Progress::default()).unwrap();
    model.network(&models, read).unwrap()
}

#[test]
#[ignore = "downloads the speech models"]
fn whisper_gives_what_transformers_gives() {
    compare_whisper(Size::Base, reference().whisper, 1.0);
}

#[test]
#[ignore = "downloads the speech models"]
fn turbo_gives_what_transformers_gives() {
    // Rounding to 8 bits adds up over its 32 layers, and shows where the model itself is unsure.
    compare_whisper(Size::Turbo, reference().turbo, 3.0);
}

/// `slack` multiplies the differences that are allowed, but not for a token that Transformers is sure of.
fn compare_whisper(size: Size, steps: Vec<Vec<(usize, f32)>>, slack: f32) {
    let model = network(size.model(), Whisper::read);
    let sound = model.hear(&clip()).unwrap();
    let task = model
        .controls
        .task(juncture_transcript::Language::ENGLISH)
        .unwrap();
    let mut text = model.text(&sound, &[]);
    let mut shares = text.next_logits(&[&[START][..], &task].concat()).unwrap();

    let mut differences = Vec::new();
    for best in steps {
        softmax(&mut shares);
        differences.extend(
            best.iter()
                .map(|&(token, right)| (shares[token].ln() - right).abs()),
        );
        let (token, right) = best[0];
        let allowed = if right.exp() > 0.9 { 0.1 } else { 0.1 * slack };
        assert!(
            (shares[token] - right.exp()).abs() < allowed,
            "token {token}"
        );
        shares = text.next_logits(&[token]).unwrap();
    }
    let mean = differences.iter().sum::<f32>() / differences.len() as f32;
    println!("Whisper's log probabilities differ by {mean:.2}");
    assert!(mean < 0.3 * slack);
}

#[test]
#[ignore = "downloads the speech models"]
fn wav2vec2_gives_what_transformers_gives() {
    let ours = network(&ALIGNER, Wav2Vec2::read)
        .hear(&clip())
        .unwrap()
        .emissions;
    let theirs = reference().wav2vec2;
    assert_eq!(ours.len(), theirs.len());

    let frames = ours.iter().zip(&theirs);
    let disagreements = frames
        .filter(|(ours, theirs)| argmax(*ours) != argmax(*theirs))
        .count();
    let pairs = ours.as_flattened().iter().zip(theirs.as_flattened());
    let mean = pairs.clone().map(|(a, b)| (a - b).abs()).sum::<f32>() / pairs.len() as f32;
    println!(
        "wav2vec 2.0's log odds differ by {mean:.2}, and its best label in {disagreements} frames"
    );
    // With the 7-bit weights of AVX2, these are 1.0 and one frame in 19.
    assert!(mean < 1.4 && disagreements * 12 < ours.len());
}

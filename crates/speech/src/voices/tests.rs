//! The demo's two synthetic voices, mixed into one channel.

use super::*;

/// Runs `check` on the voices of the words that `is_taken` picks, with each word's right speaker.
fn with_demo(is_taken: impl Fn(usize) -> bool, check: impl Fn(&Voices, &[usize])) {
    let assets = juncture_testing::project_file("assets");
    let progress = &Progress::default();
    let audio = Audio::open(&[assets.join("demo.ogg")], progress).unwrap();
    let document = juncture_formats::read(&assets.join("demo.tsv"), &Default::default());
    let transcript = document.unwrap().transcript;

    let mut said: Vec<_> = transcript
        .words_with_ids()
        .filter(|(id, _)| is_taken(id.speaker))
        .collect();
    said.sort_by(|(_, a), (_, b)| a.start.total_cmp(&b.start));
    let (speakers, words): (Vec<usize>, Vec<&Word>) =
        said.iter().map(|&(id, word)| (id.speaker, word)).unzip();
    let activity = Activity::of(&audio, None, progress).unwrap();
    check(
        &Voices::measure(&words, &audio, None, &activity, progress).unwrap(),
        &speakers,
    );
}

fn share_right(voices: &[usize], speakers: &[usize]) -> f64 {
    let right = voices
        .iter()
        .zip(speakers)
        .filter(|(voice, speaker)| voice == speaker);
    right.count() as f64 / speakers.len() as f64
}

#[test]
fn two_voices_are_found_and_told_apart_and_one_stays_one() {
    let progress = &Progress::default();
    with_demo(
        |_| true,
        |voices, speakers| {
            for wanted in [None, Some(2)] {
                assert!(
                    share_right(&voices.tell_apart(wanted, progress).unwrap(), speakers) > 0.93
                );
            }
        },
    );
    with_demo(
        |speaker| speaker == 1,
        |voices, speakers| {
            assert_eq!(
                voices.tell_apart(None, progress).unwrap(),
                vec![0; speakers.len()]
            )
        },
    );
}

#[test]
fn a_few_corrected_words_bring_the_rest_of_their_speaker_along() {
    with_demo(
        |_| true,
        |voices, speakers| {
            let mut labels = vec![Label::Guessed(0); speakers.len()];
            for word in (0..speakers.len())
                .filter(|&word| speakers[word] == 1)
                .take(8)
            {
                labels[word] = Label::Sure(1);
            }
            let improved = voices.improve(&labels, 2, &Progress::default()).unwrap();
            assert!(share_right(&improved, speakers) > 0.93);
        },
    );
}

#[test]
fn words_without_any_voice_go_to_one_speaker() {
    let progress = &Progress::default();
    let audio = Audio::of_samples(16_000, 1, &[0.0; 16_000]).unwrap();
    let activity = Activity::of(&audio, None, progress).unwrap();
    let words = [&Word::new("a", 0.1, 0.5), &Word::new("b", 5.0, 5.0)];
    let voices = Voices::measure(&words, &audio, None, &activity, progress).unwrap();
    assert_eq!(voices.tell_apart(Some(3), progress).unwrap(), [0, 0]);
    let labels = [Label::Guessed(1), Label::Sure(1)];
    assert_eq!(voices.improve(&labels, 2, progress).unwrap()[1], 1);
}

//! The cues that are written.

use juncture_transcript::Word;

use super::*;

const SENTENCE: &str = "When we finally got to the cabin by the lake that night, \
    nobody could remember where my brother had hidden the only key /";

/// The length in seconds and the lines of each cue.
fn cues(transcript: &Transcript) -> Vec<(f64, Vec<String>)> {
    let cue = |text: &str| {
        let mut lines = text.lines().skip(1);
        let time = crate::clock::time_range(lines.next().unwrap()).unwrap();
        (time.end - time.start, lines.map(str::to_owned).collect())
    };
    written("srt", transcript)
        .split_terminator("\n\n")
        .map(cue)
        .collect()
}

fn texts(transcript: &Transcript) -> Vec<String> {
    cues(transcript)
        .into_iter()
        .map(|(_, lines)| lines.join(" "))
        .collect()
}

#[test]
fn a_long_unit_is_cut_at_its_comma_or_else_at_its_pause() {
    let second = "nobody could remember where my brother had hidden the only key.";
    assert_eq!(texts(&parse(SENTENCE))[1], second);

    let mut transcript = parse(&SENTENCE.replace(',', ""));
    for word in &mut transcript.speakers[0].words[14..] {
        (word.start, word.end) = (word.start + 0.6, word.end + 0.6);
    }
    assert_eq!(
        texts(&transcript)[1],
        "remember where my brother had hidden the only key."
    );
}

#[test]
fn no_cue_is_too_long_and_no_word_is_lost() {
    let mut random = fastrand::Rng::with_seed(1);
    let mut transcript = Transcript::default();
    let mut clock = 0.0;
    for _ in 0..2000 {
        let text = "é".repeat(random.choice([1, 3, 5, 9, 20, 100]).unwrap());
        let length = random.choice([0.1, 0.3, 1.0, 9.0]).unwrap();
        let name = random
            .choice(["A", "A", "Maria de la Cruz Ortega"])
            .unwrap();
        transcript
            .speaker_mut(name)
            .words
            .push(Word::new(text, clock, clock + length));
        clock += length + random.choice([0.0, 0.0, 0.5]).unwrap();
    }
    for (seconds, lines) in cues(&transcript) {
        assert!(seconds < 7.0015 && lines.len() <= 2, "{seconds} {lines:?}");
        assert!(
            lines.iter().all(|line| line.chars().count() <= 42),
            "{lines:?}"
        );
    }
    let letters: usize = transcript
        .words()
        .map(|word| word.text.chars().count())
        .sum();
    assert_eq!(
        texts(&transcript).concat().matches(['é', 'É']).count(),
        letters
    );
}

#[test]
fn srt_shows_signs_as_they_are_and_opens_no_tag() {
    assert_eq!(texts(&parse("x < 3 at R&D /")), ["X < 3 at R&D."]);
    let tagged = parse("so a<b>c &amp; x{\\an8} y-->d /");
    assert_eq!(
        texts(&tagged),
        ["So a<\u{200b}b>c &\u{200b}amp; x{\u{200b}\\an8} y-\u{200b}->d."]
    );
}

//! The cues in the places that linguists study: rises, creak, overlap and pauses.

use juncture_transcript::spelling::Tokens;
use juncture_transcript::{PitchEdit, Word};

use super::phrases::SyntheticSpeech;
use crate::contour::Shape;
use crate::features::Feature;
use crate::{Fluency, Missing, Timeline, tighten};

#[test]
fn a_rise_of_an_octave_survives_at_any_speed_and_across_a_consonant() {
    for hz in [95.0, 110.0, 210.0] {
        for (seconds, gap) in [(0.2, 0.0), (0.4, 0.0), (0.7, 0.0), (0.4, 0.08)] {
            let mut speech = SyntheticSpeech::after_warm_up(hz);
            speech.word(|speech| {
                speech.glide(0.2, hz, hz);
                speech.glide(seconds / 2.0, hz, 1.4 * hz);
                speech.pause(gap);
                speech.glide(seconds / 2.0, 1.45 * hz, 2.0 * hz);
                speech.glide(0.05, 2.0 * hz, 2.0 * hz);
            });
            let cues = speech.last_features(&speech.prosody());
            let case = format!("{hz} Hz in {seconds} s: {cues:?}");
            assert!((cues[Feature::F0End] - 12.0).abs() < 1.5, "{case}");
            assert_eq!(
                cues[Feature::Contour],
                f32::from(Shape::Rise as u8),
                "{case}"
            );
            assert!(cues[Feature::ContourSize] > 10.0, "{case}");
        }
    }
}

#[test]
fn a_persons_f0_is_trusted_even_where_it_jumps() {
    let mut speech = SyntheticSpeech::after_warm_up(130.0);
    speech.word(|speech| speech.glide(0.5, 130.0, 130.0));
    let prosody = speech.prosody();
    speech.transcript.pitch = speech.transcript.pitch.with(PitchEdit {
        channel: Some(0),
        first_frame: (speech.now() * 100.0) as usize - 20,
        hz: vec![260.0; 25],
    });
    for corrected in [prosody.corrected(&speech.transcript), speech.prosody()] {
        let end = speech.last_features(&corrected)[Feature::F0End];
        assert!((end - 12.0).abs() < 2.0, "{end}");
    }
}

#[test]
fn a_creaky_end_has_no_final_f0_but_a_breathy_one_has() {
    for hz in [110.0, 200.0] {
        let mut speech = SyntheticSpeech::after_warm_up(hz);
        speech.word(|speech| {
            speech.glide(0.25, hz, hz);
            speech.creak(0.25);
        });
        let cues = speech.last_features(&speech.prosody());
        assert_eq!(cues.get(Feature::F0End), Err(Missing::Creak), "{hz} Hz");
        assert_eq!(cues.get(Feature::Contour), Err(Missing::Creak));
        assert!(cues[Feature::Creak] > 0.7, "{cues:?}");
        assert!(cues[Feature::F0Mean].abs() < 1.0, "{cues:?}");

        speech.pause(0.3);
        speech.word(|speech| {
            speech.glide(0.25, hz, hz);
            speech.breath(0.08);
        });
        let cues = speech.last_features(&speech.prosody());
        assert_eq!(cues[Feature::Creak], 0.0, "{hz} Hz");
        assert!(cues[Feature::F0End].abs() < 1.0, "{cues:?}");
    }
}

#[test]
fn frames_under_two_voices_count_for_nobody() {
    let mut speech = SyntheticSpeech::after_warm_up(110.0);
    let (_, voice_before) = speech.prosody().of(0).unwrap();
    let start = speech.now();
    speech.word(|speech| speech.glide(4.0, 150.0, 150.0));
    let others = Word::new("yes", start - 0.1, speech.now() + 0.1);
    speech.transcript.speaker_mut("B").words.push(others);

    let prosody = speech.prosody();
    let cues = speech.last_features(&prosody);
    for feature in [Feature::F0Mean, Feature::F0End, Feature::EnergyMean] {
        assert_eq!(cues.get(feature), Err(Missing::Overlap), "{feature:?}");
    }
    assert_eq!(cues[Feature::Overlap], 1.0);
    assert!((prosody.of(0).unwrap().1.centre - voice_before.centre).abs() < 0.5);
}

#[test]
fn a_word_that_has_swallowed_a_pause_is_measured_without_it() {
    let mut speech = SyntheticSpeech::after_warm_up(120.0);
    let start = speech.now();
    speech.word(|speech| {
        speech.glide(0.3, 120.0, 120.0);
        speech.pause(1.5);
        speech.breath(0.2);
        speech.pause(1.0);
    });
    let prosody = speech.prosody();
    let cues = speech.last_features(&prosody);
    assert!((cues[Feature::Duration] - 0.3).abs() < 0.05, "{cues:?}");
    // The recording goes on for 0.3 s.
    assert!((cues[Feature::Silence] - 3.0).abs() < 0.06, "{cues:?}");
    assert!(cues[Feature::F0End].abs() < 1.0, "{cues:?}");

    assert_eq!(tighten(&mut speech.transcript, &prosody), 1);
    let word = speech.transcript.speakers[0].words.last().unwrap();
    assert_eq!(word.start, start);
    assert!((word.duration() - 0.3).abs() < 0.05, "{word:?}");
    assert_eq!(tighten(&mut speech.transcript, &prosody), 0);
}

#[test]
fn rates_follow_from_nuclei_and_pauses() {
    // Ten runs of three words, each of two syllables of 0.2 s, with pauses of 0.6 s.
    let mut speech = SyntheticSpeech::after_warm_up(120.0);
    speech.transcript.speakers[0].words.clear();
    speech.transcript.stated_language = juncture_transcript::Language::named("he");
    for _ in 0..10 {
        for _ in 0..3 {
            speech.word(|speech| {
                speech.syllable(0.2, 120.0);
                speech.syllable(0.2, 120.0);
            });
        }
        speech.pause(0.6);
    }
    let prosody = speech.prosody();
    assert_eq!(speech.last_features(&prosody)[Feature::Syllables], 2.0);

    let fluency = Fluency::new(
        &Tokens::new(&speech.transcript),
        &Timeline::new(speech.transcript.words()),
        0,
        Some(&prosody),
    );
    assert_eq!(fluency.syllables_per_run(), 6.0);
    assert_eq!(fluency.words_per_run(), 3.0);
    for (found, expected) in [
        (fluency.articulation_rate(), 5.0),
        (fluency.speech_rate(), 60.0 / 17.4),
        (fluency.pauses_per_minute(), 9.0 * 60.0 / 17.4),
        (fluency.mean_pause(), 0.6),
    ] {
        assert!(
            (found / expected - 1.0).abs() < 0.06,
            "{found} for {expected}"
        );
    }
    assert!(
        Fluency::new(
            &Tokens::new(&speech.transcript),
            &Timeline::new(speech.transcript.words()),
            0,
            None
        )
        .articulation_rate()
        .is_nan()
    );
}

#[test]
fn a_word_that_is_stretched_over_anothers_turn_is_measured_without_it_and_tightening_frees_it() {
    let mut speech = SyntheticSpeech::after_warm_up(120.0);
    let mut others = Word::new("really", 0.0, 0.0);
    speech.word(|speech| {
        speech.glide(0.3, 120.0, 120.0);
        speech.pause(0.2);
        others.start = speech.now();
        speech.glide(0.6, 210.0, 210.0);
        others.end = speech.now();
        speech.pause(1.5);
    });
    speech.transcript.speaker_mut("B").words.push(others);
    let prosody = speech.prosody();
    let cues = speech.last_features(&prosody);
    assert!((cues[Feature::Duration] - 0.3).abs() < 0.05, "{cues:?}");
    assert!((cues[Feature::Silence] - 0.2).abs() < 0.06, "{cues:?}");

    tighten(&mut speech.transcript, &prosody);
    let (_, voice) = prosody.corrected(&speech.transcript).of(1).unwrap();
    assert!((voice.centre - 210.0).abs() < 5.0);
}

#[test]
fn a_word_that_starts_in_its_neighbours_tail_is_found_after_the_pause() {
    let mut speech = SyntheticSpeech::after_warm_up(120.0);
    speech.word(|speech| {
        speech.glide(0.1, 120.0, 120.0);
        speech.pause(0.8);
        speech.glide(0.4, 140.0, 100.0);
    });
    let cues = speech.last_features(&speech.prosody());
    assert!((cues[Feature::Duration] - 0.4).abs() < 0.05, "{cues:?}");
    assert_eq!(cues[Feature::Contour], f32::from(Shape::Fall as u8));
}

#[test]
fn a_quick_rise_survives_far_above_the_speakers_range() {
    for hz in [100.0, 180.0] {
        for from in [1.0, 1.2, 1.4] {
            let mut speech = SyntheticSpeech::after_warm_up(hz);
            speech.word(|speech| speech.glide(0.35, from * hz, from * hz * 2.12));
            let cues = speech.last_features(&speech.prosody());
            assert!(
                cues[Feature::ContourSize] > 11.0,
                "{from} × {hz} Hz: {cues:?}"
            );
        }
    }
}

#[test]
fn a_long_breath_is_no_creak() {
    let mut speech = SyntheticSpeech::after_warm_up(130.0);
    speech.word(|speech| speech.breath(1.0));
    let prosody = speech.prosody();
    assert!(!prosody.of(0).unwrap().0.creak.contains(&true));
}

#[test]
fn a_reset_passes_over_a_filled_pause_and_not_over_a_turn() {
    let mut speech = SyntheticSpeech::after_warm_up(120.0);
    for hz in [110.0, 90.0, 140.0] {
        speech.word(|speech| speech.glide(0.4, hz, hz));
        speech.pause(0.1);
    }
    speech.transcript.speakers[0].words[13].text = "um".to_owned();
    let turn = [0.0, 0.4]
        .map(|start| speech.now() + start)
        .map(|start| Word::new("so", start, start + 0.4));
    speech.transcript.speaker_mut("B").words.extend(turn);
    speech.pause(1.0);
    speech.word(|speech| speech.glide(0.4, 120.0, 120.0));

    let cues = speech.features(&speech.prosody());
    assert!((cues[12][Feature::F0Reset] - 4.2).abs() < 0.7, "{cues:?}");
    assert_eq!(cues[13][Feature::Syllables], 1.0);
    assert_eq!(cues[14].get(Feature::F0Reset), Err(Missing::OtherTurn));
}

#[test]
fn a_long_high_word_before_a_pause_is_prominent_and_ends_a_phrase() {
    let mut speech = SyntheticSpeech::after_warm_up(120.0);
    for _ in 0..20 {
        speech.word(|speech| speech.glide(0.15, 115.0, 115.0));
    }
    speech.word(|speech| speech.glide(0.45, 150.0, 170.0));
    let cues = speech.features(&speech.prosody());
    for feature in [Feature::Prominence, Feature::Boundary] {
        assert!(
            cues[25][feature] < 0.3 && cues[32][feature] > 0.6,
            "{cues:?}"
        );
    }
}

#[test]
fn a_word_in_silence_has_no_prominence() {
    let mut speech = SyntheticSpeech::after_warm_up(120.0);
    speech.word(|speech| speech.pause(0.5));
    let cues = speech.last_features(&speech.prosody());
    assert_eq!(cues.get(Feature::Prominence), Err(Missing::Unvoiced));
}

#[test]
fn the_formants_of_a_synthetic_vowel_are_found() {
    let speech = SyntheticSpeech::after_warm_up(110.0);
    let prosody = speech.prosody();
    let timbre = crate::Timbre::of(Some(&prosody), 0).unwrap();
    let [f1, f2, _, h1_h2, cpp] = timbre.of_stretch(&(0.1..0.5)).map(Result::unwrap);
    assert!(
        (f1 - 600.0).abs() < 30.0 && (f2 - 1300.0).abs() < 50.0,
        "{f1} {f2}"
    );
    assert!(h1_h2.abs() < 3.0 && cpp > 20.0, "{h1_h2} {cpp}");
}

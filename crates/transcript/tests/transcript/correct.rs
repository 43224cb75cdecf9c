use std::ops::Range;

use juncture_formats::{parse, unparse};
use juncture_transcript::{BreakType, History, Layer, Named, Probs, settle, violation, *};
use proptest::prelude::*;
use proptest::test_runner::TestCaseResult;

fn check(before: &str, words: Range<usize>, correction: Correction, after: &str) {
    let mut transcript = parse(before);
    let span = Span { speaker: 0, words };
    let step = correction.step(&transcript, &span).unwrap();
    step.apply(&mut transcript);
    assert_eq!(unparse(&transcript), after);
}

#[test]
fn tags_bring_what_they_imply() {
    check(
        "a uh b c /",
        0..3,
        Correction::Edit(true),
        "( a uh b ) + c /",
    );
    check(
        "a { uh } b c /",
        0..3,
        Correction::Edit(true),
        "( a { uh } b ) + c /",
    );
    check(
        "a ( b ) + c /",
        0..1,
        Correction::Edit(true),
        "( a b ) + c /",
    );
    check(
        "a ( a ) + a /",
        0..1,
        Correction::Edit(true),
        "( a ) + ( a ) + a /",
    );
    check(
        "( a b ) + c /",
        1..2,
        Correction::Edit(false),
        "( a ) + b c /",
    );
    check("( a b ) + c /", 1..2, Correction::Ip(false), "a b c /");
    check(
        "( a ) + ( b ) + c /",
        0..1,
        Correction::Ip(false),
        "( a b ) + c /",
    );
    check(
        "( a uh ) + c /",
        1..2,
        Correction::Filler(Some(FillerType::FilledPause)),
        "( a ) + { uh } c /",
    );
}

#[test]
fn an_edit_of_several_attempts_keeps_each_ip() {
    let tagged = "( we ) + ( we took ) + we drove /";
    check(
        "( we ) + we took we drove /",
        0..3,
        Correction::Edit(true),
        tagged,
    );
    check(
        "( we ) + took we drove /",
        0..2,
        Correction::Edit(true),
        "( we took ) + we drove /",
    );
}

#[test]
fn a_break_and_an_su_end_take_each_others_place() {
    let clausal = Correction::Mark(Mark::Break(BreakType::Clausal), true);
    check("a / b /", 0..1, clausal, "a /, b /");
    let question = Correction::Su(Some(SuType::Question));
    check("a /& b /", 0..1, question, "a /? b /");
}

#[test]
fn words_change_and_tags_follow() {
    check("a b /? c /", 1..2, Correction::Delete, "a /? c /");
    check(
        "( ab ) + c /",
        0..1,
        Correction::Retype("a b".into()),
        "( a b ) + c /",
    );
    check("a b c /?", 1..3, Correction::Retype("bc".into()), "a bc /?");
    check("a b /?", 1..2, Correction::Retype("b c".into()), "a b c /?");
}

fn corrected(before: &str, words: Range<usize>, correction: Correction) -> Vec<Word> {
    let mut transcript = parse(before);
    let step = correction
        .step(&transcript, &Span { speaker: 0, words })
        .unwrap();
    step.apply(&mut transcript);
    transcript.speakers.remove(0).words
}

#[test]
fn an_inserted_word_is_neither_reviewed_nor_timed() {
    for (words, correction) in [
        (0..1, Correction::Retype("we uh".into())),
        (1..2, Correction::Retype("uh left".into())),
        (0..2, Correction::Retype("we uh left".into())),
    ] {
        let words = corrected("we left /", words, correction);
        assert_eq!(words[1].set_by, Sources::all(Source::Unset));
        assert_eq!(words[1].timing, Timing::ESTIMATED);
        assert!(words[0].is_reviewed() && words[2].is_reviewed());
        // One of its neighbours has given up some of its time.
        assert!(words[0].is_estimated() != words[2].is_estimated());
    }
    check(
        "( i was ) + we /",
        0..1,
        Correction::Retype("i just".into()),
        "( i just was ) + we /",
    );
}

#[test]
fn a_word_that_is_retyped_as_another_is_no_filler_and_needs_review() {
    let retype = |text: &str| Correction::Retype(text.into());
    check("{ um } late /", 0..1, retype("I'm"), "I'm late /");
    check("{ um } late /", 0..1, retype("I am"), "I am late /");
    check("{ um } late /", 0..1, retype("Um,"), "{ Um, } late /");
    check(
        "( i wsa ) + hone /?",
        1..3,
        retype("was home"),
        "( i was ) + home /?",
    );
    assert!(corrected("we lift /", 0..2, retype("we left"))[0].is_reviewed());
    assert!(corrected("we lift /", 0..2, retype("we left"))[1].needs_review());
}

#[test]
fn the_edge_inside_a_split_word_is_a_guess() {
    let words = corrected("alot /", 0..1, Correction::Retype("a lot".into()));
    let edges: Vec<&str> = words.iter().map(|word| word.true_edges().name()).collect();
    assert_eq!(edges, ["start", "end"]);
}

fn any_correction() -> impl Strategy<Value = Correction> {
    // The index past the last type stands for no tag.
    let su =
        (0..=SuType::ALL.len()).prop_map(|index| Correction::Su(SuType::ALL.get(index).copied()));
    let filler = (0..=FillerType::ALL.len())
        .prop_map(|index| Correction::Filler(FillerType::ALL.get(index).copied()));
    let fixed = prop::sample::select(vec![
        Correction::Fluent,
        Correction::Confirm,
        Correction::Mark(Mark::Aside, true),
        Correction::Mark(Mark::Break(BreakType::Clausal), true),
        Correction::Delete,
        Correction::Speaker(0),
        Correction::Speaker(1),
        Correction::EditType(Some(EditType::Restart)),
        Correction::Retype("x y".into()),
        Correction::Retype("z a b z c".into()),
        Correction::Retype(String::new()),
        Correction::TurnEnd(true),
    ]);
    let edges = prop_oneof![
        (0.0..6.0).prop_map(Correction::Start),
        (0.0..6.0).prop_map(Correction::End)
    ];
    prop_oneof![
        su,
        filler,
        fixed,
        edges,
        any::<bool>().prop_map(Correction::Ip),
        any::<bool>().prop_map(Correction::Edit)
    ]
}

/// One to three words of either speaker, which may lie past that speaker's last word.
fn any_span() -> impl Strategy<Value = Span> {
    (0..2usize, 0..12usize, 1..4usize).prop_map(|(speaker, first, count)| Span {
        speaker,
        words: first..first + count,
    })
}

fn any_probs() -> impl Strategy<Value = Probs> {
    prop::array::uniform4(0.0f32..1.0).prop_map(|[edit, filler, ip, su]| Probs {
        edit,
        filler: [filler, 0.0, 0.0],
        ip,
        su: [su, 0.0, 0.0, 0.0],
        writing: None,
    })
}

fn machine_tagged_dialogue() -> Transcript {
    let mut transcript = parse(
        "A: { well } ( i was ) + { uh } she was glad / was he /?\nB: yes /@ ( he ) + he was /",
    );
    for word in transcript.words_mut() {
        word.set_by = Sources::all(Source::Machine);
    }
    transcript
}

/// Settles the tags as if a model had given every word `probs`. They must stay consistent, and
/// those that a person set must not change.
fn check_detection(corrected: &Transcript, probs: Probs) -> TestCaseResult {
    let mut detected = corrected.clone();
    for word in detected.words_mut() {
        word.probs = Some(probs);
    }
    for speaker in &mut detected.speakers {
        settle(&mut speaker.words);
        prop_assert_eq!(violation(&speaker.words), None);
    }

    for (before, after) in corrected.words().zip(detected.words()) {
        for &layer in Layer::ALL {
            if before.set_by[layer] == Source::Person {
                prop_assert_eq!(before.tags.class(layer), after.tags.class(layer));
            }
        }
    }
    Ok(())
}

fn detect(transcript: &mut Transcript, history: &mut History, probs: Probs) {
    for speaker in &mut transcript.speakers {
        for word in &mut speaker.words {
            word.probs = Some(probs);
        }
        settle(&mut speaker.words);
    }
    history.note_model_work();
}

fn apply_if_any(step: Option<Step>, transcript: &mut Transcript) {
    if let Some(step) = step {
        step.apply(transcript);
    }
}

/// Each word with its speaker, its times and the tags that a person set.
fn persons_work(transcript: &Transcript) -> Vec<String> {
    let mut lines = Vec::new();
    for (id, word) in transcript.words_with_ids() {
        let mut line = format!("{} {} {} {}", id.speaker, word.text, word.start, word.end);
        for &layer in Layer::ALL {
            if word.set_by[layer] == Source::Person {
                line += &format!(" {}={}", layer.name(), word.tags.class(layer));
            }
        }
        lines.push(line);
    }
    lines
}

proptest! {
    #[test]
    fn any_corrections_stay_consistent_undo_and_outlive_detection(
        corrections in prop::collection::vec((any_correction(), any_span()), 1..30),
        probs in any_probs(),
    ) {
        let original = machine_tagged_dialogue();
        let mut transcript = original.clone();
        let mut history = History::default();
        for (correction, span) in corrections {
            if let Ok(step) = correction.step(&transcript, &span) {
                step.apply(&mut transcript);
                history.record(step);
            }
            for speaker in &transcript.speakers {
                prop_assert_eq!(violation(&speaker.words), None, "{:?}", correction);
            }
        }

        check_detection(&transcript, probs)?;

        while let Some(step) = history.undo(&transcript) {
            step.apply(&mut transcript);
        }
        prop_assert_eq!(transcript, original);
    }

    #[test]
    fn undo_and_redo_take_back_only_a_persons_work_whatever_was_detected_in_between(
        turns in prop::collection::vec((any_correction(), any_span(), any_probs(), 0..4), 1..30),
    ) {
        let mut transcript = machine_tagged_dialogue();
        let before = persons_work(&transcript);
        let mut history = History::default();
        for (correction, span, probs, action) in turns {
            match action {
                0 => detect(&mut transcript, &mut history, probs),
                1 => apply_if_any(history.undo(&transcript), &mut transcript),
                _ => {
                    if let Ok(step) = correction.step(&transcript, &span) {
                        step.apply(&mut transcript);
                        history.record(step);
                    }
                }
            }
            for speaker in &transcript.speakers {
                prop_assert_eq!(violation(&speaker.words), None);
            }
        }
        let after = persons_work(&transcript);

        let mut undone = 0;
        while let Some(step) = history.undo(&transcript) {
            step.apply(&mut transcript);
            undone += 1;
        }
        prop_assert_eq!(persons_work(&transcript), before);

        detect(&mut transcript, &mut history, Probs::default());
        for _ in 0..undone {
            apply_if_any(history.redo(&transcript), &mut transcript);
        }
        prop_assert_eq!(persons_work(&transcript), after);
    }
}

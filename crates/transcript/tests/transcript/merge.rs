use juncture_formats::{parse, unparse};
use juncture_transcript::merge::{Ancestor, Conflict, Matching, changed_in_copies};
use juncture_transcript::{
    Correction, FillerType, Layer, Span, SuType, Timing, Transcript, Word, violation,
};
use proptest::prelude::*;

fn correct(
    transcript: &mut Transcript,
    speaker: usize,
    words: std::ops::Range<usize>,
    correction: Correction,
) {
    let step = correction
        .step(transcript, &Span { speaker, words })
        .unwrap();
    step.apply(transcript);
}

/// Without a base, the two are taken for copies of one project.
fn merged(base: Option<&Transcript>, ours: &Transcript, theirs: &Transcript) -> Transcript {
    let ancestor = base.map(|base| Ancestor::new(base, ours, theirs));
    let merged = Matching::new(ours, theirs).merge(ours, theirs, |difference| match &ancestor {
        Some(ancestor) => ancestor.changed(difference),
        None => changed_in_copies(ours, theirs, difference),
    });
    Transcript {
        speakers: merged.speakers,
        ..ours.clone()
    }
}

fn untimed(text: &str) -> Transcript {
    let mut transcript = parse(text);
    transcript
        .words_mut()
        .for_each(|word| word.timing = Timing::Unknown);
    transcript
}

#[test]
fn their_words_come_in_and_our_tags_stay() {
    let base = untimed("A: we want home and uh slept\nB: good\nA: yes");
    let mut ours = base.clone();
    correct(&mut ours, 0, 2..3, Correction::Su(Some(SuType::Statement)));
    correct(
        &mut ours,
        0,
        4..5,
        Correction::Filler(Some(FillerType::FilledPause)),
    );
    let theirs = untimed("Ann: so we went home and uh slept\nB: good\nC: yes");
    let merged = merged(Some(&base), &ours, &theirs);
    assert_eq!(
        unparse(&merged),
        "so we went home / and { uh } slept | good | yes"
    );
    assert_eq!(merged.speaker_names(), ["Ann", "B", "C"]);
    assert_eq!(Conflict::all(&merged.speakers), []);
}

#[test]
fn a_word_that_both_have_changed_is_a_conflict_until_one_is_chosen() {
    let base = parse("we want home /");
    let mut ours = base.clone();
    correct(&mut ours, 0, 1..2, Correction::Retype("went".into()));
    let merged = merged(Some(&base), &ours, &parse("we were at home /"));
    let [conflict] = &Conflict::all(&merged.speakers)[..] else {
        panic!()
    };
    for (step, text) in [
        (conflict.keeping_ours(&merged).unwrap(), "we went home /"),
        (conflict.taking_theirs(&merged), "we were at home /"),
    ] {
        let mut settled = merged.clone();
        step.apply(&mut settled);
        assert_eq!(unparse(&settled), text);
        assert_eq!(Conflict::all(&settled.speakers), []);
    }
}

#[test]
fn measured_times_stay_when_their_utterance_gains_a_word() {
    let base = untimed("we went home");
    let mut ours = base.clone();
    for (word, start) in ours.words_mut().zip([10.0, 11.0, 12.0]) {
        (word.start, word.end, word.timing) = (start, start + 0.5, Timing::Given);
    }
    let merged = merged(Some(&base), &ours, &untimed("we went back home"));
    let words = &merged.speakers[0].words;
    assert_eq!(
        [words[0].start, words[1].end, words[3].start],
        [10.0, 11.5, 12.0]
    );
    assert!(words[2].start >= 11.5 && words[2].end <= 12.0 && words[2].timing == Timing::ESTIMATED);
}

#[test]
fn of_equal_words_the_one_at_that_time_is_taken_out() {
    let base = parse("yeah yeah yeah yeah");
    let (mut ours, mut theirs) = (base.clone(), base.clone());
    correct(&mut ours, 0, 3..4, Correction::Note("loud".into()));
    correct(&mut theirs, 0, 1..2, Correction::Delete);
    let merged = merged(Some(&base), &ours, &theirs);
    let starts = Vec::from_iter(merged.words().map(|word| (word.start, word.note.as_str())));
    assert_eq!(starts, [(0.0, ""), (0.6, ""), (0.9, "loud")]);
}

/// What someone does to the word that began as number `word` of the base.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Action {
    Retype,
    Split,
    Insert,
    Delete,
    Move,
    Filler,
    Question,
    Note,
    Retime,
}

const WORDS: usize = 30;

fn base() -> Transcript {
    let mut transcript = Transcript::default();
    for number in 0..WORDS {
        let speaker = transcript.speaker_mut(["A", "B"][number / 5 % 2]);
        speaker.words.push(Word::new(
            format!("w{number}"),
            number as f64 * 0.5,
            number as f64 * 0.5 + 0.3,
        ));
    }
    transcript
}

fn edited(side: &str, actions: &[(usize, Action)]) -> Transcript {
    let mut transcript = base();
    for &(number, action) in actions {
        let name = format!("w{number}");
        let (id, word) = transcript
            .words_with_ids()
            .find(|(_, word)| word.text == name)
            .unwrap();
        let correction = match action {
            Action::Retype => Correction::Retype(format!("{side}{number}")),
            Action::Split => Correction::Retype(format!("{side}{number} {side}{number}b")),
            Action::Insert => Correction::Retype(format!("{name} {side}{number}")),
            Action::Delete => Correction::Delete,
            Action::Move => Correction::Speaker(1 - id.speaker),
            Action::Filler => Correction::Filler(Some(if side == "our" {
                FillerType::FilledPause
            } else {
                FillerType::EditingTerm
            })),
            Action::Question => Correction::Su(Some(SuType::Question)),
            Action::Note => Correction::Note(side.to_owned()),
            Action::Retime => Correction::End(word.end - if side == "our" { 0.05 } else { 0.1 }),
        };
        correct(
            &mut transcript,
            id.speaker,
            id.index..id.index + 1,
            correction,
        );
    }
    transcript
}

/// Whether a transcript shows an edit. A tag or a time may have gone on to what the other side made of the word.
fn shows(transcript: &Transcript, side: &str, (number, action): (usize, Action)) -> bool {
    let with_text = |text: String| {
        transcript
            .words_with_ids()
            .find(|(_, word)| word.text == text)
    };
    let start = number as f64 * 0.5;
    // A word that is inserted in front of a deleted one takes its place.
    let mut there = transcript
        .words_with_ids()
        .filter(|(_, word)| (start - 0.35..start + 0.01).contains(&word.start));
    match action {
        Action::Retype | Action::Insert => with_text(format!("{side}{number}")).is_some(),
        Action::Split => with_text(format!("{side}{number}b")).is_some(),
        Action::Delete => !there.any(|(_, word)| {
            word.text.trim_start_matches(char::is_alphabetic) == number.to_string()
        }),
        Action::Move => {
            there.any(|(id, _)| transcript.speakers[id.speaker].name == ["B", "A"][number / 5 % 2])
        }
        Action::Filler => there
            .any(|(_, word)| word.tags.class(Layer::Filler) == if side == "our" { 1 } else { 3 }),
        Action::Question => there.any(|(_, word)| word.tags.su == Some(SuType::Question)),
        Action::Note => there.any(|(_, word)| word.note.contains(side)),
        Action::Retime => there.any(|(_, word)| {
            (word.duration() - if side == "our" { 0.25 } else { 0.2 }).abs() < 0.001
        }),
    }
}

fn actions() -> impl Strategy<Value = Vec<(usize, Action)>> {
    use Action::*;
    let action = proptest::sample::select(vec![
        Retype, Split, Insert, Delete, Move, Filler, Question, Note, Retime,
    ]);
    proptest::collection::btree_map(0..WORDS, action, 0..7).prop_map(Vec::from_iter)
}

proptest! {
    #[test]
    fn no_edit_is_lost_without_a_conflict(our_actions in actions(), their_actions in actions(), has_base: bool) {
        let (ours, theirs) = (edited("our", &our_actions), edited("their", &their_actions));
        let merged = merged(has_base.then(base).as_ref(), &ours, &theirs);
        let conflicts = Conflict::all(&merged.speakers);
        let mut their_way = merged.clone();
        while let Some(conflict) = Conflict::all(&their_way.speakers).first() {
            conflict.taking_theirs(&their_way).apply(&mut their_way);
        }

        // Keeping ours in every conflict shows all our edits, and taking theirs all of theirs.
        for (side, own, actions, settled) in [("our", &ours, &our_actions, &merged), ("their", &theirs, &their_actions, &their_way)] {
            for &action in actions.iter().filter(|&&action| shows(own, side, action)) {
                prop_assert!(shows(settled, side, action), "{side} {action:?} is lost in {}", unparse(settled));
            }
            for speaker in &settled.speakers {
                let fault = violation(&speaker.words).filter(|fault| !fault.contains("ends no SU"));
                prop_assert_eq!(fault, None);
            }
        }
        // Edits that lie far apart in both speakers' words are no conflict.
        let is_near = |&(ours, _): &(usize, Action)| their_actions.iter().any(|&(theirs, _)| ours.abs_diff(theirs) <= 7);
        prop_assert!(our_actions.iter().any(is_near) || conflicts.is_empty(), "{conflicts:?}");
    }
}

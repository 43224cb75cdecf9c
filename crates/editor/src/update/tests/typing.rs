//! The transcript as text.

use juncture_transcript::{Layer, Source, Timing, text_of, violation};
use proptest::prelude::*;

use super::*;
use crate::command::{Replace, Text, View};
use crate::harness::as_detected;
use crate::state::{Caret, CaretMotion, FindQuery, Position, Reach, Scope, Stretch};

const BACK: CaretMotion = CaretMotion::Back(Reach::Letter);
const FORWARD: CaretMotion = CaretMotion::Forward(Reach::Letter);
const TALK: &str = "A: we { uh } went home /\nB: did you /?\nA: yes /";

trait Typist {
    fn key(&mut self, key: Text);
    fn write(&mut self, text: &str);
    fn caret_at(&mut self, speaker: usize, index: usize, offset: usize);
    /// Each turn with its speaker, and `|` between them.
    fn turns(&self) -> String;
}

impl Typist for EditorHarness {
    fn key(&mut self, key: Text) {
        self.command(Command::Text(key));
    }

    fn write(&mut self, text: &str) {
        for letter in text.chars() {
            self.key(if letter == '\n' {
                Text::SplitTurn
            } else {
                Text::Insert(letter.into())
            });
        }
    }

    fn caret_at(&mut self, speaker: usize, index: usize, offset: usize) {
        self.key(Text::TypeAfter);
        self.key(Text::Click(Position {
            word: WordId { speaker, index },
            offset,
        }));
    }

    fn turns(&self) -> String {
        let editor = self.editor();
        let turns = editor.turns().iter().map(|turn| {
            let speaker = &editor.transcript().speakers[turn.speaker];
            format!(
                "{}: {}",
                speaker.name,
                text_of(&speaker.words[turn.words.clone()])
            )
        });
        Vec::from_iter(turns).join(" | ")
    }
}

fn talk() -> EditorHarness {
    EditorHarness::with_sound(parse(TALK))
}

#[test]
fn text_without_spaces_is_cut_into_words_while_it_is_typed() {
    let mut harness = talk();
    harness.caret_at(0, 1, 0);
    harness.write("我们昨天去北京。 ภาษาไทยง่าย ");
    harness.key(Text::Insert("你好吗 ok ".into()));
    let turns = harness.turns();
    assert!(
        turns.starts_with("A: we 我们 昨天 去 北京。 ภาษา ไทย ง่าย 你好 吗 ok uh went"),
        "{turns}"
    );
}

#[test]
fn a_word_that_was_only_touched_on_the_way_keeps_its_times_and_tags() {
    let mut harness = talk();
    let before = harness.editor().words(0).to_vec();
    harness.caret_at(0, 1, 0);
    harness.write("then ");
    assert_eq!(
        harness.text(),
        "we then { uh } went home / yes / | did you /?"
    );
    let words = harness.editor().words(0);
    assert_eq!(
        (words[2].end, words[2].is_reviewed()),
        (before[1].end, true)
    );
    assert_eq!(words[3..], before[2..]);
    assert!(
        words[1].is_estimated()
            && words[1].awaits_alignment()
            && words[1].has_source(Source::Unset)
    );

    harness.edit(Edit::Undo);
    assert_eq!(harness.editor().words(0), before);
}

#[test]
fn a_word_is_fixed_with_two_keys_beside_its_letters() {
    let mut harness = talk();
    harness.select(0, 2);
    harness.key(Text::Retype);
    harness.write("drove");
    harness.key(Text::End);
    harness.edit(Edit::Su(SuType::Question));
    assert_eq!(
        harness.text(),
        "we { uh } drove /? home / yes / | did you /?"
    );
    assert_eq!(harness.editor().words(0)[2].timing, Timing::Given);
    assert!(harness.state.dialogs.is_empty());
}

#[test]
fn retyping_keeps_the_punctuation_after_a_word() {
    let mut harness = EditorHarness::silent(parse("surprise, yes /"));
    harness.key(Text::Retype);
    harness.write("surgeries");
    assert_eq!(harness.text(), "surgeries, yes /");
}

#[test]
fn words_go_in_before_and_after_the_selection() {
    let mut harness = talk();
    harness.select(1, 0);
    for (key, text) in [(Text::TypeBefore, "so"), (Text::TypeAfter, "then")] {
        harness.key(key);
        harness.write(text);
        harness.key(Text::End);
    }
    assert_eq!(
        harness.turns(),
        "A: we uh went home | B: so then did you | A: yes"
    );
}

#[test]
fn a_key_deletes_a_whole_letter_in_any_script() {
    let mut harness = talk();
    harness.key(Text::Retype);
    harness.key(Text::Compose("にほ".into()));
    assert_eq!(harness.focused(), "we");
    harness.key(Text::Insert("日本e\u{301}".into()));
    harness.key(Text::Delete(BACK));
    assert_eq!(harness.focused(), "日本");
    assert_eq!(harness.state.typing().unwrap().composing, "");
}

#[test]
fn enter_splits_a_turn_and_a_key_changes_its_speaker() {
    let mut harness = talk();
    harness.caret_at(0, 2, 4);
    harness.key(Text::SplitTurn);
    assert_eq!(
        harness.turns(),
        "A: we uh went | A: home | B: did you | A: yes"
    );
    harness.key(Text::NextSpeaker);
    assert_eq!(harness.turns(), "A: we uh went | B: home did you | A: yes");
    // The turn that it has joined does not go along.
    harness.key(Text::NewSpeaker);
    assert_eq!(
        harness.turns(),
        "A: we uh went | C: home | B: did you | A: yes"
    );
    harness.key(Text::Delete(BACK));
    assert_eq!(harness.turns(), "A: we uh went home | B: did you | A: yes");
}

#[test]
fn a_selection_over_turns_is_cut_pasted_and_undone() {
    let mut harness = talk();
    harness.caret_at(0, 2, 0);
    harness.key(Text::Extend(CaretMotion::To(Position {
        word: WordId {
            speaker: 1,
            index: 0,
        },
        offset: 3,
    })));
    harness.key(Text::Cut);
    let [Effect::CopyText(copied), ..] = &harness.effects[..] else {
        panic!()
    };
    let copied = copied.clone();
    assert_eq!(copied, "A: went home\nB: did");
    assert_eq!(harness.turns(), "A: we uh | B: you | A: yes");

    harness.key(Text::Move(CaretMotion::Forward(Reach::All)));
    harness.key(Text::Insert(copied));
    assert_eq!(
        harness.turns(),
        "A: we uh | B: you | A: yes | A: went home | B: did"
    );
    for _ in 0..2 {
        harness.edit(Edit::Undo);
    }
    assert_eq!(harness.text(), talk().text());
    harness.edit(Edit::Redo);
    assert_eq!(harness.turns(), "A: we uh | B: you | A: yes");
}

#[test]
fn bare_sound_is_dragged_over_and_typed() {
    let mut transcript = Transcript::default();
    transcript.speaker_mut("A");
    let mut harness = EditorHarness::silent(transcript);
    harness.give_audio(20.0);
    harness.command(Command::View(View::Stretch(Some(Stretch {
        speaker: 0,
        time: 2.0..4.0,
    }))));
    harness.write("how are you\n");
    harness.key(Text::NextSpeaker);
    harness.write("fine\nGood");
    assert_eq!(harness.turns(), "A: how are you | B: fine | A: Good");
    let words = harness.editor().words(0);
    assert_eq!([words[0].start, words[2].end], [2.0, 4.0]);
    // Nothing says when the later turns are said, until they are aligned.
    assert_eq!(words[3].timing, Timing::Unknown);
}

#[test]
fn playing_goes_on_while_typing_and_resumes_a_little_earlier() {
    let mut harness = EditorHarness::with_sound(parse(&"so ".repeat(40)));
    harness.key(Text::Retype);
    let tab = Command::Sound(Sound::Selection);
    harness.command(tab.clone());
    harness.listen(6.0);
    harness.write("no");
    assert_eq!(
        (harness.state.playback.cursor, harness.focused()),
        (Some(6.0), "no")
    );
    harness.command(Command::Sound(Sound::StepBack));
    assert_eq!(harness.state.playback.cursor, Some(3.0));
    for command in [tab.clone(), tab] {
        harness.command(command);
    }
    assert_eq!(
        (harness.state.playback.cursor, harness.focused()),
        (Some(1.5), "no")
    );
    harness.command(Command::Sound(Sound::Pedal(false)));
    assert!(harness.playing.is_empty());
}

#[test]
fn typed_words_are_aligned_and_then_tagged_once_the_typing_pauses() {
    let mut harness = EditorHarness::with_sound(as_detected("we went home /"));
    harness.key(Text::TypeAfter);
    harness.write("uh");
    harness.send(Message::Frame);
    assert_eq!(
        [JobKind::TypedAlignment, JobKind::Detect].map(|kind| harness.started(kind)),
        [None; 2]
    );

    harness.send(Message::Clock(1.0));
    harness.send(Message::Frame);
    let job = harness.started(JobKind::TypedAlignment).unwrap();
    let mut timed = harness.editor().transcript().clone();
    let typed = &mut timed.speakers[0].words[1];
    (typed.start, typed.timing, typed.fit) = (0.25, Timing::Given, Some(0.9));
    let words_revision = harness.session().words_revision();
    harness.send(Message::FromJob(
        job,
        Event::Model(ModelEvent::TypedTimed {
            words_revision,
            timed,
        }),
    ));
    harness.send(Message::JobEnded(job, Ok(())));
    harness.send(Message::Frame);
    assert!(harness.started(JobKind::Detect).is_some());
    assert_eq!(harness.editor().words(0)[1].start, 0.25);

    // The alignment is no step of its own, and the caret is where it was.
    harness.write("m");
    assert_eq!(harness.text(), "we uhm went home /");
    harness.edit(Edit::Undo);
    assert_eq!(harness.text(), "we went home /");
}

#[test]
fn the_pass_stops_at_a_word_that_is_probably_misheard() {
    let mut transcript = as_detected("we want home / it was late /");
    for word in transcript.words_mut() {
        word.recognizer_score = Some(if word.text == "want" { 0.2 } else { 0.99 });
    }
    let mut harness = EditorHarness::with_sound(transcript);
    harness.edit(Edit::Doubt(1));
    harness.listen(f64::MAX);
    assert_eq!(
        (harness.focused(), harness.editor().tally().misheard),
        ("want", 1)
    );
    harness.key(Text::Retype);
    harness.write("went");
    harness.key(Text::End);
    assert!(!harness.playing.is_empty());
    assert_eq!(harness.editor().tally().misheard, 0);
    assert_eq!(
        harness.editor().words(0)[1].set_by[Layer::Filler],
        Source::Unset
    );
}

#[test]
fn a_replacement_is_previewed_and_keeps_punctuation_and_tags() {
    let mut harness =
        EditorHarness::silent(parse("Tie lenol, helps / i take tie lenol. /? tie lenol /"));
    let query = FindQuery {
        text: "tie lenol".into(),
        replacement: Some("paracetamol".into()),
        ..FindQuery::default()
    };
    harness.command(Command::View(View::Search(Some(query))));
    let before = harness.text();
    for step in [Replace::Preview(Scope::File), Replace::Tick(2)] {
        harness.command(Command::Replace(step));
    }
    assert_eq!(harness.text(), before);
    harness.command(Command::Replace(Replace::Apply));
    assert_eq!(
        harness.text(),
        "Paracetamol, helps / i take paracetamol. /? tie lenol /"
    );
    harness.edit(Edit::Undo);
    assert_eq!(harness.text(), before);
}

fn any_key() -> impl Strategy<Value = Command> {
    let motions = [Reach::Letter, Reach::Word]
        .into_iter()
        .flat_map(|reach| [CaretMotion::Back(reach), CaretMotion::Forward(reach)]);
    let mut keys: Vec<Text> = motions
        .flat_map(|motion| {
            [
                Text::Move(motion),
                Text::Extend(motion),
                Text::Delete(motion),
            ]
        })
        .collect();
    keys.extend(["é", " ", "x", "a b.", "A: one\nB: two"].map(|text| Text::Insert(text.into())));
    keys.extend([
        Text::SplitTurn,
        Text::NextSpeaker,
        Text::NewSpeaker,
        Text::SelectAll,
        Text::Cut,
        Text::TypeBefore,
        Text::TypeAfter,
    ]);
    let others = [Edit::Undo, Edit::Redo, Edit::Region].map(Command::Edit);
    proptest::sample::select(Vec::from_iter(
        keys.into_iter().map(Command::Text).chain(others),
    ))
}

#[test]
fn a_speaker_whose_untagged_last_word_goes_still_ends_in_an_su() {
    let mut harness = EditorHarness::with_sound(as_detected(TALK));
    harness.caret_at(0, 3, 2);
    for key in [
        Text::SplitTurn,
        Text::Move(BACK),
        Text::Delete(BACK),
        Text::Insert("é".into()),
        Text::NewSpeaker,
        Text::Delete(CaretMotion::Back(crate::state::Reach::Word)),
    ] {
        harness.key(key);
    }
    for speaker in &harness.editor().transcript().speakers {
        assert_eq!(violation(&speaker.words), None);
    }
}

proptest! {
    #[test]
    fn any_keys_leave_a_sound_transcript_that_undo_restores(keys in proptest::collection::vec(any_key(), 0..40)) {
        let mut harness = EditorHarness::with_sound(as_detected(TALK));
        let before = harness.editor().transcript().clone();
        harness.caret_at(0, 3, 2);
        for key in keys {
            harness.command(key);
            for speaker in &harness.editor().transcript().speakers {
                prop_assert_eq!(violation(&speaker.words), None);
                prop_assert!(speaker.words.iter().all(|word| !word.text.is_empty() && !word.text.contains(' ')));
            }
        }
        while harness.state.status != "there is nothing to undo" {
            harness.edit(Edit::Undo);
        }
        prop_assert_eq!(&harness.editor().transcript().speakers, &before.speakers);
    }

    #[test]
    fn a_turn_is_edited_as_a_string_would_be(keys in proptest::collection::vec(0..6_usize, 0..30)) {
        let mut harness = EditorHarness::with_sound(parse("one two three four /"));
        harness.caret_at(0, 1, 1);
        let (mut text, mut caret) = ("one two three four".to_owned(), 5);
        for key in keys {
            // The transcript has one space between two words, so keys that would leave two are not compared.
            let (mut next, mut at) = (text.clone(), caret);
            let command = match key {
                0 | 1 => {
                    next.insert(at, ['x', ' '][key]);
                    at += 1;
                    Text::Insert(['x', ' '][key].into())
                }
                2 if at > 0 => {
                    at -= 1;
                    next.remove(at);
                    Text::Delete(BACK)
                }
                3 if at < next.len() => {
                    next.remove(at);
                    Text::Delete(FORWARD)
                }
                4 if at > 0 => {
                    at -= 1;
                    Text::Move(BACK)
                }
                5 if at < next.len() => {
                    at += 1;
                    Text::Move(FORWARD)
                }
                _ => continue,
            };
            if next.split(' ').all(|word| !word.is_empty()) {
                harness.key(command);
                (text, caret) = (next, at);
                let words = harness.editor().words(0);
                prop_assert_eq!(text_of(words), text.clone());
                let Caret::At(Position { word, offset }) = harness.state.typing().unwrap().caret else { panic!() };
                prop_assert_eq!(words[..word.index].iter().map(|word| word.text.len() + 1).sum::<usize>() + offset, caret);
            }
        }
    }
}

//! What a person can do to a transcript. Each correction leaves the tags around it consistent.

use anyhow::{Result, ensure};

use super::draft::Draft;
use super::{
    EditType, FillerType, Mark, Source, Sources, Span, Splice, Step, SuType, Tags, Transcript,
    Word, WordId, retag, reword,
};

/// A change to the words of a [`Span`], or to their tags.
#[derive(Clone, Debug, PartialEq)]
pub enum Correction {
    /// Sets or removes the SU end after the span's last word.
    Su(Option<SuType>),
    /// Sets or removes the IP after the span's last word.
    Ip(bool),
    /// Sets or removes the type of the edit that holds the span's last word.
    EditType(Option<EditType>),
    /// Makes the words one edit region, or takes them out of theirs.
    Edit(bool),
    Filler(Option<FillerType>),
    /// Sets or removes a mark: a break after the span's last word, or another on all its words.
    Mark(Mark, bool),
    /// Removes every tag but the SU ends.
    Fluent,
    /// The tags are right as they are.
    Confirm,
    /// Gives the words these tags, one for each word.
    Take(Vec<Tags>),
    /// Replaces the note on the span's last word.
    Note(String),
    /// New text for the span: more words than one split it, and one word merges it.
    Retype(String),
    InsertAfter(String),
    InsertBefore(String),
    Delete,
    /// A new start for the span's first word. A neighbour that touches it follows.
    Start(f64),
    /// A new end for the span's last word. A neighbour that touches it follows.
    End(f64),
    /// Moves the words to the speaker with this index.
    Speaker(usize),
}

impl Correction {
    /// What the correction is called when it is undone or redone.
    pub fn label(&self) -> &'static str {
        match self {
            Self::Su(_) => "SU",
            Self::Ip(_) => "IP",
            Self::EditType(_) => "edit type",
            Self::Edit(_) => "edit",
            Self::Filler(_) => "filler",
            Self::Mark(Mark::Break(_), _) => "break",
            Self::Mark(Mark::Aside, _) => "aside",
            Self::Mark(Mark::Unscored(_), _) => "unscored region",
            Self::Fluent | Self::Take(_) => "tags",
            Self::Confirm => "review",
            Self::Note(_) => "note",
            Self::Retype(_) => "retyping",
            Self::InsertAfter(_) | Self::InsertBefore(_) => "insertion",
            Self::Delete => "deletion",
            Self::Start(_) | Self::End(_) => "word edge",
            Self::Speaker(_) => "speaker change",
        }
    }

    /// The step that makes this correction, or why it cannot be made.
    pub fn step(&self, transcript: &Transcript, span: &Span) -> Result<Step> {
        let words = &transcript.speakers[span.speaker].words;
        ensure!(
            !span.words.is_empty() && span.words.end <= words.len(),
            "select a word first"
        );

        let mut draft = Draft::around(transcript, span);
        let ends_speaker = span.words.end == words.len();
        self.change(&mut draft, ends_speaker)?;
        let mut splices = vec![draft.finish()];
        let mut focus = self.focus(span);

        if let Self::Speaker(receiver) = *self {
            ensure!(
                receiver != span.speaker && receiver < transcript.speakers.len(),
                "choose another speaker"
            );
            let arrival = arrive(transcript, receiver, &words[span.words.clone()]);
            splices.push(arrival.splice);
            focus = arrival.first_word;
        }

        Ok(Step {
            label: self.label(),
            splices,
            cast: None,
            pitch: None,
            focus: Some(focus),
        })
    }

    /// Which of its speaker's words to select after this correction to `span`.
    fn focus(&self, span: &Span) -> WordId {
        let index = match self {
            Self::InsertBefore(_) | Self::Delete | Self::Retype(_) => span.words.start,
            Self::InsertAfter(_) => span.words.end,
            _ => span.words.end - 1,
        };
        WordId {
            speaker: span.speaker,
            index,
        }
    }

    /// Changes the draft's selected words. `ends_speaker` says that they are their speaker's last.
    fn change(&self, draft: &mut Draft, ends_speaker: bool) -> Result<()> {
        let words = &mut draft.words;
        let selected = draft.selected.clone();
        let first = selected.start;
        let last = selected.end - 1;
        match self {
            Self::Su(su) => {
                ensure!(
                    su.is_some() || !ends_speaker,
                    "a speaker's last word always ends an SU"
                );
                retag::set_su(&mut words[last], *su);
            }
            Self::Ip(true) => retag::add_ip(&mut words[last]),
            Self::Ip(false) => retag::remove_ip(words, last),
            Self::EditType(edit_type) => retag::set_edit_type(words, last, *edit_type)?,
            Self::Edit(true) => retag::mark_region(words, selected),
            Self::Edit(false) => {
                for word in &mut words[selected] {
                    retag::unmake_edit(word);
                }
            }
            Self::Filler(filler) => {
                for word in &mut words[selected] {
                    retag::change_filler(word, *filler);
                }
            }
            Self::Mark(mark @ Mark::Break(_), is_on) => {
                ensure!(
                    !(*is_on && ends_speaker),
                    "a speaker's last word ends an SU, so no break can follow it"
                );
                retag::set_mark(&mut words[last], *mark, *is_on);
            }
            Self::Mark(mark, is_on) => {
                for word in &mut words[selected] {
                    retag::set_mark(word, *mark, *is_on);
                }
            }
            Self::Fluent => {
                for word in &mut words[selected] {
                    retag::make_fluent(word);
                }
            }
            Self::Confirm => {
                for word in &mut words[selected] {
                    word.set_by = Sources::all(Source::Person);
                }
            }
            Self::Take(tags) => {
                for (word, tags) in words[selected].iter_mut().zip(tags) {
                    retag::set_all_layers(word, *tags);
                }
            }
            Self::Note(note) => words[last].note = note.trim().to_owned(),
            Self::Retype(text) => reword::retype(words, selected, text)?,
            Self::InsertAfter(text) => reword::insert_after(words, last, text)?,
            Self::InsertBefore(text) => reword::insert_before(words, first, text)?,
            Self::Delete | Self::Speaker(_) => reword::delete(words, selected),
            Self::Start(time) => reword::move_start(words, first, *time),
            Self::End(time) => reword::move_end(words, last, *time),
        }
        Ok(())
    }
}

/// The receiving speaker's half of a change of speaker.
struct Arrival {
    splice: Splice,
    /// Where the first of the moved words lands.
    first_word: WordId,
}

/// Puts the `moved` words among those of `speaker`, by their times.
fn arrive(transcript: &Transcript, speaker: usize, moved: &[Word]) -> Arrival {
    let words = &transcript.speakers[speaker].words;
    let place_of = |word: &Word| words.partition_point(|other| other.start <= word.start);
    let first = place_of(&moved[0]);
    let last = place_of(&moved[moved.len() - 1]);

    let span = Span {
        speaker,
        words: first..last,
    };
    let mut draft = Draft::around(transcript, &span);
    reword::take_in(&mut draft.words, moved);
    Arrival {
        splice: draft.finish(),
        first_word: WordId {
            speaker,
            index: first,
        },
    }
}

#[cfg(test)]
mod tests {
    use std::ops::Range;

    use proptest::prelude::*;
    use proptest::test_runner::TestCaseResult;

    use super::*;
    use crate::formats::{parse, unparse};
    use crate::transcript::{BreakType, History, Layer, Named, Probs, settle, violation};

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
        check(
            "a b /?",
            1..2,
            Correction::InsertAfter("c".into()),
            "a b c /?",
        );
    }

    fn any_correction() -> impl Strategy<Value = Correction> {
        // The index past the last type stands for no tag.
        let su = (0..=SuType::ALL.len())
            .prop_map(|index| Correction::Su(SuType::ALL.get(index).copied()));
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
            Correction::InsertAfter("z".into()),
            Correction::InsertBefore("z z".into()),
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
        history.note_detection();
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
}

//! What the keys do to the text at the caret.

use anyhow::Result;
use juncture_transcript::spelling::without_marks;
use juncture_transcript::{Correction, Span, WordId};

use super::caret::{
    Caret, CaretMotion, NewTurn, Position, Reach, last_of, next_word, previous_word, span_of,
};
use super::handover::{Handover, hand_over};
use super::run::Run;
use crate::state::editing::Editor;
use crate::state::editing::speakers::{add_speaker, speaker_named};

/// The state of the transcript while keys type, and do not tag.
pub struct Typing {
    pub caret: Caret,
    /// The other end of the selected text.
    anchor: Option<Position>,
    /// What an input method is composing. It is shown at the caret, and is not part of the transcript yet.
    pub composing: String,
    /// When the text was last changed, by the window's clock.
    pub changed_at: f64,
    run: Option<Run>,
    /// The editor's count of steps and its selected word, as the last key left them.
    seen: (u64, Option<WordId>),
}

impl Typing {
    /// `anchor` is the other end of the text that is selected at first.
    pub(crate) fn new(caret: Caret, anchor: Option<Position>, editor: &mut Editor) -> Self {
        let mut typing = Self {
            caret,
            anchor,
            composing: String::new(),
            changed_at: f64::MIN,
            run: None,
            seen: (0, None),
        };
        typing.select_word_at_caret(editor);
        typing
    }

    /// Typing that begins with these words selected.
    pub(crate) fn over(span: &Span, editor: &mut Editor) -> Self {
        // Words of several turns cannot be typed over without the turns between them.
        let turn = editor
            .turn_of(span.first())
            .map(|place| last_of(&editor.turns()[place]));
        let last = turn.unwrap_or(span.first()).min(last_of(span));
        // The punctuation after the words stays, as it does after a double click in any editor.
        let text = &editor.transcript()[last].text;
        let bare = without_marks(text);
        let offset = text
            .rfind(bare)
            .filter(|_| !bare.is_empty())
            .map_or(text.len(), |start| start + bare.len());
        Self::new(
            Caret::At(Position { word: last, offset }),
            Some(Position::start_of(span.first())),
            editor,
        )
    }

    /// Typing that puts new words before this one. The space between them is there already.
    pub(crate) fn before(word: WordId, editor: &mut Editor) -> Self {
        let start = Position::start_of(word);
        let mut run = Run::between(start, start, editor);
        run.text.insert(0, ' ');
        Self {
            run: Some(run),
            ..Self::new(Caret::At(start), None, editor)
        }
    }

    /// The selected text, from its first place to its last.
    pub fn selection(&self, editor: &Editor) -> Option<[Position; 2]> {
        let (Caret::At(caret), Some(anchor)) = (&self.caret, self.anchor) else {
            return None;
        };
        let mut ends = [anchor, *caret];
        ends.sort_by_key(|end| end.order(editor));
        (anchor != *caret).then_some(ends)
    }

    pub(crate) fn is_in_a_run(&self) -> bool {
        self.run.is_some()
    }

    /// The editor's selection goes with the caret, so that the timeline and the inspector do.
    pub(crate) fn select_word_at_caret(&mut self, editor: &mut Editor) {
        let word = match &self.caret {
            Caret::At(position) => Some(position.word),
            Caret::In(turn) => turn.after,
        };
        editor.select(word);
        self.seen = (editor.revision().steps, editor.focus());
    }

    /// Puts the caret at the selected word, if something other than typing has changed the words or the selection.
    pub(crate) fn follow(&mut self, editor: &mut Editor) {
        let still_exists = match &self.caret {
            Caret::At(position) => {
                position.exists(editor) && self.anchor.is_none_or(|anchor| anchor.exists(editor))
            }
            Caret::In(turn) => turn.speaker < editor.transcript().speakers.len(),
        };
        if still_exists && self.seen == (editor.revision().steps, editor.focus()) {
            return;
        }
        let caret = match editor.focus() {
            Some(focus) => Caret::At(Position::end_of(focus, editor)),
            None => Caret::In(NewTurn {
                speaker: 0,
                after: None,
                time: None,
            }),
        };
        *self = Self::new(caret, None, editor);
    }

    pub(crate) fn move_caret(&mut self, motion: CaretMotion, extends: bool, editor: &Editor) {
        self.run = None;
        let goes_back = matches!(motion, CaretMotion::Back(_));
        let from = match &self.caret {
            Caret::At(position) => *position,
            Caret::In(turn) => {
                let before = turn.after.map(|id| Position::end_of(id, editor));
                let after = turn.next_word(editor).map(Position::start_of);
                let Some(beside) = (if goes_back {
                    before.or(after)
                } else {
                    after.or(before)
                }) else {
                    return;
                };
                self.caret = Caret::At(beside);
                if matches!(
                    motion,
                    CaretMotion::Back(Reach::Letter | Reach::Word)
                        | CaretMotion::Forward(Reach::Letter | Reach::Word)
                ) {
                    return;
                }
                beside
            }
        };
        let to = match (self.selection(editor), motion) {
            (Some([first, _]), CaretMotion::Back(Reach::Letter)) if !extends => first,
            (Some([_, last]), CaretMotion::Forward(Reach::Letter)) if !extends => last,
            _ => from.moved(motion, editor),
        };
        if to.exists(editor) {
            self.anchor = extends.then(|| self.anchor.unwrap_or(from));
            self.caret = Caret::At(to);
        }
    }

    /// The selected text. Each further turn is a line that begins with its speaker's name.
    pub(crate) fn selected_text(&self, editor: &Editor) -> Option<String> {
        let pieces = pieces_between(self.selection(editor)?, editor);
        let mut lines = Vec::new();
        for [from, to] in &pieces {
            let speaker = &editor.transcript().speakers[from.word.speaker];
            let words = speaker
                .words
                .iter()
                .enumerate()
                .take(to.word.index + 1)
                .skip(from.word.index);
            let texts = words.map(|(index, word)| {
                let end = if index == to.word.index {
                    to.offset.min(word.text.len())
                } else {
                    word.text.len()
                };
                &word.text[if index == from.word.index {
                    from.offset.min(end)
                } else {
                    0
                }..end]
            });
            let text = Vec::from_iter(texts).join(" ");
            lines.push(if pieces.len() > 1 {
                format!("{}: {text}", speaker.name)
            } else {
                text
            });
        }
        Some(lines.join("\n"))
    }

    /// Types or pastes text. Each further line is a turn, and may begin with a speaker's name and a colon.
    pub(crate) fn insert(&mut self, text: &str, editor: &mut Editor) -> Result<()> {
        let lines: Vec<&str> = text
            .lines()
            .filter(|line| !line.trim().is_empty())
            .collect();
        if lines.len() < 2 {
            return self.change_text(editor, |run, _| run.insert(text));
        }
        self.in_one_step(editor, |typing, editor| {
            // What follows the caret becomes a turn of its own, behind the new ones.
            typing.break_turn(editor)?;
            for line in lines {
                let (speaker, said) = without_label(line, editor);
                let mut turn = match typing.caret.clone() {
                    Caret::In(turn) => turn,
                    Caret::At(Position { word, offset }) => NewTurn {
                        speaker: word.speaker,
                        after: if offset == 0 {
                            previous_word(editor, word)
                        } else {
                            Some(word)
                        },
                        time: None,
                    },
                };
                turn.speaker = speaker.unwrap_or(turn.speaker);
                typing.caret = Caret::In(turn);
                typing.run = None;
                typing.change_text(editor, |run, _| run.insert(said.trim()))?;
            }
            Ok(())
        })
    }

    /// Deletes the selected text, or else what lies beside the caret. At the edge of a turn, it joins two turns.
    pub(crate) fn delete(&mut self, motion: CaretMotion, editor: &mut Editor) -> Result<()> {
        if self.selection(editor).is_some() {
            return self.change_text(editor, |_, _| {});
        }
        let mut is_at_the_edge = false;
        self.change_text(editor, |run, editor| {
            is_at_the_edge = !run.delete(motion, editor)
        })?;
        if !is_at_the_edge {
            return Ok(());
        }
        let first = match (&self.caret, motion) {
            (Caret::In(_), _) => {
                self.move_caret(motion, false, editor);
                return Ok(());
            }
            (Caret::At(position), CaretMotion::Back(_)) => Some(position.word),
            (Caret::At(position), _) => next_word(editor, position.word),
        };
        self.in_one_step(editor, |typing, editor| {
            first.map_or(Ok(()), |first| typing.join_to_turn_before(first, editor))
        })
    }

    fn join_to_turn_before(&mut self, first: WordId, editor: &mut Editor) -> Result<()> {
        let (Some(last), Some(place)) = (previous_word(editor, first), editor.turn_of(first))
        else {
            return Ok(());
        };
        let (turn, was_at_its_start) = (
            editor.turns()[place].clone(),
            self.caret == Caret::At(Position::start_of(first)),
        );
        if editor.transcript()[last].ends_turn {
            editor.correct(&Correction::TurnEnd(false), &span_of(last))?;
        }
        let mut first = first;
        if first.speaker != last.speaker {
            editor.correct(&Correction::Speaker(last.speaker), &turn)?;
            first = editor.focus().unwrap_or(last);
        }
        if was_at_its_start {
            self.caret = Caret::At(Position::start_of(first));
        }
        Ok(())
    }

    /// Ends the turn at the caret. At its end, a new turn begins for whoever spoke before.
    pub(crate) fn split_turn(&mut self, editor: &mut Editor) -> Result<()> {
        self.in_one_step(editor, Self::break_turn)
    }

    fn break_turn(&mut self, editor: &mut Editor) -> Result<()> {
        let is_inside_a_word = |position: &Position| {
            (1..editor.transcript()[position.word].text.len()).contains(&position.offset)
        };
        if self.selection(editor).is_some()
            || matches!(&self.caret, Caret::At(position) if is_inside_a_word(position))
        {
            self.change_text(editor, |run, _| run.insert(" "))?;
        }
        let Caret::At(Position { word, offset }) = self.caret else {
            return Ok(());
        };
        let (last, next) = if offset == 0 {
            (previous_word(editor, word), Some(word))
        } else {
            (Some(word), next_word(editor, word))
        };
        let turns = [last, next].map(|id| editor.turn_of(id?));
        if let Some(last) = last.filter(|&last| !editor.transcript()[last].ends_turn) {
            editor.correct(&Correction::TurnEnd(true), &span_of(last))?;
        }
        self.caret = match next.filter(|_| turns[0] == turns[1]) {
            Some(next) => Caret::At(Position::start_of(next)),
            None => Caret::In(NewTurn {
                speaker: answering(word, editor),
                after: last,
                time: None,
            }),
        };
        Ok(())
    }

    /// Gives the selected words, or else the caret's turn, to the next speaker or to a new one.
    pub(crate) fn change_speaker(
        &mut self,
        last: Option<Handover>,
        to_new: bool,
        editor: &mut Editor,
    ) -> Result<Option<Handover>> {
        self.run = None;
        let position = match &mut self.caret {
            Caret::At(position) => *position,
            Caret::In(turn) => {
                let count = editor.transcript().speakers.len();
                turn.speaker = if to_new || count == 1 {
                    add_speaker(editor, turn.speaker)
                } else {
                    (turn.speaker + 1) % count
                };
                return Ok(None);
            }
        };
        let span = match self
            .selection(editor)
            .map(|ends| pieces_between(ends, editor))
            .as_deref()
        {
            Some([[from, to]]) => Span {
                speaker: from.word.speaker,
                words: from.word.index..to.word.index + 1,
            },
            _ => editor.turns()[editor.turn_of(position.word).unwrap_or(0)].clone(),
        };
        let time = editor.transcript()[position.word].start;
        let handover = hand_over(editor, span, last, to_new)?;
        // The caret stays in its word, which is found again by its time.
        let speaker = editor.focus().map_or(0, |focus| focus.speaker);
        let index = editor
            .words(speaker)
            .partition_point(|word| word.start < time);
        let position = Position {
            word: WordId { speaker, index },
            ..position
        };
        let fallback = editor.focus().map_or(position, Position::start_of);
        (self.caret, self.anchor) = (
            Caret::At(if position.exists(editor) {
                position
            } else {
                fallback
            }),
            None,
        );
        self.select_word_at_caret(editor);
        Ok(handover.map(|handover| handover.with_selection_of(editor)))
    }

    fn in_one_step(
        &mut self,
        editor: &mut Editor,
        work: impl FnOnce(&mut Self, &mut Editor) -> Result<()>,
    ) -> Result<()> {
        self.run = None;
        let result = editor.in_one_step(|editor| work(self, editor));
        self.run = None;
        result
    }

    /// Changes the text of the run at the caret, which begins here if need be, and takes the selected text out.
    fn change_text(
        &mut self,
        editor: &mut Editor,
        change: impl FnOnce(&mut Run, &Editor),
    ) -> Result<()> {
        if let Some(ends) = self.selection(editor) {
            return editor.in_one_step(|editor| {
                let pieces = pieces_between(ends, editor);
                let mut runs: Vec<Run> = pieces
                    .iter()
                    .map(|&[from, to]| Run::between(from, to, editor))
                    .collect();
                // The last turn goes first, so that the words before it keep their places.
                for run in runs[1..].iter_mut().rev() {
                    run.apply(editor)?;
                }
                self.continue_run(runs.swap_remove(0), editor, change)
            });
        }
        let run = self.run.take().unwrap_or_else(|| match &self.caret {
            Caret::At(position) => Run::between(*position, *position, editor),
            Caret::In(turn) => Run::in_new_turn(turn.clone()),
        });
        self.continue_run(run, editor, change)
    }

    fn continue_run(
        &mut self,
        mut run: Run,
        editor: &mut Editor,
        change: impl FnOnce(&mut Run, &Editor),
    ) -> Result<()> {
        self.anchor = None;
        change(&mut run, editor);
        run.apply(editor)?;
        self.caret = run.caret(editor);
        self.run = Some(run);
        Ok(())
    }
}

/// Who is likely to speak after this word's speaker: whoever spoke before them.
fn answering(word: WordId, editor: &Editor) -> usize {
    let earlier = &editor.turns()[..editor.turn_of(word).unwrap_or(0)];
    let other = earlier
        .iter()
        .map(|turn| turn.speaker)
        .rfind(|&speaker| speaker != word.speaker);
    other.unwrap_or((word.speaker + 1) % editor.transcript().speakers.len())
}

/// The part of each turn that lies between two places.
fn pieces_between([from, to]: [Position; 2], editor: &Editor) -> Vec<[Position; 2]> {
    let [first, last] = [from, to].map(|end| editor.turn_of(end.word).unwrap_or(0));
    let piece = |place: usize| {
        let turn = &editor.turns()[place];
        [
            if place == first {
                from
            } else {
                Position::start_of(turn.first())
            },
            if place == last {
                to
            } else {
                Position::end_of(last_of(turn), editor)
            },
        ]
    };
    (first..=last).map(piece).collect()
}

/// The speaker whom a line names, if it names a known one, and the rest of it.
fn without_label<'a>(line: &'a str, editor: &Editor) -> (Option<usize>, &'a str) {
    let labelled = line.split_once(':').and_then(|(name, said)| {
        Some((
            speaker_named(&editor.transcript().speakers, name.trim())?,
            said,
        ))
    });
    labelled.map_or((None, line), |(speaker, said)| (Some(speaker), said))
}

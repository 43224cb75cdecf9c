//! Typing in the transcript, and aligning what was typed.

use std::ops::Range;

use anyhow::{Context, Result, ensure};

use super::{jobs, pass, playback, saving};
use crate::command::Text;
use crate::effect::{Effect, Task};
use crate::state::review::Aim;
use crate::state::typing::{hand_over, last_of, span_of};
use crate::state::{
    Caret, CaretMotion, Edit, JUMP_MARGIN, JobKind, NewTurn, Note, Page, Position, Reach, Session,
    State, Stretch, Typing,
};

/// The models wait until no key has changed the text for this many seconds.
const PAUSE_IN_TYPING: f64 = 0.7;

pub fn handle_command(state: &mut State, effects: &mut Vec<Effect>, command: Text) -> Result<()> {
    let session = state.open_session()?;
    let before = session.editor.revision();
    let result = match command {
        Text::Retype | Text::TypeAfter | Text::TypeBefore => begin(state, effects, &command),
        Text::DoubtfulWord(step) => go_to_doubtful_word(state, effects, step),
        Text::End => return end(state, effects),
        Text::NextSpeaker | Text::NewSpeaker => {
            change_speaker(session, command == Text::NewSpeaker)
        }
        command => edit_text(state, effects, command),
    };

    let (now, is_playing) = (state.clock.now, state.playback.cursor.is_some());
    let session = state.open_session()?;
    let has_changed = session.editor.revision().corrections != before.corrections;
    if let Some(typing) = &mut session.typing {
        typing.select_word_at_caret(&mut session.editor);
        if has_changed {
            typing.changed_at = now;
        }
    }
    // The timeline follows the sound while that plays, and stays on a stretch that is being typed.
    if !is_playing && session.stretch.is_none() {
        session.reveal(0.0);
    }
    if has_changed {
        session.wants_detection = true;
        saving::autosave(session, effects);
        state.withdraw_note(&Note::NoWords);
        state.status.clear();
    }
    state.reveal_requests += 1;
    result
}

fn begin(state: &mut State, effects: &mut Vec<Effect>, command: &Text) -> Result<()> {
    pass::select_word_just_heard(state, Aim::Word)?;
    // The pass must not count words as heard while the person is busy with another.
    if state.playback.is_pass_segment {
        playback::stop(state, effects);
    }
    (state.page, state.playback.last_heard) = (Page::Workbench, state.playback.cursor);
    let session = state.open_session()?;
    let span = match &session.stretch {
        Some(stretch) => session.words_in(stretch),
        None => session.editor.span(),
    };
    let Some(span) = span else {
        return begin_turn(session, session.stretch.clone());
    };
    session.stretch = None;
    let editor = &mut session.editor;

    session.typing = Some(match command {
        Text::TypeAfter => {
            let end = Position::end_of(last_of(&span), editor);
            Typing::new(
                Caret::At(Position {
                    offset: end.offset + 1,
                    ..end
                }),
                None,
                editor,
            )
        }
        Text::TypeBefore => Typing::before(span.first(), editor),
        _ => Typing::over(&span, editor),
    });
    Ok(())
}

/// Puts the caret in a new turn: over a stretch of sound, or else at the start of an empty transcript.
fn begin_turn(session: &mut Session, stretch: Option<Stretch>) -> Result<()> {
    ensure!(
        !session.editor.transcript().speakers.is_empty(),
        "there is no speaker to type for"
    );
    let turn = match stretch {
        Some(Stretch { speaker, time }) => NewTurn::during(
            likely_speaker(session, speaker, &time),
            time,
            &session.editor,
        ),
        None => NewTurn {
            speaker: 0,
            after: None,
            time: None,
        },
    };
    session.typing = Some(Typing::new(Caret::In(turn), None, &mut session.editor));
    Ok(())
}

/// Who says a stretch on the channel of this speaker: whoever an empty turn was meant for, or else whoever spoke last.
fn likely_speaker(session: &Session, on_channel: usize, time: &Range<f64>) -> usize {
    let chosen = match session.typing.as_ref().map(|typing| &typing.caret) {
        Some(Caret::In(turn)) => Some(turn.speaker),
        _ => session
            .editor
            .transcript()
            .nearest(time.start)
            .map(|id| id.speaker),
    };
    let channels = session.channels();
    chosen
        .filter(|&speaker| channels[speaker] == channels[on_channel])
        .unwrap_or(on_channel)
}

/// While keys type, a drag over the sound says what to type. So does a drag over sound that nobody has transcribed yet.
pub fn follow_stretch(state: &mut State) -> Result<()> {
    let is_transcribing = state.jobs.runs(JobKind::Transcribe);
    let session = state.open_session()?;
    let Some(stretch) = session.stretch.clone() else {
        return Ok(());
    };
    let words = session.words_in(&stretch);
    let is_untranscribed = words.is_none()
        && stretch.time.start.midpoint(stretch.time.end) > session.editor.transcript().end();
    if session.typing.is_none() && (is_transcribing || !is_untranscribed) {
        return Ok(());
    }
    match words {
        Some(span) => session.typing = Some(Typing::over(&span, &mut session.editor)),
        None => begin_turn(session, Some(stretch))?,
    }
    state.playback.last_heard = None;
    state.reveal_requests += 1;
    Ok(())
}

/// In the pass, the corrected words are played again.
fn end(state: &mut State, effects: &mut Vec<Effect>) -> Result<()> {
    let session = state.open_session()?;
    let was_typing = session.typing.take().is_some();
    if session.editor.tally().words > 0 {
        session.stretch = None;
    }
    state.reveal_requests += 1;
    if was_typing && state.playback.cursor.is_none() {
        pass::replay_selection(state, effects)
    } else {
        Ok(())
    }
}

fn go_to_doubtful_word(state: &mut State, effects: &mut Vec<Effect>, step: isize) -> Result<()> {
    let session = state.open_session()?;
    let transcript = session.editor.transcript();
    let here = session.editor.focus().map(|id| transcript.place(id));
    let places = transcript
        .words_with_ids()
        .filter(|(_, word)| word.is_doubtful_word())
        .map(|(id, _)| transcript.place(id));
    // A word that is only selected has not been looked at yet.
    let is_typing = session.typing.is_some();
    let found = match step {
        0.. => places
            .filter(|place| Some(*place) > here || (!is_typing && Some(*place) == here))
            .min(),
        _ => places.filter(|place| Some(*place) < here).max(),
    };
    let (_, id) = found.context("no further word is marked as misheard")?;
    session.apply(&Edit::Select(id))?;
    session.typing = Some(Typing::over(&span_of(id), &mut session.editor));
    session.stretch = None;
    session.reveal(JUMP_MARGIN);
    state.page = Page::Workbench;
    playback::play_for_review(state, effects);
    Ok(())
}

fn change_speaker(session: &mut Session, to_new: bool) -> Result<()> {
    let (editor, last) = (&mut session.editor, session.handover.take());
    session.handover = match &mut session.typing {
        Some(typing) => typing.change_speaker(last, to_new, editor)?,
        None => {
            let selected = editor.required_span()?;
            let turn = editor
                .turn_of(selected.first())
                .filter(|_| selected.words.len() == 1);
            let span = turn.map_or(selected, |place| editor.turns()[place].clone());
            hand_over(editor, span, last, to_new)?
        }
    };
    Ok(())
}

fn edit_text(state: &mut State, effects: &mut Vec<Effect>, command: Text) -> Result<()> {
    if matches!(command, Text::Click(_) | Text::SelectWord(_)) {
        state.playback.last_heard = None;
    }
    let Session {
        typing,
        editor,
        stretch,
        ..
    } = state.open_session()?;
    let typing = typing
        .as_mut()
        .context("the keys tag now; choose Keys type above the transcript")?;
    if matches!(
        command,
        Text::Click(_) | Text::SelectWord(_) | Text::SplitTurn
    ) {
        *stretch = None;
    }
    match command {
        Text::Insert(text) => {
            typing.composing.clear();
            typing.insert(&text, editor)?;
        }
        Text::Compose(text) => typing.composing = text,
        Text::Delete(motion) => typing.delete(motion, editor)?,
        Text::SplitTurn => typing.split_turn(editor)?,
        Text::Move(motion) => typing.move_caret(motion, false, editor),
        Text::Extend(motion) => typing.move_caret(motion, true, editor),
        Text::Click(position) => typing.move_caret(CaretMotion::To(position), false, editor),
        Text::SelectWord(id) => *typing = Typing::over(&span_of(id), editor),
        Text::SelectAll => {
            typing.move_caret(CaretMotion::Back(Reach::All), false, editor);
            typing.move_caret(CaretMotion::Forward(Reach::All), true, editor);
        }
        Text::Copy | Text::Cut => {
            effects.push(Effect::CopyText(
                typing
                    .selected_text(editor)
                    .context("select some text first")?,
            ));
            if command == Text::Cut {
                typing.insert("", editor)?;
            }
        }
        Text::Retype
        | Text::TypeAfter
        | Text::TypeBefore
        | Text::DoubtfulWord(_)
        | Text::End
        | Text::NextSpeaker
        | Text::NewSpeaker => {}
    }
    Ok(())
}

/// Whether a key has just changed the text, so that more are likely to follow.
pub fn is_under_way(state: &State) -> bool {
    state
        .typing()
        .is_some_and(|typing| state.clock.now - typing.changed_at < PAUSE_IN_TYPING)
}

/// Has the typed words aligned. The job does nothing if the aligner is not on the disk.
pub fn align_if_due(state: &mut State, effects: &mut Vec<Effect>) {
    let is_busy = state.jobs.any(|kind| {
        matches!(
            kind,
            JobKind::TypedAlignment | JobKind::Speech | JobKind::Transcribe
        )
    });
    let dictionary = state.dictionary();
    let Some(session) = state
        .session
        .as_mut()
        .filter(|session| !is_busy && session.editor.tally().unaligned > 0)
    else {
        return;
    };
    let revision = session.words_revision();
    if let Some(audio) = session.measured.audio.clone()
        && session.typed_alignment_at.replace(revision) != Some(revision)
    {
        let task = Task::AlignTyped(jobs::snapshot_of(session), audio, dictionary);
        jobs::start(state, effects, task);
    }
}

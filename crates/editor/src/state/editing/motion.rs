//! Moving the selection.

use anyhow::{Context, Result};
use juncture_transcript::WordId;

use super::editor::Editor;

/// A way to move the selection, with the number of steps forward or back.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Motion {
    Word(isize),
    Extend(isize),
    Su(isize),
    Speaker(isize),
}

pub fn move_selection(editor: &mut Editor, motion: Motion) -> Result<()> {
    let focus = editor.focus().context("there are no words")?;
    let target = match motion {
        Motion::Word(step) => Some(moved(focus, step)),
        Motion::Su(step) => start_of_other_unit(editor, focus, step),
        Motion::Speaker(step) => word_of_other_speaker(editor, focus, step),
        Motion::Extend(step) => {
            if editor.transcript().word(moved(focus, step)).is_some() {
                editor.select_to(moved(focus, step));
            }
            return Ok(());
        }
    };
    editor.select(Some(target.context("there are no words")?));
    Ok(())
}

fn start_of_other_unit(editor: &Editor, from: WordId, step: isize) -> Option<WordId> {
    let place = editor.unit_of(from)?.saturating_add_signed(step);
    editor.first_word_of_unit(place.min(editor.units().len() - 1))
}

/// Finds the next speaker in the direction of `step` who has any words, and their word that is nearest in time.
fn word_of_other_speaker(editor: &Editor, from: WordId, step: isize) -> Option<WordId> {
    let speakers = &editor.transcript().speakers;
    let time = editor.transcript().word(from)?.start;
    let count = speakers.len() as isize;
    for distance in 1..=count {
        let speaker = (from.speaker as isize + distance * step).rem_euclid(count) as usize;
        if let Some(index) = speakers[speaker].nearest(time) {
            return Some(WordId { speaker, index });
        }
    }
    None
}

fn moved(id: WordId, step: isize) -> WordId {
    WordId {
        speaker: id.speaker,
        index: id.index.saturating_add_signed(step),
    }
}

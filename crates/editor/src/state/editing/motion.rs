//! Moving the selection.

use anyhow::{Context, Result};
use juncture_transcript::WordId;

use super::edit::Motion;
use super::editor::{Editor, Selection};

impl Editor {
    pub(super) fn go(&mut self, motion: Motion) -> Result<()> {
        let focus = self.focus().context("there are no words")?;
        let target = match motion {
            Motion::Word(step) => Some(moved(focus, step)),
            Motion::Su(step) => self.start_of_other_unit(focus, step),
            Motion::Speaker(step) => self.word_of_other_speaker(focus, step),
            Motion::Extend(step) => {
                if self.transcript().word(moved(focus, step)).is_some() {
                    self.select_to(moved(focus, step));
                }
                return Ok(());
            }
        };
        self.select(Some(target.context("there are no words")?));
        Ok(())
    }

    /// Moves the selection's end to a word. A word of another speaker starts a new selection.
    pub(super) fn select_to(&mut self, id: WordId) {
        match &mut self.selection {
            Some(Selection { focus, .. }) if focus.speaker == id.speaker => *focus = id,
            _ => self.select(Some(id)),
        }
    }

    fn start_of_other_unit(&self, from: WordId, step: isize) -> Option<WordId> {
        let place = self.unit_of(from)?.saturating_add_signed(step);
        self.first_word_of_unit(place.min(self.units().len() - 1))
    }

    /// The word nearest in time, of the next speaker in that direction who has any words.
    fn word_of_other_speaker(&self, from: WordId, step: isize) -> Option<WordId> {
        let speakers = &self.transcript().speakers;
        let time = self.transcript().word(from)?.start;
        let count = speakers.len() as isize;
        for distance in 1..=count {
            let speaker = (from.speaker as isize + distance * step).rem_euclid(count) as usize;
            if let Some(index) = speakers[speaker].nearest(time) {
                return Some(WordId { speaker, index });
            }
        }
        None
    }
}

fn moved(id: WordId, step: isize) -> WordId {
    WordId {
        speaker: id.speaker,
        index: id.index.saturating_add_signed(step),
    }
}

//! The tour of the demo. Each step waits until the person has done it.

use juncture_transcript::{Layer, Word};

use super::app_state::{Page, State};
use super::edit::Edit;
use crate::command::{Command, Sound};

/// The word with which the demo's repair "in june, in july" ends. The model misses it.
pub const MISSED_WORD: &str = "june";

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum TourStep {
    Select,
    Play,
    Tag,
    Undo,
    Doubt,
    Accept,
    Measure,
    Present,
    PlayClean,
    Last,
}

impl TourStep {
    pub const ALL: [Self; 10] = [
        Self::Select,
        Self::Play,
        Self::Tag,
        Self::Undo,
        Self::Doubt,
        Self::Accept,
        Self::Measure,
        Self::Present,
        Self::PlayClean,
        Self::Last,
    ];

    /// Whether the command, which has just been carried out, completes the step.
    pub(crate) fn is_done(self, state: &State, command: &Command) -> bool {
        let Some(session) = &state.session else {
            return false;
        };
        match self {
            Self::Select => session
                .editor
                .selected()
                .iter()
                .any(|word| word.text == "pretty"),
            Self::Play => matches!(
                command,
                Command::Sound(Sound::Selection | Sound::Context | Sound::Onward)
            ),
            Self::Tag => {
                let words = session.editor.transcript().words();
                let is_tagged =
                    |word: &&Word| word.tags.edit && word.set_by[Layer::Edit].is_human();
                let tagged = Vec::from_iter(words.filter(is_tagged).map(|word| &*word.text));
                tagged
                    .array_windows()
                    .any(|pair| *pair == ["in", MISSED_WORD])
            }
            Self::Undo => *command == Command::Edit(Edit::Undo),
            Self::Doubt => matches!(command, Command::Edit(Edit::Doubt(_))),
            Self::Accept => *command == Command::Edit(Edit::Accept),
            Self::Measure => session.stretch.is_some(),
            Self::Present => state.page == Page::Presentation,
            Self::PlayClean => *command == Command::Sound(Sound::Clean),
            Self::Last => false,
        }
    }
}

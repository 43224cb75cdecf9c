//! What the views of an open recording draw from.

use juncture_editor::state::{Session, Settings};
use juncture_transcript::WordId;

use super::outbox::Outbox;
use super::theme::Palette;

pub struct Scene<'a> {
    pub session: &'a Session,
    pub settings: &'a Settings,
    pub palette: &'static Palette,
    /// The time that is being played.
    pub cursor: Option<f64>,
    /// Whether the selection is to be scrolled into view in this frame.
    pub reveal: bool,
    /// Whether the search field is to get the keyboard's focus in this frame.
    pub find: bool,
    /// Whether a folder is open.
    pub has_folder: bool,
    pub out: &'a Outbox,
}

impl Scene<'_> {
    /// Typing needs every word, so it shows the verbatim text whatever the setting.
    pub fn shows_clean(&self) -> bool {
        self.settings.clean && self.session.typing.is_none()
    }

    /// Whether the timeline has a lane of sound.
    pub fn shows_sound(&self) -> bool {
        self.session.audio_found && (self.settings.waveform || self.settings.pitch)
    }

    pub fn is_selected(&self, id: WordId) -> bool {
        let selection = self.session.editor.span();
        selection.is_some_and(|span| span.holds(id))
    }

    /// Whether to show the tags that no model predicts. They are hidden unless the file or the settings use them.
    pub fn shows_whole_scheme(&self) -> bool {
        self.settings.whole_scheme || self.session.editor.tally().marked > 0
    }

    /// Whether the selection is among this speaker's words.
    pub fn has_focus(&self, speaker: usize) -> bool {
        let focus = self.session.editor.focus();
        focus.is_some_and(|id| id.speaker == speaker)
    }
}

//! What sets a word apart besides its tags.

use juncture_transcript::{Word, WordId};

use crate::window::views::scene::Scene;

/// A word's part in what is going on.
#[derive(Clone, Copy, Default)]
pub struct Highlight {
    pub selected: bool,
    pub under_review: bool,
    /// The pass has played it, and the next Enter confirms it.
    pub heard: bool,
    /// It is being played.
    pub sounding: bool,
    /// The annotation under comparison tags it differently.
    pub disputed: bool,
}

impl Highlight {
    pub fn of(scene: &Scene, id: WordId, word: &Word) -> Self {
        let session = scene.session;
        let comparison = session.review.comparison.as_ref();
        let word_time = word.start..word.end;
        Self {
            selected: scene.is_selected(id),
            under_review: session.item().is_some_and(|item| item.holds(id)),
            heard: session
                .segment()
                .is_some_and(|segment| segment.has_heard(id.speaker, word)),
            sounding: scene.cursor.is_some_and(|time| word_time.contains(&time)),
            disputed: comparison.is_some_and(|comparison| comparison.theirs.contains_key(&id)),
        }
    }
}

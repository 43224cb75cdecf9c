//! How a word is highlighted, apart from its tags.

use juncture_transcript::{Word, WordId};

use crate::window::views::scene::Scene;

/// The reasons for which a word is highlighted.
#[derive(Clone, Copy, Default)]
pub struct Highlight {
    pub selected: bool,
    pub under_review: bool,
    /// Whether the pass has played the word, so that the next Enter confirms it.
    pub heard: bool,
    /// Whether the word is being played.
    pub sounding: bool,
    /// Whether another version has the word, its speaker or its tags differently.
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
            disputed: word.theirs.is_some()
                || comparison.is_some_and(|comparison| comparison.disputes(id)),
        }
    }
}

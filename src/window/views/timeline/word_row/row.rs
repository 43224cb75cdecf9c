//! What drawing a row of words and pointing at it both need.

use eframe::egui::Rect;
use juncture_transcript::{Speaker, WordId};

use crate::window::views::scene::Scene;
use crate::window::views::timeline::axis::Axis;

pub const WORD_ROW_HEIGHT: f32 = 42.0;
/// How far below the row's top the words' boxes start and end.
pub const BOX_TOP: f32 = 4.0;
pub const BOX_BOTTOM: f32 = 26.0;

pub struct WordRow<'a> {
    pub scene: &'a Scene<'a>,
    pub axis: &'a Axis,
    /// The row without its gutter.
    pub rect: Rect,
    pub speaker: &'a Speaker,
    pub speaker_index: usize,
}

impl WordRow<'_> {
    pub fn word_id(&self, index: usize) -> WordId {
        WordId {
            speaker: self.speaker_index,
            index,
        }
    }
}

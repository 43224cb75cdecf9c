//! What is played, and how.

use std::ops::Range;

const SPEEDS: [f64; 7] = [0.4, 0.5, 0.75, 1.0, 1.25, 1.5, 2.0];

pub struct Playback {
    pub speed: f64,
    pub looping: bool,
    /// Whether only the selected speaker's channel is heard.
    pub solo: bool,
    /// The stretches that were last played, in seconds. They are needed to go on playing with other settings.
    pub spans: Vec<Range<f64>>,
    /// The time that is being heard, or `None` when nothing plays.
    pub cursor: Option<f64>,
    /// The time that was last heard, from which playing resumes.
    pub last_heard: Option<f64>,
    /// While the cursor is in this stretch, a tag's key applies to the word just heard, and not to the selection.
    pub live_tagging: Option<Range<f64>>,
    /// Whether a segment of the pass is playing.
    pub is_pass_segment: bool,
    /// Whether a hit of a search is playing, which the timeline does not follow.
    pub is_elsewhere: bool,
    /// Why nothing can be heard.
    pub fault: Option<String>,
}

impl Default for Playback {
    fn default() -> Self {
        Self {
            speed: 1.0,
            looping: false,
            solo: false,
            spans: Vec::new(),
            cursor: None,
            last_heard: None,
            live_tagging: None,
            is_pass_segment: false,
            is_elsewhere: false,
            fault: None,
        }
    }
}

impl Playback {
    /// The time that is being heard, unless it belongs to a hit of a search.
    pub fn own_cursor(&self) -> Option<f64> {
        self.cursor.filter(|_| !self.is_elsewhere)
    }

    pub(crate) fn slow_down(&mut self) {
        if let Some(slower) = SPEEDS.into_iter().rfind(|&speed| speed < self.speed) {
            self.speed = slower;
        }
    }

    pub(crate) fn speed_up(&mut self) {
        if let Some(faster) = SPEEDS.into_iter().find(|&speed| speed > self.speed) {
            self.speed = faster;
        }
    }
}

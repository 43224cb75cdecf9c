//! What is played, and how.

use std::ops::Range;

const SPEEDS: [f64; 7] = [0.4, 0.5, 0.75, 1.0, 1.25, 1.5, 2.0];

pub struct Playback {
    pub speed: f64,
    pub looping: bool,
    /// Only the selected speaker's channel is heard.
    pub solo: bool,
    /// What was last played, in seconds, for going on at other settings.
    pub spans: Vec<Range<f64>>,
    /// The time that sounds now, or `None` when nothing plays.
    pub cursor: Option<f64>,
    /// While the cursor is in this time, a tag's key is for the word just heard, and not for the selection.
    pub live_tagging: Option<Range<f64>>,
    /// What plays is a leg of the pass.
    pub is_pass_segment: bool,
    /// What plays is a hit of a search, which the timeline does not follow.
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
            live_tagging: None,
            is_pass_segment: false,
            is_elsewhere: false,
            fault: None,
        }
    }
}

impl Playback {
    /// The time that sounds now, if it is the open recording's.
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

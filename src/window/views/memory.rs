//! What the views keep from one frame to the next.

use super::cached::Cached;
use super::{flow, overview, study, timeline};

#[derive(Default)]
pub struct Views {
    /// The title, the theme and the zoom that egui was last given.
    pub(super) title: Seen<String>,
    pub(super) dark: Seen<bool>,
    pub(super) zoom: Seen<f32>,
    /// The state's counts of requests, as they were when the views last acted on them.
    pub(super) reveal_requests: Seen<u64>,
    pub(super) find_requests: Seen<u64>,
    /// The caches start empty for each recording.
    pub(super) caches: Cached<u64, Caches>,
}

#[derive(Default)]
pub struct Caches {
    pub overview: overview::Cache,
    pub timeline: timeline::TimelineState,
    pub flow: flow::Cache,
    pub statistics: study::Cache,
}

/// The last value of something that the views react to once for each change.
#[derive(Default)]
pub struct Seen<T>(Option<T>);

impl<T: PartialEq> Seen<T> {
    /// Stores the value, and returns whether it differs from the last. The first value always does.
    pub fn changes_to(&mut self, value: T) -> bool {
        let is_new = self.0.as_ref() != Some(&value);
        self.0 = Some(value);
        is_new
    }
}

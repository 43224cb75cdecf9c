//! What can happen at the boundary after a word.

use juncture_transcript::{EditType, Word, edit_type};

/// The paper has a sixth class, the filled pause. That is a fluent boundary after such a word, and
/// needs no model. Saved models depend on the order.
#[derive(Clone, Copy)]
pub enum Event {
    Fluent,
    SentenceEnd,
    // The events from here on are IPs.
    Repetition,
    Deletion,
    Repair,
}

/// The name of each [`Event`].
pub const EVENT_NAMES: [&str; 5] = ["fluent", "sentence end", "repetition", "deletion", "repair"];
pub const EVENTS: usize = EVENT_NAMES.len();
/// The number of the first event that is an IP.
pub const FIRST_IP: usize = Event::Repetition as usize;

/// A probability for each [`Event`].
pub type Posteriors = [f32; EVENTS];

/// The number of the event after each of the words, according to their tags.
pub fn true_events(words: &[Word]) -> Vec<u8> {
    (0..words.len())
        .map(|index| event_after(words, index) as u8)
        .collect()
}

fn event_after(words: &[Word], index: usize) -> Event {
    let word = &words[index];
    if word.tags.su.is_some() {
        return Event::SentenceEnd;
    }
    let is_said_again = words
        .get(index + 1)
        .is_some_and(|next| next.text == word.text);
    match edit_type(words, index) {
        None => Event::Fluent,
        Some(EditType::Restart) => Event::Deletion,
        Some(EditType::Repetition) => Event::Repetition,
        Some(EditType::Complex) if is_said_again => Event::Repetition,
        Some(EditType::Complex | EditType::Revision) => Event::Repair,
    }
}

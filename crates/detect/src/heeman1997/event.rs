//! What can happen at the boundary before a word, and the silence there that bears on it.

use juncture_transcript::Word;
use serde::{Deserialize, Serialize};

/// Each [`Transition`] without a tone, and then each with one.
pub const EVENTS: usize = 2 * Transition::ALL.len();
/// The lengths in seconds that divide silences into classes.
const SILENCE_EDGES: [f64; 8] = [0.01, 0.08, 0.2, 0.35, 0.6, 1.0, 2.0, 4.0];
pub const SILENCE_CLASSES: usize = SILENCE_EDGES.len() + 1;

/// How speech goes on after a boundary. Stored models hold these numbers.
#[derive(Clone, Copy, PartialEq)]
pub enum Transition {
    /// A word follows that is no filler, and nothing is repaired.
    Fluent = 0,
    /// A repair repeats or changes the reparandum.
    Modification = 1,
    /// A repair abandons the reparandum.
    FreshStart = 2,
    /// A filler follows. Every run of fillers counts as an editing term.
    Filler = 3,
}

impl Transition {
    pub const ALL: [Self; 4] = [
        Self::Fluent,
        Self::Modification,
        Self::FreshStart,
        Self::Filler,
    ];

    pub fn is_repair(self) -> bool {
        matches!(self, Self::Modification | Self::FreshStart)
    }
}

#[derive(Clone, Copy)]
pub struct Event {
    /// Whether there is a boundary tone, for which an SU end stands in.
    pub tone: bool,
    pub transition: Transition,
}

impl Event {
    /// The event's place among all [`EVENTS`].
    pub fn index(self) -> usize {
        let first = if self.tone { Transition::ALL.len() } else { 0 };
        first + self.transition as usize
    }

    pub fn from_index(index: usize) -> Self {
        Self {
            tone: index >= Transition::ALL.len(),
            transition: Transition::ALL[index % Transition::ALL.len()],
        }
    }
}

/// For one class of silence, a number for each event, by whether an editing term is open.
#[derive(Clone, Copy, Default, Serialize, Deserialize)]
pub struct SilenceTable {
    pub outside_term: [f32; EVENTS],
    pub in_term: [f32; EVENTS],
}

/// The class of the silence before the word at `index`, if its length is known.
pub fn silence_class(words: &[Word], index: usize) -> Option<usize> {
    let previous = words[..index].last()?;
    let pause = previous.pause_until(&words[index])?;
    Some(SILENCE_EDGES.partition_point(|&edge| edge <= pause))
}

//! The error rates by which training chooses its settings.

use std::fmt;

use juncture_transcript::{Layer, Word};

/// The slot error rate of one layer in percent, given for each word whether it was tagged.
pub fn error_rate<'a>(
    words: impl Iterator<Item = &'a Word>,
    layer: Layer,
    decisions: impl Iterator<Item = bool>,
) -> f32 {
    let mut errors = 0_u32;
    let mut events = 0_u32;
    for (word, is_tagged) in words.zip(decisions) {
        let is_event = word.tags.has(layer);
        if is_event {
            events += 1;
        }
        if is_event != is_tagged {
            errors += 1;
        }
    }
    100.0 * errors as f32 / events.max(1) as f32
}

/// The slot error rates of the first stage, in percent.
#[derive(Clone, Copy)]
pub struct BoundaryErrors {
    pub su: f32,
    pub edit_ip: f32,
}

impl BoundaryErrors {
    /// The figure by which settings are compared.
    pub fn total(self) -> f32 {
        self.su + self.edit_ip
    }
}

impl fmt::Display for BoundaryErrors {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "SU {:.1}, edit IP {:.1}", self.su, self.edit_ip)
    }
}

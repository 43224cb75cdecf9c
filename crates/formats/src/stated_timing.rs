//! A word's `Timing` in files that say only whether its times are estimated.
//!
//! Word tables, status tiers, RTTM comments and projects before version 5 do not tell invented times from those
//! that were estimated inside an utterance, so a reader infers which they are. A writer names each word's timing
//! only where that inference would be wrong. All other files stay as their readers have always known them.

use juncture_transcript::{Edges, Timing, Transcript, Word};

/// The releases that wrote such files gave this many seconds to each word of a text without times.
const INVENTED_SECONDS: f64 = 0.3;
/// Times are rounded to milliseconds.
const TOLERANCE: f64 = 0.002;

const NAMES: [(&str, Timing); 4] = [
    ("person", Timing::Person),
    ("given", Timing::Given),
    ("utterance", Timing::ESTIMATED),
    ("unknown", Timing::Unknown),
];

/// Whether a format stores the true edges of utterances.
#[derive(Clone, Copy, PartialEq)]
pub enum TrueEdges {
    Stored,
    Lost,
}

pub fn name(timing: Timing) -> &'static str {
    let named = NAMES
        .iter()
        .find(|(_, named)| std::mem::discriminant(named) == std::mem::discriminant(&timing));
    named.map_or("", |(name, _)| name)
}

pub fn named(name: &str) -> Option<Timing> {
    let (_, timing) = NAMES.iter().find(|(known, _)| *known == name)?;
    Some(*timing)
}

/// Marks the estimated words as being of unknown time, if they look like a text that never had times.
pub fn infer_unknown(transcript: &mut Transcript) {
    // A project says which words a person has touched, and one of those may have had an edge dragged.
    let untouched = transcript
        .words()
        .filter(|word| word.is_estimated() || !word.corrected);
    if !look_invented(untouched, TrueEdges::Stored) {
        return;
    }
    for word in transcript.words_mut() {
        match word.timing {
            Timing::ESTIMATED => word.timing = Timing::Unknown,
            Timing::Given => word.timing = Timing::Person,
            _ => {}
        }
    }
}

/// Whether a file has to name each word's timing, because a reader could not infer it.
pub fn must_be_named(transcript: &Transcript, edges: TrueEdges) -> bool {
    let misread = match look_invented(transcript.words(), edges) {
        true => Timing::ESTIMATED,
        false => Timing::Unknown,
    };
    transcript
        .words()
        .any(|word| word.timing == Timing::Person || word.timing == misread)
}

/// No time is real, except perhaps one stamp at the start, and most words still have their invented length.
fn look_invented<'a>(words: impl Iterator<Item = &'a Word>, edges: TrueEdges) -> bool {
    let (mut all, mut invented, mut stamps) = (0, 0, 0);
    for word in words {
        let true_edges = match edges {
            TrueEdges::Stored => word.true_edges(),
            TrueEdges::Lost => Edges::NONE,
        };
        stamps += usize::from(true_edges.start);
        if !word.is_estimated() || true_edges.end || stamps > 1 {
            return false;
        }
        all += 1;
        invented += usize::from((word.duration() - INVENTED_SECONDS).abs() < TOLERANCE);
    }
    2 * invented > all
}

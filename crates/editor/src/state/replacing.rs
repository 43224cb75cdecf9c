//! The preview of a replacement, in which a person ticks the places that are to change.

use std::path::PathBuf;

use juncture_transcript::spelling::Phrase;
use juncture_transcript::{Replacement, Replacing, Transcript, text_of};

use super::review::FindQuery;

const CONTEXT_WORDS: usize = 5;

/// One place that would change.
#[derive(Clone, Debug, PartialEq)]
pub struct PreviewedPlace {
    /// The transcript that it is in, unless that is the open one.
    pub file: Option<PathBuf>,
    pub replacement: Replacement,
    pub time: f64,
    /// The words on each side.
    pub context: [String; 2],
    pub is_ticked: bool,
}

impl FindQuery {
    /// The places where the replacement would change this transcript. All are ticked.
    pub fn preview(&self, transcript: &Transcript, file: Option<&PathBuf>) -> Vec<PreviewedPlace> {
        let replacing = Replacing {
            phrase: Phrase::new(&self.text),
            with: self.replacement.clone().unwrap_or_default(),
        };
        let mut hits = self.hits(transcript);
        hits.sort_unstable();
        let places = replacing.places(transcript).into_iter();
        let preview = |replacement: Replacement| {
            let (words, span) = (
                &transcript.speakers[replacement.span.speaker].words,
                &replacement.span.words,
            );
            let before = &words[span.start.saturating_sub(CONTEXT_WORDS)..span.start];
            let after = &words[span.end..words.len().min(span.end + CONTEXT_WORDS)];
            PreviewedPlace {
                file: file.cloned(),
                time: words[span.start].start,
                context: [text_of(before), text_of(after)],
                replacement,
                is_ticked: true,
            }
        };
        places
            .filter(|place| hits.binary_search(&place.span.first()).is_ok())
            .map(preview)
            .collect()
    }
}

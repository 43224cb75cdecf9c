//! Short transcripts in bracket notation, as tests and examples write them.

use std::path::Path;

use juncture_transcript::{Timing, Transcript};

use crate::choices::Choices;
use crate::document::from_bytes;
use crate::write::brackets::line;

/// A transcript from bracket notation, whose words count as timed. It panics if the text has no words.
///
/// ```
/// let transcript = juncture_formats::parse("( we ) + we left /");
/// assert!(transcript.speakers[0].words[0].tags.ip);
/// ```
pub fn parse(text: &str) -> Transcript {
    let document = from_bytes(text.as_bytes(), Path::new("a.txt"), &Choices::default());
    let mut transcript = document.expect("the text is a transcript").transcript;
    for word in transcript.words_mut() {
        word.timing = Timing::Given;
    }
    transcript
}

/// Bracket notation, with `|` between the speakers.
pub fn unparse(transcript: &Transcript) -> String {
    let speakers = transcript.speakers.iter();
    let lines: Vec<String> = speakers.map(|speaker| line(&speaker.words)).collect();
    lines.join(" | ")
}

//! Names in the comments and codes of an utterance, such as `[to Ann]` or CHAT's `xxx [=? Ann]`.
//!
//! These are no words of the transcript, but the name may be said there. So the file is read once more, with a marker as a
//! word in the place of each.

use std::ops::Range;

use juncture_formats::Choices;
use juncture_formats::rewrite::{Hit, Rewriting, rewrite_file, rewrite_transcript};
use juncture_transcript::Transcript;

use super::inputs::users_words;
use super::masks::named_words;
use super::pseudonyms::Pseudonyms;
use crate::recording::Recording;

pub const MARKER: &str = "Qqxqq";
/// A longer stretch between brackets is no comment.
const LONGEST_COMMENT: usize = 200;
/// These codes of CHAT say what the word before them stands for.
const CODES_FOR_A_WORD: [&str; 2] = ["[:", "[=?"];

/// The recording's words with the markers, if a comment has a name that no word has. `marker` finds those.
pub fn with_markers(
    recording: &Recording,
    names: &Pseudonyms,
    marker: &Pseudonyms,
    choices: &Choices,
) -> Option<Transcript> {
    let transcript = recording.transcript();
    let is_a_label = |name: &str| {
        transcript
            .speakers
            .iter()
            .any(|speaker| speaker.name.contains(name))
    };
    let find = |text: &str| -> Vec<Hit> {
        let comment = |(name, _): Hit| {
            let comment = comment_around(text, &name)?;
            let opens_a_line = text[..comment.start]
                .rsplit('\n')
                .next()
                .is_some_and(|before| !before.contains(char::is_alphabetic));
            let labels_a_turn =
                is_a_label(&text[name]) && (opens_a_line || text[comment.end..].starts_with(':'));
            (!labels_a_turn).then(|| (comment, MARKER.to_owned()))
        };
        let mut hits = Vec::from_iter(names.find(text, false).into_iter().filter_map(comment));
        hits.dedup_by(|later, earlier| later.0.start < earlier.0.end);
        hits
    };
    let path = match &transcript.source {
        Some(source) if recording.is_project() && transcript.original.is_none() => &source.path,
        _ => recording.path(),
    };
    let marking = Rewriting {
        find: &find,
        hidden: &[],
        path,
        audio: &[],
    };
    let [plain, marked] = match transcript.original.as_deref() {
        Some(original) => {
            let mut copy = Transcript {
                original: transcript.original.clone(),
                ..Transcript::default()
            };
            rewrite_transcript(&mut copy, &marking).ok()?;
            [original, copy.original.as_deref()?].map(|file| users_words(path, file, choices))
        }
        None => {
            let bytes = std::fs::read(path).ok()?;
            let marked = rewrite_file(&bytes, None, recording.how_it_was_read().encoding, &marking)
                .ok()??;
            [bytes, marked].map(|bytes| {
                Some(
                    juncture_formats::from_bytes(&bytes, path, choices)
                        .ok()?
                        .transcript,
                )
            })
        }
    };
    let (plain, marked) = plain.zip(marked)?;
    // Where brackets were read as speech, their names are words already.
    let markers = named_words(&marked, marker).len();
    (markers > 0 && markers + named_words(&marked, names).len() > named_words(&plain, names).len())
        .then_some(marked)
}

/// The brackets on one line that hold a name, with all that is in them.
fn comment_around(text: &str, name: &Range<usize>) -> Option<Range<usize>> {
    let is_an_edge = |letter: char| "[]{}()\n\t".contains(letter);
    let (start, end) = (
        text[..name.start].rfind(is_an_edge)?,
        name.end + text[name.end..].find(is_an_edge)? + 1,
    );
    let is_paired = matches!(
        (text.as_bytes()[start], text.as_bytes()[end - 1]),
        (b'[', b']') | (b'{', b'}') | (b'(', b')')
    );
    if !is_paired || end - start > LONGEST_COMMENT {
        return None;
    }
    if CODES_FOR_A_WORD
        .iter()
        .any(|code| text[start..].starts_with(code))
    {
        return Some(
            text[..start]
                .trim_end()
                .trim_end_matches(char::is_alphanumeric)
                .len()..end,
        );
    }
    Some(start..end)
}

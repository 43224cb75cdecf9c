//! The aligner's mark as a part of a word's note, for the files that have no other place for it: the tier of notes
//! in a TextGrid or an ELAN file, and projects before version 5. These wordings are part of those formats.

use juncture_transcript::{AlignmentMark, Word};

use super::{clock, text};

const NOT_HEARD: &str = "align: not heard";
const SPEECH_MISSING: &str = "align: the transcript lacks the speech from ";
const SEPARATOR: &str = "; ";

/// The person's note, followed by the aligner's mark.
pub fn note_with_mark(word: &Word) -> String {
    let mark = match word.alignment {
        None => return word.note.clone(),
        Some(AlignmentMark::NotHeard) => NOT_HEARD.to_owned(),
        Some(AlignmentMark::SpeechMissing { start, end }) => {
            format!(
                "{SPEECH_MISSING}{} to {}",
                text::clock(start),
                text::clock(end.ceil())
            )
        }
    };
    if word.note.is_empty() {
        mark
    } else {
        format!("{}{SEPARATOR}{mark}", word.note)
    }
}

/// Moves the aligner's part of the note to the word's mark. A part that a person has added to stays theirs.
pub fn take_from_note(word: &mut Word) {
    let mut kept = Vec::new();
    for part in word.note.split(SEPARATOR) {
        match mark_in(part) {
            Some(mark) if word.alignment.is_none() => word.alignment = Some(mark),
            _ => kept.push(part),
        }
    }
    word.note = kept.join(SEPARATOR);
}

fn mark_in(part: &str) -> Option<AlignmentMark> {
    if part == NOT_HEARD {
        return Some(AlignmentMark::NotHeard);
    }
    let (start, end) = part.strip_prefix(SPEECH_MISSING)?.split_once(" to ")?;
    let (start, end) = (clock::clock(start)?, clock::clock(end)?);
    (start <= end).then_some(AlignmentMark::SpeechMissing { start, end })
}

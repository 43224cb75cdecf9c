//! Describes a word's tags in text.

use juncture_transcript::{FillerType, Marks, Named, Unscored, Word};

/// The initials of a filler's type.
pub fn filler_sign(word: &Word) -> Option<&'static str> {
    let sign = match word.tags.filler? {
        FillerType::FilledPause => "fp",
        FillerType::DiscourseMarker => "dm",
        FillerType::EditingTerm => "et",
        FillerType::DiscourseResponse => "dr",
    };
    Some(sign)
}

/// A word and its tags, as a screen reader says them.
pub fn describe(word: &Word) -> String {
    let mut parts = vec![word.text.clone()];
    if word.tags.edit {
        parts.push("edit".to_owned());
    }
    if let Some(filler) = word.tags.filler {
        parts.push(filler.label());
    }
    if word.tags.ip {
        parts.push("interruption point".to_owned());
    }
    if let Some(su) = word.tags.su {
        parts.push(format!("end of {}", su.label()));
    }
    parts.extend(describe_marks(word.tags.marks));
    if word.is_doubtful_word() {
        parts.push("probably misheard".to_owned());
    }
    parts.extend(word.alignment.map(|mark| mark.to_string()));
    if !word.note.is_empty() {
        parts.push(format!("note: {}", word.note));
    }
    parts.join(", ")
}

pub fn describe_marks(marks: Marks) -> Vec<String> {
    let mut parts = Vec::new();
    if let Some(kind) = marks.clause_break {
        parts.push(format!("{} break", kind.name()));
    }
    if marks.aside {
        parts.push("aside".to_owned());
    }
    match marks.unscored {
        Some(Unscored::NoScore) => parts.push("not scored".to_owned()),
        Some(Unscored::NoMetadata) => parts.push("no metadata".to_owned()),
        None => {}
    }
    parts
}

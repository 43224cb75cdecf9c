//! Correcting where a repair ends, and which of its words correspond.

use anyhow::{Context, Result};
use juncture_transcript::{Correction, Repair, Span, WordId};

use super::editor::Editor;

/// Lets the last repair before the selection end with it. If a person has said so already, that is taken back.
pub fn end_repair_here(editor: &mut Editor) -> Result<String> {
    let span = editor.required_span()?;
    let (words, last) = (editor.words(span.speaker), span.words.end - 1);
    let ip = Repair::before(words, last)
        .context("no edit comes before this word in its SU")?
        .ip();
    let count = u8::try_from(last - ip)
        .ok()
        .context("that is too far from the edit")?;
    let stated = (words[ip].tags.repair_words != Some(count)).then_some(count);
    correct_word(
        editor,
        WordId {
            speaker: span.speaker,
            index: ip,
        },
        &Correction::RepairWords(stated),
    )?;
    let status = if stated.is_some() {
        "the repair ends here"
    } else {
        "the end of the repair is found from the words again"
    };
    Ok(status.to_owned())
}

/// Corrects one word, which need not be selected.
pub fn correct_word(editor: &mut Editor, id: WordId, correction: &Correction) -> Result<()> {
    editor.correct(
        correction,
        &Span {
            speaker: id.speaker,
            words: id.index..id.index + 1,
        },
    )
}

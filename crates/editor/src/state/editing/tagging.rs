//! What the keys for tags and words do to the selection. A tag's key takes the tag off if it is set already.

use anyhow::{Context, Result};
use juncture_transcript::{Correction, EditType, FillerType, Mark, Proposal, Span, SuType, Tags};

use super::editor::Editor;
use super::motion::{Motion, move_selection};

/// The tags of the selection's last word.
fn last_tags(editor: &Editor) -> Tags {
    editor
        .selected()
        .last()
        .map(|word| word.tags)
        .unwrap_or_default()
}

fn toggled<T>(tag: T, is_set: bool) -> Option<T> {
    if is_set { None } else { Some(tag) }
}

pub fn toggle_su(editor: &mut Editor, kind: SuType) -> Result<()> {
    let is_set = last_tags(editor).su == Some(kind);
    editor.correct_selection(&Correction::Su(toggled(kind, is_set)))
}

pub fn toggle_ip(editor: &mut Editor) -> Result<()> {
    editor.correct_selection(&Correction::Ip(!last_tags(editor).ip))
}

pub fn toggle_region(editor: &mut Editor) -> Result<()> {
    let all_disfluent = editor
        .selected()
        .iter()
        .all(|word| word.tags.is_disfluent());
    let is_set = all_disfluent && last_tags(editor).edit;
    editor.correct_selection(&Correction::Edit(!is_set))
}

pub fn toggle_filler(editor: &mut Editor, kind: FillerType) -> Result<()> {
    let words = editor.selected();
    let is_set = words.iter().all(|word| word.tags.filler == Some(kind));
    editor.correct_selection(&Correction::Filler(toggled(kind, is_set)))
}

pub fn toggle_edit_type(editor: &mut Editor, kind: EditType) -> Result<()> {
    let is_set = last_tags(editor).edit_type == Some(kind);
    editor.correct_selection(&Correction::EditType(toggled(kind, is_set)))
}

pub fn toggle_mark(editor: &mut Editor, mark: Mark) -> Result<()> {
    let is_set = match mark {
        Mark::Break(_) => last_tags(editor).marks.has(mark),
        Mark::Aside | Mark::Unscored(_) => editor
            .selected()
            .iter()
            .all(|word| word.tags.marks.has(mark)),
    };
    editor.correct_selection(&Correction::Mark(mark, !is_set))
}

/// Makes one word of the selected ones. A single word is merged with the next.
pub fn merge_words(editor: &mut Editor) -> Result<()> {
    let mut span = editor.required_span()?;
    if span.words.len() == 1 {
        span.words.end += 1;
    }
    let parts = editor.words(span.speaker).get(span.words.clone());
    let parts = parts.context("there is no next word to merge with")?;
    let text = parts.iter().map(|word| word.text.as_str()).collect();
    editor.correct(&Correction::Retype(text), &span)
}

/// Confirms the SU that holds the focus, and goes to the next.
pub fn accept_su(editor: &mut Editor) -> Result<()> {
    let place = editor.focus().and_then(|id| editor.unit_of(id));
    let unit = &editor.units()[place.context("select a word first")?];
    let span = Span {
        speaker: unit.speaker,
        words: unit.words.clone(),
    };
    editor.correct(&Correction::Confirm, &span)?;
    move_selection(editor, Motion::Su(1))
}

pub fn take_runner_up(editor: &mut Editor) -> Result<()> {
    let Proposal { span, tags } = editor
        .focus()
        .and_then(|id| Proposal::runner_up(editor.transcript(), id))
        .context("the model has no open decision on this word; use the tag keys")?;
    editor.correct(&Correction::Take(tags), &span)
}

/// Takes one of the other extents of the repair at the focus. The likeliest has rank 0.
pub fn take_extent(editor: &mut Editor, rank: usize) -> Result<()> {
    let extents = |id| Proposal::repair_extents(editor.transcript(), id);
    let Proposal { span, tags } = editor
        .focus()
        .and_then(|id| extents(id).into_iter().nth(rank))
        .context("there is no such choice here; select the words and use the tag keys")?;
    editor.correct(&Correction::Take(tags), &span)
}

//! Hands each `Edit` to the editor or to the review tool that carries it out.

use anyhow::Result;
use juncture_transcript::Correction;

use super::edit::Edit;
use super::editing::{Editor, motion, repairs, speakers, tagging};
use super::review::Review;

/// Returns a line for the status bar, which may be empty. An error changes nothing.
pub fn apply(edit: &Edit, editor: &mut Editor, review: &mut Review) -> Result<String> {
    match edit {
        Edit::Su(kind) => tagging::toggle_su(editor, *kind)?,
        Edit::Region => tagging::toggle_region(editor)?,
        Edit::Ip => tagging::toggle_ip(editor)?,
        Edit::Filler(kind) => tagging::toggle_filler(editor, *kind)?,
        Edit::Type(kind) => tagging::toggle_edit_type(editor, *kind)?,
        Edit::Mark(mark) => tagging::toggle_mark(editor, *mark)?,
        Edit::Correct(correction) => editor.correct_selection(correction)?,
        Edit::CorrectWord(id, correction) => repairs::correct_word(editor, *id, correction)?,
        Edit::RepairEnd => return repairs::end_repair_here(editor),
        Edit::Tier(change) => editor.apply_undoable(change.step(editor.transcript())?),
        Edit::Merge => tagging::merge_words(editor)?,
        Edit::AcceptSu => tagging::accept_su(editor)?,
        Edit::RunnerUp => tagging::take_runner_up(editor)?,
        Edit::Extent(rank) => tagging::take_extent(editor, *rank)?,
        Edit::Speaker(name) => return speakers::give_selection_to(editor, name.trim()),
        Edit::Describe(index, speaker) => editor.describe_speaker(*index, speaker.clone()),
        Edit::Undo => return Ok(after_undo_or_redo(review, "undid", editor.undo()?)),
        Edit::Redo => return Ok(after_undo_or_redo(review, "redid", editor.redo()?)),
        Edit::Select(id) => editor.select(Some(*id)),
        Edit::SelectTo(id) => editor.select_to(*id),
        Edit::Move(motion) => motion::move_selection(editor, *motion)?,
        Edit::Match(step) => return review.required_search()?.step(editor, *step),
        Edit::Doubt(step) => return Ok(review.step_queue(editor, *step).to_owned()),
        Edit::Accept => return Ok(review.accept_item(editor)?.to_owned()),
        Edit::Pass(step, options) => {
            return Ok(review.step_pass(editor, *step, *options)?.to_owned());
        }
        Edit::Suggestion(answer) => return review.suggestions.answer(editor, answer),
        Edit::Disagreement(step) => {
            return Ok(review.required_comparison(editor)?.step(editor, *step));
        }
        Edit::KeepYours => return review.required_comparison(editor)?.keep_yours(editor),
        Edit::UseTheirs => return review.required_comparison(editor)?.use_theirs(editor),
        Edit::EndComparison => review.comparison = None,
    }
    Ok(String::new())
}

fn after_undo_or_redo(review: &mut Review, verb: &str, label: &str) -> String {
    // The pass begins again at the words that are no longer confirmed.
    if label == Correction::Confirm.label() {
        review.pass.drop_segment();
    }
    format!("{verb} the {label}")
}

//! Gives a turn to the next speaker, and at a second press to the one after.

use anyhow::Result;
use juncture_transcript::Span;

use crate::state::editing::Editor;
use crate::state::editing::speakers::{move_span_to, unused_name};

/// The last change of speaker. The words may have joined a neighbour's turn, which must not go along next time.
pub struct Handover {
    /// Where the words were.
    span: Span,
    receiver: usize,
    /// The editor's count of steps, and its selection, just after.
    made_at: (u64, Option<Span>),
}

impl Handover {
    /// The same handover, for a caller that has moved the selection within its words.
    pub(super) fn with_selection_of(self, editor: &Editor) -> Self {
        Self {
            made_at: state_of(editor),
            ..self
        }
    }
}

fn state_of(editor: &Editor) -> (u64, Option<Span>) {
    (editor.revision().steps, editor.span())
}

/// Hands over `span`, or else the words of the `last` handover if nothing has happened since. `to_new` adds a speaker, and
/// so does having only one. The first of the words is selected afterwards.
pub fn hand_over(
    editor: &mut Editor,
    span: Span,
    last: Option<Handover>,
    to_new: bool,
) -> Result<Option<Handover>> {
    let last = last.filter(|last| last.made_at == state_of(editor));
    let is_first = last.is_none();
    let (span, holder) = match last {
        Some(last) => {
            editor.withdraw_last_step();
            (last.span, last.receiver)
        }
        None => (span.clone(), span.speaker),
    };
    let names = editor.transcript().speaker_names();
    let receiver = if to_new || (is_first && names.len() == 1) {
        names.len()
    } else {
        (holder + 1) % names.len()
    };
    if receiver == span.speaker {
        editor.select(Some(span.first()));
        return Ok(None);
    }
    let name = names
        .get(receiver)
        .cloned()
        .unwrap_or_else(|| unused_name(editor));
    move_span_to(editor, &span, &name)?;
    Ok(Some(Handover {
        span,
        receiver,
        made_at: state_of(editor),
    }))
}

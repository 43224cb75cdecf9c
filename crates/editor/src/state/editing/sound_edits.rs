//! The corrections that need the sound: of the pitch, and of word edges that lie in silence.

use juncture_prosody::{Prosody, tighten};
use juncture_transcript::{PitchChange, PitchEdits, Step};

use super::editor::Editor;

/// Replaces the pitch corrections. Undoing this selects the word at `time`, which is where they differ.
pub fn correct_pitch(editor: &mut Editor, new: PitchEdits, time: f64) {
    let old = editor.transcript().pitch.clone();
    editor.apply_undoable(Step {
        label: "pitch correction",
        pitch: Some(PitchChange { old, new }),
        focus: editor.transcript().nearest(time),
        ..Step::default()
    });
}

/// Moves word edges that lie in silence to the sound, and returns how many words got shorter.
pub fn tighten_words(editor: &mut Editor, prosody: &Prosody) -> usize {
    let mut tight = editor.transcript().clone();
    let count = tighten(&mut tight, prosody);
    if count == 0 {
        return 0;
    }
    let mut splices = Vec::new();
    for (index, speaker) in tight.speakers.into_iter().enumerate() {
        splices.push(editor.replacing_all(index, speaker.words));
    }
    editor.apply_undoable(Step {
        label: "tightening",
        splices,
        focus: editor.focus(),
        ..Step::default()
    });
    count
}

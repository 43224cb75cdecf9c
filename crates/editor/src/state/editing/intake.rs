//! Taking a colleague's changes into the transcript.

use juncture_core::Intake;
use juncture_transcript::{Cast, PitchChange, Step};

use super::change::{KeptFiles, TranscriptChange};
use super::editor::Editor;

/// One undo takes back their words, times and tags. Their tiers stay, and so does the record of their file.
pub fn take_in(editor: &mut Editor, intake: Intake) {
    let merged = intake.transcript;
    let mut cast = Cast::of(&merged);
    // Listening may have seated the speakers while the two were merged.
    for speaker in &mut cast.speakers {
        let present = editor
            .transcript()
            .speakers
            .iter()
            .find(|own| own.name == speaker.name);
        speaker.seat = present.map_or(speaker.seat, |own| own.seat);
    }
    let old_pitch = editor.transcript().pitch.clone();
    if intake.has_changes {
        editor.apply_outside_history(TranscriptChange::Annotators(merged.annotators));
        editor.apply_unsigned(Step {
            pitch: (old_pitch != merged.pitch).then_some(PitchChange {
                old: old_pitch,
                new: merged.pitch,
            }),
            ..Step::to_cast("taking in of their changes", editor.transcript(), cast)
        });
    }
    let files = KeptFiles {
        tiers: merged.tiers,
        original: merged.original,
        source: merged.source,
    };
    editor.set_files(files, intake.has_changes);
}

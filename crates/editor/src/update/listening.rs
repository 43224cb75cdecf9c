//! Listening for the ends of sentences without being asked, where the speech model is on the disk.

use juncture_transcript::{Layer, Source};

use super::jobs;
use crate::effect::{Effect, Task};
use crate::state::{JobKind, State};

/// It starts once for each alignment, when nothing else is at work on the words.
pub fn start_if_due(state: &mut State, effects: &mut Vec<Effect>) {
    use JobKind::{BackgroundListening, Detect, Open, Record, Sound, Speech, Transcribe, Voices};
    let is_busy = state.jobs.any(|kind| {
        matches!(
            kind,
            BackgroundListening | Detect | Open | Record | Sound | Speech | Transcribe | Voices
        )
    });
    let Some(session) = state
        .session
        .as_mut()
        .filter(|_| state.settings.background_listening && !is_busy)
    else {
        return;
    };
    let (tally, alignments) = (session.editor.tally(), session.editor.revision().alignments);
    let is_of_use = tally.heard == 0 && tally.reviewed < tally.words && tally.open == 0;
    if !is_of_use
        || session.prosody().is_none()
        || session.listened_at.replace(alignments) == Some(alignments)
    {
        return;
    }
    let transcript = session.editor.snapshot();
    if let Some(audio) = session.measured.audio.clone()
        && transcript
            .words()
            .any(|word| word.set_by[Layer::Su] == Source::Machine)
        && session
            .prosody()
            .is_some_and(|prosody| prosody.misfits().next().is_none())
    {
        jobs::start(state, effects, Task::ListenInBackground(transcript, audio));
    }
}

//! Changing who the speakers are, by hand or by their voices.

use anyhow::{Result, ensure};
use juncture_transcript::Casting;

use super::{jobs, saving};
use crate::command::Speakers;
use crate::effect::{Effect, Task};
use crate::state::editing::speakers;
use crate::state::{Dialog, Session, State, VoiceWork};

pub fn handle_command(
    state: &mut State,
    effects: &mut Vec<Effect>,
    command: Speakers,
) -> Result<()> {
    let session = state.open_session()?;
    match command {
        Speakers::Show => state.dialogs.push(Dialog::Speakers),
        Speakers::Change(change) => {
            speakers::change_speakers(&mut session.editor, &change)?;
            after_change(session, effects);
        }
        Speakers::AskHowMany => {
            session.required_audio()?;
            ensure!(session.editor.tally().words > 0, "there are no words yet");
            state.dialogs.push(Dialog::HowMany(None));
        }
        Speakers::TellApart(wanted) => {
            let speaker = session.editor.focus().map_or(0, |id| id.speaker);
            compare_voices(state, effects, VoiceWork::TellApart { speaker, wanted })?;
        }
        Speakers::Improve => compare_voices(state, effects, VoiceWork::Improve)?,
    }
    Ok(())
}

fn compare_voices(state: &mut State, effects: &mut Vec<Effect>, work: VoiceWork) -> Result<()> {
    let session = state.open_session()?;
    let task = Task::Voices {
        work,
        audio: session.required_audio()?,
        snapshot: jobs::snapshot_of(session),
    };
    jobs::start(state, effects, task);
    Ok(())
}

pub fn take_casting(
    state: &mut State,
    effects: &mut Vec<Effect>,
    words_revision: u64,
    casting: &Casting,
) -> Result<()> {
    let session = state.open_session()?;
    ensure!(
        words_revision == session.words_revision(),
        "the words changed while their voices were compared; try again"
    );
    let moved = speakers::take_casting(&mut session.editor, casting);
    after_change(session, effects);
    state.status = match session.editor.transcript().speakers.len() {
        1 => "only one voice was found".to_owned(),
        count => format!("{moved} words got another speaker, and there are {count} speakers"),
    };
    Ok(())
}

/// Asks for a new detection, since a model's tags depend on who speaks, and autosaves.
fn after_change(session: &mut Session, effects: &mut Vec<Effect>) {
    session.stretch = None;
    session.wants_detection = true;
    saving::autosave(session, effects);
}

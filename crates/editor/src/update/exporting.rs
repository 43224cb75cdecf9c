//! Gathering what each kind of export needs.

use anyhow::{Context, Result, ensure};
use juncture_formats::Format;

use super::{jobs, studying};
use crate::effect::{Effect, ExportContent, ExportRequest, StudyExport, Target, Task};
use crate::state::State;

pub fn transcript(
    state: &mut State,
    effects: &mut Vec<Effect>,
    format: Format,
    target: Target,
) -> Result<()> {
    // A person who types another format's extension means that format.
    let typed = Format::of(&target.path).filter(|_| !format.suits(&target.path));
    let content = ExportContent::Transcript {
        format: typed.unwrap_or(format),
        audio_paths: state.open_session()?.audio_paths.clone(),
    };
    export(state, effects, content, target)
}

pub fn page_of_selection(
    state: &mut State,
    effects: &mut Vec<Effect>,
    target: Target,
) -> Result<()> {
    let selection = state.open_session()?.selection();
    let format = selection.and_then(|stretch| Format::PAGE.for_part(stretch.time));
    let format = format.context("drag over the sound to select a stretch first")?;
    transcript(state, effects, format, target)
}

/// Exports a figure of the stretch that is in view.
pub fn figure(state: &mut State, effects: &mut Vec<Effect>, target: Target) -> Result<()> {
    let semitones = state.settings.semitones;
    let session = state.open_session()?;
    let content = ExportContent::Figure {
        audio: session.measured.audio.clone(),
        prosody: session.prosody().cloned(),
        time: session.view.clone(),
        semitones,
    };
    export(state, effects, content, target)
}

pub fn clean_audio(state: &mut State, effects: &mut Vec<Effect>, target: Target) -> Result<()> {
    let content = ExportContent::CleanAudio(state.open_session()?.required_audio()?);
    export(state, effects, content, target)
}

pub fn statistics(state: &mut State, effects: &mut Vec<Effect>, target: Target) -> Result<()> {
    let content = StudyExport::Distributions(state.study.counting);
    studying::export(state, effects, content, target)
}

/// Exports the F0 of the selected speaker.
pub fn pitch_tier(state: &mut State, effects: &mut Vec<Effect>, target: Target) -> Result<()> {
    let session = state.open_session()?;
    let seconds = session.required_audio()?.seconds();
    let transcript = session.editor.transcript();
    ensure!(
        transcript.has_times() || transcript.word_count() == 0,
        "the words have no times; align them first"
    );
    let prosody = session.measured.prosody.get(&session.prosody_key());
    let content = ExportContent::PitchTier {
        prosody: prosody.cloned().context("the pitch is not tracked yet")?,
        speaker: session.selection().map_or(0, |stretch| stretch.speaker),
        seconds,
    };
    export(state, effects, content, target)
}

pub fn stretch(state: &mut State, effects: &mut Vec<Effect>, target: Target) -> Result<()> {
    let session = state.open_session()?;
    let audio = session.required_audio()?;
    let stretch = session
        .selection()
        .context("drag over the sound to select a stretch first")?;
    let content = ExportContent::Stretch {
        audio,
        channel: session.channels()[stretch.speaker],
        time: stretch.time,
    };
    export(state, effects, content, target)
}

fn export(
    state: &mut State,
    effects: &mut Vec<Effect>,
    content: ExportContent,
    target: Target,
) -> Result<()> {
    let session = state.open_session()?;
    let task = Task::Export(ExportRequest {
        target,
        transcript: session.editor.snapshot(),
        content,
    });
    jobs::start(state, effects, task);
    Ok(())
}

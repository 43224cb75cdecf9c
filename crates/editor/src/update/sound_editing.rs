//! Correcting the pitch by hand, and tightening the words to the sound.

use std::ops::Range;
use std::sync::Arc;

use anyhow::{Context, Result, ensure};
use juncture_prosody::{FRAME_SECONDS, Prosody};
use juncture_transcript::PitchEdit;

use super::saving;
use crate::command::SoundEdit;
use crate::effect::Effect;
use crate::state::editing::sound_edits::{correct_pitch, tighten_words};
use crate::state::{Session, State};

pub fn handle_command(
    state: &mut State,
    effects: &mut Vec<Effect>,
    command: SoundEdit,
) -> Result<()> {
    let session = state.open_session()?;
    let prosody = tracked_prosody(session)?;
    let status = match command {
        SoundEdit::OctaveUp => scale(session, &prosody, 2.0, "raised the F0 by an octave")?,
        SoundEdit::OctaveDown => scale(session, &prosody, 0.5, "lowered the F0 by an octave")?,
        SoundEdit::Unvoice => scale(session, &prosody, 0.0, "unvoiced the selection")?,
        SoundEdit::Restore => restore(session, &prosody)?,
        SoundEdit::Choose { speaker, frame, hz } => choose(session, &prosody, speaker, frame, hz)?,
        SoundEdit::Tighten => match tighten_words(&mut session.editor, &prosody) {
            0 => "no word edge lies in silence".to_owned(),
            count => format!("tightened {count} of the words"),
        },
    };
    saving::autosave(session, effects);
    state.status = status;
    Ok(())
}

/// The prosody, or an error unless it was tracked for the speakers as they are now.
fn tracked_prosody(session: &Session) -> Result<Arc<Prosody>> {
    session.required_audio()?;
    let tracked = session.measured.prosody.latest_key();
    let is_current = tracked.is_some_and(|key| key.tracking == session.prosody_key().tracking);
    let prosody = session.prosody().filter(|_| is_current);
    prosody.cloned().context("the pitch is not tracked yet")
}

/// The selected frames of one channel.
struct SelectedFrames {
    channel: Option<usize>,
    frames: Range<usize>,
    /// The F0 of all the channel's frames, with every correction applied. The track itself may lag behind the last one.
    f0: Vec<f32>,
}

impl SelectedFrames {
    fn new(
        session: &Session,
        prosody: &Prosody,
        speaker: usize,
        time: &Range<f64>,
    ) -> Result<Self> {
        let (track, _) = prosody
            .track_of(speaker)
            .context("this speaker has no pitch")?;
        let channel = session.channels()[speaker];
        let edits = session.editor.transcript().pitch.of_channel(channel);
        Ok(Self {
            channel,
            frames: track.frames(time.start, time.end),
            f0: track.raw.corrected_f0(&edits),
        })
    }

    fn selected(session: &Session, prosody: &Prosody) -> Result<Self> {
        let stretch = session
            .selection()
            .context("drag over the sound to select a stretch first")?;
        Self::new(session, prosody, stretch.speaker, &stretch.time)
    }

    fn start(&self) -> f64 {
        self.frames.start as f64 * FRAME_SECONDS
    }
}

fn scale(session: &mut Session, prosody: &Prosody, factor: f32, done: &str) -> Result<String> {
    let selected = SelectedFrames::selected(session, prosody)?;
    let old = &selected.f0[selected.frames.clone()];
    ensure!(
        old.iter().any(|&hz| hz > 0.0),
        "there is no F0 in the selection"
    );
    let edit = PitchEdit {
        channel: selected.channel,
        first_frame: selected.frames.start,
        hz: old.iter().map(|hz| hz * factor).collect(),
    };
    ensure!(edit.is_possible(), "no voice has such an F0");
    let edits = session.editor.transcript().pitch.with(edit);
    correct_pitch(&mut session.editor, edits, selected.start());
    Ok(done.to_owned())
}

fn restore(session: &mut Session, prosody: &Prosody) -> Result<String> {
    let selected = SelectedFrames::selected(session, prosody)?;
    let old = &session.editor.transcript().pitch;
    let edits = old.without(selected.channel, &selected.frames);
    ensure!(
        edits != *old,
        "the F0 of the selection has not been corrected"
    );
    correct_pitch(&mut session.editor, edits, selected.start());
    Ok("restored the tracked F0".to_owned())
}

/// Takes a pitch candidate and those that continue it, within the selected stretch if it lies there, and else within
/// the view.
fn choose(
    session: &mut Session,
    prosody: &Prosody,
    speaker: usize,
    frame: usize,
    hz: f32,
) -> Result<String> {
    let time = frame as f64 * FRAME_SECONDS;
    let limits = match &session.stretch {
        Some(stretch) if stretch.time.contains(&time) => &stretch.time,
        _ => &session.view,
    };
    let selected = SelectedFrames::new(session, prosody, speaker, limits)?;
    ensure!(
        selected.frames.contains(&frame),
        "the candidate is out of view"
    );
    let choices = session
        .choices(selected.channel)
        .context("the candidates are not found yet")?;
    let path = choices.path(frame, hz, &selected.f0, selected.frames);

    let milliseconds = path.hz.len() as f64 * FRAME_SECONDS * 1000.0;
    let edits = session.editor.transcript().pitch.with(PitchEdit {
        channel: selected.channel,
        first_frame: path.first_frame,
        hz: path.hz,
    });
    correct_pitch(&mut session.editor, edits, time);
    Ok(format!(
        "took the candidates around {hz:.0} Hz for {milliseconds:.0} ms"
    ))
}

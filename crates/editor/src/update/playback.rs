//! Playing, pausing, and following the cursor.

use std::ops::Range;
use std::sync::Arc;

use anyhow::{Context, Result};
use juncture_audio::Audio;

use crate::command::Sound;
use crate::effect::{Effect, PlayRequest};
use crate::state::{Edit, Session, State};

/// This many seconds are played before and after a doubt, since a boundary is judged by what lies on both sides.
const CONTEXT_BEFORE: f64 = 1.2;
const CONTEXT_AFTER: f64 = 1.0;

/// Playing resumes this many seconds before it paused, and steps back by this many.
const REWIND: f64 = 1.5;
const STEP_BACK: f64 = 3.0;
/// A stretch that was heard to within this many seconds of its end is played from its start.
const HEARD_WHOLE: f64 = 0.15;

pub fn handle_command(state: &mut State, effects: &mut Vec<Effect>, command: Sound) -> Result<()> {
    let is_playing = state.playback.cursor.is_some();
    let session = state.session.as_mut().context("open a recording first")?;
    let selected = selected_time(session);
    let end = session.seconds();
    match command {
        Sound::Stop | Sound::Selection if is_playing => stop(state, effects),
        Sound::Onward | Sound::Clean if is_playing && state.playback.is_elsewhere => {
            stop(state, effects)
        }
        Sound::Onward if session.typing.is_some() => {
            return handle_command(state, effects, Sound::Resume);
        }
        Sound::Onward | Sound::Clean if is_playing => pause(state, effects)?,
        Sound::Resume | Sound::Pedal(false) if is_playing => stop(state, effects),
        Sound::Pedal(false) => {}
        Sound::Pedal(true) if is_playing => {}
        Sound::Resume | Sound::Pedal(true) => resume(state, effects, REWIND)?,
        Sound::StepBack => resume(state, effects, STEP_BACK)?,
        // When nothing plays, Stop clears the stretch, or else ends the search, or else dismisses the notes.
        Sound::Stop if session.stretch.is_some() => session.stretch = None,
        Sound::Stop if session.review.search.is_some() => session.review.search = None,
        Sound::Stop => state.notes.clear(),
        Sound::Selection => play_span(state, effects, selected)?,
        Sound::Context => {
            let span = context(session);
            play_span(state, effects, span)?;
        }
        Sound::Onward => {
            let view = &session.view;
            let is_in_view = selected.end >= view.start && selected.start <= view.end;
            let start = if is_in_view {
                selected.start
            } else {
                view.start
            };
            play_onward(state, effects, start..end)?;
        }
        Sound::From(time) => play_onward(state, effects, time..end)?,
        Sound::Clean => {
            let fluent = session.editor.transcript().fluent_spans();
            play(state, effects, starting_at(selected.start, &fluent))?;
        }
        Sound::Loop => {
            state.playback.looping = !state.playback.looping;
            go_on_playing(state, effects)?;
        }
        Sound::Solo => {
            state.playback.solo = !state.playback.solo;
            go_on_playing(state, effects)?;
        }
        Sound::Slower => {
            state.playback.slow_down();
            go_on_playing(state, effects)?;
        }
        Sound::Faster => {
            state.playback.speed_up();
            go_on_playing(state, effects)?;
        }
    }
    Ok(())
}

/// Stores the player's cursor and fault, and lets the view follow the cursor.
pub fn handle_event(state: &mut State, cursor: Option<f64>, fault: Option<String>) {
    state.playback.cursor = cursor;
    state.playback.fault = fault;
    state.playback.last_heard = state.playback.own_cursor().or(state.playback.last_heard);
    if state.settings.follow
        && !state.playback.is_elsewhere
        && let Some(session) = &mut state.session
        && let Some(cursor) = cursor
    {
        session.follow(cursor);
    }
}

pub fn plays_for_review(state: &State) -> bool {
    let has_audio = state
        .session
        .as_ref()
        .is_some_and(|session| session.measured.audio.is_some());
    state.settings.listen && has_audio && state.playback.fault.is_none()
}

/// Plays a doubt or a disagreement. Without audio or a sound device, the review goes on in silence.
pub fn play_for_review(state: &mut State, effects: &mut Vec<Effect>) {
    let Some(session) = &state.session else {
        return;
    };
    if !plays_for_review(state) {
        return;
    }
    let span = context(session);
    if let Err(error) = play_span(state, effects, span) {
        state.status = format!("{error:#}");
    }
}

/// Plays a hit of a search, whose audio may be another file's.
pub fn play_elsewhere(
    state: &mut State,
    effects: &mut Vec<Effect>,
    audio: Arc<Audio>,
    time: Range<f64>,
) {
    state.playback.is_elsewhere = true;
    state.playback.is_pass_segment = false;
    effects.push(Effect::Play(PlayRequest {
        audio,
        spans: vec![time],
        channel: None,
        speed: state.playback.speed,
        looping: false,
    }));
}

pub fn stop(state: &mut State, effects: &mut Vec<Effect>) {
    state.playback.cursor = None;
    state.playback.is_pass_segment = false;
    effects.push(Effect::StopPlaying);
}

/// Pauses, and selects the word at the cursor, so that playing goes on from there.
fn pause(state: &mut State, effects: &mut Vec<Effect>) -> Result<()> {
    let cursor = state.playback.cursor;
    stop(state, effects);
    let session = state.open_session()?;
    if let Some(time) = cursor
        && let Some(word) = session.editor.transcript().nearest(time)
    {
        let status = session.apply(&Edit::Select(word))?;
        session.reveal(0.0);
        state.status = status;
        state.reveal_requests += 1;
    }
    Ok(())
}

/// Plays from some seconds before what was last heard, or else from the selection. A stretch is played to its end only.
fn resume(state: &mut State, effects: &mut Vec<Effect>, rewind: f64) -> Result<()> {
    let last_heard = state.playback.last_heard;
    let session = state.open_session()?;
    let span = match session.stretch.as_ref().map(|stretch| &stretch.time) {
        Some(time) => {
            let paused =
                last_heard.filter(|heard| (time.start..time.end - HEARD_WHOLE).contains(heard));
            paused.map_or(time.start, |heard| (heard - rewind).max(time.start))..time.end
        }
        None => {
            (last_heard.unwrap_or(selected_time(session).start) - rewind).max(0.0)
                ..session.seconds()
        }
    };
    // A second step back may come before the player has reported.
    state.playback.last_heard = Some(span.start);
    play_onward(state, effects, span)
}

/// If something is playing, it goes on with the new settings. A loop begins again.
fn go_on_playing(state: &mut State, effects: &mut Vec<Effect>) -> Result<()> {
    let Some(cursor) = state.playback.own_cursor() else {
        return Ok(());
    };
    let from = if state.playback.looping { 0.0 } else { cursor };
    let spans = starting_at(from, &state.playback.spans);
    start(state, effects, spans)
}

/// Plays a span, during which a tag's key applies to the word just heard.
fn play_onward(state: &mut State, effects: &mut Vec<Effect>, span: Range<f64>) -> Result<()> {
    play_span(state, effects, span.clone())?;
    state.playback.live_tagging = Some(span);
    Ok(())
}

fn play_span(state: &mut State, effects: &mut Vec<Effect>, span: Range<f64>) -> Result<()> {
    play(state, effects, vec![span])
}

fn play(state: &mut State, effects: &mut Vec<Effect>, spans: Vec<Range<f64>>) -> Result<()> {
    state.playback.live_tagging = None;
    state.playback.is_pass_segment = false;
    start(state, effects, spans)
}

/// Plays some spans. The caller sets `is_pass_segment` and `live_tagging`.
pub fn start(state: &mut State, effects: &mut Vec<Effect>, spans: Vec<Range<f64>>) -> Result<()> {
    // Solo is ignored in the pass, which has to play every word that it confirms.
    let solo = state.playback.solo && !state.playback.is_pass_segment;
    let session = state.open_session()?;
    let audio = session.required_audio()?;
    let followed = session.segment().and_then(|segment| segment.speaker);
    let soloist = session
        .selection()
        .filter(|_| solo)
        .map(|stretch| stretch.speaker);
    let channel = followed
        .or(soloist)
        .and_then(|speaker| session.channels()[speaker]);
    state.playback.spans = spans.clone();
    state.playback.is_elsewhere = false;
    effects.push(Effect::Play(PlayRequest {
        audio,
        spans,
        channel,
        speed: state.playback.speed,
        looping: state.playback.looping,
    }));
    Ok(())
}

/// The time of the selection, or of the view if there are no words.
fn selected_time(session: &Session) -> Range<f64> {
    session
        .selection()
        .map_or(session.view.clone(), |stretch| stretch.time)
}

/// The item under review, or else the selection, with some time on both sides.
fn context(session: &Session) -> Range<f64> {
    let time = match session.item().filter(|_| session.stretch.is_none()) {
        Some(item) => {
            let words = session.editor.words(item.speaker);
            words[item.words.start].start..words[item.words.end - 1].end
        }
        None => selected_time(session),
    };
    time.start - CONTEXT_BEFORE..time.end + CONTEXT_AFTER
}

/// What is left of the spans from `time` on. A span that ends earlier becomes empty.
fn starting_at(time: f64, spans: &[Range<f64>]) -> Vec<Range<f64>> {
    let cut = |span: &Range<f64>| span.start.max(time)..span.end;
    spans.iter().map(cut).collect()
}

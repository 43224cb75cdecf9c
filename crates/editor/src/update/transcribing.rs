//! Asking how to transcribe, and taking in the recognized words.

use std::ops::Range;

use anyhow::{Result, ensure};
use juncture_speech::{HeardLanguage, Part, Transcribing, knows};
use juncture_transcript::{Transcript, Word};

use super::saving;
use crate::effect::Effect;
use crate::state::editing::model_results;
use crate::state::{Dialog, Note, Session, State};

/// A shorter gap between two words holds none.
const SHORTEST_GAP: f64 = 0.3;
/// Fewer words tell the language less surely than the sound does.
const WORDS_FOR_THE_LANGUAGE: usize = 20;

pub fn ask(state: &mut State) -> Result<()> {
    let session = state.open_session()?;
    session.required_audio()?;
    let (transcript, words) = (session.editor.transcript(), session.editor.tally().words);
    let language = transcript
        .stated_language
        .or((words >= WORDS_FOR_THE_LANGUAGE).then_some(session.language));
    let choices = Transcribing {
        language: language.filter(|&language| knows(language)),
        part: (words > 0)
            .then(|| part_without_words(session))
            .transpose()?,
        asks_if_unsure: true,
        ..Transcribing::default()
    };
    state.dialogs.push(Dialog::Transcribe(choices, None));
    Ok(())
}

/// The sound without words in the stretch that was dragged over, or else after the last word.
fn part_without_words(session: &Session) -> Result<Part> {
    let (transcript, channels) = (session.editor.transcript(), session.channels());
    ensure!(
        transcript.has_times(),
        "align the words first, so that it is known which sound has none"
    );
    let (channel, time) = match &session.stretch {
        Some(stretch) => (channels[stretch.speaker], stretch.time.clone()),
        None => (None, transcript.end()..session.seconds()),
    };
    let is_there = |speaker: usize| {
        channel.is_none() || channels[speaker].is_none_or(|own| Some(own) == channel)
    };
    let words = transcript
        .words_with_ids()
        .filter(|(id, word)| is_there(id.speaker) && word.start < time.end);
    let mut taken: Vec<Range<f64>> = words.map(|(_, word)| word.start..word.end).collect();
    taken.sort_by(|a, b| a.start.total_cmp(&b.start));

    let (mut stretches, mut start) = (Vec::new(), time.start);
    for word in taken.into_iter().chain(std::iter::once(time.end..time.end)) {
        stretches.extend((word.start - start >= SHORTEST_GAP).then_some(start..word.start));
        start = start.max(word.end);
    }
    ensure!(
        !stretches.is_empty(),
        "this sound has words already; drag over some that has none, or delete them first"
    );
    Ok(Part { channel, stretches })
}

pub fn ask_again(state: &mut State, choices: Transcribing, heard: &HeardLanguage) {
    let choices = Transcribing {
        language: Some(heard.likeliest()),
        ..choices
    };
    state
        .dialogs
        .push(Dialog::Transcribe(choices, Some(heard.to_string())));
}

/// The words of each channel go to whoever speaks nearest to them there.
pub fn take_part(state: &mut State, effects: &mut Vec<Effect>, part: &Transcript) -> Result<()> {
    let session = state.open_session()?;
    for side in &part.speakers {
        let channels = session.channels();
        let is_there = |&speaker: &usize| {
            side.channel.is_none() || channels[speaker].is_none_or(|own| Some(own) == side.channel)
        };
        let nearest = side
            .words
            .first()
            .and_then(|first| session.editor.transcript().nearest(first.start));
        let speaker = nearest
            .map(|id| id.speaker)
            .into_iter()
            .chain(0..channels.len())
            .find(is_there);
        model_results::take_part(&mut session.editor, speaker.unwrap_or(0), &side.words);
    }
    session.stretch = None;
    session.wants_detection = true;
    saving::autosave(session, effects);
    Ok(())
}

/// Adds words that were just recognized. Until the voices are told apart, they go to the first speaker on their
/// channel.
pub fn take_recognized(
    state: &mut State,
    effects: &mut Vec<Effect>,
    channel: usize,
    words: &[Word],
) -> Result<()> {
    if words.is_empty() {
        return Ok(());
    }
    let session = state.open_session()?;
    let speaker = session
        .channels()
        .iter()
        .position(|&own| own == Some(channel));
    let is_first = session.editor.tally().words == 0;
    model_results::take_recognized(&mut session.editor, speaker.unwrap_or(0), words);
    if is_first {
        session.reveal(0.1);
    }
    saving::autosave(session, effects);
    state.withdraw_note(&Note::NoWords);
    Ok(())
}

pub fn take_transcription(
    state: &mut State,
    effects: &mut Vec<Effect>,
    whole: &Transcript,
) -> Result<()> {
    let session = state.open_session()?;
    model_results::take_transcription(&mut session.editor, whole);
    session.stretch = None;
    session.wants_detection = true;
    saving::autosave(session, effects);
    Ok(())
}

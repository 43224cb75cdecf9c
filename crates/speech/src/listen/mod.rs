//! Asks Whisper where sentences end. It is held to the transcript's words, and chooses only their
//! case and punctuation.

mod channel_words;
mod listener;

use std::collections::BTreeSet;
use std::path::Path;

use anyhow::{Result, ensure};
use channel_words::{ChannelWords, Piece, WINDOW_SECONDS};
use juncture_audio::Audio;
use juncture_base::Progress;
use juncture_transcript::{Heard, Language, Transcript, WordId};
use listener::Listener;

use super::networks::RATE;
use super::networks::vocabulary::knows;
use super::workers;

/// Fails unless the words can be found in the sound. The check is cheap, so it can come before a download.
pub fn check_listenable(transcript: &Transcript) -> Result<()> {
    ensure!(
        transcript.has_times(),
        "listening needs to know when the words are said; align them to the audio first"
    );
    let language = transcript.language();
    ensure!(
        language != Language::UNDETERMINED,
        "listening needs to know the language, and the words do not tell it"
    );
    ensure!(knows(language), "the speech model does not know {language}");
    Ok(())
}

/// What was heard after each word. Noises get nothing, nor do words that another voice covers.
pub fn listen(
    transcript: &Transcript,
    audio: &Audio,
    models: &Path,
    progress: &Progress,
) -> Result<Vec<(WordId, Heard)>> {
    check_listenable(transcript)?;
    progress.begin("Reading the speech model", 1);
    let listener = Listener::read(models, transcript.language())?;

    let channels = transcript.channels(audio.channels());
    let mut by_channel = Vec::new();
    for &channel in BTreeSet::from_iter(&channels) {
        let is_on_channel = |speaker: usize| channels[speaker] == channel;
        by_channel.push(ChannelWords::new(transcript, channel, is_on_channel));
    }
    let pieces: Vec<Piece> = by_channel
        .iter()
        .flat_map(|words| words.pieces(audio.seconds()))
        .collect();

    progress.begin(
        "Listening",
        pieces.iter().map(|piece| piece.words.len()).sum(),
    );
    let mut heard = Vec::new();
    let hear = |piece: &Piece| hear_piece(&listener, audio, piece, progress);
    workers::in_order(&pieces, hear, |of_piece| heard.extend(of_piece))?;
    Ok(heard)
}

fn hear_piece(
    listener: &Listener,
    audio: &Audio,
    piece: &Piece,
    progress: &Progress,
) -> Result<Vec<(WordId, Heard)>> {
    let sample_count = (WINDOW_SECONDS * f64::from(RATE)) as usize;
    let samples = audio.resampled(piece.channel, piece.start, sample_count, RATE)?;
    let texts: Vec<&str> = piece.words.iter().map(|word| word.text.as_str()).collect();
    let next = piece.next.map(|word| word.text.as_str());
    let all_odds = listener.punctuate(&samples, &texts, next, progress)?;

    // Two decimals are plenty, and keep a project small.
    let rounded = |value: f32| (value * 100.0).round() / 100.0;
    let mut heard = Vec::new();
    for (word, odds) in piece.words.iter().zip(all_odds) {
        let evidence = Heard {
            end: rounded(odds.end),
            question: rounded(odds.question),
            overlap: rounded(word.overlap),
        };
        heard.push((word.id, evidence));
    }
    Ok(heard)
}

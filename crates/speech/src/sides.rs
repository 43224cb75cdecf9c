//! The speakers of a recording that has no transcript, as far as its channels show them.

use anyhow::Result;
use juncture_audio::Audio;
use juncture_transcript::Transcript;

/// Two channels are compared in this many stretches of a second, spread over the recording.
const PROBES: i64 = 40;
/// Channels that are correlated this strongly carry the same sound.
const SAME_SOUND_CORRELATION: f32 = 0.5;

/// Speakers without words: one for each channel if the channels differ, and else one for all.
pub fn speakers_in(audio: &Audio) -> Result<Transcript> {
    let mut transcript = Transcript::default();
    if has_sides(audio)? {
        for channel in 0..audio.channels() {
            transcript.speaker_mut(&speaker_name(channel)).channel = Some(channel);
        }
    } else {
        transcript.speaker_mut(&speaker_name(0)).channel = None;
    }
    Ok(transcript)
}

/// Speakers are named A to Z, and then by their number.
pub fn speaker_name(index: usize) -> String {
    match ('A'..='Z').nth(index) {
        Some(letter) => letter.to_string(),
        None => (index + 1).to_string(),
    }
}

/// Whether the first two channels carry different sound, as two sides of a call do.
pub fn has_sides(audio: &Audio) -> Result<bool> {
    if audio.channels() < 2 {
        return Ok(false);
    }

    let mut left = vec![0.0; audio.rate() as usize];
    let mut right = vec![0.0; audio.rate() as usize];
    let mut left_energy = 0.0_f32;
    let mut right_energy = 0.0_f32;
    let mut products = 0.0_f32;
    for probe in 0..PROBES {
        let start = audio.frames() as i64 * probe / PROBES;
        audio.read(Some(0), start, &mut left)?;
        audio.read(Some(1), start, &mut right)?;
        for (left, right) in left.iter().zip(&right) {
            left_energy += left * left;
            right_energy += right * right;
            products += left * right;
        }
    }
    Ok(products.abs() < SAME_SOUND_CORRELATION * (left_energy * right_energy).sqrt())
}

//! Makes speakers of the words that each microphone heard.

use anyhow::Result;
use juncture_audio::Audio;
use juncture_base::{Diagnostic, DiagnosticKind, Progress, Remedy};
use juncture_transcript::{Source, Transcript, Word};

use super::microphones::Microphone;
use crate::sides::speaker_name;
use crate::voices::{Voices, voice_count};

/// A microphone, and the words that were recognized on it.
pub struct MicrophoneWords<'a> {
    pub microphone: &'a Microphone,
    pub words: Vec<Word>,
}

/// Where several microphones have words, each is one speaker, unless more are `wanted`.
pub fn name(
    by_microphone: Vec<MicrophoneWords>,
    audio: &Audio,
    wanted: Option<usize>,
    progress: &Progress,
) -> Result<(Transcript, Option<Diagnostic>)> {
    let voices_by_side = voices_by_side(&by_microphone, audio, wanted, progress)?;

    // By custom, A is the first channel and B the second. So a channel's first voice has its letter.
    let mut free_names = (0..).filter(|&name| {
        by_microphone
            .iter()
            .all(|side| side.microphone.channel != name)
    });
    let mut transcript = Transcript::default();
    for (side, voices) in by_microphone.iter().zip(voices_by_side) {
        let channel = side.microphone.channel;
        let mut names = vec![channel];
        names.extend(free_names.by_ref().take(voice_count(&voices) - 1));
        let speaker_by = if names.len() > 1 {
            Source::Machine
        } else {
            Source::Unset
        };
        for (word, voice) in side.words.iter().zip(voices) {
            let speaker = transcript.speaker_mut(&speaker_name(names[voice]));
            speaker.channel = (audio.channels() > 1).then_some(channel);
            speaker.words.push(Word {
                speaker_by,
                ..word.clone()
            });
        }
    }
    transcript.speakers.sort_by(|a, b| a.name.cmp(&b.name));

    let found = transcript.speakers.len();
    let doubt = doubt_about_count(found, wanted, by_microphone.len());
    Ok((transcript, doubt))
}

fn doubt_about_count(found: usize, wanted: Option<usize>, channels: usize) -> Option<Diagnostic> {
    let doubt = |message: String| Diagnostic::new(DiagnosticKind::Speakers, message);
    match wanted {
        Some(wanted) if found > wanted => Some(doubt(format!(
            "there are {found} speakers and not {wanted}, since so many channels have speech of their own"
        ))),
        Some(wanted) if found < wanted => Some(doubt(format!(
            "only {found} of the {wanted} speakers could be told apart"
        ))),
        None if found > channels => {
            let message = format!(
                "{found} speakers were told apart by their voices, and their number is an estimate"
            );
            Some(doubt(message).with_remedy(Remedy::SetSpeakerCount))
        }
        _ => None,
    }
}

/// For each side, the voice of each word.
fn voices_by_side(
    by_microphone: &[MicrophoneWords],
    audio: &Audio,
    wanted: Option<usize>,
    progress: &Progress,
) -> Result<Vec<Vec<usize>>> {
    let is_one_each = wanted.map_or(by_microphone.len() > 1, |wanted| {
        wanted <= by_microphone.len()
    });
    if is_one_each {
        return Ok(by_microphone
            .iter()
            .map(|side| vec![0; side.words.len()])
            .collect());
    }

    let words: Vec<Vec<&Word>> = by_microphone
        .iter()
        .map(|side| side.words.iter().collect())
        .collect();
    let mut measured = Vec::new();
    for (side, words) in by_microphone.iter().zip(&words) {
        let Microphone {
            channel, activity, ..
        } = side.microphone;
        measured.push(Voices::measure(
            words,
            audio,
            Some(*channel),
            activity,
            progress,
        )?);
    }
    let counts = match wanted {
        Some(wanted) if by_microphone.len() > 1 => shared_out(wanted, &measured, progress)?,
        _ => vec![wanted],
    };
    let each = measured.iter().zip(counts);
    each.map(|(voices, count)| voices.tell_apart(count, progress))
        .collect()
}

/// Shares the speakers out among the sides, as near to each side's estimate as their number allows.
fn shared_out(
    wanted: usize,
    by_microphone: &[Voices],
    progress: &Progress,
) -> Result<Vec<Option<usize>>> {
    let mut estimates = Vec::new();
    for side in by_microphone {
        estimates.push(voice_count(&side.tell_apart(None, progress)?));
    }
    let mut counts = vec![1; by_microphone.len()];
    for _ in by_microphone.len()..wanted {
        let lack = |&side: &usize| estimates[side] as isize - counts[side] as isize;
        let neediest = (0..by_microphone.len()).max_by_key(lack).unwrap_or(0);
        counts[neediest] += 1;
    }
    Ok(counts.into_iter().map(Some).collect())
}

//! Bringing a transcript and its audio together: seating the speakers, and checking that the words fit.
//!
//! [`Recording`](crate::Recording) does this by itself. The window calls it for the transcript that it is editing.

use std::path::Path;

use anyhow::Result;
use juncture_audio::Audio;
use juncture_base::{Diagnostic, DiagnosticKind, Progress, Remedy};
use juncture_prosody::{Doubt, Misfit, Prosody, Seating};
use juncture_speech::Dictionary;
use juncture_transcript::{Seat, Transcript};

/// The words may go on for this many seconds after the audio ends, without a warning.
const TOLERATED_OVERRUN: f64 = 1.0;

/// Sets each speaker's [`Seat`], and returns what a person should know of it.
pub fn seat(
    transcript: &mut Transcript,
    audio: &Audio,
    progress: &Progress,
) -> Result<Vec<Diagnostic>> {
    let seating = Seating::find(audio, transcript, progress)?;
    transcript.set_seats(&seating.seats);

    let mut messages = Vec::new();
    for (index, doubt) in seating.doubts {
        let name = &transcript.speakers[index].name;
        messages.push(match doubt {
            Doubt::StatedIsDead { stated } => {
                let used = channel_name(transcript.channels(audio.channels())[index]);
                format!("{name} is said to be on channel {}, which has no voice; taking {used}", stated + 1)
            }
            Doubt::LouderElsewhere { stated, louder } => format!(
                "{name} is said to be on channel {} and is measured there, but is heard on channel {}",
                stated + 1,
                louder + 1
            ),
        });
    }
    messages.extend(found_by_listening(transcript, audio));
    let diagnostic = |message| {
        Diagnostic::new(DiagnosticKind::Channels, message).with_remedy(Remedy::SetChannels)
    };
    Ok(messages.into_iter().map(diagnostic).collect())
}

/// Names the channels that listening chose, unless they are those that the order of the names suggests.
fn found_by_listening(transcript: &Transcript, audio: &Audio) -> Option<String> {
    let mut speakers: Vec<_> = transcript.speakers.iter().collect();
    speakers.sort_by_key(|speaker| &speaker.name);
    let mut places = speakers.iter().enumerate();
    if audio.channels() == 1 || places.all(|(place, speaker)| speaker.seat == Seat::Channel(place))
    {
        return None;
    }
    let mut found = Vec::new();
    for speaker in speakers {
        if let (None, Seat::Channel(channel)) = (speaker.channel, speaker.seat) {
            found.push(format!("{} on channel {}", speaker.name, channel + 1));
        }
    }
    (!found.is_empty()).then(|| format!("listening found {}", found.join(", ")))
}

/// What is wrong between the words of a seated transcript and the sound that was measured for them.
pub fn check(transcript: &Transcript, audio: &Audio, prosody: &Prosody) -> Vec<Diagnostic> {
    let mut misfits: Vec<(&[usize], Misfit)> = prosody.misfits().collect();
    // Words that are shifted may have been seated on the wrong channels, where no offset makes them fit.
    if misfits
        .iter()
        .any(|&(_, misfit)| misfit == Misfit::OtherRecording)
        && audio.channels() > 1
        && let Ok(Some(seconds)) = offset_on_the_mix(transcript, audio, &Progress::none())
    {
        misfits
            .iter_mut()
            .for_each(|(_, misfit)| *misfit = Misfit::Offset(seconds));
    }
    let affected: usize = misfits.iter().map(|(speakers, _)| speakers.len()).sum();
    let is_for_all = affected == transcript.speakers.len()
        && misfits
            .array_windows()
            .all(|[a, b]| is_same_cause(a.1, b.1));
    if is_for_all {
        misfits.truncate(1);
    }

    let mut diagnostics = Vec::new();
    for &(speakers, misfit) in &misfits {
        let names: Vec<&str> = speakers
            .iter()
            .map(|&speaker| &*transcript.speakers[speaker].name)
            .collect();
        let words = if is_for_all {
            "the words".to_owned()
        } else {
            format!("the words of {}", names.join(", "))
        };
        diagnostics.push(describe(misfit, &words, transcript, audio));
    }
    if misfits.is_empty() && words_end(transcript) > audio.seconds() + TOLERATED_OVERRUN {
        let message = format!(
            "{}, so the last words have no cues",
            lengths(transcript, audio)
        );
        diagnostics.push(Diagnostic::new(DiagnosticKind::AudioEndsEarly, message));
    }
    diagnostics.extend(unused_pitch_edits(transcript, audio));
    diagnostics
}

/// The seconds that have to be added to the words' times, if they plainly are shifted against the sound.
fn offset_on_the_mix(
    transcript: &Transcript,
    audio: &Audio,
    progress: &Progress,
) -> Result<Option<f64>> {
    let prosody = Prosody::new(audio, &on_the_mix(transcript), progress)?;
    Ok(prosody.misfits().find_map(|(_, misfit)| match misfit {
        Misfit::Offset(seconds) => Some(seconds),
        Misfit::TooShort | Misfit::OtherRecording => None,
    }))
}

fn on_the_mix(transcript: &Transcript) -> Transcript {
    let mut copy = transcript.clone();
    copy.set_seats(&vec![Seat::Mix; transcript.speakers.len()]);
    copy
}

fn is_same_cause(a: Misfit, b: Misfit) -> bool {
    const SAME_OFFSET_SECONDS: f64 = 0.3;
    match (a, b) {
        (Misfit::Offset(a), Misfit::Offset(b)) => (a - b).abs() < SAME_OFFSET_SECONDS,
        _ => a == b,
    }
}

fn describe(misfit: Misfit, words: &str, transcript: &Transcript, audio: &Audio) -> Diagnostic {
    let (cause, remedy) = match misfit {
        Misfit::Offset(seconds) => {
            let direction = if seconds > 0.0 { "later" } else { "earlier" };
            let cause = format!(
                "they seem to be said {:.1} s {direction} in it than their times say",
                seconds.abs()
            );
            (cause, Remedy::AlignWords)
        }
        Misfit::TooShort => (lengths(transcript, audio), Remedy::ChooseAudio),
        Misfit::OtherRecording => (
            "it may be another recording".to_owned(),
            Remedy::ChooseAudio,
        ),
    };
    let message = format!("{words} do not fit the audio, so no cues are taken from it; {cause}");
    Diagnostic::new(DiagnosticKind::WrongAudio, message).with_remedy(remedy)
}

fn lengths(transcript: &Transcript, audio: &Audio) -> String {
    format!(
        "the words run to {:.1} s but the audio ends at {:.1} s",
        words_end(transcript),
        audio.seconds()
    )
}

fn words_end(transcript: &Transcript) -> f64 {
    let timed = transcript.words().filter(|word| !word.is_estimated());
    timed.map(|word| word.end).fold(0.0, f64::max)
}

fn unused_pitch_edits(transcript: &Transcript, audio: &Audio) -> Option<Diagnostic> {
    let in_use = transcript.channels(audio.channels());
    let mut edits = transcript.pitch.all().iter();
    let place = channel_name(edits.find(|edit| !in_use.contains(&edit.channel))?.channel);
    let message = format!(
        "the pitch was corrected on {place}, where no speaker is now; those corrections are kept, but have no effect"
    );
    Some(
        Diagnostic::new(DiagnosticKind::UnusedPitchEdits, message).with_remedy(Remedy::SetChannels),
    )
}

fn channel_name(channel: Option<usize>) -> String {
    match channel {
        Some(channel) => format!("channel {}", channel + 1),
        None => "all channels mixed".to_owned(),
    }
}

/// Times the words with the aligner in the folder `models`, each speaker on their own channel.
pub fn align(
    transcript: &mut Transcript,
    audio: &Audio,
    models: &Path,
    dictionary: &Dictionary,
    progress: &Progress,
) -> Result<Vec<Diagnostic>> {
    // The aligner looks for each word near its given time.
    if transcript.has_times()
        && let Some(seconds) = offset_on_the_mix(transcript, audio, progress)?
    {
        for word in transcript.words_mut() {
            [word.start, word.end] = [word.start, word.end].map(|time| (time + seconds).max(0.0));
        }
    }
    let mut diagnostics = seat(transcript, audio, progress)?;
    // Without times, listening could seat nobody. An alignment on the mix gives it times to go by.
    if !transcript.has_times()
        && transcript.seats().contains(&Seat::Mix)
        && juncture_speech::has_sides(audio)?
    {
        let mut on_the_mix = on_the_mix(transcript);
        let of_the_mix =
            juncture_speech::align(&mut on_the_mix, audio, models, dictionary, progress)?;
        diagnostics = seat(&mut on_the_mix, audio, progress)?;
        if on_the_mix.seats().iter().all(|&seat| seat == Seat::Mix) {
            *transcript = on_the_mix;
            return Ok([diagnostics, of_the_mix].concat());
        }
        transcript.set_seats(&on_the_mix.seats());
    }
    diagnostics.extend(juncture_speech::align(
        transcript, audio, models, dictionary, progress,
    )?);
    Ok(diagnostics)
}

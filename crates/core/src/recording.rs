//! A transcript together with its audio: how both front ends find, open and write the two.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use juncture_audio::Audio;
use juncture_base::{Progress, files};
use juncture_formats::{Choices, Document, Format};
use juncture_prosody::Prosody;
use juncture_transcript::{Speaker, Transcript};

use crate::media;

/// The words may go on for this many seconds after the audio ends, without a warning.
const TOLERATED_OVERRUN: f64 = 1.0;

/// The audio that has the transcript's stem and lies beside it, or else one such file for each
/// speaker, named `STEM.SPEAKER`, `STEM-SPEAKER` or `STEM_SPEAKER`.
pub fn audio_beside(path: &Path, speakers: &[String]) -> Vec<PathBuf> {
    let stem = files::stem(path);
    if let Some(file) = audio_with_stem(path, &stem) {
        return vec![file];
    }

    let mut names = speakers.to_vec();
    names.sort_unstable();
    for separator in [".", "-", "_"] {
        let one_for_each: Option<Vec<PathBuf>> = names
            .iter()
            .map(|name| audio_with_stem(path, &format!("{stem}{separator}{name}")))
            .collect();
        if let Some(files) = one_for_each {
            return files;
        }
    }
    Vec::new()
}

/// The audio that the transcript at `path` names in `media`, or else what lies beside it.
pub fn find_audio(path: &Path, media: &[String], speakers: &[String]) -> Vec<PathBuf> {
    match media::find(media, path) {
        Some(named) => vec![named],
        None => audio_beside(path, speakers),
    }
}

/// An audio file with this stem, in the folder that holds `neighbour`.
fn audio_with_stem(neighbour: &Path, stem: &str) -> Option<PathBuf> {
    media::with_audio_extension(&neighbour.with_file_name(stem))
}

/// The transcripts in a folder. Of several with one stem, only the richest format counts.
pub fn transcripts_in(folder: &Path) -> Result<Vec<PathBuf>> {
    transcripts_among(folder, |_| true)
}

/// The same, of the files that `counts` lets through.
pub fn transcripts_among(folder: &Path, counts: impl Fn(&Path) -> bool) -> Result<Vec<PathBuf>> {
    let mut richest_by_stem: BTreeMap<PathBuf, PathBuf> = BTreeMap::new();
    for path in files::walk(folder)? {
        let is_a_letter = juncture_formats::is_document(&path)
            && audio_with_stem(&path, &files::stem(&path)).is_none();
        if format_rank(&path).is_none() || is_a_letter || !counts(&path) {
            continue;
        }
        let richest = richest_by_stem
            .entry(path.with_extension(""))
            .or_insert_with(|| path.clone());
        if format_rank(&path) < format_rank(richest) {
            *richest = path;
        }
    }
    ensure!(
        !richest_by_stem.is_empty(),
        "{}: there are no transcripts in this folder",
        folder.display()
    );
    Ok(richest_by_stem.into_values().collect())
}

/// The place of a file's extension among those of transcripts, where the richest format is first.
fn format_rank(path: &Path) -> Option<usize> {
    let extension = path.extension()?;
    juncture_formats::extensions().position(|known| extension.eq_ignore_ascii_case(known))
}

/// Reads a transcript, and settles which audio goes with it: `given_audio`, or else what the file
/// names, or else what lies beside it.
pub fn read(
    path: &Path,
    given_audio: &[PathBuf],
    choices: &Choices,
    notes: &mut Vec<String>,
) -> Result<Document> {
    ensure!(
        !juncture_audio::is_audio(path),
        "{}: this is audio, and a transcript is needed here",
        path.display()
    );
    let mut document = juncture_formats::read(path, choices, notes)?;
    if !given_audio.is_empty() {
        document.audio = given_audio.to_vec();
    } else if document.audio.is_empty() {
        document.audio = find_audio(path, &document.media, &document.transcript.speaker_names());
    }
    Ok(document)
}

/// The richest transcript that has the audio's stem and lies beside it.
pub fn transcript_beside(audio: &Path) -> Option<PathBuf> {
    let mut paths = juncture_formats::extensions().map(|extension| audio.with_extension(extension));
    paths.find(|path| path.is_file())
}

/// A warning if the words go on after the audio ends.
pub fn overrun(audio: &Audio, transcript: &Transcript) -> Option<String> {
    let audio_end = audio.seconds();
    let words_end = transcript
        .words()
        .filter(|word| !word.estimated)
        .map(|word| word.end)
        .fold(0.0, f64::max);
    if words_end <= audio_end + TOLERATED_OVERRUN {
        return None;
    }
    Some(format!(
        "the words run to {words_end:.1} s but the audio ends at {audio_end:.1} s; is it the right audio?"
    ))
}

/// A warning if the transcript does not say whose the channels are.
pub fn guessed_channels(audio: &Audio, transcript: &Transcript) -> Option<String> {
    if audio.channels() <= 1 {
        return None;
    }

    let channels = transcript.channels(audio.channels());
    let mut guesses = Vec::new();
    for (speaker, channel) in transcript.speakers.iter().zip(channels) {
        if channel.is_none() || channel != stated_channel(speaker) {
            guesses.push(format!("{} on {}", speaker.name, channel_name(channel)));
        }
    }
    if guesses.is_empty() {
        return None;
    }
    Some(format!(
        "the audio has {} channels and the transcript does not say whose they are; taking {} (--channel sets them)",
        audio.channels(),
        guesses.join(", ")
    ))
}

/// A warning if the pitch was corrected on a channel that no speaker is on now.
pub fn unused_pitch_edits(audio: &Audio, transcript: &Transcript) -> Option<String> {
    let in_use = transcript.channels(audio.channels());
    let mut edits = transcript.pitch.all().iter();
    let unused = edits.find(|edit| !in_use.contains(&edit.channel))?;
    let place = channel_name(unused.channel);
    Some(format!(
        "the pitch was corrected on {place}, where no speaker is now; those corrections are kept, but have no effect"
    ))
}

fn channel_name(channel: Option<usize>) -> String {
    match channel {
        Some(channel) => format!("channel {}", channel + 1),
        None => "all channels mixed".to_owned(),
    }
}

/// The channel that the transcript gives a speaker. By custom, A is the first and B the second.
fn stated_channel(speaker: &Speaker) -> Option<usize> {
    let by_custom = match speaker.name.as_str() {
        "A" => Some(0),
        "B" => Some(1),
        _ => None,
    };
    speaker.channel.or(by_custom)
}

/// The prosody of a document's audio, if it has any and its words have times.
pub fn prosody(
    document: &Document,
    notes: &mut Vec<String>,
    progress: &Progress,
) -> Result<Option<Prosody>> {
    let transcript = &document.transcript;
    if document.audio.is_empty() || !transcript.has_times() {
        return Ok(None);
    }

    let audio = Audio::open(&document.audio, notes, progress)?;
    let audio_name = document.audio[0].display();
    for check in [overrun, guessed_channels, unused_pitch_edits] {
        if let Some(warning) = check(&audio, transcript) {
            notes.push(format!("{audio_name}: {warning}"));
        }
    }
    Ok(Some(Prosody::new(&audio, transcript, progress)?))
}

/// A transcript as the text of a file at `path`. Prose gets the commas and capitals that it lacks.
pub fn write(
    format: Format,
    transcript: &Transcript,
    audio: &[PathBuf],
    path: &Path,
    progress: &Progress,
) -> Result<String> {
    if format.is_prose() {
        let written = juncture_detect::with_writing(transcript, progress)?;
        return format.write(&written, audio, path);
    }
    format.write(transcript, audio, path)
}

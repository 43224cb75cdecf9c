//! The flags that say how to read a transcript and its audio.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use juncture_base::Progress;
use juncture_core::recording;
use juncture_formats::{Choices, Document, Role, TIME_UNITS};
use juncture_prosody::Prosody;
use juncture_transcript::{Speaker, Transcript};

use super::output::with_notes;

#[derive(clap::Args, Debug, Default)]
#[command(next_help_heading = "Reading")]
pub struct Reading {
    /// The recording; repeat it for one file a speaker [default: audio with the transcript's stem, beside it]
    #[arg(long, value_name = "FILE")]
    pub audio: Vec<PathBuf>,
    /// Use words and times alone
    #[arg(long, conflicts_with = "audio")]
    no_audio: bool,
    /// A TextGrid or ELAN tier that holds a speaker's words; repeat it for each speaker
    #[arg(long, value_name = "NAME")]
    tier: Vec<String>,
    /// What a tier or column holds: speech, phones, speaker, start, end, duration, tier or other; `info` lists the names
    #[arg(long, value_name = "NAME=ROLE", value_parser = parse_role)]
    role: Vec<(String, Role)>,
    /// The unit of times that are bare numbers: s, cs, ms, us, ticks, ns, or a sampling rate in Hz
    #[arg(long, value_name = "UNIT", value_parser = parse_time_unit)]
    time_unit: Option<f64>,
    /// The recording to read from a CTM, STM, RTTM or table that holds several
    #[arg(long, value_name = "NAME")]
    recording: Option<String>,
    /// The audio channel of a speaker, from 1; repeat it for each speaker
    #[arg(long, value_name = "SPEAKER=N")]
    channel: Vec<String>,
}

impl Reading {
    pub fn read(&self, path: &Path, notes: &mut Vec<String>) -> Result<Document> {
        let choices = Choices {
            tiers: self.tier.clone(),
            roles: self.role.iter().cloned().collect(),
            time_unit: self.time_unit,
            recording: self.recording.clone(),
        };
        let mut document = recording::read(path, &self.audio, &choices, notes)?;
        if self.no_audio {
            document.audio.clear();
        }
        for choice in &self.channel {
            set_channel(&mut document.transcript.speakers, choice, path)?;
        }
        Ok(document)
    }

    /// Also tracks pitch, if there is audio.
    pub fn read_with_prosody(
        &self,
        path: &Path,
        notes: &mut Vec<String>,
    ) -> Result<(Document, Option<Prosody>)> {
        let document = self.read(path, notes)?;
        // The user is told of any audio that they did not name.
        if self.audio.is_empty() {
            for audio in &document.audio {
                notes.push(format!(
                    "{}: using the audio {}",
                    path.display(),
                    audio.display()
                ));
            }
        }
        let prosody = recording::prosody(&document, notes, &Progress::default())?;
        Ok((document, prosody))
    }
}

fn parse_role(choice: &str) -> Result<(String, Role)> {
    let (name, wanted) = choice.rsplit_once('=').unwrap_or_default();
    let role = Role::CHOOSABLE
        .into_iter()
        .find(|role| role.name() == wanted);
    let roles = Role::CHOOSABLE.map(Role::name).join(", ");
    let role = role.with_context(|| format!("it takes a name, then = and one of {roles}"))?;
    Ok((name.to_owned(), role))
}

/// Returns the units in a second.
fn parse_time_unit(text: &str) -> Result<f64> {
    let named = TIME_UNITS.iter().find(|unit| unit.flag == text);
    let rate = text.parse::<u32>().ok().filter(|&rate| rate > 0);
    let per_second = named.map(|unit| unit.per_second).or(rate.map(f64::from));
    per_second.context("it takes s, cs, ms, us, ticks, ns, or a sampling rate such as 16000")
}

/// Follows one `--channel SPEAKER=N` for the transcript at `path`.
fn set_channel(speakers: &mut [Speaker], choice: &str, path: &Path) -> Result<()> {
    let (name, channel) = parse_channel(choice).with_context(|| {
        format!("--channel takes a speaker and a number from 1, such as A=2, not \"{choice}\"")
    })?;
    let Some(speaker) = speakers.iter_mut().find(|speaker| speaker.name == name) else {
        let names: Vec<&str> = speakers
            .iter()
            .map(|speaker| speaker.name.as_str())
            .collect();
        bail!(
            "{}: there is no speaker \"{name}\"; there are {}",
            path.display(),
            names.join(", ")
        );
    };
    speaker.channel = Some(channel);
    Ok(())
}

/// The speaker's name in `SPEAKER=N`, and the channel counted from 0.
fn parse_channel(choice: &str) -> Option<(&str, usize)> {
    let (name, number) = choice.rsplit_once('=')?;
    let number: usize = number.parse().ok()?;
    Some((name, number.checked_sub(1)?))
}

/// Reads a transcript for a command that has no flags for reading, and prints the notes.
pub fn read_transcript(path: &Path) -> Result<Transcript> {
    let document = with_notes(|notes| Reading::default().read(path, notes))?;
    Ok(document.transcript)
}

/// The files among `paths`, and the transcripts in the folders among them.
pub fn expand(paths: &[impl AsRef<Path>]) -> Result<Vec<PathBuf>> {
    let mut files = Vec::new();
    for path in paths {
        let path = path.as_ref();
        if path.is_dir() {
            files.extend(recording::transcripts_in(path)?);
        } else {
            files.push(path.to_owned());
        }
    }
    ensure!(!files.is_empty(), "no transcripts were given");
    Ok(files)
}

//! The flags that say how to read a transcript and its audio.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use juncture_core::{AudioChoice, Corpus, Language, Options, Recording, Transcript};
use juncture_formats::{Choices, Conventions, Encoding, Role, encoding_named, time_unit_named};

use super::notes::print_notes;

#[derive(clap::Args, Default)]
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
    #[arg(long, value_name = "NAME=ROLE", value_parser = Role::with_name)]
    role: Vec<(String, Role)>,
    /// The unit of times that are bare numbers: s, cs, ms, us, ticks, ns, days, or a sampling rate in Hz
    #[arg(long, value_name = "UNIT", value_parser = time_unit_named)]
    time_unit: Option<f64>,
    /// The encoding of a text that is not Unicode, such as windows-1250 [default: found from its letters]
    #[arg(long, value_name = "NAME", value_parser = encoding_named)]
    encoding: Option<&'static Encoding>,
    /// What the corpus's marks, labels and tiers mean [default: juncture-conventions.toml in or above the transcript's folder]
    #[arg(long, value_name = "FILE")]
    conventions: Option<PathBuf>,
    /// The recording to read from a CTM, STM, RTTM or table that holds several, or the sheet of a spreadsheet
    #[arg(long, value_name = "NAME")]
    recording: Option<String>,
    /// The audio channel of a speaker, from 1; repeat it for each speaker [default: found by listening]
    #[arg(long, value_name = "SPEAKER=N")]
    channel: Vec<String>,
    /// The language, as a code such as de or fra [default: from the file's header or its words]
    #[arg(long, value_name = "CODE")]
    language: Option<Language>,
}

impl Reading {
    pub fn options(&self) -> Result<Options> {
        let channel = |choice: &String| {
            parse_channel(choice).with_context(|| {
                format!(
                    "--channel takes a speaker and a number from 1, such as A=2, not \"{choice}\""
                )
            })
        };
        Ok(Options {
            audio: if self.no_audio {
                AudioChoice::None
            } else {
                AudioChoice::given(self.audio.clone())
            },
            reading: Choices {
                tiers: self.tier.clone(),
                roles: self.role.iter().cloned().collect(),
                time_unit: self.time_unit,
                recording: self.recording.clone(),
                conventions: Conventions {
                    encoding: self.encoding,
                    ..Conventions::default()
                },
                conventions_file: self.conventions.clone(),
            },
            channels: self.channel.iter().map(channel).collect::<Result<_>>()?,
            language: self.language,
            ..Options::default()
        })
    }

    pub fn open(&self, path: &Path) -> Result<Recording> {
        Recording::open(path, &self.options()?)
    }
}

/// The speaker's name in `SPEAKER=N`, and the channel counted from 0.
fn parse_channel(choice: &str) -> Option<(String, usize)> {
    let (name, number) = choice.rsplit_once('=')?;
    let number: usize = number.parse().ok()?;
    Some((name.to_owned(), number.checked_sub(1)?))
}

/// Reads a transcript for a command that has no flags for reading, and prints the notes.
pub fn read_transcript(path: &Path) -> Result<Transcript> {
    let (document, _, diagnostics) = Recording::open(path, &Options::default())?.into_parts();
    print_notes(&diagnostics);
    Ok(document.transcript)
}

/// The files among `paths` and the transcripts in the folders among them. It names the files that it leaves out.
pub fn list(paths: &[PathBuf], options: &Options) -> Result<Vec<PathBuf>> {
    let corpus = Corpus::open(paths, options)?;
    print_notes(corpus.diagnostics());
    Ok(corpus.paths())
}

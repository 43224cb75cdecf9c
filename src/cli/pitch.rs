//! `pitch`: a table of F0, stylized F0 and energy, with a row for each frame; or a PitchTier for Praat.

use std::path::PathBuf;

use anyhow::{Context, Result, ensure};
use juncture_audio::Audio;
use juncture_base::files::shown;
use juncture_core::study::TableFormat;
use juncture_core::{AudioChoice, Options, Progress, Recording, Transcript, study};
use juncture_formats::pitch_tier;
use juncture_prosody::{Levels, Probe, Track, Voice};
use juncture_transcript::Word;
use rayon::prelude::*;

use super::notes::{say, with_notes};
use super::output::TableWriting;

const OUTPUT_HELP: &str = "Write to this file and not to standard output; a name that ends in .PitchTier gets Praat's format";

#[derive(clap::Args)]
#[command(mut_arg("output", |output| output.help(OUTPUT_HELP)))]
pub struct Pitch {
    audio: PathBuf,
    /// The channel, from 1 [default: the first that is not dead]
    #[arg(long, value_name = "N")]
    channel: Option<usize>,
    /// The lowest F0 [default: found from the recording]
    #[arg(long, value_name = "HZ")]
    floor: Option<f32>,
    /// The highest F0 [default: found from the recording]
    #[arg(long, value_name = "HZ")]
    ceiling: Option<f32>,
    /// Take who speaks when, the pitch ranges and the corrections of the pitch from this transcript or project
    #[arg(long, value_name = "FILE", conflicts_with_all = ["channel", "floor", "ceiling"])]
    transcript: Option<PathBuf>,
    /// The speaker whose channel is printed, or whose words a PitchTier covers [default: the first]
    #[arg(long, value_name = "NAME", requires = "transcript")]
    speaker: Option<String>,
    #[command(flatten)]
    writing: TableWriting,
}

impl Pitch {
    pub fn run(self) -> Result<()> {
        self.table_format()?;
        let audio = vec![self.audio.clone()];
        let Some(transcript) = &self.transcript else {
            let mut recording = Recording::from_audio(audio, &Options::default())?;
            return with_notes(&mut recording, |recording| self.of_a_channel(recording));
        };
        let options = Options {
            audio: AudioChoice::Files(audio),
            ..Options::default()
        };
        with_notes(&mut Recording::open(transcript, &options)?, |recording| {
            self.of_a_speaker(recording)
        })
    }

    fn of_a_channel(&self, recording: &mut Recording) -> Result<()> {
        let progress = Progress::none();
        recording.open_audio(&progress)?;
        let audio = recording.audio().context("there is no audio")?;
        let channel = match self.channel {
            Some(number) => {
                let (name, count) = (shown(&self.audio), audio.channels());
                ensure!(
                    (1..=count).contains(&number),
                    "{name}: --channel counts from 1, and the file has {count}"
                );
                number - 1
            }
            None if audio.channels() == 1 => 0,
            None => Levels::of(audio, &progress)?.live_channels()[0],
        };
        if self.channel.is_none() && channel > 0 {
            say(format_args!(
                "note: {}: taking channel {}, the first that has a voice",
                shown(&self.audio),
                channel + 1
            ));
        }
        let range = Probe::completed([self.floor, self.ceiling], audio, channel)?;
        let track = Track::new(audio, Some(channel), range, &progress)?;
        self.writing.destination.write(
            recording,
            &self.render(&track, track.only_voice(), &[], audio)?,
        )
    }

    fn of_a_speaker(&self, recording: &mut Recording) -> Result<()> {
        recording.measure(&Progress::none())?;
        let (name, transcript) = (shown(recording.path()), recording.transcript());
        let (audio, prosody) = recording
            .audio()
            .zip(recording.prosody())
            .with_context(|| {
                format!("{name}: the words have no times; `juncture align` finds them")
            })?;
        let speaker = self.speaker_in(transcript).context(name)?;
        let (track, voice) = prosody.track_of(speaker).context("there are no speakers")?;
        let words = &transcript.speakers[speaker].words;
        self.writing
            .destination
            .write(recording, &self.render(track, voice, words, audio)?)
    }

    fn speaker_in(&self, transcript: &Transcript) -> Result<usize> {
        let Some(wanted) = &self.speaker else {
            return Ok(0);
        };
        let names = transcript.speaker_names();
        let found = names.iter().position(|name| name == wanted);
        found.with_context(|| {
            format!(
                "there is no speaker \"{wanted}\"; there are {}",
                names.join(", ")
            )
        })
    }

    fn render(
        &self,
        track: &Track,
        voice: Voice,
        words: &[Word],
        audio: &Audio,
    ) -> Result<Vec<u8>> {
        match self.table_format()? {
            Some(format) => table(track, format),
            None => Ok(study::pitch_tier(track, voice, words, audio.seconds())?.into_bytes()),
        }
    }

    /// There is none if the name asks for a PitchTier.
    fn table_format(&self) -> Result<Option<TableFormat>> {
        let extension = self
            .writing
            .destination
            .path()
            .and_then(|path| path.extension());
        if extension.is_some_and(|own| own.eq_ignore_ascii_case(pitch_tier::EXTENSION)) {
            return Ok(None);
        }
        self.writing.format(&[pitch_tier::EXTENSION]).map(Some)
    }
}

fn table(track: &Track, format: TableFormat) -> Result<Vec<u8>> {
    let header = format.header(["time", "f0", "stylized", "energy"])?;
    // Each thread writes the rows of a stretch of frames, and the stretches come back in order.
    let frames = (0..track.f0.len()).into_par_iter();
    let stretches = frames.fold(Vec::new, |mut rows, frame| {
        push_row(&mut rows, track, frame, format.separator());
        rows
    });
    let mut parts = vec![header];
    parts.par_extend(stretches);
    Ok(parts.concat())
}

fn push_row(out: &mut Vec<u8>, track: &Track, frame: usize, separator: u8) {
    // A frame is a hundredth of a second.
    push_fixed(out, frame as u64, 2);
    for hz in [track.f0[frame], track.stylized[frame]] {
        out.push(separator);
        let is_voiced = hz > 0.0;
        if is_voiced {
            let hundredths = (hz * 100.0 + 0.5) as u64;
            push_fixed(out, hundredths, 2);
        }
    }
    out.push(separator);
    let millionths = (track.raw.energy[frame] * 1e6 + 0.5) as u64;
    push_fixed(out, millionths, 6);
    out.push(b'\n');
}

/// Appends `units` as a number with `decimals` places: 5 with two places is "0.05". Formatting
/// floats would take longer than tracking the pitch.
fn push_fixed(out: &mut Vec<u8>, mut units: u64, decimals: usize) {
    // The digits come last one first, and are then turned round.
    let first = out.len();
    let mut digits = 0;
    while units > 0 || digits <= decimals {
        if digits == decimals {
            out.push(b'.');
        }
        out.push(b'0' + (units % 10) as u8);
        units /= 10;
        digits += 1;
    }
    out[first..].reverse();
}

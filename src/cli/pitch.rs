//! `pitch`: a table of F0, stylized F0 and energy, with a row for each frame; or a PitchTier for Praat.

use std::path::PathBuf;

use anyhow::{Context, Result, ensure};
use juncture_audio::Audio;
use juncture_base::Progress;
use juncture_core::recording::unused_pitch_edits;
use juncture_core::study;
use juncture_formats::pitch_tier;
use juncture_prosody::{DEFAULT_RANGE, Prosody, Track, Voice};
use juncture_transcript::{Transcript, Word};
use rayon::prelude::*;

use super::input::read_transcript;
use super::output::{emit, print_notes, spare_inputs, with_notes};

#[derive(clap::Args)]
pub struct Pitch {
    audio: PathBuf,
    /// The channel, from 1
    #[arg(long, value_name = "N", default_value_t = 1)]
    channel: usize,
    /// The lowest F0 [default: 60, narrowed to the voice]
    #[arg(long, value_name = "HZ")]
    floor: Option<f32>,
    /// The highest F0 [default: 600, narrowed to the voice]
    #[arg(long, value_name = "HZ")]
    ceiling: Option<f32>,
    /// Take who speaks when, the pitch ranges and the corrections of the pitch from this transcript or project
    #[arg(long, value_name = "FILE", conflicts_with_all = ["channel", "floor", "ceiling"])]
    transcript: Option<PathBuf>,
    /// The speaker whose channel is printed, or whose words a PitchTier covers [default: the first]
    #[arg(long, value_name = "NAME", requires = "transcript")]
    speaker: Option<String>,
    /// Write to this file and not to standard output; a name that ends in .PitchTier gets Praat's format
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

impl Pitch {
    pub fn run(self) -> Result<()> {
        spare_inputs(
            self.output.as_deref(),
            &self.audio,
            self.transcript.as_slice(),
        )?;
        let progress = Progress::default();
        let paths = std::slice::from_ref(&self.audio);
        let audio = with_notes(|notes| Audio::open(paths, notes, &progress))?;
        if let Some(path) = &self.transcript {
            let transcript = read_transcript(path)?;
            ensure!(
                transcript.has_times() || transcript.word_count() == 0,
                "{}: the words have no times; `juncture align` finds them",
                path.display()
            );
            print_notes(unused_pitch_edits(&audio, &transcript).as_slice());
            let prosody = Prosody::new(&audio, &transcript, &progress)?;
            let speaker = self
                .speaker_in(&transcript)
                .with_context(|| path.display().to_string())?;
            let (track, voice) = prosody.of(speaker).context("there are no speakers")?;
            return self.write(track, voice, &transcript.speakers[speaker].words, &audio);
        }
        ensure!(
            (1..=audio.channels()).contains(&self.channel),
            "{}: --channel counts from 1, and the file has {}",
            self.audio.display(),
            audio.channels()
        );
        let track = Track::new(&audio, Some(self.channel - 1), self.range(), &progress)?;
        self.write(&track, track.only_voice(), &[], &audio)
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

    fn write(&self, track: &Track, voice: Voice, words: &[Word], audio: &Audio) -> Result<()> {
        let output = self.output.as_deref();
        let extension = output.and_then(|path| path.extension()).unwrap_or_default();
        if extension.eq_ignore_ascii_case(pitch_tier::EXTENSION) {
            return emit(
                output,
                study::pitch_tier(track, voice, words, audio.seconds())?.as_bytes(),
            );
        }
        emit(output, &table(track))
    }

    /// The floor and the ceiling, if the user gave either.
    fn range(&self) -> Option<[f32; 2]> {
        if self.floor.is_none() && self.ceiling.is_none() {
            return None;
        }
        let [default_floor, default_ceiling] = DEFAULT_RANGE;
        Some([
            self.floor.unwrap_or(default_floor),
            self.ceiling.unwrap_or(default_ceiling),
        ])
    }
}

fn table(track: &Track) -> Vec<u8> {
    let header = b"time\tf0\tstylized\tenergy\n".to_vec();
    // Each thread writes the rows of a stretch of frames, and the stretches come back in order.
    let frames = (0..track.f0.len()).into_par_iter();
    let stretches = frames.fold(Vec::new, |mut rows, frame| {
        push_row(&mut rows, track, frame);
        rows
    });
    let mut parts = vec![header];
    parts.par_extend(stretches);
    parts.concat()
}

fn push_row(out: &mut Vec<u8>, track: &Track, frame: usize) {
    // A frame is a hundredth of a second.
    push_fixed(out, frame as u64, 2);
    for hz in [track.f0[frame], track.stylized[frame]] {
        out.push(b'\t');
        let is_voiced = hz > 0.0;
        if is_voiced {
            let hundredths = (hz * 100.0 + 0.5) as u64;
            push_fixed(out, hundredths, 2);
        }
    }
    out.push(b'\t');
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

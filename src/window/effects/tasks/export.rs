//! Writing an export. A cancelled one leaves the file that was there, or none.

use std::fs::File;
use std::io::{self, BufWriter, Seek, SeekFrom, Write};

use anyhow::{Context, Result};
use juncture_audio::Audio;
use juncture_audio::montage::Montage;
use juncture_base::{Progress, files};
use juncture_core::figure::Figure;
use juncture_core::study::{Clip, pitch_tier};
use juncture_core::{Diagnostic, Options, Output, Recording};
use juncture_editor::effect::{ExportContent, ExportRequest};
use juncture_editor::message::Event;
use juncture_transcript::Transcript;

use crate::window::effects::threads::Worker;

const STAGE: &str = "Exporting";
const BYTES_PER_SAMPLE: usize = 2;

pub fn export(
    worker: &Worker,
    options: &Options,
    exporting: &ExportRequest,
    output: &Output,
) -> Result<()> {
    worker.send_diagnostics(write(options, exporting, output, &worker.progress)?);
    worker.send(Event::Status(format!(
        "wrote {}",
        files::shown(output.path())
    )));
    Ok(())
}

fn write(
    options: &Options,
    exporting: &ExportRequest,
    output: &Output,
    progress: &Progress,
) -> Result<Vec<Diagnostic>> {
    let transcript = &*exporting.transcript;
    progress.begin(STAGE, 1);
    let write_unless_cancelled = |bytes: &[u8]| {
        progress.advance(1)?;
        output.write(bytes)
    };
    match &exporting.content {
        ExportContent::Transcript {
            format,
            audio_paths,
        } => {
            let mut recording = Recording::from_transcript(
                output.path(),
                transcript.clone(),
                audio_paths.clone(),
                options,
            );
            recording.write(output, *format, progress)?;
            return Ok(recording.diagnostics().to_vec());
        }
        ExportContent::Figure {
            audio,
            prosody,
            time,
            semitones,
        } => {
            let figure = Figure {
                transcript,
                sound: audio.as_deref().zip(prosody.as_deref()),
                time: time.clone(),
                semitones: *semitones,
            };
            write_unless_cancelled(&figure.render(output.path())?)?;
        }
        ExportContent::PitchTier {
            prosody,
            speaker,
            seconds,
        } => {
            let (track, voice) = prosody
                .track_of(*speaker)
                .context("this speaker has no pitch")?;
            let words = &transcript.speakers[*speaker].words;
            write_unless_cancelled(pitch_tier(track, voice, words, *seconds)?.as_bytes())?;
        }
        ExportContent::Stretch {
            audio,
            channel,
            time,
        } => {
            let clip = Clip {
                audio,
                channel: *channel,
                transcript,
                time: time.clone(),
                hit: None,
            };
            clip.write(output)?;
        }
        ExportContent::CleanAudio(audio) => {
            output.write_with(|file| clean_audio(file, transcript, audio, progress))?;
        }
    }
    Ok(Vec::new())
}

fn clean_audio(
    file: &mut File,
    transcript: &Transcript,
    audio: &Audio,
    progress: &Progress,
) -> Result<()> {
    let montage = Montage::new(audio, &transcript.fluent_spans(), None);
    progress.begin(STAGE, montage.frames() as usize * BYTES_PER_SAMPLE);
    montage.write_wav(audio, BufWriter::new(ProgressWriter { file, progress }))
}

/// A file that counts what is written as progress, and fails once the job is cancelled.
struct ProgressWriter<'a> {
    file: &'a mut File,
    progress: &'a Progress,
}

impl Write for ProgressWriter<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let counted = self.progress.advance(bytes.len());
        counted.map_err(io::Error::other)?;
        self.file.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.file.flush()
    }
}

impl Seek for ProgressWriter<'_> {
    fn seek(&mut self, position: SeekFrom) -> io::Result<u64> {
        self.file.seek(position)
    }
}

#[cfg(test)]
mod tests {
    use std::sync::Arc;

    use juncture_editor::effect::Target;
    use juncture_editor::state::Purpose;
    use juncture_formats::{Format, parse};
    use juncture_testing::Folder;

    use super::*;
    use crate::window::effects::target::output_of;

    #[test]
    fn a_cancelled_export_leaves_the_old_file() {
        let folder = Folder::new();
        let audio = Arc::new(Audio::synthetic(8000, 1, 5.0, |time, _| time.sin() / 2.0));
        let contents = [
            ExportContent::CleanAudio(audio),
            ExportContent::Transcript {
                format: Format::named("textgrid").unwrap(),
                audio_paths: Vec::new(),
            },
        ];
        let options = Options::in_home(folder.join("home"));
        for content in contents {
            let exporting = ExportRequest {
                target: Target {
                    purpose: Purpose::CleanAudio,
                    path: folder.join("export"),
                    inputs: Vec::new(),
                    is_forced: true,
                },
                transcript: Arc::new(parse("we went home /")),
                content,
            };
            let output = output_of(&exporting.target, &options.home);
            std::fs::write(output.path(), "old").unwrap();
            let entries = || std::fs::read_dir(folder.path()).unwrap().count();
            let before = entries();
            let cancelled = Progress::default();
            cancelled.cancel();
            assert!(write(&options, &exporting, &output, &cancelled).is_err());
            assert_eq!(std::fs::read(output.path()).unwrap(), b"old");
            assert_eq!(entries(), before);

            write(&options, &exporting, &output, &Progress::default()).unwrap();
            assert_ne!(std::fs::read(output.path()).unwrap(), b"old");
        }
    }
}

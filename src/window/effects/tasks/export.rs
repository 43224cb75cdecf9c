//! Writing an export. A cancelled one leaves the file that was there, or none.

use std::fs::File;
use std::io::{self, BufWriter, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use juncture_audio::Audio;
use juncture_audio::montage::Montage;
use juncture_base::{Progress, files};
use juncture_core::figure::Figure;
use juncture_core::recording;
use juncture_core::study::{Clip, Survey, distributions, pitch_tier};
use juncture_editor::effect::{Exported, Exporting};
use juncture_editor::message::Event;
use juncture_transcript::Transcript;

use crate::window::effects::threads::Worker;

const STAGE: &str = "Exporting";
const BYTES_PER_SAMPLE: usize = 2;

pub fn export(worker: &Worker, exporting: &Exporting) -> Result<()> {
    write(exporting, &worker.progress)?;
    worker.send(Event::Status(format!("wrote {}", exporting.path.display())));
    Ok(())
}

fn write(exporting: &Exporting, progress: &Progress) -> Result<()> {
    let path = &exporting.path;
    let transcript = &*exporting.transcript;
    files::spare(path, exporting.inputs.iter().map(PathBuf::as_path))?;
    progress.begin(STAGE, 1);

    let bytes = match &exporting.content {
        Exported::Transcript {
            format,
            audio_paths,
        } => recording::write(*format, transcript, audio_paths, path, progress)?.into_bytes(),
        Exported::Figure {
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
            figure.render(path)?
        }
        Exported::Statistics { prosody, counting } => {
            let survey = Survey::new(transcript, &[], prosody.as_deref());
            distributions::table(&survey, *counting)?
        }
        Exported::PitchTier {
            prosody,
            speaker,
            seconds,
        } => {
            let (track, voice) = prosody.of(*speaker).context("this speaker has no pitch")?;
            pitch_tier(track, voice, &transcript.speakers[*speaker].words, *seconds)?.into_bytes()
        }
        Exported::Stretch {
            audio,
            channel,
            time,
        } => {
            spare_grid(path)?;
            let clip = Clip {
                audio,
                channel: *channel,
                transcript,
                time: time.clone(),
                hit: None,
            };
            return clip.write(path);
        }
        Exported::CleanAudio(audio) => {
            return files::write_with(path, |file| clean_audio(file, transcript, audio, progress));
        }
    };
    files::write_with(path, |file| {
        file.write_all(&bytes)?;
        progress.advance(1)
    })
}

/// Nobody was asked about the TextGrid beside a clip, so it replaces only that of another clip.
fn spare_grid(clip: &Path) -> Result<()> {
    let grid = Clip::grid_path(clip);
    ensure!(
        !grid.exists() || Clip::is_grid_of_a_clip(&grid),
        "{} exists, and would be replaced; choose another name",
        grid.display()
    );
    Ok(())
}

fn clean_audio(
    file: &mut File,
    transcript: &Transcript,
    audio: &Audio,
    progress: &Progress,
) -> Result<()> {
    let montage = Montage::new(audio, &transcript.fluent_spans(), None);
    progress.begin(STAGE, montage.frames() as usize * BYTES_PER_SAMPLE);
    montage.write_wav(audio, BufWriter::new(Watched { file, progress }))
}

/// A file that counts what is written as progress, and fails once the job is cancelled.
struct Watched<'a> {
    file: &'a mut File,
    progress: &'a Progress,
}

impl Write for Watched<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let counted = self.progress.advance(bytes.len());
        counted.map_err(io::Error::other)?;
        self.file.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.file.flush()
    }
}

impl Seek for Watched<'_> {
    fn seek(&mut self, position: SeekFrom) -> io::Result<u64> {
        self.file.seek(position)
    }
}

#[cfg(test)]
mod tests {
    use std::sync::Arc;

    use juncture_formats::{Format, parse};

    use super::*;

    #[test]
    fn a_cancelled_export_leaves_the_old_file() {
        let folder = tempfile::tempdir().unwrap();
        let audio = Arc::new(Audio::synthetic(8000, 1, 5.0, |time, _| time.sin() / 2.0));
        let contents = [
            Exported::CleanAudio(audio),
            Exported::Transcript {
                format: Format::named("textgrid").unwrap(),
                audio_paths: Vec::new(),
            },
        ];
        for content in contents {
            let exporting = Exporting {
                path: folder.path().join("export"),
                inputs: Vec::new(),
                transcript: Arc::new(parse("we went home /")),
                content,
            };
            std::fs::write(&exporting.path, "old").unwrap();

            let cancelled = Progress::default();
            cancelled.cancel();
            assert!(write(&exporting, &cancelled).is_err());
            assert_eq!(std::fs::read(&exporting.path).unwrap(), b"old");
            assert_eq!(std::fs::read_dir(folder.path()).unwrap().count(), 1);

            write(&exporting, &Progress::default()).unwrap();
            assert_ne!(std::fs::read(&exporting.path).unwrap(), b"old");
        }
    }
}

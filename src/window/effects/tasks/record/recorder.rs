//! Writes a WAV file that is valid at every moment while it grows.

use std::fs::File;
use std::io::BufWriter;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};
use hound::{WavSpec, WavWriter};
use juncture_audio::wav_writer::{mono_spec, to_sample};
use juncture_base::{files, free_name};
use juncture_formats::project;

/// The file is synced to the disk this often, so that a loss of power costs little.
const SYNC_INTERVAL: Duration = Duration::from_millis(500);
/// A WAV file holds less than 4 GB.
const MOST_SAMPLES: usize = 2_000_000_000;

pub struct WavRecorder {
    path: PathBuf,
    writer: WavWriter<BufWriter<File>>,
    /// A second handle of the writer's file, for syncing.
    file: File,
    last_sync: Instant,
}

impl WavRecorder {
    /// Creates a file under the first name in the folder that neither a recording nor a project has.
    pub fn create(folder: &Path, rate: u32, channels: u16) -> Result<Self> {
        let failure = || format!("cannot record into {}", folder.display());
        files::create_private_folder(folder).with_context(failure)?;
        let numbered = |number: usize| folder.join(format!("recording-{number}.wav"));
        let is_taken =
            |path: &PathBuf| path.exists() || path.with_extension(project::EXTENSION).exists();
        let path = free_name(numbered(1), numbered, is_taken);
        let file = files::create_private()
            .create_new(true)
            .open(&path)
            .with_context(failure)?;
        let writer = WavWriter::new(
            BufWriter::new(file.try_clone()?),
            WavSpec {
                channels,
                ..mono_spec(rate)
            },
        );
        Ok(Self {
            path,
            writer: writer.with_context(failure)?,
            file,
            last_sync: Instant::now(),
        })
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    /// Writes the samples, and the header that counts them.
    pub fn append(&mut self, samples: &[f32]) -> Result<()> {
        let written = self.write(samples);
        written.with_context(|| format!("cannot write {}", self.path.display()))
    }

    fn write(&mut self, samples: &[f32]) -> Result<()> {
        let length = self.writer.len() as usize + samples.len();
        ensure!(length <= MOST_SAMPLES, "it is as long as a WAV file can be");
        for &sample in samples {
            self.writer.write_sample(to_sample(sample))?;
        }
        self.writer.flush()?;
        if self.last_sync.elapsed() >= SYNC_INTERVAL {
            self.last_sync = Instant::now();
            files::flush(&self.file)?;
        }
        Ok(())
    }

    pub fn finish(self) -> Result<()> {
        let failure = || format!("cannot write {}", self.path.display());
        self.writer.finalize().with_context(failure)?;
        files::flush(&self.file).with_context(failure)
    }
}

//! Where a file's uncompressed samples lie, and the limits on what a header may claim.

use std::fmt::Display;
use std::fs::File;
use std::io::{Read, Seek, SeekFrom};
use std::ops::RangeInclusive;

use anyhow::{Context, Result, ensure};
use juncture_base::{Diagnostic, DiagnosticKind};

use super::pcm::Coding;

const MAX_CHANNELS: usize = 64;
const MAX_HOURS: u64 = 24;
pub const MAX_SECONDS: u64 = MAX_HOURS * 3600;
const RATES: RangeInclusive<u32> = 2000..=768_000;
pub const WRITE_FAILURE: &str = "cannot write the decoded audio to the temporary folder";

/// Whatever holds a recording's bytes: a file, or memory.
pub trait Store: Read + Seek + Send + Sync {}
impl<T: Read + Seek + Send + Sync> Store for T {}

/// Samples that can be read in place, in the user's file or in a decoded copy of it.
pub struct Uncompressed {
    pub store: Box<dyn Store>,
    pub layout: Layout,
    /// What was wrong with the file. The file's name is added to these later.
    pub diagnostics: Vec<Diagnostic>,
}

impl Uncompressed {
    pub fn new(store: Box<dyn Store>, layout: Layout) -> Self {
        Self {
            store,
            layout,
            diagnostics: Vec::new(),
        }
    }

    /// Takes the samples that the header promises, or as many as the file holds.
    pub fn in_place(
        mut store: Box<dyn Store>,
        mut layout: Layout,
        promised_bytes: Option<u64>,
    ) -> Result<Self> {
        layout.check()?;

        let present_bytes = store.seek(SeekFrom::End(0))?.saturating_sub(layout.offset);
        let usable_bytes = promised_bytes.unwrap_or(present_bytes).min(present_bytes);
        layout.frames = usable_bytes / layout.frame_bytes() as u64;

        let fault = match promised_bytes {
            Some(promised) if promised <= present_bytes => None,
            Some(_) => Some("the file is shorter than its header says"),
            None => Some("the header gives no length"),
        };
        let seconds = layout.seconds_of(layout.frames);
        let diagnostic =
            fault.map(|fault| problem(format!("{fault}; using the {seconds:.2} s that are there")));
        Ok(Self::new(store, layout).with(diagnostic))
    }

    pub fn with(mut self, diagnostics: impl IntoIterator<Item = Diagnostic>) -> Self {
        self.diagnostics.extend(diagnostics);
        self
    }
}

/// A diagnostic for something in a file that was mended or left out.
pub fn problem(message: impl Display) -> Diagnostic {
    Diagnostic::new(DiagnosticKind::Problem, message)
}

/// Where interleaved samples lie in a file.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Layout {
    pub rate: u32,
    pub channels: usize,
    pub coding: Coding,
    /// The byte at which the first frame starts.
    pub offset: u64,
    pub frames: u64,
}

impl Layout {
    /// A layout with no frames yet.
    pub fn new(rate: u32, channels: usize, coding: Coding) -> Self {
        Self {
            rate,
            channels,
            coding,
            offset: 0,
            frames: 0,
        }
    }

    pub fn frame_bytes(&self) -> usize {
        self.channels * self.coding.bytes()
    }

    /// The duration of a number of frames.
    pub fn seconds_of(&self, frames: u64) -> f64 {
        frames as f64 / f64::from(self.rate)
    }

    /// The number of frames in a duration.
    pub fn frames_in(&self, seconds: f64) -> u64 {
        (seconds * f64::from(self.rate)).round() as u64
    }

    /// Fails if the rate or the channels are outside the limits.
    pub fn check_format(rate: u32, channels: usize) -> Result<()> {
        ensure!(
            (1..=MAX_CHANNELS).contains(&channels),
            "the sound has {channels} channels; 1 to {MAX_CHANNELS} are supported"
        );
        ensure!(
            RATES.contains(&rate),
            "the sound has a sample rate of {rate} Hz; {} to {} are supported",
            RATES.start(),
            RATES.end()
        );
        Ok(())
    }

    /// Fails if the channels, the rate or the length are outside the limits.
    pub fn check(&self) -> Result<()> {
        Self::check_format(self.rate, self.channels)?;
        ensure!(
            self.frames / u64::from(self.rate) <= MAX_SECONDS,
            "the recording is longer than the limit of {MAX_HOURS} hours"
        );
        Ok(())
    }
}

/// A file to decode into, which only its owner may read. It has no name, so the system removes it
/// when it is closed, even if the process is killed.
pub fn temporary_file() -> Result<File> {
    let failure = "cannot make a temporary file for the decoded audio";
    let file = tempfile::tempfile().context(failure)?;
    // On Linux, tempfile leaves the permissions of an unnamed file to the umask.
    #[cfg(target_os = "linux")]
    file.set_permissions(std::os::unix::fs::PermissionsExt::from_mode(0o600))
        .context(failure)?;
    Ok(file)
}

#[cfg(all(test, unix))]
mod tests {
    use std::os::unix::fs::MetadataExt;

    use super::*;

    #[test]
    fn a_temporary_file_is_private_and_has_no_name() {
        let metadata = temporary_file().unwrap().metadata().unwrap();
        assert_eq!(metadata.mode() & 0o777, 0o600);
        assert_eq!(metadata.nlink(), 0);
    }
}

//! Recordings: opening them, and reading any stretch. This crate does not use transcripts.
//!
//! Samples stay on disk. Uncompressed files are read in place, and the rest are decoded once into a
//! temporary file, so memory does not grow with a recording's length.

mod audio;
mod containers;
mod decode;
mod ffmpeg;
mod file;
mod input;
mod layout;
pub mod limiter;
pub mod masking;
pub mod montage;
pub mod opus_writer;
mod pcm;
pub mod peaks;
mod polarity;
pub mod resample;
pub mod spectrogram;
pub mod stretch;
#[cfg(test)]
mod tests;
pub mod wav_writer;

use std::fs::File;
use std::path::Path;

use anyhow::Result;
pub use audio::Audio;
use input::Input;
use juncture_base::Progress;

/// Where several files have one stem, the one whose extension comes first here is taken: lossless
/// sound, then other sound, then video, then what needs ffmpeg.
pub const EXTENSIONS: [&str; 36] = [
    "wav", "sph", "flac", "aiff", "aif", "aifc", "caf", "m4a", "ogg", "mp3", "aac", "opus", "oga",
    "weba", "mka", "m4b", "mp2", "webm", "mp4", "mov", "m4v", "mkv", "ogv", "3gp", "wma", "amr",
    "au", "w64", "wv", "ac3", "wmv", "avi", "mpg", "mpeg", "mts", "flv",
];

/// The [`EXTENSIONS`] whose files usually hold a picture too.
const VIDEO_EXTENSIONS: [&str; 13] = [
    "webm", "mp4", "mov", "m4v", "mkv", "ogv", "3gp", "wmv", "avi", "mpg", "mpeg", "mts", "flv",
];

/// Whether a file's first bytes are those of a known kind of audio or video.
pub fn is_audio(path: &Path) -> bool {
    let recognize = || -> Result<bool> {
        let progress = Progress::default();
        let mut input = Input::new(Box::new(File::open(path)?), &progress)?;
        Ok(containers::recognize(&mut input)?.is_some())
    };
    recognize().unwrap_or(false)
}

/// Whether a file has one of the [`EXTENSIONS`], whatever it holds.
pub fn has_audio_name(path: &Path) -> bool {
    has_extension_among(path, &EXTENSIONS)
}

pub fn has_video_name(path: &Path) -> bool {
    has_extension_among(path, &VIDEO_EXTENSIONS)
}

fn has_extension_among(path: &Path, extensions: &[&str]) -> bool {
    let own = path.extension().unwrap_or_default();
    extensions
        .iter()
        .any(|known| own.eq_ignore_ascii_case(known))
}

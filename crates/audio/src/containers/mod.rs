//! The kinds of file. Each reader finds the samples, or passes packets and their times to `decode`.

mod aiff;
mod apple;
mod caf;
mod data;
mod ffmpeg_only;
mod flac;
mod id3;
mod matroska;
mod mp4;
mod mpeg;
mod ogg;
mod shorten;
mod sphere;
pub mod tracks;
mod wav;

use anyhow::{Result, bail, ensure};

use super::input::{Input, Unsupported};
use super::layout::Uncompressed;

/// Every container can be recognized within this many bytes.
const HEAD_BYTES: u64 = 1 << 14;

type Recognizes = fn(&[u8]) -> bool;
type Open = fn(Input) -> Result<Uncompressed>;

const READERS: [(Recognizes, Open); 8] = [
    (wav::recognizes, wav::open),
    (sphere::recognizes, sphere::open),
    (aiff::recognizes, aiff::open),
    (caf::recognizes, caf::open),
    (flac::recognizes, flac::open),
    (ogg::recognizes, ogg::open),
    (mp4::recognizes, mp4::open),
    (matroska::recognizes, matroska::open),
];

pub enum Container {
    BuiltIn(Open),
    /// The name of a container that only ffmpeg reads.
    FfmpegOnly(&'static str),
}

/// Recognizes a container by its first bytes.
pub fn recognize(input: &mut Input) -> Result<Option<Container>> {
    // MP3, AAC and FLAC may come after a tag.
    let after_tag = id3::skip(input, 0)?;
    let head = input.at(after_tag, HEAD_BYTES)?;
    if after_tag > 0 && !flac::recognizes(head) {
        return Ok(Some(Container::BuiltIn(mpeg::open)));
    }

    for (recognizes, open) in READERS {
        if recognizes(head) {
            return Ok(Some(Container::BuiltIn(open)));
        }
    }
    if let Some(name) = ffmpeg_only::name(head) {
        return Ok(Some(Container::FfmpegOnly(name)));
    }
    // Bare MPEG frames are tried last, since they have no file header and other containers may hold
    // them.
    if mpeg::recognizes(head) {
        return Ok(Some(Container::BuiltIn(mpeg::open)));
    }
    Ok(None)
}

pub fn open(mut input: Input) -> Result<Uncompressed> {
    ensure!(input.size > 0, "the file is empty");
    match recognize(&mut input)? {
        Some(Container::BuiltIn(open)) => open(input),
        Some(Container::FfmpegOnly(name)) => bail!(Unsupported(name.into())),
        None => bail!(
            "this is not WAV, MP3, MP4, FLAC, Ogg, WebM or another known kind of audio or video"
        ),
    }
}

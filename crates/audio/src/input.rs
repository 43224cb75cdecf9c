//! A file's bytes by position, and the fields of a header one after another.

use std::fmt;
use std::io::{Read, Seek, SeekFrom};
use std::ops::Range;

use anyhow::{Context, Result, ensure};
use juncture_base::Progress;

use super::layout::Store;
use super::pcm::ByteOrder;

/// The number of bytes that are read from the disk at once.
const WINDOW_BYTES: u64 = 1 << 16;
/// The largest thing that is read whole is the index of a film, which stays far below this.
const MAX_READ_BYTES: u64 = 1 << 29;

/// The error for a file that may be valid, but that only ffmpeg can read. It names the format.
#[derive(Debug)]
pub struct Unsupported(pub String);

impl fmt::Display for Unsupported {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "Juncture does not read {} by itself", self.0)
    }
}

impl std::error::Error for Unsupported {}

/// The error for a video that has only a picture.
#[derive(Debug)]
pub struct NoSoundTrack;

impl fmt::Display for NoSoundTrack {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("the file has no sound track")
    }
}

impl std::error::Error for NoSoundTrack {}

/// A file that is being opened. Reading it moves the progress on, and fails once the job is cancelled.
pub struct Input<'a> {
    store: Box<dyn Store>,
    pub size: u64,
    pub progress: &'a Progress,
    window: Vec<u8>,
    window_start: u64,
}

impl<'a> Input<'a> {
    pub fn new(mut store: Box<dyn Store>, progress: &'a Progress) -> Result<Self> {
        Ok(Self {
            size: store.seek(SeekFrom::End(0))?,
            store,
            progress,
            window: Vec::new(),
            window_start: 0,
        })
    }

    pub fn into_store(self) -> Box<dyn Store> {
        self.store
    }

    /// The `count` bytes at `position`, or fewer where the file ends.
    pub fn at(&mut self, position: u64, count: u64) -> Result<&[u8]> {
        let count = count.min(self.size.saturating_sub(position));
        if count == 0 {
            return Ok(&[]);
        }
        let window_end = self.window_start + self.window.len() as u64;
        if position < self.window_start || position + count > window_end {
            self.move_window(position, count)?;
        }
        let first = (position - self.window_start) as usize;
        Ok(&self.window[first..first + count as usize])
    }

    /// The bytes of a span, or fewer where the file ends.
    pub fn span(&mut self, span: &Range<u64>) -> Result<&[u8]> {
        self.at(span.start, span.end.saturating_sub(span.start))
    }

    /// Where `pattern` next starts, at `position` or after it.
    pub fn find(&mut self, pattern: &[u8], mut position: u64) -> Result<Option<u64>> {
        let pattern_bytes = pattern.len() as u64;
        while self.at(position, pattern_bytes)?.len() == pattern.len() {
            let unsearched = &self.window[(position - self.window_start) as usize..];
            if let Some(index) = memchr::memmem::find(unsearched, pattern) {
                return Ok(Some(position + index as u64));
            }
            position += unsearched.len() as u64 + 1 - pattern_bytes;
        }
        Ok(None)
    }

    fn move_window(&mut self, position: u64, count: u64) -> Result<()> {
        ensure!(
            count <= MAX_READ_BYTES,
            "byte {position}: a header claims {count} bytes, which is too many"
        );
        self.progress.begin("Reading audio", self.size as usize);
        self.progress.advance(position as usize)?;

        let length = count.max(WINDOW_BYTES).min(self.size - position);
        self.window.resize(length as usize, 0);
        self.window_start = position;
        self.store.seek(SeekFrom::Start(position))?;
        self.store
            .read_exact(&mut self.window)
            .with_context(|| format!("byte {position} cannot be read"))
    }
}

/// The part of a header that is not read yet. Numbers are big-endian.
#[derive(Clone, Copy)]
pub struct Fields<'a>(pub &'a [u8]);

impl<'a> Fields<'a> {
    pub fn bytes(&mut self, count: usize) -> Result<&'a [u8]> {
        self.0.split_off(..count).context("a header is cut short")
    }

    pub fn skip(&mut self, count: usize) -> Result<()> {
        self.bytes(count)?;
        Ok(())
    }

    /// An unsigned number of up to eight bytes.
    pub fn number(&mut self, bytes: usize) -> Result<u64> {
        Ok(ByteOrder::Big.number(self.bytes(bytes)?))
    }

    /// A name of four letters.
    pub fn name(&mut self) -> Result<[u8; 4]> {
        Ok((self.number(4)? as u32).to_be_bytes())
    }

    /// A number in bytes of seven bits, where the eighth bit says that another byte follows.
    pub fn seven_bit_number(&mut self) -> Result<u64> {
        let mut number = 0;
        loop {
            let byte = self.number(1)?;
            number = number << 7 | byte & 0x7F;
            if byte < 0x80 {
                return Ok(number);
            }
        }
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }
}

//! NIST SPHERE: a text header, then samples that are plain or packed with shorten.

use std::io::{BufReader, BufWriter, Seek, SeekFrom};

use anyhow::{Context, Result, bail, ensure};
use juncture_base::Progress;

use super::shorten;
use crate::input::Input;
use crate::layout::{Layout, MAX_SECONDS, Store, Uncompressed, problem, temporary_file};
use crate::pcm::{ByteOrder, Coding};

const MAX_HEADER_BYTES: u64 = 1 << 16;

pub fn recognizes(head: &[u8]) -> bool {
    head.starts_with(b"NIST_1A")
}

/// Finds the samples, and decodes them if they are packed.
pub fn open(mut input: Input) -> Result<Uncompressed> {
    let header = Header::read(input.at(0, MAX_HEADER_BYTES)?)?;
    let size = input.size;
    let progress = input.progress;
    let store = input.into_store();
    let layout = header.layout(size)?;
    layout.check()?;
    let promised_frames = header.number("sample_count");

    if header.coding_name().contains("shorten") {
        return unpack_shorten(store, layout, promised_frames, progress);
    }
    ensure!(
        !header.is_compressed(),
        "this SPHERE compression is not supported"
    );

    let frame_bytes = layout.frame_bytes() as u64;
    let promised_bytes = promised_frames.map(|frames| frames.saturating_mul(frame_bytes));
    Uncompressed::in_place(store, layout, promised_bytes)
}

/// Decodes the samples into a temporary file.
fn unpack_shorten(
    mut store: Box<dyn Store>,
    mut layout: Layout,
    promised_frames: Option<u64>,
    progress: &Progress,
) -> Result<Uncompressed> {
    store.seek(SeekFrom::Start(layout.offset))?;
    layout.frames = promised_frames.unwrap_or(0);
    layout.check()?;
    let frame_limit = promised_frames.unwrap_or(MAX_SECONDS * u64::from(layout.rate));

    progress.begin("Decoding audio", layout.frames as usize);
    let input = BufReader::new(store);
    let mut out = BufWriter::new(temporary_file()?);
    let decoded = shorten::decode(input, &mut out, layout.channels, frame_limit, progress)?;
    let early_end = decoded.stops_early.then(|| {
        problem(format!(
            "the compressed samples stop early; using the {:.2} s that are there",
            layout.seconds_of(decoded.frames)
        ))
    });

    let layout = Layout {
        coding: Coding::I16,
        offset: 0,
        frames: decoded.frames,
        ..layout
    };
    Ok(Uncompressed::new(Box::new(out.into_inner()?), layout).with(early_end))
}

/// The text before `end_head`. Its second line is its size, and each later line is a field's name,
/// type and value, as in `sample_rate -i 8000`.
struct Header {
    text: String,
}

impl Header {
    fn read(bytes: &[u8]) -> Result<Self> {
        let text = String::from_utf8_lossy(bytes);
        let (text, _) = text
            .split_once("end_head")
            .context("the SPHERE header has no end_head line")?;
        Ok(Self {
            text: text.to_owned(),
        })
    }

    /// The header's size in bytes, which is where the samples start.
    fn size(&self) -> Option<u64> {
        self.text.lines().nth(1)?.trim().parse().ok()
    }

    fn field(&self, name: &str) -> Option<&str> {
        for line in self.text.lines() {
            let mut words = line.split_whitespace();
            if words.next() == Some(name) {
                let _type = words.next();
                return words.next();
            }
        }
        None
    }

    /// A numeric field, without any fraction that it has.
    fn number(&self, name: &str) -> Option<u64> {
        let value: f64 = self.field(name)?.parse().ok()?;
        Some(value as u64)
    }

    /// The coding and, after a comma, any compression, as in `pcm,embedded-shorten-v2.00`.
    fn coding_name(&self) -> &str {
        self.field("sample_coding").unwrap_or("pcm")
    }

    /// The order of a sample's bytes, as in `01` and `10`, or the name of a packing.
    fn byte_format(&self) -> &str {
        self.field("sample_byte_format").unwrap_or("")
    }

    fn is_compressed(&self) -> bool {
        self.coding_name().contains(',') || self.byte_format().contains("pack")
    }

    fn coding(&self) -> Result<Coding> {
        let name = self.coding_name();
        let without_compression = name.split(',').next().unwrap_or(name);
        let bytes = self.number("sample_n_bytes").unwrap_or(2);
        let order = if self.byte_format().starts_with(['1', '2', '3']) {
            ByteOrder::Big
        } else {
            ByteOrder::Little
        };

        match without_compression {
            "ulaw" | "mu-law" => Ok(Coding::MuLaw),
            "alaw" => Ok(Coding::ALaw),
            "pcm" if (1..=4).contains(&bytes) => Ok(Coding::Signed {
                bytes: bytes as usize,
                order,
            }),
            _ => bail!("the SPHERE sample_coding \"{name}\" is not supported"),
        }
    }

    /// The layout of the samples, with the number of frames left at 0.
    fn layout(&self, file_size: u64) -> Result<Layout> {
        let offset = self
            .size()
            .context("line 2 of the SPHERE header is not its size")?;
        ensure!(
            offset <= file_size,
            "the SPHERE header claims {offset} bytes, but the file has {file_size}"
        );
        let rate = self
            .number("sample_rate")
            .context("the SPHERE header has no sample_rate")?;

        Ok(Layout {
            rate: u32::try_from(rate).unwrap_or(u32::MAX),
            channels: self.number("channel_count").unwrap_or(1) as usize,
            coding: self.coding()?,
            offset,
            frames: 0,
        })
    }
}

//! The file of a model that `juncture train` makes: a header line, then gzipped postcard.
//!
//! The header line is `juncture-model VERSION SYSTEM`.

use std::io::{Read, Write};

use anyhow::{Context, Result};
use flate2::Compression;
use flate2::read::GzDecoder;
use flate2::write::GzEncoder;
use serde::Serialize;
use serde::de::DeserializeOwned;

use super::version;

pub const MAGIC: &str = "juncture-model ";
/// The version that is written. Postcard stores no field names, so any change to a saved type needs
/// a new version, and a migration from the earlier ones.
const VERSION: u32 = 1;
/// The header line must end within this many bytes after [`MAGIC`].
const MAX_HEADER_BYTES: usize = 80;
/// No more than this is unpacked from a body.
const MAX_BODY_BYTES: u64 = 1 << 30;

/// The whole file of a model of the named system.
pub fn write(system: &str, model: &impl Serialize) -> Result<Vec<u8>> {
    let header = format!("{MAGIC}{VERSION} {system}\n");
    let mut encoder = GzEncoder::new(header.into_bytes(), Compression::default());
    encoder.write_all(&postcard::to_stdvec(model)?)?;
    Ok(encoder.finish()?)
}

/// Splits a file into the name of its system and its body. Gives `None` for a file of another kind.
pub fn open(bytes: &[u8]) -> Result<Option<(&str, &[u8])>> {
    const DAMAGED: &str = "the model's header is damaged";

    let Some(after_magic) = bytes.strip_prefix(MAGIC.as_bytes()) else {
        return Ok(None);
    };
    let line_end = after_magic
        .iter()
        .take(MAX_HEADER_BYTES)
        .position(|&byte| byte == b'\n')
        .context(DAMAGED)?;
    let header = std::str::from_utf8(&after_magic[..line_end])?;
    let body = &after_magic[line_end + 1..];

    let (file_version, system) = header.split_once(' ').context(DAMAGED)?;
    version::check_text("the model", file_version, VERSION)?;
    Ok(Some((system, body)))
}

/// Decodes a body that [`open`] gave.
pub fn read<T: DeserializeOwned>(body: &[u8]) -> Result<T> {
    let mut bytes = Vec::new();
    GzDecoder::new(body)
        .take(MAX_BODY_BYTES)
        .read_to_end(&mut bytes)
        .context("the model file is damaged or cut short")?;
    postcard::from_bytes(&bytes).context("the model file is damaged")
}

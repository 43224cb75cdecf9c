//! Word, OpenDocument and Excel files, which are zip archives of XML.

use std::io::{Cursor, Read, Write};

use anyhow::{Result, ensure};
use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipArchive, ZipWriter};

use super::markup;
use super::rewriting::Rewriting;

const MOST_MEGABYTES: u64 = 200;

/// Pictures and other parts that are not text are emptied, since nothing can be found in them.
pub fn rewrite(bytes: &[u8], rewriting: &Rewriting) -> Result<Vec<u8>> {
    let mut archive = ZipArchive::new(Cursor::new(bytes))?;
    let mut out = ZipWriter::new(Cursor::new(Vec::new()));
    let mut room = MOST_MEGABYTES << 20;
    for index in 0..archive.len() {
        let part = archive.by_index(index)?;
        let name = part.name()?.into_owned();
        if part.is_dir() {
            continue;
        }
        let mut content = Vec::new();
        let is_xml = [".xml", ".rels", ".rdf", ".vml"]
            .iter()
            .any(|ending| name.ends_with(ending));
        if is_xml || name == "mimetype" {
            room -= part.take(room).read_to_end(&mut content)? as u64;
            ensure!(
                room > 0,
                "the document unpacks to over the limit of {MOST_MEGABYTES} MB"
            );
        }
        let mut options =
            SimpleFileOptions::default().compression_method(CompressionMethod::Stored);
        if is_xml {
            let (text, ..) = encoding_rs::UTF_8.decode(&content);
            content = markup::rewrite(&markup::declared_as_utf8(&text), rewriting).into_bytes();
            options = options.compression_method(CompressionMethod::Deflated);
        }
        out.start_file(name, options)?;
        out.write_all(&content)?;
    }
    Ok(out.finish()?.into_inner())
}

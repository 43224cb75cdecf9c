//! Finding the pages of an Ogg file that are whole. The crate `ogg` checks their checksums.

use anyhow::Result;
use ogg::reading::{OggPage, PageParser};

use crate::input::Input;
use crate::pcm::ByteOrder;

pub const MARK: &[u8] = b"OggS";
const HEADER_BYTES: usize = 27;
const IS_FIRST: u8 = 2;
const IS_LAST: u8 = 4;

pub struct Page {
    /// The serial number of the stream that the page belongs to.
    pub serial: u64,
    /// The page's place among the pages of its stream.
    pub number: u64,
    pub is_first: bool,
    pub is_last: bool,
    /// The stream's frames up to the last packet that ends on this page.
    pub end_frame: i64,
    /// The position of the first byte after the page.
    pub end: u64,
    pub content: OggPage,
}

/// The first whole page at `position` or after it.
pub fn next_page(input: &mut Input, mut position: u64) -> Result<Option<Page>> {
    while let Some(start) = input.find(MARK, position)? {
        if let Some(page) = page_at(input, start)? {
            return Ok(Some(page));
        }
        position = start + 1;
    }
    Ok(None)
}

fn page_at(input: &mut Input, start: u64) -> Result<Option<Page>> {
    let Some(&header) = input.at(start, HEADER_BYTES as u64)?.first_chunk() else {
        return Ok(None);
    };
    let Ok((mut parser, table_bytes)) = PageParser::new(header) else {
        return Ok(None);
    };
    let table_start = start + HEADER_BYTES as u64;
    let table = input.at(table_start, table_bytes as u64)?.to_vec();
    let body_bytes = parser.parse_segments(table) as u64;
    let body_start = table_start + table_bytes as u64;
    let body = input.at(body_start, body_bytes)?.to_vec();
    let end = body_start + body_bytes;

    match parser.parse_packet_data(body) {
        Ok(content) if end <= input.size => Ok(Some(Page {
            is_first: header[5] & IS_FIRST != 0,
            is_last: header[5] & IS_LAST != 0,
            end_frame: ByteOrder::Little.number(&header[6..14]) as i64,
            serial: ByteOrder::Little.number(&header[14..18]),
            number: ByteOrder::Little.number(&header[18..22]),
            end,
            content,
        })),
        _ => Ok(None),
    }
}

//! Reads a quoted cell with the `csv` crate's parser.
//!
//! That parser accepts anything, so speech that merely starts with a quotation mark would swallow the rows after it.
//! A cell therefore counts as quoted only if writing it again gives the very same text.

use csv_core::{ReadFieldResult, Reader, ReaderBuilder};

pub struct QuotedCell {
    pub text: String,
    /// The bytes that it takes in the file, with its quotation marks.
    pub length: usize,
}

pub struct Unquoter {
    delimiter: char,
    /// A parser for each way of writing a quotation mark inside a cell. Most programs double it, and R escapes it.
    parsers: [(&'static str, Reader); 2],
}

impl Unquoter {
    pub fn new(delimiter: char) -> Self {
        let parser = |escape: Option<u8>| {
            let mut builder = ReaderBuilder::new();
            builder.delimiter(delimiter as u8).escape(escape).build()
        };
        Self {
            delimiter,
            parsers: [("\"\"", parser(None)), ("\\\"", parser(Some(b'\\')))],
        }
    }

    /// The cell at the start of `rest`, if it is a quoted one.
    pub fn cell(&mut self, rest: &str) -> Option<QuotedCell> {
        self.parsers.iter_mut().find_map(|(inner_mark, parser)| {
            let (text, read) = first_field(parser, rest)?;
            // The parser has read the delimiter too, and takes any padding before that for a part of the cell.
            let spelled = rest.get(..read)?;
            let spelled = spelled
                .strip_suffix([self.delimiter, '\n'])
                .unwrap_or(spelled);
            let unpadded = spelled.trim_end_matches(' ');
            let text = text.strip_suffix(&spelled[unpadded.len()..])?;
            let inside = unpadded.strip_prefix('"')?.strip_suffix('"')?;
            (inside == text.replace('"', inner_mark)).then(|| QuotedCell {
                text: text.to_owned(),
                length: spelled.len(),
            })
        })
    }
}

/// The field, and the number of bytes that were read for it.
fn first_field(parser: &mut Reader, text: &str) -> Option<(String, usize)> {
    parser.reset();
    let mut field = Vec::new();
    let mut buffer = [0; 256];
    let mut read = 0;
    loop {
        let (result, taken, given) = parser.read_field(&text.as_bytes()[read..], &mut buffer);
        read += taken;
        field.extend_from_slice(&buffer[..given]);
        if matches!(result, ReadFieldResult::Field { .. } | ReadFieldResult::End) {
            return Some((String::from_utf8(field).ok()?, read));
        }
    }
}

/// Whether a spreadsheet or a script has saved one of Juncture's word tables again, and added quoting to it.
///
/// Juncture quotes nothing, so in its own tables `"so"` is a word with its marks. Other programs quote every cell
/// that has a quotation mark, and Excel also every cell that has a comma.
pub fn was_added(text: &str) -> bool {
    let cells_with = |mark: char| {
        text.split(['\t', '\n'])
            .filter(move |cell| cell.contains(mark))
    };
    let holds = |cell: &str, part: &str| {
        let inside = cell
            .strip_prefix('"')
            .and_then(|rest| rest.strip_suffix('"'));
        inside.is_some_and(|inside| inside.contains(part))
    };
    text.contains('"')
        && cells_with('"').all(|cell| holds(cell, "\"\"") || holds(cell, ","))
        && (text.contains("\"\"") || cells_with(',').all(|cell| holds(cell, ",")))
}

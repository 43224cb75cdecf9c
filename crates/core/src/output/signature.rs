//! Knowing Juncture's tables, models and clips by their content.

use std::fs::File;
use std::io::{Read, Seek, SeekFrom};
use std::path::Path;

use juncture_detect::model_file;
use juncture_formats::Format;
use juncture_formats::text::BYTE_ORDER_MARK;

/// The tables of hits, speakers, cues, features, pitch and pseudonyms start so, or with commas for the tabs. Some would pass for transcripts.
const TABLE_HEADERS: [&str; 6] = [
    "file\tspeaker\tstart\tend\tleft\t",
    "file\tspeaker\tcounted\t",
    "speaker\twords\twords_per_minute\t",
    "speaker\tstart\tend\tword\tedit\tfiller\tip\tsu\tpause\tpause_before\t",
    "time\tf0\tstylized\t",
    "name\tpseudonym\n",
];
/// It starts the label that says where a clip was cut, near the end of the clip's TextGrid.
pub const CLIP_LABEL: &str = "cut from the recording at";
/// So many bytes are read at a file's start or end.
const PEEKED_BYTES: u64 = 256;

pub fn is_own_table(path: &Path) -> bool {
    let start = peek(path, |_| 0);
    let start = start.trim_start_matches(BYTE_ORDER_MARK).replace(',', "\t");
    TABLE_HEADERS.iter().any(|header| start.starts_with(header))
}

/// Whether it is a model that `train` or `adapt` wrote, or a model's acoustic stage.
pub fn is_trained_model(path: &Path) -> bool {
    let start = peek(path, |_| 0);
    start.starts_with(model_file::MAGIC)
        || (start.starts_with('{') && path.to_string_lossy().ends_with(".acoustic.json"))
}

pub fn is_grid_of_a_clip(path: &Path) -> bool {
    Format::of(path) == Some(Format::TEXTGRID)
        && peek(path, |size| size.saturating_sub(PEEKED_BYTES)).contains(CLIP_LABEL)
}

/// Some of a file's text, from the place that `offset` gives for its size. It is empty if the file cannot be read.
fn peek(path: &Path, offset: impl Fn(u64) -> u64) -> String {
    let read = || {
        let mut file = File::open(path)?;
        file.seek(SeekFrom::Start(offset(file.metadata()?.len())))?;
        let mut bytes = Vec::new();
        file.take(PEEKED_BYTES).read_to_end(&mut bytes)?;
        std::io::Result::Ok(bytes)
    };
    String::from_utf8_lossy(&read().unwrap_or_default()).into_owned()
}

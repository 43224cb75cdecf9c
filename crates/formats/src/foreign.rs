//! What a file seems to be if no reader knows it, and what its user can do about that.

use anyhow::{Result, bail};

use super::clock::{number, stamp};
use super::names::{is_name_like, label};
use super::parsed::Input;
use super::text::is_among;
use super::xml::root_name;

const SAVE_AS_TEXT: &str = "save it as .docx or as plain text";
const UNPACK: &str = "unpack it, and open the transcript inside";
const EXPORT: &str = "export it as a TextGrid, an ELAN file, subtitles or a table";
/// So many lines are enough to tell what a text is.
const LINES_LOOKED_AT: usize = 200;

struct Signature {
    start: &'static [u8],
    kind: &'static str,
    advice: &'static str,
}

const fn signature(start: &'static [u8], kind: &'static str, advice: &'static str) -> Signature {
    Signature {
        start,
        kind,
        advice,
    }
}

const SIGNATURES: &[Signature] = &[
    signature(b"%PDF", "a PDF file", "copy its text into a text file"),
    signature(
        b"\xd0\xcf\x11\xe0",
        "an old or a locked Word or Excel file",
        "save it as .docx or .xlsx, without a password",
    ),
    signature(b"\x1f\x8b", "a gzip archive", UNPACK),
    signature(b"7z\xbc\xaf", "a 7-Zip archive", UNPACK),
    signature(b"Rar!\x1a", "a RAR archive", UNPACK),
    signature(b"\xffWPC", "a WordPerfect file", SAVE_AS_TEXT),
    signature(b"SQLite format", "a database", EXPORT),
    signature(b"\x89PNG", "a picture", "open a transcript instead"),
    signature(b"\xff\xd8\xff", "a picture", "open a transcript instead"),
    signature(
        b"ooBinaryFile",
        "a Praat object that is no TextGrid",
        "save the TextGrid alone",
    ),
    signature(
        b"version https://git-lfs",
        "a Git LFS pointer",
        "fetch the real file with `git lfs pull`",
    ),
    signature(
        b"[Script Info]",
        "a file of SubStation subtitles",
        "convert it to SRT or WebVTT",
    ),
    signature(
        b"LHD: Partitur",
        "a BAS Partitur file",
        "ask for a TextGrid instead",
    ),
    signature(
        b"#!MLF!#",
        "an HTK master label file",
        "open one recording's .lab file",
    ),
    signature(
        b"\\_sh ",
        "a Toolbox file",
        "import it into ELAN, and save it there",
    ),
    signature(b"#!/", "a script", "open a transcript instead"),
];

pub fn refuse_by_signature(bytes: &[u8]) -> Result<()> {
    let bytes = bytes.strip_prefix(b"\xef\xbb\xbf").unwrap_or(bytes);
    if let Some(found) = SIGNATURES
        .iter()
        .find(|signature| bytes.starts_with(signature.start))
    {
        bail!(
            "this is {}, which Juncture does not read; {}",
            found.kind,
            found.advice
        );
    }
    Ok(())
}

pub const ARCHIVE: &str = "this is a zip archive, and no document or spreadsheet that Juncture reads; \
    unpack it, or save it as .docx or .xlsx";

/// What a line that is not prose looks like.
#[derive(Clone, Copy, PartialEq)]
enum Shape {
    Numbers,
    Columns,
    Markup,
    Code,
    Log,
    Tagged,
}

impl Shape {
    const ALL: [Self; 6] = [
        Self::Numbers,
        Self::Columns,
        Self::Markup,
        Self::Code,
        Self::Log,
        Self::Tagged,
    ];

    fn of(line: &str) -> Option<Self> {
        let line = line.trim();
        let cells: Vec<&str> = line
            .split([' ', '\t', ';', '|'])
            .filter(|cell| !cell.is_empty())
            .collect();
        let numbers = cells.iter().filter(|cell| is_a_bare_number(cell)).count();
        let decimals = cells
            .iter()
            .filter(|cell| is_a_bare_number(cell) && cell.contains('.'))
            .count();
        if !line.contains(char::is_alphabetic) {
            let has_digits = line.contains(|c: char| c.is_ascii_digit());
            let is_a_pause_or_stamp =
                line.contains(['(', '[', '#']) || cells.iter().any(|cell| stamp(cell).is_some());
            return (has_digits && !is_a_pause_or_stamp).then_some(Self::Numbers);
        }
        let starts_with_a_time = is_a_bare_number(cells[0]) && cells[0].contains('.');
        let is_numeric = (numbers >= 2 && 2 * numbers > cells.len())
            || (decimals >= 2 && 4 * decimals >= cells.len());
        let is_a_turn = label(line)
            .is_some_and(|label| is_name_like(label.name) && !label.name.contains([',', ';', '|']))
            && !line.contains('\t');
        if starts_with_a_date(line) {
            Some(Self::Log)
        } else if starts_with_a_time || is_numeric || (has_columns(line) && !is_a_turn) {
            Some(Self::Columns)
        } else if line.starts_with('\\')
            || (line.starts_with('<') && (line.contains("=\"") || line.starts_with("</")))
        {
            Some(Self::Markup)
        } else if is_code(line, &cells) {
            Some(Self::Code)
        } else {
            is_tagged(&cells).then_some(Self::Tagged)
        }
    }

    fn description(self) -> &'static str {
        match self {
            Self::Numbers => {
                "this seems to be a list of numbers, with no words; open the transcript instead"
            }
            Self::Columns => {
                "this seems to be a table, but it is not clear what its columns hold; \
                 give it a header row with speaker, start, end and text"
            }
            Self::Markup => {
                "this seems to be markup that Juncture does not know; save it as plain text"
            }
            Self::Code => "this seems to be a program or its settings; open the transcript instead",
            Self::Log => {
                "this seems to be a log, with a date and a time on each line; open the transcript instead"
            }
            Self::Tagged => {
                "this seems to be text with parts of speech or parse trees; open the plain transcript instead"
            }
        }
    }
}

/// In prose a number often has a comma or a full stop after it.
fn is_a_bare_number(cell: &str) -> bool {
    cell.ends_with(|c: char| c.is_ascii_digit()) && number(cell).is_some()
}

/// Such as `2024-03-05 10:12:00 INFO` or `[Mon Dec 05 18:40:54 2005] [error]`, with a level of urgency.
fn starts_with_a_date(line: &str) -> bool {
    const LEVELS: &str = "info debug warn warning error notice trace fatal get post";
    let head = line[..line.floor_char_boundary(70)].to_lowercase();
    let parts = || head.split(|c: char| !c.is_alphanumeric());
    let has_a_year = parts().any(|part| matches!(part.parse(), Ok(1970..2100)));
    has_a_year && head.matches(':').count() >= 2 && parts().any(|part| is_among(LEVELS, part))
}

fn has_columns(line: &str) -> bool {
    // Prose has a space after its commas, and at most a number, a time and a name before its tabs.
    let tight = line
        .match_indices([',', ';', '|'])
        .filter(|(at, _)| line[at + 1..].starts_with(|c: char| !c.is_whitespace() && c != '”'));
    let filled_cells = line.split('\t').filter(|cell| !cell.trim().is_empty());
    let tight = tight.count();
    (tight >= 2 && 4 * tight >= line.matches(' ').count()) || filled_cells.count() > 4
}

fn is_code(line: &str, cells: &[&str]) -> bool {
    let is_a_setting = cells.get(1) == Some(&"=") && !cells[0].ends_with(':');
    let is_a_key = line.starts_with('"') && line.contains("\":");
    is_a_setting || is_a_key || line.ends_with(");") || line.ends_with(") {") || line.contains("()")
}

/// Such as `the/DT dog/NN` or `(NP (DT the)`.
fn is_tagged(cells: &[&str]) -> bool {
    let is_tag = |text: &str| {
        text.len() >= 2
            && text
                .chars()
                .all(|c| c.is_ascii_uppercase() || "-$".contains(c))
    };
    let has_tag = |cell: &&&str| {
        let after_slash = cell.rsplit_once(['/', '_']).map(|(_, tag)| tag);
        cell.strip_prefix('(').or(after_slash).is_some_and(is_tag)
    };
    let tagged = cells.iter().filter(has_tag).count();
    tagged >= 2 && 2 * tagged >= cells.len()
}

/// The most frequent shape of the lines, unless two in three are prose.
fn shape_of(input: &Input) -> Option<Shape> {
    if is_among(
        "yml yaml toml ini cfg conf py js sh r praat",
        input.extension,
    ) {
        return Some(Shape::Code);
    }
    let lines = input.lines().take(LINES_LOOKED_AT);
    let shapes: Vec<Option<Shape>> = lines.map(|(_, line)| Shape::of(line)).collect();
    if 3 * shapes.iter().flatten().count() <= shapes.len() {
        return None;
    }
    let count = |shape: &Shape| {
        shapes
            .iter()
            .filter(|found| **found == Some(*shape))
            .count()
    };
    Shape::ALL.into_iter().max_by_key(count)
}

/// The first element of a file that is XML or HTML as a whole. A transcript may well start with a tag such as
/// `<laugh>`.
fn markup_root(text: &str) -> Option<&str> {
    let name = root_name(text)?;
    let is_declared = text.trim_start().starts_with("<?") || text.trim_start().starts_with("<!");
    (is_declared || text.trim_end().ends_with(&format!("</{name}>"))).then_some(name)
}

pub fn is_prose(input: &Input) -> bool {
    input.text.contains(char::is_alphabetic)
        && markup_root(input.text).is_none()
        && shape_of(input).is_none()
}

pub fn describe(input: &Input) -> String {
    match markup_root(input.text) {
        Some(name) => format!(
            "this is an XML file of a kind (<{name}>) that Juncture does not read; {EXPORT}"
        ),
        None => shape_of(input)
            .map_or("the file holds no words", Shape::description)
            .to_owned(),
    }
}

//! From bytes of unknown encoding to text.

use std::borrow::Cow;
use std::path::Path;

use anyhow::{Context, Result, ensure};
use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1251, WINDOWS_1252};

use super::parsed::Place;
use super::report::Report;

/// The text has `\n` for its line ends.
pub fn decode<'a>(bytes: &'a [u8], report: &mut Report) -> Result<Cow<'a, str>> {
    let mut text = match Encoding::for_bom(bytes) {
        Some((encoding, mark_length)) => decode_as(encoding, &bytes[mark_length..])?,
        None => match unmarked_utf16(bytes) {
            Some(encoding) => decode_as(encoding, bytes)?,
            None => decode_unmarked(bytes, report)?,
        },
    };
    // DOS programs pad a file's end, and files that were joined keep their byte-order marks.
    if text.contains(['\r', '\u{feff}']) || text.ends_with(['\0', '\u{1a}']) {
        let unpadded = text.trim_end_matches(['\0', '\u{1a}']);
        let unmarked = unpadded.replace('\u{feff}', "");
        text = unmarked.replace("\r\n", "\n").replace('\r', "\n").into();
    }
    ensure!(!text.contains('\0'), BINARY);
    Ok(text)
}

/// Text that was copied from a terminal may still have its colours, as `ESC[32m`.
pub fn without_colour_codes(text: Cow<str>) -> Cow<str> {
    const START: &str = "\u{1b}[";
    let Some((head, rest)) = text.split_once(START) else {
        return text;
    };
    let mut plain = head.to_owned();
    for chunk in rest.split(START) {
        let after_numbers = chunk.trim_start_matches(|c: char| c.is_ascii_digit() || c == ';');
        plain += after_numbers.strip_prefix('m').unwrap_or(chunk);
    }
    plain.into()
}

/// A text file that is no transcript. The error names it.
pub fn read_text_file(path: &Path) -> Result<String> {
    let read = || anyhow::Ok(decode(&std::fs::read(path)?, &mut Report::default())?.into_owned());
    read().with_context(|| path.display().to_string())
}

const BINARY: &str = "this is a binary file, not a transcript";

fn decode_as<'a>(encoding: &'static Encoding, bytes: &'a [u8]) -> Result<Cow<'a, str>> {
    let text = encoding.decode_without_bom_handling_and_without_replacement(bytes);
    text.with_context(|| {
        let name = encoding.name();
        format!("the file starts as {name} but holds bytes that are not; save it again as UTF-8")
    })
}

fn decode_unmarked<'a>(bytes: &'a [u8], report: &mut Report) -> Result<Cow<'a, str>> {
    let error = match std::str::from_utf8(bytes) {
        Ok(text) => return Ok(text.into()),
        Err(error) => error,
    };
    if let Some(encoding) = declared_in_xml(bytes) {
        return Ok(encoding.decode_without_bom_handling(bytes).0);
    }
    let line_ends = bytes[..error.valid_up_to()]
        .iter()
        .filter(|&&byte| byte == b'\n');
    let place = Place::Line(line_ends.count() + 1);
    if is_mostly_utf8(bytes) {
        let mended = "a byte is not UTF-8, though the rest of the file is; it is shown as �";
        report.problem(place, mended);
        return Ok(String::from_utf8_lossy(bytes));
    }
    let encoding = guess_code_page(bytes);
    let name = encoding.name();
    report.guess(format!(
        "{place} is not UTF-8, so the file was read as {name}"
    ));
    Ok(encoding.decode_without_bom_handling(bytes).0)
}

fn is_mostly_utf8(bytes: &[u8]) -> bool {
    let mut good_letters = 0;
    let mut bad_bytes = 0;
    for chunk in bytes.utf8_chunks() {
        good_letters += chunk.valid().chars().filter(|c| !c.is_ascii()).count();
        bad_bytes += chunk.invalid().len();
    }
    good_letters > bad_bytes
}

fn guess_code_page(bytes: &[u8]) -> &'static Encoding {
    let mut detector = chardetng::EncodingDetector::new();
    detector.feed(bytes, true);
    let guess = detector.guess(None, false);
    // A few accented letters are too little for the detector, and are most often Western.
    let accented = bytes.iter().filter(|byte| !byte.is_ascii()).count();
    let is_latin = guess.name().starts_with("windows-125") && guess != WINDOWS_1251;
    if is_latin && accented * 20 < bytes.len() {
        WINDOWS_1252
    } else {
        guess
    }
}

/// The encoding that an XML declaration names, unless it is one of Unicode's.
fn declared_in_xml(bytes: &[u8]) -> Option<&'static Encoding> {
    let head = String::from_utf8_lossy(&bytes[..bytes.len().min(100)]);
    let (_, value) = head.strip_prefix("<?xml")?.split_once("encoding=")?;
    let label = value.split(['"', '\'']).nth(1)?;
    let encoding = Encoding::for_label(label.as_bytes())?;
    (!encoding.name().starts_with("UTF")).then_some(encoding)
}

/// UTF-16 without a byte-order mark shows in its zero bytes, which all fall on even or all on odd places.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let head = &bytes[..bytes.len().min(400)];
    let zeros_from = |first: usize| {
        let every_other = head.iter().skip(first).step_by(2);
        every_other.filter(|&&byte| byte == 0).count()
    };
    match (zeros_from(0), zeros_from(1)) {
        (0, odd) if odd * 4 > head.len() => Some(UTF_16LE),
        (even, 0) if even * 4 > head.len() => Some(UTF_16BE),
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_usual_encoding_gives_the_same_text() {
        let text = "the café is open\r\nall day long\r";
        let little: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
        let big: Vec<u8> = text.encode_utf16().flat_map(u16::to_be_bytes).collect();
        let forms = [
            text.as_bytes().to_vec(),
            [b"\xef\xbb\xbf", text.as_bytes()].concat(),
            [b"\xff\xfe", &little[..]].concat(),
            little,
            big,
            WINDOWS_1252.encode(text).0.to_vec(),
        ];
        for bytes in forms {
            let decoded = decode(&bytes, &mut Report::default()).unwrap();
            assert_eq!(decoded, "the café is open\nall day long\n");
        }
    }

    #[test]
    fn one_bad_byte_does_not_cost_the_file() {
        let bytes = ["déjà vu\nna".as_bytes(), b"\xef", b"ve"].concat();
        let mut report = Report::default();
        assert_eq!(decode(&bytes, &mut report).unwrap(), "déjà vu\nna�ve");
        assert!(
            report.diagnostics()[0]
                .to_string()
                .starts_with("line 2: a byte is not UTF-8")
        );
    }
}

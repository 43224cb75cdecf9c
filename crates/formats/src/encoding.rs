//! From bytes of unknown encoding to text.

use std::borrow::Cow;
use std::path::Path;

use anyhow::{Context, Result, ensure};
use encoding_rs::{Encoding, UTF_8};
use juncture_base::Remedy;

use super::report::Report;

/// The encodings that the window offers, each with what it is used for.
pub const ENCODINGS: [(&Encoding, &str); 16] = [
    (encoding_rs::WINDOWS_1252, "Western European"),
    (encoding_rs::MACINTOSH, "Western European, old Mac"),
    (encoding_rs::WINDOWS_1250, "Central European"),
    (encoding_rs::ISO_8859_2, "Central European, Unix"),
    (encoding_rs::WINDOWS_1257, "Baltic"),
    (encoding_rs::WINDOWS_1254, "Turkish"),
    (encoding_rs::WINDOWS_1253, "Greek"),
    (encoding_rs::WINDOWS_1251, "Cyrillic"),
    (encoding_rs::KOI8_R, "Russian, Unix"),
    (encoding_rs::WINDOWS_1255, "Hebrew"),
    (encoding_rs::WINDOWS_1256, "Arabic"),
    (encoding_rs::WINDOWS_874, "Thai"),
    (encoding_rs::GBK, "Simplified Chinese"),
    (encoding_rs::BIG5, "Traditional Chinese"),
    (encoding_rs::SHIFT_JIS, "Japanese"),
    (encoding_rs::EUC_KR, "Korean"),
];

pub fn encoding_named(name: &str) -> Result<&'static Encoding> {
    Encoding::for_label_no_replacement(name.as_bytes())
        .context("it takes the name of an encoding, such as windows-1250 or shift_jis")
}

/// The text has `\n` for its line ends. The `stated` encoding holds unless the file is plainly Unicode.
pub fn decode<'a>(
    bytes: &'a [u8],
    stated: Option<&'static Encoding>,
    report: &mut Report,
) -> Result<Cow<'a, str>> {
    let (mut text, encoding, has_bad_bytes) = encoding_of(bytes, stated).decode(bytes);
    let name = encoding.name();
    ensure!(
        !has_bad_bytes || text.contains('\0'),
        "the file was taken for {name} but holds bytes that are not; save it again as UTF-8"
    );
    if encoding.output_encoding() != UTF_8 && declared_in_xml(bytes).is_none() {
        report.encoding = Some(encoding);
        if stated.is_none() {
            report.unkept.encoding = Some(encoding);
            let guess = format!("the file is not UTF-8, so it was read as {name}");
            report.guess_with_remedy(Remedy::ChooseEncoding, guess);
        }
    }
    // DOS programs pad a file's end, and files that were joined keep their byte-order marks.
    if text.contains(['\r', '\u{feff}']) || text.ends_with(['\0', '\u{1a}']) {
        let unpadded = text.trim_end_matches(['\0', '\u{1a}']);
        let unmarked = unpadded.replace('\u{feff}', "");
        text = unmarked.replace("\r\n", "\n").replace('\r', "\n").into();
    }
    ensure!(
        !text.contains('\0'),
        "this is a binary file, not a transcript; if it is UTF-16 without a byte-order mark, save it again as UTF-8"
    );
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
    let read =
        || anyhow::Ok(decode(&std::fs::read(path)?, None, &mut Report::default())?.into_owned());
    read().with_context(|| path.display().to_string())
}

/// A byte-order mark overrules the answer when the bytes are decoded.
fn encoding_of(bytes: &[u8], stated: Option<&'static Encoding>) -> &'static Encoding {
    // English in UTF-16 is valid UTF-8 too, with a zero after each letter.
    if std::str::from_utf8(bytes).is_ok_and(|text| !text.trim_end_matches('\0').contains('\0')) {
        return UTF_8;
    }
    declared_in_xml(bytes).or(stated).unwrap_or_else(|| {
        let mut detector = chardetng::EncodingDetector::new();
        detector.feed(bytes, true);
        detector.guess(None, false)
    })
}

/// The encoding that an XML declaration names, unless it is one of Unicode's.
fn declared_in_xml(bytes: &[u8]) -> Option<&'static Encoding> {
    let head = String::from_utf8_lossy(&bytes[..bytes.len().min(100)]);
    let (_, value) = head.strip_prefix("<?xml")?.split_once("encoding=")?;
    let label = value.split(['"', '\'']).nth(1)?;
    let encoding = Encoding::for_label(label.as_bytes())?;
    (!encoding.name().starts_with("UTF")).then_some(encoding)
}

#[cfg(test)]
mod tests {
    use encoding_rs::{KOI8_R, WINDOWS_1250, WINDOWS_1252, WINDOWS_1254};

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
            [b"\xfe\xff", &big[..]].concat(),
            WINDOWS_1252.encode(text).0.to_vec(),
        ];
        for bytes in forms {
            let decoded = decode(&bytes, None, &mut Report::default()).unwrap();
            assert_eq!(decoded, "the café is open\nall day long\n");
        }
    }

    #[test]
    fn a_few_accents_among_many_plain_letters_keep_their_code_page() {
        for (encoding, sentence) in [
            (
                WINDOWS_1250,
                "Wczoraj byłem w Łodzi, później wróciłem do domu i zjadłem śniadanie.",
            ),
            (
                WINDOWS_1250,
                "Včera jsem přišel domů a řekl jsem, že už nechci.",
            ),
            (
                WINDOWS_1252,
                "Hier, nous sommes allés à la plage, et c'était très bien.",
            ),
            (
                WINDOWS_1254,
                "Dün akşam arkadaşımla dışarı çıktım, değil mi?",
            ),
            (KOI8_R, "Вчера мы пошли в парк и долго гуляли."),
        ] {
            let text = format!("{sentence}\n{}", "A\t10.25\t10.75\tto\n".repeat(50));
            let mut report = Report::default();
            assert_eq!(
                decode(&encoding.encode(&text).0, None, &mut report).unwrap(),
                text
            );
            assert!(report.has_guesses());
        }
    }
}

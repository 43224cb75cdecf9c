//! Rich Text Format: groups in braces, control words after a backslash, and text.

use std::collections::HashMap;

use anyhow::{Result, ensure};
use encoding_rs::{Encoding, UTF_8, WINDOWS_1252};

use crate::parsed::{Certainty, Input, Parsed, Reader};
use crate::report::Report;
use crate::text::is_among;

pub const READER: Reader = Reader {
    name: "RTF",
    extensions: &["rtf"],
    probe,
    read,
};

const MAX_DEPTH: usize = 100;
const MAX_MEGABYTES: usize = 50;
/// Groups that hold no running text. So does any that starts with `\*`.
const SKIPPED: &str = "colortbl stylesheet info pict object header headerl headerr headerf footer footerl footerr \
    footerf footnote annotation listtext pntext listtable fldinst deleted";

fn probe(input: &Input) -> Certainty {
    let bytes = input
        .bytes
        .strip_prefix(b"\xef\xbb\xbf")
        .unwrap_or(input.bytes);
    Certainty::Sure.when(bytes.trim_ascii_start().starts_with(b"{\\rtf"))
}

fn read(input: &Input, report: &mut Report) -> Result<Parsed> {
    ensure!(
        probe(input) == Certainty::Sure,
        "an RTF file starts with {{\\rtf"
    );
    ensure!(
        input.bytes.len() <= MAX_MEGABYTES << 20,
        "the RTF is over the limit of {MAX_MEGABYTES} MB; save it without its pictures"
    );
    let mut page = Page::new();
    let mut rest = input.bytes;
    while let Some((&byte, after)) = rest.split_first() {
        rest = after;
        match byte {
            b'{' => {
                ensure!(
                    page.outer.len() < MAX_DEPTH,
                    "the RTF is nested deeper than the limit of {MAX_DEPTH}"
                );
                page.outer.push(page.group);
            }
            b'}' => page.close_group(),
            b'\\' => rest = page.control(rest),
            b'\r' | b'\n' | 0 => {}
            _ => page.write_byte(byte),
        }
    }
    page.flush();
    if !page.outer.is_empty() {
        report.problem(
            "at its end",
            "the RTF is not closed; the file may be cut off",
        );
    }
    Ok(Parsed::Text(String::from_utf16_lossy(&page.units)))
}

/// What holds until the group closes.
#[derive(Clone, Copy)]
struct Group {
    is_skipped: bool,
    is_the_font_table: bool,
    font: i32,
    /// So many characters follow a `\u` for programs that do not know it.
    stand_ins: usize,
}

struct Page {
    /// In UTF-16, since `\u` gives a character's two halves apart.
    units: Vec<u16>,
    /// Text in the font's encoding, not yet decoded.
    bytes: Vec<u8>,
    group: Group,
    outer: Vec<Group>,
    encoding: &'static Encoding,
    font_encodings: HashMap<i32, &'static Encoding>,
    stand_ins_left: usize,
    is_in_a_table: bool,
}

impl Page {
    fn new() -> Self {
        Self {
            units: Vec::new(),
            bytes: Vec::new(),
            group: Group {
                is_skipped: false,
                is_the_font_table: false,
                font: 0,
                stand_ins: 1,
            },
            outer: Vec::new(),
            encoding: WINDOWS_1252,
            font_encodings: HashMap::new(),
            stand_ins_left: 0,
            is_in_a_table: false,
        }
    }

    fn close_group(&mut self) {
        self.flush();
        self.group = self.outer.pop().unwrap_or(self.group);
        self.stand_ins_left = 0;
    }

    fn write_byte(&mut self, byte: u8) {
        if self.stand_ins_left > 0 {
            self.stand_ins_left -= 1;
        } else if !self.group.is_skipped && !self.outer.is_empty() {
            self.bytes.push(byte);
        }
    }

    fn flush(&mut self) {
        let mut encoding = *self
            .font_encodings
            .get(&self.group.font)
            .unwrap_or(&self.encoding);
        // Scripts paste UTF-8 into RTF as it is.
        if encoding == WINDOWS_1252 && str::from_utf8(&self.bytes).is_ok() {
            encoding = UTF_8;
        }
        let (text, _) = encoding.decode_without_bom_handling(&self.bytes);
        self.units.extend(text.encode_utf16());
        self.bytes.clear();
    }

    fn write(&mut self, unit: u16) {
        if !self.group.is_skipped {
            self.flush();
            self.units.push(unit);
        }
    }

    /// Obeys what follows a backslash, and returns the rest.
    fn control<'a>(&mut self, text: &'a [u8]) -> &'a [u8] {
        let letters = text
            .iter()
            .take_while(|byte| byte.is_ascii_alphabetic())
            .count();
        if letters == 0 {
            return self.symbol(text);
        }
        let (word, rest) = text.split_at(letters);
        let sign = usize::from(rest.first() == Some(&b'-'));
        let digits = rest[sign..]
            .iter()
            .take_while(|byte| byte.is_ascii_digit())
            .count();
        let (number, rest) = rest.split_at(if digits > 0 { sign + digits } else { 0 });
        let number: Option<i32> = String::from_utf8_lossy(number).parse().ok();
        let rest = rest.strip_prefix(b" ").unwrap_or(rest);
        if word == b"bin" {
            return rest
                .get(number.unwrap_or(0).max(0) as usize..)
                .unwrap_or_default();
        }
        self.obey(&String::from_utf8_lossy(word), number);
        rest
    }

    fn symbol<'a>(&mut self, text: &'a [u8]) -> &'a [u8] {
        match text {
            [b'\'', high, low, rest @ ..] => {
                if let Ok(byte) = u8::from_str_radix(&String::from_utf8_lossy(&[*high, *low]), 16) {
                    self.write_byte(byte);
                }
                return rest;
            }
            [byte @ (b'\\' | b'{' | b'}'), ..] => self.write_byte(*byte),
            [b'*', ..] => self.group.is_skipped = true,
            [b'~', ..] => self.write_byte(b' '),
            [b'_', ..] => self.write_byte(b'-'),
            [b'\n' | b'\r', ..] => self.obey("par", None),
            _ => {}
        }
        text.get(1..).unwrap_or_default()
    }

    fn obey(&mut self, word: &str, number: Option<i32>) {
        if let Some(letter) = self.letter_for(word) {
            if word == "row" && !self.group.is_skipped {
                self.flush();
                self.units.pop_if(|last| *last == u16::from(b'\t'));
            }
            return self.write(letter as u16);
        }
        match (word, number) {
            ("u", Some(unit)) => {
                self.write(unit as u16);
                self.stand_ins_left = self.group.stand_ins;
            }
            ("uc", Some(count)) => self.group.stand_ins = count.clamp(0, 4) as usize,
            ("ansicpg", Some(page)) => self.encoding = code_page(page).unwrap_or(WINDOWS_1252),
            ("f", Some(font)) => {
                self.flush();
                self.group.font = font;
            }
            ("fcharset", Some(set)) if self.group.is_the_font_table => {
                self.font_encodings
                    .extend(character_set(set).map(|encoding| (self.group.font, encoding)));
            }
            ("fonttbl", _) => {
                self.group.is_the_font_table = true;
                self.group.is_skipped = true;
            }
            ("intbl", _) => self.is_in_a_table = true,
            ("pard", _) => self.is_in_a_table = false,
            (_, None) if is_among(SKIPPED, word) => self.group.is_skipped = true,
            _ => {}
        }
    }

    fn letter_for(&self, word: &str) -> Option<char> {
        Some(match word {
            "par" | "line" | "tab" if self.is_in_a_table => ' ',
            "par" | "line" | "row" | "page" | "sect" => '\n',
            "tab" | "cell" => '\t',
            "emspace" | "enspace" => ' ',
            "emdash" => '—',
            "endash" => '–',
            "lquote" => '‘',
            "rquote" => '’',
            "ldblquote" => '“',
            "rdblquote" => '”',
            _ => return None,
        })
    }
}

fn code_page(number: i32) -> Option<&'static Encoding> {
    let label = match number {
        932 => "shift_jis".to_owned(),
        936 => "gbk".to_owned(),
        949 => "euc-kr".to_owned(),
        950 => "big5".to_owned(),
        10_000 => "macintosh".to_owned(),
        65_001 => "utf-8".to_owned(),
        _ => format!("windows-{number}"),
    };
    Encoding::for_label(label.as_bytes())
}

/// A font's character set overrides the document's code page.
fn character_set(number: i32) -> Option<&'static Encoding> {
    code_page(match number {
        77 => 10_000,
        128 => 932,
        129 => 949,
        134 => 936,
        136 => 950,
        161 => 1253,
        162 => 1254,
        163 => 1258,
        177 => 1255,
        178 => 1256,
        186 => 1257,
        204 => 1251,
        222 => 874,
        238 => 1250,
        _ => return None,
    })
}

//! What NIST's formats share: CTM, STM and RTTM.

use std::collections::HashSet;

use anyhow::{Context, Result, ensure};
use juncture_transcript::spelling::{is_filled_pause, normalize};

use super::clock::{MAX_SECONDS, number, to_microsecond};
use super::text::{quoted, token};

/// A word without its `;tag` suffixes, in which `\;` is a semicolon.
pub fn untagged(field: &str) -> String {
    let mut semicolons = field.match_indices(';').map(|(at, _)| at);
    let starts_a_tag = |&at: &usize| at > 0 && at + 1 < field.len() && !field[..at].ends_with('\\');
    let end = semicolons.find(starts_a_tag).unwrap_or(field.len());
    field[..end].replace("\\;", ";")
}

/// The channel, from 0, that `A`, `B`, `1` or `2` stands for.
pub fn channel_number(name: &str, counts_from_zero: bool) -> Option<usize> {
    if let [letter] = name.as_bytes()
        && letter.is_ascii_alphabetic()
    {
        return Some(usize::from(letter.to_ascii_uppercase() - b'A'));
    }
    let number: usize = name.parse().ok()?;
    number.checked_sub(usize::from(!counts_from_zero))
}

/// The types of RTTM's records, in the order in which those of one time are written.
pub const RECORD_TYPES: [&str; 14] = [
    "SPKR-INFO",
    "NOSCORE",
    "NO_RT_METADATA",
    "SEGMENT",
    "SPEAKER",
    "SU",
    "A/P",
    "CB",
    "IP",
    "EDIT",
    "FILLER",
    "NON-SPEECH",
    "NON-LEX",
    "LEXEME",
];
/// Two comments of our own carry what RTTM forbids or lacks. Each applies to the lexemes after it.
pub const TEXT_COMMENT: &str = ";; juncture text ";
pub const STATUS_COMMENT: &str = ";; juncture status";
/// A third is followed by a recording, a speaker's field and the name that the field stands for.
pub const SPEAKER_COMMENT: &str = ";; juncture speaker ";
pub const SPEAKER_FIELD: usize = 7;

/// A line of RTTM: `type recording channel start duration word subtype speaker confidence`.
pub struct Record<'a> {
    pub kind: &'static str,
    pub fields: Vec<&'a str>,
    pub start: f64,
    pub end: f64,
}

impl<'a> Record<'a> {
    /// Its times are 0 until `read_times` is called.
    pub fn new(fields: Vec<&'a str>) -> Result<Self> {
        let name = fields.first().copied().unwrap_or_default();
        let kind = RECORD_TYPES
            .iter()
            .find(|kind| kind.eq_ignore_ascii_case(name));
        let kind =
            kind.with_context(|| format!("{} is not a type of RTTM record", quoted(name)))?;
        let count = fields.len();
        ensure!(
            (8..=10).contains(&count),
            "an RTTM record has 9 or 10 fields, but this has {count}"
        );
        Ok(Self {
            kind,
            fields,
            start: 0.0,
            end: 0.0,
        })
    }

    pub fn read_times(&mut self) -> Result<()> {
        let start = self.time(3, "start")?;
        self.end = to_microsecond(start + self.time(4, "duration")?);
        self.start = start;
        Ok(())
    }

    fn time(&self, index: usize, what: &str) -> Result<f64> {
        let field = self.fields[index];
        if field.eq_ignore_ascii_case("<na>") && self.kind != "LEXEME" {
            return Ok(0.0);
        }
        let seconds =
            number(field.trim_end_matches('*')).filter(|time| (0.0..=MAX_SECONDS).contains(time));
        seconds.with_context(|| {
            format!(
                "the {what} is {}, which is no time in seconds",
                quoted(field)
            )
        })
    }

    /// A star after a time says that it is a guess.
    pub fn has_guessed_times(&self) -> bool {
        self.fields[3..5].iter().any(|field| field.ends_with('*'))
    }

    pub fn recording(&self) -> &'a str {
        self.fields[1]
    }

    pub fn channel(&self) -> &'a str {
        self.fields[2]
    }

    pub fn word(&self) -> &'a str {
        self.fields[5]
    }

    pub fn subtype(&self) -> &'a str {
        self.fields[6]
    }

    pub fn speaker(&self) -> &'a str {
        self.fields[SPEAKER_FIELD]
    }

    pub fn confidence(&self) -> &'a str {
        self.fields.get(8).copied().unwrap_or("<NA>")
    }
}

/// The subtype that a word's spelling implies.
pub fn lexeme_subtype(text: &str) -> &'static str {
    match normalize(text).spelling {
        Some(text) if is_filled_pause(&text) => "fp",
        Some(text) if text.ends_with('-') => "frag",
        _ => "lex",
    }
}

/// A speaker's name as a field. NIST's validator uses it as a regular expression, so it can hold none of their signs.
pub fn speaker_field(name: &str) -> String {
    let is_unfit = |c: char| c.is_whitespace() || c.is_control() || "\\^$|?*+()[]{}<>".contains(c);
    let parts: Vec<&str> = name
        .split(is_unfit)
        .filter(|part| !part.is_empty())
        .collect();
    if parts.is_empty() {
        "speaker".to_owned()
    } else {
        parts.join("_")
    }
}

/// A field for each name. Names that would get the same one are told apart by a number.
pub fn speaker_fields(names: &[String]) -> Vec<String> {
    let mut taken: HashSet<String> = names.iter().cloned().collect();
    let mut fields = Vec::new();
    for name in names {
        let field = speaker_field(name);
        let numbered = (2..).map(|number| format!("{field}_{number}"));
        let mut candidates = [field.clone()].into_iter().chain(numbered);
        fields.extend(candidates.find(|field| field == name || taken.insert(field.clone())));
    }
    fields
}

/// Gives kept RTTM records their speakers' new names. `renamed` has pairs of an old name and a new one.
pub fn rename_speakers(lines: &mut Vec<String>, renamed: &[[&str; 2]]) {
    let mut described = Vec::new();
    lines.retain_mut(|line| {
        let mut fields: Vec<String> = line.split_whitespace().map(str::to_owned).collect();
        let Some(speaker) = fields.get_mut(SPEAKER_FIELD) else {
            return true;
        };
        if let Some([_, new]) = renamed.iter().find(|[old, _]| token(old) == *speaker) {
            *speaker = token(new);
        }
        let speaker = speaker.clone();
        *line = fields.join(" ");

        // Two speakers that have become one are described once.
        if !fields[0].eq_ignore_ascii_case("SPKR-INFO") {
            return true;
        }
        let is_new = !described.contains(&speaker);
        described.push(speaker);
        is_new
    });
}

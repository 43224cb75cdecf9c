//! The scanner for Juncture's own notation: `{ well } ( I was ) + { uh } she was glad /`.
//!
//! Each mark stands between spaces, and all else is a word as it stands.

use juncture_transcript::{BreakType, FillerType, Mark, Named, SuType, Tags, Unscored};

use super::token::{Braces, Token};

fn unit_type(chunk: &str) -> Option<SuType> {
    SuType::ALL.iter().copied().find(|su| su.mark() == chunk)
}

fn break_type(chunk: &str) -> Option<BreakType> {
    let mut types = BreakType::ALL.iter().copied();
    types.find(|kind| kind.mark() == chunk)
}

/// The opening braces that say what they hold, from the outermost to the innermost.
const NAMED_BRACES: [(&str, Braces); 4] = [
    (
        "{noscore",
        Braces::Marked(Mark::Unscored(Unscored::NoScore)),
    ),
    (
        "{nometadata",
        Braces::Marked(Mark::Unscored(Unscored::NoMetadata)),
    ),
    ("{aside", Braces::Marked(Mark::Aside)),
    ("{response", Braces::Filler(FillerType::DiscourseResponse)),
];

fn named_braces(chunk: &str) -> Option<Braces> {
    let (_, braces) = NAMED_BRACES.iter().find(|(name, _)| *name == chunk)?;
    Some(*braces)
}

/// The braces that are open around a word, the outermost first.
pub fn braces_around(tags: &Tags) -> Vec<Braces> {
    let marks = Mark::REGIONS
        .into_iter()
        .filter(|&mark| tags.marks.has(mark));
    let filler = tags.filler.map(Braces::Filler);
    marks.map(Braces::Marked).chain(filler).collect()
}

pub fn opening(braces: Braces) -> &'static str {
    let named = NAMED_BRACES.iter().find(|(_, named)| *named == braces);
    named.map_or("{", |(name, _)| name)
}

fn is_mark(chunk: &str) -> bool {
    matches!(chunk, "(" | ")" | "+" | "{" | "}")
        || unit_type(chunk).is_some()
        || break_type(chunk).is_some()
        || named_braces(chunk).is_some()
}

/// A word as it is written in the notation.
pub fn escaped(word: &str) -> String {
    if is_mark(word) || word.starts_with('\\') {
        format!("\\{word}")
    } else {
        word.to_owned()
    }
}

/// The notation ends its lines in SU marks, or at least has an edit. Prose may hold a stray bracket.
pub fn is_bracket_notation<'a>(lines: impl Iterator<Item = &'a str>) -> bool {
    let mut count = 0;
    let mut ending_in_a_mark = 0;
    let mut has_an_edit = false;
    let mut has_named_braces = false;
    for line in lines {
        let Some(last) = line.split_whitespace().next_back() else {
            continue;
        };
        if ["{F ", "{D ", "{C "].iter().any(|mark| line.contains(mark)) {
            return false;
        }
        count += 1;
        ending_in_a_mark += usize::from(unit_type(last).is_some());
        has_an_edit |= line.contains(" ) +");
        has_named_braces |= line
            .split_whitespace()
            .any(|chunk| named_braces(chunk).is_some());
    }
    has_an_edit || has_named_braces || 2 * ending_in_a_mark > count
}

pub fn scan(text: &str, tokens: &mut Vec<Token>) {
    for chunk in text.split_whitespace() {
        if let Some(braces) = named_braces(chunk) {
            tokens.push(Token::OpenBraces(braces));
            continue;
        }
        if let Some(kind) = break_type(chunk) {
            tokens.push(Token::Break(kind));
            continue;
        }
        match chunk {
            "(" => tokens.push(Token::OpenRepair),
            ")" => tokens.extend([Token::Interruption(None), Token::CloseRepair]),
            "+" => {}
            "{" => tokens.push(Token::OpenBraces(Braces::PauseOr(
                FillerType::DiscourseMarker,
            ))),
            "}" => tokens.push(Token::CloseBraces),
            _ if is_mark(chunk) => tokens.push(Token::EndUnit(unit_type(chunk))),
            _ => {
                let unescaped = chunk.strip_prefix('\\').filter(|word| !word.is_empty());
                tokens.push(Token::Word(unescaped.unwrap_or(chunk).to_owned()));
            }
        }
    }
}

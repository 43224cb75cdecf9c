//! The scanner for the Treebank's disfluency markup, `[ a + {F uh } b ] /`, and DUEL's, `( a + {F uh} b )`.

use juncture_transcript::{EditType, FillerType, Mark, SuType, Word};

use super::groups::without_tags;
use super::plain::scan_chunk;
use super::token::{Braces, Omission, Style, Token};

pub fn scan_treebank(text: &str, tokens: &mut Vec<Token>) {
    scan_treebank_with(text, tokens, |word, tokens| {
        scan_chunk(word, Style::Ordinary, tokens)
    });
}

/// Scans the Treebank's marks, and gives all that stands between them to `scan_word`.
pub fn scan_treebank_with(
    text: &str,
    tokens: &mut Vec<Token>,
    scan_word: impl Fn(&str, &mut Vec<Token>),
) {
    let speech = without_comments(text, tokens)
        .replace("-/", " - /")
        .replace('#', " ");
    let speech = set_apart(&speech, "[]+}/");
    let mut chunks = speech.split_whitespace().peekable();
    while let Some(chunk) = chunks.next() {
        match chunk {
            "[" => tokens.push(Token::OpenRepair),
            "]" => tokens.push(Token::CloseRepair),
            "/" | "E_S" => tokens.push(Token::EndUnit(None)),
            // An incomplete SU ends in `-/`, which is as often written `- /`.
            _ if chunk == "N_S" || (chunk == "-" && chunks.next_if_eq(&"/").is_some()) => {
                tokens.push(Token::EndUnit(Some(SuType::Incomplete)));
            }
            // Any other dash only says that the other speaker's turn comes between.
            "--" | "-" => {}
            _ => scan_shared(chunk, tokens, &scan_word),
        }
    }
}

/// The Treebank's comments stand in angle brackets, or run from an asterisk to the end.
fn without_comments(text: &str, tokens: &mut Vec<Token>) -> String {
    let starts_a_comment = |&(at, _): &(usize, &str)| {
        !text[..at].ends_with(|before: char| before.is_alphabetic() || before == '*')
            || text[at..].starts_with("*[[")
    };
    let end = text
        .match_indices('*')
        .find(starts_a_comment)
        .map_or(text.len(), |(at, _)| at);
    let (mut rest, remark) = text.split_at(end);
    let mut omit =
        |comment: &str| tokens.push(Token::Omitted(Omission::Comment, comment.to_owned()));
    let mut speech = String::new();
    while let Some((before, after)) = rest.split_once('<')
        && let Some(close) = after.find('>')
    {
        speech.extend([before, " "]);
        let behind = after[close..].trim_start_matches('>');
        omit(&rest[before.len()..rest.len() - behind.len()]);
        rest = behind;
    }
    if !remark.is_empty() {
        omit(remark);
    }
    speech + rest
}

/// Gives the edit that ends in the last IP of a `reparandum` its type and its end, by the `repair` that follows it.
pub fn type_edit(reparandum: &mut [Word], repair: &[Word]) {
    let has_an_ip = |word: &Word| word.tags.ip;
    let Some(ip) = reparandum.iter().rposition(has_an_ip) else {
        return;
    };
    let start = reparandum[..ip]
        .iter()
        .rposition(has_an_ip)
        .map_or(0, |inner| inner + 1);
    let (old, new) = (spellings(&reparandum[start..]), spellings(repair));
    let repeats = |(old, new): (&String, &String)| {
        old == new
            || old
                .strip_suffix('-')
                .is_some_and(|stem| new.starts_with(stem))
    };
    let kind = if new.is_empty() {
        EditType::Restart
    } else if old.len() <= new.len() && old.iter().zip(&new).all(repeats) {
        EditType::Repetition
    } else {
        EditType::Revision
    };
    reparandum[ip].tags.edit_type.get_or_insert(kind);
    if reparandum[ip].tags.repair_words.is_none() {
        let said = repair.iter().rposition(|word| word.tags.filler.is_none());
        let count = said.map_or(0, |last| reparandum.len() - ip + last);
        reparandum[ip].tags.repair_words = count.try_into().ok();
    }
}

/// The words that are no fillers, in lower case and without the punctuation after them.
fn spellings(words: &[Word]) -> Vec<String> {
    let kept = words.iter().filter(|word| word.tags.filler.is_none());
    kept.map(|word| {
        word.text
            .trim_end_matches([',', '.', '?', '!'])
            .to_lowercase()
    })
    .collect()
}

pub fn scan_duel(text: &str, tokens: &mut Vec<Token>) {
    let speech = without_tags(text, tokens);
    for chunk in set_apart(&speech, "()+}").split_whitespace() {
        match chunk {
            "(" => tokens.push(Token::OpenRepair),
            ")" => tokens.push(Token::CloseRepair),
            "." | ".." | "..." => tokens.push(Token::Omitted(Omission::Pause, chunk.to_owned())),
            _ => scan_shared(chunk, tokens, |word, tokens| {
                scan_chunk(word, Style::Jefferson, tokens)
            }),
        }
    }
}

/// Puts spaces around the marks, and before each opening brace.
fn set_apart(text: &str, marks: &str) -> String {
    let mut spaced = String::with_capacity(text.len());
    for letter in text.chars() {
        if marks.contains(letter) {
            spaced.extend([' ', letter, ' ']);
        } else if letter == '{' {
            spaced.push_str(" {");
        } else {
            spaced.push(letter);
        }
    }
    spaced
}

fn scan_shared(chunk: &str, tokens: &mut Vec<Token>, scan_word: impl Fn(&str, &mut Vec<Token>)) {
    let token = match chunk {
        "+" => Token::Interruption(None),
        "}" => Token::CloseBraces,
        "{F" => Token::OpenBraces(Braces::Filler(FillerType::FilledPause)),
        "{D" => Token::OpenBraces(Braces::Filler(FillerType::DiscourseMarker)),
        "{E" => Token::OpenBraces(Braces::Filler(FillerType::EditingTerm)),
        "{A" => Token::OpenBraces(Braces::Marked(Mark::Aside)),
        "{C" | "{G" => Token::OpenBraces(Braces::NoFiller),
        _ => {
            // DUEL puts an editing term in braces without a letter.
            let word = chunk.strip_prefix('{');
            if word.is_some() {
                tokens.push(Token::OpenBraces(Braces::PauseOr(FillerType::EditingTerm)));
            }
            let word = word.unwrap_or(chunk);
            if !word.is_empty() {
                scan_word(word, tokens);
            }
            return;
        }
    };
    tokens.push(token);
}

#[test]
fn an_incomplete_unit_is_read_with_or_without_the_space() {
    for end in ["-/", "- /", "-  /"] {
        let transcript = crate::parse(&format!(
            "A.1: {{D Well, }} we <beep> were, {end}\nB.2: {{F Uh, }} yes -- /\n"
        ));
        assert_eq!(
            crate::unparse(&transcript),
            "{ Well, } we were, /- | { Uh, } yes /"
        );
    }
}

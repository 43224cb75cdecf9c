//! The scanner for the Treebank's disfluency markup, `[ a + {F uh } b ] /`, and DUEL's, `( a + {F uh} b )`.

use juncture_transcript::{FillerType, Mark, SuType};

use super::groups::{Bracket, without_asides};
use super::plain::scan_chunk;
use super::token::{Braces, Omission, Style, Token};

pub fn scan_treebank(text: &str, tokens: &mut Vec<Token>) {
    // A transcriber's comment runs from an asterisk to the end.
    let text = text.split("*[[").next().unwrap_or(text);
    let asides = [Bracket::DoubleAngle, Bracket::Angle];
    let speech = without_asides(text, &asides, Style::Ordinary, tokens);
    let speech = speech
        .replace("-/", " N_S ")
        .replace(" - /", " N_S ")
        .replace('#', " ");
    for chunk in set_apart(&speech, "[]+}/").split_whitespace() {
        match chunk {
            "[" => tokens.push(Token::OpenRepair),
            "]" => tokens.push(Token::CloseRepair),
            "/" | "E_S" => tokens.push(Token::EndUnit(None)),
            "N_S" => tokens.push(Token::EndUnit(Some(SuType::Incomplete))),
            // A dash only says that the other speaker's turn comes between.
            "--" | "-" => {}
            _ => scan_shared(chunk, Style::Ordinary, tokens),
        }
    }
}

pub fn scan_duel(text: &str, tokens: &mut Vec<Token>) {
    let speech = without_asides(text, &[Bracket::Angle], Style::Ordinary, tokens);
    for chunk in set_apart(&speech, "()+}").split_whitespace() {
        match chunk {
            "(" => tokens.push(Token::OpenRepair),
            ")" => tokens.push(Token::CloseRepair),
            "." | ".." | "..." => tokens.push(Token::Omitted(Omission::Pause, chunk.to_owned())),
            _ => scan_shared(chunk, Style::Jefferson, tokens),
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

fn scan_shared(chunk: &str, style: Style, tokens: &mut Vec<Token>) {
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
                scan_chunk(word, style, tokens);
            }
            return;
        }
    };
    tokens.push(token);
}

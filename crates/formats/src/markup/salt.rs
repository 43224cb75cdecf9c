//! The scanner for SALT, in which a maze is in round brackets and a slash marks an ending: `(Um we) we look/ed.`

use juncture_transcript::{FillerType, SuType};

use super::groups::{Bracket, group_at};
use super::plain::scan_chunk;
use super::token::{Braces, Omission, Style, Token};
use super::vocabulary::is_hesitation;

pub fn scan(text: &str, tokens: &mut Vec<Token>) {
    let speech = without_codes(text, tokens);
    let speech = speech.trim_end();
    let (speech, end) = match speech.chars().next_back() {
        // An utterance is abandoned, interrupted, or left for the other to finish.
        Some('^' | '~') => (&speech[..speech.len() - 1], Some(SuType::Incomplete)),
        Some('>') if speech.matches('>').count() > speech.matches('<').count() => {
            (&speech[..speech.len() - 1], Some(SuType::Incomplete))
        }
        _ => (speech, None),
    };
    // Double brackets hold an aside, which is fluent speech. Angle brackets mark overlap.
    let speech = speech
        .replace("((", " ")
        .replace("))", " ")
        .replace(['<', '>'], "");
    let spaced = speech
        .replace('(', " ( ")
        .replace(')', " ) ")
        .replace('_', " ");
    let mut is_in_a_maze = false;
    for chunk in spaced.split_whitespace() {
        match chunk {
            "(" => {
                is_in_a_maze = true;
                tokens.push(Token::OpenRepair);
            }
            ")" => {
                is_in_a_maze = false;
                tokens.extend([Token::Interruption(None), Token::CloseRepair]);
            }
            _ => scan_word(chunk, is_in_a_maze, tokens),
        }
    }
    tokens.push(Token::EndUnit(end));
}

/// Comments are in braces, and codes in square brackets, which may touch their word.
fn without_codes(text: &str, tokens: &mut Vec<Token>) -> String {
    let mut kept = String::new();
    let mut rest = text;
    while let Some(at) = rest.find(['{', '[']) {
        kept.push_str(&rest[..at]);
        rest = &rest[at..];
        let group = group_at(rest, &[Bracket::Curly, Bracket::Square]);
        let whole = group.map_or(&rest[..1], |group| group.whole);
        tokens.push(Token::Omitted(Omission::Comment, whole.to_owned()));
        rest = &rest[whole.len()..];
    }
    kept + rest
}

fn scan_word(chunk: &str, is_in_a_maze: bool, tokens: &mut Vec<Token>) {
    if chunk.contains(':') && !chunk.contains(char::is_alphabetic) {
        tokens.push(Token::Omitted(Omission::Pause, chunk.to_owned()));
        return;
    }
    let body = chunk.trim_end_matches(['.', ',', '?', '!']);
    let punctuation = &chunk[body.len()..];
    // A star in front marks a word that was not said.
    if body.starts_with('*') {
        tokens.push(Token::Omitted(Omission::Comment, body.to_owned()));
    } else if !body.is_empty() {
        let word = as_spoken(body);
        if is_in_a_maze && is_hesitation(&word) {
            let filled_pause = Token::OpenBraces(Braces::Filler(FillerType::FilledPause));
            tokens.extend([filled_pause, Token::Word(word), Token::CloseBraces]);
        } else {
            scan_chunk(&word, Style::Ordinary, tokens);
        }
    }
    if !punctuation.is_empty() {
        tokens.push(Token::Closing(punctuation.to_owned()));
    }
}

fn as_spoken(body: &str) -> String {
    // The root of a word may follow a bar, and a star ends a part of a word.
    let form = body.split('|').next().unwrap_or(body);
    let mut parts = form.split('/');
    let mut word = parts.next().unwrap_or(form).replace('*', "-");
    for ending in parts.filter(|ending| !ending.starts_with('*')) {
        word = with_ending(&word, ending);
    }
    word
}

/// SALT keeps the spelling of the root, so the usual changes of English are made here. Doubled consonants are not.
fn with_ending(root: &str, ending: &str) -> String {
    let ending = match ending {
        "3s" => "s",
        "z" if root.ends_with('s') => "'",
        "z" => "'s",
        // These tell "has" and "does" from "is", and the like.
        "h's" | "d's" | "'us" => "'s",
        "h'd" | "d'd" => "'d",
        other => other,
    };
    let is_consonant = |c: char| !"aeiou".contains(c);
    if let Some(stem) = root.strip_suffix('y')
        && stem.ends_with(is_consonant)
        && matches!(ending, "s" | "ed")
    {
        return format!("{stem}ie{}", ending.trim_start_matches('e'));
    }
    if let Some(stem) = root.strip_suffix('e')
        && (ending.starts_with('e')
            || (ending == "ing" && stem.len() > 1 && stem.ends_with(is_consonant)))
    {
        return format!("{stem}{ending}");
    }
    let needs_an_e = ["s", "x", "z", "ch", "sh"]
        .iter()
        .any(|end| root.ends_with(end));
    if ending == "s" && (needs_an_e || matches!(root, "go" | "do")) {
        return format!("{root}es");
    }
    format!("{root}{ending}")
}

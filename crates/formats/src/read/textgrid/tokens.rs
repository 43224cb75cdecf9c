//! The numbers and texts of a Praat text file. All else in it is comment.

use crate::clock::number;
use crate::parsed::Place;

/// Stands for a number that cannot be read, as a binary file may hold one. `add_label` replaces it.
pub const DAMAGED_NUMBER: f64 = f64::NAN;
use crate::report::Report;

pub enum Value {
    /// It is NaN where a number belongs, but none stands.
    Number(f64),
    Text(String),
}

pub struct Token {
    pub value: Value,
    pub place: Place,
}

impl Token {
    pub fn text(&self) -> Option<&str> {
        match &self.value {
            Value::Text(text) => Some(text),
            Value::Number(_) => None,
        }
    }
}

pub fn tokens(text: &str, report: &mut Report) -> Vec<Token> {
    let mut tokens = Vec::new();
    let mut rest = text;
    let mut line = 1;
    let mut follows_an_equals_sign = false;
    while let Some(first) = rest.chars().next() {
        let place = Place::Line(line);
        let until = |is_end: fn(char) -> bool| rest.find(is_end).unwrap_or(rest.len());
        let length = match first {
            '"' => {
                let label = Label::at_the_head_of(rest);
                if label.is_mended {
                    report.problem(place, "a quotation mark is not doubled or not closed; the label was read to the end of its line");
                }
                tokens.push(Token {
                    value: Value::Text(label.text),
                    place,
                });
                label.length
            }
            '!' => until(|c| c == '\n'),
            '[' => until(|c| c == ']' || c == '\n'),
            _ if first.is_whitespace() || first == '=' => first.len_utf8(),
            _ => {
                let length = until(|c| c.is_whitespace() || matches!(c, '=' | '[' | '"'));
                if follows_an_equals_sign || matches!(first, '-' | '+' | '.' | '0'..='9') {
                    let value = Value::Number(number(&rest[..length]).unwrap_or(DAMAGED_NUMBER));
                    tokens.push(Token { value, place });
                }
                length
            }
        };
        follows_an_equals_sign = first == '=' || (follows_an_equals_sign && first == ' ');
        line += rest[..length].matches('\n').count();
        rest = &rest[length..];
    }
    tokens
}

struct Label {
    text: String,
    /// The label's length in the file, with its quotation marks.
    length: usize,
    is_mended: bool,
}

impl Label {
    fn at_the_head_of(file: &str) -> Self {
        let mut text = String::new();
        let mut is_mended = false;
        let mut rest = &file[1..];
        loop {
            let at = rest.find(['"', '\n']).unwrap_or(rest.len());
            text += &rest[..at];
            rest = &rest[at..];
            let after = rest.trim_start_matches('"');
            let marks = rest.len() - after.len();
            if marks == 0 && goes_on_with_the_grid(rest) {
                text.truncate(text.trim_end().len());
                is_mended = true;
                break;
            } else if marks == 0 {
                text.push('\n');
                rest = &rest[1..];
                continue;
            }
            text += &"\"".repeat(marks / 2);
            rest = after;
            if marks % 2 == 1 && may_follow_a_label(rest) {
                break;
            } else if marks % 2 == 1 {
                text.push('"');
                is_mended = true;
            }
        }
        Self {
            text,
            length: file.len() - rest.len(),
            is_mended,
        }
    }
}

/// Whether these lines cannot be the rest of a label.
fn goes_on_with_the_grid(rest: &str) -> bool {
    let mut lines = rest.lines().skip(1).take(2).map(str::trim);
    let Some(first) = lines.next() else {
        return true;
    };
    let opens_an_item = ["intervals [", "points [", "item ["]
        .iter()
        .any(|head| first.starts_with(head));
    opens_an_item || (number(first).is_some() && lines.next().and_then(number).is_some())
}

fn may_follow_a_label(rest: &str) -> bool {
    let near = &rest[..rest.floor_char_boundary(200)];
    let line = near.split('\n').next().unwrap_or_default();
    let is_parted = line.is_empty() || line.starts_with(char::is_whitespace);
    let next = line.split_whitespace().next().unwrap_or("!");
    let is_cut_short = near.len() < rest.len() && line.len() == near.len();
    let has_paired_marks = line.matches('"').count().is_multiple_of(2) || is_cut_short;
    let is_a_value = next.starts_with(['"', '<']) || number(next).is_some() || line.contains('=');
    is_parted && (next.starts_with('!') || (is_a_value && has_paired_marks))
}

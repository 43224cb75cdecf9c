//! The letter case of a word.

use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Case {
    #[default]
    Lower,
    /// "London", "I", "McDonald".
    Capitalized,
    /// "TV".
    Upper,
}

impl Case {
    pub const ALL: [Self; 3] = [Self::Lower, Self::Capitalized, Self::Upper];

    pub fn of(text: &str) -> Self {
        let mut letters = text.chars().filter(|letter| letter.is_alphabetic());
        if !letters.next().is_some_and(char::is_uppercase) {
            return Self::Lower;
        }
        match letters.next() {
            Some(second) if second.is_uppercase() => Self::Upper,
            _ => Self::Capitalized,
        }
    }

    /// Adds the capitals of this case to a text. An ending such as "'s" stays as it is.
    pub fn apply(self, text: &str) -> String {
        let end = match self {
            Self::Lower => 0,
            Self::Capitalized => match text.find(char::is_alphanumeric) {
                Some(initial) => text.ceil_char_boundary(initial + 1),
                None => 0,
            },
            Self::Upper => text.find(['\'', '’']).unwrap_or(text.len()),
        };
        text[..end].to_uppercase() + &text[end..]
    }
}

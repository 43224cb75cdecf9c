//! The notations, and the scanner that each one uses.

use juncture_transcript::Layer;

use super::token::{Omission, Style, Token};
use super::{brackets, plain, repairs, salt};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Notation {
    /// Each piece is one word as it stands, as in the files that Juncture writes.
    Literal,
    /// Each piece is one word, but a piece of punctuation alone joins the word before it.
    WordList,
    Plain(Style),
    /// Juncture's own bracket notation.
    Brackets,
    Treebank,
    Duel,
    Salt,
    /// The CHAT reader scans for itself, since its lines hold times too.
    Chat,
}

impl Notation {
    pub(super) fn scan(self, text: &str, tokens: &mut Vec<Token>) {
        match self {
            Self::Literal | Self::Chat => tokens.push(Token::Word(text.to_owned())),
            Self::WordList if text.trim().is_empty() => {}
            Self::WordList => tokens.push(listed_word(text)),
            Self::Plain(style) => plain::scan(text, style, tokens),
            Self::Brackets => brackets::scan(text, tokens),
            Self::Treebank => repairs::scan_treebank(text, tokens),
            Self::Duel => repairs::scan_duel(text, tokens),
            Self::Salt => salt::scan(text, tokens),
        }
    }

    /// Whether the notation leaves the meaning of its marks to a corpus's conventions.
    pub fn has_conventional_marks(self) -> bool {
        matches!(self, Self::WordList | Self::Plain(_))
    }

    /// The layers that the notation always marks, so that a word without a mark is known to have no tag.
    ///
    /// Many CHAT corpora mark no retracing at all, so there only what is marked counts.
    pub(super) fn complete_layers(self) -> &'static [Layer] {
        match self {
            Self::Literal | Self::WordList | Self::Plain(_) => &[],
            Self::Brackets | Self::Treebank => &[Layer::Edit, Layer::Filler, Layer::Ip, Layer::Su],
            Self::Duel => &[Layer::Edit, Layer::Ip],
            Self::Salt => &[Layer::Edit, Layer::Ip, Layer::Su],
            Self::Chat => &[Layer::Su],
        }
    }
}

fn listed_word(text: &str) -> Token {
    if text.chars().all(|c| ".,?!;:…。、，？！".contains(c)) {
        Token::Closing(text.to_owned())
    } else if text.chars().all(|c| "-–—\"“”«»".contains(c)) {
        Token::Omitted(Omission::Sign, text.to_owned())
    } else {
        Token::Word(text.to_owned())
    }
}

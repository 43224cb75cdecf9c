//! One side of a Switchboard call, from its dialogue acts and their text in the Treebank's markup.

use juncture_transcript::{SuType, Word};

use super::{Punctuated, letters};
use crate::markup::{Notation, Omissions, Token, WordBuilder, scan_treebank_with};

/// One speaker's words so far. Markup may stay open from one utterance to the next, but not past an SU's end.
pub struct Side {
    builder: WordBuilder,
    punctuated: Punctuated,
    /// The type of the SUs in the current dialogue act.
    su_type: SuType,
}

impl Side {
    pub fn new() -> Self {
        Self {
            builder: WordBuilder::new(Notation::Treebank),
            punctuated: Punctuated::default(),
            su_type: SuType::Statement,
        }
    }

    pub fn read(&mut self, act: &str, text: &str) {
        self.su_type = match act.split(['^', '(', ',', ';', '@', '*']).next() {
            // This act goes on with the speaker's last one.
            _ if act == "+" => self.su_type,
            Some("b" | "bh" | "bk") => SuType::Backchannel,
            Some(act) if act.starts_with('q') => SuType::Question,
            _ => SuType::Statement,
        };
        let mut tokens = Vec::new();
        scan_treebank_with(text, &mut tokens, |word, tokens| {
            tokens.push(Token::Word(word.to_owned()))
        });
        for token in tokens {
            match token {
                Token::Word(written) => self.add_word(&written),
                Token::EndUnit(None) => self.take(Token::EndUnit(Some(self.su_type))),
                other => self.take(other),
            }
        }
    }

    /// The words in lower case and without times, and how the transcribers wrote them.
    pub fn finish(self) -> (Vec<Word>, Punctuated) {
        (self.builder.finish(), self.punctuated)
    }

    fn add_word(&mut self, written: &str) {
        if let Some(text) = letters(written) {
            self.take(Token::Word(text.to_lowercase()));
            self.punctuated.texts.push(text);
        }
        self.punctuated.add_mark(written);
    }

    fn take(&mut self, token: Token) {
        self.builder.take(token, &mut Omissions::default());
    }
}

#[test]
fn nested_repairs_flatten_and_get_types() {
    use juncture_transcript::EditType;

    let mut side = Side::new();
    side.read(
        "qy^d",
        "{D Well, } [ [ is, + is ] it, + {F uh, } was it ] <noise> [ the, + ]",
    );
    side.read("+", "cold? / *[[a comment]]");
    let (words, punctuated) = side.finish();
    assert_eq!(
        crate::write::brackets::line(&words),
        "{ well } ( is ) + ( is it ) + { uh } was it ( the ) + cold /?"
    );
    assert_eq!(
        punctuated.texts.join(" "),
        "Well, is, is it, uh, was it the, cold?"
    );
    let types: Vec<EditType> = words
        .iter()
        .filter_map(|word| word.tags.edit_type)
        .collect();
    assert_eq!(
        types,
        [EditType::Repetition, EditType::Revision, EditType::Restart]
    );
}

//! What a main tier of the user's own file holds beside its words and tags: pauses, events, codes and spellings.
//! It is kept when the tier is written anew.

use juncture_transcript::Word;

use super::spelling::without_punctuation;
use crate::markup::Token;
use crate::markup::chat::{Item, TagCode, chunks, is_a_bullet, scan, split_terminator};
use crate::pairing::{letters_of, pair_up};

/// So many words may be retyped as another number of words, and still keep their markup.
pub const MOST_RETYPED: usize = 3;

#[derive(Default)]
pub struct TierMarkup {
    /// What stands before the first word.
    pub opening: Vec<String>,
    pub words: Vec<WordMarkup>,
    /// The codes after the terminator.
    pub postcodes: Vec<String>,
}

#[derive(Clone, Default)]
pub struct WordMarkup {
    /// The file's spelling, where that has marks of its own, as `go(ing)` and `doggie@c` do.
    pub spelling: Option<String>,
    /// The codes that apply to this word, or to a group that ends with it.
    pub codes: Vec<ScopedCode>,
    /// The pauses, events and signs between this word and the next.
    pub following: Vec<String>,
    pub terminator: Option<String>,
    pub has_bullet: bool,
}

#[derive(Clone)]
pub struct ScopedCode {
    pub text: String,
    /// It applies to this many words.
    pub length: usize,
}

/// A word as the tier had it.
struct OldWord {
    text: String,
    is_a_filler: bool,
}

impl TierMarkup {
    /// The markup of a tier, with an entry for each of the `words` that it is to hold now. `interposed` has the
    /// present text of each word that another speaker puts in.
    pub fn of(tier: &str, words: &[&Word], interposed: Vec<Option<String>>) -> Self {
        let (mut markup, old_words) = Self::parse(tier, interposed);
        let old_markup =
            std::mem::replace(&mut markup.words, vec![WordMarkup::default(); words.len()]);
        let old: Vec<String> = old_words
            .iter()
            .map(|word| letters_of(&word.text))
            .collect();
        let new: Vec<String> = words.iter().map(|word| letters_of(&word.text)).collect();
        let mut pairs = pair_up(&old, &new, MOST_RETYPED).into_iter().peekable();

        // For each old word, this has the number of new words before it.
        let mut places = Vec::new();
        let mut passed = 0;
        for (index, mut own) in old_markup.into_iter().enumerate() {
            let Some((_, place)) = pairs.next_if(|(old, _)| *old == index) else {
                places.push(passed);
                markup.keep_from_deleted(own, passed);
                continue;
            };
            places.push(place);
            passed = place + 1;
            for code in &mut own.codes {
                code.length = passed - places[index + 1 - code.length];
            }
            let spelling = own.spelling.take();
            own.spelling =
                spelling.and_then(|spelling| respelled(&spelling, &old_words[index], words[place]));
            markup.words[place] = own;
        }
        markup
    }

    /// What followed a deleted word goes to the last of the `passed` words.
    fn keep_from_deleted(&mut self, deleted: WordMarkup, passed: usize) {
        let Some(previous) = self.words[..passed].last_mut() else {
            return self.opening.extend(deleted.following);
        };
        previous.following.extend(deleted.following);
        previous.terminator = deleted.terminator.or(previous.terminator.take());
        previous.has_bullet |= deleted.has_bullet;
    }

    fn parse(tier: &str, interposed: Vec<Option<String>>) -> (Self, Vec<OldWord>) {
        let mut markup = Self::default();
        let mut words = Vec::new();
        let mut interposed = interposed.into_iter();
        let mut group_starts = Vec::new();
        // A code at this point would apply to this many words.
        let mut scope = 0;
        for chunk in chunks(tier) {
            if chunk == "<" {
                group_starts.push(words.len());
            } else if chunk == ">" {
                scope = group_starts
                    .pop()
                    .map_or(scope, |start| words.len() - start);
            } else if chunk.starts_with('[') {
                markup.add_code(chunk, scope);
            } else if is_a_bullet(chunk) {
                if let Some(last) = markup.words.last_mut() {
                    last.has_bullet = true;
                }
            } else if let [Item::Interposed { .. }] = scan(chunk)[..] {
                markup.following().extend(interposed.next().flatten());
                scope = 0;
            } else if chunk != "," {
                let found = markup.add_words(chunk);
                scope = found.len();
                words.extend(found);
            }
        }
        (markup, words)
    }

    fn following(&mut self) -> &mut Vec<String> {
        match self.words.last_mut() {
            Some(last) => &mut last.following,
            None => &mut self.opening,
        }
    }

    fn add_code(&mut self, code: &str, length: usize) {
        let text = Vec::from_iter(code.split_whitespace()).join(" ");
        match self.words.last_mut() {
            _ if TagCode::of(code).is_some() => {}
            _ if text.starts_with("[+ ") => self.postcodes.push(text),
            Some(last) if length > 0 => match last.codes.last_mut() {
                Some(earlier) if earlier.length == length => earlier.text += &format!(" {text}"),
                _ => last.codes.push(ScopedCode { text, length }),
            },
            _ => self.following().push(text),
        }
    }

    /// Returns the words in a chunk, which may be none.
    fn add_words(&mut self, chunk: &str) -> Vec<OldWord> {
        let (spelling, terminator) = split_terminator(chunk);
        let mut words = Vec::new();
        let mut is_a_filler = false;
        for item in scan(spelling) {
            match item {
                Item::Token(Token::OpenBraces(_)) => is_a_filler = true,
                Item::Token(Token::Word(text)) => words.push(OldWord { text, is_a_filler }),
                _ => {}
            }
        }
        match &words[..] {
            [] if spelling.is_empty() => {}
            [] => self.following().push(spelling.to_owned()),
            [word] if word.text != spelling || !spelling.chars().all(char::is_alphabetic) => {
                self.words.push(WordMarkup {
                    spelling: Some(spelling.trim_end_matches(',').to_owned()),
                    ..WordMarkup::default()
                })
            }
            plain => self
                .words
                .extend(plain.iter().map(|_| WordMarkup::default())),
        }
        if let Some(last) = self.words.last_mut().filter(|_| !terminator.is_empty()) {
            last.terminator = Some(terminator.to_owned());
        }
        words
    }
}

/// The old spelling, if it still fits the word. It gains or loses the mark of a filler.
fn respelled(spelling: &str, old: &OldWord, new: &Word) -> Option<String> {
    if without_punctuation(&old.text) != without_punctuation(&new.text) {
        return None;
    }
    match (old.is_a_filler, new.tags.filler.is_some()) {
        (true, false) => spelling.strip_prefix("&-").map(str::to_owned),
        (false, true) if spelling.contains(['&', '_', '+']) => None,
        (false, true) => {
            // An overlap bracket or an arrow stays in front.
            let word = spelling.trim_start_matches(|c: char| "⌈⌊↑↓°∆∇“".contains(c));
            let signs = &spelling[..spelling.len() - word.len()];
            Some(format!("{signs} &-{word}").trim_start().to_owned())
        }
        (true, true) | (false, false) => Some(spelling.to_owned()),
    }
}

//! Finds the marks in plain text, gives each the meaning that the conventions or custom give it, and counts them.

use std::collections::BTreeMap;
use std::ops::Range;

use juncture_base::Remedy;
use juncture_transcript::{FillerType, Mark};

use super::groups::group_mark;
use super::marked_turn::{Change, MarkedTurn, PIECE_END, Replacement};
use super::notation::Notation;
use super::signs::{SignHabits, sign_mark};
use super::token::{Braces, FoundMark, Style, Token};
use crate::choices::listed;
use crate::conventions::{Conventions, Meaning};
use crate::parsed::Speech;
use crate::report::{FoundMarks, Report};

const MOST_EXAMPLES: usize = 100;
const EXAMPLES_IN_A_NOTE: usize = 3;

pub struct MarkFinder<'a> {
    notation: Notation,
    habits: SignHabits,
    conventions: &'a Conventions,
    found: BTreeMap<(String, Meaning), Tally>,
}

#[derive(Default)]
struct Tally {
    count: usize,
    examples: Vec<String>,
    is_guess: bool,
}

/// The words of a text, for judging what kind of text it is.
pub fn spoken_words(text: &str) -> Vec<String> {
    let (notation, conventions) = (Notation::Plain(Style::Overlaps), Conventions::default());
    let mut tokens = Vec::new();
    let mut marked =
        MarkFinder::new(&Speech::default(), notation, &conventions).find([text].into_iter());
    marked.scan_next_piece(text, notation, &mut tokens);
    let words = tokens.into_iter().filter_map(|token| match token {
        Token::Word(word) if word.contains(char::is_alphanumeric) => Some(word),
        _ => None,
    });
    words.collect()
}

impl<'a> MarkFinder<'a> {
    pub fn new(speech: &Speech, notation: Notation, conventions: &'a Conventions) -> Self {
        Self {
            notation,
            habits: SignHabits::of(speech, conventions),
            conventions,
            found: BTreeMap::new(),
        }
    }

    pub fn find<'t>(&mut self, pieces: impl Iterator<Item = &'t str>) -> MarkedTurn {
        if !self.notation.has_conventional_marks() {
            return MarkedTurn::default();
        }
        let mut text = String::new();
        for piece in pieces {
            text += piece;
            text.push(PIECE_END);
        }
        let style = match self.notation {
            Notation::Plain(style) => style,
            _ => Style::Ordinary,
        };

        let mut changes = Vec::new();
        let mut at = 0;
        while let Some(letter) = text[at..].chars().next() {
            let mark = match letter {
                '(' | '[' | '{' | '<' => group_mark(&text, at, style),
                _ => None,
            };
            let starts_a_word =
                !letter.is_whitespace() && (at == 0 || text[..at].ends_with(char::is_whitespace));
            let mark = match mark {
                None if starts_a_word => {
                    sign_mark(&text, at, style, self.habits).or_else(|| self.stated_word(&text, at))
                }
                mark => mark,
            };
            at = match mark {
                Some(mark) => self.take(mark, &text, &mut changes),
                None => at + letter.len_utf8(),
            };
        }
        MarkedTurn::new(changes)
    }

    /// The conventions may make a mark of any word, such as `xxx`.
    fn stated_word(&self, text: &str, at: usize) -> Option<FoundMark> {
        if self.conventions.marks.is_empty() {
            return None;
        }
        let chunk = text[at..].split(char::is_whitespace).next()?;
        let spellings = [
            chunk,
            chunk.trim_end_matches(['.', ',', '?', '!', ';', ':']),
        ];
        let word = spellings
            .into_iter()
            .find(|word| self.conventions.marks.contains_key(*word))?;
        (!word.is_empty()).then(|| FoundMark::token(word, at..at + word.len(), Meaning::Said))
    }

    /// Counts a mark and adds its changes. Returns where the search for marks goes on.
    fn take(&mut self, mark: FoundMark, text: &str, changes: &mut Vec<Change>) -> usize {
        let whole = &text[mark.whole.clone()];
        let stated = [whole, &mark.kind]
            .into_iter()
            .find_map(|name| self.conventions.marks.get_key_value(name));
        let stands_as_it_is = self.notation == Notation::WordList && !whole.contains(PIECE_END);
        let meaning = match stated {
            Some((_, &meaning)) => meaning,
            None if stands_as_it_is => Meaning::Said,
            None => mark.usual,
        };

        let kind = stated.map_or(&mark.kind, |(name, _)| name);
        let tally = self.found.entry((kind.clone(), meaning)).or_default();
        tally.count += 1;
        tally.is_guess |= mark.may_be_speech && stated.is_none() && meaning == Meaning::Comment;
        if tally.examples.len() < MOST_EXAMPLES {
            let example = whole.replace(char::is_whitespace, " ");
            if !tally.examples.contains(&example) {
                tally.examples.push(example);
            }
        }

        changes.extend(changes_for(&mark, meaning, text));
        let has_brackets = mark.inside != mark.whole;
        match meaning {
            Meaning::Comment | Meaning::UnitEnd => mark.whole.end,
            _ if has_brackets => mark.inside.start,
            _ => mark.whole.end,
        }
    }

    pub fn report(self, report: &mut Report) {
        for ((kind, meaning), tally) in self.found {
            if tally.is_guess {
                let examples =
                    listed(&tally.examples[..tally.examples.len().min(EXAMPLES_IN_A_NOTE)]);
                let guess = format!(
                    "the marks of the kind {kind} were taken for comments, such as {examples}"
                );
                report.guess_with_remedy(Remedy::StateConventions, guess);
                report.unkept.marks.insert(kind.clone(), meaning);
            }
            report.marks.push(FoundMarks {
                kind,
                meaning,
                count: tally.count,
                examples: tally.examples,
            });
        }
    }
}

fn changes_for(mark: &FoundMark, meaning: Meaning, text: &str) -> Vec<Change> {
    let change = |range: Range<usize>, with| Change { range, with };
    let whole = |with| vec![change(mark.whole.clone(), with)];
    let around = |opening: Token, closing: Vec<Token>| {
        vec![
            change(
                mark.whole.start..mark.inside.start,
                Replacement::Tokens(vec![opening]),
            ),
            change(
                mark.inside.end..mark.whole.end,
                Replacement::Tokens(closing),
            ),
        ]
    };
    let braces = |kind| around(Token::OpenBraces(kind), vec![Token::CloseBraces]);
    let written = &text[mark.whole.clone()];
    match meaning {
        // The scanner would take a sign that stands alone for markup.
        Meaning::Said if mark.inside == mark.whole && !written.contains(char::is_alphanumeric) => {
            whole(Replacement::Tokens(vec![Token::Word(written.to_owned())]))
        }
        Meaning::Said => Vec::new(),
        Meaning::Comment if mark.is_inside_a_word => whole(Replacement::Nothing),
        Meaning::Comment => whole(Replacement::Space),
        Meaning::UnitEnd => whole(Replacement::Tokens(vec![Token::EndUnit(None)])),
        Meaning::Filler => braces(Braces::PauseOr(FillerType::DiscourseMarker)),
        Meaning::Aside => braces(Braces::Marked(Mark::Aside)),
        Meaning::Edit => around(
            Token::OpenRepair,
            vec![Token::Interruption(None), Token::CloseRepair],
        ),
    }
}

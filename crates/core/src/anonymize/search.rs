//! Finds the parts of a name among the tokens of a text.

use std::cmp::Ordering;

use juncture_formats::rewrite::Hit;

use super::tokens::{Token, joins};

/// A part of a name is made of at most so many tokens.
const MOST_TOKENS: usize = 12;
/// Two parts of a name are parted by at most so many characters, unless each stands on a line of its own.
const LONGEST_GAP: usize = 4;

/// These common words look like a short name with an "s".
const NO_POSSESSIVES: &str = "does goes this thus plus less days says ways hers ours";

pub struct Search<'a> {
    pub text: &'a str,
    pub tokens: Vec<Token>,
    pub has_a_row_a_word: bool,
}

impl Search<'_> {
    fn between(&self, token: usize, next: usize) -> &str {
        &self.text[self.tokens[token].range.end..self.tokens[next].range.start]
    }

    /// The words that could begin with a token, the shortest first: their letters, their last token and their end.
    pub fn spellings(&self, first: usize) -> Vec<(String, usize, usize)> {
        let mut spellings = Vec::new();
        let mut letters = String::new();
        for (last, token) in self.tokens.iter().enumerate().skip(first).take(MOST_TOKENS) {
            if last > first && !joins(self.between(last - 1, last)) {
                break;
            }
            letters += &token.letters;
            // "The Smiths", or a possessive without its apostrophe.
            if let Some(stem) = letters.strip_suffix('s')
                && self.text[token.range.clone()].ends_with(['s', 'S'])
                && token.letters.len() > 1
                && stem.len() > 2
                && !NO_POSSESSIVES.split(' ').any(|word| word == letters)
            {
                spellings.push((stem.to_owned(), last, token.range.end - 1));
            }
            spellings.push((letters.clone(), last, token.range.end));
        }
        spellings
    }

    /// The hits for the parts of a name, if they follow each other from this token on.
    pub fn phrase_at(&self, first: usize, phrase: &[(String, String)]) -> Option<Vec<Hit>> {
        let mut hits = Vec::new();
        let mut candidates = first..first + 1;
        for (part, pseudonym) in phrase {
            let spelled = |start: usize| {
                let (_, last, end) = self
                    .spellings(start)
                    .into_iter()
                    .find(|(letters, ..)| letters == part)?;
                Some((start, last, end))
            };
            let (start, last, end) = candidates.find_map(spelled)?;
            hits.push((self.tokens[start].range.start..end, pseudonym.clone()));
            candidates = self.followers(last);
        }
        let is_a_figure = phrase
            .iter()
            .all(|(part, _)| part.chars().all(char::is_numeric));
        (!is_a_figure || self.stands_alone(hits[0].0.start, hits[hits.len() - 1].0.end))
            .then_some(hits)
    }

    /// The tokens at which the next part of a name may begin.
    fn followers(&self, last: usize) -> std::ops::Range<usize> {
        let next = last + 1;
        let mut end = next;
        let mut line_breaks = 0;
        while end < self.tokens.len() && end - next < 4 * MOST_TOKENS {
            let gap = self.between(end - 1, end);
            line_breaks += gap.matches('\n').count();
            let is_adjacent = end == next && gap.chars().count() <= LONGEST_GAP;
            if !is_adjacent && (!self.has_a_row_a_word || line_breaks > 1) {
                break;
            }
            end += 1;
        }
        next..end
    }

    /// Whether some digits are no part of a time or a longer number, and do not count a subtitle.
    fn stands_alone(&self, start: usize, end: usize) -> bool {
        let (before, after) = (&self.text[..start], &self.text[end..]);
        let is_digit = |c: char| c.is_ascii_digit();
        let digits_after = |sign: char| {
            after.strip_prefix(sign).map_or(0, |rest| {
                rest.len() - rest.trim_start_matches(is_digit).len()
            })
        };
        let follows = |sign: char| {
            before
                .strip_suffix(sign)
                .is_some_and(|rest| rest.ends_with(is_digit))
        };
        let is_in_a_time = ['.', ':']
            .into_iter()
            .any(|sign| follows(sign) || digits_after(sign) > 0);
        let is_in_thousands = digits_after(',') == 3 || (follows(',') && end - start == 3);
        let counts_a_subtitle = after
            .strip_prefix('\n')
            .and_then(|rest| rest.lines().next())
            .is_some_and(|line| line.contains("-->"));
        !(is_in_a_time || is_in_thousands || counts_a_subtitle)
    }
}

/// Widens a hit, or adds to its pseudonym, so that it parts no pair of brackets, as it would in "(Ka)therine".
pub fn keep_brackets_paired(text: &str, (range, pseudonym): &mut Hit) {
    for (open, close) in [('(', ')'), ('[', ']'), ('⌈', '⌉'), ('⌊', '⌋')] {
        let inside = &text[range.clone()];
        match inside
            .matches(open)
            .count()
            .cmp(&inside.matches(close).count())
        {
            Ordering::Less if text[..range.start].ends_with(open) => range.start -= open.len_utf8(),
            Ordering::Less => pseudonym.push(close),
            Ordering::Greater if text[range.end..].starts_with(close) => {
                range.end += close.len_utf8()
            }
            Ordering::Greater => pseudonym.insert(0, open),
            Ordering::Equal => {}
        }
    }
}

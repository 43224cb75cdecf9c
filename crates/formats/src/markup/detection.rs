//! Finds which notation a text is in.

use std::collections::HashSet;

use juncture_base::Remedy;

use super::brackets::is_bracket_notation;
use super::groups::{Bracket, group_at, is_pause};
use super::notation::Notation;
use super::token::Style;
use super::vocabulary::{is_hesitation, names_a_noise};
use crate::clock::stamp;
use crate::conventions::{Conventions, Meaning};
use crate::parsed::Turn;
use crate::report::Report;
use crate::text::share;

const SQUARE_BRACKETS: &str = "[…]";
/// So many pieces are enough to tell the notation by.
const PIECES_LOOKED_AT: usize = 20_000;

impl Notation {
    /// Finds the notation from the signs in the text.
    pub fn of(turns: &[Turn], conventions: &Conventions, report: &mut Report) -> Self {
        let pieces = turns.iter().flat_map(|turn| &turn.pieces);
        let texts: Vec<&str> = pieces
            .take(PIECES_LOOKED_AT)
            .map(|piece| piece.word.text.as_str())
            .collect();
        let (notation, name) = if let Some(found) = tagged_notation(&texts) {
            found
        } else if let Some(found) = analysts_style(&texts) {
            found
        } else if let Some(&meaning) = conventions.marks.get(SQUARE_BRACKETS) {
            return Self::Plain(if meaning == Meaning::Said {
                Style::Overlaps
            } else {
                Style::Ordinary
            });
        } else if brackets_mark_overlap(turns) {
            let guess =
                "square brackets were taken to mark overlap, so the words in them are speech";
            report.guess_with_remedy(Remedy::StateConventions, guess);
            report
                .unkept
                .marks
                .insert(SQUARE_BRACKETS.to_owned(), Meaning::Said);
            return Self::Plain(Style::Overlaps);
        } else {
            return Self::Plain(Style::Ordinary);
        };
        report.name_variant(name);
        notation
    }
}

fn count_with(texts: &[&str], has_it: impl Fn(&str) -> bool) -> usize {
    texts.iter().filter(|text| has_it(text)).count()
}

/// Whether a plus sign stands between the two brackets.
fn has_repair(text: &str, open: char, close: char) -> bool {
    text.split(open)
        .skip(1)
        .any(|after| match after.split_once(close) {
            Some((inside, _)) => inside.contains(" +") || inside.contains("+ "),
            None => false,
        })
}

fn tagged_notation(texts: &[&str]) -> Option<(Notation, &'static str)> {
    let fillers = count_with(texts, |text| {
        ["{F ", "{D ", "{C "].iter().any(|mark| text.contains(mark))
    });
    let square = count_with(texts, |text| has_repair(text, '[', ']'));
    let round = count_with(texts, |text| has_repair(text, '(', ')'));
    let slashes = count_with(texts, |text| {
        text.trim_end().ends_with('/') && !text.ends_with("//")
    });
    // A sum in brackets is rare, but one alone proves nothing in a long text.
    let enough = 1 + texts.len() / 100;
    if fillers == 0 && square < enough && is_bracket_notation(texts.iter().copied()) {
        return Some((Notation::Brackets, "bracket notation"));
    }
    // Unlike the Treebank, a typist puts no space inside the brackets of a comment.
    let spaced = count_with(texts, |text| {
        text.contains("[ ") && text.contains(" ]") && has_repair(text, '[', ']')
    });
    if fillers == 0 && spaced < enough && square.max(round) < enough.max(2) {
        return None;
    }
    if square > round || (round == 0 && slashes > 0) {
        Some((Notation::Treebank, "Treebank markup"))
    } else {
        Some((Notation::Duel, "DUEL markup"))
    }
}

/// The systems of conversation analysis show in their pauses, and in signs inside words.
fn analysts_style(texts: &[&str]) -> Option<(Notation, &'static str)> {
    let with_any =
        |signs: &[&str]| count_with(texts, |text| signs.iter().any(|sign| text.contains(sign)));
    let enough = 2.max(texts.len() / 50);

    let lengthened_by_equals = count_with(texts, |text| has_inside_a_word(text, '='));
    if with_any(&["(H)", "(Hx)", "(TSK)"]) > 0
        && with_any(&["..", "(H)"]) + lengthened_by_equals >= enough
    {
        return Some((Notation::Plain(Style::DuBois), "Du Bois's conventions"));
    }
    let pauses = count_with(texts, has_a_measured_pause);
    let lengthened = count_with(texts, |text| {
        has_inside_a_word(text, ':') || text.contains("::")
    });
    let gat = with_any(&["(-)", "(--)", "(---)", "°h ", "°hh", "hh°", "<<"]);
    let voice = with_any(&["°", "↑", "↓", ".hh", "=[", "]=", "(("]);
    let latched = count_with(texts, |text| {
        text.trim().starts_with('=') || text.trim().ends_with('=')
    });
    // Pauses alone are not enough: recognizers and many typists mark them too.
    let delivery = lengthened + gat + voice + latched;
    if delivery == 0 || pauses + lengthened + latched == 0 || pauses + delivery < enough {
        return None;
    }
    if gat > 0 {
        Some((Notation::Plain(Style::Gat), "GAT 2"))
    } else {
        Some((Notation::Plain(Style::Jefferson), "Jefferson's conventions"))
    }
}

fn has_inside_a_word(text: &str, sign: char) -> bool {
    text.match_indices(sign).any(|(at, _)| {
        text[..at].ends_with(char::is_lowercase) && text[at + 1..].starts_with(char::is_lowercase)
    })
}

fn has_a_measured_pause(text: &str) -> bool {
    groups_in(text, Bracket::Round).any(|inside| is_pause(inside) && !inside.contains("pause"))
}

fn groups_in(text: &str, bracket: Bracket) -> impl Iterator<Item = &str> {
    let starts = text.match_indices(['(', '[']);
    starts.filter_map(move |(at, _)| Some(group_at(&text[at..], &[bracket])?.inside))
}

/// Overlap is marked on both speakers, and is made of the same words as the rest. Comments are neither.
fn brackets_mark_overlap(turns: &[Turn]) -> bool {
    struct Marked<'a> {
        turn: &'a Turn,
        /// The turn's place in the order of speaking.
        rank: usize,
        groups: Vec<&'a str>,
    }
    let mut ordered: Vec<&Turn> = turns.iter().collect();
    if turns.iter().all(|turn| turn.start.is_some()) {
        let start = |turn: &Turn| turn.start.unwrap_or_default();
        ordered.sort_by(|a, b| start(a).total_cmp(&start(b)));
    }
    let mut marked = Vec::new();
    for (rank, turn) in ordered.into_iter().enumerate() {
        let texts = turn.pieces.iter().map(|piece| piece.word.text.as_str());
        let mut groups: Vec<&str> = texts
            .flat_map(|text| groups_in(text, Bracket::Square))
            .collect();
        groups.retain(|inside| may_be_speech(inside));
        if !groups.is_empty() {
            marked.push(Marked { turn, rank, groups });
        }
    }
    if marked.len() < 2 {
        return false;
    }
    let are_a_pair =
        |a: &Marked, b: &Marked| b.rank - a.rank <= 2 && a.turn.speaker != b.turn.speaker;
    let paired = share(marked.windows(2), |pair| are_a_pair(&pair[0], &pair[1]));
    let groups: Vec<&str> = marked.into_iter().flat_map(|turn| turn.groups).collect();
    let kinds = HashSet::<&str>::from_iter(groups.iter().copied()).len();
    // A few placeholders such as [name] come back again and again.
    let is_varied = 4 * kinds > groups.len();
    let ends_a_sentence = share(&groups, |inside| {
        inside.trim_end().ends_with(['.', ',', '?', '-'])
    });
    is_varied && (paired >= 0.4 || (groups.len() >= 5 && ends_a_sentence >= 0.4))
}

/// A bare `[um]` is said too, but typists bracket it without any overlap.
fn may_be_speech(inside: &str) -> bool {
    let is_a_bare_filler = inside.chars().all(char::is_alphabetic) && is_hesitation(inside);
    !is_a_bare_filler
        && inside.contains(char::is_alphabetic)
        && !names_a_noise(inside)
        && stamp(inside).is_none()
}

//! Cuts an SU into cues that can be read: at most two lines of 42 characters, for at most 7 seconds.

use std::ops::Range;

use juncture_transcript::spelling::running_text;
use juncture_transcript::{Word, clean_words};
use unicode_segmentation::UnicodeSegmentation;

pub const LONGEST_LINE: usize = 42;
const LONGEST_SECONDS: f64 = 7.0;
/// A pause of so many seconds is as good a place for a cut as a comma.
const CLEAR_PAUSE: f64 = 0.4;
/// A cue that stood through a silence of so many seconds would give its last words away.
const LONG_PAUSE: f64 = 2.0;
/// The costs of cuts are in units of a cut at an ordinary space. Each further cue costs this much.
const CUE_COST: f64 = 0.6;

pub struct Cue {
    pub time: Range<f64>,
    pub lines: Vec<String>,
}

/// A word, or a part of one that is too long for a line.
struct Piece {
    text: String,
    length: usize,
    time: Range<f64>,
    /// The silence after it, in seconds. It is 0 where that is not known.
    pause: f64,
}

impl Piece {
    fn new(text: String, time: Range<f64>) -> Self {
        let length = text.chars().count();
        Self {
            text,
            length,
            time,
            pause: 0.0,
        }
    }

    /// How bad it is to end a cue or a line here. A short word usually belongs with the next one.
    fn cost_of_a_cut(&self) -> f64 {
        if !self
            .text
            .ends_with(|c: char| c.is_alphanumeric() || "-'%".contains(c))
        {
            return 0.0;
        }
        let cost = if self.length <= 3 { 1.5 } else { 1.0 };
        cost * (1.0 - 0.9 * (self.pause / CLEAR_PAUSE).min(1.0))
    }
}

/// The cues of a unit's clean text. Each starts with the `label`, which must fit on a line.
pub fn cues(words: &[Word], label: Option<&str>) -> Vec<Cue> {
    let label = label.map(|label| Piece::new(label.to_owned(), 0.0..0.0));
    let pieces = pieces(words);
    let labelled = |range: Range<usize>| Vec::from_iter(label.iter().chain(&pieces[range]));

    // For each number of pieces, this has the least cost of cutting them, and where their last cue starts.
    let mut best = vec![(0.0, 0)];
    for end in 1..=pieces.len() {
        let mut options = Vec::new();
        for first in (0..end).rev() {
            let is_too_slow = pieces[end - 1].time.end - pieces[first].time.start > LONGEST_SECONDS;
            let holds_a_silence = pieces[first].pause >= LONG_PAUSE;
            let shown = labelled(first..end);
            let line_break = line_break(&shown)
                .filter(|_| first + 1 == end || !(is_too_slow || holds_a_silence));
            let Some((_, break_cost)) = line_break else {
                break;
            };
            let emptiness = 1.0 - length(&shown) as f64 / (2 * LONGEST_LINE) as f64;
            let cost =
                CUE_COST + pieces[end - 1].cost_of_a_cut() + emptiness.powi(2) + break_cost / 4.0;
            options.push((best[first].0 + cost, first));
        }
        let cheapest = options
            .into_iter()
            .min_by(|a: &(f64, usize), b| a.0.total_cmp(&b.0));
        best.push(cheapest.unwrap_or((best[end - 1].0, end - 1)));
    }

    let mut cues = Vec::new();
    let mut end = pieces.len();
    while end > 0 {
        let first = best[end].1;
        let start = pieces[first].time.start;
        cues.push(Cue {
            time: start
                ..pieces[end - 1]
                    .time
                    .end
                    .clamp(start + 0.001, start + LONGEST_SECONDS),
            lines: lines(&labelled(first..end)),
        });
        end = first;
    }
    cues.reverse();
    cues
}

fn pieces(words: &[Word]) -> Vec<Piece> {
    let kept = clean_words(words);
    let mut pieces: Vec<Piece> = Vec::new();
    for (place, (index, text)) in kept.iter().enumerate() {
        let word = &words[*index];
        let parts: Vec<String> = text
            .split(|c: char| c.is_whitespace() || c.is_control())
            .flat_map(cut_to_lines)
            .collect();
        let count = parts.len() as f64;
        let edge = |part: usize| word.start + word.duration() * part as f64 / count;
        for (part, text) in parts.into_iter().enumerate() {
            pieces.push(Piece::new(text, edge(part)..edge(part + 1)));
        }
        if let Some((last, (next, _))) = pieces.last_mut().zip(kept.get(place + 1)) {
            last.pause = word.pause_until(&words[*next]).unwrap_or(0.0);
        }
    }
    pieces
}

/// A script without spaces has words that are longer than a line. A letter keeps its accents.
fn cut_to_lines(word: &str) -> Vec<String> {
    let mut parts: Vec<String> = Vec::new();
    for letter in word.graphemes(true) {
        match parts.last_mut() {
            Some(part) if part.chars().count() + letter.chars().count() <= LONGEST_LINE => {
                *part += letter
            }
            _ => parts.push(letter.to_owned()),
        }
    }
    parts
}

fn length(pieces: &[&Piece]) -> usize {
    let with_spaces: usize = pieces.iter().map(|piece| piece.length + 1).sum();
    with_spaces.saturating_sub(1)
}

/// The number of pieces on the first line, and the cost of ending it there. There is none if two lines are too few.
fn line_break(pieces: &[&Piece]) -> Option<(usize, f64)> {
    let whole = length(pieces);
    if whole <= LONGEST_LINE {
        return Some((pieces.len(), 0.0));
    }
    let option = |count: usize| {
        let upper = length(&pieces[..count]);
        let lower = whole - upper - 1;
        let unevenness = upper.abs_diff(lower) as f64 / LONGEST_LINE as f64;
        let cost = pieces[count - 1].cost_of_a_cut() + 2.0 * unevenness;
        (upper.max(lower) <= LONGEST_LINE).then_some((count, cost))
    };
    let options = (1..pieces.len()).filter_map(option);
    options.min_by(|a, b| a.1.total_cmp(&b.1))
}

fn lines(pieces: &[&Piece]) -> Vec<String> {
    let count = line_break(pieces).map_or(pieces.len(), |(count, _)| count);
    let line = |pieces: &[&Piece]| running_text(pieces.iter().map(|piece| &*piece.text));
    let both = [&pieces[..count], &pieces[count..]].into_iter();
    both.filter(|pieces| !pieces.is_empty()).map(line).collect()
}

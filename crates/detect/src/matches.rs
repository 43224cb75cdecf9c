//! Repeats across a boundary, which may have fillers between their halves (thesis §4.3.2).

use juncture_transcript::spelling::is_filled_pause;

const ONE_WORD_MARKERS: [&str; 8] = [
    "actually",
    "anyway",
    "basically",
    "like",
    "now",
    "see",
    "so",
    "well",
];
const TWO_WORD_MARKERS: [[&str; 2]; 4] = [
    ["i", "mean"],
    ["let's", "see"],
    ["you", "know"],
    ["you", "see"],
];
/// At most this many fillers in a row are skipped.
const MAX_FILLERS: usize = 4;

/// How many words at `index` could be one filler: 0, 1 or 2.
pub fn filler_length(words: &[&str], index: usize) -> usize {
    match words.get(index..) {
        Some([first, second, ..]) if TWO_WORD_MARKERS.contains(&[first, second]) => 2,
        Some([first, ..]) if is_filled_pause(first) || ONE_WORD_MARKERS.contains(first) => 1,
        _ => 0,
    }
}

/// The first word from `index` on that could not be a filler.
pub fn past_fillers(words: &[&str], index: usize) -> usize {
    let mut next = index;
    for _ in 0..MAX_FILLERS {
        let length = filler_length(words, next);
        if length == 0 {
            break;
        }
        next += length;
    }
    next
}

/// Whether `later` says `word` again: as the same word, with another contraction, or as the whole
/// of a fragment.
pub fn says_again(word: &str, later: &str) -> bool {
    if without_contraction(word) == without_contraction(later) {
        return true;
    }
    match word.strip_suffix('-') {
        Some(stem) => later.starts_with(stem),
        None => false,
    }
}

/// The part of a word before its apostrophe.
fn without_contraction(word: &str) -> &str {
    word.split_once('\'').map_or(word, |(stem, _)| stem)
}

/// Words before a boundary that are said again after it.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Match {
    /// How many words back from the boundary the repeat starts, or 0 if there is no repeat.
    pub distance: usize,
    /// How many of those words are said again. An exact match has them all.
    pub length: usize,
}

impl Match {
    /// The longest repeat that starts up to `reach` words before the boundary after `index`, and
    /// starts again at one of `resumes`. `same` compares two of the `word_count` words by position.
    pub fn find(
        index: usize,
        resumes: [usize; 2],
        word_count: usize,
        reach: usize,
        same: impl Fn(usize, usize) -> bool,
    ) -> Self {
        let boundary = index + 1;
        let mut best = Self::default();
        for resume in resumes {
            let words_left = word_count.saturating_sub(resume);
            for distance in 1..=reach.min(boundary) {
                let start = boundary - distance;
                let length = (0..distance.min(words_left))
                    .take_while(|offset| same(start + offset, resume + offset))
                    .count();
                if length > best.length {
                    best = Self { distance, length };
                }
            }
        }
        best
    }

    /// How many words before the boundary the repeat leaves out, or NaN if there is no repeat.
    pub fn shortfall(self) -> f32 {
        if self.length == 0 {
            f32::NAN
        } else {
            (self.distance - self.length) as f32
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Checks the repeat across the boundary that `|` marks.
    fn check(text: &str, distance: usize, length: usize) {
        let boundary = text.split(' ').position(|word| word == "|").unwrap();
        let words: Vec<&str> = text.split(' ').filter(|word| *word != "|").collect();
        let resumes = [boundary, past_fillers(&words, boundary)];
        let same = |a: usize, b: usize| says_again(words[a], words[b]);

        let found = Match::find(boundary - 1, resumes, words.len(), 4, same);
        assert_eq!(found, Match { distance, length }, "{text}");
    }

    #[test]
    fn repeats_are_found_across_fillers() {
        check("and it was | uh you know it was cold", 2, 2);
        check("to the big | to the small one", 3, 2);
        check("on th- | the table", 1, 1);
        check("so | so what", 1, 1);
        check("it was | cold", 0, 0);
    }
}

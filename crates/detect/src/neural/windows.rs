//! Cuts a speaker's words into the overlapping windows that the network reads.

use std::ops::Range;

/// The most words that the network reads at a time.
pub const WINDOW: usize = 96;
/// Windows overlap so that each word has this much context on both sides.
const MARGIN: usize = 16;

#[derive(Debug, PartialEq)]
pub struct Window {
    /// The words that the network reads.
    pub visible: Range<usize>,
    /// The visible words that take their probabilities from this window.
    pub decided: Range<usize>,
}

/// The windows that decide the `wanted` words, out of a speaker's `word_count`. A word is decided with
/// the same words in view whatever part is asked for.
pub fn windows_deciding(wanted: &Range<usize>, word_count: usize) -> Vec<Window> {
    let last_start = word_count.saturating_sub(WINDOW);
    let mut windows = Vec::new();
    let mut first_undecided = 0;
    while first_undecided < word_count {
        let start = first_undecided.saturating_sub(MARGIN).min(last_start);
        let end = (start + WINDOW).min(word_count);
        let decided_end = if end == word_count { end } else { end - MARGIN };

        let decided = first_undecided.max(wanted.start)..decided_end.min(wanted.end);
        if !decided.is_empty() {
            windows.push(Window {
                visible: start..end,
                decided,
            });
        }
        first_undecided = decided_end;
    }
    windows
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn windows_decide_each_word_once_and_with_context() {
        for count in [0, 1, 96, 97, 160, 161, 1000] {
            let mut decided_words = Vec::new();
            for Window { visible, decided } in windows_deciding(&(0..count), count) {
                assert!(visible.start <= decided.start.saturating_sub(MARGIN));
                assert!(visible.end >= count.min(decided.end + MARGIN));
                decided_words.extend(decided);
            }
            assert_eq!(decided_words, Vec::from_iter(0..count));
        }
    }

    #[test]
    fn a_part_is_decided_in_the_same_windows_as_the_whole() {
        let whole = windows_deciding(&(0..1000), 1000);
        let expected = Window {
            visible: whole[1].visible.clone(),
            decided: 100..110,
        };
        assert_eq!(windows_deciding(&(100..110), 1000), [expected]);
    }
}

//! Words in scripts that run from right to left. The font's shaper turns their letters, and the rest is done here.

use std::borrow::Cow;

use eframe::egui::{Align, Layout, Ui, vec2};
use juncture_transcript::Word;

/// Whether a letter is Hebrew, Arabic or of a neighbouring script.
fn is_right_to_left(letter: char) -> bool {
    matches!(letter, '\u{590}'..='\u{8ff}' | '\u{fb1d}'..='\u{fdff}' | '\u{fe70}'..='\u{fefc}')
}

/// Whether a word runs from right to left, going by its first letter. A number or a sign has no direction.
pub fn runs_leftward(word: &str) -> Option<bool> {
    word.chars()
        .find(|letter| letter.is_alphabetic())
        .map(is_right_to_left)
}

/// Some words run in the direction of most of them.
pub fn run_leftward<'a>(words: impl IntoIterator<Item = &'a Word>) -> bool {
    let directions = words
        .into_iter()
        .filter_map(|word| runs_leftward(&word.text));
    directions
        .map(|is_leftward| if is_leftward { 1 } else { -1 })
        .sum::<isize>()
        > 0
}

/// Like `horizontal_wrapped`, in either direction.
pub fn wrapped_ui(ui: &mut Ui, is_leftward: bool, add: impl FnOnce(&mut Ui)) {
    let layout = if is_leftward {
        Layout::right_to_left(Align::Center)
    } else {
        Layout::left_to_right(Align::Center)
    };
    let size = vec2(
        ui.available_size_before_wrap().x,
        ui.spacing().interact_size.y,
    );
    ui.allocate_ui_with_layout(size, layout.with_main_wrap(true), add);
}

/// A word as it is drawn. Latin punctuation is shaped apart from right-to-left letters, and so has to change sides.
pub fn as_drawn(word: &str) -> Cow<'_, str> {
    as_drawn_in_line(word, false)
}

/// Like [`as_drawn`], but the punctuation of a number goes by the direction of its line.
pub fn as_drawn_in_line(word: &str, is_leftward: bool) -> Cow<'_, str> {
    if !runs_leftward(word).unwrap_or(is_leftward) {
        return word.into();
    }
    let is_a_mark = |letter: char| !letter.is_alphanumeric() && !is_right_to_left(letter);
    let rest = word.trim_start_matches(is_a_mark);
    let letters = rest.trim_end_matches(is_a_mark);
    let turned = |marks: &str| String::from_iter(marks.chars().rev().map(mirrored));
    (turned(&rest[letters.len()..]) + letters + &turned(&word[..word.len() - rest.len()])).into()
}

fn mirrored(mark: char) -> char {
    let pairs = [('(', ')'), ('[', ']'), ('«', '»')]
        .into_iter()
        .flat_map(|(open, close)| [(open, close), (close, open)]);
    pairs
        .into_iter()
        .find(|(own, _)| *own == mark)
        .map_or(mark, |(_, other)| other)
}

/// The places of a line's words from left to right, each with whether it runs leftward. Words of the other direction than
/// the line's keep their own order, with the numbers between them.
pub fn from_left_to_right<'a>(
    words: impl Iterator<Item = &'a str>,
    is_leftward: bool,
) -> Vec<(usize, bool)> {
    let own: Vec<Option<bool>> = words.map(runs_leftward).collect();
    let direction = |place: usize| {
        let before = own[..=place].iter().rev().flatten().next();
        let after = own[place..].iter().flatten().next();
        before
            .filter(|_| before == after)
            .copied()
            .unwrap_or(is_leftward)
    };
    let mut places = Vec::from_iter((0..own.len()).map(|place| (place, direction(place))));
    for run in places
        .chunk_by_mut(|a, b| a.1 == b.1)
        .filter(|run| run[0].1 != is_leftward)
    {
        run.reverse();
    }
    if is_leftward {
        places.reverse();
    }
    places
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn words_and_marks_are_ordered_as_a_reader_expects() {
        let order = |text: &str, is_leftward| {
            Vec::from_iter(
                from_left_to_right(text.split(' '), is_leftward)
                    .into_iter()
                    .map(|(place, _)| place),
            )
        };
        assert_eq!(order("אני גר New York 5 שנים", true), [5, 4, 2, 3, 1, 0]);
        assert_eq!(order("he said בוקר טוב twice", false), [0, 1, 3, 2, 4]);
        assert_eq!(as_drawn("(כן)?"), "?(כן)");
        assert_eq!(as_drawn_in_line("2.5.", true), ".2.5");
        assert_eq!(as_drawn("نعم،"), "نعم،");
    }
}

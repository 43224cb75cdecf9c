//! The public releases that the bundled models learn from. Their test parts are never opened.

pub mod ami;
mod side;
pub mod swda;

use juncture_transcript::{Layer, SuType, Timing, Word, regions};

/// No word is shorter, in seconds.
const SHORTEST: f64 = 0.02;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Part {
    Train,
    Dev,
}

/// How the words of an imported corpus are written.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Style {
    /// In lower case, without punctuation.
    Bare,
    /// With the transcribers' capitals, commas, full stops and question marks.
    Punctuated,
}

/// A word without punctuation, if anything is left.
fn letters(text: &str) -> Option<String> {
    let kept: String = text
        .chars()
        .filter(|&c| c.is_ascii_alphanumeric() || "'&-".contains(c))
        .collect();
    kept.contains(|c: char| c.is_ascii_alphanumeric())
        .then(|| kept.trim_start_matches('-').to_owned())
}

/// A word in lower case without punctuation, if anything is left.
fn bare(text: &str) -> Option<String> {
    Some(letters(text)?.to_lowercase())
}

/// One speaker's words in [`Style::Punctuated`].
#[derive(Default)]
pub struct Punctuated {
    texts: Vec<String>,
}

impl Punctuated {
    const MARKS: [char; 4] = [',', '.', '?', '!'];

    /// Gives the last word the mark that ends `token`, unless it has one.
    fn add_mark(&mut self, token: &str) {
        let token =
            token.trim_end_matches(|c: char| c.is_ascii_punctuation() && !Self::MARKS.contains(&c));
        if let Some(mark) = token.chars().last().filter(|c| Self::MARKS.contains(c))
            && let Some(last) = self.texts.last_mut()
            && !last.ends_with(Self::MARKS)
        {
            last.push(mark);
        }
    }

    /// Writes the bare `words` in `style`.
    fn restyle(self, words: &mut [Word], style: Style) {
        if style == Style::Punctuated {
            for (word, text) in words.iter_mut().zip(self.texts) {
                word.text = text;
            }
        }
    }
}

/// Makes one speaker's words follow each other, and ends each edit in an IP. A word without times follows the one before.
fn tidy(words: &mut [Word]) {
    // Many times lie on a half, where multiplying by 1000 would tip the rounding.
    let millis = |time: f64| format!("{time:.3}").parse().unwrap_or(time);
    let mut reached = 0.0_f64;
    for word in words.iter_mut() {
        word.start = reached.max(word.start);
        reached = (word.start + SHORTEST).max(word.end);
        word.start = millis(word.start);
        word.end = millis(reached);
        word.set_timing(Timing::Given);
    }
    for region in regions(words, Layer::Edit) {
        words[region.end - 1].tags.ip = true;
    }
}

/// Words after a speaker's last SU make an incomplete one.
fn close_last_unit(words: &mut [Word]) {
    if let Some(last) = words.last_mut() {
        last.tags.su.get_or_insert(SuType::Incomplete);
    }
}

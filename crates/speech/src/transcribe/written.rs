//! Makes words of the tokens that Whisper writes. A token may be part of a letter, or hold several words.

use std::ops::Range;

use juncture_transcript::spelling::cut_unspaced;

/// Inside a word, a run of up to this many letters that comes this often in a row is a loop, and is cut to two.
const LONGEST_LOOP: usize = 12;
const LOOP_REPEATS: usize = 5;

pub struct WrittenToken<'a> {
    pub bytes: &'a [u8],
    /// The attention to each frame of the piece, while the token was read.
    pub attention: Vec<f32>,
    pub log_probability: f32,
    /// The probability of its letters, whatever their case and whatever punctuation comes before them.
    pub of_letters: f32,
}

#[derive(Default)]
pub struct WrittenWord {
    /// The word with its punctuation.
    pub text: String,
    /// For each of its tokens but punctuation, the attention to each frame of the piece.
    pub attention: Vec<Vec<f32>>,
    /// The log probability of the word's least probable token, not counting punctuation.
    pub log_probability: f32,
    /// The like probability of its letters alone.
    pub probability: Option<f32>,
}

/// Whether a token has a letter or a digit, or part of one.
pub fn has_letters(token: &[u8]) -> bool {
    token
        .utf8_chunks()
        .any(|chunk| !chunk.invalid().is_empty() || chunk.valid().contains(char::is_alphanumeric))
}

pub fn words_of(tokens: &[WrittenToken]) -> Vec<WrittenWord> {
    let mut bytes = Vec::new();
    let mut token_of_byte = Vec::new();
    for (index, token) in tokens.iter().enumerate() {
        bytes.extend(token.bytes);
        token_of_byte.resize(bytes.len(), index);
    }
    // A letter that was left unfinished becomes spaces, so that all others keep their places.
    let text: String = bytes
        .utf8_chunks()
        .map(|chunk| chunk.valid().to_owned() + &" ".repeat(chunk.invalid().len()))
        .collect();

    let mut words: Vec<WrittenWord> = Vec::new();
    for place in places_of_words(&text) {
        let spelled = without_loops(&text[place.clone()]);
        if !spelled.contains(char::is_alphanumeric) {
            // French puts a space before these marks.
            if let Some(last) = words.last_mut().filter(|last| {
                last.text.ends_with(char::is_alphanumeric) && spelled.starts_with(['?', '!', ':'])
            }) {
                last.text += &spelled;
            }
            continue;
        }
        let own =
            &tokens[token_of_byte[place.start]..=token_of_byte[place.start + spelled.len() - 1]];
        let spoken = own.iter().filter(|token| has_letters(token.bytes));
        words.push(WrittenWord {
            text: spelled,
            attention: spoken
                .clone()
                .map(|token| token.attention.clone())
                .collect(),
            log_probability: spoken
                .clone()
                .map(|token| token.log_probability)
                .fold(0.0, f32::min),
            probability: spoken.map(|token| token.of_letters).reduce(f32::min),
        });
    }
    words
}

fn places_of_words(text: &str) -> Vec<Range<usize>> {
    let mut places = Vec::new();
    let mut start = 0;
    for (at, letter) in text.char_indices().chain([(text.len(), ' ')]) {
        // Whisper sometimes leaves out the space after a sentence.
        let before = &text[start..at];
        let follows_a_stop =
            letter.is_alphanumeric() && (before.ends_with(['?', '!']) || before.ends_with("..."));
        if letter == ' ' || follows_a_stop {
            for word in cut_unspaced(before)
                .into_iter()
                .filter(|word| !word.is_empty())
            {
                places.push(start..start + word.len());
                start += word.len();
            }
            start = at + usize::from(letter == ' ');
        }
    }
    places
}

/// A word such as "Mm-hm-hm-hm-hm-hm…" up to its second repeat. A number may have any digits.
fn without_loops(word: &str) -> String {
    let letters: Vec<char> = word.chars().collect();
    let end_of_loop = |first: usize| {
        let rest = &letters[first..];
        let loops = |&length: &usize| {
            let repeats = rest
                .chunks_exact(length)
                .take_while(|run| rest.starts_with(run));
            repeats.count() >= LOOP_REPEATS
                && rest[..length].iter().any(|letter| letter.is_alphabetic())
        };
        (1..=LONGEST_LOOP)
            .find(loops)
            .map(|length| first + 2 * length)
    };
    match (0..letters.len()).find_map(end_of_loop) {
        Some(end) => {
            // The last syllable is kept whole.
            let rest = letters[end..]
                .iter()
                .take(LONGEST_LOOP)
                .position(|letter| !letter.is_alphabetic());
            String::from_iter(&letters[..end + rest.unwrap_or(0)])
                .trim_end_matches('-')
                .to_owned()
        }
        None => word.to_owned(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The words, each with the number of its tokens.
    fn words(tokens: &[&[u8]]) -> String {
        let token = |&bytes| WrittenToken {
            bytes,
            attention: Vec::new(),
            log_probability: 0.0,
            of_letters: 1.0,
        };
        let words = words_of(&Vec::from_iter(tokens.iter().map(token)));
        Vec::from_iter(
            words
                .iter()
                .map(|word| format!("{}{}", word.text, word.attention.len())),
        )
        .join(" ")
    }

    #[test]
    fn tokens_become_words_in_any_script() {
        assert_eq!(
            words(&[b" Why", b"?", b"So", b" go", b"ing", b" -"]),
            "Why?1 So1 going2"
        );
        assert_eq!(
            words(&[b" d", b"\xc3", b"\xa9j", "à".as_bytes(), b" ?", b" x\xc3"]),
            "déjà?4 x1"
        );
        assert_eq!(
            words(&["我们昨".as_bytes(), "天".as_bytes(), "。".as_bytes()]),
            "我们1 昨天。2"
        );
    }

    #[test]
    fn a_loop_inside_a_word_is_cut() {
        let looping = [&[&b" Mm"[..]][..], &[&b"-hm"[..]; 120]].concat();
        assert_eq!(words(&looping), "Mm-hm-hm3");
        assert_eq!(words(&[b" 1", b"000", b"000"]), "10000003");
    }
}

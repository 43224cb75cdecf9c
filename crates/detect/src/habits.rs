//! A transcriber's habits of punctuation and case.

use juncture_transcript::spelling::{Mark, Tokens};

/// A transcriber marks sentences if there is a full stop or question mark for every so many words, and at
/// least [`FEWEST_STOPS`] of them. Commas alone, which pass [`Tokens::has_punctuation`], do not show that.
const WORDS_PER_STOP: usize = 50;
const FEWEST_STOPS: usize = 2;

/// How a transcriber writes, which decides what a missing mark or capital means.
pub struct Habits {
    pub marks_sentences: bool,
    pub marks_questions: bool,
    pub writes_in_capitals: bool,
}

impl Habits {
    pub fn of(tokens: &Tokens) -> Self {
        let mut stops = 0;
        let mut has_question = false;
        for origin in tokens.origins.iter().flatten() {
            if matches!(origin.mark, Mark::Stop | Mark::Question) {
                stops += 1;
            }
            if origin.mark == Mark::Question {
                has_question = true;
            }
        }
        let marks_sentences =
            stops >= FEWEST_STOPS && stops * WORDS_PER_STOP >= tokens.transcript.word_count();
        Self {
            marks_sentences,
            marks_questions: marks_sentences && has_question,
            writes_in_capitals: tokens.is_in_capitals(),
        }
    }
}

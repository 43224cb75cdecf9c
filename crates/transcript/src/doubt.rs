//! Which words are probably misheard.

use super::Word;

/// A word is marked, and the review stops at it, if it is misheard with this probability.
const PROBABLY_MISHEARD: f32 = 0.25;

/// The log odds that a word is misheard, as a constant and a weight for each kind of evidence.
/// `experiments/doubts.py` fits them.
struct Weights {
    constant: f32,
    recognizer: f32,
    fit: f32,
}

const BY_RECOGNIZER: Weights = Weights {
    constant: -0.53,
    recognizer: -0.69,
    fit: 0.0,
};
const BY_BOTH: Weights = Weights {
    constant: -0.39,
    recognizer: -0.62,
    fit: -0.12,
};

/// Probabilities count as at least this far from 0 and 1.
const MARGIN: f32 = 0.001;

fn log_odds(probability: f32) -> f32 {
    let probability = probability.clamp(MARGIN, 1.0 - MARGIN);
    (probability / (1.0 - probability)).ln()
}

impl Word {
    /// The recognizer's score, if it can be a probability. Some programs write 0 where they have none.
    pub fn recognizer_probability(&self) -> Option<f32> {
        let score = self.recognizer_score? as f32;
        (score > 0.0 && score <= 1.0).then_some(score)
    }

    /// The probability that a recognizer got the word wrong. It is unknown for a word that a person wrote.
    pub fn misheard(&self) -> Option<f32> {
        let recognizer = log_odds(self.recognizer_probability()?);
        let (weights, fit) = match self.fit {
            Some(fit) => (BY_BOTH, log_odds(fit)),
            None => (BY_RECOGNIZER, 0.0),
        };
        let odds = (weights.constant + weights.recognizer * recognizer + weights.fit * fit).exp();
        Some(odds / (1.0 + odds))
    }

    /// Whether the word is probably misheard, and nobody has reviewed it.
    pub fn is_doubtful_word(&self) -> bool {
        self.misheard().is_some_and(|p| p >= PROBABLY_MISHEARD) && self.needs_review()
    }

    /// How much the word needs a look: its expected wrong tags, and its own probability of being wrong if that is high.
    pub fn doubt(&self) -> f32 {
        let of_the_word = self.misheard().filter(|_| self.is_doubtful_word());
        self.expected_errors() + of_the_word.unwrap_or(0.0)
    }
}

//! The listening stage: what a speech model heard shifts the odds of an SU end, and of a question.
//!
//! The fitted weights trust the speech model more than is safe where voices overlap. So they fade with
//! the overlap, down to a fixed weight. With more overlap, that fades too.

use juncture_learn::logistic::dot;
use juncture_learn::{logit, sigmoid};
use juncture_transcript::{Heard, Layer, Probs, SuType};
use serde::{Deserialize, Serialize};

use super::evidence::Evidence;

/// The weight of Whisper's log odds before any fitting.
const CAUTIOUS_WEIGHT: f32 = 0.3;
/// Where this share of the words overlap, only the cautious weight is left.
const SOME_OVERLAP: f32 = 0.05;
/// Where this share of the words overlap, the speech model is no better than the detector alone.
const HEAVY_OVERLAP: f32 = 0.12;
/// Heard log odds count only up to this size, so that the speech model alone cannot overturn a sure detector.
const MAX_LOG_ODDS: f32 = 8.0;
/// The regression's inputs are a constant, the detector's log odds, and Whisper's log odds.
pub(super) const INPUTS: usize = 3;
/// Log odds are divided by this, so that one penalty suits all the inputs.
const INPUT_SCALE: f32 = 4.0;
const INCOMPLETE: usize = SuType::Incomplete as usize;

/// The fitted weights, whose effect is added to that of [`CAUTIOUS_WEIGHT`]. By default they are zero.
#[derive(Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
pub struct Listening {
    pub(super) end: [f32; INPUTS],
    pub(super) question: [f32; INPUTS],
}

/// One decision, as the regression sees it.
pub(super) struct Weighing {
    /// The log odds by the cautious weight alone.
    pub offset: f32,
    pub inputs: [f32; INPUTS],
}

impl Weighing {
    pub fn of_end(probs: &Probs, heard: &Heard, is_punctuated: bool) -> Self {
        Self::new(probs.of(Layer::Su), heard.end, heard, is_punctuated)
    }

    /// Whether an SU that ends here is a question.
    pub fn of_question(probs: &Probs, heard: &Heard, is_punctuated: bool) -> Self {
        let p_question = probs.su[SuType::Question as usize];
        let share = p_question / probs.of(Layer::Su).max(f32::MIN_POSITIVE);
        Self::new(share, heard.question, heard, is_punctuated)
    }

    fn new(p: f32, heard_odds: f32, heard: &Heard, is_punctuated: bool) -> Self {
        let own_odds = logit(p);
        let heard_odds = heard_odds.clamp(-MAX_LOG_ODDS, MAX_LOG_ODDS);
        // A transcriber's punctuation tells much of what can be heard, and the detector has read it.
        let (weight, trust) = if is_punctuated {
            (CAUTIOUS_WEIGHT / 2.0, 0.0)
        } else {
            (
                CAUTIOUS_WEIGHT,
                (1.0 - heard.overlap / SOME_OVERLAP).max(0.0),
            )
        };
        let clarity =
            ((HEAVY_OVERLAP - heard.overlap) / (HEAVY_OVERLAP - SOME_OVERLAP)).clamp(0.0, 1.0);
        let inputs = [1.0, own_odds / INPUT_SCALE, heard_odds / INPUT_SCALE];
        Self {
            offset: own_odds + clarity * weight * heard_odds,
            inputs: inputs.map(|input| trust * input),
        }
    }

    pub fn probability(&self, weights: &[f32]) -> f32 {
        sigmoid(self.offset + dot(weights, &self.inputs))
    }
}

impl Listening {
    /// Shifts `token_probs`, which begins at `first_token`, wherever something was heard.
    pub(super) fn adjust(
        &self,
        evidence: &Evidence,
        speaker: usize,
        first_token: usize,
        token_probs: &mut [Probs],
    ) {
        let is_punctuated = evidence.tokens.has_punctuation(speaker);
        let tokens = &evidence.words(speaker)[first_token..];
        for (probs, token) in token_probs.iter_mut().zip(tokens) {
            let Some(heard) = &token.heard else {
                continue;
            };
            let p_end = Weighing::of_end(probs, heard, is_punctuated).probability(&self.end);
            let question = Weighing::of_question(probs, heard, is_punctuated);
            let p_incomplete = probs.su[INCOMPLETE];
            set_question_share(probs, question.probability(&self.question));
            probs.set(Layer::Su, p_end);
            // An abandoned sentence gets no full stop, so the lack of one says nothing against it.
            let room = 1.0 - p_end + probs.su[INCOMPLETE];
            probs.su[INCOMPLETE] = probs.su[INCOMPLETE].max(p_incomplete.min(room));
        }
    }
}

/// Makes the SU types' probabilities sum to 1, with this share for a question.
fn set_question_share(probs: &mut Probs, share: f32) {
    let question = SuType::Question as usize;
    probs.su[question] = 0.0;
    probs.set(Layer::Su, 1.0 - share);
    probs.su[question] = share;
}

#[cfg(test)]
mod tests {
    use juncture_formats::parse;

    use super::*;

    /// The probabilities after listening, where the detector gave a statement 40%.
    fn adjusted(heard: Heard) -> Probs {
        let mut transcript = parse("you went home");
        transcript.speakers[0].words[2].heard = Some(heard);
        let mut probs = [Probs {
            su: [0.36, 0.04, 0.0, 0.0],
            ..Probs::default()
        }];
        let stage = Listening {
            end: [-3.0, 0.0, 0.0],
            ..Listening::default()
        };
        stage.adjust(&Evidence::new(&transcript, None), 0, 2, &mut probs);
        probs[0]
    }

    #[test]
    fn fitted_weights_count_only_where_voices_do_not_overlap() {
        let heard = Heard {
            end: 2.0,
            question: 0.0,
            overlap: 0.0,
        };
        let cautious = logit(0.4) + CAUTIOUS_WEIGHT * 2.0;
        let clear = adjusted(heard).of(Layer::Su);
        let with_overlap = |overlap: f32| adjusted(Heard { overlap, ..heard }).of(Layer::Su);
        assert!((clear - sigmoid(cautious - 3.0)).abs() < 1e-4);
        assert!((with_overlap(SOME_OVERLAP) - sigmoid(cautious)).abs() < 1e-4);
        assert!((with_overlap(HEAVY_OVERLAP) - 0.4).abs() < 1e-4);
    }

    #[test]
    fn an_incomplete_su_stays_although_no_end_is_heard() {
        let mut transcript = parse("we took the");
        transcript.speakers[0].words[2].heard = Some(Heard {
            end: -8.0,
            question: 0.0,
            overlap: 0.0,
        });
        let mut probs = [Probs {
            su: [0.1, 0.0, 0.0, 0.6],
            ..Probs::default()
        }];
        Listening::default().adjust(&Evidence::new(&transcript, None), 0, 2, &mut probs);
        assert!(probs[0].su[INCOMPLETE] == 0.6 && probs[0].su[0] < 0.05);
    }

    #[test]
    fn a_heard_question_changes_the_type() {
        let heard = Heard {
            end: 0.0,
            question: 8.0,
            overlap: SOME_OVERLAP,
        };
        assert_eq!(adjusted(heard).likeliest_su(), SuType::Question);
        assert!((adjusted(heard).of(Layer::Su) - 0.4).abs() < 1e-4);
    }
}

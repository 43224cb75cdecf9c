//! Punctuation as evidence: a transcriber's, for the detectors that do not read it, and a recognizer's.

use juncture_learn::{logit, sigmoid};
use juncture_transcript::spelling::Mark;
use juncture_transcript::{Layer, Probs, SuType};

use super::conversation::Conversation;
use super::habits::Habits;

/// A probability is raised to this before it is shifted, so that a mark can overturn a sure detector.
const MIN_PROBABILITY: f32 = 1e-3;
/// The share of a question's probability that a full stop moves to a statement.
const QUESTION_DOUBT: f32 = 0.9;

/// What it adds to the log odds of a complete SU if a recognizer, which has heard the sound, let its sentence go on.
const SENTENCE_GOES_ON: f32 = -3.0;

/// What a mark adds to the log odds of an SU end and of an IP. The weights are not fitted.
struct Shifts {
    su: f32,
    ip: f32,
}

impl Shifts {
    /// Gives `None` if the mark tells nothing in this transcript.
    fn of(mark: Mark, habits: &Habits) -> Option<Self> {
        match mark {
            Mark::Stop | Mark::Question => Some(Self { su: 6.0, ip: -1.5 }),
            Mark::Break => Some(Self { su: 0.0, ip: 1.5 }),
            Mark::Comma if habits.marks_sentences => Some(Self { su: -1.0, ip: 0.0 }),
            Mark::None if habits.marks_sentences => Some(Self { su: -3.0, ip: 0.0 }),
            Mark::Comma | Mark::None => None,
        }
    }
}

/// Shifts `token_probs`, which begins at `first_token`, by the mark that follows each token.
pub fn shift_odds(
    evidence: &Conversation,
    speaker: usize,
    first_token: usize,
    token_probs: &mut [Probs],
) {
    let habits = evidence.habits();
    let origins = &evidence.tokens.origins[speaker][first_token..];
    for (probs, origin) in token_probs.iter_mut().zip(origins) {
        let Some(shifts) = Shifts::of(origin.mark, habits) else {
            continue;
        };
        shift_log_odds(probs, Layer::Su, shifts.su);
        shift_log_odds(probs, Layer::Ip, shifts.ip);
    }
}

/// For a detector that reads punctuation. It has learned that transcribers often end an SU without a full stop.
/// A recognizer's full stops follow the intonation, so their absence says more.
pub fn trust_recognizer(
    evidence: &Conversation,
    speaker: usize,
    first_token: usize,
    token_probs: &mut [Probs],
) {
    if !evidence.habits().marks_sentences {
        return;
    }
    let origins = &evidence.tokens.origins[speaker][first_token..];
    let tokens = &evidence.words(speaker)[first_token..];
    for ((probs, origin), token) in token_probs.iter_mut().zip(origins).zip(tokens) {
        if token.recognizer_score.is_none() || !matches!(origin.mark, Mark::None | Mark::Comma) {
            continue;
        }
        // An abandoned sentence gets no full stop anyway.
        let no_end = 1.0 - probs.of(Layer::Su);
        for su_type in [SuType::Statement, SuType::Question, SuType::Backchannel] {
            probs.su[su_type as usize] *= SENTENCE_GOES_ON.exp();
        }
        let end = probs.of(Layer::Su);
        probs.set(Layer::Su, end / (end + no_end));
    }
}

/// Lets the transcriber's marks overrule the detector on whether an SU is a question.
pub fn adjust_types(
    evidence: &Conversation,
    speaker: usize,
    first_token: usize,
    token_probs: &mut [Probs],
) {
    let habits = evidence.habits();
    let origins = &evidence.tokens.origins[speaker][first_token..];
    for (probs, origin) in token_probs.iter_mut().zip(origins) {
        adjust_su_type(probs, origin.mark, habits);
    }
}

/// A question mark makes an SU a question. A full stop speaks against one, if the transcriber uses
/// question marks elsewhere.
fn adjust_su_type(probs: &mut Probs, mark: Mark, habits: &Habits) {
    const QUESTION: usize = SuType::Question as usize;
    const STATEMENT: usize = SuType::Statement as usize;

    if mark == Mark::Question {
        let p_end = probs.of(Layer::Su);
        probs.su.fill(0.0);
        probs.su[QUESTION] = p_end;
    } else if mark == Mark::Stop && habits.marks_questions {
        let doubted = probs.su[QUESTION] * QUESTION_DOUBT;
        probs.su[QUESTION] -= doubted;
        probs.su[STATEMENT] += doubted;
    }
}

fn shift_log_odds(probs: &mut Probs, layer: Layer, shift: f32) {
    let log_odds = logit(probs.of(layer).max(MIN_PROBABILITY));
    probs.set(layer, sigmoid(log_odds + shift));
}

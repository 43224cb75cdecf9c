//! From the network's scores to probabilities, commas and case.

use juncture_learn::{argmax, logit, sigmoid, softmax};
use juncture_transcript::spelling::Case;
use juncture_transcript::{Layer, Named, Probs, Writing};

use crate::conversation::Conversation;

/// The classes of the edit, filler, IP and SU layers, each with "no tag". Versions 1 and 3 have only these.
pub const TAG_CLASSES: usize = 2 + 4 + 2 + 5;
/// The classes of the tags, and then those of the comma, the comma in clean text, and the case.
pub const CLASSES: usize = TAG_CLASSES + 2 + 2 + Case::ALL.len();

/// Which of commas and capitals a speaker's words lack, so that the network has to supply them.
#[derive(Clone, Copy)]
pub struct MissingWriting {
    commas: bool,
    case: bool,
    /// Whether most words have capitals, so that a word's own capitals mean nothing.
    is_in_capitals: bool,
}

impl MissingWriting {
    pub fn of(conversation: &Conversation, speaker: usize) -> Self {
        let tokens = &conversation.tokens;
        Self {
            commas: !tokens.has_punctuation(speaker),
            case: !tokens.has_true_case(speaker),
            is_in_capitals: conversation.habits().writes_in_capitals,
        }
    }
}

/// `own_case` is the case that the word came in.
pub fn probs_from_logits(logits: &mut [f32], missing: MissingWriting, own_case: Case) -> Probs {
    let mut probs = Probs::default();
    let mut start = 0;
    for &layer in Layer::ALL {
        let types = probs.types_mut(layer);
        // A layer's first class is "no tag", which `Probs` leaves implicit.
        let end = start + 1 + types.len();
        let classes = &mut logits[start..end];
        softmax(classes);
        types.copy_from_slice(&classes[1..]);
        start = end;
    }
    probs.writing = writing_from_logits(&logits[TAG_CLASSES..], missing, own_case);
    probs
}

/// In a language that it has not learned, a network is too sure and too eager. So each layer's log odds are multiplied
/// by the first number, and the second is added. `experiments/multilingual.py` fits them.
const IN_A_NEW_LANGUAGE: [(Layer, f32, f32); 3] = [
    (Layer::Edit, 0.7, -0.6),
    (Layer::Ip, 0.9, -0.4),
    (Layer::Su, 0.9, -0.1),
];

pub fn temper_for_new_language(probs: &mut Probs) {
    for (layer, factor, shift) in IN_A_NEW_LANGUAGE {
        probs.set(layer, sigmoid(factor * logit(probs.of(layer)) + shift));
    }
}

/// The commas and case to add to a word, or `None` if there is nothing to add, which keeps projects small.
fn writing_from_logits(logits: &[f32], missing: MissingWriting, own_case: Case) -> Option<Writing> {
    let [no_comma, comma, no_clean_comma, clean_comma, cases @ ..] = logits else {
        return None;
    };
    let case = Case::ALL[argmax(cases)];
    let may_change = missing.is_in_capitals || (missing.case && own_case == Case::Lower);
    let writing = Writing {
        comma: missing.commas && comma > no_comma,
        clean_comma: missing.commas && clean_comma > no_clean_comma,
        case: (may_change && case != own_case).then_some(case),
    };
    (writing != Writing::default()).then_some(writing)
}

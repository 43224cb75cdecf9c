//! The six classes of the boundary after a word (thesis §4.6.4). Stored models hold their numbers.

use juncture_transcript::{Layer, Word};

pub const NO_EVENT: u8 = 0;
pub const SU_END: u8 = 1;
pub const SU_END_BEFORE_FILLER: u8 = 2;
pub const EDIT_IP: u8 = 3;
pub const EDIT_IP_BEFORE_FILLER: u8 = 4;
pub const IP_BEFORE_FILLER: u8 = 5;

pub const CLASSES: usize = 6;
pub const CLASS_NAMES: [&str; CLASSES] = [
    "no event",
    "SU end",
    "SU end before a filler",
    "edit IP",
    "edit IP before a filler",
    "IP before a filler",
];

/// The probability of each class at one boundary.
pub type Posteriors = [f32; CLASSES];

pub fn no_event(p: &Posteriors) -> f32 {
    p[NO_EVENT as usize]
}

/// The probability of an SU end, whether or not a filler follows.
pub fn su_end(p: &Posteriors) -> f32 {
    p[SU_END as usize] + p[SU_END_BEFORE_FILLER as usize]
}

/// The probability of an edit IP, whether or not a filler follows.
pub fn edit_ip(p: &Posteriors) -> f32 {
    p[EDIT_IP as usize] + p[EDIT_IP_BEFORE_FILLER as usize]
}

/// The probability that a filler starts after the boundary.
pub fn filler_next(p: &Posteriors) -> f32 {
    p[SU_END_BEFORE_FILLER as usize]
        + p[EDIT_IP_BEFORE_FILLER as usize]
        + p[IP_BEFORE_FILLER as usize]
}

/// The true class of the boundary after each word.
pub fn true_classes(words: &[Word]) -> Vec<u8> {
    (0..words.len())
        .map(|index| true_class(&words[index], words.get(index + 1)))
        .collect()
}

fn true_class(word: &Word, next: Option<&Word>) -> u8 {
    let ends_su = word.tags.has(Layer::Su);
    // Within an SU, neighbouring words with one kind of filler tag are a single filler.
    let next_filler = next.and_then(|next| next.tags.filler);
    let filler_starts = next_filler.is_some() && (next_filler != word.tags.filler || ends_su);

    if ends_su {
        if filler_starts {
            SU_END_BEFORE_FILLER
        } else {
            SU_END
        }
    } else if word.tags.ip {
        if filler_starts {
            EDIT_IP_BEFORE_FILLER
        } else {
            EDIT_IP
        }
    } else if filler_starts {
        IP_BEFORE_FILLER
    } else {
        NO_EVENT
    }
}

//! What a rule can ask about a word, and the templates that combine these attributes.
//!
//! Saved rules hold the numbers of the attributes and of their values, so none of them can change.

use juncture_learn::tbl::{Items, Slot};

/// The word's number in the lexicon.
pub const WORD: u8 = 0;
/// The part of speech: a tag of the tagger, [`FILLED_PAUSE`] or [`FRAGMENT`].
pub const POS: u8 = 1;
/// What follows the word: [`NO_SILENCE`], [`SHORT_SILENCE`] or [`LONG_SILENCE`].
pub const SILENCE: u8 = 2;
/// 1 if the word is one of this speaker's frequent words.
pub const FREQUENT: u8 = 3;
/// 1 in the left side of a simple repeat, `A A`.
pub const REPEAT: u8 = 4;
/// In the first `A` of `A X A`, where `X` is one word: 1 more than the part of speech of `X`.
pub const SEPARATED: u8 = 5;
/// Like [`SEPARATED`], but a few more words may follow `X`, as in `A X B A`.
pub const PATTERN: u8 = 6;
/// In the left side of a repeat that changes one word: [`PARTIAL_WITHOUT_SILENCE`] or
/// [`PARTIAL_BEFORE_SILENCE`].
pub const PARTIAL: u8 = 7;
/// 1 where the rules for SU ends have ended an SU.
pub const END: u8 = 8;
pub const ATTRIBUTE_COUNT: usize = END as usize + 1;

// Two parts of speech beside the tagger's.
pub const FILLED_PAUSE: u16 = 200;
pub const FRAGMENT: u16 = 201;

pub const NO_SILENCE: u16 = 0;
pub const SHORT_SILENCE: u16 = 1;
pub const LONG_SILENCE: u16 = 2;

// Whether a silence follows the left side of a partial repeat.
pub const PARTIAL_WITHOUT_SILENCE: u16 = 1;
pub const PARTIAL_BEFORE_SILENCE: u16 = 2;

/// The templates, in the paper's order. Each lists attributes with the offset of the word that they
/// are asked of. A rule labels one word, so a template for a pair of words is here once for each.
const TEMPLATES: [&[Slot]; 29] = [
    &[(WORD, 0)],
    &[(POS, 0)],
    &[(REPEAT, 0)],
    &[(POS, 0), (POS, 1)],
    &[(WORD, 0), (WORD, 1)],
    &[(WORD, 1), (WORD, 2)],
    &[(WORD, -2), (WORD, -1)],
    &[(WORD, 0), (POS, 0)],
    &[(PATTERN, 0)],
    &[(SEPARATED, 0)],
    &[(PARTIAL, 0)],
    &[(WORD, -2), (WORD, -1), (WORD, 0)],
    &[(POS, -1), (POS, 0)],
    &[(WORD, -1), (WORD, 0)],
    &[(WORD, 0), (WORD, 1), (WORD, 2)],
    &[(POS, 0), (POS, 1), (POS, 2)],
    &[(WORD, -1), (WORD, 0), (WORD, 1)],
    &[(POS, -1), (POS, 0), (POS, 1)],
    &[(WORD, 0), (SILENCE, 0)],
    &[(POS, 0), (SILENCE, 0)],
    &[(WORD, 0), (SILENCE, 0), (WORD, 1)],
    &[(POS, 0), (SILENCE, 0), (POS, 1)],
    &[(WORD, 0), (FREQUENT, 0)],
    // The paper's sentence boundaries are tokens, which its templates see as words.
    &[(END, -1), (WORD, 0)],
    &[(WORD, 0), (END, 0)],
    &[(POS, 0), (END, 0)],
    &[(END, -1), (WORD, 0), (WORD, 1)],
    &[(END, -1), (POS, 0), (POS, 1)],
    &[(SILENCE, 0)],
];

/// The templates of the rules for edits and fillers.
pub fn region_templates() -> Vec<Vec<Slot>> {
    TEMPLATES.iter().map(|slots| slots.to_vec()).collect()
}

/// The templates of the rules for SU ends, which cannot ask about [`END`] themselves.
pub fn end_templates() -> Vec<Vec<Slot>> {
    let mut templates = region_templates();
    templates.retain(|slots| slots.iter().all(|&(attribute, _)| attribute != END));
    templates
}

/// Moves the tags that the rules for SU ends gave into the attribute [`END`], and resets the tags for
/// the next list of rules.
pub fn store_su_ends(items: &mut Items) {
    items.attributes[usize::from(END)] = items.tags.iter().map(|&tag| u16::from(tag)).collect();
    items.tags.fill(0);
}

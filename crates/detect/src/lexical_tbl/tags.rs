//! The tags that the rules give. Every word starts with tag 0, and saved rules hold these numbers.

use juncture_transcript::Word;

// The tags of the rules for SU ends.
pub const INSIDE_SU: u8 = 0;
pub const ENDS_SU: u8 = 1;

// The tags of the rules for edits and fillers.
pub const FLUENT: u8 = 0;
pub const EDIT: u8 = 1;
pub const FILLER: u8 = 2;

pub fn region_tag_name(tag: u8) -> &'static str {
    const NAMES: [&str; 3] = ["fluent", "edit", "filler"];
    NAMES[usize::from(tag)]
}

/// The tag that the rules for SU ends should give a reviewed word.
pub fn true_end_tag(word: &Word) -> u8 {
    if word.tags.su.is_some() {
        ENDS_SU
    } else {
        INSIDE_SU
    }
}

/// The tag that the rules for edits and fillers should give a reviewed word.
pub fn true_region_tag(word: &Word) -> u8 {
    if word.tags.filler.is_some() {
        FILLER
    } else if word.tags.edit {
        EDIT
    } else {
        FLUENT
    }
}

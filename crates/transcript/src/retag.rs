//! Corrections to tags. Every layer that is set here counts as a person's decision.

use std::ops::Range;

use anyhow::{Result, ensure};

use super::regions::{edit_follows, edit_start};
use super::{EditType, FillerType, Layer, Mark, Named, Source, SuType, Tags, Word};

/// Gives a word the value that `tags` has on `layer`.
fn set_layer(word: &mut Word, layer: Layer, tags: Tags) {
    let before = word.tags;
    word.tags.copy_layer(layer, &tags);
    if word.tags != before {
        word.corrected = true;
    }
    word.set_by[layer] = Source::Person;
}

pub fn set_all_layers(word: &mut Word, tags: Tags) {
    for &layer in Layer::ALL {
        set_layer(word, layer, tags);
    }
    word.corrected |= word.tags.marks != tags.marks;
    word.tags.marks = tags.marks;
}

/// A break takes the place of an SU end.
pub fn set_mark(word: &mut Word, mark: Mark, is_on: bool) {
    word.corrected |= word.tags.marks.has(mark) != is_on;
    word.tags.marks.set(mark, is_on);
    if is_on && matches!(mark, Mark::Break(_)) {
        set_su(word, None);
    }
}

pub fn set_su(word: &mut Word, su: Option<SuType>) {
    set_layer(word, Layer::Su, Tags { su, ..word.tags });
    word.ends_turn &= su.is_some();
}

fn set_edit(word: &mut Word, edit: bool) {
    set_layer(word, Layer::Edit, Tags { edit, ..word.tags });
}

fn set_filler(word: &mut Word, filler: Option<FillerType>) {
    let mut tags = word.tags;
    tags.filler = filler;
    set_layer(word, Layer::Filler, tags);
}

/// An IP that is taken away takes its edit type with it.
pub fn set_ip(word: &mut Word, ip: bool) {
    let mut tags = word.tags;
    tags.ip = ip;
    if !ip {
        tags.edit_type = None;
    }
    set_layer(word, Layer::Ip, tags);
}

fn make_edit(word: &mut Word) {
    set_edit(word, true);
    set_filler(word, None);
}

pub fn unmake_edit(word: &mut Word) {
    set_edit(word, false);
    set_ip(word, false);
}

/// Makes a word a filler of this type, or no filler. A filler is never an edit word too.
pub fn change_filler(word: &mut Word, filler: Option<FillerType>) {
    if filler.is_some() {
        unmake_edit(word);
    }
    set_filler(word, filler);
}

pub fn make_fluent(word: &mut Word) {
    unmake_edit(word);
    set_filler(word, None);
}

/// Puts an IP after a word, which makes it an edit word.
pub fn add_ip(word: &mut Word) {
    make_edit(word);
    set_ip(word, true);
}

/// Takes away the IP after word `index`. Its region joins the one that follows, if one does, and is
/// otherwise no edit any more.
pub fn remove_ip(words: &mut [Word], index: usize) {
    if !words[index].tags.ip || edit_follows(words, index) {
        set_ip(&mut words[index], false);
        return;
    }
    let first = edit_start(words, index);
    for word in &mut words[first..=index] {
        if word.tags.edit {
            unmake_edit(word);
        }
    }
}

/// Sets the type of the edit that holds word `index`. The type is kept with the edit's IP.
pub fn set_edit_type(words: &mut [Word], index: usize, edit_type: Option<EditType>) -> Result<()> {
    ensure!(words[index].tags.edit, "only an edit has an edit type");
    let last = (index..words.len())
        .find(|&later| words[later].tags.ip)
        .unwrap_or(index);
    let tags = Tags {
        ip: true,
        edit_type,
        ..words[last].tags
    };
    set_layer(&mut words[last], Layer::Ip, tags);
    Ok(())
}

/// Says how many words after a word's IP its repair ends.
pub fn set_repair_words(word: &mut Word, repair_words: Option<u8>) -> Result<()> {
    ensure!(word.tags.ip, "only an edit has a repair");
    set_layer(
        word,
        Layer::Ip,
        Tags {
            repair_words,
            ..word.tags
        },
    );
    // The model is not to take away the edit that this is about.
    set_edit(word, true);
    Ok(())
}

pub fn set_partner(word: &mut Word, partner: Option<u8>) -> Result<()> {
    ensure!(word.tags.edit, "only an edit word has a partner");
    set_layer(
        word,
        Layer::Edit,
        Tags {
            partner,
            ..word.tags
        },
    );
    Ok(())
}

/// Makes the words one edit region. Fillers among them stay fillers, unless there is nothing else. An IP
/// inside it stays where the speaker begins again.
pub fn mark_region(words: &mut [Word], range: Range<usize>) {
    let mut members: Vec<usize> = range
        .clone()
        .filter(|&index| words[index].tags.filler.is_none())
        .collect();
    if members.is_empty() {
        members = range.clone().collect();
    }
    let first = members[0];
    let last = members[members.len() - 1];

    // No edit crosses an SU end.
    for word in &mut words[first..last] {
        if word.tags.su.is_some() {
            set_su(word, None);
        }
    }

    let extends_next = range.len() == 1 && extends_next_region(words, last);
    for (place, &index) in members.iter().enumerate() {
        let has_ip = match members.get(place + 1) {
            Some(&next) => words[index].tags.ip && begins_again(&words[first], &words[next]),
            None => !extends_next,
        };
        make_edit(&mut words[index]);
        set_ip(&mut words[index], has_ip);
    }
}

/// Whether a word starts another attempt at what began with `first`, which may be a fragment.
fn begins_again(first: &Word, word: &Word) -> bool {
    let letters = |word: &Word| {
        let bare = word.text.trim_matches(|c: char| !c.is_alphanumeric());
        bare.to_lowercase()
    };
    let is_cut_short = |part: &Word, whole: &Word| {
        part.is_fragment() && letters(whole).starts_with(&letters(part))
    };
    letters(first) == letters(word) || is_cut_short(first, word) || is_cut_short(word, first)
}

/// One word before a region extends it, unless it is that region's first word said once more.
fn extends_next_region(words: &[Word], index: usize) -> bool {
    let Some(next) = words.get(index + 1) else {
        return false;
    };
    next.tags.edit && !next.text.eq_ignore_ascii_case(&words[index].text)
}

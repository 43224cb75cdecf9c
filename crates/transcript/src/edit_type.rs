//! The type of an edit, read off the words on both sides of its interruption point.

use super::regions::edit_start;
use super::spelling::normalize;
use super::{EditType, Word};

/// The type of the edit that ends after word `ip`, if one does.
///
/// A type that a person gave stands. Otherwise edits that follow one another are complex, as in the
/// LDC's guidelines; an edit said again is a repetition; one that shares a word with what follows,
/// or replaces a word inside a unit, is a revision; and any other is a restart.
pub fn edit_type(words: &[Word], ip: usize) -> Option<EditType> {
    let tags = words.get(ip)?.tags;
    if !tags.ip {
        return None;
    }
    if tags.edit_type.is_some() {
        return tags.edit_type;
    }
    Some(infer_type(words, ip))
}

fn infer_type(words: &[Word], ip: usize) -> EditType {
    let first = edit_start(words, ip);
    let previous = last_word_in_su(&words[..first]);
    let following = &words[ip + 1..];
    let ends_su = words[ip].tags.su.is_some();

    let follows_edit = previous.is_some_and(|word| word.tags.ip);
    let next = without_fillers(following).next();
    let precedes_edit = !ends_su && next.is_some_and(|word| word.tags.edit);
    if follows_edit || precedes_edit {
        return EditType::Complex;
    }
    if ends_su {
        return EditType::Restart;
    }

    // The reparandum is what the speaker takes back, and the repair is what is said in its place.
    let reparandum: Vec<String> = spellings(&words[first..=ip]).collect();
    let repair: Vec<String> = spellings(following).take(reparandum.len() + 1).collect();
    let is_inside_unit = previous.is_some_and(|word| !is_conjunction(word));
    if is_repeated(&reparandum, &repair) {
        EditType::Repetition
    } else if is_inside_unit || share_a_word(&reparandum, &repair) {
        EditType::Revision
    } else {
        EditType::Restart
    }
}

/// The last of `words` that is not a filler, unless an SU ends with it or after it.
fn last_word_in_su(words: &[Word]) -> Option<&Word> {
    words
        .iter()
        .rev()
        .take_while(|word| word.tags.su.is_none())
        .find(|word| word.tags.filler.is_none())
}

fn without_fillers(words: &[Word]) -> impl Iterator<Item = &Word> {
    words.iter().filter(|word| word.tags.filler.is_none())
}

/// The canonical spellings of the words that are neither fillers nor noises.
fn spellings(words: &[Word]) -> impl Iterator<Item = String> {
    without_fillers(words).filter_map(|word| normalize(&word.text).spelling)
}

/// An edit after one of these words still counts as the opening of its unit.
fn is_conjunction(word: &Word) -> bool {
    let spelling = normalize(&word.text).spelling;
    matches!(spelling.as_deref(), Some("and" | "but" | "so"))
}

/// Whether the repair starts with the whole reparandum.
fn is_repeated(reparandum: &[String], repair: &[String]) -> bool {
    if repair.len() < reparandum.len() {
        return false;
    }
    let mut pairs = reparandum.iter().zip(repair);
    pairs.all(|(old, new)| is_said_again(old, new))
}

/// Whether a word of the reparandum comes back in the repair, perhaps with another contraction.
fn share_a_word(reparandum: &[String], repair: &[String]) -> bool {
    for old in reparandum {
        for new in repair {
            if is_said_again(old, new) || before_apostrophe(old) == before_apostrophe(new) {
                return true;
            }
        }
    }
    false
}

/// Whether `new` is the word `old`, or completes the fragment `old`.
fn is_said_again(old: &str, new: &str) -> bool {
    match old.strip_suffix('-') {
        Some(fragment) => new.starts_with(fragment),
        None => old == new,
    }
}

fn before_apostrophe(word: &str) -> &str {
    word.split('\'').next().unwrap_or(word)
}

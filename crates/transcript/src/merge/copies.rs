//! Tells who has made a difference between two copies of one project, from what their words remember.
//!
//! A word says whether it was typed, and who set each tag. A deletion leaves only a corrected neighbour.

use super::combine::has_work;
use super::difference::{Aspect, Changed, Difference};
use crate::{Source, Timing, Transcript, Word, WordId};

pub fn changed_in_copies(
    ours: &Transcript,
    theirs: &Transcript,
    difference: &Difference,
) -> Changed {
    if difference.aspect == Aspect::Name {
        return Changed::Both;
    }
    if difference.aspect == Aspect::Words {
        let (our_words, their_words) = (difference.ours, difference.theirs);
        // A word that nobody typed was there before the copies parted, so the side that lacks it has changed it.
        let has_replaced = |own: &[WordId], other: &Transcript, others: &[WordId]| {
            others
                .iter()
                .any(|&id| !other[id].typed && (!own.is_empty() || has_work(&other[id])))
        };
        return Changed::of(
            has_changed(ours, our_words, difference.beside_ours)
                || has_replaced(our_words, theirs, their_words),
            has_changed(theirs, their_words, difference.beside_theirs)
                || has_replaced(their_words, ours, our_words),
        );
    }
    let (our, their) = (&ours[difference.ours[0]], &theirs[difference.theirs[0]]);
    let by = |has_changed: fn(&Word) -> bool| Changed::of(has_changed(our), has_changed(their));
    match difference.aspect {
        Aspect::Word | Aspect::Words | Aspect::Name => by(|word| word.typed),
        Aspect::Spelling | Aspect::Marks => by(|word| word.corrected),
        Aspect::Speaker => by(|word| word.speaker_by == Source::Person),
        Aspect::Times if their.timing == Timing::Person => by(|word| word.timing == Timing::Person),
        Aspect::Times
            if our.timing != Timing::Person && their.fit.is_some() && our.fit.is_none() =>
        {
            Changed::Theirs
        }
        Aspect::Times => Changed::Ours,
        Aspect::Tag(layer) | Aspect::Review(layer) => match their.set_by[layer] {
            Source::Unset | Source::Machine => Changed::Ours,
            Source::File if our.set_by[layer] == Source::Person => Changed::Ours,
            source => Changed::of(our.set_by[layer] == source, true),
        },
        Aspect::Note => by(|word| !word.note.is_empty()),
        Aspect::Conflict => Changed::Theirs,
    }
}

/// Whether a side has typed these words or worked on them, or may have deleted some here.
fn has_changed(
    transcript: &Transcript,
    words: &[WordId],
    [before, after]: [Option<WordId>; 2],
) -> bool {
    let Some(id) = before.or(after).or(words.first().copied()) else {
        return true;
    };
    // A deletion marks the word before it, or else the one after.
    let own = &transcript.speakers[id.speaker].words;
    let end = after.map_or(own.len(), |after| {
        after.index + usize::from(before.is_none())
    });
    let around = &own[before.map_or(0, |before| before.index)..end];
    around.iter().any(|word| word.corrected)
        || words
            .iter()
            .any(|&id| transcript[id].typed || has_work(&transcript[id]))
}

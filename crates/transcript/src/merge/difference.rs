//! The ways in which two versions can differ at one place.

use crate::reword::respell;
use crate::{Layer, Named, Source, Transcript, Word, WordId};

/// Times count as equal within this many seconds, since files round them.
const SAME_TIME: f64 = 0.0015;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Aspect {
    /// The name of a speaker. The words are the first that each side has for them.
    Name,
    /// More words or fewer, or others at other times. In all the aspects below, each side has one word.
    Words,
    /// Another word in the same place.
    Word,
    /// Case and punctuation.
    Spelling,
    Speaker,
    Times,
    Tag(Layer),
    /// The tags are the same, but a person stands behind theirs alone, or has given it a type.
    Review(Layer),
    Marks,
    Note,
    /// Their word has a conflict of its own, with a third version.
    Conflict,
}

/// Who has made a [`Difference`].
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Changed {
    Ours,
    Theirs,
    /// Both have, or it cannot be told.
    Both,
}

pub struct Difference<'a> {
    pub aspect: Aspect,
    pub ours: &'a [WordId],
    pub theirs: &'a [WordId],
    /// Each side's words of this speaker just before and after the place.
    pub beside_ours: [Option<WordId>; 2],
    pub beside_theirs: [Option<WordId>; 2],
}

impl Changed {
    pub fn of(by_us: bool, by_them: bool) -> Self {
        match (by_us, by_them) {
            (true, false) => Self::Ours,
            (false, true) => Self::Theirs,
            _ => Self::Both,
        }
    }

    /// For two versions of which nothing is known. What only they have decided comes in, and all that both have is a conflict.
    pub fn without_history(
        ours: &Transcript,
        theirs: &Transcript,
        difference: &Difference,
    ) -> Self {
        let words = || (&ours[difference.ours[0]], &theirs[difference.theirs[0]]);
        match difference.aspect {
            Aspect::Name | Aspect::Words | Aspect::Word | Aspect::Spelling | Aspect::Speaker => {
                Self::Both
            }
            Aspect::Times if words().1.is_estimated() => Self::Ours,
            Aspect::Times => Self::Both,
            Aspect::Tag(layer) | Aspect::Review(layer) if !words().1.set_by[layer].is_human() => {
                Self::Ours
            }
            Aspect::Tag(layer) | Aspect::Review(layer) => {
                Self::of(words().0.set_by[layer].is_human(), true)
            }
            Aspect::Marks => Self::of(
                !words().0.tags.marks.is_empty(),
                !words().1.tags.marks.is_empty(),
            ),
            Aspect::Note | Aspect::Conflict => Self::Both,
        }
    }
}

impl Aspect {
    /// The aspects of a word, in the order in which they are merged.
    pub(super) fn of_a_word() -> impl Iterator<Item = Self> {
        let layers = [Layer::Filler, Layer::Edit, Layer::Ip, Layer::Su];
        let tags = layers
            .into_iter()
            .flat_map(|layer| [Self::Tag(layer), Self::Review(layer)]);
        let before = [Self::Word, Self::Spelling, Self::Speaker, Self::Times];
        before
            .into_iter()
            .chain(tags)
            .chain([Self::Marks, Self::Note, Self::Conflict])
    }

    /// Whether their word has something here that ours lacks. An estimate is nothing against a measured time.
    pub(super) fn differs(self, ours: &Word, theirs: &Word) -> bool {
        match self {
            Self::Word => ours.text != theirs.text && ours.letters() != theirs.letters(),
            Self::Spelling => ours.text != theirs.text && ours.letters() == theirs.letters(),
            Self::Times => {
                (ours.is_estimated() || !theirs.is_estimated()) && !have_same_times(ours, theirs)
            }
            Self::Tag(layer) => {
                theirs.set_by[layer] != Source::Unset && !have_same_tag(ours, theirs, layer)
            }
            Self::Review(layer) => {
                let mut pairs = details(ours, layer).into_iter().zip(details(theirs, layer));
                let adds_a_detail = pairs.any(|(our, their)| our.is_none() && their.is_some());
                let adds_something = adds_a_detail || !ours.set_by[layer].is_human();
                theirs.set_by[layer].is_human()
                    && have_same_tag(ours, theirs, layer)
                    && adds_something
            }
            Self::Marks => ours.tags.marks != theirs.tags.marks,
            Self::Note => ours.note != theirs.note,
            Self::Conflict => ours.theirs.is_none() && theirs.theirs.is_some(),
            Self::Name | Self::Words | Self::Speaker => false,
        }
    }

    /// Gives our word what theirs has here.
    pub(super) fn take(self, ours: &mut Word, theirs: &Word) {
        match self {
            Self::Word => {
                respell(ours, &theirs.text);
                ours.typed = counts_as_typed(theirs);
                for &layer in Layer::ALL {
                    if ours.set_by[layer] == Source::Unset && theirs.set_by[layer].is_human() {
                        Self::Tag(layer).take(ours, theirs);
                    }
                }
                (ours.recognizer_score, ours.fit) = (theirs.recognizer_score, theirs.fit);
            }
            Self::Spelling => respell(ours, &theirs.text),
            Self::Speaker => ours.speaker_by = theirs.speaker_by,
            Self::Times => {
                (ours.start, ours.end, ours.timing) = (theirs.start, theirs.end, theirs.timing);
                ours.phones.clone_from(&theirs.phones);
                ours.fit = theirs.fit.or(ours.fit);
            }
            Self::Tag(layer) | Self::Review(layer) => {
                let before = ours.tags;
                ours.tags.copy_layer(layer, &theirs.tags);
                // Most formats cannot say these, so their absence takes nothing away.
                ours.tags.repair_words = ours
                    .tags
                    .repair_words
                    .or(before.repair_words.filter(|_| ours.tags.ip));
                ours.tags.partner = ours
                    .tags
                    .partner
                    .or(before.partner.filter(|_| ours.tags.edit));
                ours.set_by[layer] = theirs.set_by[layer];
                ours.signed[layer] = theirs.signed[layer];
                ours.corrected |= theirs.corrected;
                if layer == Layer::Su {
                    ours.ends_turn = (ours.ends_turn || theirs.ends_turn) && ours.tags.su.is_some();
                }
            }
            Self::Marks => {
                (ours.tags.marks, ours.signed.marks) = (theirs.tags.marks, theirs.signed.marks)
            }
            Self::Note => ours.note.clone_from(&theirs.note),
            Self::Conflict => ours.theirs.clone_from(&theirs.theirs),
            Self::Name | Self::Words => {}
        }
    }
}

/// A word that a colleague wrote into an utterance is aligned like one that was typed here. One that they timed is not.
pub(super) fn counts_as_typed(theirs: &Word) -> bool {
    theirs.typed || theirs.is_estimated()
}

pub(super) fn have_same_times(a: &Word, b: &Word) -> bool {
    let is_same = |a: f64, b: f64| (a - b).abs() < SAME_TIME;
    let has_same_phones = a.phones.is_empty() || b.phones.is_empty() || a.phones == b.phones;
    is_same(a.start, b.start)
        && is_same(a.end, b.end)
        && a.is_estimated() == b.is_estimated()
        && has_same_phones
}

pub(super) fn have_same_tag(a: &Word, b: &Word, layer: Layer) -> bool {
    let mut pairs = details(a, layer).into_iter().zip(details(b, layer));
    a.tags.class(layer) == b.tags.class(layer)
        && pairs.all(|(a, b)| a.zip(b).is_none_or(|(a, b)| a == b))
}

/// What a person may add to a tag, and is worked out from the words otherwise.
pub(super) fn details(word: &Word, layer: Layer) -> [Option<u8>; 2] {
    match layer {
        Layer::Ip => [
            word.tags.edit_type.map(|kind| kind as u8),
            word.tags.repair_words,
        ],
        Layer::Edit => [word.tags.partner, None],
        Layer::Filler | Layer::Su => [None; 2],
    }
}

//! The context that the model conditions on: what was said, with editing terms and reparanda cleaned away.

use juncture_learn::{feature, mix};

use super::event::Transition;

/// The parts of speech: the tagger's commonest, then the three kinds of filler, then the fragment.
pub const TAGS: usize = 64;
pub const FIRST_FILLER: u8 = 60;
pub const FRAGMENT: u8 = 63;
/// The most words in a reparandum.
pub const MAX_REPARANDUM: usize = 8;
/// How many items of the cleaned context are kept, so that some remain when a reparandum is taken off.
const CONTEXT: usize = 12;
pub const LINKS: usize = 5;
pub const COLUMNS: usize = 13;

/// What a tree sees of a state. Every column is a category.
pub type StateRow = [u8; COLUMNS];

pub fn is_filler(tag: u8) -> bool {
    (FIRST_FILLER..FRAGMENT).contains(&tag)
}

/// A word in the context, or one of the marks [`TONE`] and [`NOTHING`].
#[derive(Clone, Copy, PartialEq)]
pub struct Item {
    /// The word's index among the speaker's words.
    pub position: u32,
    /// The word's number in the lexicon.
    pub word: u16,
    pub cluster: u8,
    /// The word's part of speech.
    pub tag: u8,
}

/// A boundary tone. Its numbers, like those of [`NOTHING`], are ones that no word has.
const TONE: Item = Item {
    position: 0,
    word: u16::MAX,
    cluster: 253,
    tag: TAGS as u8,
};
/// The item that fills an empty place of the context.
const NOTHING: Item = Item {
    position: 0,
    word: u16::MAX - 1,
    cluster: 254,
    tag: TAGS as u8 + 1,
};

/// How a word after a repair corresponds to what is left of the reparandum. Stored models hold these numbers.
#[derive(Clone, Copy, PartialEq)]
pub enum Link {
    Unlinked = 0,
    /// The word repeats the reparandum's next word.
    MatchesFirst = 1,
    MatchesSecond = 2,
    MatchesThird = 3,
    /// The word replaces the reparandum's next word, and has its part of speech.
    Replaces = 4,
}

impl Link {
    pub const MATCHES: [Self; 3] = [Self::MatchesFirst, Self::MatchesSecond, Self::MatchesThird];
    /// Every link except `Unlinked`.
    pub const TO_A_WORD: [Self; 4] = [
        Self::MatchesFirst,
        Self::MatchesSecond,
        Self::MatchesThird,
        Self::Replaces,
    ];

    /// How many words of the reparandum the link uses up. The last of them is the one that it points at.
    fn words_used(self) -> usize {
        match self {
            Self::Unlinked => 0,
            Self::MatchesFirst | Self::Replaces => 1,
            Self::MatchesSecond => 2,
            Self::MatchesThird => 3,
        }
    }
}

/// What last happened in the repair that is under way. Stored models hold these numbers.
#[derive(Clone, Copy)]
enum Stage {
    NoRepair = 0,
    AfterModification = 1,
    AfterFreshStart = 2,
    AfterMatch = 3,
    AfterReplacement = 4,
    AfterOneUnlinked = 5,
    AfterTwoUnlinked = 6,
}

impl Stage {
    /// The stage after a word that is no filler. The third unlinked word in a row ends the repair.
    fn after(self, link: Link) -> Self {
        match (link, self) {
            (Link::Unlinked, Self::AfterTwoUnlinked) => Self::NoRepair,
            (Link::Unlinked, Self::AfterOneUnlinked) => Self::AfterTwoUnlinked,
            (Link::Unlinked, _) => Self::AfterOneUnlinked,
            (Link::Replaces, _) => Self::AfterReplacement,
            _ => Self::AfterMatch,
        }
    }
}

#[derive(Clone, Copy)]
pub struct State {
    /// The words and tones so far without fillers and reparanda, the newest first.
    pub clean: [Item; CONTEXT],
    /// The last word, even if it was a filler.
    last_said: Item,
    /// Whether an editing term is open: the last word was a filler or, once the event is chosen, the next one is.
    pub in_term: bool,
    /// What is left of the reparandum, in spoken order. These words may license the next ones.
    licensors: [Item; MAX_REPARANDUM],
    stage: Stage,
}

/// Moves the items `count` places to the front, and leaves the end empty.
fn drop_first(items: &mut [Item], count: usize) {
    items.rotate_left(count);
    let kept = items.len() - count;
    items[kept..].fill(NOTHING);
}

/// A chain of contexts for a backoff model. The first has one of the values, and each adds the next.
fn contexts<const N: usize>(values: [u64; N]) -> [u32; N] {
    std::array::from_fn(|level| feature(level as u64, &values[..=level]))
}

impl State {
    /// The state before a speaker's first word, which is as after a tone.
    pub fn new() -> Self {
        let empty = Self {
            clean: [NOTHING; CONTEXT],
            last_said: NOTHING,
            in_term: false,
            licensors: [NOTHING; MAX_REPARANDUM],
            stage: Stage::NoRepair,
        };
        empty.after_tone()
    }

    fn push(&mut self, item: Item) {
        self.clean.rotate_right(1);
        self.clean[0] = item;
    }

    fn end_repair(&mut self) {
        self.licensors = [NOTHING; MAX_REPARANDUM];
        self.stage = Stage::NoRepair;
    }

    pub fn after_tone(mut self) -> Self {
        self.push(TONE);
        self.end_repair();
        self
    }

    /// Takes the last `length` words out of the context, as the reparandum of a modification or a fresh start.
    pub fn after_repair(mut self, repair: Transition, length: usize) -> Self {
        self.licensors = [NOTHING; MAX_REPARANDUM];
        self.licensors[..length].copy_from_slice(&self.clean[..length]);
        self.licensors[..length].reverse();
        drop_first(&mut self.clean, length);
        self.stage = match repair {
            Transition::FreshStart => Stage::AfterFreshStart,
            _ => Stage::AfterModification,
        };
        self
    }

    pub fn after_word(mut self, item: Item, link: Link) -> Self {
        self.last_said = item;
        self.in_term = is_filler(item.tag);
        if self.in_term {
            return self;
        }

        self.push(item);
        self.stage = self.stage.after(link);
        drop_first(&mut self.licensors, link.words_used());
        if matches!(self.stage, Stage::NoRepair) || self.licensors[0] == NOTHING {
            self.end_repair();
        }
        self
    }

    /// How many words a reparandum could take in. It cannot cross a tone.
    pub fn reach(&self) -> usize {
        self.clean[..MAX_REPARANDUM]
            .iter()
            .take_while(|item| usize::from(item.tag) < TAGS)
            .count()
    }

    /// Whether the next word may have a link: it is no filler, and some of a reparandum is left.
    pub fn can_link(&self) -> bool {
        !self.in_term && self.licensors[0] != NOTHING
    }

    /// The word of the reparandum that a link points at, if there is one.
    pub fn licensor(&self, link: Link) -> Option<Item> {
        let item = self.licensors[link.words_used().checked_sub(1)?];
        if item == NOTHING { None } else { Some(item) }
    }

    /// The row for every question but that of the onset.
    pub fn row(&self) -> StateRow {
        let [last, second_last, third_last, ..] = self.clean;
        let next_licensor = self.licensors[0];
        let licensors_left = self
            .licensors
            .iter()
            .filter(|&&item| item != NOTHING)
            .count();
        [
            last.tag,
            last.cluster,
            second_last.tag,
            second_last.cluster,
            third_last.tag,
            self.last_said.tag,
            self.last_said.cluster,
            self.in_term.into(),
            self.reach() as u8,
            next_licensor.tag,
            next_licensor.cluster,
            licensors_left as u8,
            self.stage as u8,
        ]
    }

    /// The row for asking whether the reparandum is the last `length` words.
    pub fn onset_row(&self, repair: Transition, length: usize) -> StateRow {
        const UNUSED: u8 = 0;
        let before_onset = self.clean[length];
        let onset = self.clean[length - 1];
        let after_onset = if length > 1 {
            self.clean[length - 2]
        } else {
            NOTHING
        };
        let end = self.clean[0];
        [
            length as u8,
            repair as u8,
            onset.tag,
            onset.cluster,
            before_onset.tag,
            before_onset.cluster,
            after_onset.tag,
            end.tag,
            end.cluster,
            self.in_term.into(),
            self.reach() as u8,
            self.stage as u8,
            UNUSED,
        ]
    }

    /// The contexts of the next part of speech.
    pub fn tag_contexts(&self) -> [u32; 4] {
        let last_tag_and_term = 2 * u64::from(self.clean[0].tag) + u64::from(self.in_term);
        contexts([
            last_tag_and_term,
            self.last_said.word.into(),
            self.clean[1].tag.into(),
            self.clean[1].word.into(),
        ])
    }

    /// The contexts of the next word, which has the part of speech `tag`.
    pub fn word_contexts(&self, tag: u8) -> [u32; 5] {
        // Within an editing term, a filler is predicted from the filler before it.
        let last = if is_filler(tag) && is_filler(self.last_said.tag) {
            self.last_said
        } else {
            self.clean[0]
        };
        contexts([
            tag.into(),
            last.tag.into(),
            last.cluster.into(),
            last.word.into(),
            self.clean[1].word.into(),
        ])
    }

    /// A hash that is equal for the states that the search treats as one.
    pub fn key(&self) -> u64 {
        let [last, second_last, third_last, ..] = self.clean;
        let mut hash = mix(self.stage as u64, self.reach() as u64);
        for item in [
            last,
            second_last,
            third_last,
            self.last_said,
            self.licensors[0],
        ] {
            hash = mix(hash, (u64::from(item.position) << 8) | u64::from(item.tag));
        }
        hash
    }
}

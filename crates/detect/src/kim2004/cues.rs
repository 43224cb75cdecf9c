//! The lexical cues: what the tree is told of the words around a boundary. NaN is a missing value.

use super::side::Side;
use crate::matches::{Match, filler_length};

/// The tree tells apart the words with numbers below this, which are the commonest.
const TREE_WORDS: u16 = 120;
/// How many words before a boundary a repeat of words may start.
const WORD_REACH: usize = 4;
/// How many words before a boundary a repeat of parts of speech may start.
const TAG_REACH: usize = 2;
/// The shortest pause that counts as long, in seconds.
const LONG_PAUSE: f64 = 0.5;
/// The words since a long pause are counted up to this many.
const MAX_WORDS_SINCE_PAUSE: usize = 12;

/// A cue to the boundary after a word. [`Cue::label`] says what each one is.
#[derive(Clone, Copy)]
pub enum Cue {
    Word,
    NextWord,
    WordAfterFillers,
    Tag,
    NextTag,
    Group,
    PreviousGroup,
    NextGroup,
    GroupAfterFillers,
    FillersAfter,
    CouldBeFiller,
    IsFragment,
    NextIsFragment,
    RepeatLength,
    RepeatDistance,
    RepeatShortfall,
    ExactRepeatLength,
    TagRepeatLength,
    TagRepeatShortfall,
    DelayedRepeatLength,
    NextRepeat,
    PreviousRepeat,
    PreviousWord,
    SecondNextWord,
    SecondNextGroup,
    WordsSincePause,
}

impl Cue {
    /// All the cues, in the order of their columns in a stored tree.
    pub const ALL: [Self; 26] = [
        Self::Word,
        Self::NextWord,
        Self::WordAfterFillers,
        Self::Tag,
        Self::NextTag,
        Self::Group,
        Self::PreviousGroup,
        Self::NextGroup,
        Self::GroupAfterFillers,
        Self::FillersAfter,
        Self::CouldBeFiller,
        Self::IsFragment,
        Self::NextIsFragment,
        Self::RepeatLength,
        Self::RepeatDistance,
        Self::RepeatShortfall,
        Self::ExactRepeatLength,
        Self::TagRepeatLength,
        Self::TagRepeatShortfall,
        Self::DelayedRepeatLength,
        Self::NextRepeat,
        Self::PreviousRepeat,
        Self::PreviousWord,
        Self::SecondNextWord,
        Self::SecondNextGroup,
        Self::WordsSincePause,
    ];

    pub fn label(self) -> &'static str {
        match self {
            Self::Word => "word",
            Self::NextWord => "next word",
            Self::WordAfterFillers => "word after any fillers",
            Self::Tag => "part of speech",
            Self::NextTag => "next part of speech",
            Self::Group => "kind of word",
            Self::PreviousGroup => "kind of the word before",
            Self::NextGroup => "kind of the next word",
            Self::GroupAfterFillers => "kind of the word after any fillers",
            Self::FillersAfter => "words that could be fillers after it",
            Self::CouldBeFiller => "could be a filler",
            Self::IsFragment => "is a fragment",
            Self::NextIsFragment => "next word is a fragment",
            Self::RepeatLength => "words repeated across the boundary",
            Self::RepeatDistance => "words back to the repeat's start",
            Self::RepeatShortfall => "words that the repeat leaves out",
            Self::ExactRepeatLength => "words repeated exactly",
            Self::TagRepeatLength => "parts of speech repeated",
            Self::TagRepeatShortfall => "parts of speech that the repeat leaves out",
            Self::DelayedRepeatLength => "words repeated from the second word on",
            Self::NextRepeat => "words repeated across the next boundary",
            Self::PreviousRepeat => "words repeated across the boundary before",
            Self::PreviousWord => "word before",
            Self::SecondNextWord => "second word after",
            Self::SecondNextGroup => "kind of the second word after",
            Self::WordsSincePause => "words since a long pause",
        }
    }

    pub fn kind(self) -> CueKind {
        match self {
            Self::Word
            | Self::PreviousWord
            | Self::NextWord
            | Self::SecondNextWord
            | Self::WordAfterFillers => CueKind::Word,
            Self::Tag | Self::NextTag => CueKind::Tag,
            Self::Group
            | Self::PreviousGroup
            | Self::NextGroup
            | Self::SecondNextGroup
            | Self::GroupAfterFillers => CueKind::Group,
            Self::CouldBeFiller | Self::IsFragment | Self::NextIsFragment => CueKind::Flag,
            Self::FillersAfter
            | Self::RepeatLength
            | Self::RepeatDistance
            | Self::RepeatShortfall
            | Self::ExactRepeatLength
            | Self::TagRepeatLength
            | Self::TagRepeatShortfall
            | Self::DelayedRepeatLength
            | Self::NextRepeat
            | Self::PreviousRepeat
            | Self::WordsSincePause => CueKind::Amount,
        }
    }
}

/// What a cue's values are.
#[derive(Clone, Copy, PartialEq)]
pub enum CueKind {
    /// Numbers of words in the lexicon.
    Word,
    /// Parts of speech.
    Tag,
    /// Kinds of word.
    Group,
    /// 1 for yes and 0 for no.
    Flag,
    Amount,
}

impl CueKind {
    /// Whether the values only name things, so that their order means nothing.
    pub fn is_category(self) -> bool {
        matches!(self, Self::Word | Self::Tag | Self::Group)
    }
}

/// The value of each cue, for the boundary after each word of a side.
pub fn measure(side: &Side) -> impl Iterator<Item = [f32; Cue::ALL.len()]> {
    let indices = 0..side.words.len();
    let repeats: Vec<Match> = indices
        .clone()
        .map(|index| side.word_repeat(index, WORD_REACH))
        .collect();
    indices.map(move |index| {
        let boundary = Boundary::new(side, &repeats, index);
        Cue::ALL.map(|cue| boundary.value(cue))
    })
}

/// The boundary after one word, with the repeats across it.
struct Boundary<'a> {
    side: &'a Side<'a>,
    index: usize,
    /// The first word after the boundary that could not be a filler.
    after_fillers: usize,
    /// The repeat of words across each boundary of the side.
    repeats: &'a [Match],
    /// The repeat of words that are spelled just the same.
    exact_repeat: Match,
    /// The repeat of parts of speech.
    tag_repeat: Match,
    /// The repeat of words that begins at the second word after speech resumes.
    delayed_repeat: Match,
}

impl<'a> Boundary<'a> {
    fn new(side: &'a Side, repeats: &'a [Match], index: usize) -> Self {
        let count = side.words.len();
        let resumptions = side.resumptions(index);
        let [_, after_fillers] = resumptions;
        let one_word_later = resumptions.map(|resumption| resumption + 1);
        let same_text = |a: usize, b: usize| side.texts[a] == side.texts[b];
        let same_tag = |a: usize, b: usize| side.tags[a] == side.tags[b];
        Self {
            side,
            index,
            after_fillers,
            repeats,
            exact_repeat: Match::find(index, resumptions, count, WORD_REACH, same_text),
            tag_repeat: Match::find(index, resumptions, count, TAG_REACH, same_tag),
            delayed_repeat: Match::find(index, one_word_later, count, WORD_REACH, same_text),
        }
    }

    fn value(&self, cue: Cue) -> f32 {
        let index = self.index;
        // Before the first word this wraps around, and so lies beyond the end, where there is no word either.
        let previous = index.wrapping_sub(1);
        let next = index + 1;
        let Side {
            texts,
            tags,
            groups,
            ..
        } = self.side;
        match cue {
            Cue::Word => self.word(index),
            Cue::PreviousWord => self.word(previous),
            Cue::NextWord => self.word(next),
            Cue::SecondNextWord => self.word(next + 1),
            Cue::WordAfterFillers => self.word(self.after_fillers),

            Cue::Tag => category(tags, index),
            Cue::NextTag => category(tags, next),
            Cue::Group => category(groups, index),
            Cue::PreviousGroup => category(groups, previous),
            Cue::NextGroup => category(groups, next),
            Cue::SecondNextGroup => category(groups, next + 1),
            Cue::GroupAfterFillers => category(groups, self.after_fillers),

            Cue::FillersAfter => (self.after_fillers - next) as f32,
            Cue::CouldBeFiller => {
                let is_whole_filler = filler_length(texts, index) == 1;
                let ends_two_word_filler = filler_length(texts, previous) == 2;
                f32::from(is_whole_filler || ends_two_word_filler)
            }
            Cue::IsFragment => f32::from(self.is_fragment(index)),
            Cue::NextIsFragment => f32::from(self.is_fragment(next)),

            Cue::RepeatLength => self.repeats[index].length as f32,
            Cue::RepeatDistance => self.repeats[index].distance as f32,
            Cue::RepeatShortfall => self.repeats[index].shortfall(),
            Cue::ExactRepeatLength => length_if_complete(self.exact_repeat),
            Cue::TagRepeatLength => self.tag_repeat.length as f32,
            Cue::TagRepeatShortfall => self.tag_repeat.shortfall(),
            Cue::DelayedRepeatLength => self.delayed_repeat.length as f32,
            Cue::NextRepeat => self.repeat_strength(next),
            Cue::PreviousRepeat => self.repeat_strength(previous),

            Cue::WordsSincePause => self.words_since_long_pause() as f32,
        }
    }

    /// The number of the word at `index`, or 0 if it is not among the commonest.
    fn word(&self, index: usize) -> f32 {
        match self.side.numbers.get(index) {
            None => f32::NAN,
            Some(&number) if number < TREE_WORDS => number.into(),
            Some(_) => 0.0,
        }
    }

    fn is_fragment(&self, index: usize) -> bool {
        self.side
            .texts
            .get(index)
            .is_some_and(|text| text.ends_with('-'))
    }

    /// The length of the repeat across the boundary after `index`, which counts for less the more words it leaves out.
    fn repeat_strength(&self, index: usize) -> f32 {
        match self.repeats.get(index) {
            Some(repeat) if repeat.length > 0 => repeat.length as f32 / (1.0 + repeat.shortfall()),
            _ => 0.0,
        }
    }

    fn words_since_long_pause(&self) -> usize {
        let words_so_far = &self.side.words[..=self.index];
        let mut count = 0;
        for pair in words_so_far.windows(2).rev().take(MAX_WORDS_SINCE_PAUSE) {
            let pause = pair[0].pause_until(&pair[1]);
            if pause.is_some_and(|seconds| seconds >= LONG_PAUSE) {
                break;
            }
            count += 1;
        }
        count
    }
}

fn category(values: &[u8], index: usize) -> f32 {
    values.get(index).map_or(f32::NAN, |&value| value.into())
}

/// The length of a repeat that leaves no word out, or else 0.
fn length_if_complete(repeat: Match) -> f32 {
    if repeat.length == repeat.distance {
        repeat.length as f32
    } else {
        0.0
    }
}

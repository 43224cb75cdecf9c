//! The parser as it is stored: its three distributions, and what they are conditioned on.

use anyhow::{Context, Result};
use juncture_learn::backoff::Backoff;
use juncture_learn::{Lexicon, feature};
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use super::derive::Branching;
use super::leaves::{shape, spelling};
use crate::model_file;

const SYSTEM: &str = "parser";
/// The word that ends a unit.
pub const END: u16 = Lexicon::CAPACITY;
/// The number of the operation that builds nothing, and passes on to the next word.
pub const PASS: u16 = 0;

/// An operation of the constructor, other than [`PASS`].
#[derive(Clone, Copy)]
pub struct Operation {
    pub branching: Branching,
    /// The label of the constituent that it builds.
    pub label: u16,
}

impl Operation {
    pub const PER_LABEL: u16 = Branching::ALL.len() as u16;

    /// Labels are numbered from 1, so this is never [`PASS`].
    pub fn number(self) -> u16 {
        Self::PER_LABEL * self.label + self.branching as u16
    }

    pub fn from_number(number: u16) -> Self {
        Self {
            branching: Branching::ALL[usize::from(number % Self::PER_LABEL)],
            label: number / Self::PER_LABEL,
        }
    }
}

/// A constituent's label and headword.
#[derive(Clone, Copy)]
pub struct Head {
    pub label: u16,
    pub word: u16,
}

impl Head {
    /// What lies below a unit's first constituent.
    pub const START: Self = Self {
        label: u16::MAX,
        word: u16::MAX,
    };
}

/// The heads of the two constituents on top of the stack.
#[derive(Clone, Copy)]
pub struct Exposed {
    pub last: Head,
    pub before: Head,
}

impl Exposed {
    pub fn labels(self) -> (u16, u16) {
        (self.last.label, self.before.label)
    }

    /// The contexts of the next word and of the next operation. The first is empty, and each adds one value.
    pub fn contexts(self) -> [u32; 5] {
        let Self { last, before } = self;
        let values = [last.label, before.label, last.word, before.word].map(u64::from);
        std::array::from_fn(|level| feature(level as u64, &values[..level]))
    }

    /// The contexts of the tag of `word`. The first is the word alone, and each adds one value.
    pub fn tag_contexts(self, word: u16) -> [u32; 3] {
        let values = [word, self.last.label, self.before.label].map(u64::from);
        std::array::from_fn(|level| feature(level as u64, &values[..=level]))
    }

    /// The head of the constituent that an operation builds.
    pub fn head_after(self, operation: Operation) -> Head {
        let word = match operation.branching {
            Branching::HeadLeft => self.before.word,
            Branching::Unary | Branching::HeadRight => self.last.word,
        };
        Head {
            label: operation.label,
            word,
        }
    }
}

#[derive(Serialize, Deserialize)]
pub struct Parser {
    /// Whether interruption points are leaves.
    pub(super) with_ips: bool,
    /// The frequent words, and the shapes that stand for the rare ones.
    pub(super) words: Lexicon,
    /// Parts of speech and the labels of phrases.
    pub(super) labels: Lexicon,
    /// The distribution of the next word.
    pub(super) predictor: Backoff,
    /// The distribution of a word's part of speech.
    pub(super) tagger: Backoff,
    /// The distribution of the next operation.
    pub(super) constructor: Backoff,
    /// The parts of speech that are worth trying for each word.
    pub(super) tags: FxHashMap<u16, Vec<u16>>,
    /// The operations that are worth trying for each pair of [`Exposed::labels`].
    pub(super) operations: FxHashMap<(u16, u16), Vec<u16>>,
}

impl Parser {
    pub fn read(bytes: &[u8]) -> Result<Self> {
        let (_, body) = model_file::open(bytes)?
            .filter(|(system, _)| *system == SYSTEM)
            .context("this is not a Juncture parser")?;
        model_file::read(body)
    }

    pub fn to_bytes(&self) -> Result<Vec<u8>> {
        model_file::write(SYSTEM, self)
    }

    /// The number of a leaf's word, or of its shape if the word is rare.
    pub(super) fn word_number(&self, leaf: &str) -> u16 {
        let word = spelling(leaf);
        match self.words.number(&word) {
            0 => self.words.number(&shape(&word)),
            number => number,
        }
    }
}

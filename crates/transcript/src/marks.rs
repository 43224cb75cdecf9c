//! The tags of the LDC's scheme that only people set: breaks, asides and regions that are not scored.

use super::named::{Named, named};

named! {
    /// A break inside an SU, which RTTM calls `CB`.
    BreakType {
        Clausal = "clausal",
        Coordinating = "coordinating",
        Other = "other",
    }
}

named! {
    /// Why some words are left out of every score.
    Unscored {
        NoScore = "NOSCORE",
        NoMetadata = "NO_RT_METADATA",
    }
}

/// RTTM's name for an aside or a parenthetical.
pub const ASIDE: &str = "A/P";

impl BreakType {
    /// The mark of the bracket notation.
    pub fn mark(self) -> &'static str {
        match self {
            Self::Clausal => "/,",
            Self::Coordinating => "/&",
            Self::Other => "/~",
        }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Marks {
    /// The break after the word.
    pub clause_break: Option<BreakType>,
    pub aside: bool,
    pub unscored: Option<Unscored>,
}

/// One of the tags that [`Marks`] holds.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Mark {
    Break(BreakType),
    Aside,
    Unscored(Unscored),
}

impl Mark {
    /// The marks that cover a stretch of words.
    pub const REGIONS: [Self; 3] = [
        Self::Unscored(Unscored::NoScore),
        Self::Unscored(Unscored::NoMetadata),
        Self::Aside,
    ];

    /// The mark's name in RTTM, which tables and tiers use too.
    pub fn name(self) -> &'static str {
        match self {
            Self::Break(kind) => kind.name(),
            Self::Aside => ASIDE,
            Self::Unscored(kind) => kind.name(),
        }
    }
}

impl Marks {
    pub fn is_empty(&self) -> bool {
        *self == Self::default()
    }

    pub fn has(&self, mark: Mark) -> bool {
        match mark {
            Mark::Break(kind) => self.clause_break == Some(kind),
            Mark::Aside => self.aside,
            Mark::Unscored(kind) => self.unscored == Some(kind),
        }
    }

    /// Sets a mark in the place of any other of its kind, or takes all of its kind off.
    pub fn set(&mut self, mark: Mark, is_on: bool) {
        match mark {
            Mark::Break(kind) => self.clause_break = is_on.then_some(kind),
            Mark::Aside => self.aside = is_on,
            Mark::Unscored(kind) => self.unscored = is_on.then_some(kind),
        }
    }

    /// The marks that hold for the word itself, without the break after it.
    pub fn without_break(self) -> Self {
        Self {
            clause_break: None,
            ..self
        }
    }
}

//! A person's answers to what a file leaves open.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;
use std::path::PathBuf;

use anyhow::{Result, bail};

use super::conventions::Conventions;
use super::text::quoted;

/// The reason for a role that a person gave.
pub const CHOSEN: &str = "you chose it";
/// The reason for a role that the corpus's conventions give.
pub const CONVENTIONAL: &str = "the conventions say so";

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Choices {
    /// The tiers that hold the words. If any are named, no other does.
    pub tiers: Vec<String>,
    /// Roles for single tiers or columns, by their names in the report. The others are found as usual.
    pub roles: BTreeMap<String, Role>,
    /// The file's units of time in a second.
    pub time_unit: Option<f64>,
    pub recording: Option<String>,
    /// These count before the conventions in the corpus's file.
    pub conventions: Conventions,
    /// The file of conventions, in place of the one in the transcript's folder.
    pub conventions_file: Option<PathBuf>,
}

/// What a tier or a column holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Role {
    Speech,
    Phones,
    /// The name of whoever speaks.
    Speaker,
    Start,
    End,
    Duration,
    /// The name of the tier that a row belongs to.
    Tier,
    Recording,
    Punctuation,
    /// Juncture's own tags.
    Tags,
    Other,
}

impl Choices {
    /// These choices, with the tiers in the roles that they had when a file was first read.
    pub(crate) fn with_roles(&self, roles: &BTreeMap<String, String>) -> Self {
        let mut choices = self.clone();
        for (name, role) in roles {
            if let Some(role) = Role::CHOOSABLE
                .into_iter()
                .find(|known| known.name() == role)
            {
                choices.conventions.roles.insert(name.clone(), role);
            }
        }
        choices
    }
}

impl Role {
    pub fn name(self) -> &'static str {
        match self {
            Self::Speech => "speech",
            Self::Phones => "phones",
            Self::Speaker => "speaker",
            Self::Start => "start",
            Self::End => "end",
            Self::Duration => "duration",
            Self::Tier => "tier",
            Self::Recording => "recording",
            Self::Punctuation => "punctuation",
            Self::Tags => "tags",
            Self::Other => "other",
        }
    }

    /// The name of a tier or column, and its role, from `NAME=ROLE`.
    pub fn with_name(choice: &str) -> Result<(String, Self)> {
        let (name, wanted) = choice.rsplit_once('=').unwrap_or_default();
        match Self::CHOOSABLE
            .into_iter()
            .find(|role| role.name() == wanted)
        {
            Some(role) => Ok((name.to_owned(), role)),
            None => bail!(
                "a role is a name, then = and one of {}",
                Self::CHOOSABLE.map(Self::name).join(", ")
            ),
        }
    }

    /// The roles that `--role` takes.
    pub const CHOOSABLE: [Self; 8] = [
        Self::Speech,
        Self::Phones,
        Self::Speaker,
        Self::Start,
        Self::End,
        Self::Duration,
        Self::Tier,
        Self::Other,
    ];
}

/// The error of a file that cannot be read without one of the [`Choices`].
#[derive(Clone, Debug, PartialEq)]
pub enum Ambiguity {
    Tiers(Vec<String>),
    Recordings(Vec<String>),
}

impl fmt::Display for Ambiguity {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let (question, names) = match self {
            Self::Tiers(names) => (
                "no tier looks like speech; say with --tier which tiers hold the words",
                names,
            ),
            Self::Recordings(names) => (
                "the file holds several recordings; choose one with --recording",
                names,
            ),
        };
        write!(formatter, "{question}: {}", listed(names))
    }
}

impl std::error::Error for Ambiguity {}

/// Names in quotes, for a message. A long list is cut short.
pub fn listed(names: &[impl AsRef<str>]) -> String {
    const MOST_SHOWN: usize = 30;
    let shown = names.iter().take(MOST_SHOWN);
    let mut parts: Vec<String> = shown.map(|name| quoted(name.as_ref())).collect();
    if names.len() > MOST_SHOWN {
        parts.push("…".to_owned());
    }
    parts.join(", ")
}

impl Choices {
    /// The role that a person or the conventions give a tier or a column, with the reason.
    pub(super) fn role_of(&self, name: &str) -> Option<(Role, &'static str)> {
        let chosen = self.roles.get(name).map(|&role| (role, CHOSEN));
        chosen.or_else(|| Some((*self.conventions.roles.get(name)?, CONVENTIONAL)))
    }

    /// These choices as conventions for other files.
    pub(super) fn as_conventions(&self) -> Conventions {
        let mut conventions = self.conventions.clone();
        conventions.roles.extend(self.roles.clone());
        conventions.time_unit = self.time_unit.or(conventions.time_unit);
        conventions
    }

    /// The one recording to read, of those that a file's rows name.
    pub(super) fn recording<'a>(&self, names: impl Iterator<Item = &'a str>) -> Result<&'a str> {
        let names = Vec::from_iter(BTreeSet::from_iter(names));
        match (&self.recording, names.as_slice()) {
            (Some(wanted), _) => match names.iter().find(|name| *name == wanted) {
                Some(name) => Ok(name),
                None => bail!(
                    "there is no recording \"{wanted}\"; the file has {}",
                    listed(&names)
                ),
            },
            (None, []) => Ok(""),
            (None, [only]) => Ok(only),
            (None, _) => {
                let owned = names.into_iter().map(str::to_owned);
                Err(Ambiguity::Recordings(owned.collect()).into())
            }
        }
    }
}

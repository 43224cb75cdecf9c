//! Dividing a search's hits into groups.

use std::path::Path;

use anyhow::{Result, bail};
use juncture_base::files::shown;
use juncture_transcript::{Named, Word};

use super::hits::Hit;
use super::labels::labels_on;
use super::query::Query;
use super::survey::Survey;

#[derive(Clone, Debug, Default, PartialEq)]
pub enum GroupBy {
    /// Only a second query makes a second group.
    #[default]
    Nothing,
    Word,
    Speaker,
    /// The folder that the file lies in.
    Folder,
    SuType,
    FillerType,
    EditType,
    /// The labels on the user's tier of this name.
    Tier(String),
}

impl GroupBy {
    pub const NAMED: [(&str, Self); 6] = [
        ("word", Self::Word),
        ("speaker", Self::Speaker),
        ("folder", Self::Folder),
        ("su", Self::SuType),
        ("filler", Self::FillerType),
        ("edit_type", Self::EditType),
    ];

    pub fn parse(text: &str) -> Result<Self> {
        if let Some(tier) = text.strip_prefix("tier:") {
            return Ok(Self::Tier(tier.to_owned()));
        }
        match Self::NAMED.into_iter().find(|(name, _)| *name == text) {
            Some((_, by)) => Ok(by),
            None => bail!(
                "it takes {}, or tier:NAME",
                Self::NAMED.map(|(name, _)| name).join(", ")
            ),
        }
    }

    pub fn label(&self) -> String {
        match self {
            Self::Nothing => "nothing",
            Self::Word => "word",
            Self::Speaker => "speaker",
            Self::Folder => "folder",
            Self::SuType => "SU type",
            Self::FillerType => "filler type",
            Self::EditType => "edit type",
            Self::Tier(name) => return format!("the tier {name}"),
        }
        .to_owned()
    }

    /// The title of a hit's group.
    pub fn title(&self, queries: &[Query], path: &Path, survey: &Survey, hit: &Hit) -> String {
        let word = &survey.transcript[hit.id];
        let part = match self {
            Self::Nothing => return queries[hit.group].title(),
            Self::Word => {
                Some(Vec::from_iter(hit.words(survey).iter().map(Word::letters)).join(" "))
            }
            Self::Speaker => Some(hit.speaker(survey).to_owned()),
            Self::Folder => path.parent().and_then(Path::file_name).map(shown),
            Self::SuType => word.tags.su.map(|kind| kind.name().to_owned()),
            Self::FillerType => word.tags.filler.map(|kind| kind.name().to_owned()),
            Self::EditType => word.tags.edit_type.map(|kind| kind.name().to_owned()),
            Self::Tier(name) => {
                let labels = labels_on(name, &survey.transcript, hit.id.speaker, word);
                Some(Vec::from_iter(labels).join(" "))
            }
        };
        let part = part
            .filter(|part| !part.is_empty())
            .unwrap_or("none".to_owned());
        match queries {
            [_] => part,
            _ => format!("{}: {part}", queries[hit.group].title()),
        }
    }
}

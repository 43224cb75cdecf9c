//! A tag that a search asks for.

use anyhow::{Result, bail};
use juncture_transcript::{EditType, FillerType, Layer, Named, SuType, Word};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Tag {
    /// Any tag of the layer.
    Any(Layer),
    Su(SuType),
    Filler(FillerType),
    /// The IP of an edit of this type.
    Edit(EditType),
    /// No tag on any layer.
    Fluent,
}

impl Tag {
    pub fn all() -> Vec<Self> {
        let mut tags = vec![Self::Any(Layer::Su)];
        tags.extend(SuType::ALL.iter().copied().map(Self::Su));
        tags.push(Self::Any(Layer::Ip));
        tags.extend(EditType::ALL.iter().copied().map(Self::Edit));
        tags.extend([Layer::Edit, Layer::Filler].map(Self::Any));
        tags.extend(FillerType::ALL.iter().copied().map(Self::Filler));
        tags.push(Self::Fluent);
        tags
    }

    /// The tag's name in the word table, where it is either a cell's value or a column's name.
    pub fn name(self) -> &'static str {
        match self {
            Self::Any(layer) => layer.name(),
            Self::Su(kind) => kind.name(),
            Self::Filler(kind) => kind.name(),
            Self::Edit(kind) => kind.name(),
            Self::Fluent => "fluent",
        }
    }

    pub fn label(self) -> String {
        match self {
            Self::Any(Layer::Su) => "SU end".to_owned(),
            Self::Any(Layer::Ip) => "IP".to_owned(),
            _ => self.name().replace('_', " "),
        }
    }

    pub fn parse(name: &str) -> Result<Self> {
        let all = Self::all();
        if let Some(&tag) = all.iter().find(|tag| tag.name().eq_ignore_ascii_case(name)) {
            return Ok(tag);
        }
        let names: Vec<&str> = all.into_iter().map(Self::name).collect();
        bail!("there is no such tag; there are {}", names.join(", "))
    }

    /// The layers that have to be decided to tell whether a word has it.
    pub fn layers(self) -> &'static [Layer] {
        match self {
            Self::Any(layer) => std::slice::from_ref(&Layer::ALL[layer as usize]),
            Self::Su(_) => &[Layer::Su],
            Self::Filler(_) => &[Layer::Filler],
            Self::Edit(_) => &[Layer::Ip],
            Self::Fluent => Layer::ALL,
        }
    }

    /// The word must be one of a survey, which gives every edit its type.
    pub fn is_on(self, word: &Word) -> bool {
        match self {
            Self::Any(layer) => word.tags.has(layer),
            Self::Su(kind) => word.tags.su == Some(kind),
            Self::Filler(kind) => word.tags.filler == Some(kind),
            Self::Edit(kind) => word.tags.edit_type == Some(kind),
            Self::Fluent => !Layer::ALL.iter().any(|&layer| word.tags.has(layer)),
        }
    }
}

//! The four layers of tags, their types, their sources and their probabilities.

use std::ops::{Index, IndexMut};

use serde::{Deserialize, Serialize};

pub use super::named::Named;
use super::named::named;
use super::{Marks, Writing};

named! {
    /// The type of a sentence-like unit.
    SuType {
        Statement = "statement",
        Question = "question",
        Backchannel = "backchannel",
        Incomplete = "incomplete",
    }
}

named! {
    FillerType {
        FilledPause = "filled_pause",
        DiscourseMarker = "discourse_marker",
        EditingTerm = "explicit_editing_term",
        DiscourseResponse = "discourse_response",
    }
}

named! {
    /// How the words after an edit's interruption point relate to those before it.
    EditType {
        Repetition = "repetition",
        Revision = "revision",
        Restart = "restart",
        Complex = "complex",
    }
}

named! {
    /// One of the four things that are decided for each word, in the order of the word table's columns.
    Layer {
        Edit = "edit",
        Filler = "filler",
        Ip = "ip",
        Su = "su",
    }
}

impl SuType {
    /// The mark of the bracket notation.
    pub fn mark(self) -> &'static str {
        match self {
            Self::Statement => "/",
            Self::Question => "/?",
            Self::Backchannel => "/@",
            Self::Incomplete => "/-",
        }
    }
}

/// What holds for a word (`edit`, `filler`) and for the boundary after it (`ip`, `su`).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Tags {
    pub edit: bool,
    pub filler: Option<FillerType>,
    /// An edit's interruption point. The one before a filler is implied.
    pub ip: bool,
    /// The type of the edit that ends at `ip`, where a person or a file gave one.
    pub edit_type: Option<EditType>,
    /// How many words after `ip` the repair ends, where a person or a file said so. With 0 there is no repair.
    pub repair_words: Option<u8>,
    /// How many words after the edit's IP this edit word's partner stands, where a person said so. With 0 it has none.
    pub partner: Option<u8>,
    pub su: Option<SuType>,
    pub marks: Marks,
}

impl Tags {
    pub fn has(&self, layer: Layer) -> bool {
        self.class(layer) != 0
    }

    /// The value on `layer` as a number: 0 for no tag, then the types in order.
    pub fn class(&self, layer: Layer) -> usize {
        match layer {
            Layer::Edit => usize::from(self.edit),
            Layer::Filler => self.filler.map_or(0, |kind| kind as usize + 1),
            Layer::Ip => usize::from(self.ip),
            Layer::Su => self.su.map_or(0, |kind| kind as usize + 1),
        }
    }

    /// The class as the models know it. They take a discourse response for a discourse marker.
    pub fn model_class(&self, layer: Layer) -> usize {
        if layer == Layer::Filler && self.filler == Some(FillerType::DiscourseResponse) {
            return FillerType::DiscourseMarker as usize + 1;
        }
        self.class(layer)
    }

    /// The value on `layer` as the word table writes it.
    pub fn cell(&self, layer: Layer) -> &'static str {
        match layer {
            Layer::Edit | Layer::Ip if self.has(layer) => "1",
            Layer::Edit | Layer::Ip => "0",
            Layer::Filler => self.filler.map_or("-", Named::name),
            Layer::Su => self.su.map_or("-", Named::name),
        }
    }

    /// Takes over the value that `from` has on `layer`. The edit's type and its repair go with the IP.
    pub fn copy_layer(&mut self, layer: Layer, from: &Tags) {
        match layer {
            Layer::Edit => {
                self.edit = from.edit;
                self.partner = from.partner.filter(|_| from.edit);
            }
            Layer::Filler => self.filler = from.filler,
            Layer::Ip => {
                self.ip = from.ip;
                self.edit_type = from.edit_type;
                self.repair_words = from.repair_words.filter(|_| from.ip);
            }
            Layer::Su => self.su = from.su,
        }
    }

    /// Whether the word is left out of the clean transcript.
    pub fn is_disfluent(&self) -> bool {
        self.edit || self.filler.is_some()
    }
}

/// Who decided a layer of a word. "No tag here" is a decision too.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Source {
    #[default]
    Unset,
    Machine,
    /// The tag came with the transcript's file.
    File,
    Person,
}

impl Source {
    /// Tags that came with a file count as a person's.
    pub fn is_human(self) -> bool {
        matches!(self, Self::File | Self::Person)
    }
}

/// The source of each layer of a word. It is indexed by [`Layer`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Sources {
    edit: Source,
    filler: Source,
    ip: Source,
    su: Source,
}

impl Sources {
    pub fn all(source: Source) -> Self {
        Self {
            edit: source,
            filler: source,
            ip: source,
            su: source,
        }
    }
}

impl Index<Layer> for Sources {
    type Output = Source;

    fn index(&self, layer: Layer) -> &Source {
        match layer {
            Layer::Edit => &self.edit,
            Layer::Filler => &self.filler,
            Layer::Ip => &self.ip,
            Layer::Su => &self.su,
        }
    }
}

impl IndexMut<Layer> for Sources {
    fn index_mut(&mut self, layer: Layer) -> &mut Source {
        match layer {
            Layer::Edit => &mut self.edit,
            Layer::Filler => &mut self.filler,
            Layer::Ip => &mut self.ip,
            Layer::Su => &mut self.su,
        }
    }
}

/// A model's probability of each tag on one word. What a layer leaves short of 1 is "no tag".
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Probs {
    pub edit: f32,
    /// One probability for each [`FillerType`] but the discourse response.
    pub filler: [f32; 3],
    pub ip: f32,
    /// One probability for each [`SuType`].
    pub su: [f32; 4],
    /// The comma and capitals that the model would add, if any.
    pub writing: Option<Writing>,
}

/// A total probability this small is too near zero to divide by.
const NEGLIGIBLE: f32 = 1e-20;

impl Probs {
    /// The probability of each type of tag on `layer`. Edits and IPs have one type.
    pub fn types(&self, layer: Layer) -> &[f32] {
        match layer {
            Layer::Edit => std::slice::from_ref(&self.edit),
            Layer::Filler => &self.filler,
            Layer::Ip => std::slice::from_ref(&self.ip),
            Layer::Su => &self.su,
        }
    }

    pub fn types_mut(&mut self, layer: Layer) -> &mut [f32] {
        match layer {
            Layer::Edit => std::slice::from_mut(&mut self.edit),
            Layer::Filler => &mut self.filler,
            Layer::Ip => std::slice::from_mut(&mut self.ip),
            Layer::Su => &mut self.su,
        }
    }

    /// The probability of any tag on `layer`.
    pub fn of(&self, layer: Layer) -> f32 {
        self.types(layer).iter().sum::<f32>().min(1.0)
    }

    /// Sets the probability of any tag on `layer`, keeping the types' shares. Where they have
    /// none, the first type gets it all.
    pub fn set(&mut self, layer: Layer, p: f32) {
        let types = self.types_mut(layer);
        let total: f32 = types.iter().sum();
        if total > NEGLIGIBLE {
            for share in types {
                *share = *share / total * p;
            }
        } else {
            types[0] = p;
        }
    }

    pub fn likeliest_su(&self) -> SuType {
        SuType::ALL[likeliest(&self.su)]
    }

    pub fn likeliest_filler(&self) -> FillerType {
        FillerType::ALL[likeliest(&self.filler)]
    }
}

/// The index of the largest share, and of the first one if several are equal.
fn likeliest(shares: &[f32]) -> usize {
    let mut best = 0;
    for (index, &share) in shares.iter().enumerate() {
        if share > shares[best] {
            best = index;
        }
    }
    best
}

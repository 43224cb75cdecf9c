//! Who has worked on a transcript, for how long, and on which tags.

use std::collections::HashMap;
use std::num::NonZeroU16;
use std::ops::{Index, IndexMut};

use super::{Layer, Named, Source, Step, Word};

/// An annotator's place in [`Annotators`], counted from 1.
pub type Signature = NonZeroU16;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Annotator {
    pub name: String,
    /// The time spent at work, without the breaks.
    pub seconds: f64,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Annotators {
    /// The annotators, in the order in which they began to work.
    all: Vec<Annotator>,
    last: Option<Signature>,
}

impl Annotators {
    /// `last` is the signature of whoever made the latest change.
    pub fn new(all: Vec<Annotator>, last: Option<Signature>) -> Self {
        Self { all, last }
    }

    pub fn last_signature(&self) -> Option<Signature> {
        self.last
    }

    pub fn all(&self) -> &[Annotator] {
        &self.all
    }

    pub fn name(&self, signature: Option<Signature>) -> Option<&str> {
        let place = usize::from(signature?.get()) - 1;
        Some(&self.all.get(place)?.name)
    }

    /// Who made the latest change.
    pub fn last(&self) -> Option<&str> {
        self.name(self.last)
    }

    /// Adds to somebody's time, and returns their signature.
    pub fn book(&mut self, name: &str, seconds: f64) -> Option<Signature> {
        let known = self.all.iter().position(|other| other.name == name);
        let place = known.unwrap_or(self.all.len());
        if known.is_none() {
            self.all.push(Annotator {
                name: name.to_owned(),
                seconds: 0.0,
            });
        }
        self.all[place].seconds = super::to_millisecond(self.all[place].seconds + seconds);
        self.last = Signature::new(u16::try_from(place + 1).ok()?);
        self.last
    }
}

/// Who set each of a word's tags, where they gave a name. It is indexed by [`Layer`].
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Signatures {
    edit: Option<Signature>,
    filler: Option<Signature>,
    ip: Option<Signature>,
    su: Option<Signature>,
    pub marks: Option<Signature>,
}

impl Index<Layer> for Signatures {
    type Output = Option<Signature>;

    fn index(&self, layer: Layer) -> &Self::Output {
        match layer {
            Layer::Edit => &self.edit,
            Layer::Filler => &self.filler,
            Layer::Ip => &self.ip,
            Layer::Su => &self.su,
        }
    }
}

impl IndexMut<Layer> for Signatures {
    fn index_mut(&mut self, layer: Layer) -> &mut Self::Output {
        match layer {
            Layer::Edit => &mut self.edit,
            Layer::Filler => &mut self.filler,
            Layer::Ip => &mut self.ip,
            Layer::Su => &mut self.su,
        }
    }
}

impl Step {
    /// Puts a signature on each decision that the step makes. To confirm a colleague's tag leaves it theirs.
    pub fn sign(&mut self, signature: Option<Signature>) {
        let mut by_start: HashMap<u64, Word> = HashMap::new();
        if self.changes_words() {
            for word in self.splices.iter().flat_map(|splice| &splice.old) {
                by_start.insert(word.start.to_bits(), word.clone());
            }
        }
        let blank = Word::default();
        for splice in &mut self.splices {
            let keeps_places = splice.old.len() == splice.new.len();
            for (index, word) in splice.new.iter_mut().enumerate() {
                let former = if keeps_places {
                    &splice.old[index]
                } else {
                    by_start.get(&word.start.to_bits()).unwrap_or(&blank)
                };
                sign_changes(word, former, signature);
            }
        }
    }
}

fn sign_changes(word: &mut Word, former: &Word, signature: Option<Signature>) {
    for &layer in Layer::ALL {
        let mut unchanged = word.tags;
        unchanged.copy_layer(layer, &former.tags);
        let is_new = unchanged != word.tags || former.set_by[layer] != Source::Person;
        if is_new && word.set_by[layer] == Source::Person {
            word.signed[layer] = signature;
        }
    }
    if word.tags.marks != former.tags.marks {
        word.signed.marks = signature;
    }
}

//! Which annotator set each of a word's tags.

use std::num::NonZeroU16;
use std::ops::{Index, IndexMut};

use super::Layer;

/// An annotator's place in [`crate::Annotators`], counted from 1.
pub type Signature = NonZeroU16;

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

impl Signatures {
    /// Puts the first of `new` in the place of signature 1, and so on.
    pub fn replace(&mut self, new: &[Option<Signature>]) {
        let Self {
            edit,
            filler,
            ip,
            su,
            marks,
        } = self;
        for signature in [edit, filler, ip, su, marks] {
            *signature = signature.and_then(|old| *new.get(usize::from(old.get()) - 1)?);
        }
    }
}

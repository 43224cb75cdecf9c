//! Who has worked on a transcript, for how long, and on which tags.

use super::Signature;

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

    /// Adds those who have worked on another copy. Returns the signature here of each of them.
    pub fn take_in(&mut self, others: &Self) -> Vec<Option<Signature>> {
        let last = self.last;
        let signature_of = |other: &Annotator| {
            let known = self.all.iter().find(|own| own.name == other.name);
            let more = other.seconds - known.map_or(0.0, |own| own.seconds);
            self.book(&other.name, more.max(0.0))
        };
        let signatures = others.all.iter().map(signature_of).collect();
        self.last = last.or(self.last);
        signatures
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

//! Puts an annotator's signature on the tags that they set.

use std::collections::HashMap;

use super::{Layer, Named, Signature, Source, Step, Word};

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

//! What two annotators most often decide differently.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use juncture_transcript::spelling::normalize;
use juncture_transcript::{Layer, Named, Tags, Transcript};

use super::align::Pair;

const EXAMPLES: usize = 3;

#[derive(Debug, PartialEq)]
pub struct Confusion {
    pub hypothesis: &'static str,
    pub reference: &'static str,
    pub count: usize,
    /// The words at which it is commonest, with their counts.
    pub words: Vec<(String, usize)>,
}

/// For the hypothesis's and the reference's tag, how often they stand at each word.
#[derive(Default)]
pub struct Confusions(BTreeMap<[&'static str; 2], BTreeMap<String, usize>>);

impl Confusions {
    /// Returns how many decisions differ.
    pub fn add(&mut self, pairs: &[Pair], hypothesis: &Transcript) -> usize {
        let mut count = 0;
        for pair in pairs {
            let word = pair.hypothesis_word.and_then(|id| hypothesis.word(id));
            for &layer in Layer::ALL {
                let tags = [pair.hypothesis, pair.reference].map(|tags| name(&tags, layer));
                if pair.is_scored(layer) && tags[0] != tags[1] {
                    let spelling = word.and_then(|word| normalize(&word.text).spelling);
                    let words = self.0.entry(tags).or_default();
                    *words.entry(spelling.unwrap_or_default()).or_default() += 1;
                    count += 1;
                }
            }
        }
        count
    }

    pub fn commonest_first(self) -> Vec<Confusion> {
        let mut confusions = Vec::new();
        for ([hypothesis, reference], by_word) in self.0 {
            let count = by_word.values().sum();
            let mut words = Vec::from_iter(by_word);
            words.retain(|(word, _)| !word.is_empty());
            words.sort_by_key(|(_, count)| Reverse(*count));
            words.truncate(EXAMPLES);
            confusions.push(Confusion {
                hypothesis,
                reference,
                count,
                words,
            });
        }
        confusions.sort_by_key(|confusion| Reverse(confusion.count));
        confusions
    }
}

fn name(tags: &Tags, layer: Layer) -> &'static str {
    match (layer, tags.has(layer)) {
        (Layer::Su | Layer::Filler, true) => tags.cell(layer),
        (Layer::Su, false) => "no SU end",
        (Layer::Filler, false) => "no filler",
        (Layer::Edit, true) => "edit",
        (Layer::Edit, false) => "no edit",
        (Layer::Ip, true) => "IP",
        (Layer::Ip, false) => "no IP",
    }
}

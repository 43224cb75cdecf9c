//! Training: replays the moves that build each tree, and counts them in their contexts.

use anyhow::{Result, ensure};
use juncture_formats::trees::Tree;
use juncture_learn::Lexicon;
use juncture_learn::backoff::Backoff;
use rustc_hash::FxHashMap;

use super::derive::{self, Action, Move};
use super::leaves::{shape, spelling};
use super::model::{END, Exposed, Head, Operation, PASS, Parser};

const FEWEST_WORDS: usize = 100;
/// A word that is seen less often than this is replaced by its shape.
const MIN_WORD_COUNT: usize = 3;
/// A tag or an operation that is chosen less than once in this many times is not worth trying.
const RAREST_CHOICE: usize = 1000;
/// In this many of their least specific contexts, the predictor and the tagger keep what they saw only once.
const DENSE_LEVELS: usize = 2;
/// In this many of its least specific contexts, the constructor keeps what it saw only once.
const CONSTRUCTOR_DENSE_LEVELS: usize = 3;

impl Parser {
    /// Each tree's children are the constituents of one unit.
    pub fn train(units: &[Tree], with_ips: bool) -> Result<Self> {
        let derivations: Vec<Vec<Move>> = units
            .iter()
            .map(|unit| derive::moves(unit, with_ips))
            .filter(|moves| !moves.is_empty())
            .collect();

        let text = training_text(&derivations)?;
        let words = Lexicon::new(text.iter().map(String::as_str), 1);
        let all_moves = derivations.iter().flatten();
        let labels = Lexicon::new(all_moves.map(|step| step.label.as_str()), 1);

        let mut examples = Examples::default();
        let mut word_numbers = text.iter().map(|word| words.number(word));
        for derivation in &derivations {
            examples.replay(derivation, &mut word_numbers, &labels);
        }
        for choices in examples.tags.values_mut() {
            *choices = worth_trying(choices);
        }
        for choices in examples.operations.values_mut() {
            *choices = worth_trying(choices);
        }

        let word_count_with_end = words.size() + 1;
        let operation_count = usize::from(Operation::PER_LABEL) * labels.size();
        Ok(Self {
            with_ips,
            predictor: Backoff::train(&examples.predictor, word_count_with_end, DENSE_LEVELS),
            tagger: Backoff::train(&examples.tagger, labels.size(), DENSE_LEVELS),
            constructor: Backoff::train(
                &examples.constructor,
                operation_count,
                CONSTRUCTOR_DENSE_LEVELS,
            ),
            words,
            labels,
            tags: examples.tags,
            operations: examples.operations,
        })
    }
}

/// The words of all derivations in order, with each rare one replaced by its shape.
fn training_text(derivations: &[Vec<Move>]) -> Result<Vec<String>> {
    let mut text = Vec::new();
    for step in derivations.iter().flatten() {
        if let Action::Word(leaf) = step.action {
            text.push(spelling(leaf));
        }
    }
    ensure!(
        text.len() >= FEWEST_WORDS,
        "training a parser needs trees with at least {FEWEST_WORDS} words; these have {}",
        text.len()
    );

    let frequent = Lexicon::new(text.iter().map(String::as_str), MIN_WORD_COUNT);
    for word in &mut text {
        if frequent.number(word) == 0 {
            *word = shape(word);
        }
    }
    Ok(text)
}

/// The distinct choices that are frequent enough to try in the search.
fn worth_trying(choices: &mut [u16]) -> Vec<u16> {
    choices.sort_unstable();
    choices
        .chunk_by(|a, b| a == b)
        .filter(|same| same.len() * RAREST_CHOICE >= choices.len())
        .map(|same| same[0])
        .collect()
}

/// What training has seen so far.
#[derive(Default)]
struct Examples {
    /// The contexts and the outcome of each event, for each of the parser's distributions.
    predictor: Vec<([u32; 5], u16)>,
    tagger: Vec<([u32; 3], u16)>,
    constructor: Vec<([u32; 5], u16)>,
    /// Every tag that each word had.
    tags: FxHashMap<u16, Vec<u16>>,
    /// Every operation that each pair of exposed labels had.
    operations: FxHashMap<(u16, u16), Vec<u16>>,
}

impl Examples {
    /// Adds the events of one unit, whose words are the next ones in `words`.
    fn replay(
        &mut self,
        derivation: &[Move],
        words: &mut impl Iterator<Item = u16>,
        labels: &Lexicon,
    ) {
        let mut stack = Vec::new();
        for step in derivation {
            let exposed = exposed_heads(&stack);
            let label = labels.number(&step.label);
            match step.action {
                Action::Word(_) => {
                    let word = words.next().unwrap_or(0);
                    if !stack.is_empty() {
                        self.add_operation(exposed, PASS);
                    }
                    self.predictor.push((exposed.contexts(), word));
                    self.tagger.push((exposed.tag_contexts(word), label));
                    self.tags.entry(word).or_default().push(label);
                    stack.push(Head { label, word });
                }
                Action::Build(branching) => {
                    let operation = Operation { branching, label };
                    self.add_operation(exposed, operation.number());
                    stack.truncate(stack.len() - branching.children());
                    stack.push(exposed.head_after(operation));
                }
            }
        }

        let exposed = exposed_heads(&stack);
        self.add_operation(exposed, PASS);
        self.predictor.push((exposed.contexts(), END));
    }

    fn add_operation(&mut self, exposed: Exposed, operation: u16) {
        self.constructor.push((exposed.contexts(), operation));
        let choices = self.operations.entry(exposed.labels()).or_default();
        choices.push(operation);
    }
}

fn exposed_heads(stack: &[Head]) -> Exposed {
    let mut from_top = stack.iter().rev().copied();
    Exposed {
        last: from_top.next().unwrap_or(Head::START),
        before: from_top.next().unwrap_or(Head::START),
    }
}

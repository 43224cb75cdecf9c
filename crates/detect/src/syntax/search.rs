//! The beam search. Only parses with as many words and operations behind them compete.

use juncture_formats::trees::Tree;
use juncture_transcript::Word;

use super::derive::{BAR, Branching};
use super::leaves;
use super::model::{END, Exposed, Head, Operation, PASS, Parser};

/// A unit with more leaves than this is parsed in pieces.
const MAX_LEAVES: usize = 150;
/// How many competing parses are kept.
const BEAM: usize = 120;
/// How many nats behind the best a parse may fall.
const MAX_NATS_BEHIND: f32 = 10.0;
/// The most unary constituents that may lie directly on one another.
const MAX_UNARIES: u8 = 3;
/// The tag of a word for which training saw none. Labels are numbered from the commonest, which is 1.
const FALLBACK_TAG: u16 = 1;
/// The node at the bottom of every stack, which is no constituent.
const BOTTOM: usize = 0;

impl Parser {
    /// A tree labelled `SU` over one unit, unless the unit has only noises.
    pub fn parse(&self, unit: &[Word]) -> Option<Tree> {
        let leaves = leaves::of_unit(unit, self.with_ips);
        if leaves.is_empty() {
            return None;
        }
        let mut constituents = Vec::new();
        for piece in leaves.chunks(MAX_LEAVES) {
            constituents.extend(Search::new(self, piece).run());
        }
        Some(Tree::new("SU", constituents))
    }
}

/// A constituent on a stack. Parses share their nodes, which refer to each other by index.
#[derive(Clone, Copy)]
struct Node {
    head: Head,
    /// The node under this one on the stack.
    below: usize,
    content: Content,
    /// How many unary constituents lie directly on one another here.
    unaries: u8,
}

#[derive(Clone, Copy)]
enum Content {
    /// The leaf with this index.
    Leaf(usize),
    Unary {
        child: usize,
    },
    Binary {
        left: usize,
        right: usize,
    },
}

/// A partial parse. The top of its stack is a [`Node`] while that may yet be pruned, and then the node's index.
struct Parse<Top> {
    log_probability: f32,
    top: Top,
}

/// Sorts parses from the best down, and keeps those in the beam that reach the log probability `floor`.
fn prune<Top>(parses: &mut Vec<Parse<Top>>, floor: f32) {
    parses.sort_unstable_by(|a, b| b.log_probability.total_cmp(&a.log_probability));
    let Some(best) = parses.first() else {
        return;
    };
    let floor = floor.max(best.log_probability - MAX_NATS_BEHIND);
    let above_floor = parses.partition_point(|parse| parse.log_probability >= floor);
    parses.truncate(above_floor.min(BEAM));
}

struct Search<'a> {
    parser: &'a Parser,
    leaves: &'a [&'a str],
    nodes: Vec<Node>,
}

impl<'a> Search<'a> {
    fn new(parser: &'a Parser, leaves: &'a [&'a str]) -> Self {
        let bottom = Node {
            head: Head::START,
            below: BOTTOM,
            content: Content::Leaf(0),
            unaries: 0,
        };
        Self {
            parser,
            leaves,
            nodes: vec![bottom],
        }
    }

    /// The likeliest constituents over the leaves.
    fn run(mut self) -> Vec<Tree> {
        let words: Vec<u16> = self
            .leaves
            .iter()
            .map(|leaf| self.parser.word_number(leaf))
            .collect();
        let mut parses = vec![Parse {
            log_probability: 0.0,
            top: BOTTOM,
        }];
        for (leaf, &word) in words.iter().enumerate() {
            let next_word = words.get(leaf + 1).copied().unwrap_or(END);
            let tagged = self.tag(&parses, leaf, word);
            parses = self.construct(tagged, next_word);
        }
        match parses.first() {
            Some(best) => self.stack_trees(best.top),
            None => Vec::new(),
        }
    }

    fn exposed(&self, top: usize) -> Exposed {
        let node = &self.nodes[top];
        Exposed {
            last: node.head,
            before: self.nodes[node.below].head,
        }
    }

    /// Puts a leaf on the stack of each parse, once for each tag that its word may have.
    fn tag(&self, parses: &[Parse<usize>], leaf: usize, word: u16) -> Vec<Parse<Node>> {
        let tags = match self.parser.tags.get(&word) {
            Some(tags) => tags.as_slice(),
            None => &[FALLBACK_TAG],
        };
        let mut tagged = Vec::new();
        for parse in parses {
            let contexts = self.exposed(parse.top).tag_contexts(word);
            for &label in tags {
                let p = self.parser.tagger.probability(&contexts, label);
                tagged.push(Parse {
                    log_probability: parse.log_probability + p.ln(),
                    top: Node {
                        head: Head { label, word },
                        below: parse.top,
                        content: Content::Leaf(leaf),
                        unaries: 0,
                    },
                });
            }
        }
        tagged
    }

    /// Applies any number of operations to the parses, one a round, and returns the best that pass on to `next_word`.
    fn construct(&mut self, mut growing: Vec<Parse<Node>>, next_word: u16) -> Vec<Parse<usize>> {
        let mut passed = Vec::new();
        let mut best_passed = f32::MIN;
        while !growing.is_empty() {
            prune(&mut growing, best_passed - MAX_NATS_BEHIND);
            let mut grown = Vec::new();
            for parse in growing {
                let top = self.nodes.len();
                self.nodes.push(parse.top);
                let exposed = self.exposed(top);
                let contexts = exposed.contexts();

                // The next word is weighed at once, so that it judges whether to stop here.
                let p_pass = self.parser.constructor.probability(&contexts, PASS);
                let p_next_word = self.parser.predictor.probability(&contexts, next_word);
                let log_probability = parse.log_probability + (p_pass * p_next_word).ln();
                best_passed = best_passed.max(log_probability);
                passed.push(Parse {
                    log_probability,
                    top,
                });

                let Some(operations) = self.parser.operations.get(&exposed.labels()) else {
                    continue;
                };
                for &number in operations.iter().filter(|&&number| number != PASS) {
                    let Some(node) = self.build(top, Operation::from_number(number)) else {
                        continue;
                    };
                    let p = self.parser.constructor.probability(&contexts, number);
                    grown.push(Parse {
                        log_probability: parse.log_probability + p.ln(),
                        top: node,
                    });
                }
            }
            growing = grown;
        }
        prune(&mut passed, f32::MIN);
        passed
    }

    /// The constituent that an operation builds on the stack that ends in `top`, if it is allowed there.
    fn build(&self, top: usize, operation: Operation) -> Option<Node> {
        let last = &self.nodes[top];
        let head = self.exposed(top).head_after(operation);
        match operation.branching {
            Branching::Unary if last.unaries < MAX_UNARIES => Some(Node {
                head,
                below: last.below,
                content: Content::Unary { child: top },
                unaries: last.unaries + 1,
            }),
            Branching::HeadLeft | Branching::HeadRight if last.below != BOTTOM => Some(Node {
                head,
                below: self.nodes[last.below].below,
                content: Content::Binary {
                    left: last.below,
                    right: top,
                },
                unaries: 0,
            }),
            _ => None,
        }
    }

    /// The trees of a whole stack, from the bottom up.
    fn stack_trees(&self, mut top: usize) -> Vec<Tree> {
        let mut stack = Vec::new();
        while top != BOTTOM {
            stack.push(top);
            top = self.nodes[top].below;
        }
        stack
            .into_iter()
            .rev()
            .flat_map(|node| self.trees(node))
            .collect()
    }

    /// A node as one tree, or as the trees of its children if binarization made it.
    fn trees(&self, index: usize) -> Vec<Tree> {
        let node = &self.nodes[index];
        let label = self.parser.labels.text(node.head.label);
        let children = match node.content {
            Content::Leaf(leaf) => {
                let word = Tree::new(self.leaves[leaf], Vec::new());
                return vec![Tree::new(label, vec![word])];
            }
            Content::Unary { child } => self.trees(child),
            Content::Binary { left, right } => {
                let mut children = self.trees(left);
                children.extend(self.trees(right));
                children
            }
        };
        if label.ends_with(BAR) {
            children
        } else {
            vec![Tree::new(label, children)]
        }
    }
}

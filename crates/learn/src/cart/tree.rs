//! A tree as it is stored, and the way from its root to a leaf.

use serde::{Deserialize, Serialize};

use super::data::{Column, MISSING};

#[derive(Clone, Serialize, Deserialize)]
pub struct Tree {
    /// The root comes first, and a parent comes before its children.
    pub(super) nodes: Vec<Node>,
}

#[derive(Clone, Serialize, Deserialize)]
pub(super) struct Node {
    /// The probability of each class.
    pub probs: Vec<f32>,
    /// How many training rows reached the node.
    pub examples: u32,
    /// The training loss if this were a leaf.
    pub loss: f32,
    pub split: Option<Split>,
}

#[derive(Clone, Serialize, Deserialize)]
pub(super) struct Split {
    pub column: usize,
    /// The bins that go to the left child.
    pub left: BinSet,
    /// Whether training saw missing values here. If not, their place in `left` means nothing.
    pub knows_missing: bool,
    /// The indices of the left and the right child among the nodes.
    pub children: [usize; 2],
}

impl Split {
    fn child(&self, bin: u8) -> usize {
        let [left, right] = self.children;
        if self.left.contains(bin) { left } else { right }
    }

    /// The highest of a number column's edges whose bin goes to the left.
    fn edge(&self, edges: &[f32]) -> Option<f32> {
        let last_left = (0..edges.len()).rfind(|&bin| self.left.contains(bin as u8))?;
        Some(edges[last_left])
    }
}

/// A set of bins, with a bit for each.
#[derive(Clone, Copy, Default, Serialize, Deserialize)]
pub(super) struct BinSet([u64; 4]);

impl BinSet {
    pub fn insert(&mut self, bin: u8) {
        self.0[usize::from(bin / 64)] |= 1 << (bin % 64);
    }

    pub fn contains(&self, bin: u8) -> bool {
        self.0[usize::from(bin / 64)] & (1 << (bin % 64)) != 0
    }
}

/// One question on the way to a leaf.
pub struct Question {
    pub column: usize,
    /// The threshold that was asked about. It is `None` for a category, for a missing value, and where the tree asks
    /// only whether a value is missing.
    pub threshold: Option<Threshold>,
}

/// What a number was compared with, and the result.
#[derive(Clone, Copy)]
pub struct Threshold {
    pub edge: f32,
    pub is_above: bool,
}

impl Tree {
    /// The probability of each of `K` classes for a binned row.
    pub fn probabilities<const K: usize>(&self, bins: &[u8]) -> [f32; K] {
        let mut sums = [0.0; K];
        self.descend(0, 1.0, bins, &mut sums);
        sums
    }

    /// Goes from the node at `index` to a leaf, and adds its probabilities to `sums`, times `weight`.
    ///
    /// A value that is missing where training saw none goes down both branches, each weighted by its size.
    fn descend(&self, index: usize, weight: f32, bins: &[u8], sums: &mut [f32]) {
        let mut node = &self.nodes[index];
        while let Some(split) = &node.split {
            let bin = bins[split.column];
            if bin == MISSING && !split.knows_missing {
                for child in split.children {
                    let child_examples = self.nodes[child].examples as f32;
                    let child_weight = weight * child_examples / node.examples as f32;
                    self.descend(child, child_weight, bins, sums);
                }
                return;
            }
            node = &self.nodes[split.child(bin)];
        }
        for (sum, p) in sums.iter_mut().zip(&node.probs) {
            *sum += weight * p;
        }
    }

    /// The questions that the tree asks of a binned row, from the root down.
    pub fn path(&self, columns: &[Column], bins: &[u8]) -> Vec<Question> {
        let mut path = Vec::new();
        let mut node = &self.nodes[0];
        while let Some(split) = &node.split {
            let bin = bins[split.column];
            let threshold = match &columns[split.column] {
                Column::Number(edges) if bin != MISSING => {
                    split.edge(edges).map(|edge| Threshold {
                        edge,
                        is_above: !split.left.contains(bin),
                    })
                }
                _ => None,
            };
            path.push(Question {
                column: split.column,
                threshold,
            });
            node = &self.nodes[split.child(bin)];
        }
        path
    }

    /// The number of leaves.
    pub fn leaves(&self) -> usize {
        self.nodes.len().div_ceil(2)
    }
}

//! Grows a tree from histograms, splitting where the entropy falls most.

use super::cut::{BINS, Counts, Cut, best_cut};
use super::data::Data;
use super::tree::{Node, Split, Tree};

const MAX_DEPTH: usize = 40;
/// A node's estimate is smoothed towards its parent's, with the weight of this many examples.
const SHRINKAGE: f32 = 12.0;
/// No class is less likely than this at any node.
const MIN_PROBABILITY: f32 = 1e-7;

/// The class counts of some rows, for each column and bin.
struct Histogram<const K: usize> {
    columns: Vec<[Counts<K>; BINS]>,
}

impl<const K: usize> Histogram<K> {
    fn new(data: &Data, rows: &[u32]) -> Self {
        let mut columns = vec![[Counts::ZERO; BINS]; data.columns.len()];
        for &row in rows {
            let class = usize::from(data.classes[row as usize]);
            for (column, &bin) in columns.iter_mut().zip(data.row(row as usize)) {
                column[usize::from(bin)].0[class] += 1;
            }
        }
        Self { columns }
    }

    /// The class counts of all the rows. Every column holds each row once, so any of them will do.
    fn total(&self) -> Counts<K> {
        self.columns[0].iter().fold(Counts::ZERO, Counts::plus)
    }

    /// The histogram of the rows that are not in `part`.
    fn without(mut self, part: &Self) -> Self {
        let all = self.columns.as_flattened_mut();
        for (counts, removed) in all.iter_mut().zip(part.columns.as_flattened()) {
            *counts = counts.minus(removed);
        }
        self
    }

    /// The histograms of the two parts of the rows. Only the smaller part is counted: the other is what remains.
    fn divide(self, data: &Data, left_rows: &[u32], right_rows: &[u32]) -> (Self, Self) {
        if left_rows.len() < right_rows.len() {
            let left = Self::new(data, left_rows);
            let right = self.without(&left);
            (left, right)
        } else {
            let right = Self::new(data, right_rows);
            (self.without(&right), right)
        }
    }
}

/// Splits `rows`, which it reorders, for as long as a split gains `min_gain` nats.
pub fn grow<const K: usize>(data: &Data, rows: &mut [u32], min_gain: f32) -> Tree {
    let mut grower = Grower {
        data,
        min_gain: f64::from(min_gain),
        nodes: Vec::new(),
    };
    let uniform = [1.0 / K as f32; K];
    grower.add_subtree(Histogram::new(data, rows), rows, &uniform, 0);
    Tree {
        nodes: grower.nodes,
    }
}

struct Grower<'a> {
    data: &'a Data<'a>,
    min_gain: f64,
    nodes: Vec<Node>,
}

impl Grower<'_> {
    /// Adds a node for `rows` and all the nodes below it, and returns its index.
    fn add_subtree<const K: usize>(
        &mut self,
        histogram: Histogram<K>,
        rows: &mut [u32],
        parent_probs: &[f32; K],
        depth: usize,
    ) -> usize {
        let total = histogram.total();
        let loss = total.loss();
        let probs = std::array::from_fn(|class| {
            let count = total.0[class] as f32 + SHRINKAGE * parent_probs[class];
            (count / (rows.len() as f32 + SHRINKAGE)).max(MIN_PROBABILITY)
        });
        let index = self.nodes.len();
        self.nodes.push(Node {
            probs: probs.to_vec(),
            examples: rows.len() as u32,
            loss: loss as f32,
            split: None,
        });

        if depth == MAX_DEPTH || loss < self.min_gain {
            return index;
        }
        let Some((column, cut)) = self.best_column(&histogram, &total) else {
            return index;
        };

        let left_count = self.move_left_rows_first(rows, column, &cut);
        let (left_rows, right_rows) = rows.split_at_mut(left_count);
        let (left, right) = histogram.divide(self.data, left_rows, right_rows);
        let children = [
            self.add_subtree(left, left_rows, &probs, depth + 1),
            self.add_subtree(right, right_rows, &probs, depth + 1),
        ];
        self.nodes[index].split = Some(Split {
            column,
            left: cut.left,
            knows_missing: cut.knows_missing,
            children,
        });
        index
    }

    /// The column whose cut gains most, and that cut, if it gains enough.
    fn best_column<const K: usize>(
        &self,
        histogram: &Histogram<K>,
        total: &Counts<K>,
    ) -> Option<(usize, Cut)> {
        let mut best = None;
        let mut gain_to_match = self.min_gain;
        for (index, column) in self.data.columns.iter().enumerate() {
            if let Some(cut) = best_cut(column, &histogram.columns[index], total)
                && cut.gain >= gain_to_match
            {
                gain_to_match = cut.gain;
                best = Some((index, cut));
            }
        }
        best
    }

    /// Puts the rows that go to the left before the others, and returns how many they are.
    fn move_left_rows_first(&self, rows: &mut [u32], column: usize, cut: &Cut) -> usize {
        let (left, right): (Vec<u32>, Vec<u32>) = rows
            .iter()
            .partition(|&&row| cut.left.contains(self.data.row(row as usize)[column]));
        rows[..left.len()].copy_from_slice(&left);
        rows[left.len()..].copy_from_slice(&right);
        left.len()
    }
}

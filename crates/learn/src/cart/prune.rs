//! Training: a tree is grown too large and then pruned, by making each leaf pay a price.

use rayon::prelude::*;

use super::data::Data;
use super::grow::grow;
use super::tree::{Node, Tree};

/// The strengths of pruning that are tried: what a leaf must earn, in nats of training likelihood.
const PRICES: [f32; 10] = [4.0, 6.0, 8.0, 11.0, 15.0, 20.0, 28.0, 40.0, 70.0, 150.0];

/// A tree that was grown without one fold, and is not yet pruned.
struct Trial {
    tree: Tree,
    /// The tree's loss on that fold, when it is pruned at each of [`PRICES`].
    losses: [f64; PRICES.len()],
}

impl Trial {
    fn new<const K: usize>(data: &Data, fold_of: &[u8], fold: usize) -> Self {
        let (held_out, mut rows): (Vec<u32>, Vec<u32>) =
            (0..fold_of.len() as u32).partition(|&row| usize::from(fold_of[row as usize]) == fold);
        let tree = grow::<K>(data, &mut rows, PRICES[0]);
        let losses = PRICES.map(|price| tree.pruned(price).log_loss::<K>(data, &held_out));
        Self { tree, losses }
    }
}

impl Tree {
    /// Trains on `K` classes, and prunes at the price that does best in cross-validation.
    ///
    /// Returns the tree of all rows, and for each fold a tree, pruned alike, that never saw the fold's rows.
    pub fn train<const K: usize>(data: &Data, fold_of: &[u8], folds: usize) -> (Self, Vec<Self>) {
        // No row is in fold number `folds`, so the last trial grows the tree of all rows.
        let trials: Vec<Trial> = (0..=folds)
            .into_par_iter()
            .map(|fold| Trial::new::<K>(data, fold_of, fold))
            .collect();

        let total_loss = |price: usize| trials.iter().map(|trial| trial.losses[price]).sum::<f64>();
        let best = (0..PRICES.len())
            .min_by(|&a, &b| total_loss(a).total_cmp(&total_loss(b)))
            .unwrap_or(0);

        let mut by_fold: Vec<Self> = trials
            .iter()
            .map(|trial| trial.tree.pruned(PRICES[best]))
            .collect();
        let of_all_rows = by_fold.remove(folds);
        (of_all_rows, by_fold)
    }

    /// One tree without cross-validation, whose leaves each earn `price` nats.
    pub fn fit<const K: usize>(data: &Data, price: f32) -> Self {
        let mut rows: Vec<u32> = (0..data.classes.len() as u32).collect();
        grow::<K>(data, &mut rows, price / 2.0).pruned(price)
    }

    fn log_loss<const K: usize>(&self, data: &Data, rows: &[u32]) -> f64 {
        let mut loss = 0.0;
        for &row in rows {
            let row = row as usize;
            let probabilities = self.probabilities::<K>(data.row(row));
            let p = probabilities[usize::from(data.classes[row])];
            loss -= f64::from(p.ln());
        }
        loss
    }

    /// The subtree with the least loss once each leaf costs `price`.
    fn pruned(&self, price: f32) -> Self {
        let worth_splitting = self.worth_splitting(price);

        // The nodes that stay are copied breadth first. `sources` holds the old index of each new node.
        let mut sources = vec![0];
        let mut nodes: Vec<Node> = Vec::new();
        while let Some(&source) = sources.get(nodes.len()) {
            let mut node = self.nodes[source].clone();
            if !worth_splitting[source] {
                node.split = None;
            }
            if let Some(split) = &mut node.split {
                let left = sources.len();
                sources.extend(split.children);
                split.children = [left, left + 1];
            }
            nodes.push(node);
        }
        Self { nodes }
    }

    /// For each node, whether its best subtree costs less than the node does as a leaf.
    fn worth_splitting(&self, price: f32) -> Vec<bool> {
        let mut costs: Vec<f32> = self.nodes.iter().map(|node| node.loss + price).collect();
        let mut worth = vec![false; costs.len()];
        for (index, node) in self.nodes.iter().enumerate().rev() {
            let Some(split) = &node.split else {
                continue;
            };
            let [left, right] = split.children;
            let split_cost = costs[left] + costs[right];
            if split_cost < costs[index] {
                worth[index] = true;
                costs[index] = split_cost;
            }
        }
        worth
    }
}

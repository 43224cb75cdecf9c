//! Finds the best way to divide one column's bins in two.

use std::cmp::Reverse;
use std::sync::LazyLock;

use super::data::{Column, MISSING};
use super::tree::BinSet;

/// The number of bins, which is as many as a byte can name.
pub const BINS: usize = 256;
/// The fewest rows on either side of a cut.
const MIN_LEAF: u32 = 15;
/// Categories are put in order by their share of each of this many commonest classes.
const ORDERING_CLASSES: usize = 8;
/// A category's share of a class is smoothed towards the whole node's, with the weight of this many examples.
const SHARE_SHRINKAGE: f32 = 4.0;
/// Choosing a subset of many categories can fit noise, so it costs this many nats a category.
const CATEGORY_PRICE: f64 = 0.7;

/// `n ln n` for small counts, which spares the search most of its logarithms.
static N_LN_N: LazyLock<Vec<f64>> = LazyLock::new(|| {
    (0..4096)
        .map(|n| f64::from(n) * f64::from(n.max(1)).ln())
        .collect()
});

/// How many rows have each of `K` classes.
#[derive(Clone, Copy)]
pub struct Counts<const K: usize>(pub [u32; K]);

impl<const K: usize> Counts<K> {
    pub const ZERO: Self = Self([0; K]);

    pub fn plus(self, other: &Self) -> Self {
        Self(std::array::from_fn(|class| self.0[class] + other.0[class]))
    }

    pub fn minus(&self, other: &Self) -> Self {
        Self(std::array::from_fn(|class| self.0[class] - other.0[class]))
    }

    fn rows(&self) -> u32 {
        self.0.iter().sum()
    }

    /// The entropy of the classes in nats, times the number of rows.
    pub fn loss(&self) -> f64 {
        let table = &*N_LN_N;
        let n_ln_n = |n: u32| match table.get(n as usize) {
            Some(&value) => value,
            None => f64::from(n) * f64::from(n).ln(),
        };
        n_ln_n(self.rows()) - self.0.iter().map(|&n| n_ln_n(n)).sum::<f64>()
    }
}

/// A division of a column's bins.
pub struct Cut {
    /// How many nats the loss falls, less the price of choosing among categories.
    pub gain: f64,
    pub left: BinSet,
    /// Whether any row had a missing value.
    pub knows_missing: bool,
}

/// The first bins of some order, as the left side of a cut.
struct Prefix<'a> {
    bins: &'a [u8],
    /// The loss of both sides together.
    loss: f64,
    has_most_rows: bool,
}

/// The best cut of one column. Each candidate sends a prefix of some order of the bins to the left.
pub fn best_cut<const K: usize>(
    column: &Column,
    counts: &[Counts<K>; BINS],
    total: &Counts<K>,
) -> Option<Cut> {
    let present: Vec<u8> = (0..=MISSING)
        .filter(|&bin| counts[usize::from(bin)].rows() > 0)
        .collect();
    let orders = match column {
        Column::Category => category_orders(&present, counts, total),
        Column::Number(_) => number_orders(&present),
    };
    let price = match column {
        Column::Category => CATEGORY_PRICE * present.len() as f64,
        Column::Number(_) => 0.0,
    };

    let prefix = best_prefix(&orders, counts, total)?;
    Some(Cut {
        gain: total.loss() - prefix.loss - price,
        left: left_bins(column, counts, &prefix),
        knows_missing: present.last() == Some(&MISSING),
    })
}

/// The bins in rising order. Missing values, if there are any, are tried at both ends.
fn number_orders(present: &[u8]) -> Vec<Vec<u8>> {
    match present {
        [numbers @ .., MISSING] => vec![[&[MISSING], numbers].concat(), present.to_vec()],
        _ => vec![present.to_vec()],
    }
}

/// For each of the commonest classes, the categories in the order of their share of that class.
fn category_orders<const K: usize>(
    present: &[u8],
    counts: &[Counts<K>; BINS],
    total: &Counts<K>,
) -> Vec<Vec<u8>> {
    let mut classes: Vec<usize> = (0..K).filter(|&class| total.0[class] > 0).collect();
    classes.sort_by_key(|&class| Reverse(total.0[class]));
    classes.truncate(ORDERING_CLASSES);

    let mut orders = Vec::with_capacity(classes.len());
    for class in classes {
        let prior = SHARE_SHRINKAGE * total.0[class] as f32 / total.rows() as f32;
        let mut order = present.to_vec();
        order.sort_by_cached_key(|&bin| {
            let in_bin = &counts[usize::from(bin)];
            let share = (in_bin.0[class] as f32 + prior) / (in_bin.rows() as f32 + SHARE_SHRINKAGE);
            // Positive floats sort as their bits do.
            share.to_bits()
        });
        orders.push(order);
    }
    orders
}

/// The prefix of any order with the least loss, among those that leave enough rows on both sides.
fn best_prefix<'a, const K: usize>(
    orders: &'a [Vec<u8>],
    counts: &[Counts<K>; BINS],
    total: &Counts<K>,
) -> Option<Prefix<'a>> {
    let mut best: Option<Prefix> = None;
    for order in orders {
        let mut left = Counts::ZERO;
        for (position, &bin) in order.iter().enumerate() {
            left = left.plus(&counts[usize::from(bin)]);
            let right = total.minus(&left);
            if left.rows().min(right.rows()) < MIN_LEAF {
                continue;
            }
            let loss = left.loss() + right.loss();
            if best.as_ref().is_none_or(|best| loss < best.loss) {
                best = Some(Prefix {
                    bins: &order[..=position],
                    loss,
                    has_most_rows: left.rows() > right.rows(),
                });
            }
        }
    }
    best
}

/// The prefix's bins, and those without rows that belong on its side.
///
/// An unseen category goes with the larger side, and an unseen number goes by its value.
fn left_bins<const K: usize>(
    column: &Column,
    counts: &[Counts<K>; BINS],
    prefix: &Prefix,
) -> BinSet {
    let highest_number = prefix.bins.iter().filter(|&&bin| bin != MISSING).max();
    let mut left = BinSet::default();
    for bin in 0..=MISSING {
        let is_seen = counts[usize::from(bin)].rows() > 0;
        let goes_left = match column {
            _ if is_seen => prefix.bins.contains(&bin),
            Column::Category => prefix.has_most_rows,
            Column::Number(_) => highest_number.is_some_and(|&highest| bin < highest),
        };
        if goes_left {
            left.insert(bin);
        }
    }
    left
}

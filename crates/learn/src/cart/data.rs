//! What a tree reads: rows of values, each put in a bin that fits a byte.

use serde::{Deserialize, Serialize};

/// The bin of a missing value.
pub const MISSING: u8 = 255;
/// A column of numbers is first cut into this many bins of about equal size.
const EQUAL_BINS: usize = 48;
/// Rare events lie in the tails, so this many more edges divide the highest values.
const TAIL_EDGES: usize = 16;
/// The highest values are those above this edge of the equal bins.
const TAIL_START: usize = EQUAL_BINS * 7 / 8;

/// How a column's values fall into bins. NaN is a missing value.
#[derive(Clone, Serialize, Deserialize)]
pub enum Column {
    /// The bins' upper edges.
    Number(Vec<f32>),
    /// Whole numbers below [`MISSING`].
    Category,
}

impl Column {
    /// A column of numbers, whose bins share the sample about equally.
    pub fn number(sample: impl Iterator<Item = f32>) -> Self {
        let mut values: Vec<f32> = sample.filter(|value| !value.is_nan()).collect();
        if values.is_empty() {
            return Self::Number(Vec::new());
        }
        values.sort_by(f32::total_cmp);
        let mut edges: Vec<f32> = (1..EQUAL_BINS)
            .map(|edge| values[values.len() * edge / EQUAL_BINS])
            .collect();

        let mut tail = values;
        tail.retain(|&value| value > edges[TAIL_START]);
        tail.dedup();
        if !tail.is_empty() {
            edges.extend((0..TAIL_EDGES).map(|edge| tail[tail.len() * edge / TAIL_EDGES]));
        }

        edges.sort_by(f32::total_cmp);
        edges.dedup();
        Self::Number(edges)
    }

    pub fn bin(&self, value: f32) -> u8 {
        if value.is_nan() {
            return MISSING;
        }
        match self {
            Self::Number(edges) => edges.partition_point(|&edge| edge < value) as u8,
            Self::Category => value.min(f32::from(MISSING - 1)) as u8,
        }
    }
}

/// Binned rows, one after another, and the class of each row.
pub struct Data<'a> {
    pub columns: &'a [Column],
    pub bins: &'a [u8],
    pub classes: &'a [u8],
}

impl Data<'_> {
    pub fn row(&self, index: usize) -> &[u8] {
        let width = self.columns.len();
        &self.bins[index * width..][..width]
    }
}

//! Multi-head attention.

use anyhow::Result;
use rten_gemm::{GemmExecutor, GemmInputA, GemmInputB, GemmOptions, PackedBMatrix};
use rten_tensor::NdTensorView;

use super::vectors::softmax_rows;

/// This many queries are scored at a time against a [`Packed`] memory, which keeps their scores in the cache.
const BLOCK_QUERIES: usize = 60;

/// The shape of multi-head attention.
#[derive(Clone, Copy)]
pub struct Heads {
    pub count: usize,
    /// The width of a row over all heads.
    pub width: usize,
    /// Rows of queries, keys and values begin this many values apart.
    pub stride: usize,
}

/// Keys and values that many queries will attend to, laid out for fast products. Each list has an item for each head.
pub struct Packed {
    keys: Vec<PackedBMatrix<f32>>,
    values: Vec<PackedBMatrix<f32>>,
    rows: usize,
}

/// The keys and values of one head.
struct Memory<'a> {
    keys: GemmInputB<'a, f32>,
    values: GemmInputB<'a, f32>,
}

impl Heads {
    /// A row for each query, with the heads' results side by side.
    ///
    /// `bias` gets a head's number and sets its scores, query by key, before the products are added.
    pub fn attend(
        self,
        [queries, keys, values]: [&[f32]; 3],
        bias: impl Fn(usize, &mut [f32]),
    ) -> Result<Vec<f32>> {
        let query_count = self.rows_in(queries);
        let key_count = self.rows_in(keys);
        let mut scores = vec![0.0; query_count * key_count];
        let mut output = vec![0.0; query_count * self.width];
        for head in 0..self.count {
            let memory = Memory {
                keys: GemmInputB::Unpacked(self.columns_of(head, keys)?.transposed()),
                values: GemmInputB::Unpacked(self.columns_of(head, values)?),
            };
            bias(head, &mut scores);
            self.score(head, queries, &memory, &mut scores, 1.0)?;
            self.mix(head, &scores, &memory, &mut output)?;
        }
        Ok(output)
    }

    pub fn pack(self, keys: &[f32], values: &[f32]) -> Result<Packed> {
        let gemm = GemmExecutor::<f32>::new();
        let mut packed = Packed {
            keys: Vec::new(),
            values: Vec::new(),
            rows: self.rows_in(keys),
        };
        for head in 0..self.count {
            let keys = self.columns_of(head, keys)?.transposed();
            let values = self.columns_of(head, values)?;
            packed.keys.push(gemm.prepack_b(keys));
            packed.values.push(gemm.prepack_b(values));
        }
        Ok(packed)
    }

    /// Like [`Self::attend`], without a bias. `watch` gets a head's number and the shares of its attention,
    /// for one query after another.
    pub fn attend_to(
        self,
        queries: &[f32],
        packed: &Packed,
        mut watch: impl FnMut(usize, &[f32]),
    ) -> Result<Vec<f32>> {
        let query_count = self.rows_in(queries);
        let mut scores = vec![0.0; query_count.min(BLOCK_QUERIES) * packed.rows];
        let mut output = vec![0.0; query_count * self.width];
        for head in 0..self.count {
            let memory = Memory {
                keys: GemmInputB::Packed(&packed.keys[head]),
                values: GemmInputB::Packed(&packed.values[head]),
            };
            let blocks = queries.chunks(BLOCK_QUERIES * self.stride);
            for (queries, output) in blocks.zip(output.chunks_mut(BLOCK_QUERIES * self.width)) {
                let scores = &mut scores[..self.rows_in(queries) * packed.rows];
                self.score(head, queries, &memory, scores, 0.0)?;
                for shares in scores.chunks(packed.rows) {
                    watch(head, shares);
                }
                self.mix(head, scores, &memory, output)?;
            }
        }
        Ok(output)
    }

    /// Turns `scores` into each query's attention weights. The old scores are added in, multiplied by `kept`.
    fn score(
        self,
        head: usize,
        queries: &[f32],
        memory: &Memory,
        scores: &mut [f32],
        kept: f32,
    ) -> Result<()> {
        let scaled = GemmOptions {
            alpha: (self.head_width() as f32).sqrt().recip(),
            beta: kept,
            ..GemmOptions::default()
        };
        let queries = GemmInputA::Unpacked(self.columns_of(head, queries)?);
        GemmExecutor::<f32>::new().gemm(scores, queries, memory.keys, scaled)?;
        softmax_rows(scores, memory.keys.cols());
        Ok(())
    }

    /// Writes the values, weighted by `shares`, into one head's columns of `output`.
    fn mix(self, head: usize, shares: &[f32], memory: &Memory, output: &mut [f32]) -> Result<()> {
        let head_width = self.head_width();
        let query_count = output.len() / self.width;
        let shares = NdTensorView::from_data([query_count, memory.values.rows()], shares);
        let mut mixed = vec![0.0; query_count * head_width];
        GemmExecutor::<f32>::new().gemm(
            &mut mixed,
            GemmInputA::Unpacked(shares),
            memory.values,
            GemmOptions::default(),
        )?;
        for (row, mixed) in output.chunks_mut(self.width).zip(mixed.chunks(head_width)) {
            row[head * head_width..][..head_width].copy_from_slice(mixed);
        }
        Ok(())
    }

    fn head_width(self) -> usize {
        self.width / self.count
    }

    fn rows_in(self, values: &[f32]) -> usize {
        values.len().div_ceil(self.stride)
    }

    /// The matrix of the columns that belong to one head.
    fn columns_of(self, head: usize, rows: &[f32]) -> Result<NdTensorView<'_, f32, 2>> {
        let shape = [self.rows_in(rows), self.head_width()];
        let from_head = &rows[head * self.head_width()..];
        let strides = [self.stride, 1];
        Ok(NdTensorView::from_slice_with_strides(
            shape, from_head, strides,
        )?)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_packed_memory_gives_what_a_plain_one_does() {
        let heads = Heads {
            count: 2,
            width: 8,
            stride: 8,
        };
        let mut random = fastrand::Rng::with_seed(1);
        let mut rows = |count: usize| -> Vec<f32> {
            (0..count * 8).map(|_| 4.0 * random.f32() - 2.0).collect()
        };
        let (queries, keys, values) = (rows(BLOCK_QUERIES + 7), rows(300), rows(300));

        let plain = heads.attend([&queries, &keys, &values], |_, scores| scores.fill(0.0));
        let packed = heads.pack(&keys, &values).unwrap();
        let mut watched = 0.0;
        let watch = |_: usize, shares: &[f32]| watched += shares.iter().sum::<f32>();
        let fast = heads.attend_to(&queries, &packed, watch).unwrap();
        for (plain, fast) in plain.unwrap().iter().zip(fast) {
            assert!((plain - fast).abs() < 1e-4);
        }
        assert_eq!(watched.round() as usize, 2 * (BLOCK_QUERIES + 7));
    }
}

//! The dot product, which the filters and the measures of loudness share.

/// Keeps eight sums side by side, which the compiler turns into vector instructions.
pub fn dot(a: &[f32], b: &[f32]) -> f32 {
    let (a_chunks, a_rest) = a.as_chunks::<8>();
    let (b_chunks, b_rest) = b.as_chunks::<8>();

    let mut sums = [0.0; 8];
    for (a, b) in a_chunks.iter().zip(b_chunks) {
        for k in 0..8 {
            sums[k] += a[k] * b[k];
        }
    }
    let pairs: [f32; 4] = std::array::from_fn(|k| sums[k] + sums[k + 4]);
    let rest: f32 = a_rest.iter().zip(b_rest).map(|(a, b)| a * b).sum();
    (pairs[0] + pairs[2]) + (pairs[1] + pairs[3]) + rest
}

pub fn mean_square(samples: &[f32]) -> f32 {
    dot(samples, samples) / samples.len() as f32
}

pub fn sum(values: &[f32]) -> f32 {
    let (groups, rest) = values.as_chunks::<8>();
    let lanes = groups.iter().fold([0.0; 8], |sums, group| {
        std::array::from_fn(|lane| sums[lane] + group[lane])
    });
    lanes.iter().chain(rest).sum()
}

pub fn variance(values: &[f32]) -> f32 {
    mean_square(values) - (sum(values) / values.len() as f32).powi(2)
}

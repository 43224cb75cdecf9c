//! Classes of words that occur beside the same neighbours.

use rustc_hash::FxHashMap;

use super::{argmax, normalize};

const ROUNDS: usize = 12;
/// Added to each count of a class's neighbours, so that no neighbour is impossible.
const SMOOTHING: f32 = 0.05;

/// How often a word had each kind of neighbour.
///
/// The kinds are each frequent word on the left, any other word on the left, and then the same on the right.
type Neighbours = FxHashMap<usize, f32>;

/// A class below `frequent + shared` for each word below `vocabulary`, where low numbers are frequent words.
///
/// The first `frequent` words are classes of their own. Each other word goes to the one of the `shared`
/// classes under which its left and right neighbours are likeliest, by hard EM.
pub fn cluster(text: &[u16], vocabulary: usize, frequent: usize, shared: usize) -> Vec<u8> {
    let neighbours = count_neighbours(text, vocabulary, frequent);
    let rarer_words = &neighbours[frequent.min(vocabulary)..];
    let neighbour_kinds = 2 * (frequent + 1);

    // At first each shared class holds one word, and only the most frequent words have a class.
    let mut classes: Vec<usize> = (0..shared.min(rarer_words.len())).collect();
    for _ in 0..ROUNDS {
        let profiles = profiles(rarer_words, &classes, shared, neighbour_kinds);
        classes = rarer_words
            .iter()
            .map(|neighbours| likeliest_class(neighbours, &profiles))
            .collect();
    }

    let single_classes = 0..frequent.min(vocabulary);
    let shared_classes = classes.into_iter().map(|class| frequent + class);
    single_classes
        .chain(shared_classes)
        .map(|class| class as u8)
        .collect()
}

fn count_neighbours(text: &[u16], vocabulary: usize, frequent: usize) -> Vec<Neighbours> {
    let mut neighbours = vec![Neighbours::default(); vocabulary];
    for pair in text.windows(2) {
        let left = usize::from(pair[0]);
        let right = usize::from(pair[1]);
        let left_kind = left.min(frequent);
        let right_kind = frequent + 1 + right.min(frequent);
        *neighbours[right].entry(left_kind).or_default() += 1.0;
        *neighbours[left].entry(right_kind).or_default() += 1.0;
    }
    neighbours
}

/// For each class, the log probability of each kind of neighbour.
fn profiles(
    words: &[Neighbours],
    classes: &[usize],
    class_count: usize,
    neighbour_kinds: usize,
) -> Vec<Vec<f32>> {
    let mut profiles = vec![vec![SMOOTHING; neighbour_kinds]; class_count];
    for (&class, neighbours) in classes.iter().zip(words) {
        for (&kind, count) in neighbours {
            profiles[class][kind] += count;
        }
    }
    for profile in &mut profiles {
        normalize(profile);
        for p in profile {
            *p = p.ln();
        }
    }
    profiles
}

fn likeliest_class(neighbours: &Neighbours, profiles: &[Vec<f32>]) -> usize {
    let mut log_likelihoods: Vec<f32> = Vec::with_capacity(profiles.len());
    for profile in profiles {
        let terms = neighbours
            .iter()
            .map(|(&kind, count)| count * profile[kind]);
        log_likelihoods.push(terms.sum());
    }
    argmax(&log_likelihoods)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn words_in_the_same_frame_share_a_class() {
        // Even words follow word 0, and odd ones word 1.
        let text: Vec<u16> = (0..400).flat_map(|k| [k % 2, 2 + k % 8]).collect();
        assert_eq!(cluster(&text, 10, 2, 2), [0, 1, 2, 3, 2, 3, 2, 3, 2, 3]);
    }
}

//! The best path through the phones of words whose places are roughly known. Time is counted in hops of 10 ms.
//!
//! A phone has three states in a row. Between two words the path may wait through a gap, which is silence or speech
//! that the transcript lacks. Every score is taken against that of a gap, so a gap itself scores nothing.

use std::ops::Range;

use crate::networks::phones::{Hop, STATES_A_PHONE};

/// The cost of each hop of speech in a gap.
const UNWRITTEN_COST: f32 = 5.0;
/// The cost of beginning a gap, and the hops that it has at least.
const GAP_COST: f32 = 4.0;
const SHORTEST_GAP: usize = 5;
/// The cost of passing over a state, as in fast speech. Every phone keeps at least one.
const SKIP_COST: f32 = 4.0;
/// An edge gains this much for each bel by which the spectrum changes there, as phoneticians cut at such changes.
const CHANGE_WEIGHT: f32 = 8.0;
const UNREACHED: f32 = f32::NEG_INFINITY;

/// A word to look for.
pub struct Sought {
    /// The ways to say it. Each phone is a place in the English phones, or `None` for any sound of speech.
    pub variants: Vec<Vec<Option<usize>>>,
    /// What it costs to choose each of them.
    pub costs: Vec<f32>,
    /// It lies within these hops.
    pub window: Range<usize>,
    pub latest_start: usize,
    pub earliest_end: usize,
}

#[derive(Debug, PartialEq)]
pub struct Found {
    pub variant: usize,
    /// Where each phone starts, and where the last one ends.
    pub edges: Vec<usize>,
}

/// The best way to have finished a word before a hop.
#[derive(Clone, Copy)]
struct Ending {
    score: f32,
    variant: usize,
    state: usize,
}

/// All the ways through one word.
struct Searched {
    word: usize,
    first_hop: usize,
    /// For each hop at which the word may start, the hop at which the word before it then ends.
    previous_ends: Vec<usize>,
    /// For each variant, by hop and then by state: how many states the path has just moved on.
    steps: Vec<Vec<u8>>,
    /// The first entry is for ending after the first hop.
    endings: Vec<Ending>,
}

/// Finds the words in order. One that has no room between its neighbours is not found.
pub fn find(hops: &[Hop], words: &[Sought]) -> Vec<Option<Found>> {
    let mut searched: Vec<Searched> = Vec::new();
    for (index, word) in words.iter().enumerate() {
        let start = |hop| {
            searched
                .last()
                .map_or((0.0, 0), |previous| previous.way_to(hop, hops))
        };
        let (starts, previous_ends): (Vec<f32>, _) = word.window.clone().map(start).unzip();
        let mut own = Searched {
            word: index,
            first_hop: word.window.start,
            previous_ends,
            steps: Vec::new(),
            endings: vec![
                Ending {
                    score: UNREACHED,
                    variant: 0,
                    state: 0
                };
                word.window.len()
            ],
        };
        for phones in &word.variants {
            own.search(phones, word, &starts, hops);
        }
        let best = own
            .endings
            .iter()
            .map(|ending| ending.score)
            .fold(UNREACHED, f32::max);
        if best > UNREACHED {
            // Scores stay near zero, where they are exact enough however long the recording is.
            own.endings
                .iter_mut()
                .for_each(|ending| ending.score -= best);
            searched.push(own);
        }
    }

    let mut found = Vec::from_iter(words.iter().map(|_| None));
    let mut end = searched
        .last()
        .map_or(0, |last| last.way_to(usize::MAX, hops).1);
    for own in searched.iter().rev() {
        let word = own.trace(end);
        end = own.previous_ends[word.edges[0] - own.first_hop];
        found[own.word] = Some(word);
    }
    found
}

impl Searched {
    /// The score with which the next word can start at a hop, and where this one then ends.
    fn way_to(&self, next_start: usize, hops: &[Hop]) -> (f32, usize) {
        let mut best = (UNREACHED, 0);
        for (end, ending) in (self.first_hop + 1..=next_start).zip(&self.endings) {
            let score = match next_start - end {
                0 => ending.score,
                SHORTEST_GAP.. => ending.score - GAP_COST + hops.get(end).map_or(0.0, edge_gain),
                _ => continue,
            };
            if score > best.0 {
                best = (score, end);
            }
        }
        best
    }

    /// Goes through one more variant. `starts` has the score of starting at each hop of the window.
    fn search(&mut self, phones: &[Option<usize>], word: &Sought, starts: &[f32], hops: &[Hop]) {
        let count = phones.len() * STATES_A_PHONE;
        // The first entry stands for the time before the word.
        let mut scores = vec![UNREACHED; 1 + count];
        let mut steps = vec![0; word.window.len() * count];
        for (offset, place) in word.window.clone().enumerate() {
            let hop = &hops[place];
            let gap_cost = hop.cost_of_silence().min(UNWRITTEN_COST);
            scores[0] = if place <= word.latest_start {
                starts[offset]
            } else {
                UNREACHED
            };
            for state in (0..count).rev() {
                let within_phone = state % STATES_A_PHONE;
                let mut best = scores[1 + state];
                for step in 1..=STATES_A_PHONE.min(1 + state) {
                    let gain = if step > within_phone {
                        edge_gain(hop)
                    } else {
                        0.0
                    };
                    let score = scores[1 + state - step] + gain - SKIP_COST * (step - 1) as f32;
                    if score > best {
                        best = score;
                        steps[offset * count + state] = step as u8;
                    }
                }
                scores[1 + state] =
                    best + gap_cost - hop.cost(phones[state / STATES_A_PHONE], within_phone);
            }
            for state in count - STATES_A_PHONE..count {
                let score = scores[1 + state]
                    - SKIP_COST * (count - 1 - state) as f32
                    - word.costs[self.steps.len()];
                if place + 1 >= word.earliest_end && score > self.endings[offset].score {
                    self.endings[offset] = Ending {
                        score,
                        variant: self.steps.len(),
                        state,
                    };
                }
            }
        }
        self.steps.push(steps);
    }

    fn trace(&self, end: usize) -> Found {
        let Ending {
            variant, mut state, ..
        } = self.endings[end - 1 - self.first_hop];
        let steps = &self.steps[variant];
        let count = steps.len() / self.endings.len();
        let mut edges = vec![end];
        for place in (self.first_hop..end).rev() {
            let step = usize::from(steps[(place - self.first_hop) * count + state]);
            if step > state % STATES_A_PHONE {
                edges.push(place);
            }
            match state.checked_sub(step) {
                Some(earlier) => state = earlier,
                None => break,
            }
        }
        edges.reverse();
        Found { variant, edges }
    }
}

fn edge_gain(hop: &Hop) -> f32 {
    CHANGE_WEIGHT * hop.change
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Each digit is a hop of the phone with that number, and a dot one of silence.
    fn found(sound: &str, words: &[&[&[usize]]]) -> Vec<Option<Found>> {
        let hop = |letter: char| Hop::only(letter.to_digit(10).map(|phone| phone as usize));
        let hops: Vec<Hop> = sound.chars().map(hop).collect();
        let sought = |variants: &&[&[usize]]| Sought {
            variants: variants
                .iter()
                .map(|phones| phones.iter().copied().map(Some).collect())
                .collect(),
            costs: vec![0.0; variants.len()],
            window: 0..hops.len(),
            latest_start: hops.len(),
            earliest_end: 0,
        };
        find(&hops, &Vec::from_iter(words.iter().map(sought)))
    }

    fn at(variant: usize, edges: &[usize]) -> Option<Found> {
        Some(Found {
            variant,
            edges: edges.to_vec(),
        })
    }

    #[test]
    fn the_path_takes_the_variant_that_was_said_and_waits_through_gaps() {
        let words: [&[&[usize]]; 3] = [&[&[1, 5], &[1, 2]], &[&[3]], &[&[4, 1]]];
        assert_eq!(
            found("..1111222333..9999999..411111..", &words),
            [at(1, &[2, 6, 9]), at(0, &[9, 12]), at(0, &[23, 24, 29])]
        );
    }

    #[test]
    fn a_word_without_room_is_not_found_and_the_others_are() {
        let words: [&[&[usize]]; 3] = [&[&[1]], &[&[5; 9]], &[&[2]]];
        assert_eq!(
            found("111222", &words),
            [at(0, &[0, 3]), None, at(0, &[3, 6])]
        );
    }
}

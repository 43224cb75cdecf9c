//! Forward-backward over hidden events between the tokens of an n-gram model.

use super::ngram::{History, Ngram};
use super::{Lexicon, normalize};

/// A path this much less likely than the best one so far is dropped.
const BEAM: f32 = 1e-5;

/// The token of an event. Event 0 is "nothing happens" and has none.
fn event_token(event: usize) -> Option<u16> {
    if event == 0 {
        return None;
    }
    Some(Lexicon::CAPACITY + event as u16)
}

/// The training text: each word, then the event after it.
pub fn interleave(words: &[u16], events: &[u8]) -> Vec<u16> {
    let mut text = Vec::with_capacity(words.len());
    for (&word, &event) in words.iter().zip(events) {
        text.push(word);
        if let Some(token) = event_token(usize::from(event)) {
            text.push(token);
        }
    }
    text
}

/// The states of the lattice between two words.
#[derive(Default)]
struct States {
    histories: Vec<History>,
    /// The forward probability of each history.
    forward: Vec<f32>,
}

impl States {
    /// The index of a history, which is added if it is new.
    fn find_or_add(&mut self, history: History) -> usize {
        if let Some(index) = self.histories.iter().position(|&other| other == history) {
            return index;
        }
        self.histories.push(history);
        self.forward.push(0.0);
        self.histories.len() - 1
    }
}

/// A way from a state before a word, over the word and one event, to a state after them.
struct Arc {
    from: u16,
    to: u16,
    event: u8,
    weight: f32,
}

/// What the backward pass needs of one word.
struct Step {
    /// The forward probabilities of the states before the word.
    forward: Vec<f32>,
    arcs: Vec<Arc>,
}

/// The posterior of each of `K` events after each word.
///
/// `likelihood` gets a word's position, and weighs the events after it by other evidence.
pub fn posteriors<const K: usize>(
    model: &Ngram,
    words: &[u16],
    likelihood: impl Fn(usize) -> [f32; K],
) -> Vec<[f32; K]> {
    let mut states = States {
        histories: vec![model.start()],
        forward: vec![1.0],
    };
    let mut steps = Vec::with_capacity(words.len());
    for (position, &word) in words.iter().enumerate() {
        let (next, arcs) = advance(model, &states, word, &likelihood(position));
        steps.push(Step {
            forward: states.forward,
            arcs,
        });
        states = next;
    }
    backward_pass(&steps, states.histories.len())
}

/// One step of the forward pass: the states after `word` and any event, and the arcs that lead to them.
fn advance<const K: usize>(
    model: &Ngram,
    states: &States,
    word: u16,
    likelihoods: &[f32; K],
) -> (States, Vec<Arc>) {
    let word_probabilities: Vec<f32> = states
        .histories
        .iter()
        .map(|&history| model.probability(history, word))
        .collect();
    let mut best = 0.0_f32;
    for (p_word, forward) in word_probabilities.iter().zip(&states.forward) {
        best = best.max(p_word * forward);
    }

    let mut next = States::default();
    let mut arcs = Vec::new();
    for (from, &p_word) in word_probabilities.iter().enumerate() {
        let forward = states.forward[from];
        if p_word * forward < best * BEAM {
            continue;
        }
        let after_word = model.after(states.histories[from], word);
        for (event, likelihood) in likelihoods.iter().enumerate() {
            let mut weight = p_word;
            let mut history = after_word;
            if let Some(token) = event_token(event) {
                weight *= model.probability(history, token);
                history = model.after(history, token);
            }
            weight *= likelihood;

            let to = next.find_or_add(history);
            next.forward[to] += forward * weight;
            arcs.push(Arc {
                from: from as u16,
                to: to as u16,
                event: event as u8,
                weight,
            });
        }
    }
    normalize(&mut next.forward);
    (next, arcs)
}

/// The posteriors at each step of a lattice that ends in `final_states` states.
fn backward_pass<const K: usize>(steps: &[Step], final_states: usize) -> Vec<[f32; K]> {
    let mut backward = vec![1.0; final_states];
    let mut posteriors = vec![[0.0; K]; steps.len()];
    for (step, posterior) in steps.iter().zip(&mut posteriors).rev() {
        let mut before = vec![0.0; step.forward.len()];
        for arc in &step.arcs {
            let from = usize::from(arc.from);
            let onward = arc.weight * backward[usize::from(arc.to)];
            before[from] += onward;
            posterior[usize::from(arc.event)] += step.forward[from] * onward;
        }
        normalize(posterior);
        normalize(&mut before);
        backward = before;
    }
    posteriors
}

#[cfg(test)]
mod tests {
    use super::*;

    const EVENTS: usize = 3;

    fn likelihood(position: usize) -> [f32; EVENTS] {
        [1.0, 0.5 + position as f32, 2.0]
    }

    fn path_probability(model: &Ngram, sentence: &[u16], events: &[u8]) -> f32 {
        let mut p = 1.0;
        let mut history = model.start();
        for token in interleave(sentence, events) {
            p *= model.probability(history, token);
            history = model.after(history, token);
        }
        for (position, &event) in events.iter().enumerate() {
            p *= likelihood(position)[usize::from(event)];
        }
        p
    }

    fn sum_over_every_path(model: &Ngram, sentence: &[u16]) -> Vec<[f32; EVENTS]> {
        let length = sentence.len() as u32;
        let mut sums = vec![[0.0; EVENTS]; sentence.len()];
        for path in 0..EVENTS.pow(length) {
            // The events are the digits of the path's number.
            let events: Vec<u8> = (0..length)
                .map(|digit| (path / EVENTS.pow(digit) % EVENTS) as u8)
                .collect();
            let p = path_probability(model, sentence, &events);
            for (sum, &event) in sums.iter_mut().zip(&events) {
                sum[usize::from(event)] += p;
            }
        }
        for sum in &mut sums {
            normalize(sum);
        }
        sums
    }

    #[test]
    fn posteriors_equal_a_sum_over_every_path() {
        let mut random = fastrand::Rng::with_seed(3);
        let words: Vec<u16> = (0..600).map(|_| random.u16(0..4)).collect();
        let events: Vec<u8> = words
            .iter()
            .map(|&word| random.u8(0..=word.min(2) as u8))
            .collect();
        let text = interleave(&words, &events);

        let sentence = [2, 0, 3, 3, 1, 2];
        for order in 2..=4 {
            let model = Ngram::train(std::iter::once(text.as_slice()), order, 6);
            let computed = posteriors(&model, &sentence, likelihood);
            let expected = sum_over_every_path(&model, &sentence);
            for (a, b) in computed.as_flattened().iter().zip(expected.as_flattened()) {
                assert!((a - b).abs() < 1e-3, "{computed:?} {expected:?}");
            }
        }
    }
}

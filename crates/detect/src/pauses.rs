//! The pauses inside timed utterances, found from the sound, as evidence of SU ends.
//!
//! The sound says when a pause is, but not after which word. So each pause is shared among the
//! boundaries, by how well the words between two pauses fit the speech between them, and by where the
//! detector expects a break. This is the forward-backward algorithm, with a step for each pause.

use std::ops::Range;

use juncture_learn::normalize;
use juncture_prosody::Quiet;
use juncture_transcript::{Layer, Probs, Word, timed_utterances};

use super::evidence::Evidence;

/// A pause lasts at least this many seconds. A shorter silence is as often a hesitation as an SU end.
const SHORTEST_PAUSE: f64 = 0.35;
/// A sound that is shorter than this many seconds is not taken for speech.
const SHORTEST_RUN: f32 = 0.02;
// The probability of a pause at an SU end, at an IP or beside a filler, and elsewhere.
const AT_SU_END: f32 = 0.6;
const AT_DISFLUENCY: f32 = 0.3;
const ELSEWHERE: f32 = 0.05;
/// The variance of the time that some words take grows by this many square seconds with each second.
const VARIANCE_RATE: f32 = 0.02;
const LEAST_VARIANCE: f32 = 0.005;
/// How likely it is that the speech between two pauses fits no words, as a laugh or an unwritten "um" does not.
const MISFIT: f32 = 0.01;
/// Sound without any word is this many times as likely as other misfits.
const WORDLESS: f32 = 30.0;
/// No more words than this stand between two pauses.
const LONGEST_RUN: usize = 60;
/// In a longer utterance, the words' places are too uncertain to be worth the work.
const LONGEST_UTTERANCE: usize = 400;

/// Shifts the odds of an SU end in `token_probs`, which begins at `first_token`, for each utterance that
/// it holds whole.
pub fn adjust(evidence: &Evidence, speaker: usize, first_token: usize, token_probs: &mut [Probs]) {
    let Some((track, voice)) = evidence.prosody.and_then(|prosody| prosody.of(speaker)) else {
        return;
    };
    let quiet = Quiet::new(track, voice);
    let words = &evidence.words(speaker)[first_token..][..token_probs.len()];
    for utterance in timed_utterances(words) {
        if utterance.len() > LONGEST_UTTERANCE {
            continue;
        }
        let words = &words[utterance.clone()];
        let time = words[0].start..words[words.len() - 1].end;
        if !quiet.is_clear(&time) {
            continue;
        }
        let runs = runs_of_speech(&time, &quiet.within(&time));
        if !runs.is_empty() {
            adjust_utterance(words, &runs, &mut token_probs[utterance]);
        }
    }
}

/// The lengths of the stretches that the pauses leave of a time.
fn runs_of_speech(time: &Range<f64>, silences: &[Range<f64>]) -> Vec<f32> {
    let mut runs = Vec::new();
    let mut start = time.start;
    for silence in silences {
        if silence.end - silence.start >= SHORTEST_PAUSE {
            runs.push((silence.start - start) as f32);
            start = silence.end;
        }
    }
    runs.push((time.end - start) as f32);
    // A silence at an edge leaves no speech beside it.
    runs.retain(|&seconds| seconds > SHORTEST_RUN);
    runs
}

fn adjust_utterance(words: &[Word], runs: &[f32], probs: &mut [Probs]) {
    let expected: Vec<f32> = probs
        .array_windows()
        .map(|[word, next]| pause_probability(word, next))
        .collect();
    let found = Lattice::new(words, runs, &expected).pause_probabilities();
    for ((probs, expected), found) in probs.iter_mut().zip(expected).zip(found) {
        let p_end = probs.of(Layer::Su);
        let with_pause = p_end * AT_SU_END / expected;
        let without_pause = p_end * (1.0 - AT_SU_END) / (1.0 - expected);
        let p = found * with_pause + (1.0 - found) * without_pause;
        probs.set(Layer::Su, p.min(1.0));
    }
}

/// How likely a pause is between two words, before the sound is heard.
fn pause_probability(word: &Probs, next: &Probs) -> f32 {
    let p_end = word.of(Layer::Su);
    let p_disfluency = word
        .ip
        .max(word.of(Layer::Filler))
        .max(next.of(Layer::Filler));
    let inside_su = p_disfluency * AT_DISFLUENCY + (1.0 - p_disfluency) * ELSEWHERE;
    p_end * AT_SU_END + (1.0 - p_end) * inside_su
}

/// The ways to share an utterance's words among its runs of speech. A state is the number of words said.
struct Lattice<'a> {
    runs: &'a [f32],
    /// For each state, the seconds of speech that its words are expected to take.
    seconds: Vec<f32>,
    /// For each state, the odds of a pause there.
    odds: Vec<f32>,
}

impl<'a> Lattice<'a> {
    fn new(words: &[Word], runs: &'a [f32], expected_pauses: &[f32]) -> Self {
        let total_size: f32 = words.iter().map(size).sum();
        let pace = runs.iter().sum::<f32>() / total_size;
        let mut seconds = vec![0.0];
        for (index, word) in words.iter().enumerate() {
            seconds.push(seconds[index] + pace * size(word));
        }

        let mut odds = vec![1.0];
        odds.extend(expected_pauses.iter().map(|p| p / (1.0 - p)));
        odds.push(1.0);
        Self {
            runs,
            seconds,
            odds,
        }
    }

    /// The weight of a run that takes the words between two states, and of the pause after it.
    fn weight(&self, run: f32, from: usize, to: usize) -> f32 {
        let expected = self.seconds[to] - self.seconds[from];
        let variance = LEAST_VARIANCE + VARIANCE_RATE * expected;
        let miss = run - expected;
        let fit = (-miss * miss / (2.0 * variance)).exp() / variance.sqrt();
        let misfit = MISFIT / (1.0 + miss * miss).powi(2);
        if from == to {
            return fit + WORDLESS * misfit;
        }
        (fit + misfit) * self.odds[to]
    }

    /// For each word but the last, the probability that a pause follows it.
    fn pause_probabilities(&self) -> Vec<f32> {
        let last = self.seconds.len() - 1;
        let mut backward = certain(last, last);
        let mut before_run = vec![certain(0, last)];
        for &run in self.runs {
            let forward = self.step_forward(&before_run[before_run.len() - 1], run);
            before_run.push(forward);
        }

        let mut pauses = vec![0.0_f32; last + 1];
        for (forward, &run) in before_run.iter().zip(self.runs).skip(1).rev() {
            backward = self.step_back(&backward, run);
            let mut shares: Vec<f32> = forward.iter().zip(&backward).map(|(a, b)| a * b).collect();
            normalize(&mut shares);
            for (pause, share) in pauses.iter_mut().zip(shares) {
                *pause += share * (1.0 - *pause);
            }
        }
        pauses[1..last].to_vec()
    }

    fn step_forward(&self, before: &[f32], run: f32) -> Vec<f32> {
        let mut after = vec![0.0; before.len()];
        for (from, to) in self.moves() {
            after[to] += before[from] * self.weight(run, from, to);
        }
        normalize(&mut after);
        after
    }

    fn step_back(&self, after: &[f32], run: f32) -> Vec<f32> {
        let mut before = vec![0.0; after.len()];
        for (from, to) in self.moves() {
            before[from] += self.weight(run, from, to) * after[to];
        }
        normalize(&mut before);
        before
    }

    /// Each pair of states that one run can lie between.
    fn moves(&self) -> impl Iterator<Item = (usize, usize)> {
        let states = self.seconds.len();
        (0..states)
            .flat_map(move |from| (from..states.min(from + LONGEST_RUN)).map(move |to| (from, to)))
    }
}

/// The probabilities of the states up to `last`, where `state` is certain.
fn certain(state: usize, last: usize) -> Vec<f32> {
    let mut states = vec![0.0; last + 1];
    states[state] = 1.0;
    states
}

/// A word's relative duration: its letters plus one. Hesitations count as drawn out, and a digit as a whole word.
fn size(word: &Word) -> f32 {
    const HESITATION: usize = 6;
    const DIGIT: usize = 5;
    let letters = match word.text.as_str() {
        "uh" | "hm" => HESITATION,
        text => text
            .chars()
            .map(|letter| if letter.is_numeric() { DIGIT } else { 1 })
            .sum(),
    };
    letters as f32 + 1.0
}

#[cfg(test)]
mod tests {
    use std::f64::consts::TAU;

    use juncture_audio::Audio;
    use juncture_base::Progress;
    use juncture_prosody::Prosody;
    use juncture_transcript::Transcript;

    use super::*;

    /// The probabilities of an SU end after nine like words in 3.5 s, with 0.8 s of quiet from `pause` on.
    /// The detector gave each 30%. `others` are a second speaker's words.
    fn ends_with_pause_at(pause: f64, others: &[Word]) -> Vec<f32> {
        let audio = Audio::synthetic(16000, 1, 4.0, |time, _| {
            let is_quiet = (pause..pause + 0.8).contains(&time) || time > 3.5;
            let amplitude = if is_quiet { 0.001 } else { 0.3 };
            amplitude * (150.0 * time * TAU).sin()
        });
        let mut transcript = Transcript::default();
        let words = &mut transcript.speaker_mut("A").words;
        for index in 0..9 {
            let start = 3.5 * f64::from(index) / 9.0;
            let mut word = Word::new("going", start, start + 3.5 / 9.0);
            let (start, end) = (index == 0, index == 8);
            word.set_timing(juncture_transcript::Timing::InUtterance(
                juncture_transcript::Edges { start, end },
            ));
            words.push(word);
        }
        transcript.speaker_mut("B").words = others.to_vec();

        let prosody = Prosody::new(&audio, &transcript, &Progress::default()).unwrap();
        let mut probs = [Probs::default(); 9];
        for word in &mut probs {
            word.set(Layer::Su, 0.3);
        }
        adjust(
            &Evidence::new(&transcript, Some(&prosody)),
            0,
            0,
            &mut probs,
        );
        probs.map(|word| word.of(Layer::Su)).to_vec()
    }

    #[test]
    fn a_pause_raises_the_boundary_that_the_speech_before_it_leads_to() {
        // Each word takes 0.3 s of speech.
        for (pause, word) in [(0.6, 1), (2.1, 6)] {
            let ends = ends_with_pause_at(pause, &[]);
            assert!(ends[word] > 0.5, "{ends:?}");
            assert!(ends[4] < 0.2, "{ends:?}");
            assert_eq!(ends[8], 0.3);
        }
    }

    #[test]
    fn an_utterance_that_another_speaks_over_is_left_alone() {
        let brief = ends_with_pause_at(0.6, &[Word::new("yeah", 2.0, 2.2)]);
        assert!(brief[1] > 0.5, "{brief:?}");
        let long = ends_with_pause_at(0.6, &[Word::new("absolutely", 2.0, 3.0)]);
        assert_eq!(long, [0.3; 9]);
    }
}

//! Gives each word a voice. Each voice has a mixture that is adapted to its words, and the best path through
//! the words changes voice only at their edges, most readily at a pause or a sentence's end.

use juncture_learn::argmax;
use juncture_learn::gaussians::Gaussians;
use juncture_transcript::Word;
use juncture_transcript::spelling::{Mark, normalize};
use rayon::prelude::*;

use super::cepstra::{COEFFICIENTS, Cepstrum};

/// The components of a mixture. A short recording gets fewer, so that each has enough frames.
const COMPONENTS: usize = 16;
const FRAMES_A_COMPONENT: usize = 100;
/// The mixture of all voices is fitted to at most this many frames.
const MOST_FITTED_FRAMES: usize = 20_000;
/// When a voice's mixture is adapted from that of all voices, each component's old estimate counts for this many
/// frames.
const INERTIA: f32 = 4.0;
/// A word is judged by mixtures that never saw its neighbours, so that a mistake does not confirm itself. For that,
/// runs of consecutive words are dealt into folds. The runs are shorter in a short recording.
const FOLDS: usize = 4;
const FOLD_WORDS: usize = 25;
const FEWEST_DEALS: usize = 24;
/// In learning a voice, a word that a person gave to it counts for this many.
const SURE_WEIGHT: f32 = 3.0;
/// Frames are far from independent, so each counts for this much.
const FRAME_WEIGHT: f32 = 0.3;

// The cost of a change of voice, by the pause before the word in seconds.
const LONG_PAUSE: f64 = 0.5;
const SHORT_PAUSE: f64 = 0.15;
const COST_AT_LONG_PAUSE: f32 = 2.0;
const COST_AT_SHORT_PAUSE: f32 = 5.0;
const COST_WITHOUT_PAUSE: f32 = 10.0;
/// At the end of a sentence, a change of voice costs only this share of the usual cost.
const AT_SENTENCE_END: f32 = 0.5;
/// In a punctuated text, it costs this much more inside a sentence, and this much at a comma or a break.
const INSIDE_A_SENTENCE: f32 = 30.0;
const AT_A_COMMA: f32 = 6.0;
/// A text is punctuated if a sentence ends after one word in this many.
const LONGEST_MEAN_SENTENCE: usize = 30;

/// What is known of a word's voice.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Label {
    Unknown,
    Guessed(usize),
    /// A person has set the word's voice.
    Sure(usize),
}

pub struct Turns<'a> {
    cepstra: &'a [Vec<Cepstrum>],
    everybody: Gaussians<COEFFICIENTS>,
    /// For each frame of each word, the shares of the components of the mixture of all voices.
    shares: Vec<Vec<Vec<f32>>>,
    /// The cost of a change of voice before each word.
    change_costs: Vec<f32>,
}

/// A voice for each word, with the scores behind the choice.
pub struct Path {
    pub voices: Vec<usize>,
    /// For each word, the log likelihood of its frames under each voice.
    pub scores: Vec<Vec<f32>>,
    /// The log likelihood of all the frames, under the voices that they were given.
    pub log_likelihood: f64,
}

impl<'a> Turns<'a> {
    /// Prepares the search. There must be at least one word.
    pub fn new(words: &[&Word], cepstra: &'a [Vec<Cepstrum>]) -> Self {
        let frames = cepstra.iter().flatten().copied();
        let step = 1 + frames.clone().count() / MOST_FITTED_FRAMES;
        let fitted: Vec<Cepstrum> = frames.step_by(step).collect();
        let components = (fitted.len() / FRAMES_A_COMPONENT).clamp(2, COMPONENTS);
        let everybody = Gaussians::fit(&fitted, 1 << components.ilog2());
        let shares_of = |frames: &Vec<Cepstrum>| -> Vec<Vec<f32>> {
            frames.iter().map(|frame| everybody.shares(frame)).collect()
        };

        let ends = words
            .iter()
            .filter(|word| matches!(normalize(&word.text).mark, Mark::Stop | Mark::Question));
        let is_punctuated = ends.count() * LONGEST_MEAN_SENTENCE >= words.len();
        let mut change_costs = vec![0.0];
        change_costs.extend(
            words
                .windows(2)
                .map(|pair| change_cost(pair[0], pair[1], is_punctuated)),
        );
        Self {
            cepstra,
            shares: cepstra.par_iter().map(shares_of).collect(),
            everybody,
            change_costs,
        }
    }

    /// Learns this many voices from the labels, and finds the best path with them. Sure words keep their voice.
    pub fn path(&self, labels: &[Label], count: usize) -> Path {
        let by_fold = self.mixtures(labels, count);
        let score = |(word, frames): (usize, &Vec<Cepstrum>)| -> Vec<f32> {
            let under = |voice: &Gaussians<COEFFICIENTS>| -> f32 {
                frames.iter().map(|frame| voice.log_density(frame)).sum()
            };
            by_fold[self.fold_of(word)].iter().map(under).collect()
        };
        let scores: Vec<Vec<f32>> = self.cepstra.par_iter().enumerate().map(score).collect();
        let voices = self.best_voices(&scores, labels);
        let own_scores = scores
            .iter()
            .zip(&voices)
            .map(|(scores, &voice)| scores[voice]);
        Path {
            log_likelihood: own_scores.map(f64::from).sum(),
            voices,
            scores,
        }
    }

    fn fold_of(&self, word: usize) -> usize {
        let in_a_row = (self.cepstra.len() / FEWEST_DEALS).clamp(1, FOLD_WORDS);
        word / in_a_row % FOLDS
    }

    /// For each fold, a mixture for each voice.
    fn mixtures(&self, labels: &[Label], count: usize) -> Vec<Vec<Gaussians<COEFFICIENTS>>> {
        let nothing = vec![self.everybody.tally(); count];
        let mut guessed = vec![nothing.clone(); FOLDS];
        let mut sure = nothing;
        for (word, label) in labels.iter().enumerate() {
            let (tally, weight) = match *label {
                Label::Unknown => continue,
                Label::Guessed(voice) => (&mut guessed[self.fold_of(word)][voice], 1.0),
                Label::Sure(voice) => (&mut sure[voice], SURE_WEIGHT),
            };
            for (frame, shares) in self.cepstra[word].iter().zip(&self.shares[word]) {
                tally.add(frame, shares, weight);
            }
        }

        let mut by_fold = vec![Vec::new(); FOLDS];
        for (fold, mixtures) in by_fold.iter_mut().enumerate() {
            for (voice, sure) in sure.iter().enumerate() {
                let mut tally = sure.clone();
                for other_fold in (0..FOLDS).filter(|&other| other != fold) {
                    tally.add_all(&guessed[other_fold][voice]);
                }
                mixtures.push(self.everybody.adapted(&tally, INERTIA));
            }
        }
        by_fold
    }

    /// The Viterbi search.
    fn best_voices(&self, scores: &[Vec<f32>], labels: &[Label]) -> Vec<usize> {
        let mut totals = vec![0.0; scores[0].len()];
        // For each word and voice, the voice of the word before on the best path there.
        let mut origins: Vec<Vec<usize>> = Vec::new();
        for (word, own_scores) in scores.iter().enumerate() {
            let leader = argmax(&totals);
            let leading_total = totals[leader];
            let mut own_origins = Vec::new();
            for (voice, total) in totals.iter_mut().enumerate() {
                let staying = *total - leading_total;
                let changing = -self.change_costs[word];
                own_origins.push(if staying >= changing { voice } else { leader });
                *total = match labels[word] {
                    Label::Sure(sure) if sure != voice => f32::NEG_INFINITY,
                    _ => staying.max(changing) + FRAME_WEIGHT * own_scores[voice],
                };
            }
            origins.push(own_origins);
        }

        let mut voice = argmax(&totals);
        let mut voices = vec![0; scores.len()];
        for (word, own_origins) in origins.iter().enumerate().rev() {
            voices[word] = voice;
            voice = own_origins[voice];
        }
        voices
    }
}

fn change_cost(before: &Word, word: &Word, is_punctuated: bool) -> f32 {
    let cost = match word.start - before.end {
        pause if pause > LONG_PAUSE => COST_AT_LONG_PAUSE,
        pause if pause > SHORT_PAUSE => COST_AT_SHORT_PAUSE,
        _ => COST_WITHOUT_PAUSE,
    };
    match normalize(&before.text).mark {
        Mark::Stop | Mark::Question => AT_SENTENCE_END * cost,
        _ if !is_punctuated => cost,
        Mark::Comma | Mark::Break => cost + AT_A_COMMA,
        Mark::None => cost + INSIDE_A_SENTENCE,
    }
}

//! Beam search over every reading of the words. Readings that reach one state are summed, which gives posteriors.

use anyhow::Result;
use juncture_base::Progress;
use juncture_transcript::{Probs, Word};
use rustc_hash::FxHashMap;

use super::event::silence_class;
use super::model::Heeman1997;
use super::state::{FIRST_FILLER, Item, State, is_filler};
use super::steps::{Step, Upcoming};
use crate::corpus::entry;

/// How many readings are kept.
const BEAM: usize = 40;
/// How many of the likeliest steps are merged into those readings.
const MERGED_STEPS: usize = 8 * BEAM;
/// A step counts as at least this share of all, so that no reading has a weight of 0 to divide by.
const MIN_SHARE: f32 = 1e-20;
/// A word's tags are final once it is the oldest of this many.
const LAG: usize = 16;

/// The probabilities of one word's tags, at the places that are named below.
type Marks = [f32; 6];
const EDIT: usize = 0;
const IP: usize = 1;
const SU_END: usize = 2;
/// The first of three places, one for each kind of filler.
const FILLERS: usize = 3;

/// The marks of the last words, each at its position modulo [`LAG`].
type Recent = [Marks; LAG];

/// All the readings so far that end in one state.
struct Reading {
    state: State,
    /// The share of the beam's probability that these readings have.
    weight: f32,
    /// The weighted mean of these readings' marks.
    recent: Recent,
}

impl Reading {
    fn new(state: State, weight: f32) -> Self {
        Self {
            state,
            weight,
            recent: Recent::default(),
        }
    }

    /// This reading's marks once it has taken a step to the word at `position`.
    fn marks_after(&self, step: &Step, position: usize) -> Recent {
        let mut recent = self.recent;
        recent[position % LAG] = Marks::default();
        if step.crossing.tone && position > 0 {
            recent[(position - 1) % LAG][SU_END] = 1.0;
        }

        let reparandum = &self.state.clean[..step.crossing.reparandum];
        for (from_end, item) in reparandum.iter().enumerate() {
            let edited = item.position as usize;
            if edited + LAG > position {
                let marks = &mut recent[edited % LAG];
                marks[EDIT] = 1.0;
                marks[IP] = if from_end == 0 { 1.0 } else { 0.0 };
            }
        }

        if is_filler(step.tag) {
            let kind = usize::from(step.tag - FIRST_FILLER);
            recent[position % LAG][FILLERS + kind] = 1.0;
        }
        recent
    }
}

/// The readings after one word, while their weights and marks are still sums.
struct Merged {
    readings: Vec<Reading>,
    total_weight: f32,
}

impl Merged {
    /// Sums the steps that reach one state. `steps` is sorted from the likeliest down, and weighs `total` in all.
    fn new(beam: &[Reading], steps: &[Step], total: f32, position: usize) -> Self {
        let mut readings: Vec<Reading> = Vec::new();
        let mut places: FxHashMap<u64, usize> = FxHashMap::default();
        for step in steps.iter().take(MERGED_STEPS) {
            let place = *places.entry(step.state.key()).or_insert(readings.len());
            if place >= BEAM {
                continue;
            }
            if place == readings.len() {
                readings.push(Reading::new(step.state, 0.0));
            }

            let reading = &mut readings[place];
            let share = (step.weight / total).max(MIN_SHARE);
            reading.weight += share;
            let marks = beam[step.crossing.from].marks_after(step, position);
            let sums = reading.recent.as_flattened_mut();
            for (sum, mark) in sums.iter_mut().zip(marks.as_flattened()) {
                *sum += share * mark;
            }
        }
        Self {
            total_weight: readings.iter().map(|reading| reading.weight).sum(),
            readings,
        }
    }

    /// The probabilities of one of the last [`LAG`] words, over all readings.
    fn probs(&self, position: usize) -> Probs {
        let p = |mark: usize| {
            let marks = self
                .readings
                .iter()
                .map(|reading| reading.recent[position % LAG][mark]);
            (marks.sum::<f32>() / self.total_weight).min(1.0)
        };
        Probs {
            edit: p(EDIT),
            ip: p(IP),
            su: [p(SU_END), 0.0, 0.0, 0.0],
            writing: None,
            filler: std::array::from_fn(|kind| p(FILLERS + kind)),
        }
    }

    /// Turns each reading's sums of marks into means, and its weight into a share.
    fn into_beam(mut self) -> Vec<Reading> {
        for reading in &mut self.readings {
            for mark in reading.recent.as_flattened_mut() {
                *mark /= reading.weight;
            }
            reading.weight /= self.total_weight;
        }
        self.readings
    }
}

#[derive(Clone, Copy)]
pub struct Settings {
    pub uses_silences: bool,
    /// The factor for each word of a reparandum. At 1 the model is a proper language model.
    pub repair_weight: f32,
}

pub struct Outcome {
    /// The probabilities of each word's tags.
    pub probs: Vec<Probs>,
    /// The log probability of all the words.
    pub log_probability: f64,
}

impl Heeman1997 {
    pub(super) fn search(
        &self,
        words: &[Word],
        settings: Settings,
        progress: &Progress,
    ) -> Result<Outcome> {
        let mut beam = vec![Reading::new(State::new(), 1.0)];
        let mut probs = Vec::with_capacity(words.len());
        let mut log_probability = 0.0;
        for position in 0..words.len() {
            let upcoming = self.upcoming(words, position, settings);
            let mut steps = Vec::new();
            for (from, reading) in beam.iter().enumerate() {
                self.add_steps(from, &reading.state, reading.weight, &upcoming, &mut steps);
            }
            steps.sort_unstable_by(|a, b| b.weight.total_cmp(&a.weight));
            let total: f32 = steps.iter().map(|step| step.weight).sum();
            let total = total.max(f32::MIN_POSITIVE);
            log_probability += f64::from(total).ln();

            let merged = Merged::new(&beam, &steps, total, position);
            let words_read = position + 1;
            let final_words = if words_read == words.len() {
                words_read
            } else {
                words_read.saturating_sub(LAG - 1)
            };
            while probs.len() < final_words {
                probs.push(merged.probs(probs.len()));
            }

            beam = merged.into_beam();
            progress.advance(1)?;
        }
        Ok(Outcome {
            probs,
            log_probability,
        })
    }

    fn upcoming(&self, words: &[Word], position: usize, settings: Settings) -> Upcoming {
        let word = self.lexicon.number(entry(&words[position].text));
        let silence = if settings.uses_silences {
            silence_class(words, position)
        } else {
            None
        };
        Upcoming {
            item: Item {
                position: position as u32,
                word,
                cluster: self.clusters[usize::from(word)],
                tag: 0,
            },
            silence,
            repair_weight: settings.repair_weight,
        }
    }
}

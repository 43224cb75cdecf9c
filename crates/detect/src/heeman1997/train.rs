//! Training: estimates the model from the true readings, then tunes and measures it on `dev`.

use anyhow::Result;
use juncture_base::Progress;
use juncture_learn::Lexicon;
use juncture_learn::backoff::Backoff;
use juncture_learn::cluster::cluster;
use juncture_learn::ngram::Ngram;
use juncture_transcript::Word;
use rayon::prelude::*;

use super::examples::Examples;
use super::model::{Heeman1997, Question};
use super::search::Settings;
use super::state::{FIRST_FILLER, FRAGMENT, Item, TAGS};
use crate::corpus::{Stretch, Training, entry};
use crate::pos::Tagger;
use crate::su_type::SuTyper;

/// This many of the commonest words are clusters of their own.
const SINGLE_WORD_CLUSTERS: usize = 150;
/// All other words share this many clusters.
const SHARED_CLUSTERS: usize = 100;
/// The repair weights that are tried on `dev`, and the one that is used without it.
const REPAIR_WEIGHTS: [f32; 4] = [0.8, 0.65, 0.5, 0.35];
const DEFAULT_REPAIR_WEIGHT: f32 = 0.65;
/// A repair weight is tried on one in this many stretches of `dev`.
const TUNING_STRIDE: usize = 3;
/// The part of speech of a word whose own is too rare to have a number here.
const RARE_TAG: u8 = 0;
/// In this many of their least specific contexts, the backoff models keep what they saw only once.
const DENSE_LEVELS: usize = 2;

impl Heeman1997 {
    pub fn train(training: Training) -> Result<Self> {
        let [stretches, dev] = training.stretches(1)?;
        let lexicon = training.lexicon();
        let texts = word_numbers(&stretches, &lexicon);
        let clusters = cluster(
            &texts.concat(),
            lexicon.size(),
            SINGLE_WORD_CLUSTERS,
            SHARED_CLUSTERS,
        );
        let items: Vec<Vec<Item>> = stretches
            .par_iter()
            .zip(&texts)
            .map(|(stretch, text)| true_items(stretch.words(), text, &clusters, &training.tagger))
            .collect();

        let mut examples = Examples::default();
        for (stretch, items) in stretches.iter().zip(&items) {
            examples.walk(stretch.words(), items);
        }

        let without_tags = stretches.iter().map(|stretch| (stretch.words(), &[][..]));
        let mut model = Self {
            about: training.about,
            clusters,
            allowed_tags: allowed_tags(&items, lexicon.size()),
            trees: Question::ALL
                .par_iter()
                .map(|&question| examples.tree(question))
                .collect(),
            next_tags: Backoff::train(&examples.tags, TAGS, DENSE_LEVELS),
            words: Backoff::train(&examples.words, lexicon.size(), DENSE_LEVELS),
            repair_weight: DEFAULT_REPAIR_WEIGHT,
            silences: examples.silence_factors(),
            su_types: SuTyper::train(without_tags),
            lexicon,
        };

        if !dev.is_empty() {
            model.repair_weight = model.best_repair_weight(&dev)?;
            (training.report)(format!("repair weight: {}", model.repair_weight));
            model.report_perplexities(&texts, &dev, training.report)?;
        }
        Ok(model)
    }

    /// The repair weight with the fewest errors on `dev`.
    fn best_repair_weight(&self, dev: &[Stretch]) -> Result<f32> {
        let mut best = DEFAULT_REPAIR_WEIGHT;
        let mut fewest_errors = usize::MAX;
        for weight in REPAIR_WEIGHTS {
            let errors = dev
                .par_iter()
                .step_by(TUNING_STRIDE)
                .map(|stretch| self.repair_errors(stretch.words(), weight))
                .sum::<Result<usize>>()?;
            if errors < fewest_errors {
                best = weight;
                fewest_errors = errors;
            }
        }
        Ok(best)
    }

    /// How many edit words and IPs the search gets wrong.
    fn repair_errors(&self, words: &[Word], repair_weight: f32) -> Result<usize> {
        let settings = Settings {
            uses_silences: true,
            repair_weight,
        };
        let outcome = self.search(words, settings, &Progress::default())?;
        let mut errors = 0;
        for (probs, word) in outcome.probs.iter().zip(words) {
            if (probs.edit > 0.5) != word.tags.edit {
                errors += 1;
            }
            if (probs.ip > 0.5) != word.tags.ip {
                errors += 1;
            }
        }
        Ok(errors)
    }

    /// Reports the perplexity on `dev` of a word trigram that is trained on `texts`, and then that of this model.
    fn report_perplexities(
        &self,
        texts: &[Vec<u16>],
        dev: &[Stretch],
        report: &dyn Fn(String),
    ) -> Result<()> {
        let dev_texts = word_numbers(dev, &self.lexicon);
        let word_count: usize = dev_texts.iter().map(Vec::len).sum();
        let report_perplexity = |name: &str, log_probability: f64| {
            let perplexity = (-log_probability / word_count as f64).exp();
            report(format!("{name}: perplexity {perplexity:.1}"));
        };

        let trigram = Ngram::train(texts.iter().map(Vec::as_slice), 3, self.lexicon.size());
        let by_trigram = dev_texts
            .iter()
            .map(|text| ngram_log_probability(&trigram, text));
        report_perplexity("word trigram", by_trigram.sum());
        report_perplexity(
            "joint model without silences",
            self.log_probability(dev, false)?,
        );
        report_perplexity(
            "joint model with silences",
            self.log_probability(dev, true)?,
        );
        Ok(())
    }

    fn log_probability(&self, stretches: &[Stretch], uses_silences: bool) -> Result<f64> {
        let settings = Settings {
            uses_silences,
            repair_weight: 1.0,
        };
        stretches
            .par_iter()
            .map(|stretch| {
                let outcome = self.search(stretch.words(), settings, &Progress::default())?;
                Ok(outcome.log_probability)
            })
            .sum()
    }
}

fn ngram_log_probability(model: &Ngram, text: &[u16]) -> f64 {
    let mut history = model.start();
    let mut log_probability = 0.0;
    for &word in text {
        log_probability += f64::from(model.probability(history, word)).ln();
        history = model.after(history, word);
    }
    log_probability
}

/// The words of each stretch, as their numbers in the lexicon.
fn word_numbers(stretches: &[Stretch], lexicon: &Lexicon) -> Vec<Vec<u16>> {
    let number = |word: &Word| lexicon.number(entry(&word.text));
    stretches
        .iter()
        .map(|stretch| stretch.words().iter().map(number).collect())
        .collect()
}

/// The words with the parts of speech that training takes as true. Those are the tagger's, except for fillers
/// and fragments.
fn true_items(words: &[Word], numbers: &[u16], clusters: &[u8], tagger: &Tagger) -> Vec<Item> {
    let texts: Vec<&str> = words.iter().map(|word| word.text.as_str()).collect();
    let tagger_tags = tagger.tag(&texts);
    let mut items = Vec::with_capacity(words.len());
    for (position, word) in words.iter().enumerate() {
        let tag = match word.tags.filler {
            Some(kind) => FIRST_FILLER + kind as u8,
            None if word.is_fragment() => FRAGMENT,
            None if tagger_tags[position] < FIRST_FILLER => tagger_tags[position],
            None => RARE_TAG,
        };
        items.push(Item {
            position: position as u32,
            word: numbers[position],
            cluster: clusters[usize::from(numbers[position])],
            tag,
        });
    }
    items
}

/// For each word of the lexicon, a bit for each part of speech that it had. An unseen word gets [`RARE_TAG`].
fn allowed_tags(items: &[Vec<Item>], vocabulary: usize) -> Vec<u64> {
    let mut allowed = vec![0_u64; vocabulary];
    for item in items.iter().flatten() {
        allowed[usize::from(item.word)] |= 1 << item.tag;
    }
    for tags in &mut allowed {
        if *tags == 0 {
            *tags = 1 << RARE_TAG;
        }
    }
    allowed
}

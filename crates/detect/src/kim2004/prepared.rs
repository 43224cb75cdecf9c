//! The training data as the trees and the rules learn from it, which is after the language models have read it.

use anyhow::Result;
use juncture_learn::cart::Column;
use juncture_learn::tbl::Items;
use juncture_transcript::{Layer, Word};
use rayon::prelude::*;

use super::attributes;
use super::boundary::Boundaries;
use super::classes::{Posteriors, edit_ip, su_end, true_classes};
use super::columns::{self, BoundaryRow};
use super::language::LanguageModels;
use super::reader::Reader;
use super::regions::{self, Regions};
use super::score::{BoundaryErrors, error_rate};
use super::side::Side;
use crate::corpus::{Stretch, Training};

pub const FOLDS: usize = 10;
/// The columns' bins are chosen from at most this many stretches.
const BINNING_STRETCHES: usize = 300;
/// A corpus with this many words gives every second row of those stretches, one with twice as many every third,
/// and so on.
const WORDS_PER_SKIPPED_ROW: usize = 400_000;

/// A callback that gets a line of text for each stage and each figure.
pub type Report<'a> = &'a (dyn Fn(String) + Sync);

/// A stretch whose words have their numbers and parts of speech.
struct Passage<'a> {
    stretch: Stretch<'a>,
    side: Side<'a>,
}

impl<'a> Passage<'a> {
    fn read_all(stretches: Vec<Stretch<'a>>, reader: &Reader) -> Vec<Self> {
        stretches
            .into_par_iter()
            .map(|stretch| Self {
                side: reader.side(stretch.evidence, stretch.speaker, stretch.tokens.clone()),
                stretch,
            })
            .collect()
    }

    fn rows(&self, reader: &Reader) -> Vec<BoundaryRow> {
        let stretch = &self.stretch;
        reader.rows(
            stretch.evidence,
            stretch.speaker,
            stretch.tokens.start,
            &self.side,
        )
    }

    fn into_sample(
        self,
        reader: &Reader,
        columns: &[Column],
        models: &LanguageModels,
    ) -> Sample<'a> {
        let language = models.posteriors(&self.side);
        Sample {
            bins: columns::bins(columns, &self.rows(reader), &language),
            by_words: language.by_words,
            stretch: self.stretch,
            side: self.side,
        }
    }
}

/// A stretch, with its posteriors from language models that were not trained on it.
pub struct Sample<'a> {
    pub stretch: Stretch<'a>,
    pub side: Side<'a>,
    /// The tree's binned rows, one after another.
    pub bins: Vec<u8>,
    /// The posteriors of the word model alone.
    by_words: Vec<Posteriors>,
}

impl Sample<'_> {
    pub fn posteriors(&self, boundaries: &Boundaries, models: &LanguageModels) -> Vec<Posteriors> {
        boundaries.posteriors(&self.side, &self.bins, &models.words, &self.by_words)
    }
}

pub struct Prepared<'a> {
    pub reader: Reader,
    pub samples: Vec<Sample<'a>>,
    pub dev: Vec<Sample<'a>>,
    /// The language models of all the samples.
    pub models: LanguageModels,
    /// For each fold, the language models of the samples outside it.
    pub models_without_fold: Vec<LanguageModels>,
    pub columns: Vec<Column>,
    /// The true class of each boundary of the samples.
    pub classes: Vec<u8>,
}

impl<'a> Prepared<'a> {
    pub fn new(training: &Training<'a>, sees_fragments: bool) -> Result<Self> {
        let reader = Reader::train(training, sees_fragments);
        let [stretches, dev_stretches] = training.stretches(FOLDS)?;
        let passages = Passage::read_all(stretches, &reader);
        let dev_passages = Passage::read_all(dev_stretches, &reader);
        let classes: Vec<u8> = passages
            .iter()
            .flat_map(|passage| true_classes(passage.side.words))
            .collect();

        // No passage is in fold number `FOLDS`, so the last models learn from all.
        let mut models_without_fold: Vec<LanguageModels> = (0..=FOLDS)
            .into_par_iter()
            .map(|fold| language_models_without(fold, &passages, &reader))
            .collect();
        let models = models_without_fold.remove(FOLDS);

        let columns = columns::choose_bins(&rows_for_binning(&passages, &reader, classes.len()));
        let samples = passages
            .into_par_iter()
            .map(|passage| {
                let held_out_models = &models_without_fold[passage.stretch.fold];
                passage.into_sample(&reader, &columns, held_out_models)
            })
            .collect();
        let dev = dev_passages
            .into_par_iter()
            .map(|passage| passage.into_sample(&reader, &columns, &models))
            .collect();
        Ok(Self {
            reader,
            samples,
            dev,
            models,
            models_without_fold,
            columns,
            classes,
        })
    }

    /// The posteriors of each sample of `dev`.
    pub fn dev_posteriors(&self, boundaries: &Boundaries) -> Vec<Vec<Posteriors>> {
        self.dev
            .par_iter()
            .map(|sample| sample.posteriors(boundaries, &self.models))
            .collect()
    }

    fn dev_words(&self) -> impl Iterator<Item = &Word> {
        self.dev.iter().flat_map(|sample| sample.side.words)
    }

    /// The slot error rate of one layer, given a decision for each word of `dev`.
    pub fn dev_error_rate(&self, layer: Layer, decisions: impl Iterator<Item = bool>) -> f32 {
        error_rate(self.dev_words(), layer, decisions)
    }

    /// The errors of some posteriors for each sample of `dev`.
    pub fn dev_errors(&self, posteriors: &[Vec<Posteriors>]) -> BoundaryErrors {
        let su_ends = posteriors.iter().flatten().map(|p| su_end(p) > 0.5);
        let edit_ips = posteriors.iter().flatten().map(|p| edit_ip(p) > 0.5);
        BoundaryErrors {
            su: self.dev_error_rate(Layer::Su, su_ends),
            edit_ip: self.dev_error_rate(Layer::Ip, edit_ips),
        }
    }

    /// Learns the rules, given the boundaries that `posteriors_of` finds in each sample.
    pub fn train_regions(
        &self,
        posteriors_of: impl Fn(&Sample) -> Vec<Posteriors> + Sync,
    ) -> Regions {
        let items_by_sample: Vec<Items> = self
            .samples
            .par_iter()
            .map(|sample| attributes::items(&sample.side, &posteriors_of(sample)))
            .collect();
        let mut items = Items::default();
        for sample_items in items_by_sample {
            items.append(&sample_items);
        }

        let words = self.samples.iter().flat_map(|sample| sample.side.words);
        let truth: Vec<u8> = words.map(regions::true_tag).collect();
        Regions::train(items, &truth)
    }
}

fn language_models_without(fold: usize, passages: &[Passage], reader: &Reader) -> LanguageModels {
    let sides: Vec<&Side> = passages
        .iter()
        .filter(|passage| passage.stretch.fold != fold)
        .map(|passage| &passage.side)
        .collect();
    LanguageModels::train(&sides, reader.lexicon.size(), reader.tagger.tags.size())
}

/// Evenly spaced rows from evenly spaced passages of a corpus with `word_count` words.
fn rows_for_binning(passages: &[Passage], reader: &Reader, word_count: usize) -> Vec<BoundaryRow> {
    let passage_step = 1 + passages.len() / BINNING_STRETCHES;
    let row_step = 1 + word_count / WORDS_PER_SKIPPED_ROW;
    passages
        .par_iter()
        .step_by(passage_step)
        .flat_map_iter(|passage| passage.rows(reader).into_iter().step_by(row_step))
        .collect()
}

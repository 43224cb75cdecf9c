//! Trains the language model and the two trees.

use anyhow::Result;
use juncture_learn::cart::{Column, Data, Tree};
use juncture_learn::ngram::Ngram;
use juncture_learn::{Lexicon, shares};
use juncture_prosody::DurationStats;
use juncture_prosody::features::Feature;
use rayon::prelude::*;

use super::Stolcke1998;
use super::combination::Combination;
use super::event::{EVENTS, true_events};
use super::selection::{DevResults, Models, best};
use super::side::{LabelledSide, SPECIAL_TOKENS, Segmentation, Side, joined_events};
use crate::corpus::{Stretch, Training};
use crate::su_type::{NO_POS_TAGS, SuTyper};

const FOLDS: usize = 4;
const NGRAM_ORDER: usize = 4;
/// The bins of a feature are placed by its values at one boundary in this many.
const SAMPLE_STEP: usize = 3;
/// The edges of the bins of log odds run from minus this to plus this.
const MAX_LOG_ODDS: i32 = 8;
const BINS_PER_LOG_ODDS: i32 = 3;

impl Stolcke1998 {
    pub fn train(training: Training) -> Result<Self> {
        let [stretches, dev_stretches] = training.stretches(FOLDS)?;
        let lexicon = training.lexicon();
        let durations = DurationStats::new(stretches.iter().flat_map(Stretch::words));
        let sides = labelled_sides(&stretches, &lexicon, &durations);
        let dev_sides = labelled_sides(&dev_stretches, &lexicon, &durations);

        let models = train_models(&sides, &lexicon);

        let dev_results = DevResults::new(&models, &dev_sides);
        let trials = dev_results.best_of_each_kind();
        if !dev_sides.is_empty() {
            let words_only = train_language_model(&sides, None, &lexicon, Segmentation::WordsOnly);
            dev_results.report_single_models(&words_only, training.report);
            for trial in trials {
                (training.report)(format!(
                    "{:?}: {:.1}% correct",
                    trial.combination, trial.percent_correct
                ));
            }
        }
        let combination = best(&trials).combination;
        let tree = match combination {
            Combination::Joint => models.joint_tree,
            Combination::Interpolated(_) | Combination::Independent(_) => models.prosodic_tree,
        };

        let words_without_pos = stretches
            .iter()
            .map(|stretch| (stretch.words(), NO_POS_TAGS));
        Ok(Self {
            about: training.about,
            lexicon,
            durations,
            language_model: models.language_model,
            columns: models.columns,
            tree,
            priors: models.priors,
            combination,
            su_types: SuTyper::train(words_without_pos),
        })
    }
}

fn labelled_sides(
    stretches: &[Stretch],
    lexicon: &Lexicon,
    durations: &DurationStats,
) -> Vec<LabelledSide> {
    stretches
        .par_iter()
        .map(|stretch| LabelledSide {
            side: Side::new(stretch, lexicon, durations),
            events: true_events(stretch.words()),
            fold: stretch.fold,
        })
        .collect()
}

fn train_models(sides: &[LabelledSide], lexicon: &Lexicon) -> Models {
    let columns = columns(sides);
    let (language_model, bins) = rayon::join(
        || train_language_model(sides, None, lexicon, Segmentation::TurnsAndPauses),
        || held_out_bins(sides, lexicon, &columns),
    );

    let events = joined_events(sides);
    let data = Data {
        columns: &columns,
        bins: &bins,
        classes: &events,
    };
    let mut fold_of_row = Vec::with_capacity(events.len());
    for labelled in sides {
        fold_of_row.extend(std::iter::repeat_n(
            labelled.fold as u8,
            labelled.events.len(),
        ));
    }
    let prosodic_tree = train_tree(&data, Feature::IN_TREES.len(), &fold_of_row);
    let joint_tree = train_tree(&data, columns.len(), &fold_of_row);

    Models {
        language_model,
        columns,
        prosodic_tree,
        joint_tree,
        priors: shares(&events),
    }
}

fn train_language_model(
    sides: &[LabelledSide],
    left_out_fold: Option<usize>,
    lexicon: &Lexicon,
    segmentation: Segmentation,
) -> Ngram {
    let mut texts = Vec::new();
    for labelled in sides {
        if Some(labelled.fold) != left_out_fold {
            texts.push(labelled.side.training_text(&labelled.events, segmentation));
        }
    }
    let vocabulary_size = lexicon.size() + SPECIAL_TOKENS;
    Ngram::train(
        texts.iter().map(Vec::as_slice),
        NGRAM_ORDER,
        vocabulary_size,
    )
}

/// A column for each prosodic feature, and then one for the language model's log odds of each event.
fn columns(sides: &[LabelledSide]) -> Vec<Column> {
    let mut columns: Vec<Column> = Feature::IN_TREES
        .par_iter()
        .map(|&feature| feature_column(feature, sides))
        .collect();

    let last_step = MAX_LOG_ODDS * BINS_PER_LOG_ODDS;
    let edges = (-last_step..=last_step)
        .map(|step| step as f32 / BINS_PER_LOG_ODDS as f32)
        .collect();
    columns.extend(vec![Column::Number(edges); EVENTS]);
    columns
}

/// A feature without a unit is a category.
fn feature_column(feature: Feature, sides: &[LabelledSide]) -> Column {
    if feature.unit().is_empty() {
        return Column::Category;
    }
    let sample = sides
        .iter()
        .flat_map(|labelled| &labelled.side.features)
        .step_by(SAMPLE_STEP)
        .map(|features| features[feature]);
    Column::number(sample)
}

/// The trees' input for all the sides. A side's log odds come from a language model that was trained
/// without the side's fold.
fn held_out_bins(sides: &[LabelledSide], lexicon: &Lexicon, columns: &[Column]) -> Vec<u8> {
    let segmentation = Segmentation::TurnsAndPauses;
    let model_without_fold: Vec<Ngram> = (0..FOLDS)
        .into_par_iter()
        .map(|fold| train_language_model(sides, Some(fold), lexicon, segmentation))
        .collect();
    sides
        .par_iter()
        .flat_map_iter(|labelled| {
            let model = &model_without_fold[labelled.fold];
            let by_language = labelled.side.language_posteriors(model, segmentation);
            labelled.side.bins(columns, &by_language)
        })
        .collect()
}

/// Trains a tree that may ask only about the first `column_count` columns.
fn train_tree(data: &Data, column_count: usize, fold_of_row: &[u8]) -> Tree {
    let mut bins = Vec::with_capacity(data.classes.len() * column_count);
    for row in data.bins.chunks(data.columns.len()) {
        bins.extend_from_slice(&row[..column_count]);
    }
    let narrowed = Data {
        columns: &data.columns[..column_count],
        bins: &bins,
        classes: data.classes,
    };
    let (tree, _trees_of_folds) = Tree::train::<EVENTS>(&narrowed, fold_of_row, FOLDS);
    tree
}

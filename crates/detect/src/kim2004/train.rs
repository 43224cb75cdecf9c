//! Training. Every stage learns from the cross-validated output of the stage before it.

use anyhow::{Context, Result};
use juncture_learn::cart::{Data, Tree};
use juncture_learn::shares;

use super::boundary::{Boundaries, Combination, Method};
use super::classes::CLASSES;
use super::columns::{COLUMNS, MEASURED_COLUMNS};
use super::model::Kim2004;
use super::prepared::{FOLDS, Prepared, Report};
use super::regions::Regions;
use super::score::BoundaryErrors;
use crate::corpus::Training;
use crate::su_type::SuTyper;

/// The weights of the tree's evidence that are tried on `dev`, and the one that is used without trying.
const TREE_WEIGHTS: [f32; 6] = [0.5, 0.6, 0.7, 0.85, 1.0, 1.2];
const DEFAULT_TREE_WEIGHT: f32 = 1.0;

pub struct Options {
    /// Whether the model may see which words are fragments.
    pub fragments: bool,
    /// By default this is the method that does best on `dev`, or the joint tree where there is no `dev`.
    pub method: Option<Method>,
}

pub fn train(training: Training, options: Options) -> Result<Kim2004> {
    let report = training.report;
    let prepared = Prepared::new(&training, options.fragments)?;

    let methods = match options.method {
        Some(method) => vec![method],
        None if prepared.dev.is_empty() => vec![Method::Joint],
        None => vec![Method::Joint, Method::Independent, Method::Hmm],
    };
    let boundaries = best_boundaries(&prepared, &methods, report)?;
    let regions = train_regions(&prepared, &boundaries);
    report(format!(
        "kept the {:?} combination; {} rules",
        boundaries.combination.method,
        regions.rules.list.len()
    ));

    // The experiments vary the system as it is bundled, which sees fragments.
    #[cfg(feature = "experiments")]
    if options.fragments && !prepared.dev.is_empty() {
        super::experiments::run(&prepared, &boundaries, &regions, report);
    }

    let sides = prepared.samples.iter().map(|sample| &sample.side);
    let su_types = SuTyper::train(sides.map(|side| (side.words, side.tags.as_slice())));
    Ok(Kim2004 {
        about: training.about,
        reader: prepared.reader,
        language_models: prepared.models,
        boundaries,
        regions,
        su_types,
    })
}

/// A first stage, and its errors on `dev`.
struct Trial {
    boundaries: Boundaries,
    errors: BoundaryErrors,
}

/// The first of the trials with the fewest errors.
fn best_trial(trials: impl IntoIterator<Item = Trial>) -> Result<Trial> {
    trials
        .into_iter()
        .min_by(|a, b| a.errors.total().total_cmp(&b.errors.total()))
        .context("no combination was tried")
}

/// The first stage with the method and the weight that make the fewest errors on `dev`.
fn best_boundaries(prepared: &Prepared, methods: &[Method], report: Report) -> Result<Boundaries> {
    let mut trials = Vec::new();
    // Methods whose trees read the same columns share those trees.
    for alike in methods.chunk_by(|&a, &b| tree_width(a) == tree_width(b)) {
        let trees = train_trees(prepared, tree_width(alike[0]));
        for &method in alike {
            let trial = best_weight(prepared, &trees, method)?;
            report(describe(&trial, !prepared.dev.is_empty()));
            trials.push(trial);
        }
    }
    Ok(best_trial(trials)?.boundaries)
}

/// How many columns a method's trees read. Only the joint tree sees the language models, whose columns come last.
fn tree_width(method: Method) -> usize {
    match method {
        Method::Joint => COLUMNS,
        Method::Independent | Method::Hmm => MEASURED_COLUMNS,
    }
}

/// Trees on the first `width` columns: that of all the samples, and then one without each fold.
fn train_trees(prepared: &Prepared, width: usize) -> Vec<Tree> {
    let mut bins = Vec::with_capacity(prepared.classes.len() * width);
    let mut fold_of = Vec::with_capacity(prepared.classes.len());
    for sample in &prepared.samples {
        for row in sample.bins.chunks(COLUMNS) {
            bins.extend_from_slice(&row[..width]);
            fold_of.push(sample.stretch.fold as u8);
        }
    }
    let data = Data {
        columns: &prepared.columns[..width],
        bins: &bins,
        classes: &prepared.classes,
    };
    let (main_tree, by_fold) = Tree::train::<CLASSES>(&data, &fold_of, FOLDS);
    std::iter::once(main_tree).chain(by_fold).collect()
}

/// The trial of one method with its best weight.
fn best_weight(prepared: &Prepared, trees: &[Tree], method: Method) -> Result<Trial> {
    let weights: &[f32] = if method == Method::Joint || prepared.dev.is_empty() {
        &[DEFAULT_TREE_WEIGHT]
    } else {
        &TREE_WEIGHTS
    };
    let trials = weights
        .iter()
        .map(|&weight| try_combination(prepared, trees, Combination { method, weight }));
    best_trial(trials)
}

fn try_combination(prepared: &Prepared, trees: &[Tree], combination: Combination) -> Trial {
    let boundaries = Boundaries {
        columns: prepared.columns.clone(),
        trees: trees.to_vec(),
        priors: shares(&prepared.classes),
        combination,
    };
    let errors = prepared.dev_errors(&prepared.dev_posteriors(&boundaries));
    Trial { boundaries, errors }
}

fn describe(trial: &Trial, has_dev: bool) -> String {
    let Combination { method, weight } = trial.boundaries.combination;
    let leaves = trial.boundaries.main_tree().leaves();
    let errors = if has_dev {
        format!("{}, ", trial.errors)
    } else {
        String::new()
    };
    format!("{method:?} combination: {errors}{leaves} leaves, tree weight {weight}")
}

/// Learns the rules from each sample's boundaries, as the tree and the language models that never saw it find them.
fn train_regions(prepared: &Prepared, boundaries: &Boundaries) -> Regions {
    let without_fold: Vec<Boundaries> = (0..FOLDS)
        .map(|fold| boundaries.without_fold(fold))
        .collect();
    prepared.train_regions(|sample| {
        let fold = sample.stretch.fold;
        sample.posteriors(&without_fold[fold], &prepared.models_without_fold[fold])
    })
}

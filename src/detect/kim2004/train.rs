//! Training. Every stage learns from the cross-validated output of the stage before it.

use anyhow::{Result, ensure};
use rayon::prelude::*;

use super::Kim2004;
use super::boundary::{self, Boundaries, CLASSES, COLUMNS, Combination, Method, Posteriors, edit_ip, su};
use super::cues::{MIXED_WORDS, Reader, Row, Side, WIDTH, spelling};
use super::regions::{self, Regions};
use crate::detect::pos::Tagger;
use crate::detect::su_type::SuTyper;
use crate::detect::{About, Evidence};
use crate::learn::cart::{Data, Tree};
use crate::learn::ngram::Ngram;
use crate::learn::tbl::Items;
use crate::learn::{Lexicon, hidden, normalize};
use crate::prosody::DurationStats;
use crate::transcript::Word;

const FOLDS: usize = 10;
const WEIGHTS: [f32; 7] = [0.3, 0.4, 0.5, 0.6, 0.7, 0.85, 1.0];
const FEWEST_WORDS: usize = 200;

pub struct Options {
    pub about: About,
    pub tagger: Tagger,
    pub fragments: bool,
    /// By default the method that does best on `dev`, or the joint tree where there is no `dev`.
    pub method: Option<Method>,
}

/// A stretch of one speaker's tokens with a person's tag on every layer.
struct Sample<'a> {
    evidence: &'a Evidence<'a>,
    speaker: usize,
    first: usize,
    fold: usize,
    side: Side<'a>,
    classes: Vec<u8>,
}

fn samples<'a>(reader: &Reader, recordings: &'a [Evidence]) -> Vec<Sample<'a>> {
    let of_recording = |(number, evidence): (usize, &'a Evidence)| {
        let mut samples = Vec::new();
        for speaker in evidence.speakers() {
            let mut next = 0;
            for run in evidence.words(speaker).chunk_by(|a, b| a.is_reviewed() == b.is_reviewed()) {
                // With few recordings, the folds have to cut through them.
                for run in run.chunks(if recordings.len() < FOLDS { 100 } else { usize::MAX }) {
                    let (first, fold) = (next, (number + if recordings.len() < FOLDS { samples.len() } else { 0 }) % FOLDS);
                    next += run.len();
                    if run[0].is_reviewed() {
                        samples.push(Sample {
                            evidence,
                            speaker,
                            first,
                            fold,
                            side: reader.side(evidence, speaker, first..next),
                            classes: boundary::classes(run),
                        });
                    }
                }
            }
        }
        samples
    };
    recordings.par_iter().enumerate().flat_map_iter(of_recording).collect()
}

impl Sample<'_> {
    fn rows(&self, reader: &Reader) -> Vec<Row> {
        reader.rows(self.evidence, self.speaker, self.first, &self.side)
    }
}

/// The language models of every sample outside one fold.
fn language_models(reader: &Reader, samples: &[Sample], left_out: usize) -> [Ngram; 2] {
    let train = |tokens: for<'s> fn(&'s Side) -> &'s [u16], order: usize, vocabulary: usize| {
        let kept = samples.iter().filter(|sample| sample.fold != left_out);
        let texts: Vec<Vec<u16>> = kept.map(|sample| hidden::interleave(tokens(&sample.side), &sample.classes)).collect();
        Ngram::train(texts.iter().map(Vec::as_slice), order, vocabulary + CLASSES)
    };
    [
        train(|side| &side.numbers, 3, reader.lexicon.size()),
        train(|side| &side.mixed, 4, usize::from(MIXED_WORDS) + reader.tagger.tags.size()),
    ]
}

/// `report` gets a line for each stage.
pub fn train(recordings: &[Evidence], dev: &[Evidence], options: Options, report: &dyn Fn(String)) -> Result<Kim2004> {
    let words = || recordings.iter().flat_map(|evidence| evidence.tokens.transcript.words());
    let texts = words().map(|word| spelling(word, options.fragments)).map(|text| if text.ends_with('-') { "-" } else { text });
    let reader = Reader {
        tagger: options.tagger,
        lexicon: Lexicon::new(texts, 2),
        durations: DurationStats::new(words()),
        fragments: options.fragments,
    };
    let (samples, dev) = (samples(&reader, recordings), samples(&reader, dev));
    let classes: Vec<u8> = samples.iter().flat_map(|sample| sample.classes.iter().copied()).collect();
    ensure!(
        classes.len() >= FEWEST_WORDS,
        "training needs at least {FEWEST_WORDS} words with a person's tags on all four layers; these files have {}",
        classes.len()
    );
    report(format!("{} tagged words", classes.len()));

    let mut models: Vec<[Ngram; 2]> = (0..=FOLDS).into_par_iter().map(|fold| language_models(&reader, &samples, fold)).collect();
    let some_rows = |sample: &Sample| sample.rows(&reader).into_iter().step_by(1 + classes.len() / 400_000);
    let columns =
        boundary::columns(&samples.par_iter().step_by(1 + samples.len() / 300).flat_map_iter(some_rows).collect::<Vec<_>>());
    let prepare = |sample: &Sample, fold: usize| {
        let language = sample.side.language(&models[fold]);
        let bins = boundary::bins(&columns, &sample.rows(&reader), &language);
        let [by_words, _] = language;
        (bins, by_words)
    };
    let prepared: Vec<_> = samples.par_iter().map(|sample| prepare(sample, sample.fold)).collect();
    let prepared_dev: Vec<_> = dev.par_iter().map(|sample| prepare(sample, FOLDS)).collect();
    report("language models trained".into());

    let fold_of: Vec<u8> = samples.iter().flat_map(|sample| vec![sample.fold as u8; sample.classes.len()]).collect();
    let mut priors = [1.0; CLASSES];
    classes.iter().for_each(|&class| priors[usize::from(class)] += 1.0);
    normalize(&mut priors);
    let methods: &[&[Method]] = match &options.method {
        Some(method) => &[std::slice::from_ref(method)],
        None if dev.is_empty() => &[&[Method::Joint]],
        None => &[&[Method::Joint], &[Method::Independent, Method::Hmm]],
    };
    let mut best: Option<(f32, Boundaries)> = None;
    for methods in methods {
        // Only the joint tree sees the language models, whose columns come last.
        let width = if methods[0] == Method::Joint { COLUMNS } else { WIDTH };
        let bins: Vec<u8> =
            prepared.iter().flat_map(|(bins, _)| bins.chunks(COLUMNS)).flat_map(|row| &row[..width]).copied().collect();
        let (tree, fold_trees) =
            Tree::train::<CLASSES>(&Data { columns: &columns[..width], bins: &bins, classes: &classes }, &fold_of, FOLDS);
        for &method in *methods {
            let trial = |weight: f32| {
                let boundaries = Boundaries {
                    columns: columns.clone(),
                    trees: std::iter::once(&tree).chain(&fold_trees).cloned().collect(),
                    priors,
                    combination: Combination { method, weight },
                };
                let found = dev
                    .par_iter()
                    .zip(&prepared_dev)
                    .map(|(sample, (bins, language))| boundaries.posteriors(&sample.side, bins, &models[FOLDS][0], language));
                (error_rates(&dev, &found.collect::<Vec<_>>()), boundaries)
            };
            let weights = if method == Method::Joint || dev.is_empty() { &[0.6][..] } else { &WEIGHTS };
            if let Some(([su, ip], boundaries)) =
                weights.iter().copied().map(trial).min_by(|(a, _), (b, _)| (a[0] + a[1]).total_cmp(&(b[0] + b[1])))
            {
                let weight = if method == Method::Joint {
                    String::new()
                } else {
                    format!(", tree weight {}", boundaries.combination.weight)
                };
                let errors =
                    if dev.is_empty() { String::new() } else { format!("; dev slot error rate SU {su:.1}, edit IP {ip:.1}") };
                report(format!("{method:?} combination: {} leaves{weight}{errors}", tree.leaves()));
                if best.as_ref().is_none_or(|(least, ..)| su + ip < *least) {
                    best = Some((su + ip, boundaries));
                }
            }
        }
    }
    let (_, boundaries) = best.ok_or_else(|| anyhow::anyhow!("no combination was tried"))?;

    let by_fold: Vec<Boundaries> =
        boundaries.trees[1..].iter().map(|tree| Boundaries { trees: vec![tree.clone()], ..boundaries.clone() }).collect();
    let predicted = |(sample, (bins, language)): (&Sample, &(Vec<u8>, Vec<Posteriors>))| {
        regions::items(&sample.side, &by_fold[sample.fold].posteriors(&sample.side, bins, &models[sample.fold][0], language))
    };
    let mut items = Items::default();
    samples.par_iter().zip(&prepared).map(predicted).collect::<Vec<_>>().iter().for_each(|more| items.append(more));
    let truth: Vec<u8> = samples.iter().flat_map(|sample| sample.side.words).map(regions::true_tag).collect();
    let regions = Regions::train(items, &truth);
    report(format!("kept the {:?} combination; {} rules", boundaries.combination.method, regions.rules.len()));
    let su_types = SuTyper::train(samples.iter().map(|sample| (sample.side.words, &sample.side.tags[..])));
    Ok(Kim2004 { about: options.about, language_models: models.swap_remove(FOLDS), reader, boundaries, regions, su_types })
}

/// Slot error rates of SU ends and edit IPs, in percent.
fn error_rates(samples: &[Sample], found: &[Vec<Posteriors>]) -> [f32; 2] {
    let pairs = || samples.iter().flat_map(|sample| sample.side.words).zip(found.iter().flatten());
    let rate = |truth: fn(&Word) -> bool, event: fn(&Posteriors) -> f32| {
        100.0 * pairs().filter(|(word, p)| truth(word) != (event(p) > 0.5)).count() as f32
            / pairs().filter(|(word, _)| truth(word)).count().max(1) as f32
    };
    [rate(|word| word.tags.su.is_some(), su), rate(|word| word.tags.ip, edit_ip)]
}

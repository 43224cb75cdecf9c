//! Fits the two small models of this crate. `scripts/train-prosody` runs it.
//!
//!     train durations OUTPUT FOLDER...     word tables; those with phones give the phones' norms, the others the words'
//!     train phrasing OUTPUT TRAIN DEV      folders of syllable tables

use std::collections::{BTreeMap, HashMap};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};
use juncture_learn::logistic::{self, Example, dot};
use juncture_prosody::semitones;
use juncture_prosody::training::{
    Norm, NormTable, PhrasingWeights, Syllable, Syllables, log_seconds,
};
use juncture_transcript::spelling::Tokens;

/// A word or a phone needs this many tokens for a norm of its own.
const FEWEST_TOKENS: usize = 50;
/// How often the least-squares fit goes over its three weights.
const DESCENT_SWEEPS: usize = 500;
const RIDGE: f32 = 3.0;

fn main() -> Result<()> {
    let arguments: Vec<PathBuf> = std::env::args_os().skip(1).map(PathBuf::from).collect();
    let (output, json) = match &arguments[..] {
        [task, output, folders @ ..] if task == "durations" => {
            (output, serde_json::to_string(&durations(folders)?)?)
        }
        [task, output, train, dev] if task == "phrasing" => {
            (output, serde_json::to_string(&phrasing(train, dev)?)?)
        }
        _ => bail!("usage: train durations OUTPUT FOLDER... | train phrasing OUTPUT TRAIN DEV"),
    };
    Ok(std::fs::write(output, json.replace("],", "],\n") + "\n")?)
}

fn files_in(folder: &Path) -> Result<Vec<PathBuf>> {
    let entries = folder
        .read_dir()
        .with_context(|| folder.display().to_string())?;
    let mut files = entries
        .map(|entry| Ok(entry?.path()))
        .collect::<Result<Vec<_>>>()?;
    files.sort();
    Ok(files)
}

fn rounded(value: f32) -> f32 {
    (value * 1000.0).round() / 1000.0
}

fn norm_of(values: &[f32]) -> Norm {
    let mean_of = |term: &dyn Fn(f64) -> f64| {
        values.iter().map(|&value| term(value.into())).sum::<f64>() / values.len() as f64
    };
    let mean = mean_of(&|value| value);
    [mean, mean_of(&|value| (value - mean).powi(2)).sqrt()].map(|value| rounded(value as f32))
}

fn durations(folders: &[PathBuf]) -> Result<NormTable> {
    let (mut words, mut phones) = (
        BTreeMap::<String, Vec<f32>>::new(),
        BTreeMap::<String, Vec<f32>>::new(),
    );
    for file in folders
        .iter()
        .map(|folder| files_in(folder))
        .collect::<Result<Vec<_>>>()?
        .concat()
    {
        let tokens =
            Tokens::new(&juncture_formats::read(&file, &Default::default())?.transcript).transcript;
        let has_phones = tokens.words().any(|word| !word.phones.is_empty());
        for word in tokens.words().filter(|word| !word.is_estimated()) {
            if !has_phones && !word.is_fragment() {
                words
                    .entry(word.text.clone())
                    .or_default()
                    .push(log_seconds(word.duration()));
            }
            for phone in &word.phones {
                for name in NormTable::names_of(phone) {
                    phones
                        .entry(name.to_owned())
                        .or_default()
                        .push(log_seconds(phone.duration()));
                }
            }
        }
    }

    let common = |all: &BTreeMap<String, Vec<f32>>| {
        let common = all
            .iter()
            .filter(|(_, values)| values.len() >= FEWEST_TOKENS);
        common
            .map(|(name, values)| (name.clone(), norm_of(values)))
            .collect()
    };
    let mut table = NormTable {
        words: common(&words),
        phones: common(&phones),
        ..NormTable::default()
    };
    // The weights of the size serve only the words without a norm, so they are fitted to those.
    let (mut sizes, mut residuals) = (Vec::new(), Vec::new());
    for (word, values) in words
        .iter()
        .filter(|(word, _)| !table.words.contains_key(*word))
    {
        sizes.extend(vec![NormTable::size_of(word, true); values.len()]);
        residuals.extend(values);
    }
    // Least squares, one weight at a time.
    for column in (0..3).cycle().take(3 * DESCENT_SWEEPS) {
        let slope: f32 = sizes
            .iter()
            .zip(&residuals)
            .map(|(size, rest)| size[column] * rest)
            .sum();
        let step = slope / sizes.iter().map(|size| size[column].powi(2)).sum::<f32>();
        table.size_weights[column] += step;
        residuals
            .iter_mut()
            .zip(&sizes)
            .for_each(|(rest, size): (&mut f32, _)| *rest -= step * size[column]);
    }
    table.size_weights = table.size_weights.map(rounded);
    table.size_deviation = norm_of(&residuals)[1];
    Ok(table)
}

/// The examples of strong prominence, and those of the end of a period.
fn labelled(folder: &Path) -> Result<[Vec<Example>; 2]> {
    let mut examples = [Vec::new(), Vec::new()];
    for file in files_in(folder)? {
        let text = std::fs::read_to_string(&file)?;
        let mut lines = text.lines().map(|line| line.split('\t'));
        let header = lines.next().context("a table is empty")?;
        let rows = Vec::from_iter(
            lines.map(|cells| HashMap::<&str, &str>::from_iter(header.clone().zip(cells))),
        );
        for rows in rows.chunk_by(|a, b| a["speaker"] == b["speaker"]) {
            let syllable = |place: usize| {
                let number = |name: &str| rows[place][name].parse().unwrap_or(f64::NAN);
                let positive = |name: &str| {
                    if number(name) > 0.0 {
                        number(name) as f32
                    } else {
                        f32::NAN
                    }
                };
                Syllable {
                    time: number("start")..number("end"),
                    phones: rows[place]["syllable"].replace('~', "").len(),
                    semitones: semitones(positive("f0"), 100.0),
                    decibels: positive("db_max"),
                    begins_word: place == 0 || rows[place - 1]["word_end"] == "1",
                    is_filled_pause: rows[place]["word"] == "euh",
                }
            };
            let syllables = Syllables::new((0..rows.len()).map(syllable).collect());
            for (place, row) in rows
                .iter()
                .enumerate()
                .filter(|(_, row)| row["word_end"] == "1")
            {
                for (own, (label, wanted)) in examples
                    .iter_mut()
                    .zip([(row["prominence"], "strong"), (row["period_end"], "1")])
                {
                    let example = || Example {
                        offset: 0.0,
                        inputs: syllables.inputs(place),
                        outcome: label == wanted,
                    };
                    own.extend((label != "?").then(example));
                }
            }
        }
    }
    Ok(examples)
}

fn phrasing(train: &Path, dev: &Path) -> Result<PhrasingWeights> {
    let [prominence, boundary] = labelled(train)?.map(|examples| {
        let weights = logistic::fit(
            &Vec::from_iter(&examples),
            &vec![RIDGE; examples[0].inputs.len()],
        );
        Vec::from_iter(weights.into_iter().map(rounded))
    });
    for ((name, weights), examples) in [("prominence", &prominence), ("boundary", &boundary)]
        .into_iter()
        .zip(labelled(dev)?)
    {
        let scores = |outcome: bool| {
            let own = examples.iter().filter(|example| example.outcome == outcome);
            Vec::from_iter(own.map(|example| dot(weights, &example.inputs)))
        };
        let (marked, others) = (scores(true), scores(false));
        let below = |score: &f32| others.iter().filter(|other| *other < score).count();
        let auc =
            marked.iter().map(below).sum::<usize>() as f32 / (marked.len() * others.len()) as f32;
        let [hits, false_alarms] =
            [&marked, &others].map(|all| all.iter().filter(|&&score| score > 0.0).count());
        let f1 = (2 * hits) as f32 / (hits + marked.len() + false_alarms) as f32;
        println!(
            "{name} on {} words of dev: AUC {auc:.3}, F1 {f1:.3} at a probability of 0.5",
            examples.len()
        );
    }
    Ok(PhrasingWeights {
        prominence,
        boundary,
    })
}

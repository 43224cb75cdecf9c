//! The tree's columns: the prosodic features, then the lexical cues, then the posteriors of each language model.

use juncture_learn::cart::Column;
use juncture_learn::sigmoid;
use juncture_prosody::features::Feature;

use super::classes::{Posteriors, edit_ip, filler_next, no_event, su_end};
use super::cues::Cue;
use super::language::LanguagePosteriors;

/// The language models, and the events whose probabilities the joint tree reads of each.
const MODEL_NAMES: [&str; 2] = ["word", "grammar"];
const EVENT_NAMES: [&str; 4] = ["no event", "an SU end", "an edit IP", "a filler next"];

/// How many columns come before those of the language models.
pub const MEASURED_COLUMNS: usize = Feature::IN_TREES.len() + Cue::ALL.len();
pub const COLUMNS: usize = MEASURED_COLUMNS + MODEL_NAMES.len() * EVENT_NAMES.len();

/// Posteriors are binned evenly in log odds, with this many bins to a unit.
const BINS_PER_LOG_ODDS: i32 = 3;
/// The outermost edges of those bins lie this far from log odds of 0.
const MAX_LOG_ODDS: i32 = 8;

/// The prosodic features and the lexical cues of one boundary.
pub type BoundaryRow = [f32; MEASURED_COLUMNS];

/// Where a column's values come from.
#[derive(Clone, Copy)]
pub enum Source {
    Prosodic(Feature),
    Lexical(Cue),
    /// One language model's probability of one event, both by name.
    Language {
        model: &'static str,
        event: &'static str,
    },
}

impl Source {
    pub fn of(column: usize) -> Self {
        if column < Feature::IN_TREES.len() {
            return Self::Prosodic(Feature::IN_TREES[column]);
        }
        if column < MEASURED_COLUMNS {
            return Self::Lexical(Cue::ALL[column - Feature::IN_TREES.len()]);
        }
        let place = column - MEASURED_COLUMNS;
        Self::Language {
            model: MODEL_NAMES[place / EVENT_NAMES.len()],
            event: EVENT_NAMES[place % EVENT_NAMES.len()],
        }
    }
}

/// Chooses the bins of every column, from a sample of rows.
pub fn choose_bins(sample: &[BoundaryRow]) -> Vec<Column> {
    (0..COLUMNS)
        .map(|column| match Source::of(column) {
            Source::Prosodic(Feature::Turn | Feature::NextTurn) => Column::Category,
            Source::Lexical(cue) if cue.kind().is_category() => Column::Category,
            Source::Prosodic(_) | Source::Lexical(_) => {
                Column::number(sample.iter().map(|row| row[column]))
            }
            Source::Language { .. } => posterior_column(),
        })
        .collect()
}

fn posterior_column() -> Column {
    let last_step = MAX_LOG_ODDS * BINS_PER_LOG_ODDS;
    let edges = (-last_step..=last_step)
        .map(|step| sigmoid(step as f32 / BINS_PER_LOG_ODDS as f32))
        .collect();
    Column::Number(edges)
}

/// The probability of each of the events in [`EVENT_NAMES`].
fn event_probabilities(p: &Posteriors) -> [f32; EVENT_NAMES.len()] {
    [no_event(p), su_end(p), edit_ip(p), filler_next(p)]
}

/// The binned rows, one after another, each with all [`COLUMNS`].
pub fn bins(columns: &[Column], rows: &[BoundaryRow], language: &LanguagePosteriors) -> Vec<u8> {
    let mut bins = Vec::with_capacity(rows.len() * COLUMNS);
    for (index, row) in rows.iter().enumerate() {
        let by_words = event_probabilities(&language.by_words[index]);
        let by_grammar = event_probabilities(&language.by_grammar[index]);
        let values = row.iter().chain(&by_words).chain(&by_grammar);
        for (&value, column) in values.zip(columns) {
            bins.push(column.bin(value));
        }
    }
    bins
}

//! `score`: error rates against a reference, or a sign test between two hypotheses.

use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use juncture_core::Options;
use juncture_core::eval::calibration::{calibration_error, review_curve};
use juncture_core::eval::{self, Counts, Pair, PairedFiles, sign_test};
use juncture_formats::uem::Uem;
use juncture_transcript::Layer;
use serde_json::{Value, json};

use super::notes::print_notes;
use super::output::print;

/// The rows of the tables, each with its name.
const LAYERS: [(Layer, &str); 4] = [
    (Layer::Su, "su"),
    (Layer::Ip, "ip_edit"),
    (Layer::Edit, "edit"),
    (Layer::Filler, "filler"),
];
/// The percentages of the words at which the review curve is given.
const REVIEWED_PERCENTAGES: [usize; 4] = [5, 10, 15, 20];

#[derive(clap::Args)]
pub struct Score {
    /// The right tags: a transcript, or a folder of them
    reference: PathBuf,
    /// The tags to judge; in folders, files are paired by their paths, or else by stem
    hypothesis: PathBuf,
    /// Print JSON, with the review curve, and not a table
    #[arg(long)]
    json: bool,
    /// Print a sign test between the hypothesis and these other tags
    #[arg(long, value_name = "HYPOTHESIS", conflicts_with = "json")]
    against: Option<PathBuf>,
    /// Score only the stretches that this UEM file lists
    #[arg(long, value_name = "FILE")]
    uem: Option<PathBuf>,
}

impl Score {
    pub fn run(self) -> Result<()> {
        let pairs = self.align_with(&self.hypothesis)?;
        if let Some(other) = &self.against {
            let other_pairs = self.align_with(other)?;
            return print(sign_test_table(&pairs, &other_pairs));
        }

        let score = eval::Score::new(&pairs);
        ensure!(
            score != eval::Score::default(),
            "{}: the reference has no tags to score against",
            self.reference.display()
        );
        let rows = LAYERS.map(|(layer, name)| Row {
            name,
            cells: cells(score.of(layer), calibration_error(&pairs, Some(layer))),
        });
        if self.json {
            print(json_report(&rows, &pairs))
        } else {
            print(table(&rows))
        }
    }

    /// The words of all the reference's files, paired with those of `hypothesis`.
    fn align_with(&self, hypothesis: &Path) -> Result<Vec<Pair>> {
        let uem = self.uem.as_deref().map(Uem::read).transpose()?;
        let paired = PairedFiles::open(
            &self.reference,
            hypothesis,
            uem.as_ref(),
            &Options::default(),
        )?;
        print_notes(&paired.diagnostics);
        Ok(paired.pairs)
    }
}

fn sign_test_table(first: &[Pair], other: &[Pair]) -> String {
    let mut table = String::from("layer\tonly_first_right\tonly_other_right\tp\n");
    for (layer, name) in LAYERS {
        let test = sign_test(first, other, layer);
        table += &format!(
            "{name}\t{}\t{}\t{:.2e}\n",
            test.only_first_right, test.only_second_right, test.p
        );
    }
    table
}

/// The figures of one layer.
struct Row {
    name: &'static str,
    cells: Vec<Cell>,
}

struct Cell {
    column: &'static str,
    value: f64,
    /// How many places the table shows. JSON has them all.
    decimals: usize,
}

impl Cell {
    fn new(column: &'static str, value: f64, decimals: usize) -> Self {
        Self {
            column,
            value,
            decimals,
        }
    }

    fn text(&self) -> String {
        if self.value.is_finite() {
            format!("{:.decimals$}", self.value, decimals = self.decimals)
        } else {
            "NA".to_owned()
        }
    }
}

fn cells(counts: Counts, calibration_error: f64) -> Vec<Cell> {
    vec![
        Cell::new("n", counts.events() as f64, 0),
        Cell::new("misses", counts.misses as f64, 0),
        Cell::new("false_alarms", counts.false_alarms as f64, 0),
        Cell::new("ser", counts.error_rate(), 1),
        Cell::new("recall", counts.recall(), 1),
        Cell::new("precision", counts.precision(), 1),
        Cell::new("f1", counts.f1(), 1),
        Cell::new("kappa", counts.kappa(), 3),
        Cell::new("type_accuracy", counts.type_accuracy(), 1),
        Cell::new("calibration_error", calibration_error, 1),
    ]
}

fn table(rows: &[Row]) -> String {
    let columns: Vec<&str> = rows[0].cells.iter().map(|cell| cell.column).collect();
    let mut table = format!("layer\t{}\n", columns.join("\t"));
    for row in rows {
        let texts: Vec<String> = row.cells.iter().map(Cell::text).collect();
        table += &format!("{}\t{}\n", row.name, texts.join("\t"));
    }
    table
}

fn json_report(rows: &[Row], pairs: &[Pair]) -> String {
    let mut report = json!({});
    for row in rows {
        let figures = row.cells.iter().map(|cell| (cell.column, cell.value));
        report[row.name] = Value::from_iter(figures);
    }
    report["calibration_error"] = json!(calibration_error(pairs, None));

    let curve = review_curve(pairs, REVIEWED_PERCENTAGES);
    for (reviewed, errors_met) in REVIEWED_PERCENTAGES.iter().zip(curve) {
        report["review_curve"][reviewed.to_string()] = json!(errors_met);
    }
    format!("{report:#}\n")
}

//! The columns of tags and probabilities in Juncture's own word table.

use anyhow::{Context, Result, bail};
use juncture_transcript::{ASIDE, Edges, Layer, Named, Probs, Source, Timing, Word};

use super::cells::TableRow;
use super::columns::Columns;
use crate::choices::Role;
use crate::clock::number;
use crate::report::Report;
use crate::stated_timing;
use crate::text::quoted;

/// What other programs call the probability of a word.
const PROBABILITY_NAMES: [&str; 4] = ["confidence", "conf", "probability", "prob"];

pub struct TagColumns {
    /// The column of each layer, in the order of `Layer::ALL`.
    layers: Vec<Option<usize>>,
    probs: Option<Vec<usize>>,
    edit_type: Option<usize>,
    by_person: Option<usize>,
    estimated: Option<usize>,
    true_edges: Option<usize>,
    timing: Option<usize>,
    clause_break: Option<usize>,
    aside: Option<usize>,
    unscored: Option<usize>,
    recognizer: Option<usize>,
    fit: Option<usize>,
    repair_words: Option<usize>,
    partner: Option<usize>,
    pub phones: Option<usize>,
}

impl TagColumns {
    pub fn new(columns: &Columns) -> Self {
        let find = |name: &str| {
            columns
                .named(name)
                .filter(|&index| columns.parts[index].role == Role::Tags)
        };
        Self {
            layers: Layer::ALL.iter().map(|layer| find(layer.name())).collect(),
            probs: Layer::ALL
                .iter()
                .map(|layer| find(&format!("p_{}", layer.name())))
                .collect(),
            edit_type: find("edit_type"),
            by_person: find("by_person"),
            estimated: find("estimated"),
            true_edges: find("true_edges"),
            timing: find("timing"),
            clause_break: find("cb"),
            aside: find("aside"),
            unscored: find("unscored"),
            recognizer: find("p_word").or_else(|| {
                PROBABILITY_NAMES
                    .iter()
                    .find_map(|name| columns.named(name))
            }),
            fit: find("fit"),
            phones: find("phones"),
            repair_words: find("repair_words"),
            partner: find("partner"),
        }
    }

    /// Whether the table says which times are estimated, but not which of those are invented.
    pub fn leaves_timing_open(&self) -> bool {
        self.estimated.is_some() && self.timing.is_none()
    }

    pub fn has_all_layers(&self) -> bool {
        self.layers.iter().all(Option::is_some)
    }

    /// A cell that holds no known tag leaves its layer open.
    pub fn read(&self, row: &TableRow, word: &mut Word, report: &mut Report) {
        let stated = |column: Option<usize>| {
            let cell = row.cell(column?);
            (!matches!(cell, "" | "?" | "NA")).then_some(cell)
        };
        let mut complain = |error: anyhow::Error| {
            report.problem(row.place, format_args!("{error}, so the tag is left open"))
        };
        if let Some(timing) = stated(self.timing).and_then(stated_timing::named) {
            word.timing = timing;
        } else if matches!(stated(self.estimated), Some("1" | "1.0")) {
            word.timing = Timing::ESTIMATED;
        }
        if let Some(cell) = stated(self.true_edges) {
            word.change_true_edges(|edges| *edges = Edges::from_name(cell));
        }
        for (&layer, &column) in Layer::ALL.iter().zip(&self.layers) {
            let Some(cell) = stated(column) else { continue };
            match set_tag(word, layer, cell) {
                Ok(()) => word.set_by[layer] = self.source(row, layer),
                Err(error) => complain(error),
            }
        }
        if let Some(cell) = stated(self.edit_type)
            && word.tags.ip
            && word.set_by[Layer::Ip].is_human()
        {
            match kind(cell, "edit_type") {
                Ok(kind) => word.tags.edit_type = kind,
                Err(error) => complain(error),
            }
        }
        if let Some(cell) = stated(self.clause_break) {
            match kind(cell, "cb") {
                Ok(kind) => word.tags.marks.clause_break = kind,
                Err(error) => complain(error),
            }
        }
        if let Some(cell) = stated(self.aside) {
            match is_aside(cell) {
                Ok(is_aside) => word.tags.marks.aside = is_aside,
                Err(error) => complain(error),
            }
        }
        if let Some(cell) = stated(self.unscored) {
            match kind(cell, "unscored") {
                Ok(kind) => word.tags.marks.unscored = kind,
                Err(error) => complain(error),
            }
        }
        let count = |column: Option<usize>| stated(column)?.trim_end_matches(".0").parse().ok();
        word.tags.repair_words = count(self.repair_words).filter(|_| word.tags.ip);
        word.tags.partner = count(self.partner).filter(|_| word.tags.edit);
        word.probs = self.probs(row, word);
        let share =
            |column: Option<usize>| number(stated(column)?).filter(|p| (0.0..=1.0).contains(p));
        word.recognizer_score = share(self.recognizer);
        word.fit = share(self.fit).map(|fit| fit as f32);
    }

    fn source(&self, row: &TableRow, layer: Layer) -> Source {
        match self.by_person.map(|column| row.cell(column)) {
            None => Source::File,
            Some(layers) if layers.split('+').any(|name| name == layer.name()) => Source::Person,
            Some(_) => Source::Machine,
        }
    }

    /// The table holds one probability a layer, which goes to the type that the row shows.
    fn probs(&self, row: &TableRow, word: &Word) -> Option<Probs> {
        let mut probs = Probs::default();
        for (&layer, &column) in Layer::ALL.iter().zip(self.probs.as_ref()?) {
            let probability = number(row.cell(column)).filter(|p| (0.0..=1.0).contains(p))?;
            probs.types_mut(layer)[word.tags.model_class(layer).saturating_sub(1)] =
                probability as f32;
        }
        Some(probs)
    }
}

fn set_tag(word: &mut Word, layer: Layer, cell: &str) -> Result<()> {
    match layer {
        Layer::Edit => word.tags.edit = flag(cell, "edit")?,
        Layer::Filler => word.tags.filler = kind(cell, "filler")?,
        Layer::Ip => word.tags.ip = flag(cell, "ip")?,
        Layer::Su => word.tags.su = kind(cell, "su")?,
    }
    Ok(())
}

fn flag(cell: &str, column: &str) -> Result<bool> {
    match cell.to_ascii_lowercase().as_str() {
        "1" | "1.0" | "true" => Ok(true),
        "0" | "0.0" | "false" | "-" => Ok(false),
        _ => bail!(
            "the {column} column holds {}; it takes 1, 0 or ?",
            quoted(cell)
        ),
    }
}

fn is_aside(cell: &str) -> Result<bool> {
    if cell.eq_ignore_ascii_case(ASIDE) {
        return Ok(true);
    }
    flag(cell, "aside").ok().with_context(|| {
        format!(
            "the aside column holds {}; it takes {ASIDE} or -",
            quoted(cell)
        )
    })
}

fn kind<T: Named>(cell: &str, column: &str) -> Result<Option<T>> {
    if cell == "-" {
        return Ok(None);
    }
    T::from_name(cell).map(Some).with_context(|| {
        let names: Vec<&str> = T::ALL.iter().map(|kind| kind.name()).collect();
        format!(
            "the {column} column holds {}; it takes {}, - or ?",
            quoted(cell),
            names.join(", ")
        )
    })
}

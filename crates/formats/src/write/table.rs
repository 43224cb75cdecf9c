//! The word table, with tabs or as CSV.

use anyhow::Result;
use juncture_transcript::{
    ASIDE, Edges, Layer, Named, Source, Speaker, Transcript, Word, edit_type,
};

use super::{Output, Writer};
use crate::phone_cell;
use crate::stated_timing::{self, TrueEdges};
use crate::text::{BYTE_ORDER_MARK, cell, format_seconds, needs_guard};

pub const TSV: Writer = Writer {
    flag: "tsv",
    name: "The word table",
    extension: "tsv",
    write: write_tsv,
};
pub const CSV: Writer = Writer {
    flag: "csv",
    name: "The word table for spreadsheets",
    extension: "csv",
    write: write_csv,
};

fn write_tsv(output: &Output) -> Result<Vec<u8>> {
    let mut out = String::new();
    for row in rows(output.transcript) {
        out += &row.join("\t");
        out.push('\n');
    }
    Ok(out.into_bytes())
}

fn write_csv(output: &Output) -> Result<Vec<u8>> {
    let mut writer = csv::Writer::from_writer(BYTE_ORDER_MARK.as_bytes().to_vec());
    for mut row in rows(output.transcript) {
        for cell in row.iter_mut().filter(|cell| needs_guard(cell)) {
            cell.insert(0, '\'');
        }
        writer.write_record(row)?;
    }
    Ok(writer.into_inner()?)
}

/// The header comes first.
fn rows(transcript: &Transcript) -> impl Iterator<Item = Vec<String>> {
    let columns = Columns::needed_for(transcript);
    let ids = transcript.words_with_ids().map(|(id, _)| id);
    let body = ids.map(move |id| columns.row(&transcript.speakers[id.speaker], id.index));
    std::iter::once(columns.header()).chain(body)
}

/// The columns that are left out where no word needs them.
#[derive(Clone, Copy)]
struct Columns {
    edit_type: bool,
    /// The probabilities, and `by_person`.
    model: bool,
    estimated: bool,
    true_edges: bool,
    /// `cb`, `aside` and `unscored`.
    marks: bool,
    timing: bool,
    recognizer: bool,
    fit: bool,
    phones: bool,
    /// `repair_words` and `partner`.
    repairs: bool,
}

impl Columns {
    fn needed_for(transcript: &Transcript) -> Self {
        let any = |holds: fn(&Word) -> bool| transcript.words().any(holds);
        let model = any(|word| word.probs.is_some() || word.has_source(Source::Machine));
        Self {
            edit_type: model || any(|word| word.tags.edit_type.is_some()),
            model,
            estimated: any(Word::is_estimated),
            true_edges: any(|word| word.true_edges() != Edges::default()),
            marks: any(|word| !word.tags.marks.is_empty()),
            timing: stated_timing::must_be_named(transcript, TrueEdges::Stored),
            recognizer: any(|word| word.recognizer_probability().is_some()),
            fit: any(|word| word.fit.is_some()),
            repairs: any(|word| word.tags.repair_words.or(word.tags.partner).is_some()),
            phones: any(|word| !word.phones.is_empty()),
        }
    }

    fn header(self) -> Vec<String> {
        let mut names = vec![
            "speaker", "start", "end", "word", "edit", "filler", "ip", "su",
        ];
        if self.edit_type {
            names.push("edit_type");
        }
        if self.model {
            names.extend(["p_edit", "p_filler", "p_ip", "p_su", "by_person"]);
        }
        if self.estimated {
            names.push("estimated");
        }
        if self.true_edges {
            names.push("true_edges");
        }
        if self.marks {
            names.extend(["cb", "aside", "unscored"]);
        }
        if self.timing {
            names.push("timing");
        }
        if self.recognizer {
            names.push("p_word");
        }
        if self.fit {
            names.push("fit");
        }
        if self.phones {
            names.push("phones");
        }
        if self.repairs {
            names.extend(["repair_words", "partner"]);
        }
        names.into_iter().map(str::to_owned).collect()
    }

    fn row(self, speaker: &Speaker, index: usize) -> Vec<String> {
        let word = &speaker.words[index];
        let mut row = vec![
            cell(&speaker.name),
            format_seconds(word.start),
            format_seconds(word.end),
            cell(&word.text),
        ];
        for &layer in Layer::ALL {
            let is_open = word.set_by[layer] == Source::Unset;
            row.push(if is_open { "?" } else { word.tags.cell(layer) }.to_owned());
        }
        if self.edit_type {
            row.push(
                edit_type(&speaker.words, index)
                    .map_or("-", Named::name)
                    .to_owned(),
            );
        }
        if self.model {
            for &layer in Layer::ALL {
                let probability = word.probs.map(|probs| format!("{:.4}", probs.of(layer)));
                row.push(probability.unwrap_or_default());
            }
            row.push(layers_by_person(word));
        }
        if self.estimated {
            row.push(u8::from(word.is_estimated()).to_string());
        }
        if self.true_edges {
            row.push(word.true_edges().name().to_owned());
        }
        if self.marks {
            let marks = word.tags.marks;
            let cells = [
                marks.clause_break.map_or("-", Named::name),
                if marks.aside { ASIDE } else { "-" },
                marks.unscored.map_or("-", Named::name),
            ];
            row.extend(cells.map(str::to_owned));
        }
        if self.timing {
            row.push(stated_timing::name(word.timing).to_owned());
        }
        let cell_of = |value: Option<f32>| {
            value
                .map(|value| format!("{:.3}", value.max(0.001)))
                .unwrap_or_default()
        };
        if self.recognizer {
            row.push(cell_of(word.recognizer_probability()));
        }
        if self.fit {
            row.push(cell_of(word.fit));
        }
        if self.phones {
            row.push(phone_cell::write(word));
        }
        if self.repairs {
            let counts = [word.tags.repair_words, word.tags.partner];
            row.extend(counts.map(|count| count.map_or("-".to_owned(), |count| count.to_string())));
        }
        row
    }
}

fn layers_by_person(word: &Word) -> String {
    let layers = Layer::ALL
        .iter()
        .filter(|&&layer| word.set_by[layer].is_human());
    let names: Vec<&str> = layers.map(|layer| layer.name()).collect();
    if names.is_empty() {
        "-".to_owned()
    } else {
        names.join("+")
    }
}

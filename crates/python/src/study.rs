//! The tables of `stats`, `search` and `repairs`, for one open recording or for files and folders.

use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use juncture_core::study::{
    self, CONTEXT_WORDS, Condition, Counting, GroupBy, HitTable, LabelCondition, Needs, Query,
    Survey, Surveyor, TableFormat, Tag, hits, speakers,
};
use juncture_core::{Corpus, ModelChoice, Options};
use pyo3::prelude::*;

use super::job;
use super::recording::{MODELS, Recording};

const FORMAT: TableFormat = TableFormat::Tsv;

#[derive(FromPyObject)]
pub enum Source<'python> {
    Open(Bound<'python, Recording>),
    Paths(Vec<PathBuf>),
}

/// The arguments of a search, as the flags of `juncture search` take them.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct Asked {
    word: Vec<String>,
    tag: Vec<String>,
    previous_tag: Option<String>,
    next_tag: Option<String>,
    speaker: Vec<String>,
    cue: Vec<String>,
    label: Vec<String>,
    points: u8,
}

#[pyfunction]
pub fn statistics(python: Python, source: Source, reviewed: bool) -> PyResult<Vec<u8>> {
    let rows = |path: &Path, survey: Survey| {
        speakers::table_rows(
            path,
            &speakers::rows(&survey, Counting::new(reviewed)),
            FORMAT,
        )
    };
    table(
        python,
        source,
        Needs::Words,
        || speakers::header(FORMAT),
        rows,
    )
}

#[pyfunction]
pub fn repairs(python: Python, source: Source, reviewed: bool) -> PyResult<Vec<u8>> {
    let rows = |path: &Path, survey: Survey| {
        let ips = study::repairs::all_ips(&survey, Counting::new(reviewed));
        study::repairs::table_rows(path, &survey, ips, FORMAT)
    };
    table(
        python,
        source,
        Needs::Cues,
        || study::repairs::header(FORMAT),
        rows,
    )
}

#[pyfunction]
pub fn search(python: Python, source: Source, reviewed: bool, asked: Asked) -> PyResult<Vec<u8>> {
    let queries = [job::run(python, |_, _| query_of(&asked, reviewed))?];
    let hit_table = HitTable {
        queries: &queries,
        by: &GroupBy::default(),
        context_words: CONTEXT_WORDS,
        f0_points: asked.points.into(),
        format: FORMAT,
    };
    let needs = if asked.points > 0 {
        Needs::Pitch
    } else {
        Needs::Cues
    };
    let rows =
        |path: &Path, survey: Survey| hit_table.rows(path, &survey, &hits(&queries, &survey));
    table(python, source, needs, || hit_table.header(), rows)
}

fn query_of(asked: &Asked, reviewed: bool) -> Result<Query> {
    fn all<T>(texts: &[String], parse: fn(&str) -> Result<T>) -> Result<Vec<T>> {
        texts.iter().map(|text| parse(text)).collect()
    }
    ensure!(
        asked.word.iter().all(|word| !word.trim().is_empty()),
        "a word is empty"
    );
    Ok(Query {
        words: asked.word.clone(),
        tags: all(&asked.tag, Tag::parse)?,
        previous_tag: asked.previous_tag.as_deref().map(Tag::parse).transpose()?,
        next_tag: asked.next_tag.as_deref().map(Tag::parse).transpose()?,
        speakers: asked.speaker.clone(),
        conditions: all(&asked.cue, Condition::parse)?,
        labels: all(&asked.label, LabelCondition::parse)?,
        counting: Counting::new(reviewed),
    })
}

/// A file that cannot be measured is an error, since a table without it would look whole.
fn table(
    python: Python,
    source: Source,
    needs: Needs,
    header: impl Fn() -> Result<Vec<u8>> + Sync,
    rows: impl Fn(&Path, Survey) -> Result<Vec<u8>> + Sync,
) -> PyResult<Vec<u8>> {
    let (options, choice) = (Options::default(), ModelChoice::default());
    let surveyor = Surveyor::new(&options, &choice, &MODELS);
    match source {
        Source::Open(open) => open.get().with(python, |recording, progress| {
            let survey = surveyor.survey_of(recording, progress)?;
            Ok([header()?, rows(recording.path(), survey)?].concat())
        }),
        Source::Paths(paths) => job::run(python, |progress, diagnostics| {
            let corpus = Corpus::open(&paths, &options)?;
            diagnostics.extend_from_slice(corpus.diagnostics());
            let mut table = header()?;
            let findings =
                surveyor.go_through(&corpus.paths(), needs, progress, &rows, |_, rows| {
                    table.extend(rows);
                    Ok(())
                })?;
            diagnostics.extend(findings.warnings);
            let failures = Vec::from_iter(findings.failures.iter().map(ToString::to_string));
            ensure!(failures.is_empty(), failures.join("\n"));
            Ok(table)
        }),
    }
}

//! Going through the open file or its folder, for statistics, searches and their exports.

use std::io::{BufWriter, Write};
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::Result;
use juncture_audio::Audio;
use juncture_base::{Progress, files};
use juncture_core::study::{
    CONTEXT_WORDS, Cache, ClipFolder, Findings, HitTable, Needs, Query, Survey, Surveyor, hits,
    spare_corpus, speakers, transcripts_to_study,
};
use juncture_core::{figure, recording};
use juncture_editor::effect::{Corpus, StudyExport};
use juncture_editor::message::{Event, StudyEvent};
use juncture_editor::state::{CorpusKey, SearchKey, SpeakerTable};
use juncture_formats::Choices;

use super::concordance;
use crate::window::effects::store::saved_project;
use crate::window::effects::threads::Worker;

/// A corpus with its files listed.
pub struct Walk<'a> {
    corpus: &'a Corpus,
    paths: Vec<PathBuf>,
    home: &'a Path,
    progress: &'a Progress,
}

impl<'a> Walk<'a> {
    pub fn new(corpus: &'a Corpus, home: &'a Path, progress: &'a Progress) -> Result<Self> {
        let paths = match &corpus.folder {
            Some(folder) => transcripts_to_study(folder)?,
            None => vec![corpus.open_path.clone()],
        };
        Ok(Self {
            corpus,
            paths,
            home,
            progress,
        })
    }

    /// The open file counts as it is in the window, and another as its saved project has it.
    pub fn run(
        &self,
        needs: Needs,
        mut take: impl FnMut(&Path, Survey) -> Result<()>,
    ) -> Result<Findings> {
        let corpus = self.corpus;
        let read = |path: &Path, notes: &mut Vec<String>| {
            recording::read(path, &[], &Choices::default(), notes)
        };
        let surveyor = Surveyor::new(&read, "", &corpus.model, Some(Cache::new(self.home)));
        let survey = |path: &Path, notes: &mut Vec<String>| {
            let project = saved_project(&corpus.projects, path);
            let is_open = |path: &Path| {
                *path == corpus.open_path || files::same_file(path, &corpus.open_path)
            };
            let is_saved_from_open = saved_project(&corpus.projects, &corpus.open_path)
                .is_some_and(|saved| files::same_file(&saved, path));
            if is_open(path) || is_saved_from_open {
                let open = &corpus.open;
                return Ok(Survey::new(
                    &open.transcript,
                    &corpus.open_audio,
                    open.prosody.as_deref(),
                ));
            }
            surveyor.survey(project.as_deref().unwrap_or(path), needs, notes)
        };
        surveyor.go_through(&self.paths, self.progress, survey, &mut take)
    }
}

pub fn count_speakers(worker: &Worker, home: &Path, key: CorpusKey, corpus: &Corpus) -> Result<()> {
    let mut rows = Vec::new();
    let findings =
        Walk::new(corpus, home, &worker.progress)?.run(Needs::Words, |path, survey| {
            for row in speakers::rows(&survey, key.counting) {
                rows.push((path.to_owned(), row));
            }
            Ok(())
        })?;
    worker.send(Event::Study(StudyEvent::Speakers(
        key,
        SpeakerTable { rows, findings },
    )));
    Ok(())
}

pub fn search(
    worker: &Worker,
    home: &Path,
    key: SearchKey,
    corpus: &Corpus,
    queries: &[Query],
) -> Result<()> {
    let found = concordance::gather(&Walk::new(corpus, home, &worker.progress)?, queries)?;
    worker.send(Event::Study(StudyEvent::Hits(
        Box::new(key),
        Arc::new(found),
    )));
    Ok(())
}

pub fn open_audio(worker: &Worker, paths: Vec<PathBuf>, time: Range<f64>) -> Result<()> {
    // Its warnings were given when it was measured.
    let audio = Arc::new(Audio::open(&paths, &mut Vec::new(), &worker.progress)?);
    worker.send(Event::Study(StudyEvent::Audio { paths, audio, time }));
    Ok(())
}

pub fn export(worker: &Worker, walk: &Walk, content: &StudyExport, path: &Path) -> Result<()> {
    spare_corpus(path, &walk.paths)?;
    let findings = match content {
        StudyExport::Speakers(counting) => {
            let rows = |path: &Path, survey: &Survey| {
                speakers::table_rows(path, &speakers::rows(survey, *counting))
            };
            write_table(walk, Needs::Words, path, &speakers::header()?, rows)?
        }
        StudyExport::Hits(queries) => {
            let table = HitTable::new(queries, CONTEXT_WORDS);
            let rows =
                |path: &Path, survey: &Survey| table.rows(path, survey, &hits(queries, survey));
            write_table(walk, Needs::Cues, path, &table.header()?, rows)?
        }
        StudyExport::Clips(queries) => write_clips(walk, queries, path)?,
        StudyExport::Contours(queries) => {
            let found = concordance::gather(walk, queries)?;
            files::write(path, &figure::render_contours(&found.overlays, path)?)?;
            found.findings
        }
    };
    let status = match findings.failures.len() {
        0 => format!("wrote {}", path.display()),
        failed => format!("wrote {}, without {failed} of the files", path.display()),
    };
    worker.send(Event::Status(status));
    if let StudyExport::Clips(_) = content {
        worker.send_notes(findings.notes);
    }
    Ok(())
}

fn write_table(
    walk: &Walk,
    needs: Needs,
    path: &Path,
    header: &[u8],
    rows_of: impl Fn(&Path, &Survey) -> Result<Vec<u8>>,
) -> Result<Findings> {
    let mut findings = Findings::default();
    files::write_with(path, |file| {
        let mut out = BufWriter::new(file);
        out.write_all(header)?;
        findings = walk.run(needs, |path, survey| {
            Ok(out.write_all(&rows_of(path, &survey)?)?)
        })?;
        Ok(out.flush()?)
    })?;
    Ok(findings)
}

/// The notes that it returns are only those about the clips.
fn write_clips(walk: &Walk, queries: &[Query], folder: &Path) -> Result<Findings> {
    let mut clips = ClipFolder::create(folder)?;
    let mut without_clips = Vec::new();
    let findings = walk.run(Needs::Cues, |path, survey| {
        without_clips.extend(clips.add(path, &survey, &hits(queries, &survey))?);
        Ok(())
    })?;
    if let more @ 2.. = without_clips.len() {
        without_clips = vec![format!("{} (one of {more} such files)", without_clips[0])];
    }
    Ok(Findings {
        notes: without_clips,
        ..findings
    })
}

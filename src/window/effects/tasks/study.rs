//! Going through the open file or its folder, for statistics, searches and their exports.

use std::io::{BufWriter, Write};
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::{Context, Result};
use juncture_audio::Audio;
use juncture_base::files;
use juncture_core::study::{
    CONTEXT_WORDS, ClipFolder, Findings, HitTable, Needs, Query, Survey, Surveyor, TableFormat,
    Window, distributions, hits, repairs, speakers,
};
use juncture_core::{Corpus, Diagnostic, ModelCache, Options, Output, figure};
use juncture_editor::effect::{StudiedFiles, StudyExport};
use juncture_editor::message::{Event, StudyEvent};
use juncture_editor::state::{CorpusKey, HitSearch, SearchKey, SpeakerTable};

use super::concordance::ConcordanceBuilder;
use crate::window::effects::threads::Worker;

/// An export of the hits' F0 gives it at this many points of each.
const F0_POINTS: usize = 10;

pub struct StudyJob<'a> {
    worker: &'a Worker,
    surveyor: Surveyor<'a>,
    open_path: &'a Path,
    paths: Vec<PathBuf>,
    /// The files of the folder that are not used.
    skipped: Vec<Diagnostic>,
}

impl<'a> StudyJob<'a> {
    pub fn new(
        worker: &'a Worker,
        options: &'a Options,
        models: &'a ModelCache,
        files: &'a StudiedFiles,
    ) -> Result<Self> {
        let open_path = &files
            .work
            .open
            .as_ref()
            .context("open a transcript first")?
            .path;
        let corpus = Corpus::open(&[files.folder.as_ref().unwrap_or(open_path)], options)?;
        let window = Window {
            work: &files.work,
            prosody: files.prosody.as_deref(),
            language: files.language,
            open_layers: &files.open_layers,
        };
        Ok(Self {
            worker,
            surveyor: Surveyor::new(options, &files.models, models).in_window(window),
            open_path,
            paths: corpus.paths(),
            skipped: corpus.diagnostics().to_vec(),
        })
    }

    fn run(&self, needs: Needs, take: impl FnMut(&Path, Survey) -> Result<()>) -> Result<Findings> {
        let progress = &self.worker.progress;
        let mut findings =
            self.surveyor
                .go_through(&self.paths, needs, progress, |_, survey| Ok(survey), take)?;
        findings.warnings.extend_from_slice(&self.skipped);
        Ok(findings)
    }

    pub fn count_speakers(&self, key: CorpusKey) -> Result<()> {
        let mut rows = Vec::new();
        let findings = self.run(Needs::Words, |path, survey| {
            for row in speakers::rows(&survey, key.counting) {
                rows.push((path.to_owned(), row));
            }
            Ok(())
        })?;
        let table = SpeakerTable { rows, findings };
        self.worker
            .send(Event::Study(StudyEvent::Speakers(key, table)));
        Ok(())
    }

    fn gather<'s>(&self, search: &'s HitSearch) -> Result<(ConcordanceBuilder<'s>, Findings)> {
        let mut builder = ConcordanceBuilder::new(search);
        let findings = self.run(Needs::Pitch, |path, survey| {
            builder.add(path, &survey);
            Ok(())
        })?;
        Ok((builder, findings))
    }

    pub fn search(&self, key: SearchKey, search: &HitSearch) -> Result<()> {
        let (builder, findings) = self.gather(search)?;
        let found = Arc::new(builder.finish(findings));
        self.worker
            .send(Event::Study(StudyEvent::Hits(Box::new(key), found)));
        Ok(())
    }

    /// Writes an export. The page shows the files' warnings already, so only those about the export itself are sent.
    pub fn export(&self, content: &StudyExport, output: &Output) -> Result<()> {
        let format = TableFormat::of(output.path()).unwrap_or_default();
        let findings = match content {
            StudyExport::Speakers(counting) => {
                let rows = |path: &Path, survey: &Survey| {
                    speakers::table_rows(path, &speakers::rows(survey, *counting), format)
                };
                self.write_table(Needs::Words, output, &speakers::header(format)?, rows)?
            }
            StudyExport::Distributions(counting) => {
                let survey = self.surveyor.survey(self.open_path, Needs::Cues)?;
                output.write(&distributions::table(&survey, *counting, format)?)?;
                Findings::default()
            }
            StudyExport::Hits(search) => self.write_hits(search, 0, format, output)?,
            StudyExport::F0Points(search) => self.write_hits(search, F0_POINTS, format, output)?,
            StudyExport::Repairs(search) => {
                let rows = |path: &Path, survey: &Survey| {
                    let ips = hits(&search.queries, survey).into_iter().map(|hit| hit.id);
                    repairs::table_rows(path, survey, ips, format)
                };
                self.write_table(Needs::Cues, output, &repairs::header(format)?, rows)?
            }
            StudyExport::Summary(search) => {
                let (gathered, findings) = self.gather(search)?;
                let comparison = gathered
                    .comparison
                    .context("choose a cue to compare first")?;
                output.write(&comparison.summary_table(format)?)?;
                findings
            }
            StudyExport::Clips(search) => self.write_clips(&search.queries, output.path())?,
            StudyExport::Figure(search) => {
                let (gathered, findings) = self.gather(search)?;
                output.write(&match &gathered.comparison {
                    Some(comparison) => figure::render_comparison(comparison, output.path())?,
                    None => figure::render_contours(&gathered.overlays, output.path())?,
                })?;
                findings
            }
        };
        let name = files::shown(output.path());
        self.worker
            .send(Event::Status(match findings.failures.len() {
                0 => format!("wrote {name}"),
                failed => format!("wrote {name}, without {failed} of the files"),
            }));
        Ok(())
    }

    fn write_hits(
        &self,
        search: &HitSearch,
        f0_points: usize,
        format: TableFormat,
        output: &Output,
    ) -> Result<Findings> {
        let table = HitTable {
            queries: &search.queries,
            by: &search.by,
            context_words: CONTEXT_WORDS,
            f0_points,
            format,
        };
        let rows =
            |path: &Path, survey: &Survey| table.rows(path, survey, &hits(table.queries, survey));
        self.write_table(Needs::Pitch, output, &table.header()?, rows)
    }

    fn write_table(
        &self,
        needs: Needs,
        output: &Output,
        header: &[u8],
        rows_of: impl Fn(&Path, &Survey) -> Result<Vec<u8>>,
    ) -> Result<Findings> {
        output.check()?;
        output.write_with(|file| {
            let mut out = BufWriter::new(file);
            out.write_all(header)?;
            let findings = self.run(needs, |path, survey| {
                Ok(out.write_all(&rows_of(path, &survey)?)?)
            })?;
            out.flush()?;
            Ok(findings)
        })
    }

    fn write_clips(&self, queries: &[Query], folder: &Path) -> Result<Findings> {
        let mut clips = ClipFolder::create(folder)?;
        let mut without_clips = Vec::new();
        let findings = self.run(Needs::Cues, |path, survey| {
            without_clips.extend(clips.add(path, &survey, &hits(queries, &survey))?);
            Ok(())
        })?;
        if let more @ 2.. = without_clips.len() {
            without_clips.truncate(1);
            without_clips[0].message += &format!(" (one of {more} such files)");
        }
        self.worker.send_diagnostics(without_clips);
        Ok(findings)
    }
}

pub fn open_audio(worker: &Worker, paths: Vec<PathBuf>, time: Range<f64>) -> Result<()> {
    // The audio's warnings were given when it was measured.
    let audio = Arc::new(Audio::open(&paths, &worker.progress)?);
    worker.send(Event::Study(StudyEvent::Audio { paths, audio, time }));
    Ok(())
}

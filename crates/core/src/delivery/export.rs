//! Exporting a whole folder.

use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use anyhow::{Result, ensure};
use juncture_base::{Diagnostic, Progress, files};
use juncture_formats::Format;

use crate::batch::{Batch, BatchFile, Outcome};
use crate::corpus::CorpusFile;
use crate::latest::LatestWork;
use crate::models::{ModelCache, ModelChoice};
use crate::options::Options;

/// Exports the latest work on the transcripts of a folder, in one format.
pub struct FolderExport<'a> {
    pub folder: &'a Path,
    pub paths: &'a [PathBuf],
    pub work: &'a LatestWork,
    pub options: &'a Options,
    pub format: Format,
    /// Words that nobody has tagged get the tags of these models.
    pub choice: &'a ModelChoice,
    pub models: &'a ModelCache,
}

/// What came of a [`FolderExport`].
pub struct Exported {
    pub folder: PathBuf,
    pub written: usize,
    /// Each file's warnings, and why some were not written.
    pub diagnostics: Vec<Diagnostic>,
}

impl FolderExport<'_> {
    /// Writes into that folder if it is empty, and else into a new one inside it, so that nothing is replaced.
    pub fn write_into(&self, chosen: &Path, progress: &Progress) -> Result<Exported> {
        let source = files::resolved(self.folder);
        ensure!(
            !files::resolved(chosen).starts_with(&source),
            "{} lies in the folder that is exported; choose one outside it",
            files::shown(chosen)
        );
        let mut folder = chosen.to_owned();
        if chosen
            .read_dir()
            .is_ok_and(|mut entries| entries.next().is_some())
        {
            let name = format!("{}-{}", files::stem(&source), self.format.flag());
            folder = files::free_path(&chosen.join(name), Path::exists);
        }

        let batch = Batch {
            folder: &folder,
            format: self.format,
            settings: &|_| Ok(self.choice.stamp()),
            keeps_subfolders: true,
            is_forced: false,
            takes_one_at_a_time: false,
            open: &|path| self.work.open(path, self.options),
            work: &|recording| {
                recording.detect_if_untagged(self.choice, self.models, &Progress::none())
            },
        };
        let paths = self.paths.iter().cloned();
        let files: Vec<CorpusFile> = paths
            .map(|path| CorpusFile::inside(self.folder, path))
            .collect();
        let done = Mutex::new(Vec::new());
        batch.run(&files, progress, |file| {
            done.lock()
                .unwrap_or_else(PoisonError::into_inner)
                .push(file)
        })?;
        Ok(Exported::new(folder, done.into_inner().unwrap_or_default()))
    }
}

impl Exported {
    fn new(folder: PathBuf, mut files: Vec<BatchFile>) -> Self {
        files.sort_by(|a, b| a.input.cmp(&b.input));
        let mut exported = Self {
            folder,
            written: 0,
            diagnostics: Vec::new(),
        };
        for file in files {
            exported.diagnostics.extend(file.diagnostics);
            match file.outcome {
                Outcome::Written { .. } | Outcome::AlreadyDone => exported.written += 1,
                Outcome::Kept(why) | Outcome::Failed(why) => exported.diagnostics.push(why),
            }
        }
        exported
    }
}

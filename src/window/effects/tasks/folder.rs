//! Checking, comparing and exporting the files of a work list.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use anyhow::Result;
use juncture_base::files;
use juncture_core::delivery::{Delivery, FolderExport};
use juncture_core::eval::Agreement;
use juncture_core::{DiagnosticKind, Format, ModelCache, ModelChoice, Options};
use juncture_editor::effect::ListedFiles;
use juncture_editor::message::{Event, FolderEvent};

use crate::window::effects::threads::Worker;

pub fn check(
    worker: &Worker,
    options: &Options,
    listed: &ListedFiles,
    expected: &HashMap<PathBuf, Vec<PathBuf>>,
) -> Result<()> {
    let folder = listed.folder.is_dir().then_some(listed.folder.as_path());
    let expected = folder
        .and_then(|folder| expected.get(&files::resolved(folder)))
        .map_or(&[][..], Vec::as_slice);
    let delivery = Delivery::check(
        folder,
        &listed.paths,
        expected,
        &listed.work,
        options,
        &worker.progress,
    )?;
    worker.send(Event::Folder(FolderEvent::Checked(delivery)));
    Ok(())
}

pub fn compare(
    worker: &Worker,
    options: &Options,
    listed: &ListedFiles,
    theirs: &Path,
    third: Option<&Path>,
) -> Result<()> {
    let agreement = Agreement::compare(
        [&listed.folder, theirs],
        third,
        &listed.work,
        options,
        &worker.progress,
    )?;
    worker.send(Event::Folder(FolderEvent::Compared(Box::new(agreement))));
    Ok(())
}

pub fn export(
    worker: &Worker,
    options: &Options,
    listed: &ListedFiles,
    format: Format,
    into: &Path,
    choice: &ModelChoice,
    models: &ModelCache,
) -> Result<()> {
    let export = FolderExport {
        folder: &listed.folder,
        paths: &listed.paths,
        work: &listed.work,
        options,
        format,
        choice,
        models,
    };
    let mut exported = export.write_into(into, &worker.progress)?;
    exported
        .diagnostics
        .retain(|found| found.kind != DiagnosticKind::AudioFound);
    let (written, total) = (exported.written, listed.paths.len());
    let summary = format!(
        "wrote {written} of {total} files into {}",
        files::shown(&exported.folder)
    );
    worker.send(Event::Folder(FolderEvent::Exported(
        summary,
        exported.diagnostics,
    )));
    Ok(())
}

//! Checking and exporting all the files of a work list.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use juncture_base::{Progress, files};
use juncture_core::recording;
use juncture_detect::Model;
use juncture_editor::effect::Shelf;
use juncture_editor::message::{Event, FolderEvent};
use juncture_editor::state::Delivery;
use juncture_formats::Format;

use super::shelf::{ReadLatest, name_inside};
use crate::window::effects::threads::Worker;

pub fn check(worker: &Worker, shelf: &Shelf) -> Result<()> {
    worker.progress.begin("Checking", shelf.paths.len());
    let mut delivery = Delivery::default();
    for path in &shelf.paths {
        worker.progress.advance(1)?;
        match shelf.read(path) {
            Ok(document) => delivery.check(path, &document.transcript),
            Err(error) => {
                delivery.files += 1;
                delivery.failures.push(format!("{error:#}"));
            }
        }
    }
    worker.send(Event::Folder(FolderEvent::Checked(delivery)));
    Ok(())
}

/// No file is replaced: the export goes into an empty folder.
pub fn export(
    worker: &Worker,
    shelf: &Shelf,
    format: Format,
    into: &Path,
    model: &Model,
) -> Result<()> {
    let source = files::resolved(&shelf.folder);
    ensure!(
        !files::resolved(into).starts_with(&source),
        "{} lies in the folder that is exported, where the files would pass for transcripts; choose one outside it",
        into.display()
    );
    let target = empty_folder(into, &format!("{}-{}", files::stem(&source), format.flag()));

    worker.progress.begin("Exporting", shelf.paths.len());
    let mut failures = Vec::new();
    for path in &shelf.paths {
        worker.progress.advance(1)?;
        let output = target.join(name_inside(&shelf.folder, path));
        let output = output.with_added_extension(format.extension());
        match text_of(shelf, path, format, &output, model) {
            Ok(text) => {
                let folder = files::folder_of(&output);
                std::fs::create_dir_all(folder).with_context(|| folder.display().to_string())?;
                files::write(&output, text.as_bytes())?;
            }
            Err(error) => failures.push(format!("not exported: {error:#}")),
        }
    }
    let total = shelf.paths.len();
    let written = total - failures.len();
    worker.send(Event::Status(format!(
        "wrote {written} of {total} files into {}",
        target.display()
    )));
    worker.send_notes(failures);
    Ok(())
}

/// The folder itself if it is empty, and else a new name inside it.
fn empty_folder(folder: &Path, name: &str) -> PathBuf {
    let is_empty = folder
        .read_dir()
        .is_ok_and(|mut entries| entries.next().is_none());
    if is_empty || !folder.exists() {
        return folder.to_owned();
    }
    let mut inside = folder.join(name);
    let mut number = 1;
    while inside.exists() {
        number += 1;
        inside = folder.join(format!("{name}-{number}"));
    }
    inside
}

/// What nobody has decided is tagged as it would be in the window.
fn text_of(
    shelf: &Shelf,
    path: &Path,
    format: Format,
    output: &Path,
    model: &Model,
) -> Result<String> {
    let progress = Progress::default();
    let mut document = shelf.read(path)?;
    if document.transcript.has_open_layers() {
        let prosody = recording::prosody(&document, &mut Vec::new(), &progress)?;
        model.detect(&mut document.transcript, prosody.as_ref(), &progress)?;
    }
    let text = recording::write(
        format,
        &document.transcript,
        &document.audio,
        output,
        &progress,
    );
    text.with_context(|| path.display().to_string())
}

//! Looking for names, and writing the copies without them.

use std::path::{Path, PathBuf};

use anyhow::Result;
use juncture_core::anonymize::{self, Anonymizing, Inputs, Pseudonyms};
use juncture_core::{CorpusFile, Options};
use juncture_editor::effect::{AnonymizeRequest, ListedFiles};
use juncture_editor::message::{Event, FolderEvent};
use juncture_speech::{ALIGNER, models_folder};

use crate::window::effects::threads::Worker;

/// A file that is open alone is taken as one of its folder, so that its transcript is copied beside its project.
fn files_of(listed: &ListedFiles) -> Vec<CorpusFile> {
    let file_of = |path: &PathBuf| {
        let folder = if listed.folder.is_dir() {
            &listed.folder
        } else {
            path.parent().unwrap_or(path)
        };
        CorpusFile::inside(folder, path.clone())
    };
    listed.paths.iter().map(file_of).collect()
}

pub fn propose(
    worker: &Worker,
    options: &Options,
    listed: &ListedFiles,
    added: &[String],
) -> Result<()> {
    let inputs = Inputs {
        files: &files_of(listed),
        work: &listed.work,
        options,
    };
    let (proposals, failures) = anonymize::propose(&inputs, added, &worker.progress)?;
    worker.send(Event::Folder(FolderEvent::NamesProposed(
        proposals, failures,
    )));
    Ok(())
}

/// The chosen folder if it is empty or holds earlier copies, and else one inside it, so that nothing else is sent along.
fn folder_in(chosen: &Path) -> PathBuf {
    let has_files = chosen
        .read_dir()
        .is_ok_and(|mut entries| entries.next().is_some());
    if has_files && !Anonymizing::table_beside(chosen).exists() {
        chosen.join("without-names")
    } else {
        chosen.to_owned()
    }
}

pub fn anonymize(worker: &Worker, options: &Options, request: &AnonymizeRequest) -> Result<()> {
    let folder = folder_in(&request.into);
    let table = Anonymizing::table_beside(&folder);
    let mut pseudonyms = Pseudonyms::load(&table)?;
    for (name, kind) in &request.names {
        pseudonyms.add(name, *kind)?;
    }
    let models = models_folder(&options.home);
    let anonymizing = Anonymizing {
        inputs: Inputs {
            files: &files_of(&request.listed),
            work: &request.listed.work,
            options,
        },
        pseudonyms: &pseudonyms,
        table: &table,
        mask: request.mask,
        format: request.format,
        aligner: ALIGNER.is_in(&models).then_some(&models),
        is_forced: false,
    };
    let result = anonymizing.write_into(&folder, &worker.progress)?;
    worker.send(Event::Folder(FolderEvent::Anonymized(Box::new(result))));
    Ok(())
}

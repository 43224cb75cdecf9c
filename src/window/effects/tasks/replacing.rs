//! Replacing words in the files of a folder that are not open. Only their projects are written.

use std::path::Path;

use anyhow::{Context, Result};
use juncture_base::files::shown;
use juncture_core::{Diagnostic, LatestWork, Options, Output, ProjectLock};
use juncture_editor::effect::ListedFiles;
use juncture_editor::message::{Event, FolderEvent};
use juncture_editor::state::{FindQuery, PreviewedPlace};
use juncture_formats::project;
use juncture_transcript::Replacement;

use crate::window::effects::threads::Worker;

pub fn preview(
    worker: &Worker,
    options: &Options,
    listed: &ListedFiles,
    query: &FindQuery,
) -> Result<()> {
    worker.progress.begin("Finding", listed.paths.len());
    let (mut places, mut failures) = (Vec::new(), Vec::new());
    for path in &listed.paths {
        worker.progress.advance(1)?;
        if listed
            .work
            .open
            .as_ref()
            .is_some_and(|open| open.stands_for(path))
        {
            continue;
        }
        match listed.work.open(path, options) {
            Ok(recording) => places.extend(query.preview(recording.transcript(), Some(path))),
            Err(error) => failures.push(Diagnostic::from_error(&error)),
        }
    }
    worker.send_diagnostics(failures);
    worker.send(Event::Folder(FolderEvent::Previewed(places)));
    Ok(())
}

pub fn replace(
    worker: &Worker,
    options: &Options,
    places: &[PreviewedPlace],
    saved: &LatestWork,
) -> Result<()> {
    worker.progress.begin("Replacing", places.len());
    let (mut replaced, mut projects, mut failures) = (0, 0, Vec::new());
    for of_a_file in places.chunk_by(|a, b| a.file == b.file) {
        let Some(path) = &of_a_file[0].file else {
            continue;
        };
        let replacements: Vec<Replacement> = of_a_file
            .iter()
            .map(|place| place.replacement.clone())
            .collect();
        match replace_in(path, &replacements, saved, options)
            .with_context(|| format!("nothing was replaced in {}", shown(path)))
        {
            Ok(()) => (replaced, projects) = (replaced + replacements.len(), projects + 1),
            Err(error) => failures.push(Diagnostic::from_error(&error)),
        }
        worker.progress.advance(of_a_file.len())?;
    }
    let summary = format!("replaced in other files: {replaced}; projects saved: {projects}");
    worker.send(Event::Folder(FolderEvent::Replaced(summary, failures)));
    Ok(())
}

fn replace_in(
    path: &Path,
    replacements: &[Replacement],
    saved: &LatestWork,
    options: &Options,
) -> Result<()> {
    let recording = saved.open(path, options)?;
    let read_from = recording.path().to_owned();
    let (mut document, ..) = recording.into_parts();
    let project = if document.is_project {
        read_from
    } else {
        path.with_extension(project::EXTENSION)
    };
    let _lock =
        ProjectLock::take(&project, &options.home).context("it is open in another window")?;

    let transcript = &mut document.transcript;
    Replacement::step(replacements, transcript)?.apply(transcript);
    let text = project::write(transcript, &document.audio, &project)?;
    let output = Output::new(&project)
        .in_home(&options.home)
        .held(document.hash.filter(|_| document.is_project));
    output.write_transcript(transcript, text.as_bytes())
}

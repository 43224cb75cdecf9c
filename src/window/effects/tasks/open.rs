//! Reading the files that a person names.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::{Context, Result, ensure};
use juncture_audio::Audio;
use juncture_base::files;
use juncture_core::study::OpenLayers;
use juncture_core::{
    AudioChoice, DiagnosticKind, LatestWork, Options, Progress, Recording, transcript_beside,
};
use juncture_editor::message::{Contents, Event, FileEvent, ModelEvent, Opened};
use juncture_editor::state::{Adjudication, Note, OpenRequest, Project, Provenance};
use juncture_formats::{Ambiguity, Choices, project};

use crate::window::effects::store::origin_of;
use crate::window::effects::threads::Worker;

/// Finds what kind of files these are. It reads only their first bytes, so it needs no job.
pub fn examine(paths: &[PathBuf]) -> Contents {
    if let [folder] = paths
        && folder.is_dir()
    {
        Contents::Folder(files::resolved(folder))
    } else if paths.iter().all(|path| juncture_audio::is_audio(path)) {
        Contents::OnlyAudio
    } else {
        Contents::Text
    }
}

pub fn open(
    worker: &Worker,
    options: Options,
    request: OpenRequest,
    saved: &LatestWork,
) -> Result<()> {
    worker.progress.begin("Opening", 1);
    let event = match read(&request, options, saved, &worker.progress) {
        Ok(opened) => FileEvent::Opened(Box::new(Opened {
            is_just_recorded: request.is_just_recorded,
            is_the_demo: request.is_the_demo,
            ..opened
        })),
        Err(error) => FileEvent::Ambiguous(request, error.downcast::<Ambiguity>()?),
    };
    worker.send(Event::File(event));
    Ok(())
}

fn read(
    request: &OpenRequest,
    options: Options,
    saved: &LatestWork,
    progress: &Progress,
) -> Result<Opened> {
    if let (Some(adjudication), [ours]) = (&request.adjudication, request.files.as_slice()) {
        return read_to_adjudicate(ours, adjudication, &options, saved);
    }
    let mut audio_paths = Vec::new();
    let mut texts = Vec::new();
    for path in request.files.iter().cloned() {
        if juncture_audio::is_audio(&path) {
            audio_paths.push(path);
            continue;
        }
        // A file with an audio extension is probably damaged audio, and the audio reader can say best what is wrong
        // with it.
        if juncture_audio::has_audio_name(&path) {
            Audio::open(std::slice::from_ref(&path), progress)?;
        }
        texts.push(path);
    }
    ensure!(
        texts.len() <= 1,
        "open one transcript at a time, or their folder; these are {}",
        texts.len()
    );

    let beside_the_audio = || transcript_beside(audio_paths.first()?, &options.home);
    match texts.pop().or_else(beside_the_audio) {
        Some(source) => {
            let options = Options {
                audio: AudioChoice::given(audio_paths),
                reading: *request.choices.clone(),
                ..options
            };
            read_transcript(source, request.original, &options, saved)
        }
        None => read_lone_audio(audio_paths, &options, progress),
    }
}

fn read_transcript(
    source: PathBuf,
    is_original: bool,
    options: &Options,
    saved: &LatestWork,
) -> Result<Opened> {
    let project = if is_original {
        None
    } else {
        saved.project_of(&source, &options.home)
    };
    let project = project.filter(|project| !files::same_file(project, &source));
    let mut opened = opened(
        &source,
        Recording::open(project.as_ref().unwrap_or(&source), options)?,
    );
    if let Some(project) = project {
        let note = format!(
            "opened your saved work on this transcript, {}",
            files::shown(project)
        );
        opened.notes.insert(0, Note::Text(note));
    }
    opened.provenance.choices = options.reading.clone();
    Ok(opened)
}

/// Reads a file for adjudication. The session knows only the project in the third folder, so that saving cannot touch
/// an annotator's file.
fn read_to_adjudicate(
    ours: &Path,
    adjudication: &Adjudication,
    options: &Options,
    saved: &LatestWork,
) -> Result<Opened> {
    let Adjudication { theirs, project } = adjudication;
    let is_new_copy = !project.is_file();
    let recording = if is_new_copy {
        saved.open(ours, options)?
    } else {
        Recording::open(project, options)?
    };
    let (other, _, of_the_other) = saved.open(theirs, options)?.into_parts();
    let other_name = other
        .transcript
        .annotators
        .last()
        .unwrap_or("the other folder")
        .to_owned();
    let folder = files::folder_of(project);
    std::fs::create_dir_all(folder).with_context(|| files::shown(folder))?;

    let mut opened = opened(project, recording);
    opened
        .notes
        .extend(of_the_other.into_iter().map(Note::Diagnostic));
    Ok(Opened {
        project: Project {
            path: project.clone(),
            hash: opened.project.hash.filter(|_| !is_new_copy),
        },
        is_unsaved: is_new_copy || opened.is_unsaved,
        other: Some((other_name, other.transcript)),
        recent: Vec::new(),
        ..opened
    })
}

fn read_lone_audio(
    audio_paths: Vec<PathBuf>,
    options: &Options,
    progress: &Progress,
) -> Result<Opened> {
    let source = audio_paths
        .first()
        .context("there is nothing to open")?
        .clone();
    let audio = Audio::open(&audio_paths, progress)?;
    let speakers = juncture_speech::speakers_in(&audio)?;
    let mut opened = opened(
        &source,
        Recording::from_transcript(&source, speakers, audio_paths, options),
    );
    "Audio without a transcript".clone_into(&mut opened.provenance.report.format);
    opened
        .notes
        .extend(audio.diagnostics().iter().cloned().map(Note::Diagnostic));
    opened.lone_audio = Some(Arc::new(audio));
    Ok(opened)
}

/// What a session starts with. `source` is the file that was asked for, while the recording may have been read from its
/// project.
fn opened(source: &Path, recording: Recording) -> Opened {
    let (path, is_unsaved) = (recording.path().to_owned(), recording.is_merged());
    let (document, _, mut diagnostics) = recording.into_parts();
    // The guesses are shown in a dialog.
    diagnostics.retain(|diagnostic| diagnostic.kind != DiagnosticKind::Guess);
    let project = if document.is_project {
        Project {
            path,
            hash: document.hash,
        }
    } else {
        Project {
            path: source.with_extension(project::EXTENSION),
            hash: None,
        }
    };

    let missing_audio = document.audio.iter().find(|path| !path.is_file()).cloned();
    let mut recent = vec![files::resolved(source)];
    if missing_audio.is_none() {
        let others = document.audio.iter().filter(|path| *path != source);
        recent.extend(others.map(|path| files::resolved(path)));
    }
    Opened {
        source: source.to_owned(),
        language: document.transcript.language(),
        open_layers: OpenLayers::of(&document.transcript),
        transcript: document.transcript,
        audio_paths: document.audio,
        missing_audio,
        project,
        is_unsaved,
        provenance: Provenance {
            report: document.report,
            choices: Choices::default(),
        },
        recent,
        notes: diagnostics.into_iter().map(Note::Diagnostic).collect(),
        ..Opened::default()
    }
}

pub fn recover(worker: &Worker, options: &Options, path: PathBuf) -> Result<()> {
    let origin = origin_of(&path).context("another window has recovered this work")?;
    let mut recovered = opened(
        &or_stand_in(origin.source),
        Recording::open(&path, options)?,
    );
    recovered.project = Project {
        path: or_stand_in(origin.project),
        hash: origin.hash,
    };
    recovered
        .notes
        .push(Note::text("your corrections were recovered"));
    recovered.recovered_from = Some(path);
    worker.send(Event::File(FileEvent::Opened(Box::new(recovered))));
    Ok(())
}

/// Gives a name in place of an empty path, which an origin file has if the crash cut it short.
fn or_stand_in(path: PathBuf) -> PathBuf {
    if path.as_os_str().is_empty() {
        PathBuf::from("recovered.juncture")
    } else {
        path
    }
}

pub fn compare_with_file(worker: &Worker, options: &Options, path: &Path) -> Result<()> {
    let (document, _, diagnostics) = Recording::open(path, options)?.into_parts();
    let other = document.transcript;
    worker.send_diagnostics(diagnostics);
    let name = path.file_name().unwrap_or_default();
    let name = name.to_string_lossy().into_owned();
    worker.send(Event::Model(ModelEvent::Compared { name, other }));
    Ok(())
}

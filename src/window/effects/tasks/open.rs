//! Reading the files that a person names.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::{Context, Result, ensure};
use juncture_audio::Audio;
use juncture_base::{Progress, files};
use juncture_core::recording;
use juncture_editor::message::{Contents, Event, FileEvent, ModelEvent, Opened};
use juncture_editor::state::{Adjudication, Project, Provenance, Request, SavedProjects};
use juncture_formats::{Ambiguity, Choices, Document, NoteKind, Report, project};

use super::shelf::{latest, read_quietly};
use crate::window::effects::store::{digest, origin_of, saved_project};
use crate::window::effects::threads::Worker;

/// It reads only the first bytes of each file, so it needs no job.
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

pub fn open(worker: &Worker, request: Request, projects: &SavedProjects) -> Result<()> {
    worker.progress.begin("Opening", 1);
    let event = match read(&request, projects, &worker.progress) {
        Ok(opened) => FileEvent::Opened(Box::new(Opened {
            is_just_recorded: request.is_just_recorded,
            ..opened
        })),
        Err(error) => FileEvent::Ambiguous(request, error.downcast::<Ambiguity>()?),
    };
    worker.send(Event::File(event));
    Ok(())
}

fn read(request: &Request, projects: &SavedProjects, progress: &Progress) -> Result<Opened> {
    if let (Some(adjudication), [ours]) = (&request.adjudication, request.files.as_slice()) {
        return read_to_adjudicate(ours, adjudication, projects);
    }
    let mut audio_paths = Vec::new();
    let mut texts = Vec::new();
    for path in request.files.iter().cloned() {
        if juncture_audio::is_audio(&path) {
            audio_paths.push(path);
            continue;
        }
        // It is probably damaged audio, and the audio reader can say best what is wrong with it.
        if juncture_audio::has_audio_name(&path) {
            Audio::open(std::slice::from_ref(&path), &mut Vec::new(), progress)?;
        }
        texts.push(path);
    }
    ensure!(
        texts.len() <= 1,
        "open one transcript at a time, or their folder; these are {}",
        texts.len()
    );

    let beside_the_audio = || recording::transcript_beside(audio_paths.first()?);
    match texts.pop().or_else(beside_the_audio) {
        Some(source) => read_transcript(source, &audio_paths, request, projects),
        None => read_lone_audio(audio_paths, progress),
    }
}

fn read_transcript(
    source: PathBuf,
    audio_paths: &[PathBuf],
    request: &Request,
    projects: &SavedProjects,
) -> Result<Opened> {
    let mut notes = Vec::new();
    let mut path = source.clone();
    if !request.original
        && let Some(saved) = saved_project(projects, &source)
        && !files::same_file(&saved, &source)
    {
        let name = saved.display();
        notes.push(format!("opened your saved work on this transcript, {name}"));
        path = saved;
    }

    // The digest is taken first, so that a change during the reading shows at the next save.
    let digest = digest(&path);
    let document = recording::read(&path, audio_paths, &request.choices, &mut notes)?;
    // The guesses are shown in a dialog.
    for guess in document.report.notes_of(NoteKind::Guess) {
        notes.retain(|note| !note.ends_with(guess));
    }
    let language_warning = juncture_detect::language_warning(&document.transcript);
    let project = if document.is_project {
        Project { path, digest }
    } else {
        new_project(&source)
    };
    let mut opened = opened(source, document, project, notes);
    opened.provenance.choices = request.choices.clone();
    opened.language_warning = language_warning;
    Ok(opened)
}

/// The session knows only the project in the third folder, so that saving cannot touch an annotator's file.
fn read_to_adjudicate(
    ours: &Path,
    adjudication: &Adjudication,
    projects: &SavedProjects,
) -> Result<Opened> {
    let Adjudication { theirs, project } = adjudication;
    let digest = digest(project);
    let document = match digest {
        Some(_) => read_quietly(project)?,
        None => read_quietly(&latest(projects, ours))?,
    };
    let other = read_quietly(&latest(projects, theirs))?.transcript;
    let other_name = other
        .annotators
        .last()
        .unwrap_or("the other folder")
        .to_owned();

    let folder = files::folder_of(project);
    std::fs::create_dir_all(folder).with_context(|| folder.display().to_string())?;
    let saved_as = Project {
        path: project.clone(),
        digest,
    };
    Ok(Opened {
        is_new_copy: digest.is_none(),
        other: Some((other_name, other)),
        recent: Vec::new(),
        ..opened(project.clone(), document, saved_as, Vec::new())
    })
}

fn read_lone_audio(audio_paths: Vec<PathBuf>, progress: &Progress) -> Result<Opened> {
    let source = audio_paths.first().context("there is nothing to open")?;
    let source = source.clone();
    let mut notes = Vec::new();
    let audio = Audio::open(&audio_paths, &mut notes, progress)?;
    let document = Document {
        audio: audio_paths,
        transcript: juncture_speech::speakers_in(&audio)?,
        report: Report {
            format: "Audio without a transcript".to_owned(),
            ..Report::default()
        },
        ..Document::default()
    };
    let project = new_project(&source);
    Ok(Opened {
        lone_audio: Some(Arc::new(audio)),
        ..opened(source, document, project, notes)
    })
}

fn new_project(source: &Path) -> Project {
    Project {
        path: source.with_extension(project::EXTENSION),
        digest: None,
    }
}

fn opened(source: PathBuf, document: Document, project: Project, notes: Vec<String>) -> Opened {
    let missing_audio = document.audio.iter().find(|path| !path.is_file()).cloned();
    let mut recent = vec![files::resolved(&source)];
    if missing_audio.is_none() {
        let others = document.audio.iter().filter(|path| **path != source);
        recent.extend(others.map(|path| files::resolved(path)));
    }
    Opened {
        source,
        transcript: document.transcript,
        audio_paths: document.audio,
        missing_audio,
        project,
        provenance: Provenance {
            report: document.report,
            choices: Choices::default(),
        },
        recent,
        notes,
        ..Opened::default()
    }
}

pub fn recover(worker: &Worker, path: PathBuf) -> Result<()> {
    let origin = origin_of(&path).context("another window has recovered this work")?;
    let document = juncture_formats::read(&path, &Choices::default(), &mut Vec::new())?;
    let project = Project {
        path: or_stand_in(origin.project),
        digest: origin.digest,
    };
    let notes = vec!["your corrections were recovered".to_owned()];
    let recovered = Opened {
        recovered_from: Some(path),
        ..opened(or_stand_in(origin.source), document, project, notes)
    };
    worker.send(Event::File(FileEvent::Opened(Box::new(recovered))));
    Ok(())
}

/// An origin that the crash tore has empty paths.
fn or_stand_in(path: PathBuf) -> PathBuf {
    if path.as_os_str().is_empty() {
        PathBuf::from("recovered.juncture")
    } else {
        path
    }
}

pub fn compare_with_file(worker: &Worker, path: &Path) -> Result<()> {
    let mut notes = Vec::new();
    let other = juncture_formats::read(path, &Choices::default(), &mut notes)?.transcript;
    let has_tags = other.words().any(|word| word.set_by != Default::default());
    ensure!(has_tags, "{}: it has no tags to compare", path.display());
    worker.send_notes(notes);
    let name = path.file_name().unwrap_or_default();
    let name = name.to_string_lossy().into_owned();
    worker.send(Event::Model(ModelEvent::Compared { name, other }));
    Ok(())
}

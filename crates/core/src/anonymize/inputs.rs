//! The files that are to be copied, and where each copy goes.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use juncture_audio::is_audio;
use juncture_base::files::{self, shown};
use juncture_formats::Choices;
use juncture_formats::project;
use juncture_transcript::{Original, Transcript};

use crate::corpus::{CorpusFile, format_rank};
use crate::latest::LatestWork;
use crate::options::Options;
use crate::output::is_own_table;
use crate::recording::Recording;

/// The recordings to take names out of.
pub struct Inputs<'a> {
    pub files: &'a [CorpusFile],
    pub work: &'a LatestWork,
    pub options: &'a Options,
}

/// One transcript of a recording.
pub(super) struct Version {
    pub recording: Recording,
    /// Its path inside the folder of the copies, before the names are taken out of it.
    pub name: PathBuf,
    /// The absolute path of the folder that it was found in.
    root: Option<PathBuf>,
}

impl Version {
    /// The like of `name` for one of its sound files. One that lies outside the folder goes beside the transcript.
    pub fn name_of_sound(&self, file: &Path) -> PathBuf {
        let name = file.file_name().unwrap_or_default();
        let place = files::resolved(files::folder_of(file)).join(name);
        let inside = self
            .root
            .as_ref()
            .and_then(|root| place.strip_prefix(root).ok());
        inside
            .map_or_else(|| self.name.with_file_name(name), Path::to_owned)
            .with_extension("wav")
    }
}

impl Inputs<'_> {
    /// The latest work on a recording, and then its other transcripts: in a folder, all that have its stem.
    pub(super) fn versions(&self, file: &CorpusFile) -> Vec<Result<Version>> {
        let folder = files::resolved(files::folder_of(&file.path));
        let root = folder
            .ancestors()
            .nth(file.name.iter().count() - 1)
            .filter(|_| file.is_from_a_folder);
        let version = |recording: Recording| {
            let extension = recording
                .path()
                .extension()
                .unwrap_or(project::EXTENSION.as_ref());
            Version {
                name: file.name.with_added_extension(extension),
                recording,
                root: root.map(Path::to_owned),
            }
        };
        // A file that was named is copied as it is, unless a window has work on it.
        let latest = match self.work.open.is_some() || file.is_from_a_folder {
            true => self.work.open(&file.path, self.options),
            false => Recording::open(&file.path, self.options),
        };
        let mut others = Vec::new();
        if let Ok(latest) = &latest
            && file.is_from_a_folder
        {
            others = namesakes(&file.path);
            others.retain(|other| files::resolved(other) != files::resolved(latest.path()));
        }
        let others = others
            .into_iter()
            .map(|path| Recording::open(path, self.options));
        std::iter::once(latest)
            .chain(others)
            .map(|opened| opened.map(version))
            .collect()
    }
}

fn namesakes(path: &Path) -> Vec<PathBuf> {
    let spellings = juncture_formats::extensions()
        .flat_map(|extension| [extension.to_owned(), extension.to_lowercase()]);
    let mut paths: Vec<PathBuf> = spellings
        .map(|extension| path.with_extension(extension))
        .chain([path.to_owned()])
        .collect();
    paths.retain(|path| path.is_file() && format_rank(path).is_some() && !is_own_table(path));
    let mut distinct: Vec<PathBuf> = Vec::new();
    for path in paths {
        if !distinct.iter().any(|known| files::same_file(known, &path)) {
            distinct.push(path);
        }
    }
    distinct
}

/// The words of the file that a project was made from, and of the user's tiers beside Juncture's.
/// It fails if that file is gone, since it alone knows of names in comments, and of those that were retyped.
pub(super) fn earlier_words(
    recording: &Recording,
    choices: &Choices,
) -> Result<Option<Transcript>> {
    let transcript = recording.transcript();
    match (transcript.original.as_deref(), &transcript.source) {
        (Some(original), _) if !recording.is_project() && original.own_tiers.is_empty() => Ok(None),
        (Some(original), _) => Ok(users_words(recording.path(), original, choices)),
        (None, Some(source)) if recording.is_project() && !is_audio(&source.path) => {
            let document = juncture_formats::read(&source.path, choices).with_context(|| {
                format!(
                    "{}: the file that it was made from may have names in comments, or names that were retyped since. \
                     Put that file back, or export the project and anonymize the export",
                    shown(recording.path())
                )
            })?;
            Ok(Some(document.transcript))
        }
        (None, _) => Ok(None),
    }
}

/// The words of a kept file, by the user's own tiers.
pub(super) fn users_words(
    path: &Path,
    original: &Original,
    choices: &Choices,
) -> Option<Transcript> {
    let speech = original
        .roles
        .iter()
        .filter(|(_, role)| *role == "speech")
        .map(|(name, _)| name.clone());
    juncture_formats::read_original(
        path,
        original,
        &Choices {
            tiers: speech.collect(),
            ..choices.clone()
        },
    )
    .ok()
}

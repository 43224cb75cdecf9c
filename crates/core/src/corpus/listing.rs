//! From files and folders to one transcript for each recording.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::path::{Path, PathBuf};

use anyhow::{Result, bail, ensure};
use juncture_base::files::{self, shown};
use juncture_base::{ContentHash, Diagnostic};
use rayon::prelude::*;

use super::ranking::{adds_word_times, format_rank, put_best_first};
use crate::media::{SPEAKER_SEPARATORS, audio_beside};
use crate::options::{AudioChoice, Options};
use crate::output::{Ledgers, Origin, is_grid_of_a_clip, is_own_table, origin_of};

/// The error of a folder without transcripts names so many of its files.
const NAMED_IN_AN_ERROR: usize = 5;

/// Transcripts that were named one by one, or found in folders.
#[derive(Clone, Default)]
pub struct Corpus {
    files: Vec<CorpusFile>,
    skipped: Vec<Diagnostic>,
}

/// The transcript that stands for one recording.
#[derive(Clone, Debug, PartialEq)]
pub struct CorpusFile {
    pub path: PathBuf,
    /// Its path inside the folder that it was found in, or else its bare name. It has no extension.
    pub name: PathBuf,
    pub is_from_a_folder: bool,
}

impl CorpusFile {
    pub fn inside(folder: &Path, path: PathBuf) -> Self {
        Self {
            name: path
                .strip_prefix(folder)
                .unwrap_or(&path)
                .with_extension(""),
            path,
            is_from_a_folder: true,
        }
    }

    pub fn alone(path: PathBuf) -> Self {
        Self {
            name: path.file_stem().unwrap_or_default().into(),
            path,
            is_from_a_folder: false,
        }
    }
}

impl Corpus {
    /// Takes the files among `paths` as they are, and lists the folders with their subfolders. A file counts once.
    pub fn open(paths: &[impl AsRef<Path>], options: &Options) -> Result<Self> {
        Self::open_apart_from(paths, None, options)
    }

    /// Like [`Self::open`], without what lies in a subfolder that is about to get the outputs.
    pub fn open_apart_from(
        paths: &[impl AsRef<Path>],
        outputs: Option<&Path>,
        options: &Options,
    ) -> Result<Self> {
        let mut corpus = Self::default();
        for path in paths.iter().map(AsRef::as_ref) {
            if path.is_dir() {
                corpus.add_folder(path, outputs, &options.home)?;
            } else {
                corpus.files.push(CorpusFile::alone(path.to_owned()));
            }
        }
        corpus.remove_repeats();
        ensure!(!corpus.files.is_empty(), "no transcripts were given");
        ensure!(
            corpus.files.len() == 1 || !matches!(options.audio, AudioChoice::Files(_)),
            "audio can be named for one transcript only; with several, each one's audio is found by its stem"
        );
        Ok(corpus)
    }

    /// Like [`Self::open`], with recordings in place of transcripts. Of a folder's files with one stem, the best sound counts.
    pub fn of_audio(paths: &[PathBuf]) -> Result<Self> {
        let mut corpus = Self::default();
        for path in paths {
            if !path.is_dir() {
                corpus.files.push(CorpusFile::alone(path.clone()));
                continue;
            }
            let listing = files::list(path)?;
            corpus.skipped.extend(listing.skipped);
            for file in listing
                .files
                .into_iter()
                .filter(|file| juncture_audio::has_audio_name(file))
            {
                match audio_beside(&file, &[])
                    .pop()
                    .filter(|best| !files::same_file(best, &file))
                {
                    Some(best) => {
                        let best = shown(best.file_name().unwrap_or_default());
                        corpus.skipped.push(Diagnostic::skipped(
                            &file,
                            format_args!("{best} stands for this recording"),
                        ));
                    }
                    None => corpus.files.push(CorpusFile::inside(path, file)),
                }
            }
        }
        corpus.remove_repeats();
        ensure!(!corpus.files.is_empty(), "no recordings were found");
        Ok(corpus)
    }

    pub fn files(&self) -> &[CorpusFile] {
        &self.files
    }

    pub fn paths(&self) -> Vec<PathBuf> {
        self.files.iter().map(|file| file.path.clone()).collect()
    }

    /// The files in the folders that are not used, each with the reason.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.skipped
    }

    /// Links to one file count as different recordings, since each may have its own audio beside it.
    fn remove_repeats(&mut self) {
        let mut seen = HashSet::new();
        self.files.retain(|file| seen.insert(place_of(&file.path)));
    }

    fn add_folder(&mut self, folder: &Path, outputs: Option<&Path>, home: &Path) -> Result<()> {
        let listing = files::list(folder)?;
        let mut sieve = Sieve {
            paths: listing.files,
            skipped: listing.skipped,
        };
        if let Some(outputs) = outputs
            .map(files::resolved)
            .filter(|outputs| !files::resolved(folder).starts_with(outputs))
        {
            sieve
                .paths
                .retain(|path| !place_of(path).starts_with(&outputs));
        }
        sieve
            .paths
            .retain(|path| !path.ends_with(juncture_formats::CONVENTIONS_FILE));
        let recordings = sieve
            .paths
            .extract_if(.., |path| juncture_audio::has_audio_name(path));
        let recordings: Vec<PathBuf> = recordings.collect();
        sieve.skip(|path| why_no_transcript(path).map(str::to_owned));
        sieve.skip_clips();
        sieve.skip_outputs(home);
        sieve.skip_outranked(home);
        sieve.name_lone_recordings(&recordings);

        let Sieve { paths, mut skipped } = sieve;
        skipped.sort_by(|a, b| a.file.cmp(&b.file));
        if paths.is_empty() {
            let named = skipped.iter().take(NAMED_IN_AN_ERROR);
            let reasons: String = named.map(|file| format!("\n  {file}")).collect();
            bail!(
                "{}: there are no transcripts in this folder{reasons}",
                shown(folder)
            );
        }
        self.skipped.extend(skipped);
        self.files.extend(
            paths
                .into_iter()
                .map(|path| CorpusFile::inside(folder, path)),
        );
        Ok(())
    }
}

/// The absolute path of a file's entry in its folder, even if that entry is a link.
fn place_of(path: &Path) -> PathBuf {
    files::resolved(files::folder_of(path)).join(path.file_name().unwrap_or_default())
}

fn why_no_transcript(path: &Path) -> Option<&'static str> {
    if format_rank(path).is_none() {
        Some("transcripts have other extensions")
    } else if juncture_formats::is_document(path) && audio_beside(path, &[]).is_empty() {
        Some("a document counts as a transcript only with audio of its name beside it")
    } else if files::stem(path).starts_with("~$") {
        Some("Excel and Word keep such a file beside one that is open")
    } else if is_own_table(path) {
        Some("it is one of Juncture's tables")
    } else {
        None
    }
}

/// The files of a folder that may still be transcripts, and the reasons for the others.
struct Sieve {
    paths: Vec<PathBuf>,
    skipped: Vec<Diagnostic>,
}

impl Sieve {
    fn skip(&mut self, mut reason_for: impl FnMut(&Path) -> Option<String>) {
        self.paths.retain(|path| {
            let reason = reason_for(path);
            self.skipped.extend(
                reason
                    .iter()
                    .map(|reason| Diagnostic::skipped(path, reason)),
            );
            reason.is_none()
        });
    }

    /// Clips count only in a folder that holds no other transcripts.
    fn skip_clips(&mut self) {
        if !self.paths.iter().all(|path| is_grid_of_a_clip(path)) {
            self.skip(|path| is_grid_of_a_clip(path).then(|| "it belongs to a clip".to_owned()));
        }
    }

    /// An output counts if its input is not here, if it adds word times, or if a person has changed it beside its input.
    fn skip_outputs(&mut self, home: &Path) {
        let stem_of = |path: &Path| shown(place_of(path).with_extension(""));
        let mut ledgers = Ledgers::default();
        let mut origins: HashMap<PathBuf, Origin> = HashMap::new();
        for path in &self.paths {
            // Files with the stem of their input are ranked with it, and files of other names may be parts of it.
            let is_named_after_input = |origin: &Origin| {
                stem_of(path) != stem_of(&origin.input)
                    && files::stem(path).starts_with(&files::stem(&origin.input))
            };
            let origin = ledgers
                .origin_of(path)
                .or_else(|| origin_of(path, home).filter(is_named_after_input));
            origins.extend(origin.map(|origin| (path.clone(), origin)));
        }
        if origins.is_empty() {
            return;
        }

        let mut inputs: HashMap<String, PathBuf> = HashMap::new();
        for path in &self.paths {
            if origins
                .get(path)
                .is_none_or(|origin| stem_of(&origin.input) != stem_of(path))
            {
                inputs.insert(stem_of(path), path.clone());
            }
        }
        self.skip(|path| {
            let origin = origins.get(path)?;
            let input = inputs.get(&stem_of(&origin.input))?;
            let reason = format!("it is the output for {}", shown(input));
            if ContentHash::of_file(path).ok() == Some(origin.hash) {
                return (!adds_word_times(path, input)).then_some(reason);
            }
            (path.parent() != input.parent()).then(|| reason + ", although someone has changed it")
        });
    }

    fn skip_outranked(&mut self, home: &Path) {
        let mut by_stem: BTreeMap<PathBuf, Vec<PathBuf>> = BTreeMap::new();
        for path in self.paths.drain(..) {
            by_stem
                .entry(path.with_extension(""))
                .or_default()
                .push(path);
        }
        by_stem
            .par_iter_mut()
            .for_each(|(_, paths)| put_best_first(paths, home));
        for paths in by_stem.into_values() {
            let best = shown(paths[0].file_name().unwrap_or_default());
            let skipped = |path: &PathBuf| {
                Diagnostic::skipped(path, format_args!("{best} stands for this recording"))
            };
            self.skipped.extend(paths[1..].iter().map(skipped));
            self.paths.extend(paths.into_iter().next());
        }
    }

    /// Names the recordings that have neither a transcript's stem, nor that and a speaker's name.
    fn name_lone_recordings(&mut self, recordings: &[PathBuf]) {
        let stems: HashSet<String> = self
            .paths
            .iter()
            .map(|path| shown(path.with_extension("")))
            .collect();
        for recording in recordings {
            let stem = shown(recording.with_extension(""));
            let separators = SPEAKER_SEPARATORS
                .iter()
                .flat_map(|separator| stem.match_indices(separator));
            let mut ends = separators.map(|(at, _)| at).chain([stem.len()]);
            if !ends.any(|end| stems.contains(&stem[..end])) {
                let message =
                    "no transcript has this recording's name, so it is used only if one links it";
                let kind = juncture_base::DiagnosticKind::FileSkipped;
                self.skipped
                    .push(Diagnostic::new(kind, message).in_file(recording));
            }
        }
    }
}

//! Writes the copies of each recording: its transcripts, its sound and its conventions.

use std::collections::BTreeSet;
use std::ops::Range;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use juncture_base::files::{self, shown};
use juncture_base::{Diagnostic, DiagnosticKind, Progress};
use juncture_formats::rewrite::{Rewriting, rewrite_file, rewrite_transcript, spells_sounds};
use juncture_formats::text::clock;
use juncture_formats::{CONVENTIONS_FILE, Format, Role};
use juncture_transcript::Transcript;

use super::check::{Anonymized, check_folder};
use super::comments;
use super::inputs::{Inputs, Version, earlier_words};
use super::masks::{Hearing, Mask, named_words, sure_time};
use super::pseudonyms::{Kind, Pseudonyms};
use crate::corpus::CorpusFile;
use crate::output::Output;
use crate::recording::Recording;

/// Writes copies without some names. The originals stay as they are.
pub struct Anonymizing<'a> {
    pub inputs: Inputs<'a>,
    pub pseudonyms: &'a Pseudonyms,
    /// Where the names are kept with their pseudonyms. [`Self::table_beside`] is the usual place.
    pub table: &'a Path,
    pub mask: Mask,
    /// One format for all transcripts. With `None`, each keeps its own.
    pub format: Option<Format>,
    /// The folder of the speech models, if the aligner is in it.
    pub aligner: Option<&'a Path>,
    pub is_forced: bool,
}

/// A recording's sound file, with its copy and the names that are said in it.
struct Sound {
    file: PathBuf,
    copy: PathBuf,
    /// `None` once a transcript has a name that cannot be placed.
    names: Option<Vec<Range<f64>>>,
}

struct Job<'a> {
    settings: &'a Anonymizing<'a>,
    progress: &'a Progress,
    sounds: Vec<Sound>,
    done: Anonymized,
}

impl Anonymizing<'_> {
    /// The table lies beside the folder of the copies, so that it is not sent with them.
    pub fn table_beside(folder: &Path) -> PathBuf {
        let mut name = files::resolved(folder).into_os_string();
        name.push("-pseudonyms.tsv");
        name.into()
    }

    /// A file that fails does not stop the others. A copy in which the last check finds a name is deleted.
    pub fn write_into(&self, folder: &Path, progress: &Progress) -> Result<Anonymized> {
        ensure!(!self.pseudonyms.rows().is_empty(), "no names were chosen");
        ensure!(
            !self.format.is_some_and(Format::plays),
            "make a page that plays from the copies, once their sound is masked"
        );
        let place = files::resolved(folder);
        ensure!(
            !files::resolved(self.table).starts_with(&place),
            "{}: the table of pseudonyms must not lie among the copies",
            shown(self.table)
        );
        if let Some(input) = self
            .inputs
            .files
            .iter()
            .find(|file| files::resolved(&file.path).starts_with(&place))
        {
            anyhow::bail!(
                "{} holds the original {}; choose another folder for the copies",
                shown(folder),
                shown(&input.path)
            );
        }
        std::fs::create_dir_all(folder)
            .with_context(|| format!("cannot write in {}", shown(folder)))?;
        self.pseudonyms.save(self.table)?;

        let done = Anonymized {
            folder: folder.to_owned(),
            table: self.table.to_owned(),
            ..Anonymized::default()
        };
        let mut job = Job {
            settings: self,
            progress,
            sounds: Vec::new(),
            done,
        };
        for file in self.inputs.files {
            job.copy_transcripts(file)?;
        }
        // Several transcripts may share a sound, so it is written once all their names are known.
        for Sound { file, copy, names } in std::mem::take(&mut job.sounds) {
            match names {
                Some(names) => job.attempt(|job| {
                    job.write(&copy, &file, |output| {
                        self.mask.write(&file, &names, output, progress)
                    })
                })?,
                None => job.remove_earlier(&copy),
            }
        }
        check_folder(
            &mut job.done,
            self.pseudonyms,
            &self.inputs.options.reading,
            progress,
        )?;
        Ok(job.done)
    }
}

impl Job<'_> {
    /// Notes a failure and goes on, unless the job is cancelled.
    fn attempt(&mut self, work: impl FnOnce(&mut Self) -> Result<()>) -> Result<()> {
        if let Err(error) = work(self) {
            self.progress.advance(0)?;
            self.done.failures.push(Diagnostic::from_error(&error));
        }
        Ok(())
    }

    fn copy_transcripts(&mut self, file: &CorpusFile) -> Result<()> {
        let mut versions = Vec::new();
        for version in self.settings.inputs.versions(file) {
            self.attempt(|_| version.map(|version| versions.push(version)))?;
        }
        if let Some(latest) = versions.first() {
            self.done.replaced +=
                named_words(latest.recording.transcript(), self.settings.pseudonyms).len();
        }
        let wanted = if self.settings.format.is_some() {
            1
        } else {
            versions.len()
        };
        let mut by_timing: Vec<&Version> = versions.iter().collect();
        by_timing.sort_by_cached_key(|version| {
            version
                .recording
                .transcript()
                .words()
                .filter(|word| word.is_estimated())
                .count()
        });
        for version in by_timing {
            self.attempt(|job| job.place_names(version))?;
        }
        for version in versions.iter().take(wanted) {
            self.progress.begin("Writing the copies", 1);
            self.attempt(|job| job.copy_conventions(version))?;
            self.attempt(|job| {
                job.copy_transcript(version)
                    .with_context(|| shown(version.recording.path()))
            })?;
        }
        Ok(())
    }

    /// The path of a copy. Each of its parts has the names taken out.
    fn place_for(&self, name: &Path) -> PathBuf {
        let without_names =
            |part: &std::ffi::OsStr| match self.settings.pseudonyms.replace_in(&shown(part)) {
                same if same == shown(part) => part.to_owned(),
                changed => changed.into(),
            };
        let stem: PathBuf = name.with_extension("").iter().map(without_names).collect();
        self.done
            .folder
            .join(stem)
            .with_added_extension(name.extension().unwrap_or_default())
    }

    /// The places in `sounds` of a transcript's sound files.
    fn sounds_of(&mut self, version: &Version) -> Vec<usize> {
        let mut places = Vec::new();
        for file in version.recording.audio_paths() {
            let known = self
                .sounds
                .iter()
                .position(|sound| files::same_file(&sound.file, file));
            places.push(known.unwrap_or_else(|| {
                let name = version.name_of_sound(file);
                let copy = files::free_path(&self.place_for(&name), |path| {
                    self.sounds.iter().any(|sound| sound.copy == path)
                });
                self.sounds.push(Sound {
                    file: file.clone(),
                    copy,
                    names: Some(Vec::new()),
                });
                self.sounds.len() - 1
            }));
        }
        places
    }

    /// Adds the times of a transcript's names to each of its sound files, since a voice reaches every microphone.
    fn place_names(&mut self, version: &Version) -> Result<()> {
        let sounds = self.sounds_of(version);
        let Some(known) = sounds
            .first()
            .and_then(|&sound| self.sounds[sound].names.clone())
        else {
            return Ok(());
        };
        let Anonymizing {
            inputs,
            pseudonyms,
            aligner,
            ..
        } = self.settings;
        let (recording, count) = (&version.recording, known.len());
        let mut hearing = Hearing {
            pseudonyms,
            options: inputs.options,
            aligner: *aligner,
            names: known,
        };
        let mut result = hearing.add(recording, recording.transcript(), self.progress);
        // A name that was retyped is still said, and the file that the words came from knows where.
        result = result.and_then(
            |()| match earlier_words(recording, &inputs.options.reading)? {
                Some(earlier) => hearing.add(recording, &earlier, self.progress),
                None => Ok(()),
            },
        );
        let mut marker = Pseudonyms::default();
        marker.add(comments::MARKER, Kind::Name)?;
        if let Some(marked) =
            comments::with_markers(recording, pseudonyms, &marker, &inputs.options.reading)
        {
            // The aligner would look for the marker's own letters, so it is asked only where there are no times at all.
            let mut of_comments = Hearing {
                pseudonyms: &marker,
                aligner: aligner.filter(|_| !marked.has_times()),
                names: Vec::new(),
                ..hearing
            };
            result = result.and_then(|()| of_comments.add(recording, &marked, self.progress));
            let places =
                Vec::from_iter(of_comments.names.iter().map(|time| clock(time.start))).join(", ");
            let message = format!(
                "a comment or a code has a name, so the speech around it is masked too; check the words at {places}"
            );
            self.done.notes.extend(result.is_ok().then(|| {
                Diagnostic::new(DiagnosticKind::NameLeft, message).in_file(recording.path())
            }));
            hearing.names.append(&mut of_comments.names);
        }
        for sound in sounds {
            let names = &mut self.sounds[sound].names;
            names.take_if(|_| result.is_err());
            names
                .iter_mut()
                .for_each(|names| names.extend_from_slice(&hearing.names[count..]));
        }
        result
    }

    fn copy_transcript(&mut self, version: &Version) -> Result<()> {
        let Anonymizing {
            inputs,
            pseudonyms,
            format,
            ..
        } = self.settings;
        let (recording, transcript) = (&version.recording, version.recording.transcript());
        let sounds = self
            .sounds_of(version)
            .into_iter()
            .map(|sound| &self.sounds[sound]);
        let audio: Vec<PathBuf> = sounds
            .filter(|sound| sound.names.is_some())
            .map(|sound| sound.copy.clone())
            .collect();
        let hidden = named_words(transcript, pseudonyms)
            .into_iter()
            .filter_map(|id| sure_time(transcript, id));
        let hidden: Vec<Range<f64>> = hidden.collect();
        let words = transcript.word_count();
        let find = |text: &str| pseudonyms.find(text, text.lines().count() >= words);
        let mut path = self.place_for(&version.name);

        // Juncture's own files are written afresh, since they have checksums and links inside.
        let original = transcript.original.as_deref();
        let has_own_tiers = original.is_some_and(|original| {
            original
                .own_tiers
                .iter()
                .any(|name| name.ends_with("status"))
        });
        // A table's phones spell the names too, and no search of its text would find those.
        let mut parts = recording.how_it_was_read().parts.iter();
        let lists_phones = original.is_none()
            && parts.any(|part| {
                part.role == Role::Phones
                    || (part.role != Role::Speech && spells_sounds(&part.name, None))
            });
        let own_format = match recording.is_project() {
            true => Some(Format::PROJECT),
            false => Format::of(&path).filter(|_| has_own_tiers || lists_phones),
        };
        if format.or(own_format).is_none() && !lists_phones {
            let rewriting = Rewriting {
                find: &find,
                hidden: &hidden,
                path: &path,
                audio: &audio,
            };
            let encoding = recording.how_it_was_read().encoding;
            if let Some(bytes) = rewrite_file(
                &std::fs::read(recording.path())?,
                original,
                encoding,
                &rewriting,
            )? {
                self.ensure_same_times(transcript, &bytes, &path)?;
                return self.write(&path, recording.path(), |output| output.write(&bytes));
            }
            let message = "this format cannot be written, so the copy is a word table";
            self.done.notes.push(
                Diagnostic::new(DiagnosticKind::OutputRenamed, message).in_file(recording.path()),
            );
        }
        if lists_phones && format.is_none() {
            let message = "its phones would spell the names, so the copy is a new word table";
            self.done.notes.push(
                Diagnostic::new(DiagnosticKind::OutputRenamed, message).in_file(recording.path()),
            );
        }
        let written_as = format.or(own_format).unwrap_or(Format::TSV);
        if format.is_some() || own_format.is_none() {
            path.set_extension(written_as.extension());
        }
        let mut copy = transcript.clone();
        rewrite_transcript(
            &mut copy,
            &Rewriting {
                find: &find,
                hidden: &hidden,
                path: &path,
                audio: &audio,
            },
        )?;
        // The sound's copy is not there yet, and the format needs only its name.
        let bytes = Recording::from_transcript(&path, copy, audio, inputs.options).bytes(
            written_as,
            &path,
            self.progress,
        )?;
        self.write(&path, recording.path(), |output| output.write(&bytes))
    }

    /// In a file of plain rows, a number to take out may look like one of its times.
    fn ensure_same_times(&self, original: &Transcript, copy: &[u8], path: &Path) -> Result<()> {
        if !self.settings.pseudonyms.has_numbers() || !original.has_times() {
            return Ok(());
        }
        let real_starts = |transcript: &Transcript| {
            let words = transcript.words().filter(|word| word.starts_truly());
            BTreeSet::from_iter(words.map(|word| word.start.to_bits()))
        };
        let copy = juncture_formats::from_bytes(copy, path, &self.settings.inputs.options.reading);
        ensure!(
            copy.is_ok_and(
                |copy| real_starts(&copy.transcript).len() >= real_starts(original).len()
            ),
            "a number to take out is one of this file's times too, so it can only be copied in another format"
        );
        Ok(())
    }

    fn copy_conventions(&mut self, version: &Version) -> Result<()> {
        let Some(file) = version
            .recording
            .how_it_was_read()
            .conventions_file
            .as_deref()
            .filter(|_| self.settings.format.is_none())
        else {
            return Ok(());
        };
        let path = self
            .place_for(&version.name)
            .with_file_name(CONVENTIONS_FILE);
        if self.done.sources.contains_key(&path) {
            return Ok(());
        }
        let text = self
            .settings
            .pseudonyms
            .replace_in(&juncture_formats::read_text_file(file)?);
        self.write(&path, file, |output| output.write(text.as_bytes()))
    }

    fn write(
        &mut self,
        path: &Path,
        source: &Path,
        write: impl FnOnce(&Output) -> Result<()>,
    ) -> Result<()> {
        if let Some(other) = self.done.sources.insert(path.to_owned(), source.to_owned()) {
            anyhow::bail!(
                "{} and {} would both be copied to {}; copy them into two folders",
                shown(other),
                shown(source),
                shown(path)
            );
        }
        let folder = files::folder_of(path);
        std::fs::create_dir_all(folder)
            .with_context(|| format!("cannot write in {}", shown(folder)))?;
        write(&self.output(path).made_from([source.to_owned()]))?;
        self.done.written.push(path.to_owned());
        Ok(())
    }

    fn output(&self, path: &Path) -> Output {
        Output::new(path)
            .in_home(&self.settings.inputs.options.home)
            .forced(self.settings.is_forced)
    }

    /// An earlier run may have left a copy in which fewer names are taken out.
    fn remove_earlier(&mut self, copy: &Path) {
        if copy.is_file() && self.output(copy).check().is_ok() {
            _ = std::fs::remove_file(copy);
        }
    }
}

//! A transcript with its audio: opening, measuring and tagging it.

mod writing;

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use juncture_audio::Audio;
use juncture_base::files::{self, shown};
use juncture_base::{ContentHash, Diagnostic, DiagnosticKind, Progress, Remedy};
use juncture_detect::Model;
use juncture_formats::{Document, Report};
use juncture_prosody::Prosody;
use juncture_speech::{Dictionary, Transcribing};
use juncture_transcript::{Source, SourceFile, Transcript};

use crate::intake::{Intake, open_conflicts};
use crate::models::{ModelCache, ModelChoice, language_warning};
use crate::options::{AudioChoice, Options};
use crate::{media, sound};

/// A transcript or a project, with the audio that goes with it.
///
/// The audio is opened and measured when it is first needed. Warnings gather in [`Self::diagnostics`], and each
/// error names its file.
pub struct Recording {
    path: PathBuf,
    home: PathBuf,
    document: Document,
    /// Nobody named the audio, so a person is told which was used.
    is_audio_found: bool,
    is_merged: bool,
    audio: Option<Audio>,
    prosody: Option<Prosody>,
    diagnostics: Vec<Diagnostic>,
}

/// Opening.
impl Recording {
    /// Reads a transcript or a project in any format, and finds its audio.
    ///
    /// A project takes in what has changed in the ELAN file, TextGrid or CHAT file that it was made from.
    pub fn open(path: impl AsRef<Path>, options: &Options) -> Result<Self> {
        let path = path.as_ref();
        ensure!(
            !juncture_audio::is_audio(path),
            "{}: this is audio, and a transcript is needed here",
            shown(path)
        );
        let mut document = juncture_formats::read(path, &options.reading)?;
        state_channels(&mut document.transcript, &options.channels).with_context(|| shown(path))?;
        document.audio = match &options.audio {
            AudioChoice::None => Vec::new(),
            AudioChoice::Files(files) => files.clone(),
            AudioChoice::Find => found_audio(path, &document),
        };

        let mut diagnostics = document.report.diagnostics();
        let mut is_merged = false;
        if document.is_project {
            match Intake::from_source(&document.transcript, path, &options.reading) {
                Ok(Some(intake)) => {
                    document.transcript = intake.transcript;
                    diagnostics.extend(intake.diagnostics);
                    is_merged = intake.has_changes;
                }
                Ok(None) => {}
                Err(warning) => diagnostics.push(warning),
            }
        } else if let Some(hash) = document.hash.filter(|_| path.is_file()) {
            let path = files::resolved(path);
            document.transcript.source = Some(SourceFile { path, hash });
        }
        diagnostics.extend(open_conflicts(&document.transcript));
        let mut recording = Self {
            is_merged,
            ..Self::new(path, document, options)
        };
        recording.report(diagnostics);
        Ok(recording)
    }

    /// A recording whose transcript is in memory. `path` names it in messages.
    pub fn from_transcript(
        path: &Path,
        transcript: Transcript,
        audio: Vec<PathBuf>,
        options: &Options,
    ) -> Self {
        let document = Document {
            transcript,
            audio,
            ..Document::default()
        };
        Self {
            is_audio_found: false,
            ..Self::new(path, document, options)
        }
    }

    /// A recording that has no words yet. The files' channels lie side by side.
    pub fn from_audio(audio: Vec<PathBuf>, options: &Options) -> Result<Self> {
        let path = audio.first().context("there is no audio")?.clone();
        Ok(Self::from_transcript(
            &path,
            Transcript::default(),
            audio,
            options,
        ))
    }

    fn new(path: &Path, mut document: Document, options: &Options) -> Self {
        let stated = &mut document.transcript.stated_language;
        *stated = options.language.or(*stated);
        Self {
            path: path.to_owned(),
            home: options.home.clone(),
            document,
            is_audio_found: options.audio == AudioChoice::Find,
            is_merged: false,
            audio: None,
            prosody: None,
            diagnostics: Vec::new(),
        }
    }

    /// Keeps diagnostics. Those that name no file are about this one.
    fn report(&mut self, diagnostics: impl IntoIterator<Item = Diagnostic>) {
        for mut diagnostic in diagnostics {
            diagnostic.file.get_or_insert_with(|| self.path.clone());
            if !self.diagnostics.contains(&diagnostic) {
                self.diagnostics.push(diagnostic);
            }
        }
    }
}

/// What it holds.
impl Recording {
    pub fn path(&self) -> &Path {
        &self.path
    }

    pub fn transcript(&self) -> &Transcript {
        &self.document.transcript
    }

    /// For changing tags and words. What was measured stays, so change times before [`Self::measure`].
    pub fn transcript_mut(&mut self) -> &mut Transcript {
        &mut self.document.transcript
    }

    /// Whether it is a project, or work in memory that would be saved as one.
    pub(crate) fn is_project(&self) -> bool {
        self.document.is_project || self.document.hash.is_none()
    }

    /// Whether the project has taken in changes to its source, which its own file does not hold yet.
    pub fn is_merged(&self) -> bool {
        self.is_merged
    }

    /// It is empty if there is no audio.
    pub fn audio_paths(&self) -> &[PathBuf] {
        &self.document.audio
    }

    /// The audio, once something has needed it.
    pub fn audio(&self) -> Option<&Audio> {
        self.audio.as_ref()
    }

    /// Pitch and energy, after [`Self::measure`]. There are none without audio or without times.
    pub fn prosody(&self) -> Option<&Prosody> {
        self.prosody.as_ref()
    }

    /// The full account of how the file was read.
    pub fn how_it_was_read(&self) -> &Report {
        &self.document.report
    }

    /// All warnings so far, the oldest first.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    /// Gives up the recording for what was read, what was measured, and the warnings.
    pub fn into_parts(self) -> (Document, Option<Prosody>, Vec<Diagnostic>) {
        (self.document, self.prosody, self.diagnostics)
    }

    /// The hash of the file as it was read. A transcript from memory has none.
    pub(crate) fn hash(&self) -> Option<ContentHash> {
        self.document.hash
    }

    pub(crate) fn links(&self) -> &[Vec<String>] {
        &self.document.media
    }
}

/// The sound.
impl Recording {
    /// Opens the audio, and finds who is on which channel. It does nothing without audio, or a second time.
    pub fn open_audio(&mut self, progress: &Progress) -> Result<()> {
        if self.audio.is_some() || self.document.audio.is_empty() {
            return Ok(());
        }
        if self.is_audio_found {
            let found = |file| {
                Diagnostic::new(
                    DiagnosticKind::AudioFound,
                    format!("using the audio {}", shown(file)),
                )
            };
            self.report(self.document.audio.clone().into_iter().map(found));
        }
        let audio = Audio::open(&self.document.audio, progress)?;
        self.report(audio.diagnostics().to_vec());
        let seating = sound::seat(&mut self.document.transcript, &audio, progress)?;
        self.report(seating);
        self.audio = Some(audio);
        Ok(())
    }

    /// Tracks pitch and energy on each speaker's channel, and checks that the words fit the sound.
    ///
    /// It does nothing without audio, for words without times, or a second time.
    pub fn measure(&mut self, progress: &Progress) -> Result<()> {
        let transcript = self.transcript();
        if self.prosody.is_some() || (transcript.word_count() > 0 && !transcript.has_times()) {
            return Ok(());
        }
        self.open_audio(progress)?;
        let Some(audio) = &self.audio else {
            return Ok(());
        };
        let prosody =
            Prosody::new(audio, self.transcript(), progress).with_context(|| shown(&self.path))?;
        let found = sound::check(self.transcript(), audio, &prosody);
        self.report(found);
        self.prosody = Some(prosody);
        Ok(())
    }

    /// Moves the word edges that lie in silence to the sound. Returns how many words got shorter.
    pub fn tighten(&mut self, progress: &Progress) -> Result<usize> {
        self.measure(progress)?;
        let prosody = self.prosody.as_ref().with_context(|| {
            format!(
                "{}: tightening needs word times and the audio",
                shown(&self.path)
            )
        })?;
        Ok(juncture_prosody::tighten(
            &mut self.document.transcript,
            prosody,
        ))
    }

    /// Times every word afresh, with the aligner in the folder `models`. English words get their phones, and so
    /// does any word that is in the `dictionary`.
    pub fn align(
        &mut self,
        models: &Path,
        dictionary: &Dictionary,
        progress: &Progress,
    ) -> Result<()> {
        let (audio, transcript) = self.audio_and_transcript(progress)?;
        let found = sound::align(transcript, audio, models, dictionary, progress)?;
        self.report(found);
        self.prosody = None;
        Ok(())
    }

    /// Replaces the words with those that the recognizer in the folder `models` hears.
    pub fn transcribe(
        &mut self,
        models: &Path,
        choices: &Transcribing,
        progress: &Progress,
    ) -> Result<()> {
        let (audio, transcript) = self.audio_and_transcript(progress)?;
        let heard = juncture_speech::transcribe(audio, models, choices, progress, |_, _| {})?;
        *transcript = heard.transcript;
        let seating = sound::seat(transcript, audio, progress)?;
        self.report([heard.diagnostics, seating].concat());
        self.prosody = None;
        Ok(())
    }

    /// Asks the speech model in the folder `models` where sentences end. [`Self::detect`] uses the answer.
    pub fn listen(&mut self, models: &Path, progress: &Progress) -> Result<()> {
        let (audio, transcript) = self.audio_and_transcript(progress)?;
        let heard = juncture_speech::listen(transcript, audio, models, progress)?;
        transcript.set_heard(&heard);
        Ok(())
    }

    fn audio_and_transcript(&mut self, progress: &Progress) -> Result<(&Audio, &mut Transcript)> {
        self.open_audio(progress)?;
        let audio = self
            .audio
            .as_ref()
            .with_context(|| format!("{}: there is no audio", shown(&self.path)))?;
        Ok((audio, &mut self.document.transcript))
    }
}

/// Tagging.
impl Recording {
    /// Tags every layer of every word that neither a person nor the file has decided.
    pub fn detect(&mut self, model: &Model, progress: &Progress) -> Result<()> {
        self.measure(progress)?;
        self.report(language_warning(
            self.transcript().language(),
            model.bundled(),
        ));
        let tagged = model.detect(
            &mut self.document.transcript,
            self.prosody.as_ref(),
            progress,
        );
        tagged.with_context(|| shown(&self.path))
    }

    /// Like [`Self::detect`] with the chosen model for the language, but only if some word has no tag yet.
    pub fn detect_if_untagged(
        &mut self,
        choice: &ModelChoice,
        models: &ModelCache,
        progress: &Progress,
    ) -> Result<()> {
        if !self.transcript().has_open_layers() {
            return Ok(());
        }
        let model = models.get(choice.for_language(self.transcript().language()))?;
        self.detect(&model, progress)
    }

    /// Forgets the tags that came with a transcript, so that a model sets them. A project keeps all of its own.
    pub fn forget_file_tags(&mut self) {
        let came_tagged = self
            .transcript()
            .words()
            .any(|word| word.has_source(Source::File));
        if came_tagged && !self.document.is_project {
            self.document
                .transcript
                .clear_tags(|source| source == Source::File);
            let note = Diagnostic::new(
                DiagnosticKind::TagsReplaced,
                "the output has the model's tags in place of the file's",
            );
            self.report([note.with_remedy(Remedy::KeepFileTags)]);
        }
    }
}

fn found_audio(path: &Path, document: &Document) -> Vec<PathBuf> {
    // A project cannot spell a name that is not Unicode, but such audio usually lies beside it.
    let is_garbled =
        |file: &PathBuf| !file.exists() && shown(file).contains(char::REPLACEMENT_CHARACTER);
    if !document.audio.is_empty() && !document.audio.iter().any(is_garbled) {
        return document.audio.clone();
    }
    media::find_audio(path, &document.media, &document.transcript.speaker_names())
}

fn state_channels(transcript: &mut Transcript, channels: &[(String, usize)]) -> Result<()> {
    let names = transcript.speaker_names();
    for (name, channel) in channels {
        let Some(index) = names.iter().position(|known| known == name) else {
            bail!(
                "there is no speaker \"{name}\"; there are {}",
                names.join(", ")
            );
        };
        transcript.speakers[index].channel = Some(*channel);
    }
    Ok(())
}

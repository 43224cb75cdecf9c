//! Writes a recording, with whatever its format needs and the transcript lacks.

use std::borrow::Cow;
use std::path::Path;

use anyhow::{Context, Result};
use juncture_audio::Audio;
use juncture_base::files::shown;
use juncture_base::{Diagnostic, DiagnosticKind, Progress, Remedy};
use juncture_formats::{Format, LinkedAudio};
use juncture_transcript::{Layer, Seat, Source, Transcript};

use super::Recording;
use crate::models::{ModelCache, ModelChoice, language_warning};
use crate::output::Output;
use crate::page::page_sound;

impl Recording {
    /// Writes the format that the name asks for. It replaces only a file that can be made again.
    pub fn save(&mut self, path: impl AsRef<Path>) -> Result<()> {
        let path = path.as_ref();
        let format = Format::of(path)
            .with_context(|| format!("{}: no format has this extension", shown(path)))?;
        self.write(&self.output(path), format, &Progress::none())
    }

    /// A place for something that is made from this recording, whose own files it will not replace.
    pub fn output(&self, path: &Path) -> Output {
        let inputs = [std::slice::from_ref(&self.path), self.audio_paths()].concat();
        Output::new(path).in_home(&self.home).made_from(inputs)
    }

    /// Like [`Self::save`], in any format.
    pub fn write(&mut self, output: &Output, format: Format, progress: &Progress) -> Result<()> {
        let bytes = self.bytes(format, output.path(), progress)?;
        progress.advance(0)?;
        output.write_transcript(self.transcript(), &bytes)
    }

    /// The content of a file in this format at `path`. It gets the SUs, commas and capitals that its format needs and
    /// the transcript lacks. The transcript itself stays as it is.
    pub fn bytes(&mut self, format: Format, path: &Path, progress: &Progress) -> Result<Vec<u8>> {
        if format.plays() {
            self.check_playable()?;
            self.measure(progress)?;
        }
        let lacks_units = format.needs_units(self.transcript()) && lacks_units(self.transcript());
        // The words can be written without the audio.
        let mut seconds = None;
        let listened = if lacks_units {
            self.measure(progress)
        } else if format.needs_length(self.transcript()) {
            self.length(progress).map(|length| seconds = length)
        } else if format.names_channels() && self.transcript().seats().contains(&Seat::Unknown) {
            self.open_audio(progress)
        } else {
            Ok(())
        };
        if let Err(error) = listened {
            progress.advance(0)?;
            let message = format!(
                "the output takes nothing from the audio, since that cannot be read: {error:#}"
            );
            self.report([Diagnostic::new(DiagnosticKind::AudioUnreadable, message)]);
        }

        let tagged = lacks_units
            .then(|| self.tagged_copy(progress))
            .transpose()?;
        let transcript = tagged.as_ref().unwrap_or(self.transcript());
        let transcript = if format.is_prose() {
            juncture_detect::with_writing(transcript, progress)?
        } else {
            Cow::Borrowed(transcript)
        };
        let sound = self.audio().zip(self.prosody()).filter(|_| format.plays());
        let sound = sound
            .map(|(audio, prosody)| {
                page_sound(&transcript, audio, prosody, format.part(), progress)
            })
            .transpose()
            .with_context(|| shown(&self.path))?;
        let (sound, notes) = sound.unzip();
        let audio = LinkedAudio {
            files: self.audio_paths(),
            seconds,
            for_a_page: sound.as_ref(),
        };
        let bytes = format.write(&transcript, audio, path);
        self.report(notes.unwrap_or_default());
        bytes.with_context(|| shown(&self.path))
    }

    fn check_playable(&self) -> Result<(), Diagnostic> {
        let (lacking, remedy) = if self.audio.is_none() && self.audio_paths().is_empty() {
            ("the audio", Remedy::ChooseAudio)
        } else if !self.transcript().has_times() {
            ("times for the words", Remedy::AlignWords)
        } else {
            return Ok(());
        };
        let message = format!("a page that plays needs {lacking}");
        let refusal = Diagnostic::new(DiagnosticKind::FileFailed, message);
        Err(refusal.in_file(&self.path).with_remedy(remedy))
    }

    /// The length of the audio in seconds, if there is any.
    fn length(&self, progress: &Progress) -> Result<Option<f64>> {
        match (&self.audio, self.audio_paths()) {
            (Some(audio), _) => Ok(Some(audio.seconds())),
            (None, []) => Ok(None),
            (None, files) => Ok(Some(Audio::open(files, progress)?.seconds())),
        }
    }

    /// The transcript with the default model's tags wherever nobody has decided.
    fn tagged_copy(&mut self, progress: &Progress) -> Result<Transcript> {
        let language = self.transcript().language();
        let model = ModelCache::default().get(ModelChoice::default().for_language(language))?;
        let mut tagged = self.transcript().clone();
        model
            .detect(&mut tagged, self.prosody.as_ref(), progress)
            .with_context(|| shown(&self.path))?;
        let message =
            "this format needs SUs and the transcript lacks them, so the output has a model's tags";
        self.report([Diagnostic::new(DiagnosticKind::TagsAdded, message)]);
        self.report(language_warning(language, model.bundled()));
        Ok(tagged)
    }
}

/// A few words without a decision, such as an unannotated stretch, do not make a transcript untagged.
fn lacks_units(transcript: &Transcript) -> bool {
    let undecided = transcript
        .words()
        .filter(|word| word.set_by[Layer::Su] == Source::Unset);
    2 * undecided.count() > transcript.word_count()
}

//! `detect`: tags one transcript, or many into a folder.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use juncture_audio::{Audio, is_audio};
use juncture_base::{Progress, files};
use juncture_detect::{BUNDLED, Model, language_warning};
use juncture_formats::{Document, read_text_file};
use juncture_speech::LISTENER;
use juncture_transcript::Source;

use super::bar::with_bar;
use super::batch;
use super::fetching::Fetching;
use super::input::{Reading, expand};
use super::ledger::{Job, stamp};
use super::output::{Writing, spare_inputs, with_notes};

#[derive(clap::Args)]
pub struct Detect {
    /// Transcripts, or folders of them
    #[arg(value_name = "TRANSCRIPT", required_unless_present = "list")]
    transcripts: Vec<PathBuf>,
    /// A file that names one transcript on each line
    #[arg(long, value_name = "FILE")]
    list: Option<PathBuf>,
    /// A bundled model, or a model file
    #[arg(long, value_name = "NAME|PATH", default_value = BUNDLED[0].name)]
    model: String,
    /// Keep the tags that came with the transcript, and detect only the rest
    #[arg(long)]
    keep_tags: bool,
    /// Also ask a speech model where sentences end; this needs the audio, and times for words or utterances
    #[arg(long)]
    listen: bool,
    #[command(flatten)]
    fetching: Fetching,
    #[command(flatten)]
    writing: Writing,
    /// Write STEM.EXT in this folder for each transcript, skipping those that are already done
    #[arg(long, value_name = "DIR", conflicts_with = "output")]
    out_dir: Option<PathBuf>,
    #[command(flatten)]
    reading: Reading,
}

impl Detect {
    pub fn run(mut self) -> Result<()> {
        if let Some(list) = &self.list {
            self.transcripts.extend(listed_paths(list)?);
        }
        if self.transcripts.len() > 1 {
            // Audio among the transcripts counts as if it came after --audio.
            let audio = self.transcripts.extract_if(.., |path| is_audio(path));
            self.reading.audio.extend(audio);
        }
        let inputs = expand(&self.transcripts)?;
        if inputs.len() > 1 {
            ensure!(
                self.out_dir.is_some(),
                "{} transcripts need --out-dir",
                inputs.len()
            );
            ensure!(
                self.reading.audio.is_empty(),
                "audio can be named for one transcript only; with several, each one's audio is found by its stem"
            );
        }

        let model = Model::load(&self.model)?;
        match &self.out_dir {
            Some(folder) => self.run_batch(&model, inputs, folder),
            None => {
                let document = with_notes(|notes| self.tag(&model, &inputs[0], notes))?;
                self.writing.write(&document, &inputs[0])
            }
        }
    }

    fn run_batch(&self, model: &Model, inputs: Vec<PathBuf>, folder: &Path) -> Result<()> {
        let format = self.writing.format();
        let mut settings = format!(
            "{} {format:?} {} {:?} {}",
            self.model,
            self.keep_tags,
            self.reading,
            stamp(Path::new(&self.model))
        );
        if self.listen {
            settings += " listening";
            // The model is fetched once, before the files are shared out.
            self.fetching.provide(&[LISTENER])?;
        }
        let work = |job: &Job, notes: &mut Vec<String>| self.do_job(model, job, notes);
        batch::run(inputs, folder, format.extension(), &settings, &work)
    }

    /// Tags and writes one file of a batch. Returns the seconds of speech in it.
    fn do_job(&self, model: &Model, job: &Job, notes: &mut Vec<String>) -> Result<f64> {
        let document = self.tag(model, &job.input, notes)?;
        spare_inputs(Some(&job.output), &job.input, &document.audio)?;
        let text = self.writing.text(&document, &job.output)?;
        files::write(&job.output, text.as_bytes())?;
        Ok(document.transcript.end())
    }

    fn tag(&self, model: &Model, path: &Path, notes: &mut Vec<String>) -> Result<Document> {
        let (mut document, prosody) = self.reading.read_with_prosody(path, notes)?;
        if self.listen {
            self.listen_to(&mut document)
                .with_context(|| path.display().to_string())?;
        }
        let transcript = &mut document.transcript;
        if let Some(warning) = language_warning(transcript) {
            notes.push(format!("{}: {warning}", path.display()));
        }

        let came_tagged = transcript.words().any(|word| word.has_source(Source::File));
        if came_tagged && !self.keep_tags && !document.is_project {
            notes.push(format!(
                "{}: the output has the model's tags in place of the file's; --keep-tags keeps them",
                path.display()
            ));
            transcript.clear_tags(|source| source == Source::File);
        }

        model
            .detect(transcript, prosody.as_ref(), &Progress::default())
            .with_context(|| path.display().to_string())?;
        Ok(document)
    }

    /// A project keeps what was heard, so it is listened to again only if other audio is given.
    fn listen_to(&self, document: &mut Document) -> Result<()> {
        let transcript = &mut document.transcript;
        if transcript.was_listened_to() && self.reading.audio.is_empty() {
            return Ok(());
        }
        ensure!(
            !document.audio.is_empty(),
            "--listen needs the audio, and none was found; name it with --audio"
        );
        juncture_speech::check_listenable(transcript)?;
        let models = self.fetching.provide(&[LISTENER])?;

        // The audio's warnings were given when its pitch was tracked.
        let audio = Audio::open(&document.audio, &mut Vec::new(), &Progress::default())?;
        let listen =
            |progress: &Progress| juncture_speech::listen(transcript, &audio, &models, progress);
        let heard = match self.out_dir {
            // A batch has a bar of its own.
            Some(_) => listen(&Progress::default())?,
            None => with_bar(listen)?,
        };
        transcript.set_heard(&heard);
        Ok(())
    }
}

/// The paths in a file that has one on each line.
fn listed_paths(list: &Path) -> Result<Vec<PathBuf>> {
    let text = read_text_file(list)?;
    let lines = text.lines().map(str::trim).filter(|line| !line.is_empty());
    Ok(lines.map(PathBuf::from).collect())
}

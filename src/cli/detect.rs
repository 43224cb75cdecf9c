//! `detect`: tags one transcript, or many into a folder.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::{Context, Result, ensure};
use juncture_base::files::shown;
use juncture_core::{Batch, Corpus, Model, ModelCache, Options, Progress, Recording};
use juncture_speech::{LISTENER, check_listenable};

use super::bar::with_bar;
use super::batch::{self, Batching};
use super::fetching::Fetching;
use super::input::Reading;
use super::model_option::ModelOption;
use super::notes::with_notes;
use super::output::Writing;

#[derive(clap::Args)]
pub struct Detect {
    /// Transcripts, or folders of them
    #[arg(value_name = "TRANSCRIPT", required_unless_present = "list")]
    transcripts: Vec<PathBuf>,
    #[command(flatten)]
    model: ModelOption,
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
    #[command(flatten)]
    batching: Batching,
    #[command(flatten)]
    reading: Reading,
}

impl Detect {
    pub fn run(mut self) -> Result<()> {
        self.writing.format()?;
        let corpus = self
            .batching
            .transcripts(&self.transcripts, &mut self.reading)?;
        let options = self.reading.options()?;
        let models = ModelCache::default();
        self.model.check(&models)?;
        if let Some(folder) = &self.batching.out_dir {
            return self.run_batch(&models, &corpus, folder, &options);
        }

        with_notes(
            &mut Recording::open(&corpus.files()[0].path, &options)?,
            |recording| {
                self.tag(&models, recording)?;
                self.writing.write(recording)
            },
        )
    }

    fn run_batch(
        &self,
        models: &ModelCache,
        corpus: &Corpus,
        folder: &Path,
        options: &Options,
    ) -> Result<()> {
        if self.listen {
            // The model is fetched once, before the files are shared out.
            self.fetching.provide(&[LISTENER])?;
        }
        let flags = (
            self.keep_tags,
            self.listen,
            &options.reading,
            &options.channels,
            options.language,
        );
        let batch = Batch {
            folder,
            format: self.writing.format()?,
            settings: &|recording| {
                Ok(format!(
                    "{} {flags:?}",
                    self.model_for(models, recording)?.hash()?
                ))
            },
            keeps_subfolders: false,
            is_forced: self.writing.destination.force.is_given,
            takes_one_at_a_time: false,
            open: &|path| Recording::open(path, options),
            work: &|recording| self.tag(models, recording),
        };
        batch::run(&batch, corpus.files(), "tagged")
    }

    fn tag(&self, models: &ModelCache, recording: &mut Recording) -> Result<()> {
        // A project keeps what was heard, so it is listened to again only if other audio is given.
        if self.listen
            && !(recording.transcript().was_listened_to() && self.reading.audio.is_empty())
        {
            let name = shown(recording.path());
            self.listen_to(recording).context(name)?;
        }
        if !self.keep_tags {
            recording.forget_file_tags();
        }
        recording.detect(&*self.model_for(models, recording)?, &Progress::none())
    }

    fn model_for(&self, models: &ModelCache, recording: &Recording) -> Result<Arc<Model>> {
        models.get(
            self.model
                .choice()
                .for_language(recording.transcript().language()),
        )
    }

    fn listen_to(&self, recording: &mut Recording) -> Result<()> {
        ensure!(
            !recording.audio_paths().is_empty(),
            "--listen needs the audio, and none was found; name it with --audio"
        );
        check_listenable(recording.transcript())?;
        let models = self.fetching.provide(&[LISTENER])?;
        match self.batching.out_dir {
            // A batch has a bar of its own.
            Some(_) => recording.listen(&models, &Progress::none()),
            None => with_bar(|progress| recording.listen(&models, progress)),
        }
    }
}

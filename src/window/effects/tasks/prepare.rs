//! From a task to the work that a thread does for it.

use std::path::PathBuf;

use anyhow::Result;
use juncture_base::files;
use juncture_editor::effect::Task;

use super::listing::Listing;
use super::model_cache::ModelCache;
use super::{adapt, agreeing, delivering, detect, export, measure, open, record, speech, study};
use crate::window::effects::picker;
use crate::window::effects::threads::{Work, Worker};

/// What all jobs have in common.
#[derive(Clone)]
pub struct Shared {
    /// The folder of the settings and of unsaved work.
    pub home: PathBuf,
    models: ModelCache,
}

impl Shared {
    pub fn new(home: PathBuf) -> Self {
        Self {
            home,
            models: ModelCache::default(),
        }
    }
}

/// It is called on the window's thread.
pub fn prepare(task: Task, shared: Shared) -> Work {
    let Shared { home, models } = shared;
    match task {
        Task::Pick(picking) => picker::ask_the_system(&picking),
        Task::Open(request, projects) => work(move |worker| open::open(worker, request, &projects)),
        Task::Recover(path) => work(move |worker| open::recover(worker, path)),
        Task::List {
            folder,
            projects,
            model,
        } => work(move |worker| {
            let listing = Listing {
                worker,
                home: &home,
                models: &models,
                model: &model,
            };
            listing.run(&folder, &projects)
        }),
        Task::Check(shelf) => work(move |worker| delivering::check(worker, &shelf)),
        Task::CompareFolders {
            shelf,
            theirs,
            third,
        } => work(move |worker| agreeing::compare(worker, &shelf, &theirs, third.as_deref())),
        Task::ExportFolder {
            shelf,
            format,
            into,
            model,
        } => work(move |worker| {
            delivering::export(worker, &shelf, format, &into, &*models.get(&model)?)
        }),
        Task::Export(exporting) => work(move |worker| export::export(worker, &exporting)),
        Task::MeasureSound(sound) => work(move |worker| measure::sound(worker, sound)),
        Task::CorrectProsody(key, prosody, transcript) => {
            work(move |worker| measure::corrected(worker, key, &prosody, &transcript))
        }
        Task::Candidates(key, audio) => {
            work(move |worker| measure::candidates(worker, key, &audio))
        }
        Task::Speakers(key, corpus) => {
            work(move |worker| study::count_speakers(worker, &home, key, &corpus))
        }
        Task::Search(key, corpus, queries) => {
            work(move |worker| study::search(worker, &home, *key, &corpus, &queries))
        }
        Task::OpenAudio(paths, time) => work(move |worker| study::open_audio(worker, paths, time)),
        Task::ExportStudy {
            corpus,
            inputs,
            content,
            path,
        } => work(move |worker| {
            files::spare(&path, inputs.iter().map(PathBuf::as_path))?;
            let walk = study::Walk::new(&corpus, &home, &worker.progress)?;
            study::export(worker, &walk, &content, &path)
        }),
        Task::Cues(key, recording) => work(move |worker| measure::cues(worker, key, &recording)),
        Task::Explain(explaining) => {
            work(move |worker| measure::reasons(worker, &models, explaining))
        }
        Task::Parse(key, words) => work(move |worker| measure::tree(worker, key, &words)),
        Task::Spectrograms(key, audio) => {
            work(move |worker| measure::spectrograms(worker, key, &audio))
        }
        Task::Preview {
            model,
            recording,
            view,
        } => work(move |worker| detect::preview(worker, &*models.get(&model)?, &recording, &view)),
        Task::Detect { model, recording } => {
            work(move |worker| detect::detect(worker, &*models.get(&model)?, &recording))
        }
        Task::CompareWithModel { model, recording } => {
            work(move |worker| detect::compare_with_model(worker, &*models.get(&model)?, recording))
        }
        Task::CompareWithFile(path) => work(move |worker| open::compare_with_file(worker, &path)),
        Task::Speech(hearing) => work(move |worker| speech::run(worker, &home, hearing)),
        Task::Voices {
            work: purpose,
            recording,
            audio,
        } => work(move |worker| speech::voices(worker, purpose, &recording, &audio)),
        Task::Record { model } => work(move |worker| record::run(worker, &home, &models, &model)),
        Task::DownloadForRecording => {
            work(move |worker| speech::download_for_recording(worker, &home))
        }
        Task::Adapt(adapting) => work(move |worker| adapt::adapt(worker, &models, adapting)),
    }
}

fn work(run: impl FnOnce(&Worker) -> Result<()> + Send + 'static) -> Work {
    Box::new(run)
}

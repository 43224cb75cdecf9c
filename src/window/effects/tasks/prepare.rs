//! Turns a task into the work that a thread does for it.

use std::path::PathBuf;

use anyhow::Result;
use juncture_core::{ModelCache, Options, Output};
use juncture_editor::effect::{Target, Task};
use juncture_editor::message::{Event, FileEvent};

use super::listing::Listing;
use super::study::StudyJob;
use super::{
    adapt, detect, export, folder, intake, measure, names, open, record, replacing, speech, study,
};
use crate::window::effects::picker;
use crate::window::effects::target::{output_of, proposal};
use crate::window::effects::threads::{Work, Worker};

/// What all jobs have in common.
#[derive(Clone)]
pub struct JobContext {
    /// The folder of the settings and of unsaved work.
    pub home: PathBuf,
    models: ModelCache,
    aligner: speech::AlignerCache,
}

impl JobContext {
    pub fn new(home: PathBuf) -> Self {
        Self {
            home,
            models: ModelCache::default(),
            aligner: Default::default(),
        }
    }
}

/// Returns the work for a task. This runs on the window's thread, and the work on a thread of its own.
pub fn prepare(task: Task, shared: JobContext) -> Work {
    let JobContext {
        home,
        models,
        aligner,
    } = shared;
    let options = Options::in_home(home.clone());
    match task {
        Task::Pick(picking) => picker::ask_the_system(&picking),
        Task::Open(request, saved) => {
            work(move |worker| open::open(worker, options, request, &saved))
        }
        Task::Recover(path) => work(move |worker| open::recover(worker, &options, path)),
        Task::List {
            folder,
            work: saved,
            models: choice,
        } => work(move |worker| {
            let listing = Listing {
                worker,
                options: &options,
                models: &models,
                choice: &choice,
            };
            listing.run(&folder, &saved)
        }),
        Task::Check(listed, expected) => {
            work(move |worker| folder::check(worker, &options, &listed, &expected))
        }
        Task::TakeIn(request) => work(move |worker| intake::take_in(worker, &options, request)),
        Task::PreviewReplacing(listed, query) => {
            work(move |worker| replacing::preview(worker, &options, &listed, &query))
        }
        Task::Replace(places, saved) => {
            work(move |worker| replacing::replace(worker, &options, &places, &saved))
        }
        Task::ProposeNames(listed, added) => {
            work(move |worker| names::propose(worker, &options, &listed, &added))
        }
        Task::Anonymize(request) => {
            work(move |worker| names::anonymize(worker, &options, &request))
        }
        Task::AlignTyped(snapshot, audio, dictionary) => work(move |worker| {
            speech::align_typed(
                worker,
                &home,
                &aligner,
                snapshot,
                &audio,
                dictionary.as_deref(),
            )
        }),
        Task::CompareFolders {
            listed,
            theirs,
            third,
        } => work(move |worker| {
            folder::compare(worker, &options, &listed, &theirs, third.as_deref())
        }),
        Task::ExportFolder {
            listed,
            format,
            into,
            models: choice,
        } => work(move |worker| {
            folder::export(worker, &options, &listed, format, &into, &choice, &models)
        }),
        Task::Export(exporting) => work(move |worker| {
            write_to(worker, &exporting.target, &options, |output| {
                export::export(worker, &options, &exporting, output)
            })
        }),
        Task::MeasureSound(sound) => work(move |worker| measure::sound(worker, sound)),
        Task::CorrectProsody(key, prosody, transcript) => {
            work(move |worker| measure::corrected(worker, key, &prosody, &transcript))
        }
        Task::Candidates(key, audio) => {
            work(move |worker| measure::candidates(worker, key, &audio))
        }
        Task::Formants(key, snapshot) => {
            work(move |worker| measure::formants(worker, key, &snapshot))
        }
        Task::Timbre(key, snapshot) => work(move |worker| measure::timbre(worker, key, &snapshot)),
        Task::ListenInBackground(transcript, audio) => {
            work(move |worker| speech::listen_in_background(worker, &home, transcript, &audio))
        }
        Task::Speakers(key, files) => work(move |worker| {
            StudyJob::new(worker, &options, &models, &files)?.count_speakers(key)
        }),
        Task::Search(key, files, search) => work(move |worker| {
            StudyJob::new(worker, &options, &models, &files)?.search(*key, &search)
        }),
        Task::OpenAudio(paths, time) => work(move |worker| study::open_audio(worker, paths, time)),
        Task::ExportStudy {
            files,
            content,
            target,
        } => work(move |worker| {
            let study = StudyJob::new(worker, &options, &models, &files)?;
            write_to(worker, &target, &options, |output| {
                study.export(&content, output)
            })
        }),
        Task::Cues(key, snapshot) => work(move |worker| measure::cues(worker, key, &snapshot)),
        Task::Explain(request) => work(move |worker| measure::reasons(worker, &models, request)),
        Task::Parse(key, words) => work(move |worker| measure::tree(worker, key, &words)),
        Task::Spectrograms(key, audio) => {
            work(move |worker| measure::spectrograms(worker, key, &audio))
        }
        Task::Preview {
            model,
            snapshot,
            view,
        } => work(move |worker| detect::preview(worker, &*models.get(&model)?, &snapshot, &view)),
        Task::Detect { model, snapshot } => {
            work(move |worker| detect::detect(worker, &*models.get(&model)?, &snapshot))
        }
        Task::CompareWithModel { model, snapshot } => {
            work(move |worker| detect::compare_with_model(worker, &*models.get(&model)?, snapshot))
        }
        Task::CompareWithFile(path) => {
            work(move |worker| open::compare_with_file(worker, &options, &path))
        }
        Task::Speech(request) => work(move |worker| speech::run(worker, &home, request)),
        Task::Voices {
            work: purpose,
            snapshot,
            audio,
        } => work(move |worker| speech::voices(worker, purpose, &snapshot, &audio)),
        Task::Record { model, microphone } => {
            work(move |worker| record::run(worker, &home, &models, &model, microphone.as_deref()))
        }
        Task::DownloadForRecording => {
            work(move |worker| speech::download_for_recording(worker, &home))
        }
        Task::Adapt(request) => work(move |worker| {
            write_to(worker, &request.target, &options, |output| {
                adapt::adapt(worker, &options, &models, &request, output)
            })
        }),
    }
}

fn work(run: impl FnOnce(&Worker) -> Result<()> + Send + 'static) -> Work {
    Box::new(run)
}

/// If the file at the target may not be replaced, the window is given another name to propose.
fn write_to(
    worker: &Worker,
    target: &Target,
    options: &Options,
    write: impl FnOnce(&Output) -> Result<()>,
) -> Result<()> {
    if let Err(error) = write(&output_of(target, &options.home)) {
        worker.send(Event::File(FileEvent::Kept(proposal(target, error)?)));
    }
    Ok(())
}

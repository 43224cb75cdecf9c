//! Aligning, transcribing, listening, and telling voices apart.

use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use anyhow::Result;
use juncture_audio::Audio;
use juncture_editor::effect::{Snapshot, SpeechRequest};
use juncture_editor::message::{Event, ModelEvent};
use juncture_editor::state::{Note, SpeechWork, VoiceWork};
use juncture_speech::{ALIGNER, Aligner, Dictionary, LISTENER, check_listenable, models_folder};
use juncture_transcript::{Transcript, Word};

use crate::window::effects::threads::Worker;

pub fn run(worker: &Worker, home: &Path, request: SpeechRequest) -> Result<()> {
    let folder = models_folder(home);
    let (work, audio) = (request.work, &request.audio);
    let progress = &worker.progress;
    if !work.model().is_in(&folder) {
        if !request.may_download {
            ask_to_download(worker, folder, work);
            return Ok(());
        }
        work.model().fetch(&folder, progress)?;
    }

    let words_revision = request.snapshot.words_revision;
    let mut transcript = Arc::unwrap_or_clone(request.snapshot.transcript);
    let mut diagnostics = Vec::new();
    let result = match work {
        SpeechWork::TimeWords | SpeechWork::TimeWordsByRecognizer => {
            let dictionary =
                read_dictionary(request.dictionary.as_deref()).unwrap_or_else(|error| {
                    worker.send(Event::Note(Note::text(format!(
                        "aligning without the dictionary: {error:#}"
                    ))));
                    Dictionary::default()
                });
            diagnostics = juncture_core::sound::align(
                &mut transcript,
                audio,
                &folder,
                &dictionary,
                progress,
            )?;
            ModelEvent::Timed {
                words_revision,
                timed: transcript,
            }
        }
        SpeechWork::Transcribe(choices) => {
            let show = |channel: usize, words: &[Word]| {
                if choices.part.is_none() {
                    let words = words.to_vec();
                    worker.send(Event::Model(ModelEvent::Recognized { channel, words }));
                }
            };
            match juncture_speech::transcribe(audio, &folder, &choices, progress, show) {
                Ok(done) => {
                    diagnostics = done.diagnostics;
                    match choices.part {
                        Some(_) => ModelEvent::PartTranscribed(done.transcript),
                        None => ModelEvent::Transcribed(done.transcript),
                    }
                }
                Err(error) => ModelEvent::HeardLanguage(choices, error.downcast()?),
            }
        }
        SpeechWork::Listen => {
            let heard = juncture_speech::listen(&transcript, audio, &folder, progress)?;
            transcript.set_heard(&heard);
            ModelEvent::Listened {
                listened: transcript,
                was_asked: true,
            }
        }
        // Recording has a task of its own.
        SpeechWork::Record => return Ok(()),
    };
    worker.send(Event::Model(result));
    worker.send_diagnostics(diagnostics);
    Ok(())
}

/// It does nothing where listening would need a download, or cannot be done.
pub fn listen_in_background(
    worker: &Worker,
    home: &Path,
    transcript: Arc<Transcript>,
    audio: &Audio,
) -> Result<()> {
    let folder = models_folder(home);
    if LISTENER.is_in(&folder) && check_listenable(&transcript).is_ok() {
        let heard = juncture_speech::listen(&transcript, audio, &folder, &worker.progress)?;
        let mut listened = Arc::unwrap_or_clone(transcript);
        listened.set_heard(&heard);
        worker.send(Event::Model(ModelEvent::Listened {
            listened,
            was_asked: false,
        }));
    }
    Ok(())
}

fn read_dictionary(file: Option<&Path>) -> Result<Dictionary> {
    file.map_or(Ok(Dictionary::default()), Dictionary::read)
}

/// The aligner, once typed words have needed it. Reading it takes longer than aligning a sentence.
pub type AlignerCache = Arc<OnceLock<Aligner>>;

pub fn align_typed(
    worker: &Worker,
    home: &Path,
    cache: &AlignerCache,
    snapshot: Snapshot,
    audio: &Audio,
    dictionary: Option<&Path>,
) -> Result<()> {
    let folder = models_folder(home);
    let aligner = match cache.get() {
        Some(aligner) => aligner,
        None if ALIGNER.is_in(&folder) => {
            let aligner = Aligner::read(&folder)?;
            cache.get_or_init(|| aligner)
        }
        None => return Ok(()),
    };
    let mut timed = Arc::unwrap_or_clone(snapshot.transcript);
    // Aligning all words reports a dictionary that cannot be read. Here it would be reported at every word.
    let dictionary = read_dictionary(dictionary).unwrap_or_default();
    aligner.time_typed_words(&mut timed, audio, &dictionary, &worker.progress)?;
    worker.send(Event::Model(ModelEvent::TypedTimed {
        words_revision: snapshot.words_revision,
        timed,
    }));
    Ok(())
}

pub fn ask_to_download(worker: &Worker, folder: PathBuf, work: SpeechWork) {
    let bad_file = work.model().bad_file(&folder);
    worker.send(Event::Model(ModelEvent::NeedsDownload {
        bad_file,
        folder,
        work,
    }));
}

/// Downloads the model. Recording does not start by itself afterwards, since the person may have walked away.
pub fn download_for_recording(worker: &Worker, home: &Path) -> Result<()> {
    let model = SpeechWork::Record.model();
    model.fetch(&models_folder(home), &worker.progress)?;
    let note = "the speech model is here; press Record to begin";
    worker.send(Event::Note(Note::text(note)));
    Ok(())
}

pub fn voices(worker: &Worker, work: VoiceWork, snapshot: &Snapshot, audio: &Audio) -> Result<()> {
    let (transcript, progress) = (&snapshot.transcript, &worker.progress);
    let casting = match work {
        VoiceWork::TellApart { speaker, wanted } => {
            juncture_speech::tell_speakers_apart(transcript, audio, speaker, wanted, progress)?
        }
        VoiceWork::Improve => juncture_speech::improve_speakers(transcript, audio, progress)?,
    };
    let words_revision = snapshot.words_revision;
    worker.send(Event::Model(ModelEvent::SpeakersFound {
        words_revision,
        casting,
    }));
    Ok(())
}

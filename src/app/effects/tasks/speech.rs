//! Aligning, transcribing and listening.

use std::path::Path;
use std::sync::Arc;

use anyhow::Result;

use crate::app::effect::Hearing;
use crate::app::effects::threads::Worker;
use crate::app::message::{Event, ModelEvent};
use crate::app::state::SpeechWork;
use crate::speech::{ALIGNER, RECOGNIZER, align, listen, models_folder, transcribe};

pub fn run(worker: &Worker, home: &Path, hearing: Hearing) -> Result<()> {
    let folder = models_folder(home);
    let work = hearing.work;
    let has_words = hearing.recording.transcript.word_count() > 0;
    let mut missing = match work {
        SpeechWork::Listen => vec![&RECOGNIZER],
        SpeechWork::TimeWords if has_words => vec![&ALIGNER],
        SpeechWork::TimeWords => vec![&RECOGNIZER, &ALIGNER],
    };
    missing.retain(|model| !model.is_in(&folder));
    if !missing.is_empty() && !hearing.may_download {
        worker.send(Event::Model(ModelEvent::NeedsDownload {
            missing,
            folder,
            work,
        }));
        return Ok(());
    }
    for model in missing {
        model.fetch(&folder, &worker.progress)?;
    }

    match work {
        SpeechWork::TimeWords => time_words(worker, &folder, hearing),
        SpeechWork::Listen => {
            let mut transcript = Arc::unwrap_or_clone(hearing.recording.transcript);
            let heard = listen(&transcript, &hearing.audio, &folder, &worker.progress)?;
            transcript.set_heard(&heard);
            worker.send(Event::Model(ModelEvent::Listened(transcript)));
            Ok(())
        }
    }
}

fn time_words(worker: &Worker, folder: &Path, hearing: Hearing) -> Result<()> {
    let audio = &hearing.audio;
    let mut notes = Vec::new();
    let mut timed = Arc::unwrap_or_clone(hearing.recording.transcript);
    if timed.word_count() > 0 {
        align(&mut timed, audio, folder, &mut notes, &worker.progress)?;
    } else {
        timed = transcribe(audio, folder, &mut notes, &worker.progress)?;
    }
    worker.send_notes(notes);
    let wording = hearing.recording.wording;
    worker.send(Event::Model(ModelEvent::Timed { wording, timed }));
    Ok(())
}

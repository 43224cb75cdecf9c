//! Learning from a person's corrections.

use anyhow::Result;
use juncture_base::files;
use juncture_core::{Language, ModelCache, Options, Output, Recording};
use juncture_detect::Evidence;
use juncture_editor::effect::AdaptRequest;
use juncture_editor::message::{Event, ModelEvent};

use crate::window::effects::threads::Worker;

pub fn adapt(
    worker: &Worker,
    options: &Options,
    models: &ModelCache,
    request: &AdaptRequest,
    output: &Output,
) -> Result<()> {
    let mut recordings = vec![Evidence::new(&request.open, None)];
    for transcript in &request.others {
        if let Some(project) = request.work.project_of(transcript, &options.home) {
            let saved = Recording::open(project, options)?;
            worker.send_diagnostics(saved.diagnostics());
            recordings.push(Evidence::new(saved.transcript(), None));
        }
    }

    // English and the other languages each have their own model.
    let is_english = |recording: &Evidence| recording.tokens.language == Language::ENGLISH;
    let wants_english = is_english(&recordings[0]);
    recordings.retain(|recording| is_english(recording) == wants_english);

    let base = models.get(&request.model)?;
    let adaptation = juncture_core::adapt(&base, &recordings, output, &worker.progress)?;
    models.clear();
    worker.send(Event::Model(ModelEvent::Adapted {
        summary: adaptation.summary,
        saved: adaptation.file.map(|_| files::resolved(output.path())),
    }));
    Ok(())
}

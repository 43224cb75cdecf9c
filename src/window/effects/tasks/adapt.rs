//! Learning from a person's corrections.

use std::path::PathBuf;

use anyhow::Result;
use juncture_base::files;
use juncture_detect::Evidence;
use juncture_editor::effect::Adapting;
use juncture_editor::message::{Event, ModelEvent};
use juncture_formats::Choices;

use super::model_cache::ModelCache;
use crate::window::effects::store::saved_project;
use crate::window::effects::threads::Worker;

pub fn adapt(worker: &Worker, models: &ModelCache, adapting: Adapting) -> Result<()> {
    files::spare(&adapting.path, adapting.inputs.iter().map(PathBuf::as_path))?;

    let mut recordings = vec![Evidence::new(&adapting.open, None)];
    for transcript in &adapting.others {
        if let Some(project) = saved_project(&adapting.projects, transcript) {
            let document = juncture_formats::read(&project, &Choices::default(), &mut Vec::new())?;
            recordings.push(Evidence::new(&document.transcript, None));
        }
    }

    let base = models.get(&adapting.model)?;
    let report = base.adapt(&recordings, &adapting.path, &worker.progress)?;
    let mut saved = None;
    if report.is_written {
        models.clear();
        saved = Some(files::resolved(&adapting.path));
    }
    let summary = report.summary;
    worker.send(Event::Model(ModelEvent::Adapted { summary, saved }));
    Ok(())
}

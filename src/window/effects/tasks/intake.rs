//! Merging a colleague's changes with the open transcript.

use anyhow::Result;
use juncture_core::{Intake, Options, Recording};
use juncture_editor::effect::IntakeRequest;
use juncture_editor::message::{Event, FileEvent};

use crate::window::effects::threads::Worker;

pub fn take_in(worker: &Worker, options: &Options, request: IntakeRequest) -> Result<()> {
    let IntakeRequest {
        ours,
        corrections,
        project,
        choices,
        copy,
    } = request;
    let intake = match &copy {
        Some(path) => {
            let (document, ..) = Recording::open(path, options)?.into_parts();
            Some(Intake::from_copy(&ours, document, path, &choices)?)
        }
        None => Intake::from_source(&ours, &project, &choices).unwrap_or_else(|warning| {
            worker.send_diagnostics([warning]);
            None
        }),
    };
    if let Some(intake) = intake {
        worker.send(Event::File(FileEvent::TakenIn {
            corrections,
            copy,
            intake: Box::new(intake),
        }));
    }
    Ok(())
}

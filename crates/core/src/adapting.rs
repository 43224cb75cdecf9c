//! Adapting a model to what people have decided.

use anyhow::Result;
use juncture_base::{Progress, files};
use juncture_detect::{Adaptation, Evidence, Model};

use crate::output::Output;

/// Adapts a model to reviewed recordings. If the new model is better, it is written with its acoustic stage.
pub fn adapt(
    model: &Model,
    recordings: &[Evidence],
    output: &Output,
    progress: &Progress,
) -> Result<Adaptation> {
    let stage = output.sibling(Model::acoustic_path(output.path()));
    output.check()?;
    stage.check()?;
    let adaptation = model.adapt(recordings, files::stem(output.path()), progress)?;
    if let Some(file) = &adaptation.file {
        output.write(file)?;
        if let Some(acoustic) = &model.acoustic {
            stage.write(&acoustic.to_bytes()?)?;
        }
    }
    Ok(adaptation)
}

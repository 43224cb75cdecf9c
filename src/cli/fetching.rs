//! The flags and the question with which a command gets its speech models.

use std::io::IsTerminal;
use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};

use super::bar::with_bar;
use crate::files;
use crate::speech::{Pretrained, models_folder};

#[derive(clap::Args)]
pub struct Fetching {
    /// Download a missing speech model without asking
    #[arg(long)]
    download: bool,
    /// The folder of the speech models [default: $JUNCTURE_MODELS, or in Juncture's data folder]
    #[arg(long, value_name = "DIR")]
    models: Option<PathBuf>,
}

impl Fetching {
    /// Downloads those of the models that are missing, if the user agrees. Returns their folder.
    pub fn provide(&self, needed: &[&Pretrained]) -> Result<PathBuf> {
        let folder = match &self.models {
            Some(folder) => folder.clone(),
            None => models_folder(&files::home()),
        };
        for model in needed {
            if model.is_in(&folder) {
                continue;
            }
            let may_download = self.download || ask_to_download(model, &folder)?;
            ensure!(
                may_download,
                "the model {} is missing; add --download to fetch it ({} MB), or {}",
                model.name,
                model.megabytes,
                model.directions(&folder)
            );
            with_bar(|progress| model.fetch(&folder, progress))?;
        }
        Ok(folder)
    }
}

/// Whether the user says yes. Without a terminal there is nobody to ask, and the answer is no.
fn ask_to_download(model: &Pretrained, folder: &Path) -> Result<bool> {
    if !std::io::stdin().is_terminal() {
        return Ok(false);
    }
    eprint!(
        "Download {} ({} MB) from Hugging Face to {}? [y/N] ",
        model.name,
        model.megabytes,
        folder.display()
    );
    let mut answer = String::new();
    std::io::stdin().read_line(&mut answer)?;
    Ok(answer.starts_with(['y', 'Y']))
}

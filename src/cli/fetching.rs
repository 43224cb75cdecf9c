//! The flags and the question with which a command gets its speech models.

use std::io::{IsTerminal, Write};
use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use juncture_base::files;
use juncture_speech::{Pretrained, models_folder};

use super::bar::with_bar;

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
    fn folder(&self) -> PathBuf {
        self.models
            .clone()
            .unwrap_or_else(|| models_folder(&files::home()))
    }

    pub fn has(&self, model: &Pretrained) -> bool {
        model.is_in(&self.folder())
    }

    /// The folder of a model that the command can do without, if it is there or may be downloaded unasked.
    pub fn if_at_hand(&self, model: &Pretrained) -> Result<Option<PathBuf>> {
        let is_at_hand = self.download || self.has(model);
        is_at_hand.then(|| self.provide(&[model])).transpose()
    }

    /// Downloads those of the models that are missing or damaged, if the user agrees. Returns their folder.
    pub fn provide(&self, needed: &[&Pretrained]) -> Result<PathBuf> {
        let folder = self.folder();
        for model in needed {
            if model.is_in(&folder) {
                continue;
            }
            let fault = match model.bad_file(&folder) {
                Some(file) => format!(
                    "{} is damaged, or is not the file of {}",
                    file.display(),
                    model.name
                ),
                None => format!("the model {} is missing", model.name),
            };
            let may_download = self.download || ask_to_download(model, &fault, &folder)?;
            ensure!(
                may_download,
                "{fault}; add --download to fetch it ({} MB), or {}",
                model.megabytes(),
                model.directions(&folder)
            );
            with_bar(|progress| model.fetch(&folder, progress))?;
        }
        Ok(folder)
    }
}

/// Whether the user says yes. Without a terminal there is nobody to ask, and the answer is no.
fn ask_to_download(model: &Pretrained, fault: &str, folder: &Path) -> Result<bool> {
    if !std::io::stdin().is_terminal() {
        return Ok(false);
    }
    write!(
        std::io::stderr(),
        "note: {fault}\nDownload it ({} MB) from Hugging Face to {}? [y/N] ",
        model.megabytes(),
        folder.display()
    )?;
    let mut answer = String::new();
    std::io::stdin().read_line(&mut answer)?;
    Ok(answer.starts_with(['y', 'Y']))
}

//! `--model`, which every command that tags has.

use anyhow::Result;
use juncture_core::{ModelCache, ModelChoice};

#[derive(clap::Args)]
pub struct ModelOption {
    /// A bundled model, or a model file [default: neural for English, and multilingual for other languages]
    #[arg(long, value_name = "NAME|PATH")]
    model: Option<String>,
}

impl ModelOption {
    pub fn choice(&self) -> ModelChoice {
        self.model
            .as_deref()
            .map(ModelChoice::new)
            .unwrap_or_default()
    }

    /// Loads the model that was named, so that a bad one fails now and not once for each transcript.
    pub fn check(&self, models: &ModelCache) -> Result<()> {
        if let Some(name) = &self.model {
            models.get(name)?;
        }
        Ok(())
    }
}

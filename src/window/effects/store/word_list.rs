//! The model for other languages, which is made from the settings' filled pauses.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use juncture_base::files;
use juncture_detect::WordList;

/// Returns the model's path.
pub fn write_word_list(home: &Path, filled_pauses: &str) -> Result<PathBuf> {
    std::fs::create_dir_all(home).with_context(|| home.display().to_string())?;
    let path = files::resolved(home)
        .join(WordList::SYSTEM)
        .with_extension("model");
    files::write(&path, &WordList::file(filled_pauses)?)?;
    Ok(path)
}

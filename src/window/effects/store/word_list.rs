//! The model for other languages as a file, which `detect --model` and `adapt` can use.

use std::path::{Path, PathBuf};

use anyhow::Result;
use juncture_base::files;
use juncture_detect::WordList;

pub fn word_list_path(home: &Path) -> PathBuf {
    files::resolved(home)
        .join(WordList::SYSTEM)
        .with_extension("model")
}

pub fn write_word_list(home: &Path, filled_pauses: &str) -> Result<()> {
    files::write_private(&word_list_path(home), &WordList::file(filled_pauses)?)
}

//! Which of a file's sound tracks is read.

use anyhow::{Result, ensure};

/// The index of the first track that is marked to be played, or else of the first of all.
pub fn choose(is_played: &[bool], warnings: &mut Vec<String>) -> Result<usize> {
    ensure!(!is_played.is_empty(), "the file has no sound track");
    let chosen = is_played.iter().position(|&played| played).unwrap_or(0);
    if is_played.len() > 1 {
        warnings.push(format!(
            "the file has {} sound tracks; using number {}",
            is_played.len(),
            chosen + 1
        ));
    }
    Ok(chosen)
}

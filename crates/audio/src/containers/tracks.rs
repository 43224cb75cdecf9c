//! Which of a file's sound tracks is read.

use anyhow::{Result, ensure};
use juncture_base::Diagnostic;

use crate::input::NoSoundTrack;
use crate::layout::problem;

/// The index of the first track that is marked to be played, or else of the first of all.
/// If there are several tracks, the diagnostic says which one was taken.
pub fn choose(is_played: &[bool]) -> Result<(usize, Option<Diagnostic>)> {
    let count = is_played.len();
    ensure!(count > 0, NoSoundTrack);
    let chosen = is_played.iter().position(|&played| played).unwrap_or(0);
    let message = format!(
        "the file has {count} sound tracks; using number {}",
        chosen + 1
    );
    Ok((chosen, (count > 1).then(|| problem(message))))
}

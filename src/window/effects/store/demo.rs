//! The demo's files, which are compiled in.

use std::path::Path;

use anyhow::{Context, Result};
use juncture_base::files;
use juncture_editor::state::OpenRequest;

const TRANSCRIPT: &[u8] = include_bytes!("../../../../assets/demo.tsv");
const AUDIO: &[u8] = include_bytes!("../../../../assets/demo.ogg");

/// Puts the files in `home`, so that a project saved from the demo finds its audio.
pub fn unpack_demo(home: &Path) -> Result<OpenRequest> {
    std::fs::create_dir_all(home).with_context(|| home.display().to_string())?;
    let transcript = home.join("Demo (synthetic speech).tsv");
    let audio = transcript.with_extension("ogg");
    files::write(&transcript, TRANSCRIPT)?;
    files::write(&audio, AUDIO)?;
    Ok(OpenRequest {
        original: true,
        is_the_demo: true,
        ..OpenRequest::new(vec![transcript, audio])
    })
}

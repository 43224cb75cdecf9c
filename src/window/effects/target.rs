//! Writing to a path that a person chose.

use std::path::Path;

use anyhow::Result;
use juncture_base::files;
use juncture_core::{Diagnostic, DiagnosticKind, Output};
use juncture_editor::effect::Target;
use juncture_editor::state::Kept;

pub fn output_of(target: &Target, home: &Path) -> Output {
    let output = Output::new(&target.path).in_home(home);
    output
        .made_from(target.inputs.clone())
        .forced(target.is_forced)
}

/// Turns the error of a file that may not be replaced into a proposal of another name. Any other error stays one.
pub fn proposal(target: &Target, error: anyhow::Error) -> Result<Kept> {
    let refusal = match error.downcast_ref::<Diagnostic>() {
        Some(refusal) if refusal.kind == DiagnosticKind::FileKept => refusal.clone(),
        _ => return Err(error),
    };
    // The refused file may be one that is written beside the target, such as a clip's TextGrid.
    let refused = refusal.file.as_deref().unwrap_or(&target.path);
    let ending = refused.extension().unwrap_or_default();
    let is_taken = |path: &Path| path.exists() || path.with_extension(ending).exists();
    Ok(Kept {
        purpose: target.purpose,
        path: target.path.clone(),
        free_path: files::free_path(&target.path, |path| path == target.path || is_taken(path)),
        can_replace: !target
            .inputs
            .iter()
            .any(|input| files::same_file(input, refused)),
        refusal,
    })
}

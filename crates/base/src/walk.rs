//! Listing a folder and its subfolders.

use std::collections::{HashMap, VecDeque};
use std::io;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};

use crate::diagnostic::{Diagnostic, DiagnosticKind};
use crate::paths::shown;

/// All that a folder holds, but for hidden files and folders.
#[derive(Default)]
pub struct Listing {
    /// In order of their paths.
    pub files: Vec<PathBuf>,
    /// The entries that lead to no file, each with the reason.
    pub skipped: Vec<Diagnostic>,
}

/// The files of [`list`].
pub fn walk(folder: &Path) -> Result<Vec<PathBuf>> {
    Ok(list(folder)?.files)
}

/// Lists a folder. Links are followed, but no folder is entered twice.
pub fn list(root: &Path) -> Result<Listing> {
    let mut listing = Listing::default();
    let mut entered: HashMap<PathBuf, PathBuf> = HashMap::new();
    let mut folders = VecDeque::from([root.to_owned()]);
    while let Some(folder) = folders.pop_front() {
        let (real_path, entries) = match read_folder(&folder) {
            Ok(found) => found,
            Err(error) if folder == root => return Err(error).with_context(|| shown(root)),
            Err(error) => {
                listing.skip(&folder, format!("this folder cannot be read: {error}"));
                continue;
            }
        };
        if let Some(first) = entered.get(&real_path) {
            listing.skip(
                &folder,
                format!("it is the same folder as {}", shown(first)),
            );
            continue;
        }
        entered.insert(real_path, folder);
        for path in entries {
            match path.metadata() {
                // Links wait until last, so that a folder is listed under its own name if it has one here.
                Ok(found) if found.is_dir() && path.is_symlink() => folders.push_back(path),
                Ok(found) if found.is_dir() => folders.push_front(path),
                Ok(found) if found.is_file() => listing.files.push(path),
                Ok(_) => listing.skip(&path, "it is a pipe or a device".to_owned()),
                Err(error) if error.kind() == io::ErrorKind::NotFound => {
                    listing.skip(&path, "it is a link to a file that is gone".to_owned());
                }
                Err(error) => listing.skip(&path, format!("it cannot be read: {error}")),
            }
        }
    }
    listing.files.sort();
    Ok(listing)
}

impl Listing {
    fn skip(&mut self, path: &Path, reason: String) {
        self.skipped.push(Diagnostic::skipped(path, reason));
    }
}

impl Diagnostic {
    /// Says why a file in a folder is not used.
    pub fn skipped(path: &Path, reason: impl std::fmt::Display) -> Self {
        Self::new(
            DiagnosticKind::FileSkipped,
            format_args!("not used, since {reason}"),
        )
        .in_file(path)
    }
}

/// The folder's path without links, and its entries that are not hidden, in order of name.
fn read_folder(folder: &Path) -> io::Result<(PathBuf, Vec<PathBuf>)> {
    let mut entries = Vec::new();
    for entry in folder.read_dir()? {
        let entry = entry?;
        if !entry.file_name().as_encoded_bytes().starts_with(b".") {
            entries.push(entry.path());
        }
    }
    entries.sort();
    Ok((folder.canonicalize()?, entries))
}

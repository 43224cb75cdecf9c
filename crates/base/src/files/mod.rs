//! Finding and naming files, and writing them so that a crash leaves the old one or the new one.

mod replace;

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
pub use replace::{create_private, create_private_folder, write, write_from, write_private};

use crate::names::free_name;

/// Every file in a folder and its subfolders, in order of name. Hidden ones are left out.
pub fn walk(folder: &Path) -> Result<Vec<PathBuf>> {
    let mut files = Vec::new();
    let mut folders = vec![folder.to_owned()];
    while let Some(folder) = folders.pop() {
        let entries = std::fs::read_dir(&folder).with_context(|| folder.display().to_string())?;
        for entry in entries {
            let entry = entry?;
            let is_hidden = entry.file_name().as_encoded_bytes().starts_with(b".");
            if is_hidden {
                continue;
            }
            let path = entry.path();
            // A link to a folder is not followed, since it may lead in a circle.
            if entry.file_type()?.is_dir() {
                folders.push(path);
            } else if path.is_file() {
                files.push(path);
            }
        }
    }
    files.sort();
    Ok(files)
}

/// `JUNCTURE_HOME`, or the system's folder for a program's data.
pub fn home() -> PathBuf {
    if let Some(chosen) = std::env::var_os("JUNCTURE_HOME") {
        return PathBuf::from(chosen);
    }
    match directories::ProjectDirs::from("", "", "Juncture") {
        Some(folders) => folders.data_local_dir().to_owned(),
        None => std::env::temp_dir().join("juncture"),
    }
}

/// Whether both paths lead to one file that exists.
pub fn same_file(a: &Path, b: &Path) -> bool {
    match (a.canonicalize(), b.canonicalize()) {
        (Ok(a), Ok(b)) => a == b,
        _ => false,
    }
}

/// Refuses an output that is one of the inputs.
pub fn spare<'a>(output: &Path, mut inputs: impl Iterator<Item = &'a Path>) -> Result<()> {
    let is_input = inputs.any(|input| same_file(input, output));
    ensure!(
        !is_input,
        "{} is an input, and inputs are never overwritten; choose another output",
        output.display()
    );
    Ok(())
}

/// The one absolute name of a file, which need not exist yet.
pub fn resolved(path: &Path) -> PathBuf {
    let path = if path.as_os_str().is_empty() {
        Path::new(".")
    } else {
        path
    };
    if let Ok(existing) = path.canonicalize() {
        return existing;
    }
    match (path.parent(), path.file_name()) {
        (Some(folder), Some(name)) => resolved(folder).join(name),
        _ => path.to_owned(),
    }
}

/// The folder that holds a file. For a bare name, that is the current folder.
pub fn folder_of(path: &Path) -> &Path {
    match path.parent() {
        Some(folder) if !folder.as_os_str().is_empty() => folder,
        _ => Path::new("."),
    }
}

/// A file's name without its folder and its extension.
pub fn stem(path: &Path) -> String {
    path.file_stem()
        .unwrap_or_default()
        .to_string_lossy()
        .into_owned()
}

/// Whether two paths differ in no more than their extensions, as those of a transcript and its project do.
pub fn same_stem(a: &Path, b: &Path) -> bool {
    a.file_stem() == b.file_stem() && a.parent() == b.parent()
}

/// The first of `talk.tsv`, `talk-2.tsv` and so on that is not taken.
pub fn free_path(wanted: &Path, is_taken: impl Fn(&Path) -> bool) -> PathBuf {
    let numbered = |number: usize| {
        let mut name = wanted.file_stem().unwrap_or_default().to_owned();
        name.push(format!("-{number}"));
        let extension = wanted.extension().unwrap_or_default();
        wanted.with_file_name(name).with_added_extension(extension)
    };
    free_name(wanted.to_owned(), numbered, |path| is_taken(path))
}

/// A text that changes whenever the file is written, and that takes no reading of the file.
pub fn stamp(path: &Path) -> String {
    let Ok(metadata) = path.metadata() else {
        return String::new();
    };
    // A program can set the time of modification back, but not this one.
    #[cfg(unix)]
    let changed = {
        use std::os::unix::fs::MetadataExt;
        (metadata.ctime(), metadata.ctime_nsec())
    };
    #[cfg(not(unix))]
    let changed = metadata.created().ok();
    format!(
        "{} {:?} {changed:?}",
        metadata.len(),
        metadata.modified().ok()
    )
}

/// Fills a temporary file that has no name, so that an interrupted job leaves nothing, and then writes it to `path`.
pub fn write_with(path: &Path, fill: impl FnOnce(&mut std::fs::File) -> Result<()>) -> Result<()> {
    use std::io::Seek;
    let mut content = tempfile::tempfile()?;
    fill(&mut content)?;
    content.rewind()?;
    write_from(path, &mut content)
}

//! Naming and comparing paths.

use std::path::{Path, PathBuf};

use crate::names::free_name;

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

/// The one absolute name of a file, which need not exist yet.
pub fn resolved(path: &Path) -> PathBuf {
    let path = if path.as_os_str().is_empty() {
        Path::new(".")
    } else {
        path
    };
    // Unlike the standard library's, this name has no `\\?\` before a drive.
    if let Ok(existing) = dunce::canonicalize(path) {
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

/// A path as text. A byte that is not UTF-8 is written as `\xNN`, so that different paths stay different.
pub fn shown(path: impl AsRef<Path>) -> String {
    let mut text = String::new();
    let bytes = path.as_ref().as_os_str().as_encoded_bytes();
    for chunk in bytes.utf8_chunks() {
        text += chunk.valid();
        text += &chunk.invalid().escape_ascii().to_string();
    }
    text
}

/// A file's name without its folder and its extension.
pub fn stem(path: &Path) -> String {
    shown(path.file_stem().unwrap_or_default())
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

//! How a project names another file, so that either of them can move.

use std::ffi::OsStr;
use std::path::{Component, Path, PathBuf};

use juncture_base::files::{folder_of, resolved, shown};
use serde::{Deserialize, Serialize};

/// The relative path is tried first, so a folder can move; the absolute one lets the project move alone.
#[derive(Serialize, Deserialize)]
pub struct Link {
    relative: String,
    absolute: String,
}

impl Link {
    pub fn new(file: &Path, project: &Path) -> Self {
        Self {
            relative: relative(file, project),
            absolute: shown(resolved(file)),
        }
    }

    /// The audio may also have been put beside the project, which lies in `folder`.
    pub fn find_audio(&self, folder: &Path) -> PathBuf {
        let relative = folder.join(&self.relative);
        let beside = folder.join(relative.file_name().unwrap_or_default());
        let found = self.find(folder).or_else(|| existing(&beside));
        found.unwrap_or(relative)
    }

    /// The absolute path of the transcript that the project in `folder` was made from.
    pub fn find_source(&self, folder: &Path) -> PathBuf {
        match self.find(folder) {
            Some(found) => resolved(&found),
            None => PathBuf::from(&self.absolute),
        }
    }

    fn find(&self, folder: &Path) -> Option<PathBuf> {
        existing(&folder.join(&self.relative)).or_else(|| existing(Path::new(&self.absolute)))
    }
}

/// The file at a stored path. A name that is not UTF-8 was stored with `\xNN`, and is looked for in its folder.
fn existing(stored: &Path) -> Option<PathBuf> {
    if stored.is_file() {
        return Some(stored.to_owned());
    }
    let is_escaped = |name: &OsStr| name.to_str().is_some_and(|name| name.contains("\\x"));
    let mut path = PathBuf::new();
    for name in stored {
        path.push(name);
        if is_escaped(name) && !path.exists() {
            let entries = folder_of(&path).read_dir().ok()?.flatten();
            let mut names = entries.map(|entry| entry.file_name());
            path.set_file_name(names.find(|real| *name == *shown(real))?);
        }
    }
    path.is_file().then_some(path)
}

/// The way to `file` from the folder of `from`, with forward slashes. If there is none, as to another drive, it is the
/// absolute path.
pub fn relative(file: &Path, from: &Path) -> String {
    let file = resolved(file);
    let folder = resolved(from.parent().unwrap_or(Path::new("")));
    let pairs = file.components().zip(folder.components());
    let shared = pairs.take_while(|(a, b)| a == b).count();
    if shared == 0 {
        return shown(file);
    }
    let up = folder
        .components()
        .skip(shared)
        .map(|_| Component::ParentDir);
    let down = file.components().skip(shared);
    let steps: Vec<_> = up.chain(down).map(shown).collect();
    steps.join("/")
}

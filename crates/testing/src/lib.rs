//! What the tests of several crates share.

use std::path::{Path, PathBuf};

/// A file of this repository, by its path from the root.
pub fn project_file(path: impl AsRef<Path>) -> PathBuf {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).ancestors().nth(2);
    root.unwrap().join(path)
}

#[track_caller]
pub fn assert_contains(text: &str, part: &str) {
    assert!(text.contains(part), "\"{part}\" is not in:\n{text:.2000}");
}

#[track_caller]
pub fn read(path: impl AsRef<Path>) -> String {
    std::fs::read_to_string(path).unwrap()
}

/// A folder that is deleted at the end of the test.
pub struct Folder(tempfile::TempDir);

impl Default for Folder {
    fn default() -> Self {
        Self::new()
    }
}

impl Folder {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn path(&self) -> &Path {
        self.0.path()
    }

    pub fn join(&self, name: impl AsRef<Path>) -> PathBuf {
        self.path().join(name)
    }

    /// A hidden folder inside this one, for Juncture's settings, cache and recovery files.
    pub fn home(&self) -> PathBuf {
        self.join(".home")
    }

    #[track_caller]
    pub fn read(&self, name: impl AsRef<Path>) -> String {
        read(self.join(name))
    }

    /// Writes a file, and the folders that it lies in.
    pub fn write(&self, name: impl AsRef<Path>, contents: impl AsRef<[u8]>) -> PathBuf {
        let path = self.join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(&path, contents).unwrap();
        path
    }
}

//! The lock by which a window holds a project.

use std::fs::{File, TryLockError};
use std::path::{Path, PathBuf};

use juncture_base::{ContentHash, files};

/// Other windows and commands do not replace a project while this lives.
///
/// It is a file of its own in Juncture's folder, since saving replaces the project's file.
pub struct ProjectLock {
    /// It is `None` where no lock can be made. The project's hash still guards it then.
    _file: Option<File>,
}

impl ProjectLock {
    /// It gives `None` if another window holds the project.
    pub fn take(project: &Path, home: &Path) -> Option<Self> {
        let path = lock_path(project, home);
        let _ = files::create_private_folder(files::folder_of(&path));
        let file = files::create_private().open(path).ok();
        (!file.as_ref().is_some_and(is_held)).then_some(Self { _file: file })
    }

    pub(super) fn is_taken(project: &Path, home: &Path) -> bool {
        let file = File::options().write(true).open(lock_path(project, home));
        file.is_ok_and(|file| is_held(&file))
    }
}

/// Takes the lock if it is free.
fn is_held(file: &File) -> bool {
    matches!(file.try_lock(), Err(TryLockError::WouldBlock))
}

fn lock_path(project: &Path, home: &Path) -> PathBuf {
    let name = ContentHash::of(files::shown(files::resolved(project)));
    home.join("locks").join(name.to_string())
}

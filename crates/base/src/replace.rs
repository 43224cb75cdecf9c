//! Replacing a file in one step. Whether a file may be replaced is decided in `juncture-core`.

use std::collections::BTreeSet;
use std::fs::{DirBuilder, File, OpenOptions, Permissions, TryLockError};
use std::io::{self, ErrorKind, Read};
#[cfg(unix)]
use std::os::unix::fs::{DirBuilderExt, OpenOptionsExt, PermissionsExt};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};
use std::time::Duration;

use anyhow::{Context, Result, ensure};

use crate::paths::{folder_of, shown};

const TEMPORARY_PREFIX: &str = ".juncture-";
const TEMPORARY_SUFFIX: &str = ".tmp";
/// Where there are no locks, a temporary file that is this old counts as abandoned.
const ABANDONED_AFTER: Duration = Duration::from_secs(600);

#[derive(Clone, Copy, PartialEq)]
enum Readers {
    /// Those of the file that is replaced, or else those of any new file.
    Usual,
    OwnerAlone,
}

/// Writes a temporary file beside `path`, flushes it to the disk, and renames it.
pub fn write(path: &Path, mut bytes: &[u8]) -> Result<()> {
    write_from(path, &mut bytes)
}

/// Like [`write`], for content that is not all in memory.
pub fn write_from(path: &Path, content: &mut impl Read) -> Result<()> {
    replace(path, content, Readers::Usual).with_context(|| format!("cannot write {}", shown(path)))
}

/// Like [`write`], for a file that only its owner may read. Its folder is made if it is missing.
pub fn write_private(path: &Path, mut bytes: &[u8]) -> Result<()> {
    make_folder_for_owner(folder_of(path))?;
    replace(path, &mut bytes, Readers::OwnerAlone)
        .with_context(|| format!("cannot write {}", shown(path)))
}

/// Options that open a file for writing, and make it readable by its owner alone if it is new.
pub fn create_private() -> OpenOptions {
    let mut options = File::options();
    options.write(true).create(true).truncate(false);
    #[cfg(unix)]
    options.mode(0o600);
    options
}

/// Makes a folder that holds only Juncture's private files, or closes the one that is there to other users.
pub fn create_private_folder(folder: &Path) -> Result<()> {
    make_folder_for_owner(folder)?;
    // Some network drives have no permissions to set.
    #[cfg(unix)]
    let _ = std::fs::set_permissions(folder, Permissions::from_mode(0o700));
    Ok(())
}

fn make_folder_for_owner(folder: &Path) -> Result<()> {
    let mut builder = DirBuilder::new();
    #[cfg(unix)]
    builder.mode(0o700);
    let made = builder.recursive(true).create(folder);
    made.with_context(|| format!("cannot write in {}", shown(folder)))
}

fn replace(path: &Path, content: &mut impl Read, readers: Readers) -> Result<()> {
    // Where the path is a link, the file that it leads to is replaced and the link stays.
    let target = path.canonicalize().unwrap_or_else(|_| path.to_owned());
    let existing = std::fs::metadata(&target).ok();
    if let Some(existing) = &existing {
        // A device or a pipe is written as it is.
        if !existing.is_file() {
            io::copy(content, &mut File::create(&target)?)?;
            return Ok(());
        }
        ensure!(!existing.permissions().readonly(), "the file is read-only");
    }
    let inherited = existing
        .map(|existing| existing.permissions())
        .filter(|_| readers == Readers::Usual);

    let folder = folder_of(&target);
    remove_abandoned_once(folder);
    let options = temporary_options(readers, inherited.as_ref());
    let mut temporary = tempfile::Builder::new()
        .prefix(TEMPORARY_PREFIX)
        .suffix(TEMPORARY_SUFFIX)
        .make_in(folder, |path| create_locked(&options, path))?;
    let file = temporary.as_file_mut();
    io::copy(content, file)?;
    if let Some(permissions) = inherited {
        // This only gives back what the umask took away, so a drive that refuses it exposes nothing.
        let _ = file.set_permissions(permissions);
    }
    flush(file)?;
    temporary.persist(&target).map_err(|error| error.error)?;

    // Not every system can flush a folder, and the rename has happened either way.
    if let Ok(folder) = File::open(folder) {
        let _ = folder.sync_all();
    }
    Ok(())
}

fn temporary_options(readers: Readers, inherited: Option<&Permissions>) -> OpenOptions {
    let mut options = match readers {
        Readers::Usual => File::options(),
        Readers::OwnerAlone => create_private(),
    };
    options.write(true).create_new(true);
    if let Some(_permissions) = inherited {
        #[cfg(unix)]
        options.mode(_permissions.mode());
    }
    options
}

/// The lock tells other processes that the file is not abandoned.
fn create_locked(options: &OpenOptions, path: &Path) -> io::Result<File> {
    let file = options.open(path)?;
    let is_being_removed = matches!(file.try_lock(), Err(TryLockError::WouldBlock));
    if is_being_removed || !path.exists() {
        // This error makes `tempfile` try another name.
        return Err(ErrorKind::AlreadyExists.into());
    }
    Ok(file)
}

/// Puts a file on the disk. A drive that cannot flush still takes the file. Any other error means that the bytes may be lost.
pub fn flush(file: &File) -> io::Result<()> {
    use ErrorKind::{InvalidInput, PermissionDenied, Unsupported};
    match file.sync_all() {
        Err(error) if matches!(error.kind(), InvalidInput | PermissionDenied | Unsupported) => {
            Ok(())
        }
        result => result,
    }
}

/// Deletes the temporary files that killed processes left in a folder, the first time that this one writes there.
fn remove_abandoned_once(folder: &Path) {
    static VISITED: Mutex<BTreeSet<PathBuf>> = Mutex::new(BTreeSet::new());
    let mut visited = VISITED.lock().unwrap_or_else(PoisonError::into_inner);
    if !visited.insert(folder.to_owned()) {
        return;
    }
    for entry in folder.read_dir().into_iter().flatten().flatten() {
        let name = entry.file_name();
        let name = name.to_string_lossy();
        if name.starts_with(TEMPORARY_PREFIX) && name.ends_with(TEMPORARY_SUFFIX) {
            // One that cannot be deleted belongs to another user.
            let _ = remove_if_abandoned(&entry.path());
        }
    }
}

fn remove_if_abandoned(path: &Path) -> io::Result<()> {
    let file = File::options().write(true).open(path)?;
    let is_abandoned = match file.try_lock() {
        Ok(()) => true,
        Err(TryLockError::WouldBlock) => false,
        Err(TryLockError::Error(_)) => {
            let age = file.metadata()?.modified()?.elapsed();
            age.is_ok_and(|age| age > ABANDONED_AFTER)
        }
    };
    if is_abandoned {
        std::fs::remove_file(path)?;
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    struct FullDisk;

    impl Read for FullDisk {
        fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
            Err(ErrorKind::StorageFull.into())
        }
    }

    #[test]
    fn a_failed_write_leaves_the_old_file_and_no_litter() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("a");
        write(&path, b"old").unwrap();
        let failed = write_from(&path, &mut b"half".chain(FullDisk));
        assert!(format!("{:#}", failed.unwrap_err()).contains("no storage space"));
        assert_eq!(std::fs::read(&path).unwrap(), b"old");
        assert_eq!(std::fs::read_dir(folder.path()).unwrap().count(), 1);
    }

    #[test]
    fn only_abandoned_temporary_files_are_removed() {
        let folder = tempfile::tempdir().unwrap();
        let [abandoned, in_use, ledger] =
            [".juncture-a.tmp", ".juncture-b.tmp", ".juncture-ledger"]
                .map(|name| folder.path().join(name));
        File::create(&abandoned).unwrap();
        File::create(&ledger).unwrap();
        let held = File::create(&in_use).unwrap();
        held.lock().unwrap();
        write(&folder.path().join("a"), b"new").unwrap();
        assert!(!abandoned.exists() && in_use.exists() && ledger.exists());
    }

    #[cfg(unix)]
    #[test]
    fn permissions_are_kept_or_private() {
        let folder = tempfile::tempdir().unwrap();
        let mode = |path: &Path| path.metadata().unwrap().permissions().mode() & 0o777;
        let shared = folder.path().join("shared");
        write(&shared, b"old").unwrap();
        std::fs::set_permissions(&shared, Permissions::from_mode(0o662)).unwrap();
        write(&shared, b"new").unwrap();
        assert_eq!(mode(&shared), 0o662);

        let private = folder.path().join("cache/entry");
        write_private(&private, b"words").unwrap();
        assert_eq!([mode(&private), mode(folder_of(&private))], [0o600, 0o700]);
    }
}

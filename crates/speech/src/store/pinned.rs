//! A file whose content is known beforehand, and the check that a copy is that file.

use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};
use std::time::UNIX_EPOCH;

use anyhow::Result;
use ring::digest::{Context, SHA256};

const BLOCK_BYTES: usize = 1 << 18;

#[derive(Debug, PartialEq)]
pub struct Pinned {
    pub name: &'static str,
    pub bytes: u64,
    /// In hexadecimal.
    pub sha256: &'static str,
}

impl Pinned {
    /// Whether the folder has the file. One that has passed is not read again until it changes.
    pub fn is_in(&self, folder: &Path) -> bool {
        let Some(seal) = self.seal(folder) else {
            return false;
        };
        if std::fs::read_to_string(self.seal_path(folder)).is_ok_and(|kept| kept == seal) {
            return true;
        }
        let is_right = self.is_at(&folder.join(self.name));
        if is_right {
            self.keep_seal(folder);
        }
        is_right
    }

    pub fn is_at(&self, path: &Path) -> bool {
        sha256_of(path).is_ok_and(|found| found == self.sha256)
    }

    /// Notes that the file in the folder has passed.
    pub fn keep_seal(&self, folder: &Path) {
        if let Some(seal) = self.seal(folder) {
            // In a read-only folder, the file is simply checked each time.
            let _ = std::fs::write(self.seal_path(folder), seal);
        }
    }

    /// The checksum with the time of the file's last change. A file of the wrong size has none.
    fn seal(&self, folder: &Path) -> Option<String> {
        let about = folder.join(self.name).metadata().ok()?;
        let changed = about.modified().ok()?.duration_since(UNIX_EPOCH);
        let changed = changed.unwrap_or_default().as_nanos();
        (about.len() == self.bytes).then(|| format!("{} {changed}\n", self.sha256))
    }

    fn seal_path(&self, folder: &Path) -> PathBuf {
        folder.join(format!(".{}.checked", self.name))
    }
}

pub fn sha256_of(path: &Path) -> Result<String> {
    let mut file = File::open(path)?;
    let mut context = Context::new(&SHA256);
    let mut block = vec![0; BLOCK_BYTES];
    loop {
        let count = file.read(&mut block)?;
        if count == 0 {
            break;
        }
        context.update(&block[..count]);
    }
    let digest = context.finish();
    let digits = digest.as_ref().iter().map(|byte| format!("{byte:02x}"));
    Ok(digits.collect())
}

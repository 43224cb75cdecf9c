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
    /// The SHA-256 of the file, in hexadecimal.
    pub sha256: &'static str,
}

impl Pinned {
    /// Whether the folder has the file. One that has passed is not read again until it changes.
    pub fn is_in(&self, folder: &Path) -> bool {
        let Some(check_record) = self.check_record(folder) else {
            return false;
        };
        if std::fs::read_to_string(self.record_path(folder)).is_ok_and(|kept| kept == check_record)
        {
            return true;
        }
        let is_right = self.is_at(&folder.join(self.name));
        if is_right {
            self.record_check(folder);
        }
        is_right
    }

    pub fn is_at(&self, path: &Path) -> bool {
        sha256_of(path).is_ok_and(|found| found == self.sha256)
    }

    /// Records that the file in the folder has the right checksum, so that it need not be read again.
    pub fn record_check(&self, folder: &Path) {
        if let Some(check_record) = self.check_record(folder) {
            // In a read-only folder, the file is simply checked each time.
            let _ = std::fs::write(self.record_path(folder), check_record);
        }
    }

    /// What is recorded of a checked file: its checksum and the time of its last change. A file of the wrong size gives
    /// `None`.
    fn check_record(&self, folder: &Path) -> Option<String> {
        let about = folder.join(self.name).metadata().ok()?;
        let changed = about.modified().ok()?.duration_since(UNIX_EPOCH);
        let changed = changed.unwrap_or_default().as_nanos();
        (about.len() == self.bytes).then(|| format!("{} {changed}\n", self.sha256))
    }

    fn record_path(&self, folder: &Path) -> PathBuf {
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

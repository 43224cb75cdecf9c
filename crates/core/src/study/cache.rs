//! A folder of results that can be made again. A file in it that is missing or damaged is simply not found.
//!
//! A file is named by a hash of what it was made from. It starts with its format and version, and each of
//! its parts has a length and a checksum.

use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use juncture_base::ContentHash;
use juncture_base::files::{self, stamp};

const HEADER: &[u8; 16] = b"juncture-cache-2";
const EXTENSION: &str = "cached";
/// Beyond this many bytes, which hold some 1,500 hours, the oldest files are deleted.
const LIMIT: u64 = 4 << 30;

#[derive(Clone)]
pub struct Cache {
    folder: PathBuf,
    /// Another build of the program may measure differently, or have other models.
    build: String,
}

/// Reads the parts of one file in order.
pub struct Parts {
    file: File,
    size: u64,
}

impl Cache {
    /// `home` is the folder of the settings.
    pub fn new(home: &Path) -> Self {
        let program = std::env::current_exe().unwrap_or_default();
        Self {
            folder: home.join("cache"),
            build: format!("{} {}", env!("CARGO_PKG_VERSION"), stamp(&program)),
        }
    }

    fn path(&self, key: &str) -> PathBuf {
        let hash = ContentHash::of(format!("{} {key}", self.build));
        self.folder.join(format!("{hash}.{EXTENSION}"))
    }

    pub fn open(&self, key: &str) -> Result<Parts> {
        let mut file = File::open(self.path(key))?;
        let mut header = [0; HEADER.len()];
        file.read_exact(&mut header)?;
        ensure!(&header == HEADER, "another format");
        let size = file.metadata()?.len();
        Ok(Parts { file, size })
    }

    pub fn write(&self, key: &str, parts: &[Vec<u8>]) -> Result<()> {
        let mut bytes = HEADER.to_vec();
        for part in parts {
            bytes.extend((part.len() as u64).to_le_bytes());
            bytes.extend(ContentHash::of(part).to_bytes());
            bytes.extend(part);
        }
        files::create_private_folder(&self.folder)?;
        files::write_private(&self.path(key), &bytes)
    }

    pub(super) fn folder(&self) -> &Path {
        &self.folder
    }

    /// Deletes the oldest files until the rest fit.
    pub(super) fn prune(&self) -> Result<()> {
        let mut found = Vec::new();
        for path in files::walk(&self.folder)? {
            // Another process may be pruning too.
            if path
                .extension()
                .is_some_and(|extension| extension == EXTENSION)
                && let Ok(metadata) = path.metadata()
            {
                found.push((path, metadata));
            }
        }
        found.sort_by_key(|(_, metadata)| metadata.modified().ok());
        let mut kept = 0;
        for (path, metadata) in found.iter().rev() {
            kept += metadata.len();
            if kept > LIMIT && path.exists() {
                std::fs::remove_file(path)?;
            }
        }
        Ok(())
    }
}

impl Parts {
    pub fn read_next(&mut self) -> Result<Vec<u8>> {
        let length = u64::from_le_bytes(self.read_bytes()?);
        let checksum = self.read_bytes()?;
        ensure!(length <= self.size, "damaged");
        let mut part = Vec::with_capacity(length as usize);
        (&self.file).take(length).read_to_end(&mut part)?;
        ensure!(ContentHash::of(&part).to_bytes() == checksum, "damaged");
        Ok(part)
    }

    fn read_bytes<const COUNT: usize>(&mut self) -> Result<[u8; COUNT]> {
        let mut bytes = [0; COUNT];
        self.file.read_exact(&mut bytes)?;
        Ok(bytes)
    }
}

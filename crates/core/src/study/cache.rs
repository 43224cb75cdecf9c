//! A folder of results that can be made again. A file in it that is missing or damaged is simply not found.
//!
//! A file is named by a hash of what it was made from. It starts with its format and version, and each of
//! its parts has a length and a checksum.

use std::fs::File;
use std::io::{Read, Write};
use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use juncture_base::files;
use xxhash_rust::xxh3::{Xxh3, xxh3_64, xxh3_128};

const HEADER: &[u8; 16] = b"juncture-cache-1";
const EXTENSION: &str = "cached";
/// Beyond this many bytes, which hold some 1,500 hours, the oldest files are deleted.
const LIMIT: u64 = 4 << 30;
const READ_BYTES: usize = 1 << 16;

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
        let hash = xxh3_128(format!("{} {key}", self.build).as_bytes());
        self.folder.join(format!("{hash:032x}.{EXTENSION}"))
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
        std::fs::create_dir_all(&self.folder)?;
        files::write_with(&self.path(key), |file| {
            file.write_all(HEADER)?;
            for part in parts {
                file.write_all(&(part.len() as u64).to_le_bytes())?;
                file.write_all(&xxh3_64(part).to_le_bytes())?;
                file.write_all(part)?;
            }
            Ok(())
        })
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
        let length = self.read_number()?;
        let checksum = self.read_number()?;
        ensure!(length <= self.size, "damaged");
        let mut part = Vec::with_capacity(length as usize);
        (&self.file).take(length).read_to_end(&mut part)?;
        ensure!(xxh3_64(&part) == checksum, "damaged");
        Ok(part)
    }

    fn read_number(&mut self) -> Result<u64> {
        let mut bytes = [0; size_of::<u64>()];
        self.file.read_exact(&mut bytes)?;
        Ok(u64::from_le_bytes(bytes))
    }
}

/// A hash of a file's content.
pub fn digest(path: &Path) -> Result<u128> {
    let mut file = File::open(path)?;
    let mut hasher = Xxh3::new();
    let mut buffer = vec![0; READ_BYTES];
    loop {
        match file.read(&mut buffer)? {
            0 => return Ok(hasher.digest128()),
            count => hasher.update(&buffer[..count]),
        }
    }
}

/// A text that changes whenever the file is written, and that takes no reading.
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

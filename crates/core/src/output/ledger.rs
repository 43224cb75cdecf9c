//! A hidden file in a batch's output folder. It says which input owns each output's name, and what was written there.
//!
//! It has a line of JSON for each event, and the last line for a name counts. Paths are relative to the folder, so
//! that a corpus can move together with its outputs.

use std::collections::HashMap;
use std::fs::File;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::{Context, Result};
use juncture_base::{ContentHash, files};
use juncture_formats::project::relative;
use serde::{Deserialize, Serialize};

use super::receipt::{Origin, Receipt, name_of};

const FILE_NAME: &str = ".juncture-ledger";

#[derive(Clone, Serialize, Deserialize)]
struct Entry {
    output: String,
    input: String,
    /// It is `None` while the name is only reserved.
    made: Option<Made>,
}

#[derive(Clone, Serialize, Deserialize)]
struct Made {
    /// A hash of all that went into the output.
    recipe: Option<ContentHash>,
    receipt: Receipt,
}

/// The entries by their outputs in lower case, since some file systems ignore case.
type Entries = HashMap<String, Entry>;

/// Lines that cannot be read are passed over. Their outputs then count as someone else's files.
fn read_entries(folder: &Path) -> Entries {
    let bytes = std::fs::read(folder.join(FILE_NAME)).unwrap_or_default();
    let lines = bytes.split(|&byte| byte == b'\n');
    let entries = lines.filter_map(|line| serde_json::from_slice::<Entry>(line).ok());
    entries
        .map(|entry| (entry.output.to_lowercase(), entry))
        .collect()
}

fn append(mut file: &File, entry: &Entry) -> Result<()> {
    let line = serde_json::to_string(entry)? + "\n";
    file.write_all(line.as_bytes())
        .context("cannot write the output folder's ledger")
}

/// A ledger that gives out names. It is locked while it lives, so that several processes can share a folder.
pub struct Ledger {
    file: Arc<File>,
    folder: PathBuf,
    entries: Entries,
}

impl Ledger {
    /// Makes the folder and its ledger, where they do not exist yet.
    pub fn open(folder: &Path) -> Result<Self> {
        let open = || {
            std::fs::create_dir_all(folder)?;
            File::options()
                .read(true)
                .append(true)
                .create(true)
                .open(folder.join(FILE_NAME))
        };
        let file = open().with_context(|| format!("cannot write in {}", files::shown(folder)))?;
        // Without locks, one process at a time can still use the folder.
        let _ = file.lock();
        Ok(Self {
            file: Arc::new(file),
            folder: folder.to_owned(),
            entries: read_entries(folder),
        })
    }

    /// Gives an input the name that it had before among `names`, or else the first of them, numbered until it is free.
    ///
    /// An input that `stands_for_its_stem` takes over the name of any transcript that has its folder and its stem.
    pub fn claim(
        &mut self,
        input: &Path,
        stands_for_its_stem: bool,
        names: &[PathBuf],
    ) -> Result<Claim> {
        let input_name = relative(input, &self.folder.join(FILE_NAME));
        let entry_at = |name: &Path| self.entries.get(&files::shown(name).to_lowercase());
        let is_own = |entry: &Entry| {
            entry.input == input_name
                || (stands_for_its_stem
                    && files::same_stem(entry.input.as_ref(), input_name.as_ref()))
        };
        let name = match names.iter().find(|name| entry_at(name).is_some_and(is_own)) {
            Some(former) => former.clone(),
            None => files::free_path(&names[0], |name| {
                entry_at(name).is_some_and(|entry| !is_own(entry))
            }),
        };

        let earlier = entry_at(&name).cloned();
        let mut made = earlier.as_ref().and_then(|entry| entry.made.clone());
        if let Some(made) = &mut made
            && earlier
                .as_ref()
                .is_some_and(|entry| entry.input == input_name)
        {
            // The corpus may have moved since.
            made.receipt.source = name_of(input);
        }
        let entry = Entry {
            output: files::shown(&name),
            input: input_name,
            made,
        };
        if earlier.is_none() && input.exists() {
            append(&self.file, &entry)?;
            self.entries
                .insert(entry.output.to_lowercase(), entry.clone());
        }
        Ok(Claim {
            path: self.folder.join(name),
            file: self.file.clone(),
            entry,
            recipe: None,
        })
    }
}

impl Drop for Ledger {
    fn drop(&mut self) {
        let _ = self.file.unlock();
    }
}

/// The name that a ledger has given to one input.
#[derive(Clone)]
pub struct Claim {
    pub path: PathBuf,
    /// A hash of all that goes into the output this time, if that can be told.
    pub recipe: Option<ContentHash>,
    file: Arc<File>,
    entry: Entry,
}

impl Claim {
    /// Whether the output was made by this recipe, and has not changed since.
    pub fn is_done(&self) -> bool {
        self.entry.made.as_ref().is_some_and(|made| {
            self.recipe.is_some()
                && made.recipe == self.recipe
                && ContentHash::of_file(&self.path).ok() == Some(made.receipt.hash)
        })
    }

    pub(super) fn receipt(&self) -> Option<Receipt> {
        Some(self.entry.made.as_ref()?.receipt.clone())
    }

    pub(super) fn record(&self, receipt: Receipt) -> Result<()> {
        let made = Some(Made {
            recipe: self.recipe,
            receipt,
        });
        append(
            &self.file,
            &Entry {
                made,
                ..self.entry.clone()
            },
        )
    }
}

/// Looks files up in the ledgers of the folders that they lie in. Each ledger is read once.
#[derive(Default)]
pub struct Ledgers(HashMap<PathBuf, Entries>);

impl Ledgers {
    pub fn origin_of(&mut self, path: &Path) -> Option<Origin> {
        let (folder, entry) = self.find(path)?;
        Some(Origin {
            hash: entry.made?.receipt.hash,
            input: folder.join(entry.input),
        })
    }

    pub(super) fn receipt_of(&mut self, path: &Path) -> Option<Receipt> {
        Some(self.find(&files::resolved(path))?.1.made?.receipt)
    }

    fn find(&mut self, path: &Path) -> Option<(PathBuf, Entry)> {
        path.ancestors().skip(1).find_map(|folder| {
            let entries = self
                .0
                .entry(folder.to_owned())
                .or_insert_with(|| read_entries(folder));
            let name = files::shown(path.strip_prefix(folder).ok()?).to_lowercase();
            Some((folder.to_owned(), entries.get(&name)?.clone()))
        })
    }
}

//! A hidden file in a batch's output folder. It says which input owns each output's name, and what
//! the output was made from.
//!
//! It is locked while names are given out, so separate processes can share a folder. Each line has
//! the format's version, an owner, a recipe and a name. The last line for a name counts.

use std::collections::{HashMap, HashSet};
use std::fs::File;
use std::io::{Read, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use juncture_base::files;
use juncture_core::recording;
use juncture_learn::hash_text;

const FILE_NAME: &str = ".juncture-ledger";
const VERSION: &str = "1";
/// The recipe of an output that has a name but has not been made.
const NOT_MADE: u64 = 0;

/// A text that changes when the file does.
pub fn stamp(path: &Path) -> String {
    let metadata = std::fs::metadata(path).ok();
    let size_and_time = metadata.map(|file| (file.len(), file.modified().ok()));
    format!("{size_and_time:?}")
}

/// What the ledger says about one output.
#[derive(Clone, Copy)]
struct Entry {
    /// A hash of the input's path.
    owner: u64,
    /// The recipe that the output was last made by.
    recipe: u64,
}

/// The entries by the names of their outputs, in lower case.
type Entries = HashMap<String, Entry>;

/// An input, and the output that it has claimed.
pub struct Job {
    pub input: PathBuf,
    pub output: PathBuf,
    /// The output's name in the folder.
    name: String,
    entry: Entry,
}

impl Job {
    /// Whether the output was made with these settings, and no file has changed since.
    pub fn is_done(&self, settings: &str) -> bool {
        self.entry.recipe == self.recipe(settings)
    }

    /// A hash of the program's version, the settings, and the files as they are now.
    fn recipe(&self, settings: &str) -> u64 {
        let audio_stamps: Vec<String> = recording::audio_beside(&self.input, &[])
            .iter()
            .map(|audio| stamp(audio))
            .collect();
        hash_text(&format!(
            "{} {settings} {} {audio_stamps:?} {}",
            env!("CARGO_PKG_VERSION"),
            stamp(&self.input),
            stamp(&self.output)
        ))
    }
}

pub struct Ledger {
    file: File,
    folder: PathBuf,
}

impl Ledger {
    /// Makes the folder and its ledger, where they do not exist yet.
    pub fn open(folder: &Path) -> std::io::Result<Self> {
        std::fs::create_dir_all(folder)?;
        let file = File::options()
            .read(true)
            .append(true)
            .create(true)
            .open(folder.join(FILE_NAME))?;
        Ok(Self {
            file,
            folder: folder.to_owned(),
        })
    }

    /// Gives each input the name of its output. An input that is listed twice gets one job.
    pub fn claim(&self, inputs: Vec<PathBuf>, extension: &str) -> Result<Vec<Job>> {
        self.claim_under_lock(inputs, extension)
            .with_context(|| self.folder.join(FILE_NAME).display().to_string())
    }

    /// Records that the job's output has just been made with these settings.
    pub fn record(&self, job: &Job, settings: &str) -> Result<()> {
        let entry = Entry {
            owner: job.entry.owner,
            recipe: job.recipe(settings),
        };
        self.append(&job.name, entry)
    }

    fn claim_under_lock(&self, inputs: Vec<PathBuf>, extension: &str) -> Result<Vec<Job>> {
        self.file.lock()?;
        let mut entries = self.entries()?;
        let mut jobs = Vec::new();
        let mut owners_with_job = HashSet::new();
        for input in inputs {
            let owner = path_hash(&input);
            let name = available_name(&entries, &input, owner, extension);
            let key = name.to_lowercase();
            let known = entries.get(&key).copied();
            let entry = known.unwrap_or(Entry {
                owner,
                recipe: NOT_MADE,
            });
            if known.is_none() && input.exists() {
                entries.insert(key, entry);
                self.append(&name, entry)?;
            }

            let is_first_mention = owners_with_job.insert(owner);
            if is_first_mention {
                jobs.push(Job {
                    input,
                    output: self.folder.join(&name),
                    name,
                    entry,
                });
            }
        }
        self.file.unlock()?;
        Ok(jobs)
    }

    /// Lines that cannot be read are passed over.
    fn entries(&self) -> Result<Entries> {
        let mut text = String::new();
        (&self.file).read_to_string(&mut text)?;
        Ok(text.lines().filter_map(parse_line).collect())
    }

    fn append(&self, name: &str, entry: Entry) -> Result<()> {
        let line = format!("{VERSION}\t{}\t{}\t{name}\n", entry.owner, entry.recipe);
        (&self.file).write_all(line.as_bytes())?;
        Ok(())
    }
}

fn parse_line(line: &str) -> Option<(String, Entry)> {
    let fields: Vec<&str> = line.splitn(4, '\t').collect();
    let [VERSION, owner, recipe, name] = fields[..] else {
        return None;
    };
    let entry = Entry {
        owner: owner.parse().ok()?,
        recipe: recipe.parse().ok()?,
    };
    Some((name.to_lowercase(), entry))
}

fn path_hash(input: &Path) -> u64 {
    let path = input.canonicalize().unwrap_or_else(|_| input.to_owned());
    hash_text(&path.to_string_lossy())
}

/// The first of `STEM`, `STEM-2` and so on that no other input owns, with the extension.
fn available_name(entries: &Entries, input: &Path, owner: u64, extension: &str) -> String {
    let stem = files::stem(input).replace('\n', " ");
    let mut name = format!("{stem}.{extension}");
    let mut number = 1;
    while let Some(entry) = entries.get(&name.to_lowercase())
        && entry.owner != owner
    {
        number += 1;
        name = format!("{stem}-{number}.{extension}");
    }
    name
}

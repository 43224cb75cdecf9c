//! What Juncture remembers of each file that it wrote, so as to know later whether someone has changed it.
//!
//! Each receipt is a small file in Juncture's folder. A batch keeps its receipts in its ledger instead.

use std::path::{Path, PathBuf};
use std::time::Duration;

use juncture_base::{ContentHash, files};
use serde::{Deserialize, Serialize};

const FOLDER: &str = "outputs";
/// A receipt whose file is gone is deleted after this time. Until then the file's disk may only be unplugged.
const KEPT_FOR: Duration = Duration::from_secs(90 * 24 * 3600);

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Receipt {
    pub hash: ContentHash,
    pub content: Content,
    /// The absolute path of the file that it was made from.
    pub source: String,
}

/// What a written file holds, which says what may replace it.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Content {
    /// A table, a figure, a clip or a model.
    Derived,
    /// A transcript without a person's tags.
    Transcript,
    /// A transcript with a copy of the tags that its source came with.
    FileTags,
    /// A transcript with a copy of the tags that a person set in Juncture.
    Decisions,
    /// Someone's ELAN file or TextGrid, which was given back whole in its own place.
    Original,
}

#[derive(Serialize, Deserialize)]
struct Stored {
    output: String,
    receipt: Receipt,
}

/// The one absolute name of a file, as text.
pub fn name_of(path: &Path) -> String {
    files::shown(files::resolved(path))
}

fn place_of(output: &Path, home: &Path) -> PathBuf {
    home.join(FOLDER)
        .join(ContentHash::of(name_of(output)).to_string())
}

fn read(place: &Path) -> Option<Stored> {
    serde_json::from_slice(&std::fs::read(place).ok()?).ok()
}

impl Receipt {
    pub fn load(output: &Path, home: &Path) -> Option<Self> {
        Some(read(&place_of(output, home))?.receipt)
    }

    /// A receipt that cannot be stored costs no work: the file is then kept as if it were someone else's.
    pub fn store(self, output: &Path, home: &Path) {
        // The folder is tidied after one write in 256.
        if self.hash.to_string().ends_with("00") {
            remove_stale(home);
        }
        let stored = Stored {
            output: name_of(output),
            receipt: self,
        };
        if let Ok(json) = serde_json::to_vec(&stored) {
            let _ = files::write_private(&place_of(output, home), &json);
        }
    }
}

fn remove_stale(home: &Path) {
    for place in files::walk(&home.join(FOLDER)).unwrap_or_default() {
        let written = place.metadata().and_then(|metadata| metadata.modified());
        let is_old = written.is_ok_and(|time| time.elapsed().is_ok_and(|age| age > KEPT_FOR));
        if is_old && !read(&place).is_some_and(|stored| Path::new(&stored.output).exists()) {
            let _ = std::fs::remove_file(place);
        }
    }
}

/// A transcript that Juncture wrote.
pub struct Origin {
    /// The file that it was made from.
    pub input: PathBuf,
    /// Its hash as it was written.
    pub hash: ContentHash,
}

/// What the file was made from, if Juncture wrote it outside a batch.
pub fn origin_of(file: &Path, home: &Path) -> Option<Origin> {
    let receipt = Receipt::load(file, home)?;
    Some(Origin {
        input: receipt.source.into(),
        hash: receipt.hash,
    })
}

/// Whether the file that has this `hash` is a transcript that Juncture wrote without any person's tags.
pub fn is_models_output(file: &Path, hash: ContentHash, home: &Path) -> bool {
    Receipt::load(file, home)
        .is_some_and(|receipt| receipt.hash == hash && receipt.content == Content::Transcript)
}

//! Where the test data lies, and scoring against it.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};

use serde_json::Value;

use crate::harness::*;

/// The layers as `juncture score` names them.
pub const LAYERS: [&str; 4] = ["su", "ip_edit", "edit", "filler"];

pub fn variable(name: &str) -> String {
    std::env::var(name).unwrap_or_else(|_| panic!("set {name}, or use scripts/test-outside"))
}

pub fn data(path: &str) -> PathBuf {
    Path::new(&variable("JUNCTURE_DATA")).join(path)
}

pub fn tables(path: &str) -> PathBuf {
    Path::new(&variable("JUNCTURE_TABLES")).join(path)
}

/// A folder's files whose names end so, in order.
pub fn files(folder: &Path, ending: &str) -> Vec<PathBuf> {
    let entries = folder.read_dir().unwrap();
    let mut files: Vec<PathBuf> = entries.map(|entry| entry.unwrap().path()).collect();
    files.retain(|path| path.to_string_lossy().ends_with(ending));
    files.sort();
    assert!(!files.is_empty(), "{} has no {ending}", folder.display());
    files
}

/// What `juncture score --json` prints.
pub struct Score(Value);

impl Score {
    pub fn new(reference: &Path, hypothesis: &Path) -> Self {
        let json = juncture(args!["score", reference, hypothesis, "--json"]);
        Self(serde_json::from_str(&json).unwrap())
    }

    /// Tags a folder of word tables, and scores the result against them.
    pub fn of_model(model: impl AsRef<OsStr>, corpus: &Path) -> Self {
        let out = Folder::new();
        juncture(args![
            "detect",
            corpus,
            "--model",
            model,
            "--out-dir",
            out.path()
        ]);
        Self::new(corpus, out.path())
    }

    pub fn get(&self, layer: &str, key: &str) -> f64 {
        self.0[layer][key].as_f64().unwrap()
    }

    /// The slot error rate of each of the `LAYERS`.
    pub fn error_rates(&self) -> [f64; 4] {
        LAYERS.map(|layer| self.get(layer, "ser"))
    }

    pub fn calibration_error(&self) -> f64 {
        self.0["calibration_error"].as_f64().unwrap()
    }
}

//! The model that was last used, shared by the jobs so that it is read once.

use std::path::Path;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::SystemTime;

use anyhow::Result;
use juncture_detect::Model;

#[derive(Clone, Default)]
pub struct ModelCache(Arc<Mutex<Option<Loaded>>>);

struct Loaded {
    key: Key,
    model: Arc<Model>,
}

/// A file that is written again, here or by another program, gets another key.
#[derive(PartialEq)]
struct Key {
    name: String,
    file: Option<Stamp>,
    acoustic_file: Option<Stamp>,
}

#[derive(PartialEq)]
struct Stamp {
    modified: SystemTime,
    bytes: u64,
}

fn stamp(path: &Path) -> Option<Stamp> {
    let metadata = path.metadata().ok()?;
    Some(Stamp {
        modified: metadata.modified().ok()?,
        bytes: metadata.len(),
    })
}

impl ModelCache {
    /// `name` is a bundled model's name or a model file's path.
    pub fn get(&self, name: &str) -> Result<Arc<Model>> {
        let path = Path::new(name);
        let key = Key {
            name: name.to_owned(),
            file: stamp(path),
            acoustic_file: stamp(&path.with_extension("acoustic.json")),
        };
        let mut last = self.lock();
        if let Some(loaded) = &*last
            && loaded.key == key
        {
            return Ok(loaded.model.clone());
        }
        let model = Arc::new(Model::load(name)?);
        *last = Some(Loaded {
            key,
            model: model.clone(),
        });
        Ok(model)
    }

    /// Some file systems keep times too coarsely to show a rewrite, so a writer calls this.
    pub fn clear(&self) {
        *self.lock() = None;
    }

    fn lock(&self) -> MutexGuard<'_, Option<Loaded>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

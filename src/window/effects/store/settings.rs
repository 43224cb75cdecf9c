//! The settings on disk.

use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use anyhow::Result;
use juncture_base::files;
use juncture_editor::message::Event;
use juncture_editor::state::{SettingChange, Settings};

pub struct SettingsFile {
    path: PathBuf,
    /// The settings as they were last read or written here.
    known: Settings,
}

impl SettingsFile {
    pub fn new(home: &Path) -> Self {
        Self {
            path: home.join("settings.json"),
            known: Settings::default(),
        }
    }

    pub fn known(&self) -> &Settings {
        &self.known
    }

    /// Reads the file, if there is one. One that cannot be read is moved aside, and a notice is returned.
    pub fn load(&mut self) -> Option<String> {
        let cause = match std::fs::read(&self.path) {
            Ok(bytes) => match serde_json::from_slice(&bytes) {
                Ok(settings) => {
                    self.known = settings;
                    self.migrate_word_list();
                    return None;
                }
                Err(error) => error.to_string(),
            },
            Err(error) if is_absence(error.kind()) => return None,
            Err(error) => error.to_string(),
        };
        let aside = files::free_path(&self.path.with_extension("damaged.json"), Path::exists);
        let outcome = match std::fs::rename(&self.path, &aside) {
            Ok(()) => format!("The file is kept as {}.", aside.display()),
            Err(error) => format!("It could not be moved aside either: {error}."),
        };
        let path = self.path.display();
        Some(format!("{path} cannot be read: {cause}.\n{outcome}"))
    }

    /// Earlier releases wrote a list of filled pauses here as the way to work in another language. It gives way to
    /// the default models, and its file stays.
    fn migrate_word_list(&mut self) {
        let word_list = files::resolved(files::folder_of(&self.path)).join("word-list.model");
        if Path::new(&self.known.model) == word_list {
            self.known.model = Settings::default().model;
        }
    }

    /// Applies a change to what is on disk now, so that another window's changes stay.
    pub fn store(&mut self, change: SettingChange) -> Option<Event> {
        let notice = self.load().map(Event::SettingsReset);
        let mut changed = self.known.clone();
        changed.apply(change);
        if let Err(error) = self.write(&changed) {
            let status = format!("the settings are not kept: {error:#}");
            return notice.or(Some(Event::Status(status)));
        }
        self.known = changed;
        notice
    }

    fn write(&self, settings: &Settings) -> Result<()> {
        files::write_private(&self.path, &serde_json::to_vec_pretty(settings)?)
    }
}

fn is_absence(kind: ErrorKind) -> bool {
    matches!(kind, ErrorKind::NotFound | ErrorKind::NotADirectory)
}

#[cfg(test)]
mod tests {
    use juncture_core::{Language, ModelChoice};
    use juncture_editor::state::Switch;
    use juncture_testing::Folder;

    use super::*;

    #[test]
    fn each_damaged_file_is_kept_under_a_name_of_its_own() {
        let home = Folder::new();
        let damages = [
            ("{\"dark\": tru", "settings.damaged.json"),
            ("{\"zoom\": \"big\"}", "settings.damaged-2.json"),
            ("", "settings.damaged-3.json"),
        ];
        for (text, aside) in damages {
            std::fs::write(home.join("settings.json"), text).unwrap();
            let notice = SettingsFile::new(home.path()).load().unwrap();
            assert!(
                notice.contains("line 1") && notice.contains(aside),
                "{notice}"
            );
            assert_eq!(std::fs::read_to_string(home.join(aside)).unwrap(), text);
        }
        assert_eq!(SettingsFile::new(home.path()).load(), None);
    }

    #[test]
    fn a_word_list_that_was_stored_as_the_model_gives_way_to_the_default_models() {
        let home = Folder::new();
        let model = files::resolved(home.path()).join("word-list.model");
        let stored = serde_json::json!({ "model": model, "filled_pauses": "tja" });
        home.write("settings.json", stored.to_string());
        let mut file = SettingsFile::new(home.path());
        assert_eq!(file.load(), None);
        assert_eq!(file.known().models(), ModelChoice::default());
    }

    #[test]
    fn a_model_file_that_was_stored_for_all_languages_stays_theirs_until_another_is_chosen() {
        let home = Folder::new();
        home.write("settings.json", r#"{"model": "own.model"}"#);
        let mut file = SettingsFile::new(home.path());
        file.load();
        assert_eq!(file.known().models(), ModelChoice::new("own.model"));
        file.store(SettingChange::Model(Language::ENGLISH, "kim2004".into()));
        let models = file.known().models();
        assert_eq!(
            [models.english, models.other_languages],
            ["kim2004", "own.model"]
        );
    }

    #[test]
    fn a_change_leaves_what_others_stored() {
        let home = Folder::new();
        let mut file = SettingsFile::new(home.path());
        file.load();
        let later = r#"{"version": 2, "tree": true, "from_a_later_version": [1]}"#;
        std::fs::write(&file.path, later).unwrap();

        assert!(
            file.store(SettingChange::Switch(Switch::Dark, true))
                .is_none()
        );
        let stored: serde_json::Value =
            serde_json::from_slice(&std::fs::read(&file.path).unwrap()).unwrap();
        assert_eq!(stored["dark"], true);
        assert_eq!(stored["tree"], true);
        assert_eq!(stored["version"], 2);
        assert_eq!(stored["from_a_later_version"][0], 1);
    }
}

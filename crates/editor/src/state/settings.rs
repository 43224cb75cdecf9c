//! Preferences, recent files, and where each transcript's project was saved.

use std::collections::BTreeMap;
use std::path::PathBuf;

use juncture_core::{Language, ModelChoice, SavedProjects};
use juncture_detect::{ENGLISH_MODEL, MULTILINGUAL_MODEL, find_bundled};
use serde::{Deserialize, Serialize};

const VERSION: u32 = 1;
const RECENT_FILES: usize = 8;
const SMALLEST_ZOOM: f32 = 0.6;
const LARGEST_ZOOM: f32 = 3.0;

/// The keys that a person chose, such as "Ctrl+K", by the label of their command.
pub type CustomKeys = BTreeMap<String, Vec<String>>;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Settings {
    version: u32,
    pub dark: bool,
    pub spectrogram: bool,
    pub semitones: bool,
    pub by_speaker: bool,
    pub clean: bool,
    pub inspector: bool,
    pub follow: bool,
    pub listen: bool,
    pub tree: bool,
    pub candidates: bool,
    pub formants: bool,
    /// Whether a speech model that is on the disk listens for the ends of sentences unasked.
    pub background_listening: bool,
    /// The lanes that are shown.
    pub waveform: bool,
    pub pitch: bool,
    pub word_rows: bool,
    pub tiers: bool,
    pub phrasing: bool,
    /// Whether the transcript fills the window.
    pub text_only: bool,
    /// Whether the review goes through the queue, and not through the pass.
    pub queue: bool,
    pub one_speaker: bool,
    /// Whether the buttons of the tags that no model predicts are shown even where the file has none.
    pub whole_scheme: bool,
    /// Whether the demo opens with the tour.
    pub tour: bool,
    /// The name of the input to record from. With `None`, it is the system's default.
    pub microphone: Option<String>,
    /// The annotator's name, which projects record. It may be empty.
    pub annotator: String,
    pub keys: CustomKeys,
    zoom: f32,
    /// The width and height of the window when it was last closed, in the system's points.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub window_size: Option<[f32; 2]>,
    /// The model for English: a bundled model's name, or the path of a model file.
    pub model: String,
    /// The model for all other languages. Earlier releases stored none, and used a chosen file for every language.
    other_model: Option<String>,
    /// The pronouncing dictionary of each language, by its code.
    dictionaries: BTreeMap<String, PathBuf>,
    /// The files that were opened together, the latest first.
    pub recent: Vec<Vec<PathBuf>>,
    pub projects: SavedProjects,
    /// The fields that another version stored. They are kept so that they are written back.
    #[serde(flatten)]
    unknown: serde_json::Map<String, serde_json::Value>,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            version: VERSION,
            dark: false,
            spectrogram: false,
            semitones: false,
            by_speaker: false,
            clean: false,
            inspector: true,
            follow: true,
            listen: true,
            tree: false,
            candidates: false,
            formants: false,
            background_listening: true,
            phrasing: false,
            waveform: true,
            pitch: true,
            word_rows: true,
            tiers: true,
            text_only: false,
            queue: false,
            one_speaker: false,
            whole_scheme: false,
            tour: true,
            microphone: None,
            annotator: String::new(),
            keys: CustomKeys::new(),
            zoom: 1.0,
            window_size: None,
            model: ENGLISH_MODEL.to_owned(),
            other_model: None,
            dictionaries: BTreeMap::new(),
            recent: Vec::new(),
            projects: SavedProjects::new(),
            unknown: serde_json::Map::new(),
        }
    }
}

/// A setting that is on or off.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Switch {
    Dark,
    Spectrogram,
    Semitones,
    BySpeaker,
    Clean,
    Inspector,
    Follow,
    Listen,
    Tree,
    Candidates,
    Formants,
    BackgroundListening,
    Phrasing,
    Waveform,
    Pitch,
    WordRows,
    Tiers,
    TextOnly,
    Queue,
    OneSpeaker,
    WholeScheme,
    Tour,
}

/// Settings are stored one change at a time, so that two windows do not undo each other's.
#[derive(Clone, Debug, PartialEq)]
pub enum SettingChange {
    Switch(Switch, bool),
    Zoom(f32),
    WindowSize([f32; 2]),
    /// Chooses the model for English or, given any other language, for all the others.
    Model(Language, String),
    Dictionary(Language, PathBuf),
    Annotator(String),
    Microphone(Option<String>),
    /// Sets the keys of the command with this label. `None` brings back the usual ones.
    Keys(&'static str, Option<Vec<String>>),
    /// These files were opened together.
    Recent(Vec<PathBuf>),
    Project {
        transcript: PathBuf,
        project: PathBuf,
    },
}

impl Settings {
    /// The size of everything in the window, where 1 is normal.
    pub fn zoom(&self) -> f32 {
        self.zoom.clamp(SMALLEST_ZOOM, LARGEST_ZOOM)
    }

    pub fn models(&self) -> ModelChoice {
        let other_languages = match &self.other_model {
            Some(model) => model,
            None if find_bundled(&self.model).is_none() => &self.model,
            None => MULTILINGUAL_MODEL,
        };
        ModelChoice {
            english: self.model.clone(),
            other_languages: other_languages.to_owned(),
        }
    }

    pub fn dictionary(&self, language: Language) -> Option<PathBuf> {
        self.dictionaries.get(language.code()).cloned()
    }

    /// The formants are drawn over it.
    pub fn shows_spectrogram(&self) -> bool {
        self.spectrogram || self.formants
    }

    pub fn is_on(&self, switch: Switch) -> bool {
        match switch {
            Switch::Dark => self.dark,
            Switch::Spectrogram => self.spectrogram,
            Switch::Semitones => self.semitones,
            Switch::BySpeaker => self.by_speaker,
            Switch::Clean => self.clean,
            Switch::Inspector => self.inspector,
            Switch::Follow => self.follow,
            Switch::Listen => self.listen,
            Switch::Tree => self.tree,
            Switch::Candidates => self.candidates,
            Switch::Formants => self.formants,
            Switch::BackgroundListening => self.background_listening,
            Switch::Phrasing => self.phrasing,
            Switch::Waveform => self.waveform,
            Switch::Pitch => self.pitch,
            Switch::WordRows => self.word_rows,
            Switch::Tiers => self.tiers,
            Switch::TextOnly => self.text_only,
            Switch::Queue => self.queue,
            Switch::OneSpeaker => self.one_speaker,
            Switch::WholeScheme => self.whole_scheme,
            Switch::Tour => self.tour,
        }
    }

    fn switch_mut(&mut self, switch: Switch) -> &mut bool {
        match switch {
            Switch::Dark => &mut self.dark,
            Switch::Spectrogram => &mut self.spectrogram,
            Switch::Semitones => &mut self.semitones,
            Switch::BySpeaker => &mut self.by_speaker,
            Switch::Clean => &mut self.clean,
            Switch::Inspector => &mut self.inspector,
            Switch::Follow => &mut self.follow,
            Switch::Listen => &mut self.listen,
            Switch::Tree => &mut self.tree,
            Switch::Candidates => &mut self.candidates,
            Switch::Formants => &mut self.formants,
            Switch::BackgroundListening => &mut self.background_listening,
            Switch::Phrasing => &mut self.phrasing,
            Switch::Waveform => &mut self.waveform,
            Switch::Pitch => &mut self.pitch,
            Switch::WordRows => &mut self.word_rows,
            Switch::Tiers => &mut self.tiers,
            Switch::TextOnly => &mut self.text_only,
            Switch::Queue => &mut self.queue,
            Switch::OneSpeaker => &mut self.one_speaker,
            Switch::WholeScheme => &mut self.whole_scheme,
            Switch::Tour => &mut self.tour,
        }
    }

    pub fn apply(&mut self, change: SettingChange) {
        match change {
            SettingChange::Switch(switch, on) => *self.switch_mut(switch) = on,
            SettingChange::Zoom(zoom) => self.zoom = zoom.clamp(SMALLEST_ZOOM, LARGEST_ZOOM),
            SettingChange::WindowSize(size) => self.window_size = Some(size),
            SettingChange::Model(Language::ENGLISH, model) => {
                self.other_model = Some(self.models().other_languages);
                self.model = model;
            }
            SettingChange::Model(_, model) => self.other_model = Some(model),
            SettingChange::Dictionary(language, file) => {
                _ = self.dictionaries.insert(language.code().to_owned(), file)
            }
            SettingChange::Annotator(name) => self.annotator = name,
            SettingChange::Microphone(name) => self.microphone = name,
            SettingChange::Keys(label, Some(keys)) => _ = self.keys.insert(label.to_owned(), keys),
            SettingChange::Keys(label, None) => _ = self.keys.remove(label),
            SettingChange::Recent(files) => {
                self.recent.retain(|entry| entry.first() != files.first());
                self.recent.insert(0, files);
                self.recent.truncate(RECENT_FILES);
            }
            SettingChange::Project {
                transcript,
                project,
            } => {
                self.projects.insert(transcript, project);
            }
        }
    }
}

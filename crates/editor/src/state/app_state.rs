//! The whole state of the window.

use std::collections::HashMap;
use std::path::PathBuf;

use anyhow::{Context, Result};
use juncture_base::{Diagnostic, DiagnosticKind};
use juncture_core::Language;

use super::clock::Clock;
use super::dialog::Dialog;
use super::jobs::Jobs;
use super::live::Live;
use super::names::Names;
use super::note::Note;
use super::playback::Playback;
use super::request::ClosingAction;
use super::session::Session;
use super::settings::Settings;
use super::study::{CorpusKey, Scope, SearchKey, Study};
use super::tour::TourStep;
use super::typing::Typing;
use super::work_list::WorkList;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Page {
    #[default]
    Workbench,
    Statistics,
    Search,
    Presentation,
    Folder,
}

#[derive(Default)]
pub struct State {
    pub settings: Settings,
    /// The open recording.
    pub session: Option<Session>,
    /// The recording that is being made. While there is one, no session is open.
    pub live: Option<Live>,
    /// Counts the sessions and their changes of audio, so that the views can drop their caches.
    pub audio_changes: u64,
    pub work_list: WorkList,
    pub study: Study,
    pub names: Names,
    /// The names of the files that each of these folders should have, as a comparison of two annotators showed.
    pub expected_files: HashMap<PathBuf, Vec<PathBuf>>,
    pub jobs: Jobs,
    pub playback: Playback,
    pub page: Page,
    pub tour: Option<TourStep>,
    /// The open dialogs. The last one is on top.
    pub dialogs: Vec<Dialog>,
    /// The action that waits for unsaved work to be saved or discarded.
    pub pending: Option<ClosingAction>,
    /// The answer to the last command, for the status bar.
    pub status: String,
    /// Warnings, shown until they are dismissed.
    pub notes: Vec<Note>,
    /// Goes up by one whenever the views are to scroll the selection into view.
    pub reveal_requests: u64,
    /// Goes up by one whenever the search field is to get the keyboard's focus.
    pub find_requests: u64,
    pub clock: Clock,
    /// The file in which the pass is to continue, as soon as it is open and tagged.
    pub pass_continues_in: Option<PathBuf>,
    /// Whether the pass is to confirm its segment as it continues.
    pub pass_accepts: bool,

    /// Whether the window is closing, with nothing left to ask or to wait for.
    pub closing: bool,
}

impl State {
    /// The open session, or the error for a command that needs one.
    pub(crate) fn open_session(&mut self) -> Result<&mut Session> {
        self.session.as_mut().context("open a transcript first")
    }

    /// The caret, while keys type and do not tag.
    pub fn typing(&self) -> Option<&Typing> {
        self.session.as_ref()?.typing.as_ref()
    }

    pub fn is_unsaved(&self) -> bool {
        self.session.as_ref().is_some_and(Session::is_unsaved)
    }

    /// The open file's place in the work list.
    pub fn place_in_work_list(&self) -> Option<usize> {
        self.work_list.place_of(&self.session.as_ref()?.source)
    }

    /// The open file's place among those that are adjudicated.
    pub fn place_in_adjudication(&self) -> Option<usize> {
        let agreement = self.work_list.agreement.as_ref()?;
        agreement.place_of(&self.session.as_ref()?.source)
    }

    /// The folder that statistics and searches go through, or `None` if they take the open file alone.
    pub fn studied_folder(&self) -> Option<&PathBuf> {
        self.work_list
            .folder
            .as_ref()
            .filter(|_| self.study.scope == Scope::Folder)
    }

    pub fn corpus_key(&self) -> Option<CorpusKey> {
        let session = self.session.as_ref()?;
        Some(CorpusKey {
            folder: self.studied_folder().cloned(),
            counting: self.study.counting,
            models: self.settings.models(),
            refreshes: self.study.refreshes,
            audio_changes: self.audio_changes,
            revision: session.editor.revision().any,
            prosody: session.measured.prosody.latest_key().copied(),
        })
    }

    pub fn search_key(&self) -> Option<SearchKey> {
        Some(SearchKey {
            corpus: self.corpus_key()?,
            form: self.study.form.clone(),
        })
    }

    /// The pronouncing dictionary that was chosen for the open file's language.
    pub fn dictionary(&self) -> Option<std::path::PathBuf> {
        self.settings.dictionary(self.session.as_ref()?.language)
    }

    /// The model that tags the open recording, or that would tag an English one if none is open.
    pub fn model(&self) -> String {
        let language = self
            .session
            .as_ref()
            .map_or(Language::ENGLISH, |session| session.language);
        self.settings.models().for_language(language).to_owned()
    }

    /// Shows a note, unless it is shown already.
    pub fn note(&mut self, note: Note) {
        if !self.notes.contains(&note) {
            self.notes.push(note);
        }
    }

    pub(crate) fn note_all(&mut self, diagnostics: Vec<Diagnostic>) {
        for diagnostic in diagnostics {
            self.note(Note::Diagnostic(diagnostic));
        }
    }

    pub(crate) fn withdraw_note(&mut self, note: &Note) {
        self.notes.retain(|shown| shown != note);
    }

    pub(crate) fn withdraw_diagnostics(&mut self, kinds: &[DiagnosticKind]) {
        self.notes
            .retain(|note| note.kind().is_none_or(|kind| !kinds.contains(&kind)));
    }

    pub(crate) fn show_error(&mut self, error: &anyhow::Error) {
        self.dialogs.push(Dialog::Error(format!("{error:#}")));
    }

    pub fn title(&self) -> String {
        if self.live.as_ref().is_some_and(|live| !live.is_finishing) {
            return "● Recording – Juncture".to_owned();
        }
        match &self.session {
            None => "Juncture".to_owned(),
            Some(session) if session.is_unsaved() => format!("• {} – Juncture", session.title()),
            Some(session) => format!("{} – Juncture", session.title()),
        }
    }
}

//! Hands each effect to what can carry it out.

use std::path::PathBuf;

use anyhow::Result;
use eframe::egui::{Context, ViewportCommand};
use juncture_editor::effect::Effect;
use juncture_editor::message::{Event, FileEvent, LiveEvent, Message, Restored};
use juncture_editor::state::Note;

use super::browser::Browser;
use super::manual::show_manual;
use super::sound::{Microphone, Player};
use super::store::{self, Autosave, ProjectGuard, SettingsFile};
use super::tasks::{self, JobContext};
use super::threads::Threads;

pub struct Effects {
    ctx: Context,
    shared: JobContext,
    settings: SettingsFile,
    project: ProjectGuard,
    autosave: Option<Autosave>,
    browser: Option<Browser>,
    pub threads: Threads,
    pub player: Player,
}

impl Effects {
    /// `home` is the folder of the settings and of unsaved work.
    pub fn new(ctx: &Context, home: PathBuf) -> Self {
        let woken = ctx.clone();
        Self {
            ctx: ctx.clone(),
            settings: SettingsFile::new(&home),
            project: ProjectGuard::new(&home),
            shared: JobContext::new(home),
            autosave: None,
            browser: None,
            threads: Threads::new(ctx),
            player: Player::new(move || woken.request_repaint()),
        }
    }

    /// Reads what earlier runs left behind.
    pub fn start(&mut self) -> Vec<Event> {
        let complaint = self.settings.load();
        let restored = Restored {
            settings: self.settings.known().clone(),
            recoverable_work: store::recoverable_work(&self.shared.home),
        };
        let mut events = vec![Event::Started(Box::new(restored))];
        events.extend(complaint.map(Event::SettingsReset));
        events
    }

    /// Returns the answer, if the effect has one at once.
    pub fn run(&mut self, effect: Effect) -> Option<Event> {
        match self.try_run(effect) {
            Ok(answer) => answer,
            Err(error) => Some(Event::Failed(error)),
        }
    }

    fn try_run(&mut self, effect: Effect) -> Result<Option<Event>> {
        let home = &self.shared.home;
        let answer = |event: FileEvent| Ok(Some(Event::File(event)));
        match effect {
            Effect::Start(id, task) => {
                let work = tasks::prepare(task, self.shared.clone());
                self.threads.start(id, work);
            }
            Effect::Stop(id) => self.threads.stop(id),
            Effect::Browse(picking) => self.browser = Some(Browser::open(&picking)),
            Effect::Examine(request) => {
                let contents = tasks::examine(&request.files);
                return answer(FileEvent::Examined(request, contents));
            }
            Effect::LookAtSource(path) => {
                return answer(FileEvent::SourceSeen(juncture_base::files::stamp(&path)));
            }
            Effect::UnpackDemo => {
                return answer(FileEvent::DemoUnpacked(store::unpack_demo(home)?));
            }
            Effect::StartAutosave {
                project,
                transcript,
                recovered_from,
            } => {
                let to_window = self.threads.to_window();
                let warn =
                    move |note| to_window.send(Message::Event(Event::Note(Note::Text(note))));
                self.autosave = Some(Autosave::start(home, recovered_from, transcript, warn));
                return Ok(self.project.take(&project).map(Note::Text).map(Event::Note));
            }
            Effect::Autosave { changes, unsaved } => {
                if let Some(autosave) = &self.autosave {
                    autosave.send(changes, unsaved);
                }
            }
            Effect::StopAutosave => {
                self.autosave = None;
                self.project.release();
            }
            Effect::Save(saving) => return answer(self.project.save(saving)?),
            Effect::DeleteRecoveryFile(path) => store::delete_recovery_file(&path)?,
            Effect::KeepConventions(conventions, file) => {
                conventions.keep(&file)?;
                return answer(FileEvent::ConventionsKept(file));
            }
            Effect::StoreSetting(change) => return Ok(self.settings.store(change)),
            Effect::Play(playing) => {
                return Ok(Some(match self.player.play(playing) {
                    Ok(()) => self.sound_report(),
                    Err(error) => Event::Status(format!("{error:#}")),
                }));
            }
            Effect::StopPlaying => self.player.stop(),
            Effect::CopyText(text) => self.ctx.copy_text(text),
            Effect::ListMicrophones => {
                return Ok(Some(Event::Live(LiveEvent::Microphones(
                    Microphone::names()?,
                ))));
            }
            Effect::ShowManual => return Ok(Some(Event::Status(show_manual(home)?))),
            Effect::CloseWindow => self.ctx.send_viewport_cmd(ViewportCommand::Close),
        }
        Ok(None)
    }

    /// What the jobs and the player have to report since the last call.
    pub fn poll(&mut self) -> Vec<Message> {
        let mut messages = self.threads.poll();
        if let Some(trouble) = self.player.check() {
            messages.push(Message::Event(Event::Note(Note::Text(trouble))));
        }
        messages.push(Message::Event(self.sound_report()));
        messages
    }

    fn sound_report(&self) -> Event {
        Event::Sound {
            cursor: self.player.position(),
            fault: self.player.fault(),
        }
    }

    /// Draws the file browser while it is open. It reads folders, so it belongs to the effects and not to the views.
    pub fn show_browser(&mut self) -> Vec<Event> {
        if let Some(browser) = &mut self.browser
            && let Some(answers) = browser.show(&self.ctx)
        {
            self.browser = None;
            return answers;
        }
        Vec::new()
    }
}

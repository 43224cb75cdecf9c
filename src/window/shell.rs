//! The loop that joins the state, the update, the effects and the views.

use std::collections::VecDeque;
use std::path::PathBuf;

use eframe::egui::{Context, Ui, ViewportCommand};
use juncture_editor::command::{Command, File};
use juncture_editor::message::Message;
use juncture_editor::state::{OpenRequest, SettingChange, State};
use juncture_editor::update::update;
use rfd::{MessageButtons, MessageDialog, MessageDialogResult};

use super::effects::Effects;
use super::views::{self, Keyboard, Views};

pub struct App {
    pub state: State,
    pub effects: Effects,
    views: Views,
}

impl App {
    /// `home` is the folder of the settings and of unsaved work.
    pub fn new(ctx: &Context, home: PathBuf, files: Vec<PathBuf>) -> Self {
        let mut app = Self {
            state: State::default(),
            effects: Effects::new(ctx, home),
            views: Views::default(),
        };
        for event in app.effects.start() {
            app.handle(Message::Event(event));
        }
        views::install_theme(ctx, &app.state.settings);
        app.open(files);
        app
    }

    /// Applies a message, and all the answers that its effects give at once.
    pub fn handle(&mut self, message: Message) {
        let mut waiting = VecDeque::from([message]);
        while let Some(message) = waiting.pop_front() {
            for effect in update(&mut self.state, message) {
                if let Some(answer) = self.effects.run(effect) {
                    waiting.push_back(Message::Event(answer));
                }
            }
        }
    }

    pub fn handle_command(&mut self, command: Command) {
        self.handle(Message::Command(command));
    }

    /// Applies what the jobs and the player have to report.
    pub fn catch_up(&mut self) {
        for message in self.effects.poll() {
            self.handle(message);
        }
    }

    fn open(&mut self, files: Vec<PathBuf>) {
        if !files.is_empty() {
            self.handle_command(Command::File(File::Open(OpenRequest::new(files))));
        }
    }
}

impl eframe::App for App {
    fn logic(&mut self, ctx: &Context, _: &mut eframe::Frame) {
        self.handle(Message::Clock(ctx.input(|input| input.time)));
        self.catch_up();
        // The window's close button asks about unsaved work, as Quit does.
        let close_requested = ctx.input(|input| input.viewport().close_requested());
        if close_requested && !self.state.closing {
            self.handle_command(Command::File(File::Quit));
            if !self.state.closing {
                ctx.send_viewport_cmd(ViewportCommand::CancelClose);
            }
        }
        if self.state.closing {
            let size = (ctx.viewport_rect().size() * ctx.zoom_factor())
                .round()
                .into();
            if self.state.settings.window_size != Some(size) {
                self.handle_command(Command::Set(SettingChange::WindowSize(size)));
            }
        }
    }

    /// Quit in the Dock of macOS cannot be called off, but there is still time to ask. Work that is not saved stays in
    /// the recovery file.
    fn on_exit(&mut self, _: Option<&eframe::glow::Context>) {
        if cfg!(target_os = "macos") && !self.state.closing && self.state.is_unsaved() {
            let question = MessageDialog::new()
                .set_title("Save your corrections?")
                .set_description("If you do not, Juncture offers them again when it next starts.")
                .set_buttons(MessageButtons::YesNo);
            if question.show() == MessageDialogResult::Yes {
                self.handle_command(Command::File(File::Save));
            }
        }
    }

    fn ui(&mut self, ui: &mut Ui, _: &mut eframe::Frame) {
        // One key may open a dialog, which then gets the keys after it.
        let mut keyboard = Keyboard::take(ui.ctx());
        while let Some(command) = keyboard.next_command(&self.state) {
            self.handle_command(command);
        }
        keyboard.give_back();

        self.open(dropped_files(ui.ctx()));
        self.handle(Message::Frame);

        let commands = views::window_ui(ui, &self.state, &mut self.views);
        let answers = self.effects.show_browser();
        if !commands.is_empty() || !answers.is_empty() {
            ui.ctx().request_repaint();
        }
        for command in commands {
            self.handle_command(command);
        }
        for answer in answers {
            self.handle(Message::Event(answer));
        }
    }
}

fn dropped_files(ctx: &Context) -> Vec<PathBuf> {
    ctx.input(|input| {
        let files = input.raw.dropped_files.iter();
        files.map(|file| file.path().to_owned()).collect()
    })
}

//! The top of the window: the menus, playback, the model and the pages.

use eframe::egui::{Align, Button, ComboBox, Layout, MenuBar, Ui, vec2};
use juncture_base::files::stem;
use juncture_detect::BUNDLED;
use juncture_editor::command::{Command, File, Model, Sound, View};
use juncture_editor::state::{Page, Playback, Purpose, Session, SpeechWork, State};

use crate::window::views::buttons::{sign_button, switch};
use crate::window::views::menus::menus_ui;
use crate::window::views::outbox::Outbox;

/// The pages' switches are shown only where more than this width is left.
const PAGES_WIDTH: f32 = 340.0;
const FOLDER_WIDTH: f32 = 60.0;
/// Aligning is offered when at least one word in this many has no measured time.
const WORDS_PER_ESTIMATE: usize = 20;

pub fn toolbar_ui(ui: &mut Ui, state: &State, out: &Outbox) {
    MenuBar::new().ui(ui, |ui| {
        ui.spacing_mut().button_padding = vec2(6.0, 3.0);
        ui.spacing_mut().item_spacing.x = 2.0;
        menus_ui(ui, state, out);
        let Some(session) = &state.session else {
            return;
        };
        ui.separator();
        playback_ui(ui, &state.playback, out);
        ui.separator();
        model_ui(ui, &state.model(), out);
        detect_ui(ui, out);
        if has_stretch_without_words(session) {
            transcribe_stretch_ui(ui, out);
        } else {
            listen_ui(ui, session, out);
            time_words_ui(ui, session, out);
        }
        if ui.available_width() > PAGES_WIDTH {
            pages_ui(ui, state, out);
        }
    });
}

fn playback_ui(ui: &mut Ui, playback: &Playback, out: &Outbox) {
    if playback.cursor.is_some() {
        sign_button(ui, "■", "Pause", Command::Sound(Sound::Onward), out);
    } else {
        sign_button(ui, "▶", "Play on", Command::Sound(Sound::Onward), out);
    }
    sign_button(ui, "−", "Slower", Command::Sound(Sound::Slower), out);
    ui.label(format!("{:.2}×", playback.speed));
    sign_button(ui, "+", "Faster", Command::Sound(Sound::Faster), out);
    switch(
        ui,
        playback.looping,
        "Loop",
        Command::Sound(Sound::Loop),
        out,
    );
}

fn model_ui(ui: &mut Ui, current: &str, out: &Outbox) {
    let label = ui.weak("Model ");
    let chooser = ComboBox::from_id_salt("model")
        .width(96.0)
        .truncate()
        .selected_text(stem(current.as_ref()))
        .show_ui(ui, |ui| {
            for bundled in BUNDLED {
                let command = Command::Model(Model::Use(bundled.name.to_owned()));
                switch(ui, bundled.name == current, bundled.name, command, out);
            }
            let pick_file = Command::File(File::Pick(Purpose::Model));
            switch(ui, false, "From a file…", pick_file, out);
        });
    chooser.response.labelled_by(label.id);
}

fn detect_ui(ui: &mut Ui, out: &Outbox) {
    let response = ui
        .button("Detect")
        .on_hover_text("Tags everything that no person has set");
    if response.clicked() {
        out.send(Command::Model(Model::Detect));
    }
}

/// Offers to run the listening model, until that has been done.
fn listen_ui(ui: &mut Ui, session: &Session, out: &Outbox) {
    let tally = session.editor.tally();
    if session.measured.audio.is_none() || tally.words == 0 || tally.heard > 0 {
        return;
    }
    let response = ui
        .button("Listen and detect")
        .on_hover_text("Has a speech model hear where sentences end, and detects again");
    if response.clicked() {
        out.send(Command::Model(Model::Speech(SpeechWork::Listen)));
    }
}

/// A stretch inside a word, such as its vowel, holds no word either, but it is transcribed already.
fn has_stretch_without_words(session: &Session) -> bool {
    let Some(stretch) = &session.stretch else {
        return false;
    };
    let middle = stretch.time.start.midpoint(stretch.time.end);
    let speaker = session.editor.transcript().speakers.get(stretch.speaker);
    let is_in_a_word = speaker.is_some_and(|speaker| {
        let next = speaker.words.partition_point(|word| word.end < middle);
        speaker
            .words
            .get(next)
            .is_some_and(|word| word.start <= middle)
    });
    session.editor.tally().words > 0 && session.words_in(stretch).is_none() && !is_in_a_word
}

fn transcribe_stretch_ui(ui: &mut Ui, out: &Outbox) {
    let button = Button::new("Transcribe this").selected(true);
    if ui.add(button).clicked() {
        out.send(Command::Model(Model::AskToTranscribe));
    }
}

/// Offers to transcribe audio that has no words, or to align words that have no times.
fn time_words_ui(ui: &mut Ui, session: &Session, out: &Outbox) {
    let tally = session.editor.tally();
    let lacks_times = tally.estimated * WORDS_PER_ESTIMATE >= tally.words;
    if session.measured.audio.is_none() || !lacks_times {
        return;
    }
    let label = if tally.words == 0 {
        "Transcribe"
    } else {
        "Align"
    };
    if ui.add(Button::new(label).selected(true)).clicked() {
        out.send(Command::Model(Model::Speech(SpeechWork::TimeWords)));
    }
}

fn pages_ui(ui: &mut Ui, state: &State, out: &Outbox) {
    let pages_from_the_right = [
        (Page::Presentation, "Presentation"),
        (Page::Search, "Search"),
        (Page::Statistics, "Statistics"),
        (Page::Workbench, "Workbench"),
    ];
    ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
        for (page, label) in pages_from_the_right {
            let command = Command::View(View::Page(page));
            switch(ui, page == state.page, label, command, out);
        }
        if state.work_list.folder.is_some() && ui.available_width() > FOLDER_WIDTH {
            let command = Command::View(View::Page(Page::Folder));
            switch(ui, state.page == Page::Folder, "Folder", command, out);
        }
    });
}

//! The update without a window or effects, and a player that plays only when it is told to.

use std::ops::Range;
use std::sync::Arc;

use eframe::egui::{self, Key, Modifiers};
use juncture_audio::Audio;
use juncture_editor::command::{Command, Model};
use juncture_editor::effect::Effect;
use juncture_editor::message::{Event, FileEvent, Measurement, Message, Opened};
use juncture_editor::state::{Edit, Editor, State};
use juncture_editor::update::update;
use juncture_formats::{parse, unparse};
use juncture_transcript::{Layer, Named, Probs, Source, Sources, Transcript, WordId};

use crate::window::views::bound_to;

pub struct Desk {
    pub state: State,
    /// What is left to play.
    pub playing: Vec<Range<f64>>,
    pub channel: Option<usize>,
    pub seconds_played: f64,
}

/// A text in bracket notation as a model's work. It is sure of all but the SU end after each word that starts with `?`.
pub fn as_detected(text: &str) -> Transcript {
    let mut transcript = parse(text);
    for word in transcript.words_mut() {
        let mut probs = Probs::default();
        for &layer in Layer::ALL {
            probs.set(layer, f32::from(word.tags.has(layer)));
        }
        if let Some(bare) = word.text.strip_prefix('?') {
            word.text = bare.to_owned();
            probs.set(Layer::Su, if word.tags.su.is_some() { 0.7 } else { 0.3 });
        }
        word.probs = Some(probs);
        word.set_by = Sources::all(Source::Machine);
    }
    transcript
}

pub fn command_of(modifiers: Modifiers, key: Key) -> Command {
    let event = egui::Event::Key {
        key,
        physical_key: None,
        pressed: true,
        repeat: false,
        modifiers,
    };
    bound_to(&event, false, &Default::default()).unwrap()
}

impl Desk {
    pub fn silent(transcript: Transcript) -> Self {
        let mut desk = Self {
            state: State::default(),
            playing: Vec::new(),
            channel: None,
            seconds_played: 0.0,
        };
        let opened = Opened {
            transcript,
            ..Opened::default()
        };
        desk.send(Message::Event(Event::File(FileEvent::Opened(Box::new(
            opened,
        )))));
        desk.obey(Command::Model(Model::Cancel));
        desk
    }

    /// Each speaker has a channel.
    pub fn with_sound(transcript: Transcript) -> Self {
        let audio = Audio::synthetic(
            2000,
            transcript.speakers.len() as u16,
            transcript.end() + 1.0,
            |_, _| 0.0,
        );
        let mut desk = Self::silent(transcript);
        let opened = Measurement::Audio(Arc::new(audio));
        desk.send(Message::Event(Event::Measured(opened)));
        desk
    }

    pub fn send(&mut self, message: Message) {
        for effect in update(&mut self.state, message) {
            match effect {
                Effect::Play(playing) => {
                    self.playing = playing.spans;
                    self.channel = playing.channel;
                    self.report_cursor();
                }
                Effect::StopPlaying => self.playing.clear(),
                _ => {}
            }
        }
    }

    fn report_cursor(&mut self) {
        let cursor = self.playing.first().map(|span| span.start);
        self.send(Message::Event(Event::Sound {
            cursor,
            fault: None,
        }));
    }

    /// Lets so many seconds pass, or fewer if the play ends.
    pub fn listen(&mut self, mut seconds: f64) {
        while seconds > 0.0
            && let Some(span) = self.playing.first_mut()
        {
            let step = seconds.min(span.end - span.start).max(0.0);
            span.start += step;
            seconds -= step;
            self.seconds_played += step;
            let is_over = seconds > 0.0;
            self.report_cursor();
            if is_over {
                self.playing.remove(0);
            }
        }
        self.report_cursor();
    }

    /// Lets the play go on up to a time in the recording.
    pub fn listen_until(&mut self, time: f64) {
        let ahead = self
            .playing
            .iter()
            .map(|span| (span.end.min(time) - span.start).max(0.0));
        self.listen(ahead.sum());
    }

    pub fn obey(&mut self, command: Command) {
        self.send(Message::Command(command));
    }

    pub fn select(&mut self, speaker: usize, index: usize) {
        self.obey(Command::Edit(Edit::Select(WordId { speaker, index })));
    }

    pub fn press(&mut self, key: Key) {
        self.obey(command_of(Modifiers::NONE, key));
    }

    pub fn editor(&self) -> &Editor {
        &self.state.session.as_ref().unwrap().editor
    }

    pub fn text(&self) -> String {
        unparse(self.editor().transcript())
    }

    pub fn focused(&self) -> &str {
        &self.editor().focused_word().unwrap().text
    }

    /// The reviewed words.
    pub fn reviewed(&self) -> String {
        let words = self
            .editor()
            .transcript()
            .words()
            .filter(|word| word.is_reviewed());
        Vec::from_iter(words.map(|word| word.text.as_str())).join(" ")
    }
}

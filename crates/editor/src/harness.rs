//! Drives the update in tests, without a window and without carrying out any effect.
//!
//! The window's own tests use it too, which is why it is public.

use std::ops::Range;
use std::sync::Arc;

use juncture_audio::Audio;
use juncture_formats::{parse, unparse};
use juncture_transcript::{Layer, Named, Probs, Seat, Source, Sources, Transcript, WordId};

use crate::command::{Command, File, Model};
use crate::effect::Effect;
use crate::message::{Event, FileEvent, Measurement, Message, Opened};
use crate::state::{Edit, Editor, JobId, JobKind, Session, State};
use crate::update::update;

/// A state with an open transcript, and a fake player whose time passes only when a test lets it.
#[derive(Default)]
pub struct EditorHarness {
    pub state: State,
    /// The effects of the last message.
    pub effects: Vec<Effect>,
    /// The stretches that are left to play.
    pub playing: Vec<Range<f64>>,
    /// The channel that was last played. `None` is the mix.
    pub channel: Option<usize>,
    pub seconds_played: f64,
}

/// Reads bracket notation as if a model had tagged it. The model is sure of everything, except of the SU end
/// after each word that starts with `?`.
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

impl EditorHarness {
    /// Opens a transcript as `talk.txt`. The jobs that this starts are left for the test to answer.
    pub fn open(transcript: Transcript) -> Self {
        let mut harness = Self::default();
        harness.event(Event::File(FileEvent::Opened(Box::new(Opened {
            source: "talk.txt".into(),
            transcript,
            ..Opened::default()
        }))));
        harness
    }

    /// Opens a transcript without audio, and cancels its detection.
    pub fn silent(transcript: Transcript) -> Self {
        let mut harness = Self::open(transcript);
        harness.command(Command::Model(Model::Cancel));
        harness
    }

    /// Like [`Self::silent`], with audio that lasts a second longer than the words.
    pub fn with_sound(transcript: Transcript) -> Self {
        let seconds = transcript.end() + 1.0;
        let mut harness = Self::silent(transcript);
        harness.give_audio(seconds);
        harness
    }

    /// Whether the pass has stopped before the end of its segment.
    pub fn is_paused_in_a_segment(&self) -> bool {
        self.playing.is_empty()
            && self
                .session()
                .segment()
                .is_some_and(|segment| !segment.is_heard_whole())
    }

    /// Reports audio in which listening has found each speaker on a channel of their own.
    pub fn give_audio(&mut self, seconds: f64) {
        let speakers = self.editor().transcript().speakers.len();
        let seats = (0..speakers).map(Seat::Channel).collect();
        let key = self.session().prosody_key();
        self.event(Event::Measured(Measurement::Seats(key, seats)));
        let audio = Audio::synthetic(2000, speakers as u16, seconds, |_, _| 0.0);
        self.event(Event::Measured(Measurement::Audio(Arc::new(audio))));
    }

    pub fn send(&mut self, message: Message) {
        self.effects = update(&mut self.state, message);
        let mut has_started = false;
        for effect in &self.effects {
            match effect {
                Effect::Play(request) => {
                    self.playing.clone_from(&request.spans);
                    self.channel = request.channel;
                    has_started = true;
                }
                Effect::StopPlaying => self.playing.clear(),
                _ => {}
            }
        }
        if has_started {
            self.report_cursor();
        }
    }

    pub fn event(&mut self, event: Event) {
        self.send(Message::Event(event));
    }

    pub fn command(&mut self, command: Command) {
        self.send(Message::Command(command));
    }

    pub fn edit(&mut self, edit: Edit) {
        self.command(Command::Edit(edit));
    }

    pub fn file(&mut self, command: File) {
        self.command(Command::File(command));
    }

    pub fn select(&mut self, speaker: usize, index: usize) {
        self.edit(Edit::Select(WordId { speaker, index }));
    }

    fn report_cursor(&mut self) {
        let report = Event::Sound {
            cursor: self.playing.first().map(|span| span.start),
            fault: None,
        };
        let effects = update(&mut self.state, Message::Event(report));
        self.effects.extend(effects);
    }

    /// Lets this many seconds of playback pass, or fewer if it ends.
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

    /// Lets playback go on up to a time in the recording.
    pub fn listen_until(&mut self, time: f64) {
        let ahead = |span: &Range<f64>| (span.end.min(time) - span.start).max(0.0);
        self.listen(self.playing.iter().map(ahead).sum());
    }

    pub fn session(&self) -> &Session {
        self.state.session.as_ref().expect("no transcript is open")
    }

    pub fn editor(&self) -> &Editor {
        &self.session().editor
    }

    /// The transcript in bracket notation.
    pub fn text(&self) -> String {
        unparse(self.editor().transcript())
    }

    /// The text of the word that has the focus.
    pub fn focused(&self) -> &str {
        &self
            .editor()
            .focused_word()
            .expect("no word is selected")
            .text
    }

    /// The reviewed words, with spaces between them.
    pub fn reviewed(&self) -> String {
        let words = self.editor().transcript().words();
        let reviewed = words.filter(|word| word.is_reviewed());
        Vec::from_iter(reviewed.map(|word| word.text.as_str())).join(" ")
    }

    /// The job of this kind that the last message started.
    pub fn started(&self, kind: JobKind) -> Option<JobId> {
        self.effects.iter().find_map(|effect| match effect {
            Effect::Start(id, task) if task.kind() == kind => Some(*id),
            _ => None,
        })
    }

    /// Whether the last message closed the window.
    pub fn closes(&self) -> bool {
        let mut effects = self.effects.iter();
        effects.any(|effect| matches!(effect, Effect::CloseWindow))
    }
}

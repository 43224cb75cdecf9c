//! A recording that is being made.

use std::path::PathBuf;

use juncture_formats::text::clock;
use juncture_transcript::Transcript;

/// The last seconds of the microphone's sound. Both lists have an item for each pitch frame, the newest last.
#[derive(Default)]
pub struct Trace {
    /// The length of the whole recording so far.
    pub seconds: f64,
    /// The lowest and the highest sample of each frame.
    pub extremes: Vec<[f32; 2]>,
    /// The F0 of each frame in Hz, or 0 where there is no voice.
    pub f0: Vec<f32>,
    /// Whether the microphone has given no sound at all for a while.
    pub is_silent: bool,
}

impl Trace {
    /// The window shows this many frames.
    pub const FRAMES: usize = 800;
}

#[derive(Default)]
pub struct Live {
    /// The file that the sound goes to.
    pub path: PathBuf,
    pub trace: Trace,
    /// The words so far, with their tags.
    pub transcript: Transcript,
    /// Whether the microphone is off, and the last words are being recognized.
    pub is_finishing: bool,
    /// The seconds at which the system has dropped some sound.
    pub losses: Vec<f64>,
}

impl Live {
    pub fn loss_warning(&self) -> Option<String> {
        let first = clock(*self.losses.first()?);
        let places = match self.losses.len() {
            1 => format!("at {first}"),
            count => format!("at {count} places from {first} on"),
        };
        Some(format!(
            "The computer could not keep up, so the recording lacks a moment of sound {places}."
        ))
    }
}

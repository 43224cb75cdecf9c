//! The sound of the files in `tests/audio/`: a rising tone, so that each moment tells its own time.

use std::f64::consts::TAU;
use std::io::Cursor;
use std::path::{Path, PathBuf};

use anyhow::Result;
use juncture_base::Progress;

use crate::Audio;
use crate::file::AudioFile;

pub const SECONDS: f64 = 2.0;
/// The sweep is checked in this many slices of 50 ms.
const SLICES: usize = 40;

/// The files that state when their sound starts.
pub const TIMED: [&str; 21] = [
    "pcm.aiff",
    "pcm.caf",
    "adpcm.aifc",
    "ima.wav",
    "microsoft.wav",
    "alac.caf",
    "alac.m4a",
    "plain.flac",
    "flac.oga",
    "vorbis.ogg",
    "vorbis.mka",
    "voice.opus",
    "opus.webm",
    "live.webm",
    "opus.mp4",
    "steady.mp3",
    "varying.mp3",
    "aac.m4a",
    "fragments.m4a",
    "camera.mov",
    "video.mp4",
];

/// The files that do not state their encoder's delay, with that delay in seconds.
pub const DELAYED: [(&str, f64); 3] = [
    ("headless.mp3", 1105.0 / 16000.0),
    ("broadcast.mp2", 481.0 / 16000.0),
    ("raw.aac", 1024.0 / 16000.0),
];

/// Each file of both lists, with the time at which its sweep starts.
pub fn all_files() -> impl Iterator<Item = (&'static str, f64)> {
    TIMED.map(|name| (name, 0.0)).into_iter().chain(DELAYED)
}

pub fn path(name: &str) -> PathBuf {
    let folder = juncture_testing::project_file("tests/audio");
    folder.join(name)
}

pub fn bytes(name: &str) -> Vec<u8> {
    std::fs::read(path(name)).unwrap()
}

fn sweep(time: f64) -> f64 {
    (TAU * (200.0 * time + 150.0 * time * time)).sin() / 2.0
}

pub struct Opened {
    pub audio: Audio,
    /// The audio's diagnostics, one on each line.
    pub warnings: String,
}

impl Opened {
    /// Opens the bytes with Juncture's own readers, and never with ffmpeg.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self> {
        let store = Box::new(Cursor::new(bytes.to_vec()));
        let file = AudioFile::new(store, &Progress::default())?;
        Ok(Self::new(Audio::of_files(vec![file])))
    }

    pub fn from_path(path: &Path) -> Result<Self> {
        Audio::open(&[path.to_owned()], &Progress::default()).map(Self::new)
    }

    pub fn new(audio: Audio) -> Self {
        let warnings: Vec<String> = audio
            .diagnostics()
            .iter()
            .map(ToString::to_string)
            .collect();
        Self {
            audio,
            warnings: warnings.join("\n"),
        }
    }

    /// A character for each slice of a sweep that should begin at `start` seconds.
    ///
    /// `#` is the sweep in its place, to a fraction of a millisecond. `.` is silence, and `?` is
    /// anything else.
    pub fn picture(&self, start: f64) -> String {
        self.picture_of(None, start)
    }

    pub fn picture_of(&self, channel: Option<usize>, start: f64) -> String {
        let slice_seconds = SECONDS / SLICES as f64;
        let rate = f64::from(self.audio.rate());
        let mut samples = vec![0.0; (slice_seconds * rate) as usize];

        let mut picture = String::new();
        for slice in 0..SLICES {
            let first = self.audio.frame_at(start + slice as f64 * slice_seconds);
            self.audio.read(channel, first, &mut samples).unwrap();
            picture.push(classify(&samples, first as f64 / rate - start, rate));
        }
        picture
    }

    /// Whether all of the sweep is there, from `start` seconds on.
    pub fn is_whole(&self, start: f64) -> bool {
        self.picture(start) == "#".repeat(SLICES)
    }
}

/// The character of a picture for samples that should be the sweep from `time` on, at any loudness.
fn classify(samples: &[f32], time: f64, rate: f64) -> char {
    let mut energy = 0.0;
    let mut due_energy = 0.0;
    let mut product = 0.0;
    for (index, &sample) in samples.iter().enumerate() {
        assert!(sample.is_finite());
        let sample = f64::from(sample);
        let due = sweep(time + index as f64 / rate);
        energy += sample * sample;
        due_energy += due * due;
        product += sample * due;
    }

    if energy < due_energy / 1000.0 {
        '.'
    } else if product > 0.8 * (energy * due_energy).sqrt() {
        '#'
    } else {
        '?'
    }
}

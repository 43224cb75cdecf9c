//! Recording from a stand-in for the microphone.

use std::cell::RefCell;

use anyhow::ensure;
use juncture_audio::Audio;
use juncture_editor::state::Trace;

use super::*;

const RATE: u32 = 48_000;

/// Gives a tenth of a second at a time, and is then unplugged.
struct Playback<'a>(std::slice::Chunks<'a, f32>);

impl Input for Playback<'_> {
    fn rate(&self) -> u32 {
        RATE
    }

    fn take(&mut self, _: Duration) -> Result<Vec<f32>> {
        let chunk = self.0.next().unwrap_or_default();
        ensure!(!chunk.is_empty(), "no device");
        Ok(chunk.to_vec())
    }
}

fn seconds_in(path: &Path) -> f64 {
    let audio = Audio::open(&[path.to_owned()], &Progress::default()).unwrap();
    assert_eq!(audio.diagnostics(), []);
    audio.seconds()
}

#[test]
fn the_sound_is_on_the_disk_as_it_is_shown_and_stays_when_the_microphone_goes() {
    // Three seconds of nothing, one of a faint hiss, and one of a voice at 200 Hz.
    let mut random = fastrand::Rng::with_seed(1);
    let mut samples = vec![0.0; 3 * RATE as usize];
    samples.extend((0..RATE).map(|_| 0.002 * (random.f32() - 0.5)));
    samples.extend((0..RATE).map(|k| 0.3 * ((k % 240) as f32 / 120.0 - 1.0)));

    let folder = tempfile::tempdir().unwrap();
    let tape = Tape::create(folder.path(), RATE).unwrap();
    let path = tape.path().to_owned();
    let traces: RefCell<Vec<Trace>> = RefCell::default();
    let report = |event: LiveEvent| {
        if let LiveEvent::Sound(trace) = event {
            assert!(seconds_in(&path) >= trace.seconds);
            traces.borrow_mut().push(trace);
        }
    };
    let (sender, sound) = crossbeam_channel::unbounded();
    let input = Playback(samples.chunks(RATE as usize / 10));
    let error = capture(input, tape, sender, &Progress::default(), &report).unwrap_err();

    assert!(error.to_string().contains("unplugged"));
    assert_eq!(seconds_in(&path), 5.0);
    assert!(sound.iter().flatten().count() > 79_000);
    let traces = traces.into_inner();
    assert_eq!(
        [10, 25, 35].map(|tick| traces[tick].is_silent),
        [false, true, false]
    );
    let f0 = &traces[49].f0;
    assert!(f0[350] == 0.0 && (f0[450] - 200.0).abs() < 2.0);
}

#[test]
fn a_new_recording_takes_the_place_of_no_recording_and_no_project() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("recording-1.wav"), "sound").unwrap();
    std::fs::write(folder.path().join("recording-2.juncture"), "work").unwrap();
    let tape = Tape::create(folder.path(), RATE).unwrap();
    assert_eq!(tape.path(), folder.path().join("recording-3.wav"));
}

//! Recording from a stand-in for the microphone.

use std::cell::RefCell;

use anyhow::ensure;
use juncture_audio::Audio;
use juncture_editor::state::Trace;
use juncture_testing::Folder;

use super::*;

const RATE: u32 = 48_000;

/// Gives a tenth of a second at a time, and is then unplugged.
struct FakeMicrophone<'a>(std::slice::Chunks<'a, f32>);

impl Input for FakeMicrophone<'_> {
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

    let folder = Folder::new();
    let recorder = WavRecorder::create(folder.path(), RATE).unwrap();
    let path = recorder.path().to_owned();
    let traces: RefCell<Vec<Trace>> = RefCell::default();
    let report = |event: LiveEvent| {
        if let LiveEvent::Sound(trace) = event {
            assert!(seconds_in(&path) >= trace.seconds);
            traces.borrow_mut().push(trace);
        }
    };
    let (sender, sound) = crossbeam_channel::unbounded();
    let input = FakeMicrophone(samples.chunks(RATE as usize / 10));
    let error = capture(input, recorder, sender, &Progress::default(), &report).unwrap_err();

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
    let folder = Folder::new();
    std::fs::write(folder.join("recording-1.wav"), "sound").unwrap();
    std::fs::write(folder.join("recording-2.juncture"), "work").unwrap();
    let recorder = WavRecorder::create(folder.path(), RATE).unwrap();
    assert_eq!(recorder.path(), folder.join("recording-3.wav"));
}

#[cfg(unix)]
#[test]
fn only_its_owner_can_read_a_recording() {
    use std::os::unix::fs::PermissionsExt;

    let folder = Folder::new();
    let recorder = WavRecorder::create(&folder.join("recordings"), RATE).unwrap();
    let mode = recorder.path().metadata().unwrap().permissions().mode();
    assert_eq!(mode & 0o777, 0o600);
}

//! Recording from a stand-in for the microphone.

use std::cell::RefCell;

use anyhow::ensure;
use juncture_audio::Audio;
use juncture_editor::state::Trace;
use juncture_testing::Folder;

use super::*;
use crate::window::effects::sound::Arrival;

const RATE: u32 = 48_000;

/// Gives a tenth of a second at a time on the first of two channels, and is then unplugged. It loses sound after a click.
struct FakeMicrophone<'a>(std::slice::Chunks<'a, f32>);

impl Input for FakeMicrophone<'_> {
    fn rate(&self) -> u32 {
        RATE
    }

    fn channels(&self) -> u16 {
        2
    }

    fn take(&mut self, _: Duration) -> Result<Arrival> {
        let chunk = self.0.next().unwrap_or_default();
        ensure!(!chunk.is_empty(), "no device");
        Ok(Arrival {
            samples: chunk.iter().flat_map(|&sample| [sample, 0.0]).collect(),
            has_a_gap: chunk.contains(&1.0),
        })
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
    let recorder = WavRecorder::create(folder.path(), RATE, 2).unwrap();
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
fn two_microphones_stay_apart_and_lost_sound_is_reported() {
    let mut samples = vec![0.25; 2 * RATE as usize];
    samples[RATE as usize] = 1.0;
    let folder = Folder::new();
    let recorder = WavRecorder::create(folder.path(), RATE, 2).unwrap();
    let path = recorder.path().to_owned();
    let losses = RefCell::new(Vec::new());
    let report = |event: LiveEvent| {
        if let LiveEvent::Lost(seconds) = event {
            losses.borrow_mut().push((10.0 * seconds).round());
        }
    };
    let input = FakeMicrophone(samples.chunks(RATE as usize / 10));
    capture(
        input,
        recorder,
        crossbeam_channel::unbounded().0,
        &Progress::default(),
        &report,
    )
    .unwrap_err();

    assert_eq!(losses.into_inner(), [11.0]);
    let audio = Audio::open(&[path], &Progress::default()).unwrap();
    let sample = |channel| audio.resampled(Some(channel), 0.5, 1, RATE).unwrap()[0];
    assert_eq!([sample(0), sample(1)], [0.25, 0.0]);
}

#[test]
fn a_new_recording_takes_the_place_of_no_recording_and_no_project() {
    let folder = Folder::new();
    std::fs::write(folder.join("recording-1.wav"), "sound").unwrap();
    std::fs::write(folder.join("recording-2.juncture"), "work").unwrap();
    let recorder = WavRecorder::create(folder.path(), RATE, 1).unwrap();
    assert_eq!(recorder.path(), folder.join("recording-3.wav"));
}

#[cfg(unix)]
#[test]
fn only_its_owner_can_read_a_recording() {
    use std::os::unix::fs::PermissionsExt;

    let folder = Folder::new();
    let recorder = WavRecorder::create(&folder.join("recordings"), RATE, 1).unwrap();
    let mode = recorder.path().metadata().unwrap().permissions().mode();
    assert_eq!(mode & 0o777, 0o600);
}

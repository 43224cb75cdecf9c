//! Playback through fake devices.

use std::cell::RefCell;
use std::ops::Range;
use std::rc::Rc;
use std::sync::Arc;
use std::time::{Duration, Instant};

use juncture_audio::Audio;
use juncture_editor::effect::PlayRequest;

use super::device::{Device, Health};
use super::feeder::Feeder;
use super::player::Player;
use super::sample_queue::SampleQueue;
use super::stream::LONGEST_SILENCE;

const RATE: u32 = 2205;
const BUFFER: usize = 128;
const BUFFER_SECONDS: f64 = BUFFER as f64 / RATE as f64;
const LATENCY: Duration = Duration::from_millis(80);

fn playing(audio: &Arc<Audio>, span: Range<f64>) -> PlayRequest {
    PlayRequest {
        audio: audio.clone(),
        spans: vec![span],
        channel: None,
        speed: 1.0,
        looping: false,
    }
}

fn tone() -> Arc<Audio> {
    let wave = |time: f64, _| (time * 900.0).sin() / 2.0;
    Arc::new(Audio::synthetic(2000, 1, 5.0, wave))
}

/// A device whose clock runs a little fast, and that plays each buffer after a delay.
struct FakeDevice {
    queue: SampleQueue,
    now: Instant,
}

/// A buffer's first sample, and the cursor at the moment when that is heard.
struct Heard {
    value: f32,
    cursor: Option<f64>,
}

impl FakeDevice {
    fn new() -> Self {
        Self {
            queue: SampleQueue::default(),
            now: Instant::now(),
        }
    }

    fn play(&self, playing: PlayRequest) -> Feeder {
        Feeder::new(&self.queue, playing, RATE, self.now)
    }

    fn pull(&mut self, feeder: &mut Feeder) -> Heard {
        feeder.top_up();
        let heard = self.now + LATENCY;
        let mut out = [0.0; BUFFER];
        self.queue
            .fill(BUFFER, RATE, heard, |index, value| out[index] = value);
        self.now += Duration::from_secs_f64(BUFFER_SECONDS * 0.999);
        Heard {
            value: out[0],
            cursor: self.queue.position(heard),
        }
    }
}

/// A signal that tells the time: it rises from 0 to 0.9 in every four seconds.
fn clock_signal(time: f64, _channel: u16) -> f64 {
    (time / 4.0).fract() * 0.9
}

/// Checks that the cursor agrees with the signal, away from the signal's jumps, and returns it.
fn checked_cursor(heard: &Heard) -> f64 {
    let cursor = heard.cursor.unwrap();
    let phase = cursor % 4.0;
    if (0.1..3.9).contains(&phase) {
        let told = f64::from(heard.value) / 0.9 * 4.0;
        assert!((told - phase).abs() < 0.02, "{cursor} against {told}");
    }
    cursor
}

#[test]
fn the_cursor_is_what_sounds_after_an_hour_and_after_many_seeks() {
    let audio = Arc::new(Audio::synthetic(2000, 1, 3610.0, clock_signal));
    let mut device = FakeDevice::new();
    let mut feeder = device.play(playing(&audio, 0.0..3610.0));
    let buffers = 3600 * RATE as usize / BUFFER;
    let mut last = 0.0;
    for _ in 0..=buffers {
        last = checked_cursor(&device.pull(&mut feeder));
    }
    assert!(
        (last - buffers as f64 * BUFFER_SECONDS).abs() < 0.02,
        "{last}"
    );

    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..500 {
        let from = random.f64() * 3600.0;
        let mut earlier = feeder;
        feeder = device.play(playing(&audio, from..3610.0));
        assert!(!earlier.top_up());
        device.pull(&mut feeder);
        let cursor = checked_cursor(&device.pull(&mut feeder));
        assert!((cursor - from - BUFFER_SECONDS).abs() < 0.02);
    }
}

#[test]
fn half_speed_takes_twice_as_long() {
    let mut device = FakeDevice::new();
    let mut feeder = device.play(PlayRequest {
        speed: 0.5,
        ..playing(&tone(), 1.0..3.0)
    });
    let mut seconds = 0.0;
    while device.pull(&mut feeder).cursor.is_some() {
        seconds += BUFFER_SECONDS;
    }
    assert!((seconds - 4.0).abs() < 0.1);
}

#[test]
fn sound_above_full_scale_is_turned_down() {
    let wave = |time: f64, _| (time * 900.0).sin() * 3.0;
    let device = FakeDevice::new();
    let audio = Arc::new(Audio::synthetic(2000, 1, 2.0, wave));
    device.play(playing(&audio, 0.0..2.0)).top_up();
    let queue = device.queue.lock();
    let values = Vec::from_iter(queue.samples.iter().map(|sample| sample.value));
    assert!(values.iter().all(|value| value.abs() <= 1.0));
    // A sine at full scale has half the power of the square wave that clipping would make of it.
    let power = values.iter().map(|value| value * value).sum::<f32>() / values.len() as f32;
    assert!((0.45..0.55).contains(&power), "{power}");
}

#[test]
fn a_loop_goes_round() {
    let mut device = FakeDevice::new();
    let mut feeder = device.play(PlayRequest {
        looping: true,
        ..playing(&tone(), 1.0..2.0)
    });
    let mut cursors = Vec::new();
    for _ in 0..60 {
        cursors.push(device.pull(&mut feeder).cursor.unwrap());
    }
    let jumps_back = cursors.windows(2).filter(|pair| pair[1] < pair[0]);
    assert_eq!(jumps_back.count(), 3);
}

/// A system whose default device can be unplugged.
#[derive(Default)]
struct FakeSystem {
    has_no_device: bool,
    /// How long before its opening the next device last asked for sound.
    silence: Duration,
    /// The health of each device that was opened.
    opened: Vec<Health>,
}

fn player_on(system: &Rc<RefCell<FakeSystem>>) -> Player {
    let system = system.clone();
    Player::with_opener(Box::new(move |_| {
        let mut system = system.borrow_mut();
        anyhow::ensure!(!system.has_no_device, "none is plugged in");
        let health = Health::new(Instant::now() - std::mem::take(&mut system.silence));
        system.opened.push(health.clone());
        Ok(Device {
            rate: RATE,
            health,
            _stream: Box::new(()),
        })
    }))
}

#[test]
fn a_device_that_is_lost_while_nothing_plays_is_replaced_at_the_next_play() {
    let system = Rc::new(RefCell::new(FakeSystem::default()));
    let mut player = player_on(&system);
    system.borrow().opened[0].note_error("unplugged".to_owned());
    assert_eq!(player.check(), None);
    player.play(playing(&tone(), 1.0..2.0)).unwrap();
    assert_eq!(system.borrow().opened.len(), 2);
    assert_eq!(player.position(), Some(1.0));
}

#[test]
fn a_device_that_only_falls_silent_is_replaced_too() {
    let system = Rc::new(RefCell::new(FakeSystem {
        silence: 2 * LONGEST_SILENCE,
        ..FakeSystem::default()
    }));
    player_on(&system).play(playing(&tone(), 1.0..2.0)).unwrap();
    assert_eq!(system.borrow().opened.len(), 2);
}

#[test]
fn a_loss_ends_the_play_and_sound_comes_back_with_a_device() {
    let system = Rc::new(RefCell::new(FakeSystem::default()));
    let mut player = player_on(&system);
    player.play(playing(&tone(), 1.0..2.0)).unwrap();

    system.borrow_mut().has_no_device = true;
    system.borrow().opened[0].note_error("unplugged".to_owned());
    assert!(player.check().unwrap().contains("unplugged"));
    assert_eq!(player.position(), None);
    assert!(player.play(playing(&tone(), 1.0..2.0)).is_err());
    assert!(player.fault().unwrap().contains("none is plugged in"));

    system.borrow_mut().has_no_device = false;
    player.play(playing(&tone(), 1.0..2.0)).unwrap();
    assert_eq!(player.fault(), None);
}

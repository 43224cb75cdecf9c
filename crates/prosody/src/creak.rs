//! Creaky voice: single pulses that are too slow or too uneven for a pitch, a pitch that is halved, or a vowel that goes on
//! without a clear pitch and is no breath.

use super::mixture::Suspect;
use super::raw::Raw;
use super::voice::Voice;

/// Pulses count as creak if their rate is below this share of the speaker's central F0.
const SLOW: f32 = 0.75;
/// Pulses that are even enough to have a pitch count as creak only below this share, and below [`HIGHEST_HZ`].
const SLOW_AND_EVEN: f32 = 0.6;
const HIGHEST_HZ: f32 = 100.0;
/// Creak is softer than the voice, but not more than this many times.
const FAINTEST: f32 = 12.0;
/// At least this share of a creaky frame's RMS lies in the low band, unlike that of a fricative.
const LOW_BAND_SHARE: f32 = 0.4;
/// A gap of up to this many frames does not end a stretch of creak.
const LONGEST_BREAK: usize = 2;
/// A stretch with fewer creaky frames is a glottal stop, or an error.
const FEWEST_FRAMES: usize = 5;
/// An irregular frame has at least this share of the voice's mean in the low band, and a pitch no stronger than this.
const IRREGULAR_LEVEL: f32 = 0.13;
const WEAK_PITCH: f32 = 0.65;
/// Irregular frames are creak if there are so many in a row, and one in so many is spiky.
const IRREGULAR_FRAMES: usize = 7;
const SPIKY_ONE_IN: usize = 4;
/// Pulses are missed at a stretch's ends, so it takes in up to this many rough frames on each side.
const SPREAD_FRAMES: usize = 10;
/// A stretch also takes in a pitch that lasts for fewer frames than this, which is a few pulses that happen to be even.
const STEADY_FRAMES: usize = 6;

/// The pitch of one channel, as far as creak depends on it.
pub struct Pitched<'a> {
    pub raw: &'a Raw,
    pub f0: &'a [f32],
    pub suspect: &'a [Suspect],
}

/// Whether each frame is creaky. `voice_at` gives the voice of a frame's speaker.
pub fn find(pitched: &Pitched, voice_at: impl Fn(usize) -> Voice) -> Vec<bool> {
    let count = pitched.f0.len();
    let irregular = irregular_stretches(pitched, &voice_at);
    let signs: Vec<usize> = (0..count)
        .filter(|&frame| irregular[frame] || has_sign_of_creak(pitched, frame, voice_at(frame)))
        .collect();

    let mut creak = vec![false; count];
    for stretch in signs.chunk_by(|frame, next| next - frame <= LONGEST_BREAK + 1) {
        // A breath on the microphone may have a low pitch, but it has no pulses.
        let has_pulses = stretch
            .iter()
            .any(|&frame| irregular[frame] || pitched.raw.pulse_rate[frame] > 0);
        if stretch.len() >= FEWEST_FRAMES && has_pulses {
            let (first, last) = (stretch[0], stretch[stretch.len() - 1]);
            let before = spread(pitched, (0..first).rev(), voice_at(first));
            let after = spread(pitched, last + 1..count, voice_at(last));
            creak[first - before..=last + after].fill(true);
        }
    }
    creak
}

/// Whether each frame lies in a stretch whose pulses are too unlike each other to be found singly.
fn irregular_stretches(pitched: &Pitched, voice_at: impl Fn(usize) -> Voice) -> Vec<bool> {
    let raw = pitched.raw;
    let is_irregular = |frame: usize| {
        let is_unclear = pitched.f0[frame] == 0.0
            || pitched.suspect[frame] == Suspect::Halved
            || raw.support[frame].strength() < WEAK_PITCH;
        is_unclear
            && raw.level[frame] > IRREGULAR_LEVEL * voice_at(frame).level
            && !is_hiss(raw, frame)
    };
    let mut irregular: Vec<bool> = (0..pitched.f0.len()).map(is_irregular).collect();
    let mut start = 0;
    for run in irregular.chunk_by_mut(|a, b| a == b) {
        let spiky = raw.spiky[start..][..run.len()].iter().filter(|&&is| is);
        if run.len() < IRREGULAR_FRAMES || spiky.count() * SPIKY_ONE_IN < run.len() {
            run.fill(false);
        }
        start += run.len();
    }
    irregular
}

fn is_hiss(raw: &Raw, frame: usize) -> bool {
    raw.level[frame] < LOW_BAND_SHARE * raw.energy[frame]
}

/// How many of the frames that lead away from a stretch of creak belong to it.
fn spread(pitched: &Pitched, frames: impl Iterator<Item = usize> + Clone, voice: Voice) -> usize {
    let near = frames.clone().take(SPREAD_FRAMES);
    let rough = near
        .take_while(|&frame| is_rough(pitched, frame, voice))
        .count();
    let beyond = frames.skip(rough).take(STEADY_FRAMES);
    match beyond.take_while(|&frame| pitched.f0[frame] > 0.0).count() {
        STEADY_FRAMES => rough,
        blip => rough + blip,
    }
}

/// Whether a frame sounds like a vowel, but has no pitch to trust.
fn is_rough(pitched: &Pitched, frame: usize, voice: Voice) -> bool {
    let has_pitch = pitched.f0[frame] > 0.0 && pitched.suspect[frame] != Suspect::Halved;
    !has_pitch && voice.is_sonorant(pitched.raw, frame)
}

fn has_sign_of_creak(pitched: &Pitched, frame: usize, voice: Voice) -> bool {
    let raw = pitched.raw;
    let hz = pitched.f0[frame];
    let pulse_rate = f32::from(raw.pulse_rate[frame]);
    let has_pulses = pulse_rate > 0.0;
    let is_faint = raw.energy[frame] * FAINTEST < voice.energy;
    if is_faint || is_hiss(raw, frame) {
        return false;
    }
    match pitched.suspect[frame] {
        Suspect::Halved => has_pulses || hz < HIGHEST_HZ,
        Suspect::No if hz > 0.0 => has_pulses && hz < HIGHEST_HZ.min(SLOW_AND_EVEN * voice.centre),
        Suspect::No | Suspect::Doubled => has_pulses && pulse_rate < SLOW * voice.centre,
    }
}

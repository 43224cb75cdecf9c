//! A first look at a channel, in short excerpts from all over it: whether it hums, and how high and low its voices go.

use anyhow::Result;
use juncture_audio::Audio;

use super::decimate::Decimator;
use super::dot::{dot, variance};
use super::{Analyser, Frame};
use crate::units::{FRAME_SECONDS, PitchRange, USUAL_RANGE, frame_count};

pub const EXCERPT_FRAMES: usize = 25;
const MOST_EXCERPTS: usize = 160;
/// Hum is looked for in this many of the quietest excerpts, which the loudest has to outdo by this much power.
const QUIET_EXCERPTS: usize = 4;
const LOUDER_THAN_HUM: f32 = 2.5;
/// A lower power is digital silence.
const SILENT_POWER: f32 = 1e-12;
/// A hum matches itself this well at one of these lags, in seconds. No voice is so steady.
const STEADY: f32 = 0.5;
const STEADY_LAGS: [f32; 2] = [0.089, 0.111];

/// The range for children, and for the deepest voices.
const WIDEST_RANGE: PitchRange = [45.0, 1200.0];
/// A frame is clearly voiced if it is this periodic, and has this share of the loudest frame's level.
const CLEAR_STRENGTH: f32 = 0.8;
const CLEAR_LEVEL: f32 = 0.05;
/// The ceiling is raised if this share of the clear frames, and at least so many, lie near it or above.
const HIGH_SHARE: f32 = 0.02;
const FEWEST_HIGH_FRAMES: usize = 8;
const NEAR_CEILING: f32 = 560.0;
/// The floor is lowered if this share lies near it or below. It is larger, since creak lies there too.
const LOW_SHARE: f32 = 0.25;
const NEAR_FLOOR: f32 = 72.0;

#[derive(Clone)]
pub struct Probe {
    /// The first frames of some excerpts that hold nothing but hum.
    pub(super) hum: Vec<usize>,
    /// The range to search, for a speaker who was given none.
    pub range: PitchRange,
}

impl Probe {
    /// The range for a floor and a ceiling of which a user may have given only one. With neither, there is none.
    pub fn completed(
        [floor, ceiling]: [Option<f32>; 2],
        audio: &Audio,
        channel: usize,
    ) -> Result<Option<PitchRange>> {
        if floor.is_none() && ceiling.is_none() {
            return Ok(None);
        }
        let [found_floor, found_ceiling] = Self::of(audio, Some(channel))?.range;
        Ok(Some([
            floor.unwrap_or(found_floor),
            ceiling.unwrap_or(found_ceiling),
        ]))
    }

    pub fn of(audio: &Audio, channel: Option<usize>) -> Result<Self> {
        let count = frame_count(audio);
        let step = (count / MOST_EXCERPTS).max(EXCERPT_FRAMES);
        let firsts = Vec::from_iter((0..count.saturating_sub(EXCERPT_FRAMES).max(1)).step_by(step));
        let hum = hum_among(&firsts, audio, channel)?;

        let analyser = Analyser::new(audio, channel, WIDEST_RANGE, &hum)?;
        let mut frames = vec![Frame::default(); firsts.len() * EXCERPT_FRAMES];
        let mut samples = Vec::new();
        for (&first, frames) in firsts.iter().zip(frames.chunks_mut(EXCERPT_FRAMES)) {
            analyser.analyse_block(first, frames, &mut samples)?;
        }
        Ok(Self {
            hum,
            range: range_of(&frames),
        })
    }
}

fn hum_among(firsts: &[usize], audio: &Audio, channel: Option<usize>) -> Result<Vec<usize>> {
    let decimator = Decimator::new(audio.rate(), USUAL_RANGE[1]);
    let mut samples = vec![0.0; audio.frame_at(EXCERPT_FRAMES as f64 * FRAME_SECONDS) as usize];
    let mut excerpts = Vec::new();
    for &first in firsts {
        audio.read(
            channel,
            audio.frame_at(first as f64 * FRAME_SECONDS),
            &mut samples,
        )?;
        let low_band = decimator.apply(&samples);
        excerpts.push((variance(&low_band), first, low_band));
    }
    excerpts.retain(|(power, ..)| *power > SILENT_POWER);
    excerpts.sort_by(|a, b| a.0.total_cmp(&b.0));

    let loudest = excerpts.last().map_or(0.0, |(power, ..)| *power);
    let quiet = &excerpts[..QUIET_EXCERPTS.min(excerpts.len())];
    // An excerpt with some speech in it is louder than the quietest.
    let is_hum = |(power, _, low_band): &&(f32, usize, Vec<f32>)| {
        power * LOUDER_THAN_HUM < loudest
            && *power < 1.5 * quiet[0].0
            && is_steady(low_band, decimator.rate)
    };
    Ok(quiet
        .iter()
        .filter(is_hum)
        .map(|(_, first, _)| *first)
        .collect())
}

fn is_steady(samples: &[f32], rate: f32) -> bool {
    let mean = samples.iter().sum::<f32>() / samples.len() as f32;
    let centred = Vec::from_iter(samples.iter().map(|sample| sample - mean));
    let [shortest, longest] = STEADY_LAGS.map(|seconds| (seconds * rate) as usize);
    (shortest..longest).any(|lag| {
        let (earlier, later) = (&centred[..centred.len() - lag], &centred[lag..]);
        dot(earlier, later) > STEADY * dot(earlier, earlier).max(dot(later, later))
    })
}

fn range_of(frames: &[Frame]) -> PitchRange {
    let loudest = frames.iter().map(|frame| frame.level).fold(0.0, f32::max);
    let is_clear = |frame: &&Frame| {
        frame.level > CLEAR_LEVEL * loudest && frame.candidates[0].strength > CLEAR_STRENGTH
    };
    let clear = frames.iter().filter(is_clear);
    let all = Vec::from_iter(clear.map(|frame| frame.candidates[0].octave.exp2()));
    let high = all.iter().filter(|&&hz| hz > NEAR_CEILING).count();
    let low = all.iter().filter(|&&hz| hz < NEAR_FLOOR).count();
    let is_high = high >= FEWEST_HIGH_FRAMES && high as f32 > HIGH_SHARE * all.len() as f32;
    let is_low = low as f32 > LOW_SHARE * all.len() as f32;
    [
        if is_low {
            WIDEST_RANGE[0]
        } else {
            USUAL_RANGE[0]
        },
        if is_high {
            WIDEST_RANGE[1]
        } else {
            USUAL_RANGE[1]
        },
    ]
}

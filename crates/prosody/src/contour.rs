//! The shape of the F0 with which a stretch of words ends.

use juncture_transcript::Word;

use super::gaps::{check_edge, why_no_pitch};
use super::missing::Missing;
use super::quiet::Quiet;
use super::track::Track;
use super::units::{FRAME_SECONDS, semitones};
use super::voice::Voice;

/// The contour is that of the last word, up to this many seconds of it.
const LONGEST: f64 = 0.8;
/// A word with fewer frames of F0 is too short for a contour. The last [`REACH_BACK`] seconds are then used.
const WORD_FRAMES: usize = 15;
const REACH_BACK: f64 = 0.3;
/// A contour does not reach back over a pause of this many seconds.
const PAUSE: f64 = 0.15;
/// A contour needs at least this many frames with a stylized F0.
const FEWEST_FRAMES: usize = 6;
/// A step of this many semitones across a gap is more likely an error on one side than a movement.
const OCTAVE_STEP: f32 = 8.5;
/// A smaller movement, in semitones, is level.
const LEAST_MOVEMENT: f32 = 1.5;
/// In a bend, each leg has at least this many semitones, and this share of the other's.
const LEAST_LEG: f32 = 2.0;
const LEAST_LEG_SHARE: f32 = 0.4;
/// Each leg of a bend lasts for at least this share of the contour.
const LEAST_LEG_TIME: f32 = 0.2;

/// The names of the shapes, in their order.
pub const SHAPE_NAMES: [&str; 5] = ["rise", "fall", "level", "rise-fall", "fall-rise"];

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Shape {
    Rise,
    Fall,
    Level,
    RiseFall,
    FallRise,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Contour {
    pub shape: Shape,
    /// The movement in semitones, which is negative for a fall. For a bend it is that of the second leg.
    pub size: f32,
}

/// The contour at the end of one speaker's `words`. It stays within their last SU.
pub fn final_contour(words: &[Word], track: &Track, voice: Voice) -> Result<Contour, Missing> {
    let word = words.last().ok_or(Missing::NotAWord)?;
    if word.is_estimated() {
        return Err(Missing::NoTimes);
    }
    let quiet = Quiet::new(track, voice);
    let time = quiet.sounding(word);
    if !quiet.covers(&time) {
        return Err(Missing::PastTheAudio);
    }
    let frames = track.frames(time.start, time.end);
    let has_pitch = |frame: &usize| track.stylized[*frame] > 0.0;
    let last = frames.clone().rfind(has_pitch);
    let last = last.ok_or_else(|| why_no_pitch(track, &frames))?;
    check_edge(track, voice, last + 1..frames.end)?;

    let end = last as f64 * FRAME_SECONDS;
    let wanted_start = if frames.filter(has_pitch).count() < WORD_FRAMES {
        time.start.min(end - REACH_BACK)
    } else {
        time.start
    };
    let wanted_start = wanted_start.max(end - LONGEST);
    let start = wanted_start.max(phrase_start(words, &quiet, wanted_start));
    let mut span = track.frames(start, time.end);
    span = span.find(has_pitch).unwrap_or(last)..last + 1;
    // The voice that comes out of creak starts high, which is no rise.
    if let Some(creaky) = span.clone().rfind(|&frame| track.creak[frame]) {
        span.start = creaky + 1;
        if span.clone().filter(has_pitch).count() < WORD_FRAMES {
            return Err(Missing::Creak);
        }
    }
    let heights: Vec<f32> = span
        .filter(has_pitch)
        .map(|frame| semitones(track.stylized[frame], voice.centre))
        .collect();
    if heights.len() < FEWEST_FRAMES {
        return Err(Missing::TooShort);
    }
    if heights
        .array_windows()
        .any(|[height, next]| (next - height).abs() >= OCTAVE_STEP)
    {
        return Err(Missing::Octave);
    }
    Ok(Contour::of(&heights))
}

/// Where the words that lead up to the last without a break begin. It looks no further back than `limit`.
fn phrase_start(words: &[Word], quiet: &Quiet, limit: f64) -> f64 {
    let mut start = f64::NAN;
    for (steps_back, word) in words.iter().rev().enumerate() {
        let time = quiet.sounding(word);
        let is_apart = word.tags.su.is_some() || word.is_estimated() || start - time.end >= PAUSE;
        if steps_back > 0 && (is_apart || start <= limit) {
            break;
        }
        start = time.start;
    }
    start
}

impl Contour {
    /// Classifies a contour from its `heights` in semitones, of which there must be at least one.
    fn of(heights: &[f32]) -> Self {
        let (first, last) = (heights[0], heights[heights.len() - 1]);
        let by_height = |a: &usize, b: &usize| heights[*a].total_cmp(&heights[*b]);
        let top = (0..heights.len()).max_by(by_height).unwrap_or(0);
        let bottom = (0..heights.len()).min_by(by_height).unwrap_or(0);

        // Of two bends, the later one is the final contour.
        let mut turns = [(top, Shape::RiseFall), (bottom, Shape::FallRise)];
        if top < bottom {
            turns.reverse();
        }
        for (turn, shape) in turns {
            let size = last - heights[turn];
            let first_leg = heights[..=turn]
                .iter()
                .map(|height| (height - heights[turn]).abs());
            let place = turn as f32 / (heights.len() - 1) as f32;
            let is_inside = (LEAST_LEG_TIME..=1.0 - LEAST_LEG_TIME).contains(&place);
            if is_inside && is_bend(first_leg.fold(0.0, f32::max), size.abs()) {
                return Self { shape, size };
            }
        }

        let span = heights[top] - heights[bottom];
        let (shape, size) = if span < LEAST_MOVEMENT || (last - first).abs() < LEAST_MOVEMENT / 2.0
        {
            (Shape::Level, last - first)
        } else if top > bottom {
            (Shape::Rise, span)
        } else {
            (Shape::Fall, -span)
        };
        Self { shape, size }
    }
}

fn is_bend(first_leg: f32, second_leg: f32) -> bool {
    let smaller = first_leg.min(second_leg);
    smaller >= LEAST_LEG && smaller >= LEAST_LEG_SHARE * first_leg.max(second_leg)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn shapes_are_told_by_their_legs() {
        for (heights, shape, size) in [
            (&[0.0, 2.0, 5.0][..], Shape::Rise, 5.0),
            (&[0.0, 1.0, -5.0], Shape::Fall, -6.0),
            (&[0.0, 0.5, -0.5], Shape::Level, -0.5),
            (&[0.0, 4.0, -1.0], Shape::RiseFall, -5.0),
            (&[0.0, -4.0, -1.0], Shape::FallRise, 3.0),
            (&[0.0, -2.0, 10.0], Shape::Rise, 12.0),
            (&[0.0, 3.0, -2.0, 1.0], Shape::FallRise, 3.0),
        ] {
            assert_eq!(Contour::of(heights), Contour { shape, size }, "{heights:?}");
        }
    }
}

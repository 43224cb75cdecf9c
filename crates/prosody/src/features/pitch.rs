//! The stylized F0 of one word, in semitones from the speaker's centre. Slopes are in semitones a second.

use std::ops::Range;

use super::summary::Summary;
use crate::gaps::{check_edge, why_no_pitch};
use crate::missing::{Cue, Missing};
use crate::track::Track;
use crate::units::{FRAME_SECONDS, semitones};
use crate::voice::Voice;

/// Slopes are fitted over this many voiced frames at a word's edge.
const SLOPE_FRAMES: usize = 10;

pub struct Pitch {
    pub word: Summary,
    pub rhyme_mean: Cue,
    pub start: Cue,
    pub end: Cue,
    /// The value at the end, in the speaker's standard deviations.
    pub end_z: Cue,
    pub opening_slope: Cue,
    pub final_slope: Cue,
}

/// A frame that has a stylized F0.
struct Point {
    frame: usize,
    semitones: f32,
}

impl Pitch {
    pub fn missing(why: Missing) -> Self {
        Self {
            word: Summary::missing(why),
            rhyme_mean: Err(why),
            start: Err(why),
            end: Err(why),
            end_z: Err(why),
            opening_slope: Err(why),
            final_slope: Err(why),
        }
    }

    pub fn new(track: &Track, voice: Voice, word: &Range<usize>, rhyme: &Range<usize>) -> Self {
        let mut points = Vec::new();
        for frame in word.clone() {
            let hz = track.stylized[frame];
            if hz > 0.0 {
                let semitones = semitones(hz, voice.centre);
                points.push(Point { frame, semitones });
            }
        }
        let (Some(first), Some(last)) = (points.first(), points.last()) else {
            return Self::missing(why_no_pitch(track, word));
        };

        let at_start = check_edge(track, voice, word.start..first.frame);
        let at_end = check_edge(track, voice, last.frame + 1..word.end);
        let in_rhyme = points.iter().filter(|point| rhyme.contains(&point.frame));
        let in_rhyme = in_rhyme.map(|point| point.semitones);
        let slope_points = points.len().min(SLOPE_FRAMES);
        Self {
            word: Summary::of(
                points.iter().map(|point| point.semitones),
                Missing::Unvoiced,
            ),
            rhyme_mean: Summary::of(in_rhyme, why_no_pitch(track, rhyme)).mean,
            start: at_start.and(Ok(first.semitones)),
            end: at_end.and(Ok(last.semitones)),
            end_z: at_end.and(Ok(last.semitones / voice.spread)),
            opening_slope: at_start.and(slope(&points[..slope_points])),
            final_slope: at_end.and(slope(&points[points.len() - slope_points..])),
        }
    }
}

/// The slope from the first point to the last. It takes at least three points.
fn slope(points: &[Point]) -> Cue {
    let [first, _, .., last] = points else {
        return Err(Missing::TooShort);
    };
    let seconds = (last.frame - first.frame) as f64 * FRAME_SECONDS;
    Ok((last.semitones - first.semitones) / seconds as f32)
}

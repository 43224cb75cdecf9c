//! The pitch candidates that a person may choose among.

use std::ops::Range;

use anyhow::Result;
use juncture_audio::Audio;
use juncture_base::Progress;

use super::candidates::{self, Frame, Probe};
use super::units::{FRAME_SECONDS, PitchRange, frame_count, frames_in};

/// The range of the candidates. It is as wide as the tracker's can get, because a pitch that the tracker missed may lie
/// outside the range that it took.
const RANGE: PitchRange = [45.0, 1200.0];
/// A path of candidates moves by no more than this many octaves a frame.
const STEP: f32 = 0.12;
/// A candidate within this many octaves of the F0 counts as the same pitch.
const SAME: f32 = 0.05;

#[derive(Clone, Copy)]
pub struct Choice {
    pub hz: f32,
    /// The candidate's strength, from 0 to 1.
    pub strength: f32,
}

/// The candidates of a stretch of one channel.
pub struct Choices {
    first_frame: usize,
    frames: Vec<Frame>,
}

/// F0 for some frames in a row.
#[derive(Debug, PartialEq)]
pub struct Path {
    pub first_frame: usize,
    pub hz: Vec<f32>,
}

impl Choices {
    pub fn new(audio: &Audio, channel: Option<usize>, time: &Range<f64>) -> Result<Self> {
        let wanted = frames_in(time.start, time.end + FRAME_SECONDS, frame_count(audio));
        let mut probe = Probe::of(audio, channel)?;
        probe.range = RANGE;
        Ok(Self {
            first_frame: wanted.start,
            frames: candidates::frames(audio, channel, &probe, wanted, &Progress::default())?,
        })
    }

    /// The candidates of a frame. A frame outside the stretch has none.
    pub fn at(&self, frame: usize) -> impl Iterator<Item = Choice> {
        let index = frame.checked_sub(self.first_frame);
        let found = index.and_then(|index| self.frames.get(index));
        let candidates = found.into_iter().flat_map(|frame| frame.candidates);
        candidates
            .filter(|candidate| candidate.strength > 0.0)
            .map(|candidate| Choice {
                hz: candidate.octave.exp2(),
                strength: candidate.strength,
            })
    }

    /// The path through a chosen candidate. It goes both ways until it ends, meets `f0`, or leaves `limits`.
    pub fn path(&self, frame: usize, hz: f32, f0: &[f32], limits: Range<usize>) -> Path {
        let mut path = self.follow(hz, (limits.start..frame).rev(), f0);
        let first_frame = frame - path.len();
        path.reverse();
        path.push(hz);
        path.extend(self.follow(hz, frame + 1..limits.end, f0));
        Path {
            first_frame,
            hz: path,
        }
    }

    fn follow(&self, mut hz: f32, frames: impl Iterator<Item = usize>, f0: &[f32]) -> Vec<f32> {
        let apart = |a: f32, b: f32| (a / b).log2().abs();
        let mut path = Vec::new();
        for frame in frames {
            // The candidate may be missing from a frame or two, in which the F0 is simply an octave off.
            let octaves = [2.0 * f0[frame], f0[frame] / 2.0];
            let mut offers = self.at(frame).map(|choice| choice.hz).chain(octaves);
            let next = offers
                .find(|&offer| apart(offer, hz) < STEP && (RANGE[0]..=RANGE[1]).contains(&offer));
            let Some(next) = next.filter(|&next| apart(next, f0[frame]) > SAME) else {
                break;
            };
            hz = next;
            path.push(hz);
        }
        path
    }
}

//! Packs a channel's stretches of speech into the pieces that Whisper hears. What lies between them is left out.

use std::ops::Range;

use anyhow::Result;
use juncture_audio::Audio;
use juncture_prosody::Activity;

use crate::loudness::seconds_at;
use crate::networks::{FRAME_SAMPLES, FRAME_SECONDS, RATE};

/// A full piece ends at the clearest pause after this share of its greatest length.
const SHORTEST_SHARE: f32 = 0.7;
/// Inside a stretch, a pause is judged by the loudness within this many seconds of it.
const PAUSE_REACH: f64 = 0.15;

/// Up to 29 seconds of a channel.
pub struct Piece {
    /// For each of the piece's frames, its number in the recording. The numbers rise, but may skip.
    pub frames: Vec<usize>,
}

impl Piece {
    pub fn samples(&self, audio: &Audio, channel: Option<usize>) -> Result<Vec<f32>> {
        let mut samples = Vec::new();
        for part in self.frames.chunk_by(|frame, next| frame + 1 == *next) {
            let count = part.len() * FRAME_SAMPLES;
            samples.extend(audio.resampled(channel, seconds_at(part[0]), count, RATE)?);
        }
        Ok(samples)
    }

    /// The time in the recording of one of its frames.
    pub fn time_of(&self, frame: usize) -> Range<f64> {
        seconds_at(self.frames[frame])..seconds_at(self.frames[frame] + 1)
    }

    /// Whether there is a seam before a frame of the piece, that is, whether sound was left out there.
    pub fn has_seam_before(&self, frame: usize) -> bool {
        frame > 0 && self.frames[frame - 1] + 1 != self.frames[frame]
    }

    /// The frames around `frame`, as far as the nearest seam on each side.
    pub fn part_around(&self, frame: usize) -> Range<usize> {
        let count = self.frames.len();
        let start = (0..=frame).rfind(|&frame| self.has_seam_before(frame));
        let end = (frame + 1..count).find(|&frame| self.has_seam_before(frame));
        start.unwrap_or(0)..end.unwrap_or(count)
    }
}

/// Packs `stretches`, which are in seconds and in order, into pieces.
pub fn pack(stretches: &[Range<f64>], longest_seconds: usize, activity: &Activity) -> Vec<Piece> {
    let frame_at = |time: f64| (time / FRAME_SECONDS).round() as usize;
    let mut frames: Vec<usize> = stretches
        .iter()
        .flat_map(|stretch| frame_at(stretch.start)..frame_at(stretch.end))
        .collect();
    frames.dedup();

    let longest = frame_at(longest_seconds as f64);
    let mut pieces = Vec::new();
    let mut rest = &frames[..];
    while !rest.is_empty() {
        let (frames, later) = rest.split_at(piece_length(rest, longest, activity));
        pieces.push(Piece {
            frames: frames.to_vec(),
        });
        rest = later;
    }
    pieces
}

/// How many of the frames go into the first piece. It ends where most was left out, or else where it is quietest.
fn piece_length(frames: &[usize], longest: usize, activity: &Activity) -> usize {
    if frames.len() <= longest {
        return frames.len();
    }
    let lengths = (SHORTEST_SHARE * longest as f32) as usize..=longest;
    let left_out = |length: &usize| frames[*length] - frames[length - 1] - 1;
    if let Some(seam) = lengths
        .clone()
        .filter(|length| left_out(length) > 0)
        .max_by_key(left_out)
    {
        return seam;
    }

    let loudness = |length: usize| {
        let time = seconds_at(frames[length]);
        activity.loudness(activity.frames(&(time - PAUSE_REACH..time + PAUSE_REACH)))
    };
    let quietest = lengths.min_by(|&a, &b| loudness(a).total_cmp(&loudness(b)));
    quietest.unwrap_or(longest)
}

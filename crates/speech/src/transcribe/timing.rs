//! Times the words of a piece, by where Whisper's attention lay while it read them.
//!
//! The tokens are laid out as a row of states, with a gap before, between and after the words. The best path
//! through them takes a frame for a token that attends to it, and else for a gap.

use std::ops::Range;

use juncture_learn::argmax;
use juncture_prosody::Activity;

use super::pieces::Piece;
use super::written::WrittenWord;
use crate::loudness::{Loudness, SHORTEST_PAUSE, seconds_at};

/// A frame's loudness is compared with that of the loudest within this many frames.
const LOUDNESS_REACH: usize = 10;
/// The attention lies this many frames after the sound that it is about.
const LAG_FRAMES: usize = 2;
/// Every token is taken to give each frame at least this share.
const ATTENTION_FLOOR: f32 = 1e-4;
/// The cost of opening a gap, in nats.
const GAP_PRICE: f32 = 6.0;
/// Words with more than this many seconds between them are apart, and the sound between them is neither's.
const APART: f64 = 0.4;
/// A word that is apart from the one before starts at most this many seconds before its first attended frame.
const LONGEST_LEAD: f64 = 0.1;
const UNREACHED: f32 = f32::MIN;

/// What a frame sounds like.
#[derive(Clone, Copy, PartialEq)]
enum FrameKind {
    Quiet,
    Noise,
    Voice,
}

impl FrameKind {
    /// A gap takes such a frame from a token that gives it less than this share of its attention.
    fn gap_attention(self) -> f32 {
        match self {
            Self::Quiet => 0.02,
            Self::Noise => 0.002,
            Self::Voice => 0.001,
        }
    }
}

#[derive(Clone, Copy)]
enum State<'a> {
    Gap,
    Token { word: usize, attention: &'a [f32] },
}

/// Where a word was found.
#[derive(Clone, Debug, PartialEq)]
pub struct Found {
    pub text: String,
    /// The word's time in the recording, in seconds.
    pub time: Range<f64>,
    /// The mean over its tokens of the share of attention that lies where it was put.
    pub attention: f32,
    pub log_probability: f32,
    pub probability: Option<f32>,
}

/// Times words in one piece.
pub struct Timer<'a> {
    piece: &'a Piece,
    loudness: Loudness,
    kinds: Vec<FrameKind>,
}

impl<'a> Timer<'a> {
    pub fn new(piece: &'a Piece, loudness: Loudness, activity: &Activity) -> Self {
        Self {
            piece,
            kinds: kinds_of(piece, &loudness, activity),
            loudness,
        }
    }

    /// Words for which the piece has no room are left out.
    pub fn time(&self, words: &[WrittenWord]) -> Vec<Found> {
        let mut found: Vec<Found> = Vec::new();
        let mut last_core_end = 0.0;
        for (word, frames) in words.iter().zip(best_path(words, &self.kinds, self.piece)) {
            let core =
                self.piece.time_of(frames.start).start..self.piece.time_of(frames.end - 1).end;
            let mut time = self.extent(&frames);
            if let Some(previous) = found.last_mut() {
                if core.start - last_core_end > APART {
                    time.start = time.start.max(core.start - LONGEST_LEAD);
                    previous.time.end = previous.time.end.min(time.start);
                } else if time.start - previous.time.end < SHORTEST_PAUSE {
                    time.start = core.start;
                    previous.time.end = core.start;
                }
            }
            last_core_end = core.end;
            found.push(Found {
                text: word.text.clone(),
                time,
                attention: attention_within(word, &frames),
                log_probability: word.log_probability,
                probability: word.probability,
            });
        }
        found
    }

    /// The time in the recording of some frames, out to where their sound fades or the piece has a seam.
    fn extent(&self, frames: &Range<usize>) -> Range<f64> {
        let part = self.piece.part_around(frames.start);
        let shift = self.piece.time_of(frames.start).start - seconds_at(frames.start);
        let extent = self.loudness.extent(frames);
        let start = extent.start.max(seconds_at(part.start));
        let end = extent.end.min(seconds_at(part.end));
        start + shift..end + shift
    }
}

fn attention_within(word: &WrittenWord, frames: &Range<usize>) -> f32 {
    let mut total = 0.0;
    for shares in &word.attention {
        let own = shares
            .iter()
            .skip(frames.start + LAG_FRAMES)
            .take(frames.len());
        total += own.sum::<f32>();
    }
    total / word.attention.len() as f32
}

fn kinds_of(piece: &Piece, loudness: &Loudness, activity: &Activity) -> Vec<FrameKind> {
    let count = piece.frames.len();
    let mut kinds = Vec::with_capacity(count);
    for frame in 0..count {
        let around = frame.saturating_sub(LOUDNESS_REACH)..count.min(frame + LOUDNESS_REACH);
        kinds.push(if activity.voiced_seconds(&piece.time_of(frame)) > 0.0 {
            FrameKind::Voice
        } else if loudness.decibels[frame] > loudness.faded_level(&around) {
            FrameKind::Noise
        } else {
            FrameKind::Quiet
        });
    }
    kinds
}

/// The frames of each word, as far as the words fit. No word crosses a seam.
fn best_path(words: &[WrittenWord], kinds: &[FrameKind], piece: &Piece) -> Vec<Range<usize>> {
    let mut states = vec![State::Gap];
    for (word, written) in words.iter().enumerate() {
        for attention in &written.attention {
            states.push(State::Token { word, attention });
        }
        states.push(State::Gap);
    }

    let mut scores = vec![UNREACHED; states.len()];
    scores[0] = 0.0;
    // For each frame and state, by how many states the best path into it has just moved on.
    let mut steps: Vec<Vec<u8>> = Vec::new();
    for (frame, kind) in kinds.iter().enumerate() {
        let mut frame_steps = vec![0; states.len()];
        for state in (0..states.len()).rev() {
            let from = |step: usize| {
                state
                    .checked_sub(step)
                    .map_or(UNREACHED, |from| scores[from])
            };
            let follows_a_gap = state > 0 && matches!(states[state - 1], State::Gap);
            let (ways, share) = match states[state] {
                State::Gap => (
                    [from(0), from(1) - GAP_PRICE, UNREACHED],
                    kind.gap_attention(),
                ),
                State::Token { attention, .. } => {
                    let mut ways = [from(0), from(1), UNREACHED];
                    if follows_a_gap {
                        ways[2] = from(2);
                    }
                    if piece.has_seam_before(frame) {
                        ways[0] = UNREACHED;
                        ways[1] = if follows_a_gap { ways[1] } else { UNREACHED };
                    }
                    (
                        ways,
                        attention.get(frame + LAG_FRAMES).unwrap_or(&0.0) + ATTENTION_FLOOR,
                    )
                }
            };
            let step = argmax(&ways);
            scores[state] = ways[step] + share.ln();
            frame_steps[state] = step as u8;
        }
        steps.push(frame_steps);
    }

    let furthest = scores
        .iter()
        .rposition(|&score| score > UNREACHED / 2.0)
        .unwrap_or(0);
    let last_two = furthest.saturating_sub(1);
    let mut state = last_two + argmax(&scores[last_two..=furthest]);
    let mut cores: Vec<Range<usize>> = Vec::new();
    let mut later_word = None;
    for (frame, frame_steps) in steps.iter().enumerate().rev() {
        if let State::Token { word, .. } = states[state] {
            match cores.last_mut() {
                Some(core) if later_word == Some(word) => core.start = frame,
                _ => cores.push(frame..frame + 1),
            }
            later_word = Some(word);
        }
        state -= usize::from(frame_steps[state]);
    }
    cores.reverse();
    cores
}

//! The Viterbi path through the frames' candidates, with the voicing decision and each speaker's range.
//!
//! Pitch is in octaves here: the base-2 logarithm of the frequency in Hz, and 0 where unvoiced.

use std::ops::RangeInclusive;

use rayon::prelude::*;

use super::candidates::{CANDIDATES, Candidate, Frame};
use super::units::PitchRange;

/// A speaker's loudest level is the one that this share of their frames stay under.
const LOUD_QUANTILE: f32 = 0.95;
/// A speaker's loudest level is taken to be at least this.
const LOWEST_LOUD_LEVEL: f32 = 1e-4;
/// A candidate must beat this to be voiced, in a frame as loud as the speaker's loudest.
const VOICING_THRESHOLD: f32 = 0.48;
/// Below this share of the speaker's loudest level, a frame is more and more surely silence.
const SILENCE: f32 = 0.1;
/// The voicing threshold rises by this much for every 20 dB below the speaker's loudest level.
const QUIET_COST: f32 = 0.06;
/// The voicing threshold stops rising at this share of the speaker's loudest level.
const LOWEST_LOUDNESS: f32 = 1e-3;
/// The cost of each octave between one frame and the next.
const JUMP_COST: f32 = 0.8;
const VOICING_CHANGE_COST: f32 = 0.3;
/// The cost of each octave outside the speaker's usual range.
const RANGE_COST: f32 = 0.3;
/// A frame's best candidate pays nothing for lying above that range if it is this strong, as at the top of a rise.
const CLEAR_STRENGTH: f32 = 0.85;
/// The usual range reaches this many octaves below the lower quartile.
const MARGIN_BELOW: f32 = 0.45;
/// The usual range reaches this many octaves above the upper quartile.
const MARGIN_ABOVE: f32 = 0.7;
/// Paths are found in blocks that overlap by far more than a decision reaches.
const BLOCK_FRAMES: usize = 20_000;
const OVERLAP_FRAMES: usize = 300;

/// The index of the unvoiced state, which follows the states of a frame's candidates.
const UNVOICED: usize = CANDIDATES;
const STATES: usize = CANDIDATES + 1;

/// Who owns each frame of a channel. Each owner is a speaker, except the last, which stands for the time between words.
pub struct Owners {
    /// Each frame's owner, as an index into `ranges`.
    pub of_frame: Vec<u8>,
    /// Whether each frame lies under two voices. Its owner is then the later speaker.
    pub overlap: Vec<bool>,
    /// Each owner's range, if the user gave one.
    pub ranges: Vec<Option<PitchRange>>,
}

impl Owners {
    /// For each owner, the frames in which nobody else speaks.
    pub fn frames_by_owner(&self) -> Vec<Vec<usize>> {
        let mut by_owner = vec![Vec::new(); self.ranges.len()];
        for (frame, &owner) in self.of_frame.iter().enumerate() {
            if !self.overlap[frame] {
                by_owner[usize::from(owner)].push(frame);
            }
        }
        by_owner
    }
}

/// What the search expects of one owner's frames.
struct Profile {
    loud_level: f32,
    /// A candidate outside these octaves is never chosen.
    allowed: RangeInclusive<f32>,
    /// A candidate outside these octaves pays [`RANGE_COST`].
    usual: RangeInclusive<f32>,
}

impl Profile {
    fn allows(&self, candidate: &Candidate) -> bool {
        candidate.strength > 0.0 && self.allowed.contains(&candidate.octave)
    }

    fn voiced_score(&self, candidate: &Candidate, best: &Candidate) -> f32 {
        let below = self.usual.start() - candidate.octave;
        let is_clear = candidate.strength >= best.strength.max(CLEAR_STRENGTH);
        let above = if is_clear {
            0.0
        } else {
            candidate.octave - self.usual.end()
        };
        candidate.strength - RANGE_COST * below.max(above).max(0.0)
    }

    fn unvoiced_score(&self, level: f32) -> f32 {
        let loudness = (level / self.loud_level).clamp(LOWEST_LOUDNESS, 1.0);
        let silence = (1.0 - loudness / SILENCE).max(0.0);
        VOICING_THRESHOLD + silence - QUIET_COST * loudness.log10()
    }
}

/// F0 in Hz for each frame, 0 where unvoiced. An owner with no range gets the `found_range`, narrowed by a first pass.
pub fn track(frames: &[Frame], owners: &Owners, found_range: PitchRange) -> Vec<f32> {
    let mut profiles = first_profiles(frames, owners, found_range);
    let first_pass = best_path(frames, owners, &profiles);

    let frames_by_owner = owners.frames_by_owner();
    for (owner, profile) in profiles.iter_mut().enumerate() {
        if owners.ranges[owner].is_some() {
            continue;
        }
        let octaves = frames_by_owner[owner]
            .iter()
            .map(|&frame| first_pass[frame]);
        let voiced = octaves.filter(|&octave| octave > 0.0);
        if let Some([lower, upper]) = quantiles(voiced, [0.25, 0.75]) {
            profile.usual = lower - MARGIN_BELOW..=upper + MARGIN_ABOVE;
        }
    }

    best_path(frames, owners, &profiles)
        .into_iter()
        .map(|octave| if octave > 0.0 { octave.exp2() } else { 0.0 })
        .collect()
}

/// Each owner's profile before any pitch is known, when all that is allowed counts as usual.
fn first_profiles(frames: &[Frame], owners: &Owners, found_range: PitchRange) -> Vec<Profile> {
    let channel_level = loud_level_of(frames.iter()).unwrap_or(1.0);

    let frames_by_owner = owners.frames_by_owner();
    let mut profiles = Vec::new();
    for (owner, range) in owners.ranges.iter().enumerate() {
        let owned_frames = frames_by_owner[owner].iter().map(|&frame| &frames[frame]);
        let mut loud_level = loud_level_of(owned_frames).unwrap_or(channel_level);
        let is_between_words = owner + 1 == owners.ranges.len();
        if is_between_words {
            loud_level = loud_level.max(channel_level);
        }

        let [floor, ceiling] = range.unwrap_or(found_range).map(f32::log2);
        profiles.push(Profile {
            loud_level: loud_level.max(LOWEST_LOUD_LEVEL),
            allowed: floor..=ceiling,
            usual: floor..=ceiling,
        });
    }
    profiles
}

fn loud_level_of<'a>(frames: impl Iterator<Item = &'a Frame>) -> Option<f32> {
    let [level] = quantiles(frames.map(|frame| frame.level), [LOUD_QUANTILE])?;
    Some(level)
}

/// For each of `shares`, the value that has that share of the values below it.
fn quantiles<const N: usize>(
    values: impl Iterator<Item = f32>,
    shares: [f32; N],
) -> Option<[f32; N]> {
    let mut values: Vec<f32> = values.collect();
    let last = values.len().checked_sub(1)?;
    Some(shares.map(|share| {
        let rank = (last as f32 * share) as usize;
        let (_, value, _) = values.select_nth_unstable_by(rank, f32::total_cmp);
        *value
    }))
}

/// The octave of each frame on the best path, which is found in blocks that run side by side.
fn best_path(frames: &[Frame], owners: &Owners, profiles: &[Profile]) -> Vec<f32> {
    let mut octaves = vec![0.0; frames.len()];
    let blocks = octaves.par_chunks_mut(BLOCK_FRAMES).enumerate();
    blocks.for_each(|(block, out)| {
        let first = block * BLOCK_FRAMES;
        let from = first.saturating_sub(OVERLAP_FRAMES);
        let to = frames.len().min(first + out.len() + OVERLAP_FRAMES);
        let path = viterbi(&frames[from..to], &owners.of_frame[from..to], profiles);
        out.copy_from_slice(&path[first - from..][..out.len()]);
    });
    octaves
}

/// The best way into a state.
#[derive(Clone, Copy)]
struct Arrival {
    score: f32,
    /// The state of the frame before.
    from: u8,
}

impl Arrival {
    const NEVER: Self = Self {
        score: -1e9,
        from: 0,
    };

    /// Chooses among the states of the frame before, given their scores and the cost of the step
    /// from each. Of equal ways it takes the unvoiced one, and else the first.
    fn best(
        scores: &[f32; STATES],
        cost_from_unvoiced: f32,
        cost_from_candidate: impl Fn(usize) -> f32,
    ) -> Self {
        let mut best = Self {
            score: scores[UNVOICED] - cost_from_unvoiced,
            from: UNVOICED as u8,
        };
        for (state, score) in scores[..CANDIDATES].iter().enumerate() {
            let score = score - cost_from_candidate(state);
            if score > best.score {
                best = Self {
                    score,
                    from: state as u8,
                };
            }
        }
        best
    }
}

fn viterbi(frames: &[Frame], owners: &[u8], profiles: &[Profile]) -> Vec<f32> {
    let mut scores = [0.0; STATES];
    let mut previous = &Frame::default();
    let mut came_from = Vec::with_capacity(frames.len());
    for (frame, &owner) in frames.iter().zip(owners) {
        let arrivals = arrivals(&scores, previous, frame, &profiles[usize::from(owner)]);
        // Scores are kept relative to that of the unvoiced state.
        scores = arrivals.map(|arrival| arrival.score - arrivals[UNVOICED].score);
        came_from.push(arrivals.map(|arrival| arrival.from));
        previous = frame;
    }

    let mut state = (0..STATES)
        .max_by(|&a, &b| scores[a].total_cmp(&scores[b]))
        .unwrap_or(UNVOICED);
    let mut octaves = vec![0.0; frames.len()];
    for (index, frame) in frames.iter().enumerate().rev() {
        if state != UNVOICED {
            octaves[index] = frame.candidates[state].octave;
        }
        state = usize::from(came_from[index][state]);
    }
    octaves
}

/// The best way into each state of `frame`. `scores` are those of the states of `previous`.
fn arrivals(
    scores: &[f32; STATES],
    previous: &Frame,
    frame: &Frame,
    profile: &Profile,
) -> [Arrival; STATES] {
    let mut arrivals = [Arrival::NEVER; STATES];
    for (candidate, arrival) in frame.candidates.iter().zip(&mut arrivals) {
        if !profile.allows(candidate) {
            continue;
        }
        let jump_cost =
            |state: usize| JUMP_COST * (previous.candidates[state].octave - candidate.octave).abs();
        *arrival = Arrival::best(scores, VOICING_CHANGE_COST, jump_cost);
        arrival.score += profile.voiced_score(candidate, &frame.candidates[0]);
    }

    arrivals[UNVOICED] = Arrival::best(scores, 0.0, |_| VOICING_CHANGE_COST);
    arrivals[UNVOICED].score += profile.unvoiced_score(frame.level);
    arrivals
}

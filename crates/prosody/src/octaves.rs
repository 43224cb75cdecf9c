//! Finds the frames whose F0 is an octave off. Such an error shows as a jump, and not merely as an unusual height.
//!
//! The contour is cut at its jumps and gaps, and each smooth piece is judged whole. The speaker's
//! mixture says which pieces lie where errors do. Those are then cleared if the voice glides there. Last,
//! where two trusted pieces still meet in a jump, the candidates' strengths say which is the error.

use std::ops::Range;

use super::candidates::Candidate;
use super::mixture::Suspect;

/// No voice moves by this many octaves from one frame to the next.
const JUMP: f32 = 0.25;
/// Across a consonant, the pitch may move this many octaves more with each frame.
const GLIDE_PER_FRAME: f32 = 0.025;
/// A step of this many octaves or more is never taken for a glide, however long the gap.
const OCTAVE_STEP: f32 = 0.7;
/// Pieces that are no more frames apart than this have no consonant between them.
const TOUCHING_GAP: usize = 2;
/// Pieces that are more frames apart than this say nothing of each other.
const LONGEST_GAP: usize = 25;
/// A piece with this many frames in the speaker's usual range is trusted, even if the rest lies outside it.
const ANCHOR_FRAMES: usize = 4;
/// A piece of this many frames can stand alone outside the usual range, if it is clearly periodic.
const LONE_FRAMES: usize = 8;
const LONE_STRENGTH: f32 = 0.75;
/// A rival candidate must be an octave away, give or take this much.
const RIVAL_TOLERANCE: f32 = 0.1;
/// Any voice also matches at twice its period, so the rival an octave below counts only if it is this much stronger.
const LOWER_RIVAL_LEAD: f32 = 0.02;
/// The rival an octave above counts unless it is this much weaker.
const UPPER_RIVAL_LAG: f32 = 0.25;
/// Strengths are stored as bytes, in which a strength of 1 is this many steps.
const STRENGTH_STEPS: f32 = 255.0;

/// The strengths of a frame's chosen candidate, and of those an octave below and above it.
#[derive(Clone, Copy, Default)]
pub struct Support {
    own: u8,
    lower: u8,
    upper: u8,
}

impl Support {
    pub fn of(hz: f32, candidates: &[Candidate]) -> Self {
        let mut support = Self::default();
        if hz <= 0.0 {
            return support;
        }
        let chosen = hz.log2();
        for candidate in candidates {
            let is_at = |step: f32| (candidate.octave - chosen - step).abs() < RIVAL_TOLERANCE;
            let strength = (candidate.strength * STRENGTH_STEPS) as u8;
            if is_at(0.0) {
                support.own = support.own.max(strength);
            } else if is_at(-1.0) {
                support.lower = strength;
            } else if is_at(1.0) {
                support.upper = strength;
            }
        }
        support
    }

    /// How periodic the frame is at its F0, from 0 to 1.
    pub fn strength(self) -> f32 {
        f32::from(self.own) / STRENGTH_STEPS
    }
}

/// Voiced frames in a row, without a jump.
struct Piece {
    frames: Range<usize>,
    first_octave: f32,
    last_octave: f32,
    owner: u8,
    verdict: Suspect,
}

impl Piece {
    /// The octaves up to the start of a later piece, if that is near enough to compare.
    fn step_to(&self, later: &Self) -> Option<f32> {
        let gap = later.frames.start - self.frames.end;
        (gap <= LONGEST_GAP).then_some(later.first_octave - self.last_octave)
    }

    /// Whether one voice goes straight on in a later piece, but an octave away.
    fn jumps_to(&self, later: &Self) -> bool {
        let touches = later.frames.start - self.frames.end <= TOUCHING_GAP;
        touches
            && self.owner == later.owner
            && (later.first_octave - self.last_octave).abs() >= OCTAVE_STEP
    }

    fn glides_to(&self, later: &Self) -> bool {
        let gap = later.frames.start - self.frames.end;
        let reach = (JUMP + GLIDE_PER_FRAME * gap as f32).min(OCTAVE_STEP);
        self.step_to(later).is_some_and(|step| step.abs() < reach)
    }
}

/// Judges each frame. `by_height` is the mixture's judgement, and `owners` says which speaker each frame belongs to.
pub fn judge(
    f0: &[f32],
    by_height: &[Suspect],
    support: &[Support],
    owners: &[u8],
) -> Vec<Suspect> {
    let mut pieces = Vec::new();
    for frames in smooth_runs(f0) {
        pieces.push(Piece {
            first_octave: f0[frames.start].log2(),
            last_octave: f0[frames.end - 1].log2(),
            verdict: verdict_by_height(&by_height[frames.clone()]),
            owner: owners[frames.start.midpoint(frames.end)],
            frames,
        });
    }
    for index in 0..pieces.len() {
        let piece = &pieces[index];
        if stands_alone(piece, &support[piece.frames.clone()]) && !is_jumped_to(&pieces, index) {
            pieces[index].verdict = Suspect::No;
        }
    }
    clear_glides(&mut pieces);
    blame_jumps(&mut pieces, support);

    let mut suspect = vec![Suspect::No; f0.len()];
    for piece in pieces {
        suspect[piece.frames].fill(piece.verdict);
    }
    suspect
}

fn smooth_runs(f0: &[f32]) -> Vec<Range<usize>> {
    let widest_ratio = JUMP.exp2();
    let is_smooth = |a: &f32, b: &f32| a.max(*b) <= a.min(*b) * widest_ratio;
    let mut runs = Vec::new();
    let mut start = 0;
    for run in f0.chunk_by(is_smooth) {
        if run[0] > 0.0 {
            runs.push(start..start + run.len());
        }
        start += run.len();
    }
    runs
}

fn verdict_by_height(frames: &[Suspect]) -> Suspect {
    let count = |wanted: Suspect| frames.iter().filter(|&&frame| frame == wanted).count();
    let usual = count(Suspect::No);
    if usual >= ANCHOR_FRAMES || 2 * usual >= frames.len() {
        Suspect::No
    } else if count(Suspect::Halved) > count(Suspect::Doubled) {
        Suspect::Halved
    } else {
        Suspect::Doubled
    }
}

/// Whether a piece is long and clear, and no candidate in the usual range rivals it. A squeal is such a piece.
fn stands_alone(piece: &Piece, support: &[Support]) -> bool {
    let is_clear = mean_strength(support, |frame| frame.own) >= LONE_STRENGTH;
    support.len() >= LONE_FRAMES && is_clear && !is_rivalled(piece.verdict, support)
}

/// Whether the candidates an octave away bear out a suspicion.
fn is_rivalled(suspicion: Suspect, support: &[Support]) -> bool {
    let own = mean_strength(support, |frame| frame.own);
    match suspicion {
        Suspect::No => false,
        Suspect::Doubled => mean_strength(support, |frame| frame.lower) > own + LOWER_RIVAL_LEAD,
        Suspect::Halved => mean_strength(support, |frame| frame.upper) > own - UPPER_RIVAL_LAG,
    }
}

fn mean_strength(support: &[Support], strength: fn(&Support) -> u8) -> f32 {
    let sum: f32 = support.iter().map(|frame| f32::from(strength(frame))).sum();
    sum / support.len() as f32 / STRENGTH_STEPS
}

/// Whether a trusted piece touches this one, an octave away.
fn is_jumped_to(pieces: &[Piece], index: usize) -> bool {
    let piece = &pieces[index];
    let is_trusted = |other: &&Piece| other.verdict == Suspect::No;
    let previous = pieces[..index].last().filter(is_trusted);
    let next = pieces.get(index + 1).filter(is_trusted);
    previous.is_some_and(|previous| previous.jumps_to(piece))
        || next.is_some_and(|next| piece.jumps_to(next))
}

/// Clears each piece that goes on from a trusted one, or leads to one, unless it also jumps.
fn clear_glides(pieces: &mut [Piece]) {
    let is_trusted = |piece: &Piece| piece.verdict == Suspect::No;
    for later in 1..pieces.len() {
        let earlier = &pieces[later - 1];
        if is_trusted(earlier) && earlier.glides_to(&pieces[later]) && !is_jumped_to(pieces, later)
        {
            pieces[later].verdict = Suspect::No;
        }
    }
    for later in (1..pieces.len()).rev() {
        let earlier = later - 1;
        if is_trusted(&pieces[later])
            && pieces[earlier].glides_to(&pieces[later])
            && !is_jumped_to(pieces, earlier)
        {
            pieces[earlier].verdict = Suspect::No;
        }
    }
}

/// The lower piece is halved if it is the shorter, or if the octave above rivals it.
fn blame_jumps(pieces: &mut [Piece], support: &[Support]) {
    for index in 1..pieces.len() {
        let [earlier, later] = &mut pieces[index - 1..=index] else {
            continue;
        };
        let both_trusted = earlier.verdict == Suspect::No && later.verdict == Suspect::No;
        if !both_trusted || !earlier.jumps_to(later) {
            continue;
        }
        let (lower, higher) = if later.first_octave > earlier.last_octave {
            (earlier, later)
        } else {
            (later, earlier)
        };
        if lower.frames.len() < higher.frames.len()
            || is_rivalled(Suspect::Halved, &support[lower.frames.clone()])
        {
            lower.verdict = Suspect::Halved;
        } else {
            higher.verdict = Suspect::Doubled;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The verdict on the last frame of a voice around 100 Hz, whose candidates all have one strength.
    fn last_verdict(parts: &[&[f32]], strength: u8) -> Suspect {
        let f0 = parts.concat();
        let by_height = f0.iter().map(|&hz| match hz {
            150.0.. => Suspect::Doubled,
            1.0..70.0 => Suspect::Halved,
            _ => Suspect::No,
        });
        let support = Support {
            own: strength,
            ..Support::default()
        };
        judge(
            &f0,
            &Vec::from_iter(by_height),
            &vec![support; f0.len()],
            &vec![0; f0.len()],
        )[f0.len() - 1]
    }

    #[test]
    fn a_jump_is_an_error_and_a_height_is_not() {
        let (clear, unclear) = (240, 150);
        let usual: &[f32] = &[100.0; 10];
        let high: &[f32] = &[200.0; 10];
        let rise: &[f32] = &[115.0, 130.0, 145.0, 160.0, 180.0];
        assert_eq!(last_verdict(&[usual, high], clear), Suspect::Doubled);
        assert_eq!(last_verdict(&[usual, &[50.0; 10]], clear), Suspect::Halved);
        assert_eq!(last_verdict(&[usual, rise, high], unclear), Suspect::No);
        assert_eq!(
            last_verdict(&[usual, rise, &[0.0; 8], high], unclear),
            Suspect::No
        );
        assert_eq!(
            last_verdict(&[usual, rise, &[92.0; 6]], clear),
            Suspect::Halved
        );
        // By itself, a high stretch needs a clear pitch.
        assert_eq!(last_verdict(&[usual, &[0.0; 50], high], clear), Suspect::No);
        assert_eq!(
            last_verdict(&[usual, &[0.0; 50], high], unclear),
            Suspect::Doubled
        );
    }
}

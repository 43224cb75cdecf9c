//! Short runs of words as points, in a space where one voice stays close to itself.
//!
//! Two blocks with no pause between them nearly always have one speaker. So their differences show how
//! a voice varies with what it says, and that variation is scaled to 1 in every direction. The directions
//! in which the blocks still spread are those that tell the voices apart.

use std::ops::Range;

use juncture_learn::geometry::{axes, difference, kmeans, mean, squared_distance};
use juncture_learn::logistic::dot;
use juncture_transcript::Word;

use super::cepstra::{COEFFICIENTS, Cepstrum};

/// A block ends once it has this many frames, which is half a second of voice. A pause also ends it.
const FULL_FRAMES: usize = 25;
const PARTING_PAUSE: f64 = 0.3;
/// A block with fewer frames than this is left out.
const FEWEST_FRAMES: usize = 13;
/// As a prior, a voice is taken to vary alike in all directions. The prior counts for this many pairs of blocks.
const PRIOR_PAIRS: f32 = 20.0;

pub struct Blocks {
    /// The words of each block.
    pub words: Vec<Range<usize>>,
    /// A point for each block, with the coordinates in order of their spread.
    points: Vec<Cepstrum>,
}

impl Blocks {
    pub fn new(words: &[&Word], cepstra: &[Vec<Cepstrum>]) -> Self {
        let follows_a_pause = |word: usize| words[word].start - words[word - 1].end > PARTING_PAUSE;
        let mut blocks: Vec<Range<usize>> = Vec::new();
        let mut first = 0;
        let mut frames = 0;
        for (word, own) in cepstra.iter().enumerate() {
            frames += own.len();
            let next = word + 1;
            if frames >= FULL_FRAMES || next == words.len() || follows_a_pause(next) {
                if frames >= FEWEST_FRAMES {
                    blocks.push(first..next);
                }
                first = next;
                frames = 0;
            }
        }

        let mean_of = |block: &Range<usize>| mean(cepstra[block.clone()].iter().flatten());
        let means: Vec<Cepstrum> = blocks.iter().map(mean_of).collect();
        let mut differences = Vec::new();
        for later in 1..blocks.len() {
            let first_word = blocks[later].start;
            if blocks[later - 1].end == first_word && !follows_a_pause(first_word) {
                differences.push(difference(&means[later], &means[later - 1]));
            }
        }
        Self {
            words: blocks,
            points: placed(&means, &differences),
        }
    }

    /// Divides the blocks into this many groups, by as many coordinates. There must be a block.
    pub fn groups(&self, count: usize) -> Vec<usize> {
        let mut points = self.points.clone();
        for point in &mut points {
            point[count.min(COEFFICIENTS)..].fill(0.0);
        }
        kmeans(&points, count)
    }

    /// How far apart the blocks of two voices lie, in standard deviations of one voice. `voices` has one for each word.
    pub fn distance(&self, voices: &[usize], a: usize, b: usize) -> f32 {
        let centre = |voice: usize| {
            let blocks = self.points.iter().zip(&self.words);
            let own = blocks.filter(|(_, words)| voices[words.start.midpoint(words.end)] == voice);
            let points: Vec<&Cepstrum> = own.map(|(point, _)| point).collect();
            (points.len() > 1).then(|| mean(points.into_iter()))
        };
        match (centre(a), centre(b)) {
            (Some(a), Some(b)) => squared_distance(&a, &b).sqrt(),
            _ => 0.0,
        }
    }
}

/// The blocks' means in the space that the `differences` of neighbours define.
fn placed(means: &[Cepstrum], differences: &[Cepstrum]) -> Vec<Cepstrum> {
    let centre = mean(means.iter());
    let centred: Vec<Cepstrum> = means.iter().map(|mean| difference(mean, &centre)).collect();
    let total_spread: f32 = centred.iter().map(|point| dot(point, point)).sum();
    let prior_variance = 0.5 * total_spread / (COEFFICIENTS * means.len().max(1)) as f32;

    let pairs = differences.len() as f32;
    let mut scaled_axes = Vec::new();
    for axis in axes(differences) {
        // A difference has twice the variance of one block.
        let sum = pairs * axis.variance / 2.0 + PRIOR_PAIRS * prior_variance;
        let deviation = (sum / (pairs + PRIOR_PAIRS)).sqrt().max(f32::EPSILON);
        scaled_axes.push(axis.direction.map(|value| value / deviation));
    }
    // Too few differences span no space, and the blocks are then scaled by the prior alone.
    let even: Vec<Cepstrum> = if differences.len() > COEFFICIENTS {
        projected(&centred, &scaled_axes)
    } else {
        let deviation = prior_variance.sqrt().max(f32::EPSILON);
        let scaled = |point: &Cepstrum| point.map(|value| value / deviation);
        centred.iter().map(scaled).collect()
    };

    let widest: Vec<Cepstrum> = axes(&even).iter().map(|axis| axis.direction).collect();
    projected(&even, &widest)
}

fn projected(points: &[Cepstrum], directions: &[Cepstrum]) -> Vec<Cepstrum> {
    let project = |point: &Cepstrum| std::array::from_fn(|k| dot(point, &directions[k]));
    points.iter().map(project).collect()
}

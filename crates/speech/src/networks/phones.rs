//! A small network that scores the states of English phones every 10 ms. `training/phone_network.py` trains it.
//!
//! It reads two inner layers of wav2vec 2.0, and a mel spectrum for the finer timing.

use anyhow::Result;
use juncture_learn::argmax;
use juncture_learn::layers::{add, gelu};
use juncture_learn::linear::{Buffers, Linear};
use juncture_learn::weights::Weights;
use juncture_transcript::ENGLISH_PHONES;

use super::mel::{Analyser, HOP_SAMPLES, LEVEL_RANGE};
use super::wav2vec2::INNER_WIDTH;

pub const STATES_A_PHONE: usize = 3;
/// Silence has the first state, and then come those of [`ENGLISH_PHONES`].
pub const STATES: usize = (1 + ENGLISH_PHONES.len()) * STATES_A_PHONE;
const WIDTH: usize = 128;
const DEPTH: usize = 3;
const KERNEL: usize = 5;
const BANDS: usize = 40;
/// A cost of 1 is stored as this many steps.
const COST_STEPS: f32 = 8.0;
/// The spectrum's change is measured between so many hops on each side.
const CHANGE_HOPS: usize = 4;

/// What is heard in 10 ms.
#[derive(Clone)]
pub struct Hop {
    /// How far each state's log probability lies below the best.
    costs: [u8; STATES],
    /// How much the spectrum changes at the hop's start, as the RMS of the bands in bels.
    pub change: f32,
}

impl Hop {
    /// A hop that is surely this phone, or with `None` silence.
    pub fn only(phone: Option<usize>) -> Self {
        let mut costs = [u8::MAX; STATES];
        costs[phone.map_or(0, |phone| 1 + phone) * STATES_A_PHONE..][..STATES_A_PHONE].fill(0);
        Self { costs, change: 0.0 }
    }

    pub fn cost_of_silence(&self) -> f32 {
        f32::from(self.costs[0]) / COST_STEPS
    }

    /// `phone` is a place in [`ENGLISH_PHONES`]. With `None`, it is the cost of whichever phone fits best.
    pub fn cost(&self, phone: Option<usize>, state: usize) -> f32 {
        let speech = &self.costs[STATES_A_PHONE..];
        let steps = match phone {
            Some(phone) => speech[phone * STATES_A_PHONE + state],
            None => speech.iter().copied().fold(u8::MAX, u8::min),
        };
        f32::from(steps) / COST_STEPS
    }
}

pub struct PhoneNetwork {
    /// Makes two rows of each of the aligner's.
    inner: Linear,
    spectrum: Linear,
    layers: Vec<Linear>,
    states: Linear,
}

impl PhoneNetwork {
    pub fn bundled() -> Result<Self> {
        let weights = &Weights::new(juncture_models::phones())?;
        let layer = |index| {
            Linear::read_convolution(weights, &format!("layers.{index}"), WIDTH, WIDTH, KERNEL)
        };
        Ok(Self {
            inner: Linear::read(weights, "inner", INNER_WIDTH, 2 * WIDTH)?,
            spectrum: Linear::read_convolution(weights, "spectrum", BANDS, WIDTH, KERNEL)?,
            layers: (0..DEPTH).map(layer).collect::<Result<_>>()?,
            states: Linear::read(weights, "states", WIDTH, STATES)?,
        })
    }

    /// Two hops for each row of `inner`, which the aligner has made of the same `samples`.
    pub fn hops(&self, samples: &[f32], inner: &[f32]) -> Result<Vec<Hop>> {
        let buffers = &mut Buffers::default();
        let mut rows = self.inner.apply(inner, buffers)?;
        let levels = relative_levels(samples, rows.len() / WIDTH)?;
        let halved: Vec<f32> = levels
            .as_flattened()
            .iter()
            .map(|level| level / 2.0)
            .collect();
        add(
            &mut rows,
            &convolved(&self.spectrum, &halved, BANDS, buffers)?,
        );
        gelu(&mut rows);
        for layer in &self.layers {
            let mut further = convolved(layer, &rows, WIDTH, buffers)?;
            gelu(&mut further);
            add(&mut rows, &further);
        }

        let scores = self.states.apply(&rows, buffers)?;
        let hop = |(place, scores): (usize, &[f32; STATES])| {
            let best = scores[argmax(scores)];
            Hop {
                costs: scores.map(|score| ((best - score) * COST_STEPS).round() as u8),
                change: change_before(&levels, place),
            }
        };
        Ok(scores.as_chunks().0.iter().enumerate().map(hop).collect())
    }
}

/// The convolution has a row for each of the `rows`, with zeros beyond their ends.
fn convolved(
    layer: &Linear,
    rows: &[f32],
    width: usize,
    buffers: &mut Buffers,
) -> Result<Vec<f32>> {
    let padding = vec![0.0; KERNEL / 2 * width];
    layer.slide(&[&padding, rows, &padding].concat(), width, buffers)
}

/// The mel spectrum at the middle of each hop, less the mean of the louder half of the hops.
fn relative_levels(samples: &[f32], count: usize) -> Result<Vec<[f32; BANDS]>> {
    let mut analyser = Analyser::new(BANDS);
    let mut hops = vec![[0.0; BANDS]; count];
    for (place, hop) in hops.iter_mut().enumerate() {
        hop.copy_from_slice(&analyser.levels(samples, place * HOP_SAMPLES + HOP_SAMPLES / 2)?);
    }
    let all = hops.as_flattened_mut();
    let floor = all[argmax(all)] - LEVEL_RANGE;
    all.iter_mut().for_each(|level| *level = level.max(floor));

    let mut by_loudness = hops.clone();
    by_loudness.sort_by(|a, b| a.iter().sum::<f32>().total_cmp(&b.iter().sum()));
    let usual = mean(&by_loudness[count / 2..]);
    Ok(hops
        .iter()
        .map(|hop| std::array::from_fn(|band| hop[band] - usual[band]))
        .collect())
}

fn mean(hops: &[[f32; BANDS]]) -> [f32; BANDS] {
    std::array::from_fn(|band| hops.iter().map(|hop| hop[band]).sum::<f32>() / hops.len() as f32)
}

fn change_before(levels: &[[f32; BANDS]], place: usize) -> f32 {
    let around = place
        .checked_sub(CHANGE_HOPS)
        .and_then(|first| levels.get(first..place + CHANGE_HOPS));
    let Some((before, after)) = around.map(|hops| hops.split_at(CHANGE_HOPS)) else {
        return 0.0;
    };
    let squares = mean(before)
        .into_iter()
        .zip(mean(after))
        .map(|(before, after)| (after - before).powi(2));
    (squares.sum::<f32>() / BANDS as f32).sqrt()
}

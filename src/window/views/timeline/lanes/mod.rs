//! One channel's sound in two lanes: its waveform or spectrogram above, and its F0 and energy below.

mod candidates;
mod formants;
mod lane;
mod marks;
mod pair;
mod pitch;
mod pitch_scale;
mod pointer;
mod readout;
mod spectrogram;
mod waveform;

pub use pair::{LaneCache, lanes_ui};

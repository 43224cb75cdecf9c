//! The two pretrained networks, and ours for phones. Their large products are done in 8 bits.

pub mod mel;
pub mod phones;
pub mod prompts;
#[cfg(test)]
mod tests;
mod transformer;
pub mod vocabulary;
pub mod wav2vec2;
mod waveform;
pub mod whisper;

/// The sample rate that both networks take.
pub const RATE: u32 = 16_000;
/// The number of samples for each row of either network's output.
pub const FRAME_SAMPLES: usize = 320;
pub const FRAME_SECONDS: f64 = FRAME_SAMPLES as f64 / RATE as f64;

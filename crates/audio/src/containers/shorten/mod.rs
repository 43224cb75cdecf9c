//! Tony Robinson's shorten, versions 1 and 2, as the LDC packs its SPHERE files.
//!
//! After a header, the stream is a series of commands. Most of them give the next block of the next
//! channel, as a prediction from earlier samples plus Rice-coded residuals.

mod rice;

use std::collections::VecDeque;
use std::io::{BufRead, Write};

use anyhow::{Result, bail, ensure};
use juncture_base::Progress;
use rice::{RiceReader, is_end_of_input};

use crate::pcm::mu_law;

// Anything past these limits is damage. They also keep the sums of samples and of means within 64
// bits: a shifted mean is at most 2^49, and there are at most 2^10 of them.
const MAX_BLOCK_LENGTH: usize = 1 << 16;
const MAX_ORDER: usize = 1024;
const MAX_MEANS: usize = 1024;
const MAX_SHIFT: u32 = 32;
const MAX_SAMPLE: u64 = 1 << 17;

// The commands.
const PREDICT_MEAN: u32 = 0;
const PREDICT_LAST: u32 = 1;
const PREDICT_LINE: u32 = 2;
const PREDICT_PARABOLA: u32 = 3;
const QUIT: u32 = 4;
const SET_BLOCK_LENGTH: u32 = 5;
const SET_SHIFT: u32 = 6;
const PREDICT_LPC: u32 = 7;
const ZEROS: u32 = 8;
const VERBATIM: u32 = 9;

// The number of plain bits in the Rice code of each field.
const COMMAND_BITS: u32 = 2;
const SHIFT_BITS: u32 = 2;
const RESIDUAL_WIDTH_BITS: u32 = 3;
const LPC_ORDER_BITS: u32 = 2;
const LPC_WEIGHT_BITS: u32 = 5;
const SKIPPED_BYTE_BITS: u32 = 7;
const VERBATIM_LENGTH_BITS: u32 = 5;
const VERBATIM_BYTE_BITS: u32 = 8;

/// The weights of linear prediction have this many bits after the point.
const LPC_FRACTION_BITS: u32 = 5;
/// The highest fixed predictor uses this many samples, so every stream keeps at least as many.
const SHORTEST_HISTORY: usize = 3;

/// How far the decoder came.
pub struct Decoded {
    pub frames: u64,
    /// The data ended before the command that ends it.
    pub stops_early: bool,
}

/// Writes interleaved 16-bit samples, until the stream ends or `frame_limit` is reached.
pub fn decode(
    input: impl BufRead,
    out: &mut impl Write,
    channel_count: usize,
    frame_limit: u64,
    progress: &Progress,
) -> Result<Decoded> {
    let mut stream = Stream::open(input, channel_count)?;
    let mut channels = vec![stream.silent_channel(); channel_count];

    let mut frames = 0;
    while frames < frame_limit {
        for channel in &mut channels {
            let stops_early = match stream.read_block(channel) {
                Ok(Next::Block) => continue,
                Ok(Next::Quit) => false,
                Err(error) if is_end_of_input(&error) => true,
                Err(error) => return Err(error.context(format!("sample {frames}"))),
            };
            return Ok(Decoded {
                frames,
                stops_early,
            });
        }

        let written = write_interleaved(&channels, out)?;
        frames += written as u64;
        progress.advance(written)?;
    }
    Ok(Decoded {
        frames: frame_limit,
        stops_early: false,
    })
}

/// Writes the channels' latest blocks, and returns the number of frames.
fn write_interleaved(channels: &[Channel], out: &mut impl Write) -> Result<usize> {
    let lengths = channels.iter().map(|channel| channel.output.len());
    let frames = lengths.min().unwrap_or(0);

    let mut bytes = Vec::with_capacity(2 * frames * channels.len());
    for frame in 0..frames {
        for channel in channels {
            bytes.extend(channel.output[frame].to_le_bytes());
        }
    }
    out.write_all(&bytes)?;
    Ok(frames)
}

#[derive(Clone)]
struct Channel {
    /// The history that prediction needs, and then the latest block.
    samples: Vec<i64>,
    /// The means of the latest blocks, the oldest first.
    means: VecDeque<i64>,
    /// The latest block as 16-bit samples.
    output: Vec<i16>,
}

/// What the numbers in a block stand for.
#[derive(Clone, Copy, PartialEq)]
enum SampleType {
    Linear,
    /// A number is a signed rank among the µ-law codes.
    MuLaw,
    /// A number is a signed rank among the µ-law codes, and -1 is kept for µ-law's negative zero.
    MuLawWithTwoZeros,
}

impl SampleType {
    fn from_code(code: usize) -> Result<Self> {
        match code {
            0 => Ok(Self::MuLaw),
            // These sample types differ only in the byte order of the file that was packed.
            3 | 5 => Ok(Self::Linear),
            8 => Ok(Self::MuLawWithTwoZeros),
            _ => bail!("shorten sample type {code} is not supported"),
        }
    }
}

/// What came next in the stream.
enum Next {
    Block,
    Quit,
}

/// Guesses a sample from the ones before it.
#[derive(Default)]
struct Predictor {
    /// The first weight is that of the latest sample.
    weights: Vec<i64>,
    /// The level from which the samples are measured.
    centre: i64,
    /// A constant that is added to the weighted sum before its fraction is dropped.
    rounding: i64,
    fraction_bits: u32,
}

impl Predictor {
    fn with_weights(weights: &[i64]) -> Self {
        Self {
            weights: weights.to_vec(),
            ..Self::default()
        }
    }

    /// Damaged weights can be of any size, so the sums wrap and the caller checks the result.
    fn guess(&self, earlier: &[i64]) -> i64 {
        let mut sum = self.rounding;
        for (weight, sample) in self.weights.iter().zip(earlier.iter().rev()) {
            sum = sum.wrapping_add(weight.wrapping_mul(sample - self.centre));
        }
        (sum >> self.fraction_bits).wrapping_add(self.centre)
    }
}

struct Stream<R> {
    codes: RiceReader<R>,
    version: u8,
    sample_type: SampleType,
    /// How many samples each channel keeps from one block for the next.
    history: usize,
    /// How many blocks' means each channel keeps.
    mean_count: usize,
    block_length: usize,
    /// How many low bits are zero in every sample, and were left out.
    shift: u32,
}

impl<R: BufRead> Stream<R> {
    /// Reads the header, which must agree with the SPHERE header on the number of channels.
    fn open(mut input: R, expected_channels: usize) -> Result<Self> {
        let mut magic = [0; 5];
        ensure!(
            input.read_exact(&mut magic).is_ok() && magic.starts_with(b"ajkg"),
            "the header says shorten, but the samples are not"
        );
        let version = magic[4];
        ensure!(
            matches!(version, 1 | 2),
            "shorten version {version} is not supported"
        );

        let mut codes = RiceReader::new(input);
        let type_code = codes.long()?;
        let channels = codes.long()?;
        let block_length = codes.long()?;
        let highest_order = codes.long()?;
        let mean_count = codes.long()?;
        let skipped_bytes = codes.long()?;

        let sample_type = SampleType::from_code(type_code)?;
        ensure!(
            channels == expected_channels
                && (1..=MAX_BLOCK_LENGTH).contains(&block_length)
                && highest_order <= MAX_ORDER
                && mean_count <= MAX_MEANS,
            "the shorten header is damaged"
        );
        for _ in 0..skipped_bytes {
            codes.unsigned(SKIPPED_BYTE_BITS)?;
        }

        Ok(Self {
            codes,
            version,
            sample_type,
            history: highest_order.max(SHORTEST_HISTORY),
            mean_count,
            block_length,
            shift: 0,
        })
    }

    /// A channel as it is before the first block.
    fn silent_channel(&self) -> Channel {
        Channel {
            samples: vec![0; self.history],
            means: VecDeque::from(vec![0; self.mean_count]),
            output: Vec::new(),
        }
    }

    /// Follows commands until one gives the channel's next block, or ends the stream.
    fn read_block(&mut self, channel: &mut Channel) -> Result<Next> {
        loop {
            let command = self.codes.unsigned(COMMAND_BITS)?;
            match command {
                PREDICT_MEAN..=PREDICT_PARABOLA | PREDICT_LPC | ZEROS => {
                    self.read_samples(command, channel)?;
                    self.remember_mean(channel);
                    self.convert_block(channel);
                    return Ok(Next::Block);
                }
                QUIT => return Ok(Next::Quit),
                SET_BLOCK_LENGTH => self.block_length = self.codes.long()?,
                SET_SHIFT => self.shift = self.codes.unsigned(SHIFT_BITS)?,
                VERBATIM => self.skip_verbatim()?,
                _ => bail!("the shorten data is damaged"),
            }
            ensure!(
                (1..=MAX_BLOCK_LENGTH).contains(&self.block_length) && self.shift <= MAX_SHIFT,
                "the shorten data is damaged"
            );
        }
    }

    /// Passes over bytes of the original file that were not samples.
    fn skip_verbatim(&mut self) -> Result<()> {
        let length = self.codes.unsigned(VERBATIM_LENGTH_BITS)?;
        for _ in 0..length {
            self.codes.unsigned(VERBATIM_BYTE_BITS)?;
        }
        Ok(())
    }

    /// Drops all of the channel's samples but the history, and appends the next block.
    fn read_samples(&mut self, command: u32, channel: &mut Channel) -> Result<()> {
        let unneeded = channel.samples.len() - self.history;
        channel.samples.drain(..unneeded);

        if command == ZEROS {
            channel.samples.resize(self.history + self.block_length, 0);
            return Ok(());
        }

        let residual_width = self.codes.unsigned(RESIDUAL_WIDTH_BITS)?;
        let predictor = match command {
            PREDICT_LAST => Predictor::with_weights(&[1]),
            PREDICT_LINE => Predictor::with_weights(&[2, -1]),
            PREDICT_PARABOLA => Predictor::with_weights(&[3, -3, 1]),
            PREDICT_LPC => self.read_lpc_predictor(self.recent_mean(channel))?,
            _ => Predictor {
                centre: self.recent_mean(channel),
                ..Predictor::default()
            },
        };

        for _ in 0..self.block_length {
            let residual = self.codes.signed(residual_width)?;
            let sample = predictor.guess(&channel.samples).wrapping_add(residual);
            ensure!(
                sample.unsigned_abs() <= MAX_SAMPLE,
                "the shorten data is damaged"
            );
            channel.samples.push(sample);
        }
        Ok(())
    }

    /// Reads the weights that the encoder fitted to this block.
    fn read_lpc_predictor(&mut self, centre: i64) -> Result<Predictor> {
        let order = self.codes.unsigned(LPC_ORDER_BITS)? as usize;
        ensure!(order <= self.history, "the shorten data is damaged");

        let mut weights = Vec::with_capacity(order);
        for _ in 0..order {
            weights.push(self.codes.signed(LPC_WEIGHT_BITS)?);
        }
        let rounding = match self.version {
            1 => 0,
            _ => 1 << LPC_FRACTION_BITS,
        };
        Ok(Predictor {
            weights,
            centre,
            rounding,
            fraction_bits: LPC_FRACTION_BITS,
        })
    }

    /// The mean of the channel's latest blocks. Version 2 rounds its means, and stores them with the
    /// shift undone.
    fn recent_mean(&self, channel: &Channel) -> i64 {
        if channel.means.is_empty() {
            return 0;
        }
        let sum: i64 = channel.means.iter().sum();
        let count = channel.means.len() as i64;
        match self.version {
            1 => sum / count,
            _ => ((sum + count / 2) / count) >> self.shift,
        }
    }

    /// Puts the mean of the latest block in the place of the oldest mean.
    fn remember_mean(&self, channel: &mut Channel) {
        if channel.means.is_empty() {
            return;
        }
        let sum: i64 = channel.samples[self.history..].iter().sum();
        let count = self.block_length as i64;
        let mean = match self.version {
            1 => sum / count,
            _ => ((sum + count / 2) / count) << self.shift,
        };
        channel.means.pop_front();
        channel.means.push_back(mean);
    }

    /// Turns the latest block into the channel's 16-bit output.
    fn convert_block(&self, channel: &mut Channel) {
        let block = &channel.samples[self.history..];
        channel.output.clear();

        if self.sample_type == SampleType::Linear {
            let samples = block.iter().map(|sample| (sample << self.shift) as i16);
            channel.output.extend(samples);
            return;
        }

        let levels = mu_law_levels(self.shift);
        let level = |rank: i64| levels.get(rank as usize).copied().unwrap_or(0);
        for &rank in block {
            let sample = if rank >= 0 {
                level(rank)
            } else if self.sample_type == SampleType::MuLawWithTwoZeros {
                -level(-rank - 1)
            } else {
                -level(-rank)
            };
            channel.output.push(sample);
        }
    }
}

/// The values of the positive µ-law codes whose size has `shift` low zero bits, in rising order.
fn mu_law_levels(shift: u32) -> Vec<i16> {
    let mut levels = Vec::new();
    for code in 0..128u8 {
        let segment = code >> 4;
        let step = u64::from(code & 15);
        let size = ((16 + step) << segment) - 16;
        if size.trailing_zeros() >= shift {
            levels.push(mu_law(!code));
        }
    }
    levels
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    /// The bits of a number as [`RiceReader::long`] reads it: a width of 8, and then the number.
    fn long(value: u8) -> String {
        let width = "00100";
        format!("{width}1{value:08b}")
    }

    /// An undamaged header for one channel, and then `body`.
    fn stream(version: u8, type_code: u8, body: &[u8]) -> Vec<u8> {
        let channels = 1;
        let block_length = 4;
        let highest_order = 8;
        let mean_count = 4;
        let skipped_bytes = 0;
        let fields = [
            type_code,
            channels,
            block_length,
            highest_order,
            mean_count,
            skipped_bytes,
        ];
        let mut bits = fields.map(long).concat();
        for byte in body {
            bits += &format!("{byte:08b}");
        }
        while !bits.len().is_multiple_of(8) {
            bits.push('0');
        }

        let mut bytes = b"ajkg".to_vec();
        bytes.push(version);
        for start in (0..bits.len()).step_by(8) {
            bytes.push(u8::from_str_radix(&bits[start..start + 8], 2).unwrap());
        }
        bytes
    }

    proptest! {
        #![proptest_config(ProptestConfig {
            rng_seed: RngSeed::Fixed(1),
            cases: 2000,
            ..ProptestConfig::default()
        })]

        #[test]
        fn damaged_blocks_never_panic(
            version in 1..=2u8,
            type_code in prop::sample::select(vec![0u8, 3, 5, 8]),
            body in prop::collection::vec(any::<u8>(), 0..200),
        ) {
            let bytes = stream(version, type_code, &body);
            prop_assert!(Stream::open(&bytes[..], 1).is_ok());

            let mut out = Vec::new();
            if let Ok(decoded) = decode(&bytes[..], &mut out, 1, 100_000, &Progress::default()) {
                prop_assert!(out.len() as u64 >= 2 * decoded.frames);
            }
        }
    }
}

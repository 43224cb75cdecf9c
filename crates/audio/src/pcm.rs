//! The ways in which one uncompressed sample is stored.

/// The magnitude of the lowest 16-bit sample, which stands for -1.
pub const I16_FULL_SCALE: f32 = 32768.0;
/// Some programs write floats on the 16-bit scale. A float this far past that scale is damage.
const DAMAGED_FLOAT: f32 = 1e6;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum ByteOrder {
    Little,
    Big,
}

impl ByteOrder {
    /// Reads up to eight bytes as an unsigned number.
    pub fn number(self, bytes: &[u8]) -> u64 {
        let append = |value: u64, byte: &u8| value << 8 | u64::from(*byte);
        match self {
            Self::Big => bytes.iter().fold(0, append),
            Self::Little => bytes.iter().rev().fold(0, append),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Coding {
    Unsigned8,
    /// An integer of 1 to 4 bytes.
    Signed {
        bytes: usize,
        order: ByteOrder,
    },
    /// A float of 4 or 8 bytes.
    Float {
        bytes: usize,
        order: ByteOrder,
    },
    MuLaw,
    ALaw,
}

impl Coding {
    pub const I16: Self = Self::Signed {
        bytes: 2,
        order: ByteOrder::Little,
    };
    pub const F32: Self = Self::Float {
        bytes: 4,
        order: ByteOrder::Little,
    };

    /// The size of one sample.
    pub fn bytes(self) -> usize {
        match self {
            Self::Signed { bytes, .. } | Self::Float { bytes, .. } => bytes,
            Self::Unsigned8 | Self::MuLaw | Self::ALaw => 1,
        }
    }

    /// Adds one channel of the frames in `data`, times `gain`, to `out`. Full scale is 1.
    pub fn mix_into(
        self,
        data: &[u8],
        frame_bytes: usize,
        channel: usize,
        gain: f32,
        out: &mut [f32],
    ) {
        let frames = data.chunks_exact(frame_bytes);
        let at = channel * self.bytes();
        let i16_gain = gain / I16_FULL_SCALE;

        match self {
            // Mono is the commonest case, and the compiler turns this form into vector instructions.
            Self::I16 if frame_bytes == 2 => {
                let (samples, _) = data.as_chunks::<2>();
                for (sum, sample) in out.iter_mut().zip(samples) {
                    *sum += f32::from(i16::from_le_bytes(*sample)) * i16_gain;
                }
            }
            Self::I16 => {
                for (sum, frame) in out.iter_mut().zip(frames) {
                    *sum += f32::from(i16::from_le_bytes([frame[at], frame[at + 1]])) * i16_gain;
                }
            }
            Self::Unsigned8 => {
                for (sum, frame) in out.iter_mut().zip(frames) {
                    *sum += (f32::from(frame[at]) - 128.0) / 128.0 * gain;
                }
            }
            Self::MuLaw => {
                for (sum, frame) in out.iter_mut().zip(frames) {
                    *sum += f32::from(mu_law(frame[at])) * i16_gain;
                }
            }
            Self::ALaw => {
                for (sum, frame) in out.iter_mut().zip(frames) {
                    *sum += f32::from(a_law(frame[at])) * i16_gain;
                }
            }
            Self::Signed { bytes, order } => {
                for (sum, frame) in out.iter_mut().zip(frames) {
                    *sum += signed(&frame[at..at + bytes], order) * i16_gain;
                }
            }
            Self::Float { bytes, order } => {
                for (sum, frame) in out.iter_mut().zip(frames) {
                    *sum += float(&frame[at..at + bytes], order) * gain;
                }
            }
        }
    }
}

/// A signed sample of 1 to 4 bytes, on the 16-bit scale.
fn signed(sample: &[u8], order: ByteOrder) -> f32 {
    let widened = (order.number(sample) << (32 - 8 * sample.len())) as i32;
    widened as f32 / 65536.0
}

/// A float sample of 4 or 8 bytes. One that is far too large, or not a number, becomes silence.
fn float(sample: &[u8], order: ByteOrder) -> f32 {
    let bits = order.number(sample);
    let value = if sample.len() == 4 {
        f32::from_bits(bits as u32)
    } else {
        f64::from_bits(bits) as f32
    };
    if value.abs() < DAMAGED_FLOAT {
        value
    } else {
        0.0
    }
}

/// Expands a µ-law byte of ITU-T G.711 to 16 bits.
pub fn mu_law(byte: u8) -> i16 {
    const BIAS: i16 = 132;
    let code = i16::from(!byte);
    let is_negative = code & 0x80 != 0;
    let segment = (code >> 4) & 7;
    let step = (code & 15) << 3;

    let size = ((step + BIAS) << segment) - BIAS;
    if is_negative { -size } else { size }
}

/// Expands an A-law byte of ITU-T G.711 to 16 bits.
fn a_law(byte: u8) -> i16 {
    let code = i16::from(byte ^ 0x55);
    let is_positive = code & 0x80 != 0;
    let segment = (code >> 4) & 7;
    let step = (code & 15) << 4;

    let size = if segment == 0 {
        step + 8
    } else {
        (step + 264) << (segment - 1)
    };
    if is_positive { size } else { -size }
}

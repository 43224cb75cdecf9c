//! The features of all a recording's words, packed so that only the rows that are wanted need unpacking.

use juncture_prosody::Missing;
use juncture_prosody::features::{Feature, Features};

const ROW_BYTES: usize = Feature::ALL.len() * size_of::<f32>();

/// A missing value is a NaN whose lowest bits are the number of its reason.
#[derive(Default)]
pub struct CueTable {
    pub bytes: Vec<u8>,
}

impl CueTable {
    pub fn push(&mut self, features: &Features) {
        for &feature in Feature::ALL {
            let bits = match features.get(feature) {
                Ok(value) => value.to_bits(),
                Err(why) => f32::NAN.to_bits() | why as u32,
            };
            self.bytes.extend(bits.to_le_bytes());
        }
    }

    pub fn row(&self, row: usize) -> Features {
        let mut features = Features::all_missing(Missing::NotAWord);
        let (cells, _) = self.bytes[row * ROW_BYTES..][..ROW_BYTES].as_chunks();
        for (&feature, &cell) in Feature::ALL.iter().zip(cells) {
            let value = f32::from_le_bytes(cell);
            match Missing::ALL.get(usize::from(cell[0])) {
                Some(&why) if value.is_nan() => features.set(feature, Err(why)),
                _ => features.set(feature, Ok(value)),
            }
        }
        features
    }
}

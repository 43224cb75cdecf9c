//! The Rice codes in which shorten writes every number.

use std::io::{BufRead, Bytes, ErrorKind};

use anyhow::{Result, ensure};

/// The width of the code that gives the width of a long number.
const LONG_WIDTH_BITS: u32 = 2;

/// Reads Rice codes. At the end of the input, it fails with [`ErrorKind::UnexpectedEof`].
pub struct RiceReader<R> {
    bytes: Bytes<R>,
    byte: u8,
    /// How many of the low bits of `byte` are still unread.
    bits_left: u32,
}

impl<R: BufRead> RiceReader<R> {
    pub fn new(input: R) -> Self {
        Self {
            bytes: input.bytes(),
            byte: 0,
            bits_left: 0,
        }
    }

    fn bit(&mut self) -> Result<u32> {
        if self.bits_left == 0 {
            let Some(byte) = self.bytes.next() else {
                return Err(std::io::Error::from(ErrorKind::UnexpectedEof).into());
            };
            self.byte = byte?;
            self.bits_left = 8;
        }
        self.bits_left -= 1;
        Ok(u32::from((self.byte >> self.bits_left) & 1))
    }

    /// A run of zeros up to a one counts the high part, and `width` plain bits are the low part.
    pub fn unsigned(&mut self, width: u32) -> Result<u32> {
        ensure!(width <= 32, "the shorten data is damaged");
        let mut value = 0u32;
        while self.bit()? == 0 {
            value = value.wrapping_add(1);
        }
        for _ in 0..width {
            value = (value << 1) | self.bit()?;
        }
        Ok(value)
    }

    /// A code with one more plain bit, the last, which is set for a negative number.
    pub fn signed(&mut self, width: u32) -> Result<i64> {
        let code = i64::from(self.unsigned(width.saturating_add(1))?);
        let size = code >> 1;
        if code & 1 == 1 {
            Ok(-size - 1)
        } else {
            Ok(size)
        }
    }

    /// An unsigned code that follows its own width.
    pub fn long(&mut self) -> Result<usize> {
        let width = self.unsigned(LONG_WIDTH_BITS)?;
        Ok(self.unsigned(width)? as usize)
    }
}

/// Whether a [`RiceReader`] failed because its input ended.
pub fn is_end_of_input(error: &anyhow::Error) -> bool {
    match error.downcast_ref::<std::io::Error>() {
        Some(error) => error.kind() == ErrorKind::UnexpectedEof,
        None => false,
    }
}

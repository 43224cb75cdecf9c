//! The ID3 tags that may stand before the sound.

use anyhow::Result;

use crate::input::Input;

/// The length of a tag's header, and also of its footer if it has one.
const HEADER_BYTES: u64 = 10;
const HAS_FOOTER: u8 = 0x10;

/// The position after any tags that start at `position`.
pub fn skip(input: &mut Input, mut position: u64) -> Result<u64> {
    while let &[b'I', b'D', b'3', 2..=4, _, flags, a, b, c, d] = input.at(position, HEADER_BYTES)? {
        // The length has seven bits in each byte.
        let mut length = 0;
        for byte in [a, b, c, d] {
            length = length << 7 | u64::from(byte & 0x7F);
        }
        position += HEADER_BYTES + length;
        if flags & HAS_FOOTER != 0 {
            position += HEADER_BYTES;
        }
    }
    Ok(position)
}

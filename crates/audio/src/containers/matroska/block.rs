//! A block: a track's number, a time, and one packet or several that are "laced" together.

use super::ebml::Number;
use crate::input::Fields;

/// A track's number has at most eight bytes, and the time and the flags have three.
pub const LONGEST_HEADER: u64 = 11;

pub struct Block<'a> {
    pub track: u64,
    /// The block's time, counted from the time of its cluster.
    pub ticks: i16,
    lacing: u64,
    body: Fields<'a>,
}

impl<'a> Block<'a> {
    /// Reads a block. Its first bytes are enough to learn its track and its time.
    pub fn read(content: &'a [u8]) -> Option<Self> {
        let mut fields = Fields(content);
        Some(Self {
            track: Number::read(&mut fields)?.value,
            ticks: fields.number(2).ok()? as i16,
            lacing: fields.number(1).ok()? >> 1 & 3,
            body: fields,
        })
    }

    pub fn packets(mut self) -> Option<Vec<&'a [u8]>> {
        const NONE: u64 = 0;
        const XIPH: u64 = 1;
        const EQUAL: u64 = 2;
        if self.lacing == NONE {
            return Some(vec![self.body.0]);
        }

        // The last packet has no stated length. It takes what is left.
        let body = &mut self.body;
        let stated = body.number(1).ok()? as usize;
        let mut lengths = Vec::new();
        for _ in 0..stated {
            lengths.push(match self.lacing {
                XIPH => xiph_length(body)?,
                EQUAL => body.0.len() / (stated + 1),
                _ => ebml_length(body, lengths.last().copied())?,
            });
        }

        let mut packets = Vec::new();
        for length in lengths {
            packets.push(body.bytes(length).ok()?);
        }
        packets.push(body.0);
        Some(packets)
    }
}

/// The sum of the bytes up to the first that is not 255.
fn xiph_length(fields: &mut Fields) -> Option<usize> {
    let mut length = 0;
    loop {
        let byte = fields.number(1).ok()? as usize;
        length += byte;
        if byte < 255 {
            return Some(length);
        }
    }
}

/// Each length but the first is stored as its difference from the one before.
fn ebml_length(fields: &mut Fields, before: Option<usize>) -> Option<usize> {
    let number = Number::read(fields)?;
    match before {
        None => Some(number.value as usize),
        Some(before) => before.checked_add_signed(number.signed() as isize),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_kind_of_lacing_gives_the_packets() {
        let lengths = |lacing: &[u8], body_bytes| {
            let content = [b"\x81\0\0", lacing, &vec![7; body_bytes]].concat();
            let packets = Block::read(&content)?.packets()?;
            Some(packets.iter().map(|packet| packet.len()).collect())
        };
        assert_eq!(lengths(b"\0", 9), Some(vec![9]));
        assert_eq!(lengths(b"\x02\x02\xFF\x2D\x05", 309), Some(vec![300, 5, 4]));
        assert_eq!(lengths(b"\x04\x02", 9), Some(vec![3, 3, 3]));
        assert_eq!(lengths(b"\x06\x02\x85\xBD", 9), Some(vec![5, 3, 1]));
        assert_eq!(lengths(b"\x06\x02\x85\xBD", 7), None);
    }
}

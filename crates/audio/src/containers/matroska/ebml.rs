//! Matroska's syntax: a tree of elements, each of which is an id, a length and content.

use anyhow::{Context, Result};

use crate::input::Fields;
use crate::pcm::ByteOrder;

/// An id has at most four bytes, and a length eight.
pub const LONGEST_HEADER: u64 = 12;

pub struct Header {
    pub id: u32,
    /// The content's length, which a program that writes as it records leaves unknown.
    pub length: Option<u64>,
}

impl Header {
    pub fn read(fields: &mut Fields) -> Option<Self> {
        let id = Number::read(fields)?;
        let length = Number::read(fields)?;
        Some(Self {
            // An id is known together with the bit that marks its width.
            id: u32::try_from(id.value + id.largest + 1).ok()?,
            length: (length.value != length.largest).then_some(length.value),
        })
    }
}

/// A number of one to eight bytes. The zeros before its first 1 count the bytes that follow.
pub struct Number {
    pub value: u64,
    /// The largest value of this width.
    largest: u64,
}

impl Number {
    pub fn read(fields: &mut Fields) -> Option<Self> {
        let bytes = fields.0.first()?.leading_zeros() as usize + 1;
        if bytes > 8 {
            return None;
        }
        let largest = (1 << (7 * bytes)) - 1;
        Some(Self {
            value: fields.number(bytes).ok()? & largest,
            largest,
        })
    }

    /// The number as a signed one, for which the middle of the range stands for 0.
    pub fn signed(&self) -> i64 {
        self.value as i64 - (self.largest / 2) as i64
    }
}

/// The elements in an element that was read whole.
pub struct Children<'a>(Vec<(u32, &'a [u8])>);

impl<'a> Children<'a> {
    pub fn read(content: &'a [u8]) -> Result<Self> {
        let mut fields = Fields(content);
        let mut children = Vec::new();
        while !fields.is_empty() {
            let header = Header::read(&mut fields).context("a header is damaged")?;
            let length = header.length.context("a header has no length")?;
            children.push((header.id, fields.bytes(length as usize)?));
        }
        Ok(Self(children))
    }

    pub fn all(&self, id: u32) -> impl Iterator<Item = &'a [u8]> {
        let alike = self.0.iter().filter(move |(child, _)| *child == id);
        alike.map(|(_, content)| *content)
    }

    pub fn bytes(&self, id: u32) -> Option<&'a [u8]> {
        self.all(id).next()
    }

    pub fn number(&self, id: u32) -> Option<u64> {
        Some(ByteOrder::Big.number(self.bytes(id)?))
    }

    pub fn float(&self, id: u32) -> Option<f64> {
        let bits = self.number(id)?;
        match self.bytes(id)?.len() {
            4 => Some(f32::from_bits(bits as u32).into()),
            _ => Some(f64::from_bits(bits)),
        }
    }
}

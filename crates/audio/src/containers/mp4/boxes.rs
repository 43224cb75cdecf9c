//! MP4's syntax: a tree of boxes, each of which is its length, a name of four letters, and content.

use std::ops::Range;

use anyhow::{Context, Result};

use crate::input::{Fields, Input};

pub type Name = [u8; 4];
/// The size of a header whose length field has 64 bits.
const LONGEST_HEADER: u64 = 16;

pub struct Header {
    pub name: Name,
    /// Where the content lies. It may reach past the end of what holds the box.
    pub content: Range<u64>,
}

impl Header {
    /// The header at the start of `bytes`, which is at `position` in something that has this `end`.
    fn read(bytes: &[u8], position: u64, end: u64) -> Option<Self> {
        let mut fields = Fields(bytes);
        let short_length = fields.number(4).ok()?;
        let name = fields.name().ok()?;
        let length = match short_length {
            0 => end - position,
            1 => fields.number(8).ok()?,
            _ => short_length,
        };
        let start = position + (bytes.len() - fields.0.len()) as u64;
        let content = start..position.checked_add(length)?;
        (content.start <= content.end).then_some(Self { name, content })
    }

    /// The header of an outermost box, if there is one at `position`.
    pub fn in_file(input: &mut Input, position: u64) -> Result<Option<Self>> {
        let size = input.size;
        let header = Self::read(input.at(position, LONGEST_HEADER)?, position, size);
        let is_letter = |byte: &u8| matches!(byte, b' '..=b'~');
        Ok(header.filter(|header| header.name.iter().all(is_letter)))
    }
}

/// The content of a box that was read whole.
#[derive(Clone, Copy)]
pub struct Content<'a>(pub &'a [u8]);

/// The content of a box that starts with a version and flags.
pub struct Versioned<'a> {
    pub version: u64,
    pub flags: u64,
    pub fields: Fields<'a>,
}

impl Versioned<'_> {
    /// The size of a time in this box.
    pub fn time_bytes(&self) -> usize {
        if self.version == 0 { 4 } else { 8 }
    }

    /// A field of four bytes that is there only if its flag is set.
    pub fn optional(&mut self, flag: u64) -> Result<Option<u64>> {
        if self.flags & flag == 0 {
            return Ok(None);
        }
        Ok(Some(self.fields.number(4)?))
    }
}

impl<'a> Content<'a> {
    /// The boxes in this box, up to the first that is not whole.
    pub fn children(self) -> impl Iterator<Item = (Name, Self)> {
        let mut rest = self.0;
        std::iter::from_fn(move || {
            let Header { name, content } = Header::read(rest, 0, rest.len() as u64)?;
            let child = rest.get(content.start as usize..content.end as usize)?;
            rest = &rest[content.end as usize..];
            Some((name, Self(child)))
        })
    }

    pub fn all(self, wanted: &Name) -> impl Iterator<Item = Self> {
        let alike = self.children().filter(move |(name, _)| name == wanted);
        alike.map(|(_, child)| child)
    }

    pub fn find(self, name: &Name) -> Option<Self> {
        self.all(name).next()
    }

    pub fn child(self, name: &Name) -> Result<Self> {
        let missing = || format!("the box \"{}\" is missing", name.escape_ascii());
        self.find(name).with_context(missing)
    }

    pub fn versioned(self) -> Result<Versioned<'a>> {
        let mut fields = Fields(self.0);
        Ok(Versioned {
            version: fields.number(1)?,
            flags: fields.number(3)?,
            fields,
        })
    }

    /// The number after the times of creation and change: the ticks in a second of a movie or a
    /// track's media, or the id of a track.
    pub fn number_after_dates(self) -> Result<u64> {
        let mut header = self.versioned()?;
        header.fields.skip(2 * header.time_bytes())?;
        header.fields.number(4)
    }
}

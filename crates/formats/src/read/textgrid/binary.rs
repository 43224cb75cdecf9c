//! Praat's binary form. Its numbers are big-endian.

use anyhow::{Context, Result, ensure};
use juncture_transcript::{Grid, Tier};

use super::labels::add_label;
use crate::limits;
use crate::parsed::Place;
use crate::report::Report;
use crate::text::quoted;

pub const MAGIC: &[u8] = b"ooBinaryFile\x08TextGrid";

pub fn read(bytes: &[u8], report: &mut Report) -> Result<Grid> {
    let mut cursor = Cursor {
        rest: bytes,
        labels: 0,
    };
    let grid = cursor.grid(report);
    grid.with_context(|| format!("byte {}", bytes.len() - cursor.rest.len()))
}

struct Cursor<'a> {
    rest: &'a [u8],
    /// How many labels have been read, in all tiers.
    labels: usize,
}

impl<'a> Cursor<'a> {
    fn grid(&mut self, report: &mut Report) -> Result<Grid> {
        self.take(MAGIC.len())?;
        let start = self.number()?;
        let end = self.number()?;
        ensure!(self.integer(1)? == 1, "the TextGrid has no tiers");
        let mut tiers = Vec::new();
        for _ in 0..self.integer(4)? {
            tiers.push(self.tier(report)?);
            limits::TIERS.check(tiers.len())?;
        }
        Ok(Grid { start, end, tiers })
    }

    fn tier(&mut self, report: &mut Report) -> Result<Tier> {
        let length = self.integer(1)?;
        let class = self.latin(length)?;
        ensure!(
            class == "IntervalTier" || class == "TextTier",
            "a tier should start here, but {} is neither IntervalTier nor TextTier",
            quoted(&class)
        );
        let mut tier = Tier {
            name: self.text()?,
            points: class == "TextTier",
            labels: Vec::new(),
        };
        // The tier's own start and end.
        self.take(16)?;
        for number in 1..=self.integer(4)? {
            self.labels += 1;
            limits::LABELS.check(self.labels)?;
            let mut times = vec![self.number()?];
            if !tier.points {
                times.push(self.number()?);
            }
            let text = self.text()?;
            add_label(
                &mut tier,
                &times,
                &text,
                Place::Item(number as usize),
                report,
            );
        }
        Ok(tier)
    }

    fn take(&mut self, count: usize) -> Result<&'a [u8]> {
        self.rest
            .split_off(..count)
            .context("the file ends too early")
    }

    fn integer(&mut self, length: usize) -> Result<u64> {
        let bytes = self.take(length)?;
        Ok(bytes
            .iter()
            .fold(0, |value, &byte| value << 8 | u64::from(byte)))
    }

    fn number(&mut self) -> Result<f64> {
        self.integer(8).map(f64::from_bits)
    }

    fn latin(&mut self, length: u64) -> Result<String> {
        let bytes = self.take(length as usize)?;
        Ok(bytes.iter().copied().map(char::from).collect())
    }

    /// A length of `ffff` announces UTF-16, whose length counts characters.
    fn text(&mut self) -> Result<String> {
        let length = self.integer(2)?;
        if length != 0xffff {
            return self.latin(length);
        }
        let mut units = Vec::new();
        for _ in 0..self.integer(2)? {
            units.push(self.integer(2)? as u16);
            if matches!(units.last(), Some(0xd800..0xdc00)) {
                units.push(self.integer(2)? as u16);
            }
        }
        Ok(String::from_utf16(&units)?)
    }
}

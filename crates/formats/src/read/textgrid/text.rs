//! The long, short and chronological forms. They are read by their shape, since scripts often get the counts wrong.

use anyhow::{Result, bail, ensure};
use juncture_transcript::{Grid, Tier};

use super::labels::add_label;
use super::tokens::{Token, Value, tokens};
use crate::parsed::Place;
use crate::report::Report;
use crate::text::quoted;

pub const ORDINARY: &str = "\"ooTextFile";
pub const CHRONOLOGICAL: &str = "\"Praat chronological TextGrid";

pub fn read(text: &str, report: &mut Report) -> Result<Grid> {
    let Some(head) = text.find(ORDINARY).or_else(|| text.find(CHRONOLOGICAL)) else {
        bail!("a TextGrid starts with File type = \"ooTextFile\"");
    };
    let tokens = tokens(text, report);
    let mut cursor = Cursor { rest: &tokens };
    cursor.numbers();
    cursor.text();
    let is_chronological = text[head..].starts_with(CHRONOLOGICAL);
    if !is_chronological {
        let class = cursor.text().unwrap_or("TextGrid");
        ensure!(
            class.starts_with("TextGrid"),
            "this Praat file holds a {}, not a TextGrid",
            quoted(class)
        );
    }
    let [start, end, count] = match cursor.numbers()[..] {
        [start, end, count] => [start, end, count],
        _ => bail!(
            "{}: the grid's start, end and number of tiers belong before this",
            cursor.place()
        ),
    };
    let tiers = match is_chronological {
        true => cursor.chronological_tiers(report),
        false => cursor.tiers(report),
    };
    if (tiers.len() as f64) < count {
        report.problem(
            "at its end",
            format_args!(
                "the file has {} of the {count} tiers that it announces; it may be cut off",
                tiers.len()
            ),
        );
    }
    Ok(Grid { start, end, tiers })
}

struct Cursor<'a> {
    rest: &'a [Token],
}

impl<'a> Cursor<'a> {
    fn place(&self) -> String {
        self.rest
            .first()
            .map_or("at its end".to_owned(), |token| token.place.to_string())
    }

    fn number(&mut self) -> Option<f64> {
        let Value::Number(number) = self.rest.first()?.value else {
            return None;
        };
        self.rest = &self.rest[1..];
        Some(number)
    }

    /// All up to the next text.
    fn numbers(&mut self) -> Vec<f64> {
        std::iter::from_fn(|| self.number()).collect()
    }

    fn text(&mut self) -> Option<&'a str> {
        let text = self.rest.first()?.text()?;
        self.rest = &self.rest[1..];
        Some(text)
    }

    /// A tier starts with two texts: its class and its name.
    fn is_at_a_tier(&self) -> bool {
        matches!(self.rest, [class, name, ..] if matches!(class.text(), Some("IntervalTier" | "TextTier")) && name.text().is_some())
    }

    fn tier_head(&mut self) -> Option<Tier> {
        if !self.is_at_a_tier() {
            return None;
        }
        let points = self.text()? == "TextTier";
        let name = self.text()?.to_owned();
        // The tier's own start and end.
        self.number();
        self.number();
        Some(Tier {
            name,
            points,
            labels: Vec::new(),
        })
    }

    /// The times and the text of the next label.
    fn label(&mut self) -> Option<RawLabel<'a>> {
        let place = self.rest.first()?.place;
        let numbers = self.numbers();
        if self.is_at_a_tier() {
            return None;
        }
        Some(RawLabel {
            numbers,
            text: self.text()?,
            place,
        })
    }

    fn tiers(&mut self, report: &mut Report) -> Vec<Tier> {
        let mut tiers = Vec::new();
        while let Some(mut tier) = self.tier_head() {
            let place = self.place();
            let count = self.number().unwrap_or(0.0);
            let mut found = 0_u32;
            while let Some(label) = self.label() {
                add_label(&mut tier, &label.numbers, label.text, label.place, report);
                found += 1;
            }
            if f64::from(found) != count {
                let name = quoted(&tier.name);
                let doubt = if self.rest.is_empty() && f64::from(found) < count {
                    "; the file may be cut off"
                } else {
                    ""
                };
                report.problem(
                    place,
                    format_args!(
                        "the tier {name} announces {count} labels, but has {found}{doubt}"
                    ),
                );
            }
            tiers.push(tier);
        }
        if !self.rest.is_empty() {
            report.problem(
                self.place(),
                "a tier should start here, as IntervalTier or TextTier; the rest is left out",
            );
        }
        tiers
    }

    /// The tiers' heads come first. Each label then starts with the number of its tier.
    fn chronological_tiers(&mut self, report: &mut Report) -> Vec<Tier> {
        let mut tiers: Vec<Tier> = std::iter::from_fn(|| self.tier_head()).collect();
        while let Some(label) = self.label() {
            let index = label
                .numbers
                .first()
                .and_then(|&number| (number as usize).checked_sub(1));
            match index.and_then(|index| tiers.get_mut(index)) {
                Some(tier) => add_label(tier, &label.numbers[1..], label.text, label.place, report),
                None => report.problem(
                    label.place,
                    format_args!(
                        "{} belongs to no tier, so it is left out",
                        quoted(label.text)
                    ),
                ),
            }
        }
        tiers
    }
}

struct RawLabel<'a> {
    numbers: Vec<f64>,
    text: &'a str,
    place: Place,
}

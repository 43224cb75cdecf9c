//! New tiers for an ELAN file, with time slots, types and identifiers that clash with none of its own.

use std::collections::HashSet;
use std::fmt::Write;

use anyhow::Result;
use juncture_transcript::Tier;
use roxmltree::Node;

use crate::clock::number;
use crate::elan::{POINT_TYPE, time_origin};
use crate::xml::{elements, escape};

pub struct Additions {
    pub last_annotation: u64,
    last_slot: u64,
    /// The media's time origin, in milliseconds.
    origin: f64,
    interval_type: TierType,
    point_type: TierType,
    slots: Vec<Slot>,
    tiers: String,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Slot {
    milliseconds: u64,
    number: u64,
}

struct TierType {
    name: String,
    is_new: bool,
}

impl TierType {
    /// The file's type of that name serves if it binds its tiers to nothing.
    fn named(wanted: &str, root: Node) -> Self {
        let mut name = wanted.to_owned();
        loop {
            let is_named = |node: &Node| node.attribute("LINGUISTIC_TYPE_ID") == Some(&name);
            let Some(existing) = elements(root, "LINGUISTIC_TYPE").find(is_named) else {
                return Self { name, is_new: true };
            };
            if !existing.has_attribute("CONSTRAINTS")
                && !existing.has_attribute("CONTROLLED_VOCABULARY_REF")
            {
                return Self {
                    name,
                    is_new: false,
                };
            }
            name.insert_str(0, "juncture-");
        }
    }
}

impl Additions {
    pub fn to(root: Node) -> Self {
        let counters = elements(root, "PROPERTY")
            .filter(|node| node.attribute("NAME") == Some("lastUsedAnnotationId"));
        let counted = counters
            .filter_map(|node| node.text()?.trim().parse::<u32>().ok())
            .max();
        Self {
            last_annotation: highest_id(root, "ANNOTATION_ID", "a")
                .max(counted.unwrap_or(0).into()),
            last_slot: highest_id(root, "TIME_SLOT_ID", "ts"),
            origin: time_origin(root),
            interval_type: TierType::named("interval", root),
            point_type: TierType::named(POINT_TYPE, root),
            slots: Vec::new(),
            tiers: String::new(),
        }
    }

    pub fn add_tier(&mut self, tier: &Tier, participant: Option<&str>) -> Result<()> {
        let tier_type = if tier.points {
            &self.point_type
        } else {
            &self.interval_type
        };
        write!(
            self.tiers,
            "\n    <TIER LINGUISTIC_TYPE_REF=\"{}\"",
            tier_type.name
        )?;
        if let Some(participant) = participant {
            write!(self.tiers, r#" PARTICIPANT="{}""#, escape(participant))?;
        }
        write!(self.tiers, r#" TIER_ID="{}">"#, escape(&tier.name))?;
        self.add_labels(tier)
    }

    /// Adds a tier with the type, the participant and all other attributes of an `old` one.
    pub fn add_tier_like(&mut self, tier: &Tier, old: Node) -> Result<()> {
        self.tiers += "\n    <TIER";
        for attribute in old.attributes() {
            write!(
                self.tiers,
                r#" {}="{}""#,
                attribute.name(),
                escape(attribute.value())
            )?;
        }
        self.tiers += ">";
        self.add_labels(tier)
    }

    fn add_labels(&mut self, tier: &Tier) -> Result<()> {
        for label in &tier.labels {
            let start = self.milliseconds(label.start);
            let end = self.milliseconds(label.end).max(start.saturating_add(1));
            let first = self.add_slot(start);
            let second = self.add_slot(end);
            self.last_annotation += 1;
            let id = self.last_annotation;
            let out = &mut self.tiers;
            write!(
                out,
                "\n        <ANNOTATION><ALIGNABLE_ANNOTATION ANNOTATION_ID=\"a{id}\" "
            )?;
            write!(
                out,
                r#"TIME_SLOT_REF1="ts{first}" TIME_SLOT_REF2="ts{second}">"#
            )?;
            write!(
                out,
                "<ANNOTATION_VALUE>{}</ANNOTATION_VALUE>",
                escape(&label.label)
            )?;
            write!(out, "</ALIGNABLE_ANNOTATION></ANNOTATION>")?;
        }
        self.tiers += "\n    </TIER>";
        Ok(())
    }

    fn milliseconds(&self, seconds: f64) -> u64 {
        (seconds * 1000.0 - self.origin).round().max(0.0) as u64
    }

    /// Returns the slot's number.
    fn add_slot(&mut self, milliseconds: u64) -> u64 {
        self.last_slot += 1;
        self.slots.push(Slot {
            milliseconds,
            number: self.last_slot,
        });
        self.last_slot
    }

    /// The file's slots but the `freed` ones, in their order, with the new ones among them by time.
    pub fn time_order(&self, order: Node, freed: &HashSet<&str>) -> Result<String> {
        let mut new_slots = self.slots.clone();
        new_slots.sort_unstable();
        let mut new_slots = new_slots.into_iter().peekable();
        let mut out = String::from("<TIME_ORDER>");
        for old in elements(order, "TIME_SLOT") {
            if old
                .attribute("TIME_SLOT_ID")
                .is_some_and(|id| freed.contains(id))
            {
                continue;
            }
            let time = old.attribute("TIME_VALUE").and_then(number).unwrap_or(0.0);
            while let Some(slot) = new_slots.next_if(|slot| (slot.milliseconds as f64) < time) {
                write_slot(&mut out, slot)?;
            }
            write!(
                out,
                "\n        {}",
                &old.document().input_text()[old.range()]
            )?;
        }
        for slot in new_slots {
            write_slot(&mut out, slot)?;
        }
        Ok(out + "\n    </TIME_ORDER>")
    }

    /// In ELAN's schema the types come right after the tiers.
    pub fn tiers_and_types(&self) -> String {
        let mut out = self.tiers.clone();
        for TierType { name, is_new } in [&self.interval_type, &self.point_type] {
            if *is_new {
                out += "\n    <LINGUISTIC_TYPE GRAPHIC_REFERENCES=\"false\" ";
                out += &format!(r#"LINGUISTIC_TYPE_ID="{name}" TIME_ALIGNABLE="true"/>"#);
            }
        }
        out
    }
}

fn write_slot(out: &mut String, slot: Slot) -> std::fmt::Result {
    let Slot {
        milliseconds,
        number,
    } = slot;
    write!(
        out,
        "\n        <TIME_SLOT TIME_SLOT_ID=\"ts{number}\" TIME_VALUE=\"{milliseconds}\"/>"
    )
}

/// The highest number in identifiers such as `a17`.
fn highest_id(root: Node, attribute: &str, prefix: &str) -> u64 {
    let ids = root
        .descendants()
        .filter_map(|node| node.attribute(attribute));
    let numbers = ids.filter_map(|id| id.strip_prefix(prefix)?.parse::<u32>().ok());
    numbers.max().unwrap_or(0).into()
}

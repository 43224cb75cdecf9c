//! An ELAN file, whose links lead to the original sound and whose tiers may spell a word's sounds.

use std::collections::{BTreeMap, HashMap};
use std::ops::Range;

use anyhow::Result;
use juncture_transcript::Interval;
use roxmltree::Node;

use super::markup;
use super::rewriting::{NO_SOUNDS, Rewriting};
use crate::clock::number;
use crate::elan::{media_links, time_origin};
use crate::report::Report;
use crate::write::eaf::media_descriptors;
use crate::xml::{self, elements};

pub fn rewrite(
    file: &str,
    roles: &BTreeMap<String, String>,
    rewriting: &Rewriting,
) -> Result<String> {
    let file = xml::mended(file, &mut Report::default());
    let document = xml::parse(&file)?;
    let root = document.root_element();
    let mut changes: Vec<(Range<usize>, String)> = Vec::new();

    let origin = time_origin(root);
    let more = if origin == 0.0 {
        String::new()
    } else {
        format!(r#" TIME_ORIGIN="{origin}""#)
    };
    let mut links = media_descriptors(rewriting.audio, rewriting.path, &more)?
        .trim_start()
        .to_owned();
    for link in media_links(root) {
        // Without sound, a link has to stay for the sake of its origin.
        let stays = rewriting.audio.is_empty() && origin != 0.0;
        let without_a_file =
            format!(r#"<MEDIA_DESCRIPTOR MEDIA_URL="" MIME_TYPE="audio/x-wav"{more}/>"#);
        changes.push((
            link.range(),
            if stays {
                without_a_file
            } else {
                std::mem::take(&mut links)
            },
        ));
    }
    changes
        .extend(elements(root, "LINKED_FILE_DESCRIPTOR").map(|link| (link.range(), String::new())));

    let times = Times::new(root);
    for tier in elements(root, "TIER") {
        let name = tier.attribute("TIER_ID").unwrap_or_default();
        let timed = |value| {
            let value: Node = value;
            let time = times.of(value.parent()?)?;
            let [start, end] = [time.start, time.end].map(|time| (time + origin) / 1000.0);
            let label = value.text().unwrap_or_default().to_owned();
            Some((value.range(), Interval { label, start, end }))
        };
        let (places, labels): (Vec<_>, Vec<_>) =
            elements(tier, "ANNOTATION_VALUE").filter_map(timed).unzip();
        let spelling = rewriting.spelling_labels(name, roles.get(name), &labels);
        for (place, _) in places
            .into_iter()
            .zip(spelling)
            .filter(|(_, spells)| *spells)
        {
            changes.push((
                place,
                format!("<ANNOTATION_VALUE>{NO_SOUNDS}</ANNOTATION_VALUE>"),
            ));
        }
    }

    changes.sort_by_key(|(range, _)| range.start);
    let (mut out, mut copied) = (String::new(), 0);
    for (range, text) in changes {
        out += &file[copied..range.start.max(copied)];
        out += &text;
        copied = range.end.max(copied);
    }
    Ok(markup::rewrite(
        &markup::declared_as_utf8(&(out + &file[copied..])),
        rewriting,
    ))
}

/// The milliseconds within which each annotation lies.
struct Times<'a, 'input> {
    /// A slot without a time lies between the nearest ones that have one.
    slots: HashMap<&'a str, Range<f64>>,
    annotations: HashMap<&'a str, Node<'a, 'input>>,
}

impl<'a, 'input> Times<'a, 'input> {
    fn new(root: Node<'a, 'input>) -> Self {
        let nodes: Vec<Node> = elements(root, "TIME_SLOT").collect();
        let time_of = |slot: &Node| slot.attribute("TIME_VALUE").and_then(number);
        let mut bounds = vec![0.0..f64::MAX; nodes.len()];
        for (index, slot) in nodes.iter().enumerate() {
            bounds[index].start = time_of(slot).unwrap_or(bounds[index.saturating_sub(1)].start);
        }
        for (index, slot) in nodes.iter().enumerate().rev() {
            bounds[index].end =
                time_of(slot).unwrap_or(bounds.get(index + 1).map_or(f64::MAX, |next| next.end));
        }
        Self {
            slots: nodes
                .iter()
                .zip(bounds)
                .filter_map(|(slot, time)| Some((slot.attribute("TIME_SLOT_ID")?, time)))
                .collect(),
            annotations: root
                .descendants()
                .filter_map(|node| Some((node.attribute("ANNOTATION_ID")?, node)))
                .collect(),
        }
    }

    fn of(&self, annotation: Node<'a, 'input>) -> Option<Range<f64>> {
        let parent = |node: &Node<'a, 'input>| {
            self.annotations
                .get(node.attribute("ANNOTATION_REF")?)
                .copied()
        };
        let timed = std::iter::successors(Some(annotation), parent)
            .take(xml::MAX_DEPTH)
            .last()?;
        let slot = |name: &str| self.slots.get(timed.attribute(name)?);
        Some(slot("TIME_SLOT_REF1")?.start..slot("TIME_SLOT_REF2")?.end)
    }
}

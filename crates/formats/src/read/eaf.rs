//! ELAN's `.eaf`. An annotation lies between two time slots, or takes its time from one on the parent tier.

use std::collections::{HashMap, HashSet};
use std::ops::Range;

use anyhow::{Result, ensure};
use juncture_transcript::{Interval, Language, OriginalFile, Tier};
use roxmltree::Node;

use crate::clock::{MAX_SECONDS, number, to_microsecond};
use crate::elan::{POINT_TYPE, media_links, time_origin};
use crate::parsed::{Certainty, FileTier, Input, Parsed, Reader, Tiers};
use crate::report::Report;
use crate::text::quoted;
use crate::timeline::interpolate;
use crate::xml::{self, elements, filled, text_in};

pub const READER: Reader = Reader {
    name: "ELAN",
    extensions: &["eaf"],
    probe,
    read,
};

const ROOT: &str = "ANNOTATION_DOCUMENT";

fn probe(input: &Input) -> Certainty {
    Certainty::Sure.when(xml::root_name(input.text) == Some(ROOT))
}

fn read(input: &Input, report: &mut Report) -> Result<Parsed> {
    tiers_of(input.text, report).map(Parsed::Tiers)
}

pub fn tiers_of(text: &str, report: &mut Report) -> Result<Tiers> {
    let text = xml::mended(text, report);
    let document = xml::parse(&text)?;
    let root = document.root_element();
    ensure!(
        root.has_tag_name(ROOT),
        "an ELAN file's first element is <{ROOT}>"
    );

    let nodes: Vec<Node> = elements(root, "TIER").collect();
    let parents = parents_of(&nodes);
    // A tier under another may be a translation.
    let top = nodes
        .iter()
        .filter(|tier| !tier.has_attribute("PARENT_REF"));
    let mut languages = top.map(|tier| Language::named(tier.attribute("LANG_REF")?));
    report.language = languages
        .next()
        .flatten()
        .filter(|first| languages.all(|other| other == Some(*first)));
    let mut timing = TimeSlots::new(root);
    let mut tiers: Vec<FileTier> = nodes.iter().map(|_| FileTier::default()).collect();
    for index in parents_first(&parents) {
        let parent = parents[index].filter(|&parent| !tiers[parent].tier.name.is_empty());
        let inherited = parent.and_then(|parent| tiers[parent].participant.clone());
        let mut tier = timing.tier(nodes[index], report);
        tier.parent = parent;
        tier.participant = tier.participant.or(inherited);
        tiers[index] = tier;
    }

    let mut media = Vec::new();
    for link in media_links(root) {
        let urls = ["RELATIVE_MEDIA_URL", "MEDIA_URL"]
            .into_iter()
            .filter_map(|name| filled(link, name));
        media.push(urls.map(str::to_owned).collect());
    }
    let original = Some(OriginalFile::Elan(text.to_string()));
    Ok(Tiers {
        tiers,
        media,
        original,
    })
}

fn name_of<'a>(tier: Node<'a, '_>) -> &'a str {
    tier.attribute("TIER_ID")
        .filter(|name| !name.is_empty())
        .unwrap_or("tier")
}

/// The place of each tier's parent. Where a script has renamed that, the annotations still show which it is.
fn parents_of(tiers: &[Node]) -> Vec<Option<usize>> {
    let by_name: HashMap<&str, usize> = tiers.iter().map(|&tier| name_of(tier)).zip(0..).collect();
    let mut by_annotation = HashMap::new();
    for (place, tier) in tiers.iter().enumerate() {
        let ids = tier
            .descendants()
            .filter_map(|node| node.attribute("ANNOTATION_ID"));
        by_annotation.extend(ids.map(|id| (id, place)));
    }
    let parent_of = |tier: &Node| {
        let referred = || {
            by_annotation.get(
                tier.descendants()
                    .find_map(|node| node.attribute("ANNOTATION_REF"))?,
            )
        };
        by_name
            .get(tier.attribute("PARENT_REF")?)
            .or_else(referred)
            .copied()
    };
    tiers.iter().map(parent_of).collect()
}

/// The tiers' places, so that each comes after its parent.
fn parents_first(parents: &[Option<usize>]) -> Vec<usize> {
    let depth = |index: usize| {
        std::iter::successors(parents[index], |&above| parents[above])
            .take(xml::MAX_DEPTH)
            .count()
    };
    let mut order: Vec<usize> = (0..parents.len()).collect();
    order.sort_by_cached_key(|&index| depth(index));
    order
}

/// What is known of the times so far, in seconds of the sound.
struct TimeSlots<'a> {
    slots: HashMap<&'a str, f64>,
    /// For every slot, a time from its place in the file's list.
    rough_slots: HashMap<&'a str, f64>,
    annotations: HashMap<&'a str, Range<f64>>,
}

impl<'a> TimeSlots<'a> {
    fn new(root: Node<'a, '_>) -> Self {
        let origin = time_origin(root);
        let mut ids = Vec::new();
        let mut stated = Vec::new();
        for slot in elements(root, "TIME_SLOT") {
            let milliseconds = slot
                .attribute("TIME_VALUE")
                .and_then(number)
                .filter(|&time| time >= 0.0);
            let seconds = milliseconds.map(|time| ((time + origin) / 1000.0).max(0.0));
            ids.push(slot.attribute("TIME_SLOT_ID").unwrap_or_default());
            stated.push(seconds.filter(|&time| time <= MAX_SECONDS));
        }
        Self {
            slots: ids
                .iter()
                .zip(&stated)
                .filter_map(|(&id, &time)| Some((id, time?)))
                .collect(),
            rough_slots: ids.iter().copied().zip(interpolate(&stated)).collect(),
            annotations: HashMap::new(),
        }
    }

    fn tier(&mut self, node: Node<'a, '_>, report: &mut Report) -> FileTier {
        let aligned: Vec<Node> = elements(node, "ALIGNABLE_ANNOTATION").collect();
        let referring: Vec<Node> = elements(node, "REF_ANNOTATION").collect();
        let has_unaligned_slots = self.align_slots(&aligned);
        let mut timed = Vec::new();
        for &annotation in &aligned {
            let time = |name: &str| {
                let id = annotation.attribute(name)?;
                self.slots.get(id).or(self.rough_slots.get(id)).copied()
            };
            timed.push((
                annotation,
                time("TIME_SLOT_REF1")
                    .zip(time("TIME_SLOT_REF2"))
                    .map(|(start, end)| start..end),
            ));
        }
        let is_subdivided = self.share_parents(&referring, &mut timed);

        let name = name_of(node);
        let labels = self.labels(timed, name, report);
        let type_name = node.attribute("LINGUISTIC_TYPE_REF").unwrap_or_default();
        let mut tier = Tier {
            name: name.to_owned(),
            points: false,
            labels,
        };
        if type_name.ends_with(POINT_TYPE)
            && tier
                .labels
                .iter()
                .all(|label| label.end - label.start < 0.0015)
        {
            tier.points = true;
            for label in &mut tier.labels {
                label.end = label.start;
            }
        }
        FileTier {
            tier,
            participant: filled(node, "PARTICIPANT").map(str::to_owned),
            type_name: type_name.to_owned(),
            is_divided: has_unaligned_slots || is_subdivided,
            ..FileTier::default()
        }
    }

    /// Annotations that divide their parent share slots. Those without a time are spread along that chain.
    /// Returns whether there were any.
    fn align_slots(&mut self, annotations: &[Node<'a, '_>]) -> bool {
        let link = |node: &Node<'a, '_>| {
            node.attribute("TIME_SLOT_REF1")
                .zip(node.attribute("TIME_SLOT_REF2"))
        };
        let links: Vec<(&str, &str)> = annotations.iter().filter_map(link).collect();
        let is_untimed = |slot: &str| !self.slots.contains_key(slot);
        if !links
            .iter()
            .any(|(from, to)| is_untimed(from) || is_untimed(to))
        {
            return false;
        }
        let mut next: HashMap<&str, &str> = links.iter().copied().collect();
        for (first, _) in links {
            let Some(&start) = self.slots.get(first) else {
                continue;
            };
            let mut chain = Vec::new();
            let mut slot = first;
            while let Some(following) = next.remove(slot) {
                if let Some(&end) = self.slots.get(following) {
                    let steps = (chain.len() + 1) as f64;
                    for (untimed, step) in chain.into_iter().zip(1_u32..) {
                        self.slots.insert(
                            untimed,
                            to_microsecond(start + (end - start) * f64::from(step) / steps),
                        );
                    }
                    break;
                }
                chain.push(following);
                slot = following;
            }
        }
        true
    }

    /// Gives the annotations under one parent equal shares of its time. Returns whether any parent has several.
    fn share_parents<'input>(
        &self,
        annotations: &[Node<'a, 'input>],
        timed: &mut Vec<Timed<'a, 'input>>,
    ) -> bool {
        let mut families: Vec<Vec<Node>> = Vec::new();
        let mut places = HashMap::new();
        for &annotation in annotations {
            let place = *places
                .entry(annotation.attribute("ANNOTATION_REF"))
                .or_insert(families.len());
            if place == families.len() {
                families.push(Vec::new());
            }
            families[place].push(annotation);
        }
        for family in &families {
            let parent = family[0]
                .attribute("ANNOTATION_REF")
                .and_then(|id| self.annotations.get(id));
            for (index, annotation) in in_chain_order(family).into_iter().enumerate() {
                let edge = |whole: &Range<f64>, index: usize| {
                    to_microsecond(
                        whole.start
                            + (whole.end - whole.start) * index as f64 / family.len() as f64,
                    )
                };
                timed.push((
                    annotation,
                    parent.map(|whole| edge(whole, index)..edge(whole, index + 1)),
                ));
            }
        }
        families.iter().any(|family| family.len() > 1)
    }

    fn labels(
        &mut self,
        timed: Vec<Timed<'a, '_>>,
        tier: &str,
        report: &mut Report,
    ) -> Vec<Interval> {
        let mut labels: Vec<Interval> = Vec::new();
        for (annotation, time) in timed {
            let id = annotation.attribute("ANNOTATION_ID").unwrap_or_default();
            let label = text_in(annotation).trim().to_owned();
            let mut complain = |fault: &str| {
                let place = format!("tier {}, annotation {id}", quoted(tier));
                report.problem(place, format_args!("{} {fault}", quoted(&label)));
            };
            let time = match time {
                Some(time) if time.start <= time.end => time,
                Some(time) => {
                    complain("ends before it starts, so its times are swapped");
                    time.end..time.start
                }
                None => {
                    complain(
                        "refers to a time slot or a parent that is not there, so it is put after the one before it",
                    );
                    let previous_end = labels.last().map_or(0.0, |last| last.end);
                    previous_end..previous_end
                }
            };
            if !label.is_empty() {
                labels.push(Interval {
                    label,
                    start: time.start,
                    end: time.end,
                });
            }
            self.annotations.insert(id, time);
        }
        labels.sort_by(|a, b| a.start.total_cmp(&b.start));
        labels
    }
}

/// An annotation with its time, if that can be found.
type Timed<'a, 'input> = (Node<'a, 'input>, Option<Range<f64>>);

/// Each annotation names the one before it. Those that the chain does not reach follow in the file's order.
fn in_chain_order<'a, 'input>(family: &[Node<'a, 'input>]) -> Vec<Node<'a, 'input>> {
    if family.len() == 1 {
        return family.to_vec();
    }
    let mut followers: HashMap<&str, Node> = HashMap::new();
    let mut heads = Vec::new();
    for &annotation in family {
        if let Some(previous) = annotation.attribute("PREVIOUS_ANNOTATION") {
            followers.insert(previous, annotation);
        } else {
            heads.push(annotation);
        }
    }
    let mut ordered = Vec::new();
    let mut seen = HashSet::new();
    for &head in heads.iter().chain(family) {
        let mut next = Some(head);
        while let Some(annotation) = next.filter(|annotation| seen.insert(annotation.id())) {
            ordered.push(annotation);
            next = annotation
                .attribute("ANNOTATION_ID")
                .and_then(|id| followers.get(id))
                .copied();
        }
    }
    ordered
}

//! EXMARaLDA's basic transcription: tiers of events on a common timeline.

use std::collections::HashMap;

use anyhow::Result;
use juncture_transcript::{Interval, Tier};
use roxmltree::Node;

use crate::clock::number;
use crate::parsed::{Certainty, FileTier, Input, Parsed, Reader, Tiers};
use crate::report::Report;
use crate::text::{quoted, share};
use crate::timeline::interpolate;
use crate::xml::{self, elements, filled, text_in};

pub const READER: Reader = Reader {
    name: "EXMARaLDA",
    extensions: &["exb"],
    probe,
    read,
};

fn probe(input: &Input) -> Certainty {
    Certainty::Sure.when(xml::root_name(input.text) == Some("basic-transcription"))
}

fn read(input: &Input, report: &mut Report) -> Result<Parsed> {
    let text = xml::mended(input.text, report);
    let document = xml::parse(&text)?;
    let root = document.root_element();

    let stated: Vec<Option<f64>> = elements(root, "tli")
        .map(|point| point.attribute("time").and_then(number))
        .collect();
    let ids = elements(root, "tli").map(|point| point.attribute("id").unwrap_or_default());
    let times: HashMap<&str, f64> = ids.zip(interpolate(&stated)).collect();
    let mut names = HashMap::new();
    for speaker in elements(root, "speaker") {
        let abbreviation = elements(speaker, "abbreviation").next().map(text_in);
        if let (Some(id), Some(name)) = (
            filled(speaker, "id"),
            abbreviation.filter(|name| !name.trim().is_empty()),
        ) {
            names.insert(id, name.trim().to_owned());
        }
    }

    let mut tiers = Tiers::default();
    let urls = elements(root, "referenced-file").filter_map(|file| filled(file, "url"));
    tiers.media = vec![urls.map(str::to_owned).collect()];
    for tier in elements(root, "tier") {
        let name = filled(tier, "display-name")
            .or(filled(tier, "id"))
            .unwrap_or("tier");
        let participant =
            filled(tier, "speaker").map(|id| names.get(id).map_or(id, String::as_str));
        tiers.tiers.push(FileTier {
            tier: Tier {
                name: name.to_owned(),
                points: false,
                labels: events(tier, name, &times, report),
            },
            participant: participant.map(str::to_owned),
            type_name: filled(tier, "category").unwrap_or_default().to_owned(),
            // The other types are descriptions, annotations and links.
            is_speech: filled(tier, "type").map(|kind| kind == "t"),
            is_divided: stated.contains(&None),
            parent: None,
        });
    }
    Ok(Parsed::Tiers(tiers))
}

fn events(
    tier: Node,
    name: &str,
    times: &HashMap<&str, f64>,
    report: &mut Report,
) -> Vec<Interval> {
    let mut labels = Vec::new();
    for event in elements(tier, "event") {
        let texts = event
            .children()
            .filter(Node::is_text)
            .filter_map(|node| node.text());
        let label: String = texts.collect();
        let time = |name: &str| times.get(event.attribute(name)?).copied();
        match (time("start"), time("end")) {
            _ if label.trim().is_empty() => {}
            (Some(start), Some(end)) => labels.push(Interval {
                label,
                start,
                end: end.max(start),
            }),
            _ => report.problem(
                format_args!("tier {}", quoted(name)),
                format_args!(
                    "{} is not on the timeline, so it is left out",
                    quoted(&label)
                ),
            ),
        }
    }
    labels.sort_by(|a, b| a.start.total_cmp(&b.start));
    join_split_words(&mut labels);
    for label in &mut labels {
        label.label = label.label.trim().to_owned();
    }
    labels.retain(|label| !label.label.is_empty());
    labels
}

/// An event ends in a space, unless an overlap starts in the middle of a word.
fn join_split_words(labels: &mut [Interval]) {
    if share(labels.iter(), |label| label.label.ends_with(' ')) < 0.5 {
        return;
    }
    for index in (1..labels.len()).rev() {
        let [before, after] = &mut labels[index - 1..=index] else {
            continue;
        };
        if before.end == after.start
            && before.label.ends_with(char::is_alphabetic)
            && after.label.starts_with(char::is_lowercase)
        {
            let length = after.label.find(' ').unwrap_or(after.label.len());
            before.label.extend(after.label.drain(..length));
        }
    }
}

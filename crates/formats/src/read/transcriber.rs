//! Transcriber's `.trs`: turns, cut by sync points.

use std::collections::HashMap;

use anyhow::Result;
use juncture_transcript::Language;
use roxmltree::Node;

use crate::clock::number;
use crate::parsed::{Certainty, Input, Parsed, Place, Reader, Speech, Turn};
use crate::report::Report;
use crate::xml::{self, elements, filled};

pub const READER: Reader = Reader {
    name: "Transcriber",
    extensions: &["trs"],
    probe,
    read,
};

fn probe(input: &Input) -> Certainty {
    Certainty::Sure.when(xml::root_name(input.text) == Some("Trans"))
}

fn read(input: &Input, report: &mut Report) -> Result<Parsed> {
    let text = xml::mended(input.text, report);
    let document = xml::parse(&text)?;
    let root = document.root_element();
    let name_of = |speaker| Some((filled(speaker, "id")?, filled(speaker, "name")?));
    let names: HashMap<&str, &str> = elements(root, "Speaker").filter_map(name_of).collect();

    let stated = root
        .attributes()
        .find(|attribute| attribute.name() == "lang");
    report.language = stated.and_then(|stated| Language::named(stated.value()));
    let mut speech = Speech::default();
    speech
        .media
        .extend(filled(root, "audio_filename").map(str::to_owned));
    for (turn, number) in elements(root, "Turn").zip(1..) {
        let ids = turn
            .attribute("speaker")
            .unwrap_or_default()
            .split_whitespace();
        let speakers: Vec<&str> = ids.map(|id| names.get(id).copied().unwrap_or(id)).collect();
        speech
            .turns
            .extend(stretches(turn, &speakers, Place::Item(number), report));
    }
    Ok(Parsed::Turns(speech))
}

/// What each speaker says between two sync points of a turn.
fn stretches(turn: Node, speakers: &[&str], place: Place, report: &mut Report) -> Vec<Turn> {
    let mut time = |node: Node, name: &str| {
        node.attribute(name).and_then(number).or_else(|| {
            report.problem(
                place,
                format_args!(
                    "the {name} of a <{}> is no time, so it is estimated",
                    node.tag_name().name()
                ),
            );
            None
        })
    };
    let mut start = time(turn, "startTime");
    let end = time(turn, "endTime");
    let mut stretches: Vec<Turn> = Vec::new();
    let mut first_open = 0;
    let mut who = 0;
    for node in turn.children() {
        if node.has_tag_name("Sync") {
            start = time(node, "time");
            for stretch in &mut stretches[first_open..] {
                stretch.end = start;
            }
            first_open = stretches.len();
            who = 0;
        } else if node.has_tag_name("Who") {
            let number = node
                .attribute("nb")
                .and_then(|number| number.parse::<usize>().ok());
            who = number.unwrap_or(1).saturating_sub(1);
        } else if let Some(text) = node
            .text()
            .filter(|text| node.is_text() && !text.trim().is_empty())
        {
            let speaker = speakers.get(who).copied().unwrap_or(Turn::NAMELESS);
            match stretches[first_open..]
                .last_mut()
                .filter(|last| last.speaker == speaker)
            {
                Some(last) => last.pieces[0].word.text += &format!(" {text}"),
                None => stretches.push(Turn::saying(speaker, text, place).during(start, end)),
            }
        }
    }
    stretches
}

//! noScribe's page. Each stretch of speech is in an anchor named `ts_START_END_SPEAKER`, in milliseconds.

use std::collections::HashMap;

use anyhow::Result;

use crate::html::{Item, Tag, items};
use crate::names::{is_name_like, is_said, label};
use crate::parsed::{Certainty, Input, Parsed, Place, Reader, Speech, Turn};
use crate::report::Report;
use crate::xml::root_name;

pub const READER: Reader = Reader {
    name: "noScribe",
    extensions: &["html"],
    probe,
    read,
};

fn probe(input: &Input) -> Certainty {
    let is_a_page = root_name(input.text).is_some_and(|name| name.eq_ignore_ascii_case("html"));
    Certainty::Sure.when(
        is_a_page
            && items(input.text)
                .any(|item| matches!(item, Item::Start(tag) if anchor_of(&tag).is_some())),
    )
}

fn anchor_of(tag: &Tag) -> Option<&str> {
    let name = tag.attribute("name").or(tag.attribute("href"))?;
    anchored(name, Place::Item(0)).map(|_| name)
}

/// An empty turn for an anchor's name.
fn anchored(name: &str, place: Place) -> Option<Turn> {
    let mut fields = name.strip_prefix("ts_")?.splitn(3, '_');
    let mut seconds = || Some(fields.next()?.parse::<u32>().map(f64::from).ok()? / 1000.0);
    let (start, end) = (seconds()?, seconds()?);
    Some(Turn::saying(fields.next().unwrap_or_default(), "", place).during(start, end))
}

fn read(input: &Input, report: &mut Report) -> Result<Parsed> {
    let mut speech = Speech::default();
    let mut open_anchor = String::new();
    for item in items(input.text) {
        let text = match &item {
            Item::Start(tag) if tag.attribute("name") == Some("audio_source") => {
                speech
                    .media
                    .extend(tag.attribute("content").map(str::to_owned));
                ""
            }
            Item::Start(tag) if tag.name == "br" => " ",
            Item::Start(tag) => {
                // The editor repeats an anchor wherever the looks change.
                if let Some(name) = anchor_of(tag).filter(|name| *name != open_anchor) {
                    speech
                        .turns
                        .extend(anchored(name, Place::Item(speech.turns.len() + 1)));
                    name.clone_into(&mut open_anchor);
                }
                ""
            }
            Item::End(name) if name == "p" => " ",
            Item::End(_) => "",
            Item::Text(text) => text,
        };
        // What a person types between two anchors goes with the first.
        if let Some(turn) = speech.turns.last_mut() {
            turn.pieces[0].word.text += text;
        }
    }
    report.left_out("the heading");
    take_names(&mut speech.turns);
    Ok(Parsed::Turns(speech))
}

/// The text names a speaker too, and a person may have put a real name there. Overlap stands between `//`.
fn take_names(turns: &mut [Turn]) {
    let mut names: HashMap<String, String> = HashMap::new();
    // Older pages have no speaker in their anchors.
    let mut floor_holder = String::new();
    let mut interrupter: Option<String> = None;
    for turn in turns {
        let text = std::mem::take(&mut turn.pieces[0].word.text);
        let after_slashes = text.trim_start().strip_prefix("//");
        let mut said = after_slashes.unwrap_or(&text).trim();
        if after_slashes.is_some() {
            interrupter = None;
        }
        if let Some(label) =
            label(said).filter(|label| is_name_like(label.name) && !is_said(label.name))
        {
            interrupter = after_slashes.map(|_| label.name.to_owned());
            if interrupter.is_none() {
                label.name.clone_into(&mut floor_holder);
            }
            names.insert(turn.speaker.clone(), label.name.to_owned());
            said = label.rest;
        }
        if turn.speaker.is_empty() {
            turn.speaker
                .clone_from(interrupter.as_ref().unwrap_or(&floor_holder));
        } else if let Some(name) = names.get(&turn.speaker) {
            turn.speaker.clone_from(name);
        }
        if said.contains("//") {
            interrupter = None;
        }
        turn.pieces[0].word.text = said.replace("//", " ");
    }
}

//! noScribe's page. Each stretch of speech is in an anchor named `ts_START_END_SPEAKER`, in milliseconds.

use std::collections::HashMap;

use anyhow::{Result, ensure};
use html_escape::decode_html_entities;

use crate::foreign::WEB_PAGE;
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
    Certainty::Sure.when(is_a_page && input.text.contains("=\"ts_"))
}

fn attribute<'a>(tag: &'a str, name: &str) -> Option<&'a str> {
    let (_, rest) = tag.split_once(&format!(" {name}=\""))?;
    rest.split('"').next()
}

/// An empty turn for an anchor's tag.
fn anchored(tag: &str, place: Place) -> Option<Turn> {
    let name = attribute(tag, "name").or(attribute(tag, "href"))?;
    let mut fields = name.strip_prefix("ts_")?.splitn(3, '_');
    let mut seconds = || Some(fields.next()?.parse::<u32>().map(f64::from).ok()? / 1000.0);
    let (start, end) = (seconds()?, seconds()?);
    Some(Turn::saying(fields.next().unwrap_or_default(), "", place).during(start, end))
}

fn read(input: &Input, report: &mut Report) -> Result<Parsed> {
    let mut speech = Speech::default();
    let mut open_anchor = "";
    for chunk in input.text.split('<').skip(1) {
        let (tag, text) = chunk.split_once('>').unwrap_or((chunk, ""));
        if attribute(tag, "name") == Some("audio_source") {
            speech.media.extend(
                attribute(tag, "content").map(|path| decode_html_entities(path).into_owned()),
            );
        }
        // The editor repeats an anchor wherever the looks change.
        if tag != open_anchor
            && let Some(turn) = anchored(tag, Place::Item(speech.turns.len() + 1))
        {
            speech.turns.push(turn);
            open_anchor = tag;
        }
        // What a person types between two anchors goes with the first.
        if let Some(turn) = speech.turns.last_mut() {
            let said = &mut turn.pieces[0].word.text;
            if tag.starts_with("br") || tag == "/p" {
                said.push(' ');
            }
            *said += &decode_html_entities(text);
        }
    }
    ensure!(!speech.turns.is_empty(), WEB_PAGE);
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

//! TalkBank's CHAT, for CLAN. A transcript that came from CHAT is written into its own file, and any other into an
//! empty one.

mod body;
mod headers;
mod markup;
mod placement;
mod spelling;
mod utterance;

use anyhow::Result;
use juncture_transcript::{OriginalFile, Transcript};

use self::body::Body;
use self::headers::{Codes, headers};
use self::placement::Placement;
use super::{Output, Writer};
use crate::read::chat::tiers;
use crate::report::Report;

pub const WRITER: Writer = Writer {
    flag: "chat",
    name: "CHAT, for CLAN",
    extension: "cha",
    write: |output| write(output).map(String::into_bytes),
};

/// The text of the CHAT file that a transcript came from.
pub fn own_file(transcript: &Transcript) -> Option<&str> {
    match &transcript.original.as_deref()?.file {
        OriginalFile::Chat(text) => Some(text),
        OriginalFile::Elan(_) | OriginalFile::Praat(_) => None,
    }
}

fn write(output: &Output) -> Result<String> {
    let transcript = output.transcript;
    let tiers = tiers(
        own_file(transcript).unwrap_or_default(),
        &mut Report::default(),
    )?;
    let header_count = tiers
        .iter()
        .take_while(|tier| tier.turns.is_empty())
        .count();
    let placement = Placement::new(transcript, &tiers);
    let codes = Codes::new(transcript, &tiers, &placement.old_codes);
    let body = Body::new(transcript, &tiers, header_count, &placement, &codes);

    let mut lines = headers(output, &tiers[..header_count], &codes, body.is_newly_timed);
    lines.extend(body.lines);
    if !tiers.iter().any(|tier| tier.text == "@End") {
        lines.push("@End".to_owned());
    }
    Ok(lines.join("\n") + "\n")
}

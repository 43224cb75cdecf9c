//! The words of a page, in both their verbatim and their clean form.

use std::fmt::Write;

use anyhow::Result;
use juncture_transcript::spelling::running_text;
use juncture_transcript::{SuType, Transcript, Unit, Word, clean_words, verbatim_words};

use crate::text::clock;
use crate::xml::escape;

/// `page.css` has a colour for this many speakers.
const COLOURS: usize = 6;

/// A section for each turn. The times in its attributes count from `start`.
pub fn turns(transcript: &Transcript, units: &[Unit], start: f64) -> Result<String> {
    let mut out = String::new();
    for turn in units.chunk_by(|unit, next| unit.speaker == next.speaker) {
        let speaker = turn[0].speaker;
        let is_all_skipped = turn
            .iter()
            .all(|unit| clean_words(unit.of(transcript)).is_empty());
        write!(
            out,
            r#"<section class="voice{}{}"><button tabindex="-1"><bdi>{}</bdi><time>{}</time></button><p dir="auto">"#,
            speaker % COLOURS,
            if is_all_skipped { " verbatim" } else { "" },
            escape(&transcript.speakers[speaker].name),
            clock(turn[0].of(transcript)[0].start.max(start)),
        )?;
        for unit in turn {
            write_unit(&mut out, unit.of(transcript), start)?;
        }
        out += "</p></section>\n";
    }
    Ok(out)
}

fn write_unit(out: &mut String, words: &[Word], start: f64) -> Result<()> {
    let [verbatim, clean] = [verbatim_words(words), clean_words(words)].map(|kept| {
        let mut texts = vec![None; words.len()];
        for (index, text) in kept {
            texts[index] = Some(escape(&text));
        }
        texts
    });
    for (index, word) in words.iter().enumerate() {
        let as_written = escape(&word.text);
        let class = match (word.tags.edit, word.tags.filler) {
            (true, _) => "word edit",
            (false, Some(_)) => "word filler",
            (false, None) => "word",
        };
        write!(
            out,
            r#"<span class="{class}{}" data-start="{:.3}" data-end="{:.3}""#,
            if clean[index].is_none() {
                " verbatim"
            } else {
                ""
            },
            word.start - start,
            word.end - start
        )?;
        if let Some(text) = &clean[index] {
            write!(out, r#" data-clean="{text}""#)?;
        }
        write!(
            out,
            ">{}</span>",
            verbatim[index].as_ref().unwrap_or(&as_written)
        )?;
        if word.tags.ip {
            *out += r#"<span class="mark ip verbatim">+</span>"#;
        }
        if let Some(su) = word.tags.su {
            let is_broken_off = su == SuType::Incomplete;
            let mark = if is_broken_off { "/–" } else { "/" };
            write!(out, r#"<span class="mark su verbatim">{mark}</span>"#)?;
        }
        let next = words.get(index + 1).map_or("a", |next| &next.text);
        if running_text([&*word.text, next]).len() > word.text.len() + next.len() {
            *out += " ";
        }
    }
    Ok(())
}

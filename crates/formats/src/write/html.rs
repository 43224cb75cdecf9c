//! One self-contained page that shows the tags, with a switch to the clean text. It has no script.

use std::fmt::Write;

use anyhow::Result;
use juncture_transcript::{Named, Word, clean_words};

use super::{Output, Writer, joined};
use crate::text::clock;
use crate::xml::escape;

pub const WRITER: Writer = Writer {
    flag: "html",
    name: "A web page of the text alone",
    extension: "html",
    write: |output| write(output).map(String::into_bytes),
};

const STYLE: &str = "body{font:17px/1.9 system-ui,sans-serif;max-width:52em;margin:2em auto;padding:0 1em;color:#1c2330}
p{margin:.15em 0 .15em 9em;text-indent:-9em}p>b,p>time{display:inline-block;width:4.5em;text-indent:0;overflow:hidden;vertical-align:bottom}
time{color:#667;font-variant-numeric:tabular-nums}header{margin-bottom:1em}header span{margin-right:1em}
.edit{background:#fbdcc8;text-decoration:line-through #d55e00}.filler{background:#cdeee2;border-radius:1em;padding:0 .4em}
.ip{color:#a8447c;font-weight:700}.su{color:#0072b2;font-weight:700}
.clean,#clean:checked~p .said,#clean:checked~p.empty{display:none}#clean:checked~p .clean{display:inline}";

const LEGEND: &str = concat!(
    r#"<header><span class="edit">edit</span><span class="filler">filler</span>"#,
    r#"<span class="ip">+ interruption point</span>"#,
    r#"<span class="su">/ statement &nbsp; /? question &nbsp; /@ backchannel &nbsp; "#,
    "/- incomplete</span></header>\n",
    r#"<input type="checkbox" id="clean"> <label for="clean">Clean text</label>"#,
);

fn write(output: &Output) -> Result<String> {
    let transcript = output.transcript;
    let title = escape(&output.recording());
    let mut out = String::from("<!DOCTYPE html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n");
    writeln!(
        out,
        "<title>{title}</title>\n<style>{STYLE}</style>\n<h1>{title}</h1>\n{LEGEND}"
    )?;
    for unit in transcript.units() {
        let words = unit.of(transcript);
        let speaker = escape(&transcript.speakers[unit.speaker].name);
        let clean = escape(&joined(clean_words(words)));
        let class = if clean.is_empty() {
            r#" class="empty""#
        } else {
            ""
        };
        let time = clock(words[0].start);
        write!(
            out,
            r#"<p{class}><time>{time}</time><b>{speaker}</b><span class="said">"#
        )?;
        for word in words {
            write_word(&mut out, word)?;
        }
        writeln!(out, r#"</span><span class="clean">{clean}</span></p>"#)?;
    }
    Ok(out + "</html>\n")
}

fn write_word(out: &mut String, word: &Word) -> Result<()> {
    let text = escape(&word.text);
    if word.tags.edit {
        write!(out, r#"<span class="edit">{text}</span> "#)?;
    } else if let Some(filler) = word.tags.filler {
        write!(
            out,
            r#"<span class="filler" title="{}">{text}</span> "#,
            filler.label()
        )?;
    } else {
        write!(out, "{text} ")?;
    }
    if word.tags.ip {
        out.push_str(r#"<span class="ip">+</span> "#);
    }
    if let Some(su) = word.tags.su {
        write!(
            out,
            r#"<span class="su" title="{}">{}</span>"#,
            su.label(),
            su.mark()
        )?;
    }
    Ok(())
}

//! The manual, which is compiled in and shown in the system's browser as one page.

use std::fmt::Write;
use std::path::Path;

use anyhow::{Context, Result, ensure};
use base64::prelude::{BASE64_STANDARD, Engine};
use juncture_base::files::{self, shown};
use pulldown_cmark::{Event, Options, Parser, Tag, TagEnd, html};

macro_rules! included {
    ($include:ident: $($path:literal),+) => {
        &[$(($path, $include!(concat!("../../../", $path)))),+]
    };
}

const PAGES: &[(&str, &str)] = included!(include_str:
    "docs/guide.md", "docs/annotating.md", "docs/transcribing.md", "docs/prosody.md", "docs/languages.md",
    "docs/anonymizing.md", "docs/files.md", "docs/formats.md", "docs/reading.md", "docs/audio.md",
    "docs/command-line.md", "docs/python.md", "docs/installing.md", "docs/results.md", "docs/performance.md",
    "docs/methods.md", "models/README.md"
);
const PICTURES: &[(&str, &[u8])] = included!(include_bytes:
    "docs/images/folder.png", "docs/images/page.png", "docs/images/presentation.png", "docs/images/prosody.png",
    "docs/images/recording.png", "docs/images/search.png", "docs/images/statistics.png", "docs/images/study.png",
    "docs/images/workbench.png"
);

const STYLE: &str = ":root{color-scheme:light dark}
body{margin:0 2rem 4rem 17rem;max-width:54rem;font:16px/1.55 system-ui,sans-serif}
nav{position:fixed;inset:0 auto 0 0;width:12.5rem;padding:1.2rem;overflow:auto;background:#8881}
nav a{display:block;padding:.25rem 0;text-decoration:none}h1{margin-top:3rem}img{max-width:100%;border:1px solid #8884}
table{border-collapse:collapse;margin:1rem 0}td,th{padding:.3rem .6rem;border-bottom:1px solid #8884;text-align:left;vertical-align:top}
pre{padding:.7rem;overflow:auto;background:#8881}code{font-size:.9em}
@media(max-width:50rem){body{margin:1rem}nav{position:static;width:auto}}";

/// Returns a line for the status bar, which says where the page lies in case no browser shows it.
pub fn show_manual(home: &Path) -> Result<String> {
    let path = files::resolved(home).join("manual.html");
    std::fs::create_dir_all(home).with_context(|| shown(home))?;
    files::write(&path, manual()?.as_bytes())?;
    ensure!(
        open::that_detached(&path).is_ok(),
        "no web browser could be started; the manual is in {}",
        shown(&path)
    );
    Ok(format!("the manual is in {}", shown(&path)))
}

fn manual() -> Result<String> {
    let mut out = format!(
        "<!DOCTYPE html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n<title>Juncture's manual</title>\n<style>{STYLE}</style>\n<nav>"
    );
    for (path, text) in PAGES {
        let title = text.lines().next().unwrap_or(path).trim_start_matches("# ");
        write!(out, r##"<a href="#{}">{title}</a>"##, name_of(path))?;
    }
    out += "</nav>\n";
    for (path, text) in PAGES {
        write!(out, r#"<article id="{}">"#, name_of(path))?;
        let mut events = Vec::from_iter(Parser::new_ext(text, Options::ENABLE_TABLES));
        for place in 0..events.len() {
            link_within_the_page(&mut events[place..], name_of(path));
        }
        html::push_html(&mut out, events.into_iter());
        out += "</article>\n";
    }
    Ok(out)
}

fn name_of(path: &str) -> &str {
    path.rsplit('/').next().unwrap_or(path)
}

/// Changes the first of the events, if it is a heading, a link or a picture. An anchor starts with its file's name.
fn link_within_the_page(events: &mut [Event], file: &str) {
    match events {
        [Event::Start(Tag::Heading { id, .. }), rest @ ..] => {
            *id = Some(format!("{file}-{}", anchor_of(rest)).into());
        }
        [Event::Start(Tag::Link { dest_url, .. }), ..] if !dest_url.contains("://") => {
            let (path, anchor) = dest_url.split_once('#').unwrap_or((dest_url, ""));
            let name = if path.is_empty() { file } else { name_of(path) };
            *dest_url = format!("#{name}-{anchor}")
                .trim_end_matches('-')
                .to_owned()
                .into();
        }
        [Event::Start(Tag::Image { dest_url, .. }), ..] => {
            if let Some((_, bytes)) = PICTURES
                .iter()
                .find(|(path, _)| path.ends_with(&**dest_url))
            {
                *dest_url =
                    format!("data:image/png;base64,{}", BASE64_STANDARD.encode(bytes)).into();
            }
        }
        _ => {}
    }
}

/// The anchor that GitHub gives the heading with which the events start.
fn anchor_of(events: &[Event]) -> String {
    let mut anchor = String::new();
    for event in events
        .iter()
        .take_while(|event| !matches!(event, Event::End(TagEnd::Heading(_))))
    {
        if let Event::Text(text) | Event::Code(text) = event {
            anchor += &text.to_lowercase().replace(' ', "-");
        }
    }
    anchor.retain(|letter| letter.is_alphanumeric() || "-_".contains(letter));
    anchor
}

#[test]
fn every_link_and_picture_of_the_manual_is_inside_it() {
    let manual = manual().unwrap();
    let values = |attribute| {
        manual
            .split(attribute)
            .skip(1)
            .map(|rest: &str| rest.split('"').next().unwrap())
    };
    let broken =
        values(" href=\"#").filter(|anchor| !manual.contains(&format!(" id=\"{anchor}\"")));
    assert_eq!(Vec::from_iter(broken), [""; 0]);
    assert!(values(" src=\"").all(|picture| picture.starts_with("data:")));
    assert!(values(" href=\"#").count() > 100);
}

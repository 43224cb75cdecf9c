//! ELAN's `.eaf`. Our tiers are put into the text of the file that the transcript came from, and all else in it
//! stays as it was. A transcript from elsewhere starts from an empty file.

mod additions;
mod splice;

use std::collections::HashSet;
use std::fmt::Write;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use juncture_transcript::{Original, OriginalFile, Tier, Transcript};
use roxmltree::Node;

use self::additions::Additions;
use self::splice::Splice;
use super::{Output, Writer};
use crate::own_tiers::{free_name, made_disjoint};
use crate::read::eaf;
use crate::report::Report;
use crate::xml::{self, elements, escape};
use crate::{elan, project};

pub const WRITER: Writer = Writer {
    flag: "eaf",
    name: "ELAN",
    extension: "eaf",
    write: |output| write(output).map(String::into_bytes),
};

const DECLARATION: &str = r#"<?xml version="1.0" encoding="UTF-8"?>"#;
const EMPTY_FILE: &str = concat!(
    r#"<ANNOTATION_DOCUMENT AUTHOR="" DATE="1970-01-01T00:00:00Z" FORMAT="3.0" VERSION="3.0" "#,
    r#"xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" "#,
    r#"xsi:noNamespaceSchemaLocation="http://www.mpi.nl/tools/elan/EAFv3.0.xsd">
    <HEADER MEDIA_FILE="" TIME_UNITS="milliseconds">
        <PROPERTY NAME="lastUsedAnnotationId">0</PROPERTY>
    </HEADER>
    <TIME_ORDER/>
</ANNOTATION_DOCUMENT>
"#
);

/// The file to add to.
struct Base<'a> {
    text: &'a str,
    /// The tiers that Juncture added last time.
    outdated: &'a [String],
    has_users_tiers: bool,
}

fn write(output: &Output) -> Result<String> {
    let base = match output.transcript.original.as_deref() {
        Some(Original {
            file: OriginalFile::Elan(text),
            own_tiers,
            ..
        }) => Base {
            text: without_declaration(text),
            outdated: own_tiers,
            has_users_tiers: true,
        },
        _ => Base {
            text: EMPTY_FILE,
            outdated: &[],
            has_users_tiers: false,
        },
    };
    let document = xml::parse(base.text)?;
    let root = document.root_element();
    let users_tiers = users_tiers(output.transcript, &base, root);
    let is_outdated = |tier: &Node| {
        let rewritten = users_tiers.iter().map(|tier| &tier.name);
        base.outdated
            .iter()
            .chain(rewritten)
            .any(|name| tier.attribute("TIER_ID") == Some(name))
    };
    let (outdated, kept): (Vec<Node>, Vec<Node>) = elements(root, "TIER").partition(is_outdated);
    let additions = additions(output, &base, root, &kept, &users_tiers)?;

    let mut splice = Splice::new(base.text);
    for &tier in &outdated {
        splice.remove(tier);
    }
    let order = elements(root, "TIME_ORDER")
        .next()
        .context("the ELAN file has no TIME_ORDER")?;
    let freed = &slots_of(&outdated) - &slots_of(&kept);
    splice.replace(order, additions.time_order(order, &freed)?);
    splice.insert_after(
        kept.last().copied().unwrap_or(order),
        additions.tiers_and_types(),
    );
    let is_counter = |node: &Node| node.attribute("NAME") == Some("lastUsedAnnotationId");
    if let Some(counter) = elements(root, "PROPERTY").find(is_counter) {
        let last = additions.last_annotation;
        splice.replace(
            counter,
            format!(r#"<PROPERTY NAME="lastUsedAnnotationId">{last}</PROPERTY>"#),
        );
    }
    if elan::media_links(root).is_empty()
        && let Some(header) = elements(root, "HEADER").next()
    {
        splice.insert_first_in(
            header,
            media_descriptors(output.audio.files, output.path, "")?,
        );
    }
    Ok(format!("{DECLARATION}\n{}", splice.finish()))
}

/// The file may have come in another encoding, and goes out in UTF-8.
fn without_declaration(text: &str) -> &str {
    let text = text.trim_start();
    match text
        .strip_prefix("<?xml ")
        .and_then(|rest| rest.split_once("?>"))
    {
        Some((_, rest)) => rest.trim_start(),
        None => text,
    }
}

/// The user's tiers that the file lacks, or that a person has changed in Juncture. One that is tied to other tiers cannot
/// be written anew, so its changed version gets another name and stands beside it.
fn users_tiers(transcript: &Transcript, base: &Base, root: Node) -> Vec<Tier> {
    let in_file = eaf::tiers_of(base.text, &mut Report::default())
        .map(|file| file.tiers)
        .unwrap_or_default();
    let mut tiers = transcript.tiers.clone();
    tiers.retain(|tier| in_file.iter().all(|old| old.tier != *tier));
    let mut taken = HashSet::new();
    for tier in elements(root, "TIER") {
        if let Some(parent) = tier.attribute("PARENT_REF") {
            taken
                .extend([parent, tier.attribute("TIER_ID").unwrap_or_default()].map(str::to_owned));
        }
    }
    // Praat allows two tiers of one name, and ELAN does not.
    for tier in &mut tiers {
        tier.name = free_name(&tier.name, &mut taken);
        if !tier.points {
            tier.labels = made_disjoint(std::mem::take(&mut tier.labels));
        }
    }
    tiers
}

fn additions(
    output: &Output,
    base: &Base,
    root: Node,
    kept: &[Node],
    users_tiers: &[Tier],
) -> Result<Additions> {
    let transcript = output.transcript;
    let mut names: Vec<&str> = kept
        .iter()
        .filter_map(|tier| tier.attribute("TIER_ID"))
        .collect();
    names.extend(users_tiers.iter().map(|tier| tier.name.as_str()));

    let mut additions = Additions::to(root);
    let original = transcript
        .original
        .as_deref()
        .filter(|_| base.has_users_tiers);
    for own in output.own_tiers(&names, original)? {
        additions.add_tier(&own.tier, Some(&own.speaker))?;
    }
    for tier in users_tiers {
        match elements(root, "TIER").find(|old| old.attribute("TIER_ID") == Some(&tier.name)) {
            Some(old) => additions.add_tier_like(tier, old)?,
            None => additions.add_tier(tier, None)?,
        }
    }
    Ok(additions)
}

/// The time slots that some tiers refer to.
fn slots_of<'a>(tiers: &[Node<'a, '_>]) -> HashSet<&'a str> {
    let mut slots = HashSet::new();
    for node in tiers.iter().flat_map(Node::descendants) {
        slots.extend(node.attribute("TIME_SLOT_REF1"));
        slots.extend(node.attribute("TIME_SLOT_REF2"));
    }
    slots
}

/// The links from an ELAN file at `path` to its sound. Each gets the attributes in `more` too.
pub fn media_descriptors(files: &[PathBuf], path: &Path, more: &str) -> Result<String> {
    let mut out = String::new();
    for file in files {
        let url = escape(&file_url(&std::path::absolute(file)?.to_string_lossy()));
        write!(out, "\n        <MEDIA_DESCRIPTOR MEDIA_URL=\"{url}\" ")?;
        let relative = project::relative(file, path);
        if Path::new(&relative).is_relative() {
            write!(out, r#"RELATIVE_MEDIA_URL="./{}" "#, escape(&relative))?;
        }
        let is_wav = file
            .extension()
            .is_some_and(|extension| extension.eq_ignore_ascii_case("wav"));
        let kind = if is_wav { "audio/x-wav" } else { "audio/*" };
        write!(out, r#"MIME_TYPE="{kind}"{more}/>"#)?;
    }
    Ok(out)
}

/// An absolute path of any system as ELAN writes it, which escapes nothing.
fn file_url(path: &str) -> String {
    let path = path.replace('\\', "/");
    let path = path.replacen("//?/UNC/", "//", 1).replacen("//?/", "", 1);
    match path.strip_prefix("//") {
        Some(on_a_server) => format!("file://{on_a_server}"),
        None => format!("file:///{}", path.trim_start_matches('/')),
    }
}

#[test]
fn a_path_of_any_system_becomes_a_link() {
    for (path, url) in [
        ("/home/a b.wav", "file:///home/a b.wav"),
        (r"C:\talk\a.wav", "file:///C:/talk/a.wav"),
        (r"\\?\C:\talk\a.wav", "file:///C:/talk/a.wav"),
        (r"\\lab\share\a.wav", "file://lab/share/a.wav"),
        (r"\\?\UNC\lab\share\a.wav", "file://lab/share/a.wav"),
    ] {
        assert_eq!(file_url(path), url);
    }
}

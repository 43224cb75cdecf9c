//! Files that are too large. Each is refused by a count, before any word is built, so these tests are quick.

use super::{open, refused};
use crate::limits::{self, Limit};
use crate::parsed::Input;
use crate::read::{eaf, json, textgrid};
use crate::{Choices, Report, project};

fn over(limit: &Limit, head: &str, item: &str) -> String {
    head.to_owned() + &item.repeat(limit.most + 1)
}

/// The readers are called by name, since probing megabytes for every format is slow in a debug build.
#[test]
fn each_nested_format_is_refused_by_its_own_count() {
    for (reader, limit, item, unit) in [
        (textgrid::READER, limits::LABELS, r#""""#, "labels"),
        (eaf::READER, limits::XML_ELEMENTS, "<", "XML elements"),
        (json::READER, limits::JSON_OBJECTS, "{", "JSON objects"),
        (project::READER, limits::WORDS, r#""text":"#, "words"),
    ] {
        let input = Input {
            bytes: &[],
            text: &over(&limit, "", item),
            extension: "",
            path: "a".as_ref(),
            choices: &Choices::default(),
        };
        let error = (reader.read)(&input, &mut Report::default()).err().unwrap();
        assert_eq!(
            error.to_string(),
            format!("the transcript is over the limit of {} {unit}", limit.most)
        );
    }
}

#[test]
fn counting_stops_at_the_limit() {
    assert!(limits::TIERS.check_count(0..2000).is_ok());
    assert!(limits::TIERS.check_count(0..).is_err());
}

#[test]
fn a_project_is_held_to_the_limit_on_speakers() {
    let project = |count: usize| {
        let speakers = vec![r#"{"name":"A","words":[]}"#; count].join(",");
        format!(
            r#"{{"format":"juncture-project","version":1,"transcript":{{"speakers":[{speakers}]}}}}"#
        )
    };
    assert!(open("a.juncture", project(1000)).is_ok());
    refused(
        "a.juncture",
        project(1001),
        "over the limit of 1000 speakers",
    );
}

#[test]
fn a_huge_file_is_refused_without_being_read() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a.tsv");
    std::fs::File::create(&path)
        .unwrap()
        .set_len(2_000_000_001)
        .unwrap();
    let error = crate::read(&path, &Default::default()).unwrap_err();
    assert!(format!("{error:#}").ends_with("over the limit of 2000 MB"));
}

#[test]
fn braces_inside_the_strings_of_json_are_not_counted() {
    assert!(limits::check_json(&over(&limits::JSON_OBJECTS, r#"{"text":"\""#, "{")).is_ok());
}

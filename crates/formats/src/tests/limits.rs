//! Files that are too large. Each is refused by a count, before any word is built, so these tests are quick.

use super::{open, refused};
use crate::limits::{self, Limit};

fn over(limit: &Limit, head: &str, item: &str) -> String {
    head.to_owned() + &item.repeat(limit.most + 1)
}

#[test]
fn each_kind_of_file_is_refused_by_its_own_count() {
    let grid = "File type = \"ooTextFile\"\nObject class = \"TextGrid\"\n";
    let project = r#"{"format":"juncture-project","version":5,"transcript":{"speakers":[{"name":"A","words":["#;
    let project = over(&limits::WORDS, project, r#"{"text":0},"#) + "{}]}]}}";
    for (name, text, limit) in [
        (
            "a.tsv",
            over(&limits::ROWS, "start\tword\n", "1\ta\n"),
            "500000 rows",
        ),
        ("a.txt", over(&limits::LINES, "", "a\n"), "1000000 lines"),
        (
            "a.TextGrid",
            over(&limits::LABELS, grid, "\"\" "),
            "1000000 labels",
        ),
        (
            "a.eaf",
            over(&limits::XML_ELEMENTS, "<ANNOTATION_DOCUMENT>", "<a/>"),
            "1500000 XML elements",
        ),
        (
            "a.json",
            over(&limits::JSON_OBJECTS, r#"{"words":["#, "{},"),
            "600000 JSON objects",
        ),
        ("a.juncture", project, "500000 words"),
    ] {
        refused(name, text, &format!("over the limit of {limit}"));
    }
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
        .set_len(250_000_001)
        .unwrap();
    let error = crate::read(&path, &Default::default()).unwrap_err();
    assert!(format!("{error:#}").ends_with("over the limit of 250 MB"));
}

#[test]
fn braces_inside_the_strings_of_json_are_not_counted() {
    assert!(limits::check_json(&over(&limits::JSON_OBJECTS, r#"{"text":"\""#, "{")).is_ok());
}

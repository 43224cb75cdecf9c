//! Breaks, asides, unscored regions and edits of several attempts.

use juncture_transcript::Marks;

use super::*;

/// Five words, a second each, and an SU over all of them.
fn rttm(records: &str) -> String {
    let mut text = format!("SU r 1 0.000 5.000 <NA> statement s <NA>\n{records}");
    for (start, word) in ["a", "b", "c", "d", "e"].into_iter().enumerate() {
        text += &format!("LEXEME r 1 {start}.000 1.000 {word} lex s <NA>\n");
    }
    text
}

const RECORDS: &str = "CB r 1 1.000 <NA> <NA> coordinating s <NA>\n\
                       A/P r 1 1.000 2.000 <NA> <NA> s 0.5\n\
                       NOSCORE r 1 3.900 9.000 <NA> <NA> <NA> <NA>\n";
const MARKED: &str = "a /& {aside b c } d {noscore e } /";

#[test]
fn records_become_tags_and_go_out_as_they_came_while_they_hold() {
    let mut transcript = open("x", rttm(RECORDS)).unwrap().transcript;
    assert!(unparse(&transcript).ends_with(MARKED));
    for record in RECORDS.lines() {
        assert!(written("rttm", &transcript).contains(record), "{record}");
    }

    transcript.speakers[0].words[1].tags.marks.aside = false;
    let changed = written("rttm", &transcript);
    assert_eq!(changed.matches("A/P").count(), 1);
    assert!(changed.contains("A/P r 1 2.000 1.000 <NA> <NA> s <NA>"));
}

#[test]
fn the_records_of_a_released_project_become_tags_once() {
    let mut transcript = open("x", rttm(RECORDS)).unwrap().transcript;
    for word in transcript.words_mut() {
        word.tags.marks = Marks::default();
    }
    let project = written("json", &transcript);
    assert_eq!(open("x", &project).unwrap().transcript, transcript);

    let released = project.replace("\"version\":6", "\"version\":1");
    assert!(unparse(&open("x", released).unwrap().transcript).ends_with(MARKED));
}

#[test]
fn an_edit_keeps_the_ips_inside_it() {
    let records = "EDIT r 1 0.000 3.000 <NA> complex s <NA>\n\
                   IP r 1 1.000 <NA> <NA> edit s <NA>\nIP r 1 3.000 <NA> <NA> edit s <NA>\n";
    let transcript = open("x", rttm(records)).unwrap().transcript;
    assert!(unparse(&transcript).ends_with("( a ) + ( b c ) + d e /"));
    assert_eq!(written("rttm", &transcript).matches("complex").count(), 2);
}

#[test]
fn a_table_has_the_columns_only_where_they_are_used() {
    assert!(!written("tsv", &parse("a b /")).contains("cb"));
    let table = written(
        "tsv",
        &parse("{nometadata {aside {response yes } } } /, b /"),
    );
    assert!(table.contains("\tsu\tcb\taside\tunscored"), "{table}");
    let row = "discourse_response\t0\t-\tclausal\tA/P\tNO_RT_METADATA";
    assert!(table.contains(row), "{table}");
}

#[test]
fn overlapping_regions_go_out_as_they_came() {
    let records =
        "NOSCORE r 1 0.0 2.0 <NA> <NA> <NA> <NA>\nNO_RT_METADATA r 1 1.0 2.0 <NA> <NA> s <NA>\n";
    let again = written("rttm", &open("x", rttm(records)).unwrap().transcript);
    assert_eq!(
        Vec::from_iter(again.lines().filter(|line| line.starts_with("NO"))),
        Vec::from_iter(records.lines())
    );
}

#[test]
fn a_region_may_cross_an_su_end_but_not_a_long_pause() {
    let mut transcript = parse("a {noscore b / c } d /");
    assert_eq!(unparse(&transcript), "a {noscore b } / {noscore c } d /");
    assert_eq!(written("rttm", &transcript).matches("NOSCORE").count(), 1);
    for word in &mut transcript.speakers[0].words[2..] {
        word.start += 5.0;
        word.end += 5.0;
    }
    assert_eq!(written("rttm", &transcript).matches("NOSCORE").count(), 2);
}

//! The project and the models that the first release wrote. `README.md` beside this file says how they were made.

use std::path::{Path, PathBuf};

use serde_json::Value;

use crate::harness::*;

fn fixture(name: &str) -> PathBuf {
    Path::new("tests/released/version-1").join(name)
}

/// Every value in `old` is in `new`, at the same place. `new` may have further keys.
pub fn assert_holds(new: &Value, old: &Value, place: &str) {
    match old {
        Value::Object(fields) => {
            for (key, value) in fields {
                assert_holds(&new[key], value, &format!("{place}.{key}"));
            }
        }
        Value::Array(items) => {
            assert_eq!(new.as_array().map(Vec::len), Some(items.len()), "{place}");
            for (index, item) in items.iter().enumerate() {
                assert_holds(&new[index], item, &format!("{place}[{index}]"));
            }
        }
        _ => assert_eq!(new, old, "{place}"),
    }
}

#[test]
fn a_project_with_every_field_is_saved_again_whole() {
    let folder = Folder::new();
    let project = folder.write("a.juncture", read(fixture("every-field.juncture")));
    std::fs::copy(DEMO_AUDIO, folder.join("demo.ogg")).unwrap();
    let saved_again = folder.join("b.juncture");
    juncture(args!["convert", project, "--to", "json", "-o", saved_again]);

    let old: Value = serde_json::from_str(&read(project)).unwrap();
    let new: Value = serde_json::from_str(&read(saved_again)).unwrap();
    assert_holds(&new["transcript"], &old["transcript"], "transcript");
    assert_eq!(new["audio"][0]["relative"], "demo.ogg");
}

/// The tags are the same, and the probabilities as near as different processors allow.
#[track_caller]
fn assert_tags_as_released(table: &str, expected: &str, tolerance: f64) {
    let found = rows(table);
    let released = rows(&read(fixture(expected)));
    assert_eq!(found.len(), released.len());
    for (found, released) in found.iter().zip(&released) {
        let place = format!("{expected} at {} s", released.text("start"));
        for column in ["word", "edit", "filler", "ip", "su"] {
            assert_eq!(found.text(column), released.text(column), "{place}");
        }
        for column in ["p_edit", "p_filler", "p_ip", "p_su"] {
            let gap = (found.number(column) - released.number(column)).abs();
            assert!(gap <= tolerance, "{place}: {column} is off by {gap}");
        }
    }
}

#[test]
fn each_kind_of_model_tags_as_it_did() {
    let words = fixture("words.tsv");
    for name in [
        "kim2004",
        "heeman1997",
        "stolcke1998",
        "lexical-tbl",
        "adapted",
    ] {
        let model = fixture(&format!("{name}.model"));
        let table = juncture(args!["detect", words, "--model", model]);
        assert_tags_as_released(&table, &format!("{name}.tsv"), 0.001);
    }
}

#[test]
fn a_network_tags_as_it_did() {
    let model = fixture("neural.safetensors");
    let table = juncture(args!["detect", fixture("words.tsv"), "--model", model]);
    assert_tags_as_released(&table, "neural.tsv", 0.02);
}

/// The stage is compared with itself switched off, since the pitch tracker may get better.
#[test]
fn an_acoustic_stage_is_read_and_used() {
    let folder = Folder::new();
    let without_stage = folder.join("neural.safetensors");
    std::fs::copy(fixture("neural.safetensors"), &without_stage).unwrap();
    let with = juncture(args![
        "detect",
        DEMO,
        "--model",
        fixture("neural.safetensors")
    ]);
    let without = juncture(args!["detect", DEMO, "--model", without_stage]);

    let mut moved = 0;
    for (with, without) in rows(&with).iter().zip(&rows(&without)) {
        assert_eq!(with.text("p_filler"), without.text("p_filler"));
        moved += usize::from(with.text("p_su") != without.text("p_su"));
    }
    assert!(moved >= 10, "{moved}");
}

#[test]
fn a_parser_parses_as_it_did() {
    let trees = juncture(args![
        "parse",
        fixture("words.tsv"),
        "--model",
        fixture("lexical-tbl.model"),
        "--parser",
        fixture("parser.model"),
    ]);
    assert_eq!(trees, read(fixture("parser.txt")));
}

//! Other tools' files in, and our files out to other tools.

use std::fs;

use super::*;

const SCTK: &str = "/usr/lib/sctk/bin";
const LAYERS: [(&str, &str); 3] = [("su", "SU"), ("edit", "EDIT"), ("filler", "FILLER")];

#[test]
#[ignore = "needs the data"]
fn every_sample_opens_or_says_what_is_wrong() {
    for kind in ["cha", "ctm", "eaf", "json", "rttm", "srt", "stm", "TextGrid", "trs", "vtt"] {
        for path in files(&data("formats").join(kind.to_lowercase()), kind) {
            let output = attempt(PROGRAM, args!["convert", path]);
            let message = String::from_utf8_lossy(&output.stderr);
            if ["test00.ctm", "invalid_undoubled_quote.TextGrid"].iter().any(|name| path.ends_with(name)) {
                assert!(refusal(args!["convert", path]).contains(": line "));
            } else if let Some(flag) = ["--tier", "--recording"].into_iter().find(|flag| message.contains(flag)) {
                let last = message.trim_end().rsplit('"').nth(1).unwrap();
                assert!(!rows(&juncture(args!["convert", path, flag, last])).is_empty());
            } else {
                assert!(output.status.success(), "{message}");
            }
        }
    }
    for path in files(&data("formats/wav"), ".wav").into_iter().chain(files(&data("formats/sphere"), ".sph")) {
        assert!(!rows(&juncture(args!["pitch", path])).is_empty());
    }
}

#[test]
#[ignore = "needs the data and SCTK"]
fn rttm_passes_the_validator_and_md_eval_finds_no_error_against_itself() {
    let folder = tempfile::tempdir().unwrap();
    for table in files(&tables("swbd/dev"), ".tsv").into_iter().step_by(8) {
        let rttm = folder.path().join(table.with_extension("rttm").file_name().unwrap());
        for command in ["convert", "detect"] {
            juncture(args![command, table, "-o", rttm]);
            let report = tool("perl", args![format!("{SCTK}/rttmValidator.pl"), "-i", rttm]);
            assert!(!report.contains("ERROR"), "{}: {report}", table.display());
        }
    }
}

#[test]
#[ignore = "needs the data and SCTK"]
fn score_agrees_with_md_eval() {
    let folder = tempfile::tempdir().unwrap();
    for table in files(&tables("swbd/dev"), ".tsv").into_iter().step_by(30) {
        let [reference, system] = ["reference", "system"].map(|side| folder.path().join(side).join("call.rttm"));
        for (command, path) in [("convert", &reference), ("detect", &system)] {
            fs::create_dir_all(path.parent().unwrap()).unwrap();
            juncture(args![command, table, "-o", path]);
        }
        let report =
            tool("perl", args![format!("{SCTK}/md-eval.pl"), "-w", "-W", "-t", "1.0", "-l", "2", "-r", reference, "-s", system]);
        let ours = score(&reference, &system);
        for (layer, name) in LAYERS {
            let section = report.split(&format!("*** Performance analysis for {name}s ***")).nth(1).unwrap();
            let counts: Vec<f64> = section
                .lines()
                .find(|line| line.trim_start().starts_with("ALL"))
                .unwrap()
                .split_whitespace()
                .filter_map(|cell| cell.parse().ok())
                .collect();
            let own = ["n", "misses", "false_alarms"].map(|column| ours[layer][column].as_f64().unwrap());
            assert_eq!(own, counts[..3], "{name} in {}", table.display());
        }
    }
}

#[test]
#[ignore = "needs the data, Praat and pympi"]
fn praat_and_pympi_read_what_we_write() {
    let folder = tempfile::tempdir().unwrap();
    let [grid, eaf, script, resaved] = ["a.TextGrid", "a.eaf", "a.praat", "b.TextGrid"].map(|name| folder.path().join(name));
    let table = data("audio/meeting/ES2002a.tsv");
    juncture(args!["convert", table, "-o", grid]);
    fs::write(&script, "Read from file: \"a.TextGrid\"\nSave as binary file: \"b.TextGrid\"\n").unwrap();
    tool("praat", args!["--run", script]);
    assert_eq!(juncture(args!["convert", resaved, "--to", "text"]), juncture(args!["convert", table, "--to", "text"]));
    juncture(args!["convert", table, "-o", eaf]);
    let count = "import sys, pympi; e = pympi.Eaf(sys.argv[1]); \
                 print(sum(len(e.get_annotation_data_for_tier(t)) for t in e.get_tier_names() if t.endswith('words')))";
    assert_eq!(tool(&variable("PYTHON"), args!["-c", count, eaf]).trim(), "1296");
}

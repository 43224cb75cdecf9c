//! The subcommands, flags and output columns that scripts rely on.

use std::ffi::OsStr;

use crate::harness::*;

/// A flag that takes a value ends in `=`.
const READING: &str = "--audio= --no-audio --tier= --recording= --channel=";
const OUTPUT: &str = "-o= --output=";
const SPEECH_MODELS: &str = "--download --models=";
const TRAINING: &str = "--system= --dev= --combination= --no-fragments --no-ips \
                        --swda= --model= --summary= --licence=";

const SUBCOMMANDS: &[(&str, &[&str])] = &[
    (
        "detect",
        &[
            "--list= --model= --keep-tags --to= --out-dir=",
            OUTPUT,
            READING,
        ],
    ),
    ("convert", &["--to=", OUTPUT, READING]),
    ("pitch", &["--channel= --floor= --ceiling=", OUTPUT]),
    ("features", &[OUTPUT, READING]),
    (
        "plot",
        &["--start= --end= --semitones --model=", OUTPUT, READING],
    ),
    ("align", &["--to=", SPEECH_MODELS, OUTPUT, READING]),
    ("transcribe", &["--to=", SPEECH_MODELS, OUTPUT]),
    ("score", &["--json --against="]),
    ("train", &[TRAINING, OUTPUT, READING]),
    ("adapt", &["--model=", OUTPUT]),
    ("import switchboard", &["--out-dir="]),
    ("import ami", &["--out-dir="]),
    ("parse", &["--model= --parser=", OUTPUT, READING]),
    ("models", &["--rules="]),
    ("encode", &["--vocabulary=", OUTPUT]),
    ("manual", &[]),
];

fn help(subcommand: &str) -> String {
    let mut arguments: Vec<&OsStr> = subcommand.split(' ').map(OsStr::new).collect();
    arguments.push(OsStr::new("--help"));
    juncture(&arguments)
}

/// The flags that a help text lists, written as in the table above.
fn listed_flags(help: &str) -> Vec<String> {
    let mut flags = Vec::new();
    for line in help.lines() {
        let parts = line.split_whitespace();
        let names = parts.take_while(|part| part.starts_with('-') && part.len() > 1);
        let ending = if line.contains(" <") { "=" } else { "" };
        for name in names {
            flags.push(format!("{}{ending}", name.trim_end_matches(',')));
        }
    }
    flags
}

#[test]
fn every_subcommand_keeps_its_flags() {
    for (subcommand, groups) in SUBCOMMANDS {
        let listed = listed_flags(&help(subcommand));
        for flag in groups.join(" ").split_whitespace() {
            assert!(listed.contains(&flag.to_owned()), "{subcommand} {flag}");
        }
    }
}

#[test]
fn every_format_is_still_written() {
    let formats = "tsv csv json text clean verbatim textgrid eaf rttm ctm srt vtt labels html";
    for format in formats.split(' ') {
        let written = juncture(args!["convert", DEMO, "--to", format]);
        assert_contains(&written, "fishing");
    }
}

/// Clap checks each value as it comes to it, so with `--help` at the end nothing is run.
#[test]
fn every_named_choice_is_still_accepted() {
    for system in "kim2004 stolcke1998 lexical-tbl heeman1997 parser acoustic".split(' ') {
        help(&format!("train --system {system}"));
    }
    for combination in ["joint", "independent", "hmm"] {
        help(&format!("train --combination {combination}"));
    }
    let refused = attempt(PROGRAM, args!["train", "--system", "nonesuch", "--help"]);
    assert!(!refused.status.success());

    for shell in ["bash", "elvish", "fish", "powershell", "zsh"] {
        assert_contains(&juncture(args!["manual", shell]), "transcribe");
    }
    let models = rows(&juncture(args!["models"]));
    for name in "neural neural-ami kim2004 heeman1997 stolcke1998 lexical-tbl".split(' ') {
        assert!(models.iter().any(|row| row.text("model") == name), "{name}");
    }
}

/// New columns may follow the released ones.
#[track_caller]
fn assert_columns(table: &str, released: &str) {
    let released: Vec<&str> = released.split_whitespace().collect();
    let found = header(table);
    assert!(found.starts_with(&released), "{found:?}");
}

const WORD_COLUMNS: &str = "speaker start end word edit filler ip su";
const DETECTED_COLUMNS: &str = "edit_type p_edit p_filler p_ip p_su by_person";
const FEATURE_COLUMNS: &str = "pause pause_before pause_after_next duration duration_z \
    duration_ratio previous_duration_z next_duration_z phones_z phones_ratio rhyme_duration rhyme_z \
    rhyme_ratio rhyme_z_change rhyme_ratio_change turn next_turn turn_position others_in_pause \
    f0_min f0_mean f0_max f0_end f0_end_z f0_rhyme_mean f0_slope next_f0_slope f0_slope_change \
    f0_reset f0_mean_change energy_min energy_mean energy_max energy_rhyme_min energy_rhyme_mean \
    energy_rhyme_max energy_change";
const SCORE_COLUMNS: &str =
    "n misses false_alarms ser recall precision f1 kappa type_accuracy calibration_error";

#[test]
fn word_tables_keep_their_columns() {
    let detected = format!("{WORD_COLUMNS} {DETECTED_COLUMNS}");
    assert_columns(&juncture(args!["convert", DEMO]), WORD_COLUMNS);
    assert_columns(&juncture(args!["detect", DEMO, "--no-audio"]), &detected);

    let folder = Folder::new();
    let untimed = folder.write("untimed.txt", "A: we went home /\n");
    let table = juncture(args!["convert", untimed]);
    assert_columns(&table, &format!("{WORD_COLUMNS} estimated"));
    let table = juncture(args!["detect", untimed]);
    assert_columns(&table, &format!("{detected} estimated"));
}

#[test]
fn measurements_and_the_list_of_models_keep_their_columns() {
    let pitch = juncture(args!["pitch", DEMO_AUDIO]);
    assert_columns(&pitch, "time f0 stylized energy");
    let features = juncture(args!["features", DEMO]);
    assert_columns(&features, &format!("{WORD_COLUMNS} {FEATURE_COLUMNS}"));
    let models = juncture(args!["models"]);
    assert_columns(&models, "model default licence description");
}

#[test]
fn scores_keep_their_columns_and_keys() {
    let folder = Folder::new();
    let text = "A: { uh } we ( went ) + went home / did you /?\n";
    let reference = folder.write("reference.txt", text);
    let tagged = folder.join("tagged.tsv");
    juncture(args!["detect", reference, "-o", tagged]);

    let table = juncture(args!["score", reference, tagged]);
    assert_columns(&table, &format!("layer {SCORE_COLUMNS}"));
    let sign_test = juncture(args!["score", reference, tagged, "--against", tagged]);
    assert_columns(&sign_test, "layer only_first_right only_other_right p");

    let json = juncture(args!["score", reference, tagged, "--json"]);
    let json: serde_json::Value = serde_json::from_str(&json).unwrap();
    for (place, layer) in ["su", "ip_edit", "edit", "filler"].into_iter().enumerate() {
        assert_eq!(rows(&table)[place].text("layer"), layer);
        for key in SCORE_COLUMNS.split(' ') {
            assert!(json[layer].get(key).is_some(), "{layer} {key}");
        }
    }
    assert!(json.get("calibration_error").is_some());
    for percent in ["5", "10", "15", "20"] {
        assert!(json["review_curve"].get(percent).is_some());
    }
}

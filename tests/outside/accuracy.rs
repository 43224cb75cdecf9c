//! The bundled models on the dev corpora.
//!
//! The limits lie about half a point above the figures of docs/results.md. Processors differ by up to 0.2,
//! and by more on the small treebanks.

use super::data::*;
use crate::harness::*;

#[track_caller]
fn assert_within(rates: [f64; 4], limits: [f64; 4]) {
    println!("error rates {rates:.1?}, limits {limits:.1?}");
    for index in 0..LAYERS.len() {
        assert!(rates[index] <= limits[index], "{}", LAYERS[index]);
    }
}

#[test]
#[ignore = "needs the data"]
fn kim2004_keeps_its_error_rates() {
    let score = Score::of_model("kim2004", &tables("swbd/dev"));
    assert_within(score.error_rates(), [30.1, 32.1, 40.4, 6.8]);
}

#[test]
#[ignore = "needs the data"]
fn neural_keeps_its_error_rates_and_is_calibrated() {
    let score = Score::of_model("neural", &tables("swbd/dev"));
    assert_within(score.error_rates(), [18.4, 22.6, 27.2, 5.4]);
    assert!(score.calibration_error() < 1.0);
}

#[test]
#[ignore = "needs the data"]
fn neural_ami_keeps_its_error_rates() {
    let score = Score::of_model("neural-ami", &tables("swbd/dev"));
    assert_within(score.error_rates(), [34.8, 34.4, 40.3, 11.4]);
}

#[test]
#[ignore = "needs the data"]
fn multilingual_keeps_its_error_rates() {
    for (corpus, limits) in [
        ("fr-rhapsodie", [45.0, 49.5, 68.5, 5.0]),
        ("sl-sst", [55.0, 55.0, 60.5, 5.0]),
    ] {
        let score = Score::of_model("multilingual", &tables(&format!("languages/{corpus}/dev")));
        assert_within(score.error_rates(), limits);
    }
}

#[test]
#[ignore = "needs the data"]
fn neural_beats_kim2004_on_meetings() {
    let neural = Score::of_model("neural", &tables("ami/dev"));
    let kim2004 = Score::of_model("kim2004", &tables("ami/dev"));
    assert_within(neural.error_rates(), kim2004.error_rates());
}

#[test]
#[ignore = "needs the data and PyTorch"]
fn the_networks_give_what_pytorch_gives() {
    compare_with_pytorch("models/neural.safetensors", "swbd/dev");
    compare_with_pytorch(
        "models/multilingual.safetensors",
        "languages/fr-parisstories/dev",
    );
}

fn compare_with_pytorch(model: &str, corpus: &str) {
    let table = &files(&tables(corpus), ".tsv")[0];
    let theirs = tool(
        &variable("PYTHON"),
        args!["training/predict.py", model, table, "--juncture", PROGRAM],
    );
    let ours = rows(&juncture(args!["detect", table]));
    assert_eq!(ours.len(), theirs.lines().count());

    let mut gaps = Vec::new();
    for (pair, line) in ours.windows(2).zip(theirs.lines()) {
        // The program ends an SU at each speaker's last word, whatever the network says.
        if pair[0].text("speaker") != pair[1].text("speaker") {
            continue;
        }
        let columns = ["p_edit", "p_filler", "p_ip", "p_su"];
        for (column, cell) in columns.into_iter().zip(line.split('\t')) {
            gaps.push((pair[0].number(column) - cell.parse::<f64>().unwrap()).abs());
        }
    }
    let mean = gaps.iter().sum::<f64>() / gaps.len() as f64;
    let most = gaps.into_iter().fold(0.0, f64::max);
    println!("probabilities differ from PyTorch's by {mean:.5} on average and {most:.3} at most");
    assert!(mean < 0.002 && most < 0.15);
}

#[test]
#[ignore = "needs the data and GNU parallel"]
fn separate_processes_share_an_output_folder() {
    let folder = Folder::new();
    let out = folder.path();
    let inputs = files(&tables("swbd/dev"), ".tsv");
    let [a, b, c] = inputs.first_chunk().unwrap();
    tool(
        "parallel",
        args![
            "-j3",
            PROGRAM,
            "detect",
            "{}",
            "--out-dir",
            out,
            ":::",
            a,
            b,
            c
        ],
    );
    let again = notes(args!["detect", a, b, c, "--out-dir", out]);
    assert_contains(&again, "0 tagged, 3 already done");
}

//! Importing the releases, and adapting to a corpus with other conventions.

use std::collections::HashSet;
use std::path::Path;

use super::data::*;
use crate::harness::*;

/// Each row's speaker, times, word and four tags.
fn tagged_words(table: &Path) -> Vec<String> {
    let mut words = Vec::new();
    for line in read(table).lines().skip(1) {
        let cells: Vec<&str> = line.split('\t').take(8).collect();
        words.push(cells.join("\t"));
    }
    words
}

/// The percentage of the rows in `given` that the table of the same name in `imported` has too.
fn agreement(given: &Path, imported: &Path) -> f64 {
    let mut same = 0;
    let mut all = 0;
    for table in files(given, ".tsv") {
        let ours = tagged_words(&imported.join(table.file_name().unwrap()));
        let ours: HashSet<String> = ours.into_iter().collect();
        for word in tagged_words(&table) {
            same += usize::from(ours.contains(&word));
            all += 1;
        }
    }
    100.0 * same as f64 / f64::from(all)
}

#[test]
#[ignore = "needs the data"]
fn the_imported_releases_agree_with_the_tables() {
    let folder = Folder::new();
    tool("tar", args!["-xf", data("raw.tar.xz"), "-C", folder.path()]);
    let [swda, isip, ami, out] = ["swda", "isip", "ami", "out"].map(|name| folder.join(name));
    juncture(args![
        "import",
        "switchboard",
        swda,
        isip,
        "--out-dir",
        out.join("swbd")
    ]);
    juncture(args!["import", "ami", ami, "--out-dir", out.join("ami")]);

    for part in ["swbd/train", "swbd/dev", "ami/train", "ami/dev"] {
        let percent = agreement(&tables(part), &out.join(part));
        println!("{part}: {percent:.2}% of rows agree");
        assert!(percent >= 99.5);
    }
}

fn errors(score: &Score) -> f64 {
    let of_layer = |layer| score.get(layer, "misses") + score.get(layer, "false_alarms");
    LAYERS.map(of_layer).iter().sum()
}

#[test]
#[ignore = "needs the data"]
fn two_meetings_adapt_kim2004_to_ami() {
    let mut meetings = files(&tables("ami/train"), ".tsv");
    meetings.retain(|table| !read(table).contains("\t?\t"));
    let [first, second] = meetings.first_chunk().unwrap();
    let folder = Folder::new();
    let model = folder.join("own.model");
    let report = juncture(args![
        "adapt", first, second, "--model", "kim2004", "-o", model
    ]);
    print!("{first:?} and {second:?}\n{report}");

    let before = errors(&Score::of_model("kim2004", &tables("ami/dev")));
    let after = errors(&Score::of_model(model, &tables("ami/dev")));
    println!("errors on ami/dev: {before} before, {after} after");
    assert!(after <= 0.85 * before);
}

//! Other tools' files in, and our files out to other tools.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};

use super::data::*;
use crate::harness::*;
use crate::writing::table_of;

const MD_EVAL: &str = "/usr/lib/sctk/bin/md-eval.pl";
const RTTM_VALIDATOR: &str = "/usr/lib/sctk/bin/rttmValidator.pl";

fn check_sample(path: &Path) {
    if path.ends_with("invalid_undoubled_quote.TextGrid") {
        assert_contains(&notes(args!["convert", path]), ": line ");
        return;
    }
    let output = attempt(PROGRAM, args!["convert", path]);
    let message = stderr(&output);
    for flag in ["--tier", "--recording"] {
        if message.contains(flag) {
            let last_choice = message.trim_end().rsplit('"').nth(1).unwrap();
            assert!(!rows(&juncture(args!["convert", path, flag, last_choice])).is_empty());
            return;
        }
    }
    assert!(output.status.success(), "{message}");
}

#[test]
#[ignore = "needs the data"]
fn every_sample_opens_or_says_what_is_wrong() {
    for kind in "cha ctm eaf json rttm srt stm TextGrid trs vtt".split(' ') {
        for path in files(&data("formats").join(kind.to_lowercase()), kind) {
            check_sample(&path);
        }
    }
    let mut recordings = files(&data("formats/wav"), ".wav");
    recordings.extend(files(&data("formats/sphere"), ".sph"));
    for path in recordings {
        assert!(!rows(&juncture(args!["pitch", path])).is_empty());
    }
}

#[test]
#[ignore = "needs the data and SCTK"]
fn rttm_passes_the_validator() {
    let folder = Folder::new();
    for table in files(&tables("swbd/dev"), ".tsv").into_iter().step_by(8) {
        let rttm = folder.join(table.with_extension("rttm").file_name().unwrap());
        for command in ["convert", "detect"] {
            juncture(args![command, table, "-o", rttm]);
            let report = tool("perl", args![RTTM_VALIDATOR, "-i", rttm]);
            assert!(!report.contains("ERROR"), "{}: {report}", table.display());
        }
    }
}

#[derive(Debug, PartialEq)]
struct Counts {
    events: f64,
    misses: f64,
    false_alarms: f64,
}

/// For SU ends, edit words and filler words.
fn our_counts(reference: &Path, system: &Path, uem: Option<&Path>) -> [Counts; 3] {
    let mut arguments = vec!["score".as_ref(), reference.as_os_str(), system.as_os_str()];
    if let Some(uem) = uem {
        arguments.extend(["--uem".as_ref(), uem.as_os_str()]);
    }
    let table = rows(&juncture(&arguments));
    ["su", "edit", "filler"].map(|layer| {
        let row = table.iter().find(|row| row.text("layer") == layer).unwrap();
        Counts {
            events: row.number("n"),
            misses: row.number("misses"),
            false_alarms: row.number("false_alarms"),
        }
    })
}

fn md_eval_counts(reference: &Path, system: &Path, uem: Option<&Path>) -> [Counts; 3] {
    let mut arguments: Vec<&OsStr> =
        Vec::from([MD_EVAL, "-w", "-W", "-t", "1.0", "-l", "2"].map(OsStr::new));
    arguments.extend([
        "-r".as_ref(),
        reference.as_os_str(),
        "-s".as_ref(),
        system.as_os_str(),
    ]);
    if let Some(uem) = uem {
        arguments.extend(["-u".as_ref(), uem.as_os_str()]);
    }
    let report = tool("perl", &arguments);
    ["SU", "EDIT", "FILLER"].map(|layer| {
        let heading = format!("*** Performance analysis for {layer}s ***");
        let (_, section) = report.split_once(&heading).unwrap();
        let mut lines = section.lines().map(str::trim_start);
        let total = lines.find(|line| line.starts_with("ALL")).unwrap();
        let cells = total.split_whitespace();
        let numbers: Vec<f64> = cells.filter_map(|cell| cell.parse().ok()).collect();
        Counts {
            events: numbers[0],
            misses: numbers[1],
            false_alarms: numbers[2],
        }
    })
}

#[test]
#[ignore = "needs the data and SCTK"]
fn score_agrees_with_md_eval() {
    let folder = Folder::new();
    let reference = folder.write("reference/call.rttm", "");
    let system = folder.write("system/call.rttm", "");
    for table in files(&tables("swbd/dev"), ".tsv").into_iter().step_by(30) {
        juncture(args!["convert", table, "-o", reference]);
        juncture(args!["detect", table, "-o", system]);
        assert_eq!(
            our_counts(&reference, &system, None),
            md_eval_counts(&reference, &system, None),
            "{}",
            table.display()
        );
    }
}

/// A copy of a table in which every tenth SU is not scored, the next has no metadata, and another is an aside
/// with a break in it.
fn with_marks(table: &Path) -> String {
    let text = read(table);
    let mut lines = text.lines();
    let mut marked = format!("{}\tcb\taside\tunscored\n", lines.next().unwrap());
    let mut units = 0;
    for line in lines {
        let goes_on = line.ends_with("\t-");
        let marks = match units % 10 {
            1 => "-\t-\tNOSCORE",
            2 => "-\t-\tNO_RT_METADATA",
            5 if goes_on => "clausal\tA/P\t-",
            5 => "-\tA/P\t-",
            _ => "-\t-\t-",
        };
        marked += &format!("{line}\t{marks}\n");
        units += usize::from(!goes_on);
    }
    marked
}

#[test]
#[ignore = "needs the data and SCTK"]
fn score_leaves_out_what_md_eval_leaves_out() {
    let folder = Folder::new();
    let reference = folder.write("reference/call.rttm", "");
    let system = folder.write("system/call.rttm", "");
    let uem = folder.write(
        "a.uem",
        "audio/call.sph 1 0 100\naudio/call.sph 1 150 200\n",
    );
    let table = &files(&tables("swbd/dev"), ".tsv")[0];
    juncture(args![
        "convert",
        folder.write("call.tsv", with_marks(table)),
        "-o",
        reference
    ]);
    let report = tool("perl", args![RTTM_VALIDATOR, "-i", reference]);
    assert!(!report.contains("ERROR"), "{report}");

    juncture(args!["detect", table, "--model", "kim2004", "-o", system]);
    for uem in [None, Some(uem.as_path())] {
        let theirs = md_eval_counts(&reference, &system, uem);
        for (ours, theirs) in our_counts(&reference, &system, uem).iter().zip(theirs) {
            // docs/formats.md says why a false alarm at an edge may differ.
            let is_near = (ours.false_alarms - theirs.false_alarms).abs() <= 2.0;
            let is_same = ours.events == theirs.events && ours.misses == theirs.misses;
            assert!(is_same && is_near, "{uem:?}: {ours:?} and {theirs:?}");
        }
    }
}

/// docs/formats.md gives the reason for each difference.
#[test]
#[ignore = "needs the data and SCTK"]
fn on_nists_samples_only_the_documented_counts_differ() {
    for (sample, further_events_in_md_eval) in [
        ("md_test8", [0.0, 2.0, 0.0]),
        ("md_test25", [0.0, -1.0, 2.0]),
    ] {
        let reference = data(&format!("formats/rttm/{sample}.ref.rttm"));
        let system = data(&format!("formats/rttm/{sample}.sys.rttm"));
        let mut ours = our_counts(&reference, &system, None);
        for (counts, further) in ours.iter_mut().zip(further_events_in_md_eval) {
            counts.events += further;
        }
        assert_eq!(ours, md_eval_counts(&reference, &system, None), "{sample}");
    }
}

#[test]
#[ignore = "needs the data and Praat"]
fn praat_reads_our_textgrid() {
    let folder = Folder::new();
    let table = data("audio/meeting/ES2002a.tsv");
    juncture(args!["convert", table, "-o", folder.join("a.TextGrid")]);
    let script = "Read from file: \"a.TextGrid\"\nSave as binary file: \"b.TextGrid\"\n";
    tool("praat", args!["--run", folder.write("a.praat", script)]);
    assert_eq!(
        juncture(args!["convert", folder.join("b.TextGrid"), "--to", "text"]),
        juncture(args!["convert", table, "--to", "text"])
    );
}

#[test]
#[ignore = "needs the data and pympi"]
fn pympi_reads_our_eaf() {
    const COUNT_WORDS: &str = "
import sys, pympi
eaf = pympi.Eaf(sys.argv[1])
tiers = [name for name in eaf.get_tier_names() if name.endswith('words')]
print(sum(len(eaf.get_annotation_data_for_tier(name)) for name in tiers))
";
    let folder = Folder::new();
    let eaf = folder.join("a.eaf");
    juncture(args![
        "convert",
        data("audio/meeting/ES2002a.tsv"),
        "-o",
        eaf
    ]);
    let count = tool(&variable("PYTHON"), args!["-c", COUNT_WORDS, eaf]);
    assert_eq!(count.trim(), "1296");
}

/// The cases with this extension, each with the file that `detect` writes back for it.
fn returned_cases(folder: &Folder, extension: &str) -> Vec<[PathBuf; 2]> {
    let cases = files(Path::new("tests/cases"), extension);
    assert!(!cases.is_empty());
    let mut pairs = Vec::new();
    for case in cases {
        let returned = folder.join(case.file_name().unwrap());
        juncture(args![
            "detect",
            case,
            "--model",
            "lexical-tbl",
            "-o",
            returned
        ]);
        pairs.push([case.canonicalize().unwrap(), returned]);
    }
    pairs
}

#[test]
#[ignore = "needs Praat"]
fn praat_finds_the_users_grid_whole_in_the_returned_one() {
    const COMPARE: &str = r#"
form Compare
    sentence original
    sentence returned
endform
original = Read from file: original$
tiers = Get number of tiers
returned = Read from file: returned$
all_tiers = Get number of tiers
assert all_tiers > tiers
for extra from 1 to all_tiers - tiers
    Remove tier: tiers + 1
endfor
assert objectsAreIdentical (original, returned)
"#;
    let folder = Folder::new();
    let script = folder.write("compare.praat", COMPARE);
    for [original, returned] in returned_cases(&folder, ".TextGrid") {
        tool("praat", args!["--run", script, original, returned]);
    }
}

#[test]
#[ignore = "needs pympi"]
fn pympi_finds_the_users_tiers_whole_in_the_returned_file() {
    const COMPARE: &str = "
import sys, pympi
original, returned = map(pympi.Eaf, sys.argv[1:])
assert len(returned.tiers) > len(original.tiers)
for name in ['tiers', 'timeslots', 'linguistic_types', 'controlled_vocabularies']:
    assert all(getattr(returned, name)[key] == value for key, value in getattr(original, name).items()), name
assert returned.media_descriptors == original.media_descriptors
";
    let folder = Folder::new();
    for [original, returned] in returned_cases(&folder, ".eaf") {
        tool(
            &variable("PYTHON"),
            args!["-c", COMPARE, original, returned],
        );
    }
}

#[test]
#[ignore = "needs SCTK"]
fn rttm_passes_the_validator_with_any_names() {
    let folder = Folder::new();
    let names = [
        "Ann (host)",
        "Ann [host]",
        "Ann_host",
        "C++",
        "?",
        "a\\b",
        "Åsa $",
        "Ann host",
        "<NA>",
    ];
    let mut table = table_of(names[0], "in 1990");
    for name in &names[1..] {
        table += table_of(name, "gate B12").split_once('\n').unwrap().1;
    }
    folder.write("a.tsv", table);
    folder.succeed("convert a.tsv -o a.rttm");
    folder.succeed("convert a.rttm -o b.rttm");
    for rttm in ["a.rttm", "b.rttm"] {
        tool("perl", args![RTTM_VALIDATOR, "-i", folder.join(rttm)]);
        let table = folder.table(&format!("convert {rttm}"));
        let found: Vec<&str> = table
            .iter()
            .step_by(2)
            .map(|row| row.text("speaker"))
            .collect();
        // The last two names would be taken for another speaker and for nobody, so they keep their fields.
        assert_eq!(found, [&names[..7], &["Ann_host_4", "NA"]].concat());
    }
}

/// Each utterance as pylangacq reads it: its start in milliseconds, and its words without edits and fillers.
fn read_by_pylangacq(path: &Path) -> String {
    const LIST: &str = "
import sys, pylangacq
for utterance in pylangacq.read_chat(sys.argv[1], strict=True).utterances():
    if utterance.participant:
        words = [token.word for token in utterance.tokens if token.word[:1].isalnum()]
        print(utterance.time_marks[0], *words)
";
    tool(&variable("PYTHON"), args!["-c", LIST, path])
}

#[test]
#[ignore = "needs the data and pylangacq"]
fn pylangacq_finds_the_fluent_words_in_our_chat() {
    let folder = Folder::new();
    let (table, chat) = (&files(&tables("swbd/dev"), ".tsv")[0], folder.join("a.cha"));
    juncture(args!["convert", table, "-o", chat]);

    let mut expected = Vec::new();
    let mut unit = Vec::new();
    for row in rows(&read(table)) {
        if unit.is_empty() {
            unit.push((row.number("start") * 1000.0).round().to_string());
        }
        let word = row.text("word");
        if row.text("edit") == "0" && row.text("filler") == "-" && !word.ends_with('-') {
            unit.push(word.to_owned());
        }
        if row.text("su") != "-" {
            expected.push(std::mem::take(&mut unit).join(" "));
        }
    }
    let listed = read_by_pylangacq(&chat);
    let mut found: Vec<&str> = listed.lines().collect();
    found.sort();
    expected.sort();
    assert_eq!(found, expected);
}

#[test]
#[ignore = "needs the data and pylangacq"]
fn a_chat_file_comes_back_whole_and_stays_valid_with_new_tags() {
    let folder = Folder::new();
    for name in ["batchalign_test", "griffin", "griffin-mor", "unlinked"] {
        let original = data(&format!("formats/cha/{name}.cha"));
        let returned = juncture(args!["convert", original, "--to", "chat"]);
        let own = read(&original);
        assert!(
            returned.lines().eq(own.lines().map(str::trim_end)),
            "{name}"
        );
    }
    // The file must have the name of its recording.
    let tagged = folder.join("test.cha");
    juncture(args![
        "detect",
        data("formats/cha/batchalign_test.cha"),
        "-o",
        tagged
    ]);
    assert_contains(&read_by_pylangacq(&tagged), "125 Hello\n");
}

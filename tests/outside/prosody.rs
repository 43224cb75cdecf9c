//! The cues on real speech: overlap, pauses, syllables, and what Praat makes of our files.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use super::data::*;
use crate::harness::*;

/// The times of CAR0001 lose the text.
fn interviews() -> Vec<PathBuf> {
    files(&data("audio/interviews"), ".tsv").split_off(1)
}

fn features(table: &Path, audio: &Path) -> Vec<Row> {
    rows(&juncture(args!["features", table, "--audio", audio]))
}

#[test]
#[ignore = "needs the data"]
fn a_word_under_another_voice_has_no_f0() {
    let meeting = data("audio/meeting/ES2002a.tsv");
    let words = features(&meeting, &meeting.with_extension("wav"));
    let mut covered = 0;
    for word in &words {
        let covers = |other: &Row| {
            other.text("speaker") != word.text("speaker")
                && other.number("start") <= word.number("start")
                && other.number("end") >= word.number("end")
        };
        if words.iter().any(covers) {
            covered += 1;
            assert_eq!(word.text("f0_mean"), "NA", "at {}", word.text("start"));
        }
    }
    println!("{covered} words lie wholly under one of another speaker's");
    assert!(covered > 50);
}

#[test]
#[ignore = "needs the data"]
fn pauses_are_found_where_the_words_have_swallowed_them() {
    const LONG: f64 = 0.4;
    let folder = Folder::new();
    let mut at_pauses = Vec::new();
    let mut elsewhere = Vec::new();
    for path in interviews() {
        // Each word runs on until anyone's next word starts.
        let words = rows(&read(&path));
        let starts: Vec<f64> = words.iter().map(|word| word.number("start")).collect();
        let mut loose = "speaker\tstart\tend\tword\n".to_owned();
        let mut gaps = HashMap::new();
        for word in &words {
            let end = word.number("end");
            let later = starts.iter().copied().filter(|&start| start >= end - 1e-6);
            let next = later.reduce(f64::min).unwrap_or(end);
            let (speaker, start) = (word.text("speaker"), word.number("start"));
            loose += &format!("{speaker}\t{start}\t{next}\t{}\n", word.text("word"));
            gaps.insert((speaker, start.to_bits()), next - end);
        }

        for word in features(
            &folder.write("loose.tsv", loose),
            &path.with_extension("flac"),
        ) {
            let gap = gaps[&(word.text("speaker"), word.number("start").to_bits())];
            let is_found = word.number("silence") >= LONG;
            if gap > LONG {
                at_pauses.push(is_found);
            } else if gap < 0.05 {
                elsewhere.push(is_found);
            }
        }
    }
    let percent = |flags: &[bool]| {
        100.0 * flags.iter().filter(|&&flag| flag).count() as f64 / flags.len() as f64
    };
    let (found, false_alarms) = (percent(&at_pauses), percent(&elsewhere));
    println!(
        "found {found:.1}% of {} pauses; false at {false_alarms:.1}% of joined words",
        at_pauses.len()
    );
    assert!(found >= 85.0 && false_alarms < 1.5);
}

/// The syllables of each word in CMU's dictionary.
fn dictionary() -> HashMap<String, f64> {
    let mut syllables = HashMap::new();
    for line in read("/usr/share/pocketsphinx/model/en-us/cmudict-en-us.dict").lines() {
        let (word, phones) = line.split_once(' ').unwrap();
        let vowels = phones
            .split(' ')
            .filter(|phone| phone.starts_with(['A', 'E', 'I', 'O', 'U']));
        syllables.insert(word.to_owned(), vowels.count() as f64);
    }
    syllables
}

fn correlation(pairs: &[[f64; 2]]) -> f64 {
    let means =
        [0, 1].map(|side| pairs.iter().map(|pair| pair[side]).sum::<f64>() / pairs.len() as f64);
    let moment = |a: usize, b: usize| -> f64 {
        pairs
            .iter()
            .map(|pair| (pair[a] - means[a]) * (pair[b] - means[b]))
            .sum()
    };
    moment(0, 1) / (moment(0, 0) * moment(1, 1)).sqrt()
}

#[test]
#[ignore = "needs the data and Debian's pocketsphinx-en-us"]
fn nuclei_follow_the_words_syllables() {
    let dictionary = dictionary();
    let mut counts = Vec::new();
    let mut rates = Vec::new();
    for path in interviews() {
        // Only a word that is not English has its nuclei counted.
        let words = rows(&juncture(args!["features", path, "--language", "nl"]));
        for run in
            words.split_inclusive(|word| word.text("pause") == "NA" || word.number("pause") >= 0.25)
        {
            let written = run
                .iter()
                .map(|word| dictionary.get(word.text("word")).copied());
            let heard = run
                .iter()
                .map(|word| word.text("syllables").parse::<f64>().ok());
            let (Some(written), Some(heard)) =
                (written.sum::<Option<f64>>(), heard.sum::<Option<f64>>())
            else {
                continue;
            };
            counts.push([written, heard]);
            let seconds = run[run.len() - 1].number("end") - run[0].number("start");
            if seconds > 2.0 {
                rates.push([written / seconds, heard / seconds]);
            }
        }
    }
    let [written, heard] = [0, 1].map(|side| counts.iter().map(|pair| pair[side]).sum::<f64>());
    let (of_counts, of_rates) = (correlation(&counts), correlation(&rates));
    println!(
        "{heard} nuclei for {written} syllables in {} runs: r = {of_counts:.2}",
        counts.len()
    );
    println!(
        "rates in the {} runs of over 2 s: r = {of_rates:.2}",
        rates.len()
    );
    assert!(of_counts > 0.9 && (heard / written - 1.0).abs() < 0.15);
}

#[test]
#[ignore = "needs Praat"]
fn praat_opens_our_pitch_tier_and_clips() {
    let folder = Folder::new();
    let tier = folder.join("b.PitchTier");
    juncture(args![
        "pitch",
        DEMO_AUDIO,
        "--transcript",
        DEMO,
        "--speaker",
        "B",
        "-o",
        tier
    ]);
    let clips = folder.join("clips");
    juncture(args![
        "search",
        DEMO,
        "--word",
        "fishing",
        "--clips",
        clips,
        "--no-cache"
    ]);

    let script = r#"Read from file: "b.PitchTier"
points = Get number of points
Read from file: "clips/0001_demo_fishing.wav"
sound = Get total duration
Read from file: "clips/0001_demo_fishing.TextGrid"
grid = Get total duration
writeInfoLine: points > 500, " ", abs(sound - grid) < 0.002
"#;
    let answer = tool("praat", args!["--run", folder.write("a.praat", script)]);
    assert_eq!(answer.trim(), "1 1");
}

//! Phones, creak, prominence and timbre, against people's labels and against Praat.

use std::path::{Path, PathBuf};

use super::data::*;
use super::speech::models_folder;
use crate::harness::*;

/// Prints F1, F2, F3, H1–H2 and CPP at each time of a list.
const PRAAT: &str = r#"form Timbre
    sentence path
    sentence times
    real ceiling
endform
sound = Read from file: path$
formant = noprogress To Formant (burg): 0.01, 5, ceiling, 0.025, 50
selectObject: sound
pitch = noprogress To Pitch: 0.01, 75, 500
selectObject: sound
cepstrogram = noprogress To PowerCepstrogram: 60, 0.01, 5000, 50
times = Read Strings from raw text file: times$
count = Get number of strings
writeInfoLine: "f1", tab$, "f2", tab$, "f3", tab$, "h1_h2", tab$, "cpp"
for line to count
    selectObject: times
    time$ = Get string: line
    time = number(time$)
    selectObject: formant
    for number to 3
        hz = Get value at time: number, time, "hertz", "linear"
        appendInfo: hz, tab$
    endfor
    selectObject: pitch
    f0 = Get value at time: time, "Hertz", "linear"
    difference = undefined
    if f0 <> undefined
        selectObject: sound
        reach = max(0.02, 2 / f0)
        Extract part: time - reach, time + reach, "Hanning", 1, "no"
        To Spectrum: "yes"
        To Ltas (1-to-1)
        h1 = Get maximum: 0.8 * f0, 1.2 * f0, "none"
        h2 = Get maximum: 1.8 * f0, 2.2 * f0, "none"
        difference = h1 - h2
    endif
    selectObject: cepstrogram
    To PowerCepstrum (slice): time
    cpp = Get peak prominence: 60, 333.3, "none", 0.001, 0, "Straight", "Least squares"
    appendInfoLine: difference, tab$, cpp
endfor
"#;

fn align(audio: &Path, folder: &Folder) -> PathBuf {
    let table = folder.join("aligned.tsv");
    juncture(args![
        "align",
        audio,
        audio.with_extension("txt"),
        "--download",
        "--models",
        models_folder(),
        "--force",
        "-o",
        table
    ]);
    table
}

/// The label, the start and the end of each of a word's phones.
fn phones(word: &Row) -> Vec<(&str, f64, f64)> {
    let mut end = word.number("start");
    let cells = word.text("phones").split(' ');
    let timed = cells
        .filter_map(|cell| cell.split_once(':'))
        .map(|(label, milliseconds)| {
            let start = end;
            end += milliseconds.parse::<f64>().unwrap() / 1000.0;
            (label, start, end)
        });
    timed.collect()
}

/// The lines of a file of times and labels, with the times divided by `rate`.
fn labels(path: &Path, rate: f64) -> Vec<(f64, f64, String)> {
    let parse = |line: &str| {
        let cells = Vec::from_iter(line.split_whitespace());
        let time = |place: usize| cells[place].parse::<f64>().unwrap() / rate;
        (time(0), time(1), cells[2].to_owned())
    };
    read(path).lines().map(parse).collect()
}

fn mean(values: &[f64]) -> f64 {
    values.iter().sum::<f64>() / values.len() as f64
}

fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}

#[test]
#[ignore = "needs the data, and downloads the aligner"]
fn edges_lie_where_phoneticians_set_them() {
    let folder = Folder::new();
    let (mut word_errors, mut phone_errors, mut found) = (Vec::new(), Vec::new(), Vec::new());
    for audio in files(&data("audio/boundaries"), ".flac") {
        let [true_words, true_phones] =
            ["wrd", "phn"].map(|extension| labels(&audio.with_extension(extension), 16000.0));
        let words = rows(&read(align(&audio, &folder)));
        assert_eq!(words.len(), true_words.len());
        let inner = |word| Vec::from_iter(phones(word).into_iter().skip(1).map(|phone| phone.1));
        let edges = Vec::from_iter(words.iter().flat_map(inner));

        for (word, (start, end, _)) in words.iter().zip(&true_words) {
            word_errors
                .extend([word.number("start") - start, word.number("end") - end].map(f64::abs));
            // A stop's closure and its burst count as one phone.
            for (_, edge, label) in &true_phones {
                if (start + 0.002..end - 0.002).contains(edge) && !label.ends_with("cl") {
                    found.push(f64::from(
                        edges.iter().any(|own| (own - edge).abs() <= 0.025),
                    ));
                }
            }
        }
        for edge in edges {
            let distances = true_phones.iter().map(|phone| (phone.1 - edge).abs());
            phone_errors.extend(distances.reduce(f64::min));
        }
    }
    let [words, phones, found] = [word_errors, phone_errors, found].map(|values| mean(&values));
    println!(
        "word edges {:.1} ms, phone edges {:.1} ms, {:.0}% found",
        1000.0 * words,
        1000.0 * phones,
        100.0 * found
    );
    assert!(words <= 0.020 && phones <= 0.013 && found >= 0.87);
}

#[test]
#[ignore = "needs the data and Praat, and downloads the aligner"]
fn timbre_is_what_praat_measures() {
    const CUES: [&str; 5] = ["f1", "f2", "f3", "h1_h2", "cpp"];
    let folder = Folder::new();
    let script = folder.write("timbre.praat", PRAAT);
    let mut pairs = CUES.map(|_| Vec::new());
    for audio in files(&data("audio/boundaries"), ".flac") {
        let table = align(&audio, &folder);
        let ours = rows(&juncture(args!["features", table, "--audio", audio]));
        let (mut times, mut measured) = (String::new(), Vec::new());
        for (word, cues) in rows(&read(&table)).iter().zip(&ours) {
            if let Some((_, start, end)) = phones(word).iter().find(|phone| phone.0.ends_with('1'))
            {
                times += &format!("{}\n", start.midpoint(*end));
                measured.push(cues);
            }
        }
        let is_high = ours[0].number("f0_centre") >= 160.0;
        let ceiling = if is_high { "5500" } else { "5000" };
        let times = folder.write("times.txt", times);
        let praats = tool("praat", args!["--run", script, audio, times, ceiling]);
        for (ours, praats) in measured.into_iter().zip(rows(&praats)) {
            for (cue, pairs) in CUES.into_iter().zip(&mut pairs) {
                if let [Ok(a), Ok(b)] = [ours, &praats].map(|row| row.text(cue).parse::<f64>()) {
                    pairs.push((a, b));
                }
            }
        }
    }
    for (cue, pairs) in CUES.into_iter().zip(pairs) {
        let (unit, limit) = if cue.starts_with('f') {
            ("%", 3.0)
        } else {
            (" dB", 1.5)
        };
        let difference = |&(ours, praats): &(f64, f64)| match unit {
            "%" => 100.0 * (ours / praats - 1.0),
            _ => ours - praats,
        };
        let signed = Vec::from_iter(pairs.iter().map(difference));
        let size = median(signed.iter().map(|value| value.abs()).collect());
        println!(
            "{cue} in {} vowels: a median difference of {size:.2}{unit}, and {:+.2}{unit} with its sign",
            pairs.len(),
            median(signed)
        );
        assert!(pairs.len() > 300 && size <= limit, "{cue}");
    }
}

#[test]
#[ignore = "needs the data"]
fn creak_is_found_where_people_marked_it_and_is_seldom_a_rise() {
    let [mut hits, mut misses, mut false_alarms, mut rises] = [0; 4];
    for marks in files(&data("audio/creak"), ".creak") {
        let spans = labels(&marks, 1.0);
        for word in rows(&juncture(args!["features", marks.with_extension("tsv")])) {
            let end = word.number("end");
            let start = word.number("start").max(end - 0.2);
            let [creaky, modal] = ["c", "m"].map(|kind| {
                let own = spans.iter().filter(|span| span.2 == kind);
                own.map(|span| (end.min(span.1) - start.max(span.0)).max(0.0))
                    .sum::<f64>()
            });
            let is_mixed = creaky > 0.0 && creaky < 0.4 * (creaky + modal);
            if creaky + modal >= 0.04 && !is_mixed {
                let is_found = word
                    .text("creak")
                    .parse()
                    .is_ok_and(|share: f64| share >= 0.25);
                hits += usize::from(creaky > 0.0 && is_found);
                misses += usize::from(creaky > 0.0 && !is_found);
                false_alarms += usize::from(creaky == 0.0 && is_found);
                rises += usize::from(creaky > 0.0 && word.text("contour").ends_with("rise"));
            }
        }
    }
    let f1 = (200 * hits) as f64 / (2 * hits + misses + false_alarms) as f64;
    println!(
        "creak: F1 {f1:.0}; {hits} found, {misses} missed, {false_alarms} false; {rises} are called rises"
    );
    assert!(f1 >= 78.0 && rises <= 2);
}

#[test]
#[ignore = "needs the data"]
fn content_words_are_more_prominent_than_function_words() {
    const FUNCTION: &str = "a an the and or but of to in on at for with is are was be have has do i you it my your that";
    const CONTENT: &str = "pain chest days week symptoms blood heart fever cough nausea family medications smoke worse started work";
    let mut prominence = [Vec::new(), Vec::new()];
    for table in files(&data("audio/interviews"), ".tsv").split_off(1) {
        for word in rows(&juncture(args!["features", table])) {
            for (list, values) in [FUNCTION, CONTENT].into_iter().zip(&mut prominence) {
                if list.split(' ').any(|listed| listed == word.text("word")) {
                    values.extend(word.text("prominence").parse::<f64>());
                }
            }
        }
    }
    let [function, content] = prominence.each_ref().map(|values| mean(values));
    let counts = prominence.each_ref().map(Vec::len);
    println!(
        "prominence: {function:.2} for function words, {content:.2} for content words, of {counts:?}"
    );
    assert!(content > 1.5 * function);
}

#[test]
#[ignore = "needs eSpeak NG, and downloads the aligner"]
fn a_users_dictionary_gives_another_language_its_phones() {
    let folder = Folder::new();
    let text = "il a perdu son chapeau";
    let audio = super::speech::spoken(&folder, "a", "fr", text);
    let dictionary = "il\ti l\na\ta\nperdu\tp ɛ ʁ d y\nchapeau\tʃ a p o\n";
    let words = rows(&juncture(args![
        "align",
        audio,
        folder.write("a.txt", text),
        "--language",
        "fr",
        "--dictionary",
        folder.write("french.dict", dictionary),
        "--download",
        "--models",
        models_folder()
    ]));
    let labels = |word| String::from_iter(phones(word).iter().map(|phone| phone.0));
    let labels = Vec::from_iter(words.iter().map(labels));
    assert_eq!(labels, ["il", "a", "pɛʁdy", "", "ʃapo"]);
}

//! Word's `.docx`: a paragraph a turn, with its time and its speaker's name.

mod package;

use anyhow::Result;
use juncture_transcript::{Layer, Word, clean_words, verbatim_words};

use self::package::{Document, Run, Style};
use super::{Output, Writer, brackets, joined};

pub const VERBATIM: Writer = Writer {
    flag: "docx",
    name: "Word, with every word",
    extension: "docx",
    write: |output| write(output, &[], |words| prose(verbatim_words(words))),
};
pub const CLEAN: Writer = Writer {
    flag: "docx-clean",
    name: "Word, without edits and fillers",
    extension: "docx",
    write: |output| write(output, &[], |words| prose(clean_words(words))),
};
pub const TAGS: Writer = Writer {
    flag: "docx-tags",
    name: "Word, with the tags in colour",
    extension: "docx",
    write: |output| write(output, &LEGEND, tagged),
};

/// After so many seconds a turn goes on in a new paragraph, so that a time stamp is never far.
const LONGEST_PARAGRAPH: f64 = 60.0;
const LEGEND: [(Style, &str); 4] = [
    (Style::Edit, "( edit )"),
    (Style::Ip, "+ interruption point"),
    (Style::Filler, "{ filler }"),
    (
        Style::Su,
        "/ statement   /? question   /@ backchannel   /- incomplete",
    ),
];

fn prose(words: Vec<(usize, String)>) -> Vec<Run> {
    let text = (!words.is_empty()).then(|| joined(words));
    text.into_iter().map(|text| (Style::Plain, text)).collect()
}

/// The marks of the bracket notation survive a black-and-white print, and are read back as tags.
fn tagged(words: &[Word]) -> Vec<Run> {
    let style = |layer| match layer {
        Some(Layer::Edit) => Style::Edit,
        Some(Layer::Filler) => Style::Filler,
        Some(Layer::Ip) => Style::Ip,
        Some(Layer::Su) => Style::Su,
        None => Style::Plain,
    };
    let parts = brackets::parts(words).into_iter();
    parts.map(|(layer, text)| (style(layer), text)).collect()
}

fn write(
    output: &Output,
    legend: &[(Style, &str)],
    runs_of: fn(&[Word]) -> Vec<Run>,
) -> Result<Vec<u8>> {
    let transcript = output.transcript;
    let labels = output.line_labels();
    let has_times = transcript.has_times();
    let mut paragraphs: Vec<Vec<Run>> = Vec::new();
    // This is the speaker and the start of the last paragraph.
    let mut turn = None;
    for unit in transcript.units() {
        let words = unit.of(transcript);
        let (runs, start) = (runs_of(words), words[0].start);
        if runs.is_empty() {
            turn = turn.filter(|_| !unit.ends_turn(transcript));
            continue;
        }
        let goes_on = turn.is_some_and(|(speaker, began)| {
            speaker == unit.speaker && start - began < LONGEST_PARAGRAPH
        });
        match paragraphs.last_mut() {
            Some(paragraph) if goes_on => paragraph.extend(runs),
            _ => {
                let stamp = has_times.then(|| (Style::Time, stamp(start)));
                let name = (Style::Speaker, format!("{}:", labels[unit.speaker]));
                paragraphs.push(stamp.into_iter().chain([name]).chain(runs).collect());
                turn = Some((unit.speaker, start));
            }
        }
        turn = turn.filter(|_| !unit.ends_turn(transcript));
    }

    let document = Document {
        title: output.recording(),
        legend: legend
            .iter()
            .map(|&(style, text)| (style, text.to_owned()))
            .collect(),
        paragraphs,
        has_line_numbers: output.has_line_numbers,
    };
    document.pack()
}

fn stamp(time: f64) -> String {
    let seconds = time as u64;
    format!(
        "[{:02}:{:02}:{:02}]",
        seconds / 3600,
        seconds / 60 % 60,
        seconds % 60
    )
}

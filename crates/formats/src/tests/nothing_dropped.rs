//! In every format, each token of the speech is a word, or is listed as left out with its reason.

use proptest::prelude::*;

use super::documents::archive;
use super::sheets::{xlsx, xlsx_rows};
use super::*;
use crate::xml::escape;
use crate::{Meaning, Role};

/// Each `_` becomes a word that stands nowhere else in the file.
const PLAIN: [&str; 5] = ["_", "_ _", "_, _?", "_ _ _.", "_—_"];
const MARKED: [&str; 16] = [
    "(_ _)",
    "(_ music _)",
    "[_]",
    "[_ _]",
    "<_>",
    "<_ _>",
    "{_}",
    "((_))",
    "_ + _",
    "_ & _",
    "_ = _",
    "# _",
    "%_",
    ":_",
    "[laughs _]",
    "_ / _",
];
/// Most of these also name a kind of tier, or a fact on a cover page.
const NAMES: [&str; 9] = [
    "Ann",
    "Bo",
    "Subject",
    "Translator",
    "English",
    "Notes",
    "Tobias",
    "Phone",
    "Date",
];

#[derive(Debug)]
struct Utterance {
    speaker: &'static str,
    start: f64,
    end: f64,
    text: String,
    /// Its made-up words, each with whether it stands outside all marks.
    tokens: Vec<(String, bool)>,
}

/// Two speakers have two utterances or more each, and may talk at once.
fn talk() -> impl Strategy<Value = Vec<Utterance>> {
    let patterns = prop::collection::vec(
        prop::sample::select([&PLAIN[..], &MARKED[..]].concat()),
        0..3,
    );
    let names = prop::sample::subsequence(&NAMES[..], 2).prop_shuffle();
    (names, prop::collection::vec(patterns, 4..8), any::<bool>()).prop_map(
        |(names, turns, is_at_once)| {
            let mut made_up = ('b'..='z')
                .flat_map(|first| ('b'..='z').map(move |second| format!("zo{first}u{second}a")));
            let utterance = |(index, patterns): (usize, Vec<&str>)| {
                let (mut text, mut tokens) = (String::new(), Vec::new());
                for pattern in ["_ _ _"].into_iter().chain(patterns).chain(["_."]) {
                    for part in pattern.split_inclusive('_') {
                        let word = if part.ends_with('_') {
                            made_up.next().unwrap()
                        } else {
                            String::new()
                        };
                        text += &part.replace('_', &word);
                        tokens.push((word, !MARKED.contains(&pattern)));
                    }
                    text.push(' ');
                }
                tokens.retain(|(word, _)| !word.is_empty());
                let start = 1.0 + index as f64 * if is_at_once { 3.25 } else { 6.5 };
                let text = text.trim().to_owned();
                Utterance {
                    speaker: names[index % 2],
                    start,
                    end: start + 6.0,
                    text,
                    tokens,
                }
            };
            turns.into_iter().enumerate().map(utterance).collect()
        },
    )
}

fn clock(seconds: f64) -> String {
    format!("00:00:{seconds:06.3}")
}

/// The talk as a file of each format, by the file's name.
fn files(talk: &[Utterance]) -> Vec<(&'static str, Vec<u8>)> {
    let each = |line: &dyn Fn(&Utterance) -> String| talk.iter().map(line).collect::<String>();
    let side = |said: &Utterance| {
        if said.speaker == talk[0].speaker {
            "A"
        } else {
            "B"
        }
    };
    // A line for each word, with its number and its times.
    let each_word = |line: &dyn Fn(&Utterance, &str, usize, f64, f64) -> String| {
        each(&|said| {
            let timed = |(index, word)| {
                line(
                    said,
                    word,
                    index + 1,
                    said.start + index as f64 / 4.0,
                    said.start + (index + 1) as f64 / 4.0,
                )
            };
            said.text.split(' ').enumerate().map(timed).collect()
        })
    };
    let each_tier = |tier: &dyn Fn(&str, usize, String) -> String,
                     label: &dyn Fn(&Utterance) -> String| {
        let of_speaker = |first: &Utterance| {
            let labels: Vec<String> = talk
                .iter()
                .filter(|said| said.speaker == first.speaker)
                .map(label)
                .collect();
            tier(first.speaker, labels.len(), labels.concat())
        };
        talk[..2].iter().map(of_speaker).collect::<String>()
    };
    let each_time = |slot: &dyn Fn(f64) -> String| each(&|said| slot(said.start) + &slot(said.end));
    let ms = |seconds: f64| (seconds * 1000.0) as u32;
    let turns = each(&|u| format!("{}: {}\n", u.speaker, u.text));
    let json_words = each_word(&|u, word, _, start, end| {
        format!(
            r#"{{"speaker":"{}","word":"{word}","start":{start},"end":{end}}},"#,
            u.speaker
        )
    });

    let texts = [
        ("a.txt", turns.clone()),
        (
            "a.md",
            each(&|u| format!("**{}:** {}\n\n", u.speaker, u.text)),
        ),
        (
            "a.htm",
            format!(
                "<html>{}</html>",
                each(&|u| format!("<p>{}: {}</p>", u.speaker, escape(&u.text)))
            ),
        ),
        (
            "a.html",
            format!(
                "<html>{}</html>",
                each(&|u| format!(
                    r#"<a name="ts_{}_{}_{}">{}</a>"#,
                    ms(u.start),
                    ms(u.end),
                    side(u),
                    escape(&u.text)
                ))
            ),
        ),
        (
            "a.rtf",
            format!(
                r"{{\rtf1 {}}}",
                turns
                    .replace('{', r"\{")
                    .replace('}', r"\}")
                    .replace('—', r"\emdash ")
                    .replace('\n', r"\par ")
            ),
        ),
        (
            "a.csv",
            "speaker,start,end,text\n".to_owned()
                + &each(&|u| format!("{},{},{},\"{}\"\n", u.speaker, u.start, u.end, u.text)),
        ),
        (
            "a.trn",
            each(&|u| format!("{:.2} {:.2} {}: {}\n", u.start, u.end, u.speaker, u.text)),
        ),
        (
            "a.srt",
            each(&|u| {
                format!(
                    "1\n{} --> {}\n{}: {}\n\n",
                    clock(u.start),
                    clock(u.end),
                    u.speaker,
                    u.text
                )
            }),
        ),
        (
            "a.stm",
            each(&|u| format!("r 1 {} {} {} {}\n", u.speaker, u.start, u.end, u.text)),
        ),
        ("a.dff", each(&|u| format!("{}.1: {} /\n", side(u), u.text))),
        (
            "a.slt",
            "$ Ann, Bo\n".to_owned() + &each(&|u| format!("{} {}\n", side(u), u.text)),
        ),
        (
            "a.cha",
            "@Begin\n".to_owned() + &each(&|u| format!("*{}:\t{}\n", side(u), u.text)),
        ),
        (
            "a.json",
            format!(r#"{{"words":[{}]}}"#, json_words.trim_end_matches(',')),
        ),
        (
            "a.ctm",
            each_word(&|u, word, _, start, _| format!("r {} {start} 0.25 {word}\n", side(u))),
        ),
        (
            "a.rttm",
            each_word(&|u, word, _, start, _| {
                format!("LEXEME r 1 {start} 0.25 {word} lex {} <NA>\n", u.speaker)
            }),
        ),
        (
            "a.text",
            each_word(&|u, word, _, start, end| {
                format!("sw2001{}-ms98-a-0001 {start} {end} {word}\n", side(u))
            }),
        ),
        (
            "a.words",
            "#\n".to_owned() + &each_word(&|_, word, _, _, end| format!("{end:.2} 122 {word}\n")),
        ),
        (
            "a.conllu",
            each_word(&|_, word, number, _, _| {
                format!("{number}\t{word}\t_\tX\t_\t_\t0\t_\t_\t_\n")
            }),
        ),
        (
            "a.trs",
            format!(
                "<Trans>{}</Trans>",
                each(&|u| format!(
                    r#"<Turn speaker="{}" startTime="{}" endTime="{}">{}</Turn>"#,
                    u.speaker,
                    u.start,
                    u.end,
                    escape(&u.text)
                ))
            ),
        ),
        (
            "a.TextGrid",
            "\"ooTextFile\"\n\"TextGrid\"\n0 60 <exists> 2\n".to_owned()
                + &each_tier(
                    &|name, count, labels| {
                        format!("\"IntervalTier\" \"{name}\" 0 60 {count}\n{labels}")
                    },
                    &|u| format!("{} {} \"{}\"\n", u.start, u.end, u.text),
                ),
        ),
        (
            "a.eaf",
            format!(
                "<ANNOTATION_DOCUMENT>{}{}</ANNOTATION_DOCUMENT>",
                each_time(&|time| format!(
                    r#"<TIME_SLOT TIME_SLOT_ID="{time}" TIME_VALUE="{}"/>"#,
                    ms(time)
                )),
                each_tier(
                    &|name, _, labels| format!(r#"<TIER TIER_ID="{name}">{labels}</TIER>"#),
                    &|u| format!(
                        r#"<ALIGNABLE_ANNOTATION ANNOTATION_ID="{0}" TIME_SLOT_REF1="{0}" TIME_SLOT_REF2="{1}">{2}</ALIGNABLE_ANNOTATION>"#,
                        u.start,
                        u.end,
                        escape(&u.text)
                    ),
                ),
            ),
        ),
        (
            "a.exb",
            format!(
                "<basic-transcription>{}{}</basic-transcription>",
                each_time(&|time| format!(r#"<tli id="{time}" time="{time}"/>"#)),
                each_tier(
                    &|name, _, labels| format!(r#"<tier id="{name}" type="t">{labels}</tier>"#),
                    &|u| format!(
                        r#"<event start="{}" end="{}">{}</event>"#,
                        u.start,
                        u.end,
                        escape(&u.text)
                    ),
                ),
            ),
        ),
    ];
    let paragraphs = each(&|u| format!("<w:p><w:t>{}: {}</w:t></w:p>", u.speaker, escape(&u.text)));
    let mut files = Vec::from(texts.map(|(name, text)| (name, text.into_bytes())));
    let rows = "Speaker|Start|End|Text\n".to_owned()
        + &each(&|u| {
            format!(
                "{}|{}s|{}s|{}\n",
                u.speaker,
                u.start,
                u.end,
                escape(&u.text)
            )
        });
    files.push((
        "a.xlsx",
        xlsx(&[("Talk", xlsx_rows(&Vec::from_iter(rows.lines())))]),
    ));
    files.push(("a.docx", archive("word/document.xml", &paragraphs)));
    files.push((
        "a.juncture",
        written("json", &open("a.txt", turns).unwrap().transcript).into_bytes(),
    ));
    files
}

/// All that the document says it did not read as words. Each entry there has a reason.
fn left_out(document: &Document) -> String {
    let report = &document.report;
    let comments = report
        .marks
        .iter()
        .filter(|marks| marks.meaning == Meaning::Comment);
    let mut listed: Vec<&str> = comments
        .flat_map(|marks| &marks.examples)
        .map(String::as_str)
        .collect();
    listed.extend(report.notes_of(NoteKind::LeftOut));
    let is_listed = |name: &str| {
        report
            .parts
            .iter()
            .any(|part| part.name == name && part.role == Role::Other && !part.reason.is_empty())
    };
    let other_tiers = document
        .transcript
        .tiers
        .iter()
        .filter(|tier| is_listed(&tier.name));
    listed.extend(
        other_tiers
            .flat_map(|tier| &tier.labels)
            .map(|label| label.label.as_str()),
    );
    listed.join(" ")
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: prop::test_runner::RngSeed::Fixed(1),
        cases: 60,
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn every_token_is_a_word_or_is_listed_as_left_out(talk in talk()) {
        let mut formats = String::new();
        for (name, bytes) in files(&talk) {
            let shown = String::from_utf8_lossy(&bytes);
            let document = open(name, &bytes).unwrap_or_else(|error| panic!("{error:#} in {name}: {shown}"));
            formats += &document.report.format;
            let (words, left_out) = (unparse(&document.transcript), left_out(&document));
            // The project is made from the text, and so lacks the text's comments.
            let is_complete = !document.is_project;
            // A tier that is named as an annotation and lies wholly over another's talk may be left out, with that reason.
            let overlaps = talk[1].start < talk[0].end && document.report.parts_heading() == Some("Tiers");
            for said in &talk {
                let may_be_an_annotation = overlaps && said.speaker == "Notes";
                for (token, is_plain) in &said.tokens {
                    let is_listed = left_out.contains(token) || !is_complete;
                    let may_be_left_out = !is_plain || may_be_an_annotation;
                    prop_assert!(words.contains(token) || (may_be_left_out && is_listed), "{} in {}: {}", token, name, shown);
                }
            }
        }
        for reader in registry::READERS {
            prop_assert!(formats.contains(reader.name), "no file was read as {}", reader.name);
        }
    }
}

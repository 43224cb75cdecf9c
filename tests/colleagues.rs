//! A colleague changes the file behind a project, or a file that was exported.

use juncture_core::{Options, Recording};
use juncture_formats::unparse;
use juncture_transcript::merge::Conflict;
use juncture_transcript::{Correction, Span, SuType, Transcript};

use crate::harness::{Folder, RunIn, assert_contains};

const KINDS: [&str; 3] = ["eaf", "TextGrid", "cha"];
const ANN: [(u32, u32, &str); 2] = [
    (0, 2, "we want to the lake on friday"),
    (5, 7, "it rained all the weekend"),
];
const BOB: [(u32, u32, &str); 1] = [(3, 4, "did you fish")];

type Tier<'a> = (&'a str, &'a [(u32, u32, &'a str)]);

/// A file of utterances, as its own program would save it.
fn file_of(kind: &str, tiers: &[Tier]) -> String {
    let mut text = String::new();
    match kind {
        "eaf" => {
            text += "<ANNOTATION_DOCUMENT><HEADER/><TIME_ORDER>";
            text.extend((0..20).map(|time| {
                format!(r#"<TIME_SLOT TIME_SLOT_ID="ts{time}" TIME_VALUE="{time}000"/>"#)
            }));
            text += "</TIME_ORDER>";
            for (place, (name, labels)) in tiers.iter().enumerate() {
                text += &format!(r#"<TIER TIER_ID="{name}" LINGUISTIC_TYPE_REF="a">"#);
                for (start, end, label) in *labels {
                    text += &format!(
                        r#"<ANNOTATION><ALIGNABLE_ANNOTATION ANNOTATION_ID="a{place}{start}" TIME_SLOT_REF1="ts{start}" "#
                    );
                    text += &format!(
                        r#"TIME_SLOT_REF2="ts{end}"><ANNOTATION_VALUE>{label}</ANNOTATION_VALUE></ALIGNABLE_ANNOTATION></ANNOTATION>"#
                    );
                }
                text += "</TIER>";
            }
            text + "</ANNOTATION_DOCUMENT>"
        }
        "TextGrid" => {
            text += &format!(
                "File type = \"ooTextFile\"\nObject class = \"TextGrid\"\n0 20 <exists> {}\n",
                tiers.len()
            );
            for (name, labels) in tiers {
                text += &format!("\"IntervalTier\" \"{name}\" 0 20 {}\n", labels.len());
                text.extend(
                    labels
                        .iter()
                        .map(|(start, end, label)| format!("{start} {end} \"{label}\"\n")),
                );
            }
            text
        }
        _ => {
            let mut lines = Vec::from_iter(
                tiers
                    .iter()
                    .flat_map(|(name, labels)| labels.iter().map(move |label| (label, name))),
            );
            lines.sort();
            text += "@UTF8\n@Begin\n";
            text.extend(lines.iter().map(|((start, end, label), name)| {
                format!("*{name}:\t{label} . \u{15}{start}000_{end}000\u{15}\n")
            }));
            text + "@End\n"
        }
    }
}

fn open(folder: &Folder, name: &str) -> Transcript {
    Recording::open(folder.join(name), &Options::in_home(folder.home()))
        .unwrap()
        .transcript()
        .clone()
}

fn words_of(transcript: &Transcript) -> String {
    let words = transcript
        .words()
        .map(|word| word.text.trim_end_matches('.'));
    Vec::from_iter(words).join(" ")
}

/// A project in which we have retyped one word and tagged another.
fn worked_on(kind: &str) -> (Folder, String) {
    let (folder, name) = (Folder::new(), format!("talk.{kind}"));
    folder.write(&name, file_of(kind, &[("ANN", &ANN), ("BOB", &BOB)]));
    let mut transcript = open(&folder, &name);
    for (index, correction) in [
        (1, Correction::Retype("went".into())),
        (4, Correction::Su(Some(SuType::Question))),
    ] {
        let step = correction.step(
            &transcript,
            &Span {
                speaker: 0,
                words: index..index + 1,
            },
        );
        step.unwrap().apply(&mut transcript);
    }
    let project = juncture_formats::project::write(&transcript, &[], &folder.join("talk.juncture"));
    folder.write("talk.juncture", project.unwrap());
    (folder, name)
}

#[test]
fn their_words_times_and_tiers_come_in_and_our_work_stays() {
    for kind in KINDS {
        let (folder, name) = worked_on(kind);
        let ann = [ANN[0], (6, 8, "it rained all weekend long")];
        let cat = [(9, 11, "what a pity that is for you")];
        folder.write(
            &name,
            file_of(kind, &[("ANN", &ann), ("BOB", &BOB), ("CAT", &cat)]),
        );

        let merged = open(&folder, "talk.juncture");
        let expected = "we went to the lake on friday it rained all weekend long did you fish what a pity that is for you";
        assert_eq!(words_of(&merged), expected, "{kind}");
        assert_contains(&unparse(&merged), "lake /?");
        assert_eq!(merged.speakers[0].words[7].start, 6.0, "{kind}");
        assert_eq!(Conflict::all(&merged.speakers), [], "{kind}");

        // The export goes onto their file as it is now.
        let out = if kind == "cha" { "out.cha" } else { &name };
        assert_contains(
            &folder.notes(&format!("convert talk.juncture -o {out}")),
            "were taken in",
        );
        assert_contains(&folder.read(out), "what a pity that is for you");
        assert_eq!(words_of(&open(&folder, out)), expected, "{kind}");
        assert_eq!(
            words_of(&open(&folder, "talk.juncture")),
            expected,
            "{kind}"
        );
    }
}

#[test]
fn a_word_that_both_have_changed_stays_ours_with_a_warning_until_it_is_settled() {
    for kind in KINDS {
        let (folder, name) = worked_on(kind);
        folder.write(&name, folder.read(&name).replace("want", "walked"));
        assert_contains(
            &folder.notes("convert talk.juncture -o copy.juncture"),
            "1 place is in conflict",
        );
        let [conflict] = &Conflict::all(&open(&folder, "copy.juncture").speakers)[..] else {
            panic!("{kind}")
        };
        assert_eq!(conflict.theirs[0].word.text, "walked");
    }
}

#[test]
fn a_correction_on_their_own_tier_of_an_exported_file_is_seen() {
    for kind in &KINDS[..2] {
        let (folder, _) = worked_on(kind);
        let out = format!("sent.{kind}");
        folder.succeed(&format!("convert talk.juncture -o {out}"));
        assert_eq!(folder.notes(&format!("convert {out} -o a.tsv")), "");

        let sent = folder.read(&out);
        folder.write(
            &out,
            sent.replace("the lake on friday", "the lake last friday")
                .replace("did you fish", "did you fish there"),
        );
        let seen = open(&folder, &out);
        assert_eq!(
            words_of(&seen),
            "we went to the lake last friday it rained all the weekend did you fish there",
            "{kind}"
        );
        assert_contains(&unparse(&seen), "lake /?");
        assert!(!seen.has_conflicts());

        folder.write(&out, sent.replace("we want to", "we walked to"));
        // The conflict is still there after another export.
        folder.succeed(&format!("convert {out} -o again.{kind}"));
        for name in [out, format!("again.{kind}")] {
            let [conflict] = &Conflict::all(&open(&folder, &name).speakers)[..] else {
                panic!("{name}")
            };
            assert_eq!(conflict.theirs[0].word.text, "walked");
        }
    }
}

#[test]
fn a_file_with_other_words_is_not_merged() {
    let (folder, name) = worked_on("eaf");
    folder.write(
        &name,
        file_of("eaf", &[("ANN", &[(0, 2, "something else entirely")])]),
    );
    assert_contains(
        &folder.notes("convert talk.juncture -o a.tsv"),
        "most of its words are others now",
    );
    assert_contains(&folder.read("a.tsv"), "friday");
    assert_contains(
        &folder.refusal("convert talk.juncture -o talk.eaf"),
        "it has changed since it was read",
    );
}

#[test]
fn a_search_of_the_folder_sees_the_change() {
    let (folder, name) = worked_on("TextGrid");
    assert_eq!(folder.table("search . --word lake").len(), 1);
    folder.write(&name, folder.read(&name).replace("lake", "seaside"));
    assert_eq!(folder.table("search . --word seaside").len(), 1);
}

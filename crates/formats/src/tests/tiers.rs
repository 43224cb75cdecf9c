//! Which tier is whose speech.

use super::*;
use crate::Role;

/// A short TextGrid whose labels last a second each, from 0. They are parted by `|`.
pub fn grid(tiers: &[[&str; 2]]) -> String {
    let mut text = format!(
        "\"ooTextFile\"\n\"TextGrid\"\n0 9 <exists> {}\n",
        tiers.len()
    );
    for [name, labels] in tiers {
        text += &format!(
            "\"IntervalTier\" \"{name}\" 0 9 {}\n",
            labels.split('|').count()
        );
        for (start, label) in labels.split('|').enumerate() {
            text += &format!("{start} {} \"{label}\"\n", start + 1);
        }
    }
    text
}

const ANN: [&str; 2] = ["Ann", "how was the trip||and then what|"];
const BO: [&str; 2] = ["Bo", "|it was uh fine||we went home"];
const BOTH: &str = "how was the trip and then what | it was uh fine we went home @~0";

#[test]
fn utterance_tiers_that_take_turns_are_speakers() {
    check(&grid(&[ANN, BO]), BOTH);
}

#[test]
fn tiers_that_are_not_speech_are_told_by_name_or_by_content() {
    for other in [
        ["translation", "wie war die Reise||und dann|"],
        ["x", "0.25|1.5|0.3|0.75"],
        ["x", "NOUN|VERB|NOUN|ADV"],
        ["x", "go.PST|1PL|dog-ACC|be.3SG"],
        ["Ann gesture", "points left|nods||"],
    ] {
        check(&grid(&[ANN, other, BO]), BOTH);
    }
}

#[test]
fn a_tier_that_takes_turns_is_a_speaker_whatever_its_name() {
    for name in [
        "Notes",
        "Translator",
        "Head teacher",
        "Tobias",
        "en",
        "Phone",
        "Gloss",
    ] {
        check(&grid(&[ANN, [name, BO[1]]]), BOTH);
    }
}

#[test]
fn overlap_and_equal_words_cost_nobody_their_tier() {
    let at_once = ["Bo", "it was uh fine||we went home|"];
    for name in ["Bo", "Translator", "English speaker"] {
        check(&grid(&[ANN, [name, at_once[1]]]), BOTH);
    }
    let chorus = check(
        &grid(&[["Ann", "good night"], ["Bo", "good night"]]),
        "good night | good night @~0",
    );
    assert_note(&chorus, NoteKind::Guess, "\"Bo\" is read as speech");
}

#[test]
fn another_view_of_the_same_words_is_no_speaker() {
    for view in [
        ["German", "wie war die Reise||und was dann|"],
        ["orthography", ANN[1]],
        [
            "both",
            "how was the trip|it was uh fine|and then what|we went home",
        ],
    ] {
        check(&grid(&[ANN, view, BO]), BOTH);
    }
}

#[test]
fn a_person_can_change_a_tiers_role() {
    let mut choices = Choices::default();
    choices.roles.insert("Ann".to_owned(), Role::Other);
    let document = from_bytes(grid(&[ANN, BO]).as_bytes(), Path::new("x"), &choices).unwrap();
    assert_eq!(names(&document), ["Bo"]);

    choices.roles.insert("Cy".to_owned(), Role::Speech);
    let error = from_bytes(grid(&[ANN, BO]).as_bytes(), Path::new("x"), &choices).unwrap_err();
    assert!(error.to_string().contains("no tier or column \"Cy\""));
}

#[test]
fn a_word_tier_keeps_its_quotes_and_loses_its_silences() {
    check(&grid(&[["Ann", "sil|\"\"hi\"\"|you"]]), "\"hi\" you @1");
}

#[test]
fn elan_loses_no_participant_and_invents_no_times() {
    let file = |tiers: &str| {
        let slots = r#"<TIME_SLOT TIME_SLOT_ID="s" TIME_VALUE="0"/><TIME_SLOT TIME_SLOT_ID="e" TIME_VALUE="900"/>"#;
        format!(
            r#"<ANNOTATION_DOCUMENT><MEDIA_DESCRIPTOR TIME_ORIGIN="5000"/>{slots}{tiers}</ANNOTATION_DOCUMENT>"#
        )
    };
    let tier = |name: &str, said: &str| {
        format!(
            r#"<TIER TIER_ID="{name}" PARTICIPANT="{name}"><ALIGNABLE_ANNOTATION ANNOTATION_ID="{name}" TIME_SLOT_REF1="s" TIME_SLOT_REF2="e">{said}</ALIGNABLE_ANNOTATION></TIER>"#
        )
    };
    let word = |said: &str| {
        format!(
            r#"<REF_ANNOTATION ANNOTATION_ID="{said}" ANNOTATION_REF="Ann">{said}</REF_ANNOTATION>"#
        )
    };
    let ann = tier("Ann", "so we");
    let bo = tier("Bo", "oh yes");
    let words = format!(
        r#"<TIER TIER_ID="words" PARENT_REF="Ann">{}{}</TIER>"#,
        word("so"),
        word("we")
    );
    check(
        &file(&format!(
            r#"{ann}<TIER TIER_ID="gesture" PARTICIPANT="Ann"/>{bo}"#
        )),
        "so we | oh yes @~5",
    );
    check(&file(&format!("{ann}{words}{bo}")), "so we | oh yes @~5");
    let outdated = words
        .replace(">so<", ">and<")
        .replace(">we<", ">then<")
        .replace(r#"PARENT_REF="Ann""#, r#"PARENT_REF="old""#);
    assert_eq!(
        check(&file(&format!("{outdated}{ann}")), "so we @~5")
            .report
            .notes_of(NoteKind::Problem)
            .count(),
        0
    );
}

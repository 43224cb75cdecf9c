//! Prose, subtitles, and the formats with a line for each word or utterance.

use super::*;

pub const SAMPLES: [[&str; 2]; 10] = [
    [
        ";; x\nr A 2 0.2 two 0.9\nr A * * <ALT_BEGIN>\nr A 3 .2 it\nr A * * <ALT>\nr A 3 .2 at\nr A * * <ALT_END>\nr B 1 1 yes\nr A 1.25 0.5 one;tag\n",
        "one two it | yes @1.25",
    ],
    ["r 1 0 1 <eps>\nr 1 1 1 so\nr 1 2 1 !SIL\n", "so @1"],
    [
        "r A ann 1 3 <O,F> so { uh / um } (th-) then\nr B bo 2 3 IGNORE_TIME_SEGMENT_IN_SCORING\n",
        "so uh th- then @~1",
    ],
    [
        "sw2001B-ms98-a-0001 0.0 0.5 [silence]\nsw2001B-ms98-a-0001 0.5 0.75 hi\n",
        "hi @0.5",
    ],
    [
        "sw2001B-ms98-a-0001 1 2 them_1 {yuppiedom} [lem/them]\n",
        "them yuppiedom lem @~1",
    ],
    [
        "1\n00:00:01,500 --> 00:00:03,000\n<i>- Is 2 more?</i>\n\n2\n00:00:02,000 --> 00:00:04,000\n{\\an8}Yes.\n",
        "Is 2 more? Yes. @~1.5",
    ],
    [
        "WEBVTT\n\nNOTE a note\n\nfirst\n00:01.000 --> 00:02.000 align:start\n<v.loud Ann>R&amp;D</v>\n\nsecond\n00:02.000 --> 00:03.000\n<v Bo>no\n",
        "R&D | no @~1",
    ],
    [
        "@UTF8\n@Begin\n*CHI:\t<I &+w> [//] &-um (.) we go(ing) [: went]\n\t&=laughs ? \u{15}500_2500\u{15}\n%mor:\tx\n*MOT:\tbut +...\n@End\n",
        "( I w- ) + { um } we going /? | but /- @~0.5",
    ],
    [
        r#"<Trans><Speaker id="s" name="Ann"/><Turn speaker="s t" startTime="1" endTime="4"><Sync time="1"/><Who nb="1"/>a <Event desc="x"/> b<Who nb="2"/>c<Sync time="3"/>d</Turn></Trans>"#,
        "a b d | c @~1",
    ],
    [
        "Ann: At 10:30, then (I think).\nIt is late.\n\nDr Bo: Yes.\n",
        "At 10:30, then (I think). It is late. | Yes. @~0",
    ],
];

#[test]
fn each_format_is_known_by_its_content() {
    for [text, expected] in SAMPLES {
        check(text, expected);
    }
}

#[test]
fn names_and_time_stamps_are_not_words() {
    for [turn, reply] in [
        ["Ann Lee  0:00\nHow so?", "Bo  0:07\nFine"],
        ["[00:00:00] Ann: How so?", "[00:00:07] Bo: Fine"],
        ["Ann Lee (00:00): How so?", "Bo (00:07): Fine"],
        ["Ann: [00:00:00] How so?", "Bo: [00:00:07] Fine"],
        ["00:00:00 Speaker 1\nHow so?", "00:00:07 Speaker 2\nFine"],
        ["[Ann] 14:02:00\nHow so?", "[Bo Lee] 14:02:07\nFine"],
        ["[SPEAKER_00]: How so?", "[SPEAKER_01]: Fine"],
        ["**Ann:** How so?", "**Bo:** Fine"],
        [
            "Date: 3 May\nI: How so? #00:00:01-0#",
            "B: Fine #00:00:07-1#",
        ],
        [
            "WEBVTT\n\n00:00.000 --> 00:01.000\nAnn Lee: How so?",
            "00:01.000 --> 00:02.000\nBo: Fin&#101;",
        ],
        [
            "1\n00:00:00,000 --> 00:00:01,000\nANN:\nHow\n\n2\n00:00:01,000 --> 00:00:02,000\nso?",
            "3\n00:00:02,000 --> 00:00:03,000\nBO: Fine",
        ],
        [
            "0:00:00.000,0:00:01.000\n>> ANN: How so?",
            "0:00:01.000,0:00:02.000\n>> BO: Fine",
        ],
        ["Call: week 2 - Transcript\nAnn: How so?", "Bo: Fine"],
        [
            "## Part 1\n![](data:x) **Ann Lee** 0:00\nHow so?",
            "![](data:x) **Bo** 0:07\nFine",
        ],
        ["（司会）How so?", "（田中）Fine"],
        ["> How so?", "Fine"],
        ["[ann] 14:02:00\nHow so?", "[bo] 14:02:07\nFine"],
        ["01 A: How\n-> 02 so?", "->03 B: Fine"],
        ["(Ann Lee) How\n(Ann Lee) so?", "(Bo Berg) Fine"],
        ["Ann (Sales): How\nAnn: so?", "Bo: Fine"],
        ["Ann 0.0 1.5 How so?", "Bo 1.5 2.5 Fine"],
    ] {
        check(&format!("{turn}\n\n{reply}\n"), "How so? | Fine @~0");
    }
    check("[00:03] Yes\n[00:05] No\n", "Yes No @~3");
    check(
        "[00:02.000 --> 00:03.000]  At 10:30 or so\n",
        "At 10:30 or so @~2",
    );
}

#[test]
fn a_paragraph_with_numbers_is_prose() {
    check(
        "10:30 is when we met, in 1999, at 12 Park Road.\n",
        "10:30 is when we met, in 1999, at 12 Park Road. @~0",
    );
    check(
        "So 3 4 of us went there and stayed for 2 days.\n",
        "So 3 4 of us went there and stayed for 2 days. @~0",
    );
}

#[test]
fn a_name_on_a_line_of_its_own_holds_until_the_next() {
    let text = "Anna Berg\nWie war es?\nOle\nGut.\nSehr gut.\nAnna Berg\nSchön.\nOle\nJa.\n";
    assert_eq!(
        names(&check(text, "Wie war es? Schön. | Gut. Sehr gut. Ja. @~0")),
        ["Anna Berg", "Ole"]
    );
}

#[test]
fn youtubes_words_start_at_their_stamps() {
    let text = "WEBVTT\n\n00:01.000 --> 00:09.000\n \nso<00:01.200><c> we</c><00:07.000><c> left</c>\n\n\
                00:09.000 --> 00:09.010\nso we left\n\n00:09.010 --> 00:10.000\nso we left\nearly\n";
    let transcript = check(text, "so we left early @1").transcript;
    let starts: Vec<f64> = transcript.words().map(|word| word.start).collect();
    assert_eq!(starts, [1.0, 1.2, 7.0, 9.01]);
}

#[test]
fn a_cue_that_says_the_same_again_is_kept() {
    let text = "1\n00:00:01,000 --> 00:00:02,000\nno\n\n2\n00:00:02,000 --> 00:00:03,000\nno\n";
    check(text, "no no @~1");
}

#[test]
fn chats_word_tier_times_the_words() {
    let text = "@Begin\n*A:\tso we . \u{15}0_900\u{15}\n%wor:\tso \u{15}100_300\u{15} we \u{15}500_900\u{15} .\n";
    check(text, "so we / @0.1");
}

#[test]
fn samples_and_ticks_are_not_taken_for_seconds() {
    let document = check("3200 7040 she\n7040 10880 put\n", "she put @0.2");
    assert_note(&document, NoteKind::Guess, "samples at 16 kHz");
    check("2000000 5000000 she\n5000000 8000000 put\n", "she put @0.2");
}

#[test]
fn conllu_keeps_the_tokens_that_were_said() {
    let row =
        |id: &str, form: &str, misc: &str| format!("{id}\t{form}\t_\tX\t_\t_\t0\t_\t_\t{misc}\n");
    let rows = [
        row("1-2", "Au", "AlignBegin=500|AlignEnd=700"),
        row("1", "à", "_"),
        row("2", "le", "_"),
        row("3", "lit", "_"),
        row("3.1", "va", "_"),
    ];
    check(&rows.concat(), "Au lit @0.5");
}

#[test]
fn noscribes_overlap_gives_the_floor_back() {
    let page = r#"<html><a href="ts_0_900">S00: so we</a><a href="ts_900_1200"> //S01: oh</a><a href="ts_1200_2000"> // left</a>"#;
    check(page, "so we left | oh @~0");
}

#[test]
fn exmaraldas_word_may_run_over_two_events() {
    let events = r#"<event start="a" end="b">we got </event><event start="b" end="c">to</event><event start="c" end="d">gether then </event>"#;
    let points = r#"<tli id="a" time="1"/><tli id="b"/><tli id="c"/><tli id="d" time="4"/>"#;
    check(
        &format!(
            r#"<basic-transcription>{points}<tier type="t">{events}</tier></basic-transcription>"#
        ),
        "we got together then @~1",
    );
}

#[test]
fn names_are_found_in_a_text_that_lost_its_line_ends() {
    check(
        "Ann: When? Bo: 1930. Ann: Oh. Bo: Yes.\n",
        "When? Oh. | 1930. Yes. @~0",
    );
}

#[test]
fn subtitles_whose_times_start_anew_keep_their_order() {
    let text = "WEBVTT\n\n05:00.000 --> 05:01.000\none\n\n00:00.000 --> 00:01.000\ntwo\n\n00:01.000 --> 00:02.000\nthree\n";
    assert_note(
        &check(text, "one two three @~300"),
        NoteKind::Guess,
        "start anew at line 6",
    );
}

#[test]
fn only_a_stated_gap_between_utterances_is_a_pause() {
    let pauses = |text: &str| -> Vec<Option<f64>> {
        let read = open("x", text).unwrap().transcript;
        let reopened = open("x", written("json", &read)).unwrap().transcript;
        let pairs = reopened.speakers[0].words.windows(2);
        pairs.map(|pair| pair[0].pause_until(&pair[1])).collect()
    };
    assert_eq!(
        pauses("1.0 2.0 so we\n24.0 25.0 left early\n25.0 26.0 then\n"),
        [None, Some(22.0), None, None]
    );
    assert_eq!(pauses("[0:01] A: so\n[0:09] B: oh\n[0:20] A: we\n"), [None]);
}

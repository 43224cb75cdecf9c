//! One bad row costs no file. A file that is no transcript is refused, with what it seems to be.

use super::*;

#[track_caller]
fn mended(name: &str, text: &str, words: &str, problem: &str) {
    let document = open(name, text).unwrap();
    assert_eq!(unparse(&document.transcript), words, "{text}");
    assert_note(&document, NoteKind::Problem, problem);
}

#[test]
fn a_bad_row_of_a_table_is_mended_or_left_out() {
    for [row, words, problem] in [
        ["A,,,b", "a b c", "line 3: the start is \"\""],
        ["A,NaN,3,b", "a b c", "line 3: the start is \"NaN\""],
        [
            "A,2.5,2,b",
            "a b c",
            "line 3: \"b\" ends (2) before it starts (2.5)",
        ],
        ["A,-2,3,b", "a b c", "line 3: \"b\" has a negative time"],
        [",s,s,", "a c", "line 3: this row gives units"],
        ["Total,,3,2", "a c", "line 3: this row gives totals"],
        ["A,2,3,", "a c", "line 3: the row has no text"],
        ["A,2,0,3,0,b", "a c", "line 3: the row has 6 cells"],
        ["oops", "a c", "line 3: the row has 1 cells"],
    ] {
        mended(
            "a.csv",
            &format!("speaker,start,end,word\nA,1,2,a\n{row}\nA,3,4,c\n"),
            words,
            problem,
        );
    }
    mended(
        "a.csv",
        "start,end,word,su\n1,2,a,maybe\n",
        "a",
        "line 2: the su column holds \"maybe\"",
    );
}

#[test]
fn a_bad_line_of_any_other_format_is_too() {
    mended(
        "a.ctm",
        "r A 1 1 a\nr A x 1 b\nr A 3 1 c\n",
        "a b c",
        "line 2: \"x 1\" is no start",
    );
    mended("a.stm", "r A s 1 2 a\nr A\nr A s 3 4 c\n", "a c", "line 2");
    mended(
        "a.rttm",
        "LEXEME r 1 1 1 a lex s <NA>\nLEXEME r 1 x 1 b lex s <NA>\n",
        "a b",
        "line 2: the start is \"x\"",
    );
    mended(
        "a.rttm",
        "LEXEME r 1 1 1 a lex s <NA>\nIP r 1 2 <NA> <NA> edit s <NA>\n",
        "a",
        "line 2: the IP is in no EDIT",
    );
    mended(
        "a.srt",
        "1\n00:00:01,000 --> 00:00:02,000\na\n\n2\n00:00:0x,000 --> 00:00:03,000\nb\n",
        "a b",
        "line 6",
    );
    mended(
        "a.txt",
        "1.0\t2.0\ta\nNaN\t3.0\tb\n3.0\t4.0\tc\n",
        "a b c",
        "line 2",
    );
    mended(
        "a.txt",
        "1.0\t2.0\ta\n2\t\tb\n3.0\t4.0\tc\n",
        "a b c",
        "line 2",
    );
    mended(
        "a.txt",
        "A: ( a ) + { b /\n",
        "( a ) + b /",
        "line 1: a bracket has no partner",
    );
    let result = r#"{"result":[{"word":"a","start":1,"end":2}]}"#;
    mended(
        "a.json",
        &format!("{result}\n{{\"res\n{result}"),
        "a a",
        "line 2",
    );
}

#[test]
fn a_textgrid_that_a_script_wrote_is_mended() {
    let grid = tiers::grid(&[["words", "a|b|c"]]);
    mended(
        "x",
        &grid.replace("0 9 3", "0 9 2"),
        "a b c",
        "announces 2 labels, but has 3",
    );
    mended(
        "x",
        &grid.replace("2 3 \"c\"", "2"),
        "a b",
        "may be cut off",
    );
    mended(
        "x",
        &grid.replace("1 2 \"b\"", "1 --undefined-- \"b\""),
        "a b c",
        "line 6",
    );
    mended(
        "x",
        &grid.replace("\"b\"", "\"b\"x\""),
        "a b\"x c",
        "line 6: a quotation mark",
    );
}

#[test]
fn what_is_no_transcript_is_refused() {
    refused("a.txt", "0.01 120.5\n0.02 121.0\n0.03 122.5\n", "numbers");
    refused(
        "a.txt",
        "2024-03-05 10:12:00 INFO the server is up\n",
        "a log",
    );
    refused("a.yml", "en: so we left\n", "settings");
    refused("a.xml", "<svg><text>hello there</text></svg>", "svg");
    refused("a.pdf", "%PDF-1.4\n", "PDF");
    refused(
        "a.csv",
        "speaker,start,end\nA,1,2\n",
        "no column of this table holds words",
    );
    refused(
        "a.csv",
        "speaker,start,end,word,word\nA,1,2,a,b\n",
        "two \"word\" columns",
    );
    refused("a.rttm", "SPEAKER r 1 0 1 <NA> <NA> s <NA>\n", "no LEXEME");
    refused(
        "a.ctm",
        "r A 1 1 a\ns A 2 1 b\n",
        "--recording: \"r\", \"s\"",
    );
    refused(
        "a.json",
        r#"{"format":"juncture-project","version":9,"other":1}"#,
        "format version 9",
    );
    refused("a.eaf", "<a>".repeat(100_000), "nested deeper");
    refused(
        "a.TextGrid",
        tiers::grid(&[["x", "0.5|0.7"], ["y", "1|2"]]),
        "--tier which tiers hold the words: \"x\", \"y\"",
    );
}

#[test]
fn a_problem_has_its_place_apart_from_its_message() {
    let document = open("a.ctm", "r A 1 0.2 we\nr A x 0.2 all\nr A 2 0.2 left\n").unwrap();
    let diagnostics = document.report.diagnostics();
    assert_eq!(diagnostics[0].place.as_deref(), Some("line 2"));
    assert!(diagnostics[0].message.starts_with("\"x 0.2\" is no start"));
}

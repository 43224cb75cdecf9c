use juncture_transcript::{Layer, Source};

use super::*;
use crate::Role;

#[test]
fn other_programs_habits_are_understood() {
    for [text, expected] in [
        [
            "My call\nspeaker;start;end;word;edit;ip\nA;1,5;2;we;1;1\n;;;;;\nA;2;2,5;we;0;0\n",
            "( we ) + we @1.5",
        ],
        [
            "participant,onset,offset,word\nAnn,10,11,so\nBo,20,21,yes\n",
            "so | yes @10",
        ],
        ["start\tend\ttext\n2000\t3000\tHow so?\n", "How so? @~2"],
        [
            "Begin,End,Label,Type,Speaker\n1,2,hi,words,Ann\n1,1.5,HH,phones,Ann\n",
            "hi @1",
        ],
        [
            "\"start\"\t\"end\"\t\"word\"\n\"1\"\t2\t3\t\"so\"\n",
            "so @2",
        ],
        ["Word,Offset (ms),Duration (ms)\nso,1500,300\n", "so @1.5"],
        [
            "token|speaker|ts|endTs|punctuation|case|tags\nSo|1|1.5|2|,|UC|[]\nwe|2|2|3||LC|[]\n",
            "So, | we @1.5",
        ],
        [
            "Sprecher;Anfang;Ende;Text\nA;00:00:01,5;00:00:03;Na ja\n",
            "Na ja @~1.5",
        ],
        [
            "utterance,speaker,text\n1,Ann,How so?\n2,,And then?\n3,Bo,Fine\n",
            "How so? And then? | Fine @~0",
        ],
        [
            "tmin\ttier\ttext\ttmax\n1\twords\tso\t2\n1\tpos\tADV\t2\n2\twords\twe\t3\n2\tpos\tPRON\t3\n",
            "so we @1",
        ],
    ] {
        let document = check(text, expected);
        assert_eq!(document.report.diagnostics(), [], "{text}");
    }
}

#[test]
fn columns_without_known_names_are_a_guess_that_a_person_can_change() {
    let rows = "1,Ann,1.5,2.5,How so?\n2,Bo,2.5,4.0,It was fine\n3,Ann,4.0,5.0,Good\n";
    for header in ["", "nr,kuka,alku,loppu,puhe\n"] {
        let document = check(
            &format!("{header}{rows}Total,,8.0,11.5,\n"),
            "How so? Good | It was fine @~1.5",
        );
        assert_note(&document, NoteKind::Guess, "is the speaker");
    }
    let mut choices = Choices {
        time_unit: Some(10.0),
        ..Choices::default()
    };
    choices.roles.insert("column 2".to_owned(), Role::Other);
    let document = from_bytes(rows.as_bytes(), Path::new("a.csv"), &choices).unwrap();
    assert_eq!(
        gist(&document.transcript),
        "How so? It was fine Good @~0.15"
    );
}

#[test]
fn a_column_for_each_tier_is_a_speaker_each() {
    let text = "Begin Time - ss.msec\tEnd Time - ss.msec\tAnn\tBo\n1.0\t2.0\tHow was it?\t\n2.0\t3.0\t\tIt was fine\n\
                3.0\t4.0\tAnd then?\t\n4.0\t5.0\t\tWe went home\n5.0\t6.0\tI see\t\n6.0\t7.0\t\tOh yes\n";
    assert_eq!(
        names(&check(
            text,
            "How was it? And then? I see | It was fine We went home Oh yes @~1"
        )),
        ["Ann", "Bo"]
    );
}

#[test]
fn milliseconds_are_found_by_the_length_of_the_words() {
    let document = check("start,end,word\n1500,1800,so\n1800,2200,we\n", "so we @1.5");
    assert_note(&document, NoteKind::Guess, "milliseconds");
    let document = check(
        "start;end;word\n800;1.100;so\n1.100;1.500;we\n",
        "so we @0.8",
    );
    assert_note(&document, NoteKind::Guess, "thousands");
}

#[test]
fn a_quoted_cell_may_hold_a_line_break_and_an_open_quote_spoils_no_other_row() {
    check(
        "speaker,start,end,text\nA,1,2,\"so,\nwe \"\"left\"\"\"\nB,2,3,oh no\n",
        "so, we \"left\" | oh no @~1",
    );
    check(
        "speaker,start,end,text\nA,1,2,\"so we\nB,2,3,oh no\"\n",
        "\"so we | oh no\" @~1",
    );
}

#[test]
fn a_retyped_header_still_tells_a_machines_tags_from_a_persons() {
    let document = open("a.csv", "Speaker,Word,SU,By Person\nA,yes,statement,-\n").unwrap();
    assert_eq!(
        document.transcript.speakers[0].words[0].set_by[Layer::Su],
        Source::Machine
    );
}

#[test]
fn a_lone_column_is_read_as_text() {
    let document = open("a.csv", "Text,\nSo, we left.,\n\"Oh, no.\"\n").unwrap();
    assert_eq!(unparse(&document.transcript), "So, we left. Oh, no.");
}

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

#[test]
fn quoted_cells_between_tabs_are_read_and_quotations_in_speech_stay() {
    for [rows, expected] in [
        [
            "A\t\"so, \"\"we\"\"\n\nleft\"\tx\nB\toh\tx\n",
            "so, \"we\" left | oh",
        ],
        [
            "A\t\"so\twe\" \tx\nB\t\"oh \\\"no\\\"\"\tx\n",
            "so we | oh \"no\"",
        ],
        [
            "A\t\"so\" we said\tx\nB\t\"oh\" or \"no\"\tx\n",
            "\"so\" we said | \"oh\" or \"no\"",
        ],
        ["A\t\"so we\tx\nB\toh no\"\tx\n", "\"so we | oh no\""],
        ["A\t\"so we\t5\"\nB\t\"oh no\tx\n", "\"so we | \"oh no"],
    ] {
        let document = check(
            &format!("speaker\ttext\tnote\n{rows}"),
            &format!("{expected} @~0"),
        );
        assert_eq!(document.report.diagnostics(), [], "{rows}");
    }
}

#[test]
fn a_quoted_cell_may_have_many_lines_with_commas() {
    let lines = "well, it was 1,000\n".repeat(30);
    let document = open("a.csv", format!("speaker,text\nA,\"{lines}\"\nB,oh\n")).unwrap();
    assert_eq!(names(&document), ["A", "B"]);
    assert_eq!(document.transcript.word_count(), 121);
}

#[test]
fn a_word_table_keeps_its_marks_unless_another_program_has_quoted_it() {
    for (cells, expected) in [
        (["\"so\"", "\"we"], ["\"so\"", "\"we"]),
        (["\"so,\"", "we,"], ["\"so,\"", "we,"]),
        (["\"so,\"", "we"], ["so,", "we"]),
        (["\"\"\"so\"", "we,"], ["\"so", "we,"]),
    ] {
        let rows = cells
            .map(|cell| format!("A\t1\t2\t{cell}\t0\t-\t0\t-\n"))
            .concat();
        let table = format!("speaker\tstart\tend\tword\tedit\tfiller\tip\tsu\n{rows}");
        let transcript = open("a.tsv", table).unwrap().transcript;
        assert_eq!(
            Vec::from_iter(transcript.words().map(|word| &word.text)),
            expected
        );
    }
}

#[test]
fn the_ldcs_table_is_known_by_its_typed_names() {
    let text = "file;unicode\tchannel;int\tstart;float\tend;float\tspeaker;unicode\tspeakerType;unicode\ttranscript;unicode\tturn;int\n\
        ;;MM sectionTypes\t[None, None]\n;;MM sectionBoundaries\t[0.0, 9999999.0]\n\
        a.wav\t0\t1.5\t2.5\tAnn\tfemale\tso we left\t0\n";
    let document = check(text, "so we left @~1.5");
    assert_eq!(names(&document), ["Ann"]);
    assert_eq!(document.report.diagnostics(), []);
}

#[test]
fn typed_rows_may_stop_early_and_keep_what_follows_a_comma() {
    let text = "speaker,words,topic,quote,link\nAnn, We left early.\nBo, Oh, did you?\nAnn, Yes we did., travel\n";
    let document = check(text, "We left early. Yes we did. | Oh, did you? @~0");
    assert_note(
        &document,
        NoteKind::Problem,
        "line 3: \"did you?\" stands in an unused column",
    );
}

#[test]
fn talk_is_read_or_else_named_in_a_note() {
    let timed = "Bo,2.5,4.0,It was fine\nAnn,4.0,5.0,Good\nBo,5.0,6.0,Yes\nAnn,6.0,7.0,So\n";
    let document = open("a.csv", format!("Our call,,,\nAnn,,,How so?\n{timed}")).unwrap();
    assert_eq!(
        unparse(&document.transcript),
        "How so? Good So | It was fine Yes"
    );
    assert_note(&document, NoteKind::LeftOut, "line 1: \"Our call\"");

    let text = "speaker,text,reply\nAnn,How so?,It was a very long day\n";
    assert_note(
        &check(text, "How so? @~0"),
        NoteKind::Guess,
        "the sentences in \"reply\"",
    );

    let text = "speaker,start,end,text\nA,1,2,so we\nleft early\nB,2,3,oh no\n";
    assert_note(
        &check(text, "so we | oh no @~1"),
        NoteKind::Problem,
        "left out: \"left early\"",
    );
}

#[test]
fn a_spreadsheets_ways_with_time_are_undone() {
    let document = check(
        "start,end,text\n0.00001736111111,0.00003472222222,so we left\n",
        "so we left @~1.5",
    );
    assert_note(&document, NoteKind::Guess, "fractions of a day");
    let document = check(
        "time,text\n1:05:00,so we left\n1:07:00,oh no\n",
        "so we left oh no @~65",
    );
    assert_note(&document, NoteKind::Guess, "typed minutes into hours");
    let minute = ["so"; 50].join(" ");
    check(
        &format!("time,text\n1:05:00,{minute}\n1:06:00,oh\n"),
        &format!("{minute} oh @~3900"),
    );
}

#[test]
fn a_name_in_two_spellings_is_pointed_out() {
    let document = check("speaker,text\nAnn,so we\nANN.,oh no\n", "so we | oh no @~0");
    assert_note(&document, NoteKind::Guess, "\"ANN.\" and \"Ann\"");
}

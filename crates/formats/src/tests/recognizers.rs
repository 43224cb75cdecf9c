use super::*;

pub const SAMPLES: [[&str; 2]; 11] = [
    [
        r#"{"job":{},"speakers":[{"name":"M1","time":"1"},{"name":"F1","time":"2"}],"words":[{"name":"so","time":"1","duration":"1","confidence":"1"},{"name":"oh","time":"2","duration":"1","confidence":"1"}]}"#,
        "so | oh @1",
    ],
    [
        r#"{"segments":[{"start":1,"end":3,"words":[{"word":"in","start":1,"end":1.5,"speaker":"X"},{"word":"1999"},{"word":"NaN","start":NaN,"end":NaN},{"word":"ok","start":2,"end":3,"speaker":"Y"}]}]}"#,
        "in 1999 NaN | ok @1",
    ],
    [
        r#"{"result":[{"word":"a","start":2,"end":3}],"text":"a"} {"text":""} {"result":[{"word":"b","start":3,"end":4}]}"#,
        "a b @2",
    ],
    [
        r#"{"transcript":"Oh, no.","words":[{"case":"success","word":"Oh","start":1,"end":2,"endOffset":2},{"case":"not-found-in-audio","word":"no","endOffset":6}]}"#,
        "Oh, no. @1",
    ],
    [
        r#"{"text":"x","words":[{"word":" uh","start":1,"end":2},{"word":"-huh","start":2,"end":3}],"segments":[{"text":"x","start":1}]}"#,
        "uh-huh @1",
    ],
    [
        r#"{"chunks":[{"text":" don","timestamp":[1,2]},{"text":"'t","timestamp":[2,3]}]}"#,
        "don't @1",
    ],
    [
        r#"{"transcription":[{"offsets":{"from":500,"to":2000},"text":" So we left."}]}"#,
        "So we left. @~0.5",
    ],
    [
        r#"{"results":[{"alternatives":[{"timestamps":[["so",1,2],["oh",2,3]]}]}],"speaker_labels":[{"from":1,"speaker":0},{"from":2,"speaker":1}]}"#,
        "so | oh @1",
    ],
    [
        r#"{"RecognitionStatus":"Success","NBest":[{"Words":[{"Word":"so","Offset":15000000,"Duration":3000000}]}]}"#,
        "so @1.5",
    ],
    [
        r#"{"phrases":[{"speaker":1,"offsetMilliseconds":1500,"durationMilliseconds":900,"text":"So we"}]}"#,
        "So we @~1.5",
    ],
    [
        r#"{"results":[{"alternatives":[{"words":[{"word":"so","endOffset":"0.400s","speakerLabel":"1"}]}]}]}"#,
        "so @0",
    ],
];

#[test]
fn known_services_need_no_guess() {
    for [text, expected] in SAMPLES {
        assert!(!check(text, expected).report.has_guesses(), "{text}");
    }
}

#[test]
fn each_channel_has_its_own_speaker() {
    let channel = |word: &str| {
        format!(r#"{{"alternatives":[{{"words":[{{"word":"{word}","start":1,"end":2}}]}}]}}"#)
    };
    let text = format!(
        r#"{{"results":{{"channels":[{},{}]}}}}"#,
        channel("so"),
        channel("oh")
    );
    assert_eq!(
        check(&text, "so | oh @1").transcript.speakers[1].channel,
        Some(1)
    );
}

#[test]
fn unknown_json_is_read_by_its_shape_and_says_so() {
    let text = r#"{"data":{"turns":[
        {"speakerName":"Ann","text":"so we","begin":1500,"items":[{"token":"so","begin":1500,"dur":300},{"token":"we","begin":1800,"dur":300}]},
        {"speakerName":"Bo","text":"oh","begin":2500,"items":[{"token":"oh","begin":2500,"dur":300}]}]}}"#;
    let document = check(text, "so we | oh @1.5");
    assert_eq!(names(&document), ["Ann", "Bo"]);
    assert_note(&document, NoteKind::Guess, "data.turns[].items");
    assert_note(&document, NoteKind::Guess, "milliseconds");
    check(
        r#"[{"text":"so we left","start":1.5,"duration":2}]"#,
        "so we left @~1.5",
    );
    check(
        r#"[{"text":"so we","start":1742176115.5,"end":1742176116.5}]"#,
        "so we @~0",
    );
    check(
        r#"[{"role":"user","content":"so we"},{"role":"agent","content":"oh"}]"#,
        "so we | oh @~0",
    );
}

#[test]
fn json_without_speech_is_refused() {
    refused(
        "a.json",
        r#"{"name":"x","sizes":[1,2]}"#,
        "no list of timed words",
    );
    refused("a.json", "{\"segments\":\n[{\"text\":", "line 2");
}

#[test]
fn gentles_fillers_are_kept_and_its_mishearings_are_not() {
    let heard = |word: &str, start: u32| {
        format!(
            r#"{{"case":"not-found-in-transcript","alignedWord":"{word}","start":{start},"end":{start}.5}}"#
        )
    };
    let document = check(
        &format!(r#"{{"words":[{},{}]}}"#, heard("um", 1), heard("room", 2)),
        "um @1",
    );
    assert_note(&document, NoteKind::Guess, "mishearings");
}

#[test]
fn a_segments_text_is_kept_where_its_timed_words_stop() {
    let text = r#"{"segments":[{"start":1,"end":5,"text":"So we left early this morning","words":[{"word":"So","start":1,"end":2}]}]}"#;
    assert_note(
        &check(text, "So we left early this morning @1"),
        NoteKind::Problem,
        "the timed words stop",
    );
}

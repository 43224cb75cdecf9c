use super::*;

pub const SAMPLES: [[&str; 2]; 17] = [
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
    [
        r#"{"id":"job","results":[{"results":[{"alternatives":[{"timestamps":[["so",12,13],["oh",13,14]],"word_confidence":[["so",0.9],["oh",0.9]]}]}],"speaker_labels":[{"from":12,"speaker":0},{"from":13,"speaker":1}]}]}"#,
        "so | oh @12",
    ],
    [
        r#"{"status":"done","output":{"segments":[{"start":1,"end":3,"words":[{"word":"so","start":1.5,"end":2}]}]}}"#,
        "so @1.5",
    ],
    [
        r#"{"results":{"gs://b/a.wav":{"transcript":{"results":[{"alternatives":[{"words":[{"word":"so","startOffset":"2s","endOffset":"2.4s"}]}]}]}}}}"#,
        "so @2",
    ],
    [
        r#"{"is_final":false,"channel":{"alternatives":[{"words":[{"word":"sew","start":1,"end":2}]}]}} {"is_final":true,"channel":{"alternatives":[{"words":[{"word":"so","start":1,"end":2}]}]}}"#,
        "so @1",
    ],
    [
        r#"{"text":"Hello. Oh","tokens":[{"text":"Hel","start_ms":500,"end_ms":700,"speaker":"1"},{"text":"lo.","start_ms":700,"end_ms":900,"speaker":"1"},{"text":" "},{"text":"Oh","start_ms":1500,"end_ms":1800,"speaker":"2"}]}"#,
        "Hello. | Oh @0.5",
    ],
    [
        r#"{"text":"SO WAITED","tokens":["▁SO","▁WAIT","ED"],"timestamps":[0.4,0.8,1.0]}"#,
        "SO WAITED @~0.4",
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

/// Each word with its start and end.
fn timed_words(json: impl AsRef<[u8]>) -> String {
    let transcript = open("a.json", json).unwrap().transcript;
    let words = transcript
        .words()
        .map(|word| format!("{} {}-{}", word.text, word.start, word.end));
    Vec::from_iter(words).join(", ")
}

/// A segment from 10 s to 20 s, as whisper.cpp writes it. Each token lasts a second, and the first starts at `start`.
fn whisper_cpp(text: &str, tokens: &[&[u8]], start: usize) -> Vec<u8> {
    let mut json = format!(
        r#"{{"transcription":[{{"offsets":{{"from":10000,"to":20000}},"text":"{text}","tokens":[{{"text":"[_BEG_]"}}"#
    )
    .into_bytes();
    for (token, second) in tokens.iter().zip(start..) {
        let offsets = format!(r#"{{"from":{second}000,"to":{}000}}"#, second + 1);
        json.extend(
            [
                br#",{"offsets":"#,
                offsets.as_bytes(),
                br#","text":""#,
                token,
                br#""}"#,
            ]
            .concat(),
        );
    }
    [&json[..], b"]}]}"].concat()
}

#[test]
fn tokens_time_their_words_even_where_they_split_a_letter() {
    let cases: [(&str, &[&[u8]], &str); 5] = [
        (
            " We waited.",
            &[b" We", b" wait", b"ed", b"."],
            "We 11-12, waited. 12-14",
        ),
        (
            " Šī ir upe",
            &[b" \xc5", b"\xa0\xc4", b"\xab", b" ir", b" upe"],
            "Šī 11-14, ir 14-15, upe 15-16",
        ),
        (
            " à é",
            &[b" \xc3", b"\xa0", b" \xc3", b"\xa9"],
            "à 11-13, é 13-15",
        ),
        (
            " so… no",
            &[b" so", b"\xe2\x80", b"\xa6", b" no"],
            "so… 11-12, no 14-15",
        ),
        (
            "我们走吧",
            &["我们".as_bytes(), b"\xe8\xb5", b"\xb0", "吧".as_bytes()],
            "我们 11-12, 走 12-14, 吧 14-15",
        ),
    ];
    for (text, tokens, expected) in cases {
        assert_eq!(timed_words(whisper_cpp(text, tokens, 11)), expected);
    }
}

#[test]
fn tokens_of_other_words_or_other_times_are_not_used() {
    for json in [
        whisper_cpp(" We left", &[b" He", b" laughed"], 11),
        whisper_cpp(" We left", &[b" We", b" left"], 2),
    ] {
        let document = open("a.json", json).unwrap();
        assert_eq!(gist(&document.transcript), "We left @~10");
        assert_note(&document, NoteKind::Problem, "do not fit");
    }
}

#[test]
fn channels_are_speakers_wherever_they_are_named() {
    let speechmatics = |text: &str, channel: &str, start: f64| {
        format!(
            r#"{{"start_time":{start},"end_time":3,"channel":"{channel}","alternatives":[{{"content":"{text}","speaker":"UU"}}]}}"#
        )
    };
    let results = [
        ("so", "Agent", 1.0),
        ("oh", "Caller", 1.5),
        ("we", "Agent", 2.0),
        ("!", "Caller", 3.0),
    ]
    .map(|(text, channel, start)| speechmatics(text, channel, start));
    let first =
        r#"[{"text":"so","type":"word","start":1,"end":2},{"text":"we","start":2,"end":3}]"#;
    let second = r#"[{"text":"oh!","type":"word","start":1.5,"end":2}]"#;
    for (json, speakers) in [
        (
            format!(r#"{{"results":[{}]}}"#, results.join(",")),
            ["Agent", "Caller"],
        ),
        (
            format!(
                r#"{{"transcripts":[{{"language_code":"en","channel_index":0,"words":{first}}},{{"language_code":"en","channel_index":1,"words":{second}}}]}}"#
            ),
            ["channel 0", "channel 1"],
        ),
        (
            format!(
                r#"{{"utterances":[{{"channel":0,"speaker":0,"words":{first}}},{{"channel":1,"speaker":0,"words":{second}}}]}}"#
            ),
            ["channel 0 speaker 0", "channel 1 speaker 0"],
        ),
        (
            format!(
                r#"{{"audio_url":"","utterances":[{{"channel":"1","speaker":"1A","words":{first}}},{{"channel":"2","speaker":"2A","words":{second}}}]}}"#
            ),
            ["1A", "2A"],
        ),
        (
            format!(r#"{{"channels":[{{"words":{first}}},{{"words":{second}}}]}}"#),
            ["channel 1", "channel 2"],
        ),
    ] {
        assert_eq!(names(&check(&json, "so we | oh! @1")), speakers);
    }
}

#[test]
fn numbers_that_cannot_be_times_are_not_taken_for_them() {
    let list = |entry: fn(usize) -> String| Vec::from_iter((0..40).map(entry)).join(",");
    let confidences = list(|index| format!(r#"["so",0.{}]"#, 60 + index));
    let times = list(|index| format!(r#"["so",{},{}.5]"#, index + 7, index + 7));
    let words = ["so"; 40].join(" ");
    check(
        &format!(r#"{{"spans":[{times}],"sureness":[{confidences},["so",0.7]]}}"#),
        &format!("{words} @7"),
    );
    let document = check(
        &format!(r#"{{"sureness":[{confidences}]}}"#),
        &format!("{words} @~0"),
    );
    assert_note(&document, NoteKind::Guess, "40 words cannot be their times");
}

#[test]
fn words_that_are_listed_beside_the_segments_keep_their_times_and_get_their_speakers() {
    let json = r#"{"segments":[{"start":1,"end":3,"speaker":"Ann","text":"so we"},{"start":3,"end":4,"speaker":"Bo","text":"oh"}],
        "word_times":[{"word":"so","start":1.5,"end":2},{"word":"we","start":2,"end":3},{"word":"oh","start":3.5,"end":4}]}"#;
    assert_eq!(names(&check(json, "so we | oh @1.5")), ["Ann", "Bo"]);
}

#[test]
fn a_second_transcript_in_the_file_is_named() {
    let json = r#"{"full":{"segments":[{"start":1,"end":3,"text":"so we left"}]},"short":{"segments":[{"start":1,"end":3,"text":"left"}]}}"#;
    assert_note(
        &check(json, "so we left @~1"),
        NoteKind::Guess,
        "and not \"short\"",
    );
}

#[test]
fn a_segment_without_words_is_kept_among_those_with_words() {
    let json = r#"[{"text":"so","start":1,"end":2,"words":[{"word":"so","start":1.5,"end":2}]},{"text":"in 1999","start":2,"end":3}]"#;
    check(json, "so in 1999 @1.5");
}

#[test]
fn a_duration_in_json_counts_before_an_offset() {
    let json =
        r#"[{"start_ms":1000,"offset_ms":1000,"duration_ms":900,"transcript":"so we went home"}]"#;
    assert_eq!(open("a.json", json).unwrap().transcript.end(), 1.9);
}

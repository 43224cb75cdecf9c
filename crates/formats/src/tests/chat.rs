//! CHAT, in and out. The texts here show each bullet as `•`.

use juncture_transcript::{FillerType, Layer, Source, Sources, SuType, Timing, Word};

use super::*;

const OWN_FILE: &str = "@UTF8
@Begin
@Languages:\teng
@Participants:\tCHI Target_Child, MOT Mother
@ID:\teng|study|CHI|2;06.||||Target_Child|||
@ID:\teng|study|MOT|||||Mother|||
@Birth of CHI:\t01-JAN-2020
@Media:\tvisit, audio
*CHI:\twell I (.) I want doggie@c [* s] &=points
\t<over there> [>] . [+ imit] •1000_4500•
%mor:\tco|well pro|I pro|I v|want n|doggie adv|over adv|there .
%com:\treaches
@G:\tpark
*MOT:\tyou are go(ing) &*CHI:yes home . •5000_7000•
%mor:\tpro|you aux|be part|go n|home .
@End
";

fn read(text: &str) -> Transcript {
    open("a.cha", text.replace('•', "\u{15}"))
        .unwrap()
        .transcript
}

fn chat(transcript: &Transcript) -> String {
    written("chat", transcript).replace('\u{15}', "•")
}

fn body(transcript: &Transcript) -> String {
    let text = chat(transcript);
    text[text.find("\n*").unwrap() + 1..].to_owned()
}

fn untimed(text: &str) -> Transcript {
    open("a.txt", text).unwrap().transcript
}

fn times(transcript: &Transcript) -> Vec<(&str, f64)> {
    let timed = transcript.words().filter(|word| !word.is_estimated());
    timed.map(|word| (&*word.text, word.start)).collect()
}

#[test]
fn an_utterance_without_a_terminator_says_nothing_of_units() {
    let transcript = read("@Begin\n*A:\tso we left ↗\n*A:\tdid you ?\n");
    let sources: Vec<Source> = transcript
        .words()
        .map(|word| word.set_by[Layer::Su])
        .collect();
    assert_eq!(sources[..3], [Source::Unset; 3]);
    assert_eq!(sources[3..], [Source::File; 2]);
}

#[test]
fn an_indented_tier_is_no_continuation() {
    let transcript = read("@Begin\n*A:\tmore\n\tjuice ?\n\t %com:\treaches\n  *B:\tno .\n @End\n");
    assert_eq!(unparse(&transcript), "more juice /? | no /");
}

#[test]
fn the_word_tier_may_have_the_fragments_or_lack_them() {
    let with = |tier: &str| {
        read(&format!(
            "@Begin\n*A:\t&+a a cat &+a a dog . •0_9000•\n%wor:\t{tier} .\n"
        ))
    };
    let all =
        with("a •0_9• a •1000_1009• Cat •2000_2009• a •3000_3009• a •4000_4009• dog •5000_5009•");
    assert_eq!(
        times(&all),
        [
            ("a-", 0.0),
            ("a", 1.0),
            ("cat", 2.0),
            ("a-", 3.0),
            ("a", 4.0),
            ("dog", 5.0)
        ]
    );
    let whole = with("a •1000_1009• cat •2000_2009• a •4000_4009• dog");
    assert_eq!(times(&whole), [("a", 1.0), ("cat", 2.0), ("a", 4.0)]);
}

#[test]
fn the_words_of_one_timed_filler_share_its_time() {
    let transcript =
        read("@Begin\n*A:\t&-you_know no .\n%wor:\tyou_know •1000_2000• no •5000_6000• .\n");
    let starts: Vec<f64> = transcript.words().map(|word| word.start).collect();
    assert_eq!(starts, [1.0, 1.5, 5.0]);
    assert_eq!(times(&transcript), [("no", 5.0)]);
}

#[test]
fn a_new_file_has_headers_bullets_and_word_times() {
    let mut transcript = parse("Ann Lee: { um } ( fr- ) + Friday /?\nB: yes /@");
    transcript
        .words_mut()
        .for_each(|word| word.set_by[Layer::Su] = Source::Machine);
    let expected = "@UTF8
@Begin
@Languages:\teng
@Participants:\tANN Ann_Lee Participant, B Participant
@ID:\teng|corpus|ANN|||||Participant|||
@ID:\teng|corpus|B|||||Participant|||
@Media:\tx, audio
@Comment:\tJuncture: tagged wholly or partly by a model: su
@Comment:\tJuncture: tagged throughout by people: edit, filler, ip
*ANN:\t&-um &+fr [/] Friday ? •0_900•
%wor:\tum •0_300• fr •300_600• Friday •600_900• ?
*B:\tyes . [+ bch] •900_1200•
%wor:\tyes •900_1200• .
@End
";
    assert_eq!(chat(&transcript), expected);
    let again = read(expected);
    assert_eq!(times(&again), times(&transcript));
    assert!(
        again
            .words()
            .zip(transcript.words())
            .all(|(a, b)| a.set_by == b.set_by)
    );
    assert_eq!(chat(&again), expected);
}

#[test]
fn each_tag_has_its_code() {
    let mut transcript = untimed(
        "A: ( I was ) + { I mean } she was, { you know } glad! /\nA: ( a ) + ( a ) + the /-\nA: ( it { uh } is ) + we left /",
    );
    for word in &mut transcript.speakers[0].words[2..4] {
        word.tags.filler = Some(FillerType::EditingTerm);
    }
    assert_eq!(
        body(&transcript),
        "*A:\t<I was> [//] &-I_mean [% explicit editing term] she was , &-you_know glad !\n\
         *A:\ta [% complex] [/] a [% complex] [//] the +...\n*A:\t<it &-uh is> [/-] we left .\n@End\n"
    );
}

#[test]
fn signs_in_words_stay_text() {
    let texts = [
        "AT&T", "=1+1", "a<b>", "&", "0", "www", "3.5", "x@y", "10:30", "[//]", "1_2", "中",
    ];
    let mut transcript = Transcript::default();
    for (text, start) in texts.into_iter().zip(0_u32..) {
        let word = Word::new(text, start.into(), f64::from(start) + 0.5);
        transcript.speaker_mut("A").words.push(word);
    }
    assert_eq!(times(&read(&chat(&transcript))), times(&transcript));
}

#[test]
fn every_speaker_gets_a_code_of_their_own() {
    let text = "Speaker 1: a /\nSpeaker 2: b /\nSP1: c /\nИван: d /\nLee, Ann: e /\n";
    let codes = read(&chat(&untimed(text))).speaker_names();
    assert_eq!(codes, ["SP2", "SP3", "SP1", "SP4", "LEE"]);
}

#[test]
fn a_file_comes_back_as_it_was_by_way_of_a_project() {
    let project = written("json", &read(OWN_FILE));
    assert_eq!(chat(&open("x", project).unwrap().transcript), OWN_FILE);
}

#[test]
fn new_tags_keep_the_codes_and_set_outdated_morphology_aside() {
    let mut transcript = read(OWN_FILE);
    let words = &mut transcript.speakers[0].words;
    words[0].tags.filler = Some(FillerType::DiscourseMarker);
    (words[1].tags.edit, words[1].tags.ip) = (true, true);
    words[4].tags.su = Some(SuType::Statement);
    transcript.speakers[1].words[3].tags.su = Some(SuType::Question);
    assert_eq!(
        body(&transcript),
        "*CHI:\t&-well I [/] (.) I want doggie@c [* s] &=points . [+ imit] •1000_3500•
*CHI:\t<over there> [>] . [+ imit] •3500_4500•
%xoldmor:\tco|well pro|I pro|I v|want n|doggie adv|over adv|there .
%com:\treaches
@G:\tpark
*MOT:\tyou are go(ing) &*CHI:yes home ? •5000_7000•
%mor:\tpro|you aux|be part|go n|home ?
@End
"
    );
    assert_eq!(unparse(&read(&chat(&transcript))), unparse(&transcript));
}

#[test]
fn a_group_does_not_cross_an_edit() {
    let mut transcript = read("@Begin\n*A:\tso <we left> [?] we went .\n");
    let words = &mut transcript.speakers[0].words;
    (words[0].tags.edit, words[1].tags.edit, words[1].tags.ip) = (true, true, true);
    assert_eq!(
        body(&transcript),
        "*A:\t<so we> [//] left [?] we went .\n@End\n"
    );
}

#[test]
fn a_unit_that_spans_two_utterances_leaves_them_apart() {
    let mut transcript =
        read("@Begin\n*A:\twe went .\n%com:\tone\n*B:\tyes .\n*A:\thome .\n%com:\ttwo\n");
    transcript.speakers[0].words[1].tags.su = None;
    let text = chat(&transcript);
    assert!(
        text.ends_with(
            "*A:\twe went +.\n%com:\tone\n*B:\tyes .\n*A:\t+, home .\n%com:\ttwo\n@End\n"
        ),
        "{text}"
    );
    assert_eq!(unparse(&read(&text)), "we went home / | yes /");
    assert_eq!(chat(&read(&text)), text);
}

#[test]
fn aligned_words_get_bullets_and_keep_their_tiers() {
    let mut transcript =
        read("@Begin\n@Media:\tv, audio, unlinked\n*A:\tno [x 2] !\n%mor:\tco|no !\n");
    for (word, start) in transcript.words_mut().zip([2.0, 3.0]) {
        (word.start, word.end, word.timing) = (start, start + 0.5, Timing::Given);
    }
    let ending = "@Media:\tv, audio\n*A:\tno [x 2] ! •2000_3500•\n%wor:\tno •2000_2500• no •3000_3500• !\n%mor:\tco|no !\n@End\n";
    assert!(chat(&transcript).ends_with(ending), "{}", chat(&transcript));
}

#[test]
fn a_renamed_speaker_keeps_their_headers() {
    let mut transcript = read(OWN_FILE);
    transcript.speakers[0].name = "Tom".to_owned();
    let expected = OWN_FILE
        .replace("CHI Target", "CHI Tom Target")
        .replace("CHI", "TOM");
    assert_eq!(
        chat(&transcript).replace("\n\t", " "),
        expected.replace("\n\t", " ")
    );
}

#[test]
fn corrected_words_and_speakers_stay_with_their_tiers() {
    let mut transcript =
        read("@Begin\n*A:\tgonna (.) go .\n%com:\tone\n*A:\tme too .\n%com:\ttwo\n*B:\tfine .\n");
    let moved = transcript.speakers[0].words.split_off(2);
    transcript.speaker_mut("C").words = moved;
    let words = &mut transcript.speakers[0].words;
    words[0].text = "going".to_owned();
    words.insert(
        1,
        Word {
            text: "to".to_owned(),
            ..words[0].clone()
        },
    );
    let mut added = Word {
        set_by: Sources::all(Source::Person),
        timing: Timing::Unknown,
        ..Word::new("bye", 9.0, 9.5)
    };
    added.tags.su = Some(SuType::Statement);
    transcript.speaker_mut("B").words.push(added);
    assert_eq!(
        body(&transcript),
        "*A:\tgoing (.) to go .\n%com:\tone\n*C:\tme too .\n%com:\ttwo\n*B:\tfine .\n*B:\tbye .\n@End\n"
    );
}

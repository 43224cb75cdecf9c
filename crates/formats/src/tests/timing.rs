//! Where words' times come from, and whether that survives being written.

use juncture_transcript::{AlignmentMark, Correction, Edges, Span, Timing, Transcript, Word};

use super::{open, written};

const TYPED: &str = "Ann: we walked alongside it\nBob: did you\n";
const STARTS_TRULY: Timing = Timing::InUtterance(Edges {
    start: true,
    end: false,
});

fn read(name: &str, text: &str) -> Transcript {
    open(name, text).unwrap().transcript
}

fn timings(transcript: &Transcript) -> Vec<Timing> {
    transcript.words().map(Word::timing).collect()
}

fn corrected(mut transcript: Transcript, index: usize, correction: Correction) -> Transcript {
    let span = Span {
        speaker: 0,
        words: index..index + 1,
    };
    correction
        .step(&transcript, &span)
        .unwrap()
        .apply(&mut transcript);
    transcript
}

#[test]
fn only_a_text_without_times_has_unknown_ones() {
    assert_eq!(timings(&read("a.txt", TYPED)), [Timing::Unknown; 6]);
    assert_eq!(
        timings(&read("a.txt", "[0:05] we left")),
        [STARTS_TRULY, Timing::Unknown]
    );
    assert_eq!(
        timings(&read("a.txt", "[0:05] we left\n[0:09] we came")),
        [
            STARTS_TRULY,
            Timing::ESTIMATED,
            STARTS_TRULY,
            Timing::ESTIMATED
        ]
    );
    assert_eq!(
        timings(&read(
            "a.ctm",
            "r A 1 0.2 we\nr A * * all\nr A 2 0.2 left\n"
        )),
        [Timing::Given, Timing::ESTIMATED, Timing::Given]
    );
}

#[test]
fn an_edge_that_a_person_moved_is_theirs() {
    let moved = corrected(read("a.txt", TYPED), 1, Correction::End(0.7));
    assert_eq!(
        timings(&moved)[..3],
        [Timing::Unknown, Timing::Person, Timing::Unknown]
    );
}

#[test]
fn timing_comes_back_from_each_format_with_tags() {
    let split = || Correction::Retype("along side".to_owned());
    let at_the_typical_pace = read("a.stm", "r 1 A 10.0 11.2 we walked alongside it\n");
    for transcript in [
        read("a.txt", TYPED),
        corrected(read("a.txt", TYPED), 2, split()),
        corrected(read("a.txt", "alongside"), 0, split()),
        corrected(read("a.txt", TYPED), 1, Correction::End(0.7)),
        corrected(at_the_typical_pace.clone(), 1, Correction::End(10.7)),
        at_the_typical_pace,
    ] {
        for flag in ["json", "tsv", "csv", "textgrid", "eaf", "rttm"] {
            let mut expected = transcript.clone();
            if ["textgrid", "eaf", "rttm"].contains(&flag) {
                for word in expected.words_mut() {
                    word.change_true_edges(|edges| *edges = Edges::NONE);
                }
            }
            let text = written(flag, &transcript);
            assert_eq!(timings(&read("x", &text)), timings(&expected), "{text}");
        }
    }
}

#[test]
fn timing_is_named_only_where_it_cannot_be_inferred() {
    let typed = read("a.txt", TYPED);
    let moved = corrected(typed.clone(), 1, Correction::End(0.7));
    for flag in ["tsv", "textgrid", "eaf", "rttm"] {
        assert!(!written(flag, &typed).contains("timing"), "{flag}");
        assert!(written(flag, &moved).contains("timing"), "{flag}");
    }
}

#[test]
fn the_aligners_marks_come_back_apart_from_notes() {
    let mut transcript = read("a.txt", TYPED);
    let words = &mut transcript.speakers[0].words;
    words[0].alignment = Some(AlignmentMark::NotHeard);
    words[1].alignment = Some(AlignmentMark::SpeechMissing {
        start: 3.0,
        end: 69.0,
    });
    words[1].note = "loud; ask again".to_owned();
    let remarks = |transcript: &Transcript| {
        Vec::from_iter(
            transcript
                .words()
                .map(|word| (word.note.clone(), word.alignment)),
        )
    };
    for flag in ["json", "textgrid", "eaf"] {
        assert_eq!(
            remarks(&read("x", &written(flag, &transcript))),
            remarks(&transcript),
            "{flag}"
        );
    }
}

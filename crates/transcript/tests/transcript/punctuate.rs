use juncture_formats::parse;
use juncture_transcript::spelling::Case;
use juncture_transcript::{Probs, Writing, *};

fn joined(words: Vec<(usize, String)>) -> String {
    let texts: Vec<String> = words.into_iter().map(|(_, text)| text).collect();
    texts.join(" ")
}

#[test]
fn a_capital_goes_inside_an_opening_quote() {
    let transcript = parse("“home is here /");
    assert_eq!(
        joined(clean_words(&transcript.speakers[0].words)),
        "“Home is here."
    );
}

#[test]
fn a_comma_before_a_filler_goes_with_it_unless_the_sentence_needs_it() {
    let mut transcript = parse("yes { uh } i saw { uh } london's tv's /");
    let words = &mut transcript.speakers[0].words;
    let mut give = |index: usize, comma: bool, clean_comma: bool, case: Option<Case>| {
        let writing = Writing {
            comma,
            clean_comma,
            case,
        };
        words[index].probs = Some(Probs {
            writing: Some(writing),
            ..Probs::default()
        });
    };
    give(0, true, true, None);
    give(1, true, false, None);
    give(3, true, false, None);
    give(4, true, false, None);
    give(5, false, false, Some(Case::Capitalized));
    give(6, true, true, Some(Case::Upper));

    assert_eq!(
        joined(verbatim_words(words)),
        "Yes, uh, I saw, uh, London's TV's."
    );
    assert_eq!(joined(clean_words(words)), "Yes, I saw London's TV's.");
}

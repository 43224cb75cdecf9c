use juncture_formats::parse;
use juncture_transcript::*;

fn check(text: &str, expected: &[EditType]) {
    let words = &parse(text).speakers[0].words;
    let types: Vec<EditType> = (0..words.len())
        .filter_map(|index| edit_type(words, index))
        .collect();
    assert_eq!(types, expected, "{text}");
}

#[test]
fn each_type_is_told_apart() {
    check("( I was ) + { uh } i was glad /", &[EditType::Repetition]);
    check("on ( th- ) + the table /", &[EditType::Repetition]);
    check("( I was ) + she was glad /", &[EditType::Revision]);
    check("it is ( red ) + blue /", &[EditType::Revision]);
    check("( I was very ) + did you hear /?", &[EditType::Restart]);
    check(
        "( or ) + ( or just ) + or else /",
        &[EditType::Complex, EditType::Complex],
    );
}

//! A recording's language, and scripts without spaces.

use crate::harness::{Folder, RunIn, assert_contains, stderr, stdout};

const GERMAN: &str = "A: er kam ähm um acht nach Hause und dann gingen wir alle zusammen in die Stadt um etwas zu essen weil wir hungrig waren";

#[test]
fn the_language_comes_from_the_header_or_the_words_and_a_flag_overrules_both() {
    let folder = Folder::new();
    let chat =
        |code: &str, text: &str| format!("@Begin\n@Languages:\t{code}\n*ANN:\t{text} .\n@End\n");
    for (name, text, expected) in [
        ("a.txt", GERMAN.to_owned(), "German, by the words"),
        ("a.cha", chat("nld, eng", "ja"), "Dutch\n"),
        ("b.cha", chat("eng", &GERMAN[3..]), "German, by the words"),
        (
            "a.vtt",
            "WEBVTT\nLanguage: pt-BR\n\n00:01.000 --> 00:02.000\nsim\n".to_owned(),
            "Portuguese\n",
        ),
        (
            "a.json",
            r#"{"language":"french","segments":[{"start":0,"end":1,"text":"oui"}]}"#.to_owned(),
            "French\n",
        ),
    ] {
        folder.write(name, text);
        assert_contains(
            &stdout(&folder.succeed(&format!("info {name}"))),
            &format!("Language: {expected}"),
        );
    }
    folder.succeed("convert a.cha --language sv -o a.juncture");
    assert_contains(
        &stdout(&folder.succeed("info a.juncture")),
        "Language: Swedish\n",
    );
    assert_contains(
        &stdout(&folder.succeed("convert a.txt --to chat")),
        "@Languages:\tdeu",
    );
    assert_contains(
        &stderr(&folder.attempt("info a.txt --language Germna")),
        "is no language",
    );
}

#[test]
fn the_language_chooses_the_filled_pauses() {
    let folder = Folder::new();
    folder.write("a.txt", GERMAN);
    assert_contains(
        &stdout(&folder.succeed("detect a.txt --to text")),
        "er kam { ähm } um acht",
    );
}

#[test]
fn a_language_that_was_not_learned_is_tagged_with_a_note() {
    let folder = Folder::new();
    // "e" is a filled pause in two of the languages that were learned, and "um" is one in English.
    for (code, text, expected) in [
        (
            "it",
            "siamo andati al al mare e ehm poi siamo tornati a casa",
            "andati ( al ) + al mare e { ehm } poi",
        ),
        (
            "pt",
            "eu comprei um livro e ahn uma rev- uma revista",
            "comprei um livro e { ahn } ( uma rev- ) + uma revista",
        ),
        (
            "ru",
            "мы поехали в в город и э-э потом вернулись домой",
            "поехали ( в ) + в город и { э-э } потом",
        ),
    ] {
        folder.write("a.txt", format!("A: {text}"));
        let done = folder.succeed(&format!("detect a.txt --to text --language {code}"));
        assert_contains(&stdout(&done), expected);
        assert_contains(&stderr(&done), "was not in the model's training data");
    }
}

#[test]
fn text_without_spaces_is_cut_into_words_and_written_without_them() {
    let folder = Folder::new();
    folder.write("a.txt", "A: 嗯，我们昨天去北京。你去过吗？\n");
    assert_contains(
        &stdout(&folder.succeed("detect a.txt --to text")),
        "{ 嗯， } 我们 昨天 去 北京。 /",
    );
    assert_contains(
        &stdout(&folder.succeed("convert a.txt --to clean")),
        "我们昨天去北京。",
    );
    // A corpus's own words stay.
    folder.write("b.txt", "A: 我们 昨天 去 北京大学图书馆 看 书 了 你 呢\n");
    assert_contains(
        &stdout(&folder.succeed("convert b.txt")),
        "\t北京大学图书馆",
    );
}

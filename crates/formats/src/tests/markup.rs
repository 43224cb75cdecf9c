//! What is a word, and which markup becomes a tag.

use super::*;

#[track_caller]
fn says(text: &str, expected: &str) {
    assert_eq!(unparse(&open("a.txt", text).unwrap().transcript), expected);
}

#[test]
fn punctuation_joins_its_word() {
    says("A: ¿ Qué ? oui , bien ...", "¿Qué? oui, bien...");
}

#[test]
fn pauses_noises_and_tags_are_no_words_but_words_inside_them_are() {
    says(
        "A: so (.) we (0.5) left [laughter] <UNSURE>early</UNSURE> <INAUDIBLE_SPEECH/>",
        "so we left early",
    );
    says("A: we left (( I guess )) Mae- --", "we left I guess Mae-");
    says(
        "A: °hh (-) e!XAC!to de_forma (.) <UNSURE>geht_s</UNSURE>",
        "eXACto de forma geht_s",
    );
    says("A: \u{1b}[38;5;71mso\u{1b}[0m **we**", "so we");
    says(
        "A: so <hm> we <br> [CS:es]Pimienta[CS:es]. - Oh - <hes>",
        "so hm we Pimienta. Oh– <hes>",
    );
    says("A: we ⌈went⌉ ↗ home ((coughs))", "we went home");
}

#[test]
fn markup_for_repairs_becomes_tags() {
    says(
        "A: {D Well, } [ I, + {F uh, } we ] left. /",
        "{ Well, } ( I, ) + { uh, } we left. /",
    );
    says(
        "A: we need (a + {F uh} a) table",
        "we need ( a ) + { uh } a table",
    );
    says(
        "$ Child\nC (Um we) we look/ed.",
        "{ Um } ( we ) + we looked. /",
    );
    says(
        "@Begin\n*A:\t&uh no [x 2] &d °dog° ↗ +.\n",
        "{ uh } ( no ) + no d- dog /-",
    );
}

#[test]
fn a_word_table_is_read_as_it_stands() {
    let document = open(
        "a.tsv",
        "start\tend\tword\n1\t2\t[noise]\n2\t3\t\"so\n3\t4\tth[e]-\n",
    )
    .unwrap();
    let texts: Vec<&str> = document
        .transcript
        .words()
        .map(|word| word.text.as_str())
        .collect();
    assert_eq!(texts, ["[noise]", "\"so", "th[e]-"]);
}

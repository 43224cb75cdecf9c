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
    says("A: <foreign>si we left", "si we left");
    says("A: °h[h] (-) so (.) we", "so we");
    says("A: we ⌈went⌉ ↗ home ((coughs))", "we went home");
}

#[test]
fn words_in_brackets_were_said_unless_they_describe_a_noise() {
    for [text, expected] in [
        [
            "I went (she teaches music there) to Bonn",
            "I went (she teaches music there) to Bonn",
        ],
        [
            "we saw it (sightseeing) in Clapham (Lachlan)",
            "we saw it (sightseeing) in Clapham (Lachlan)",
        ],
        [
            "so (both laughing) we (clears his throat) left (long pause)",
            "so we left",
        ],
        [
            "the <Paris> one <went up> there <NOISE> <inaudible>",
            "the Paris one went up there",
        ],
        [
            "so [um], we [Yeah] left [door opens] {er} then",
            "so um, we Yeah left er then",
        ],
        ["il dit <<bonjour>> et part", "il dit bonjour et part"],
        [
            "one<br>two <a href=x>three</a> <!-- check --> it&#8217;s",
            "one two three it’s",
        ],
    ] {
        says(&format!("A: {text}"), expected);
    }
    says(
        "1\n00:00:01,000 --> 00:00:02,000\n<i>he <wen> went <u know></i>\n",
        "he wen went u know",
    );
}

#[test]
fn a_sign_that_is_spoken_is_a_word() {
    says(
        "A: Smith & Sons, and two + two = four",
        "Smith & Sons, and two \\+ two = four",
    );
    says(
        "A: open 24 / 7 and 3 < 5 or me @ home",
        "open 24 \\/ 7 and 3 < 5 or me @ home",
    );
    says(
        "A: it took <3 days for >50% of us",
        "it took <3 days for >50% of us",
    );
    says("A: 87 ℃, in № 38", "87 ℃, in № 38");
    says("A: alors + on part ++ demain", "alors on part demain");
    says("A: so we left =\nB: = at once", "so we left | at once");
}

#[test]
fn a_dash_or_an_ellipsis_without_spaces_parts_words() {
    says(
        "A: I was—we were--they...went…on",
        "I was— we were-- they... went… on",
    );
    says(
        "A: a well-known 1914–18 U.S. site",
        "a well-known 1914–18 U.S. site",
    );
}

#[test]
fn a_zero_is_a_word_unless_it_is_the_whole_turn() {
    says(
        "A: the score was 3 to 0.\nB: 0.\nA: 0 degrees.",
        "the score was 3 to 0. 0 degrees.",
    );
}

#[test]
fn markup_for_repairs_becomes_tags() {
    says(
        "A: {D Well, } [ I, + {F uh, } we ] left. /",
        "{ Well, } ( I, ) + { uh, } we left. /",
    );
    says(
        "A: we went [ to the + to a ] shop",
        "we went ( to the ) + to a shop",
    );
    says("A: we went [laughs + coughs] home", "we went home");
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

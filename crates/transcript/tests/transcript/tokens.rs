use juncture_formats::{parse, unparse};
use juncture_transcript::spelling::*;
use juncture_transcript::{Transcript, Word};

fn symbol(mark: Mark) -> &'static str {
    match mark {
        Mark::None => "",
        Mark::Comma => ",",
        Mark::Break => "…",
        Mark::Stop => ".",
        Mark::Question => "?",
    }
}

/// Compares the tokens of `input`, each followed by the symbol of its mark, with `expected`.
fn check(input: &str, expected: &str) {
    let mut transcript = Transcript::default();
    transcript.speaker_mut("A").words = input.split(' ').map(Word::untimed).collect();
    transcript.arrange();

    let tokens = Tokens::new(&transcript);
    let mut shown = Vec::new();
    for (token, origin) in tokens.transcript.words().zip(&tokens.origins[0]) {
        shown.push(format!("{}{}", token.text, symbol(origin.mark)));
    }
    assert_eq!(shown.join(" "), expected);
}

#[test]
fn case_and_punctuation_come_off() {
    check(
        "Well, “It’s” Dr. Li's-- OK? Yes .",
        "well, it's dr li's… okay? yes.",
    );
}

#[test]
fn sounds_get_one_spelling() {
    check(
        "[UH] %uh Um, <um> %HESITATION hesitation mhm um-hum Mm-hmm.",
        "uh uh uh, uh uh hesitation uh-huh uh-huh uh-huh.",
    );
}

#[test]
fn noises_go_and_contractions_join() {
    check(
        "[noise] i do n't <sil> know (laughs) it 's gon na {breath}",
        "i don't know it's gonna",
    );
}

#[test]
fn each_speaker_has_their_own_habits_and_i_is_no_sign_of_true_case() {
    let tokens = Tokens::new(&parse("A: Hello there, John.\nB: I think I'm in london"));
    assert!(tokens.has_punctuation(0) && tokens.has_true_case(0));
    assert!(!tokens.has_punctuation(1) && !tokens.has_true_case(1));
}

#[test]
fn a_boundary_after_a_noise_is_kept() {
    let transcript = parse("A: ( we <cough> ) + we left <laugh> /? so /");
    let tokens = Tokens::new(&transcript);
    assert_eq!(unparse(&tokens.transcript), "( we ) + we left /? so /");
}

#[test]
fn fragments_keep_their_hyphen() {
    check(
        "th- Th[e]- wh~ &+fr part-time [laughter-yes] the(2)",
        "th- th- wh- fr- part-time yes the",
    );
}

//! Parsing with Chelba and Jelinek's structured language model, as Kahn, Ostendorf and Chelba (2004) do.
//!
//! Words are predicted, tagged and joined from left to right. Each step is conditioned on the exposed heads,
//! which are the labels and headwords of the last two constituents that nothing has been built over yet.

mod derive;
mod head_rules;
mod leaves;
mod model;
mod search;
mod train;

pub use juncture_models::PARSER as BUNDLED;
pub use model::Parser;

#[cfg(test)]
mod tests {
    use juncture_formats::trees::Tree;

    use super::*;

    fn check(parser: &Parser, text: &str, expected: &str) {
        let transcript = juncture_formats::parse(text);
        let tree = parser.parse(&transcript.speakers[0].words).unwrap();
        assert_eq!(tree.to_string(), expected);
    }

    #[test]
    fn a_learned_grammar_parses_a_new_sentence() {
        let texts = [
            "(SU (S (NP (PRP we)) (VP (VBD saw) (NP (DT the) (JJ old) (NN boat)))))",
            "(SU (S (EDITED (NP (PRP we)) (IP +)) (NP (PRP we)) (VP (VBD left))))",
            "(SU (S (EDITED (NP (PRP we)) (IP +)) (NP (PRP we)) (VP (VBD saw) (NP (DT the) (NN boat)))))",
        ];
        let trees: Vec<Tree> = texts
            .repeat(10)
            .into_iter()
            .map(|text| Tree::read(text).unwrap())
            .collect();
        check(
            &Parser::train(&trees, true).unwrap(),
            "( we ) + we saw the old boat /",
            "(SU (S (EDITED (NP (PRP we)) (IP +)) (NP (PRP we)) (VP (VBD saw) (NP (DT the) (JJ old) (NN boat)))))",
        );
    }

    #[test]
    fn the_bundled_parser_splits_a_contraction() {
        check(
            &Parser::read(BUNDLED).unwrap(),
            "it's a big house /",
            "(SU (S (NP (PRP it)) (VP (BES 's) (NP (DT a) (JJ big) (NN house)))))",
        );
    }
}

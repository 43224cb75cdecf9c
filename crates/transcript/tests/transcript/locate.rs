use juncture_formats::parse;
use juncture_transcript::Word;

#[test]
fn a_sweep_finds_what_a_search_finds() {
    let speaker = &parse(&"so ".repeat(200)).speakers[0];
    let mut sweep = speaker.sweep();
    // The times start before the first word, and lie further and further apart.
    for step in 0..30 {
        let time = f64::from(step * step) / 13.0 - 0.1;
        let searched = speaker.at(time).map(|index| &speaker.words[index]);
        assert_eq!(sweep.at(time), searched);
    }
}

#[test]
fn disfluencies_are_cut_unless_another_speaks() {
    let mut transcript = parse("so ( we ) + { uh } we left /");
    assert_eq!(transcript.fluent_spans(), [0.0..0.3, 0.9..f64::MAX]);

    let listener = transcript.speaker_mut("B");
    listener.words.push(Word::new("yes", 0.7, 1.0));
    assert_eq!(transcript.fluent_spans(), [0.0..0.3, 0.7..f64::MAX]);
}

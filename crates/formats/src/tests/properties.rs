//! What holds for any transcript, and for any damage to a file.

use std::path::PathBuf;

use juncture_transcript::{
    BreakType, FillerType, Layer, Marks, Named, Probs, Source, Sources, Unscored, Word, edit_type,
    settle,
};
use proptest::prelude::*;

use super::*;

const AWKWARD_WORDS: [&str; 19] = [
    "a", "uh", "th-", "\"q\"", "<b>", "&amp;", "=1+1", "'=x", "+", "/", "\\", "(", "39,", "sil",
    "é;ʃ", "中", "NA", "/,", "{aside",
];
const SCRAPS: [&str; 24] = [
    "\n",
    " ",
    "\"",
    "-",
    "1e308",
    "NaN",
    "0",
    "99999999999",
    "<",
    ">",
    "[",
    "é",
    "\u{15}",
    ":",
    "\t",
    "*",
    "{",
    "/",
    "<NA>",
    ".",
    ",",
    "(",
    "\\",
    "中",
];

/// The files in `tests/cases/`, in the order of their names.
pub fn cases() -> Vec<(PathBuf, Vec<u8>)> {
    let mut paths =
        juncture_base::files::walk(&juncture_testing::project_file("tests/cases")).unwrap();
    paths.retain(|path| !path.ends_with("CASES.json"));
    paths.sort();
    paths
        .into_iter()
        .map(|path| (path.clone(), std::fs::read(path).unwrap()))
        .collect()
}

#[derive(Debug)]
struct Said {
    text: &'static str,
    speaker: &'static str,
    pause: u32,
    probs: Probs,
    is_corrected: bool,
    marks: Marks,
}

prop_compose! {
    fn said()(
        text in prop::sample::select(&AWKWARD_WORDS[..]),
        speaker in prop::sample::select(&["Ann", "B"][..]),
        pause in 0..3_u32,
        [edit, filler, ip, su] in prop::array::uniform4(0.0_f32..1.0),
        is_corrected in any::<bool>(),
        [clause_break, aside, unscored] in prop::array::uniform3(0..12_usize),
    ) -> Said {
        let probs = Probs { edit, filler: [0.0, filler * 0.7, 0.0], ip, su: [0.0, su * 0.7, 0.0, 0.0], writing: None };
        let marks = Marks {
            clause_break: BreakType::ALL.get(clause_break).copied(),
            aside: aside < 4,
            unscored: Unscored::ALL.get(unscored).copied(),
        };
        Said { text, speaker, pause, probs, is_corrected, marks }
    }
}

fn transcript_of(all_said: Vec<Said>) -> Transcript {
    let mut transcript = Transcript::default();
    let mut milliseconds = 0;
    for said in all_said {
        milliseconds += 100 * said.pause + 250;
        let mut word = Word::new(
            said.text,
            f64::from(milliseconds - 250) / 1000.0,
            f64::from(milliseconds) / 1000.0,
        );
        word.probs = Some(said.probs);
        word.corrected = said.is_corrected;
        word.tags.marks = said.marks;
        transcript.speaker_mut(said.speaker).words.push(word);
    }
    for speaker in &mut transcript.speakers {
        settle(&mut speaker.words);
    }
    for word in transcript.words_mut().filter(|word| word.corrected) {
        word.set_by[Layer::Su] = Source::Person;
        if word.tags.filler.is_some() {
            word.tags.filler = Some(FillerType::DiscourseResponse);
        }
    }
    transcript
}

/// All that the formats with tags keep of each word.
fn essence(transcript: &Transcript) -> Vec<String> {
    let mut lines = Vec::new();
    for (id, word) in transcript.words_with_ids() {
        let speaker = &transcript.speakers[id.speaker];
        let tags: Vec<_> = Layer::ALL
            .iter()
            .map(|&layer| (word.tags.class(layer), word.set_by[layer].is_human()))
            .collect();
        let edit_type = edit_type(&speaker.words, id.index);
        lines.push(format!(
            "{} {} {} {} {tags:?} {edit_type:?} {:?}",
            speaker.name, word.text, word.start, word.end, word.tags.marks
        ));
    }
    lines
}

/// Bracket notation does not say which type a filler is.
fn without_filler_types(mut transcript: Transcript) -> String {
    for word in transcript.words_mut() {
        word.tags.filler = word.tags.filler.and(Some(FillerType::FilledPause));
    }
    unparse(&transcript)
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: prop::test_runner::RngSeed::Fixed(1),
        cases: 150,
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn tags_come_back_whole(transcript in prop::collection::vec(said(), 1..25).prop_map(transcript_of)) {
        let again = |flag: &str| open("x", written(flag, &transcript)).unwrap().transcript;
        for flag in ["tsv", "csv", "textgrid", "eaf", "rttm"] {
            prop_assert_eq!(essence(&again(flag)), essence(&transcript), "{}", flag);
        }
        prop_assert_eq!(&again("json"), &transcript);
        prop_assert_eq!(without_filler_types(again("text")), without_filler_types(transcript.clone()));
        let word = open("x", written_bytes(Format::named("docx-tags").unwrap(), &transcript)).unwrap();
        prop_assert_eq!(without_filler_types(word.transcript), without_filler_types(transcript.clone()));
    }

    /// The second transcript has the words of the first, with other tags. It is written into the first one's file.
    #[test]
    fn chat_keeps_the_four_layers(all_said in prop::collection::vec((said(), said()), 1..25)) {
        let plain = |said: Said| Said { marks: Marks::default(), speaker: if said.speaker == "B" { "B" } else { "A" }, ..said };
        let is_a_word = |said: &Said| !["\"q\"", "<b>", "&amp;", "39,", "/,"].contains(&said.text);
        let versions = all_said.into_iter().filter(|(said, _)| is_a_word(said));
        let retagged = |(said, other): (Said, Said)| (plain(Said { probs: other.probs, ..said }), plain(said));
        let (first, second): (Vec<Said>, Vec<Said>) = versions.map(retagged).unzip();
        prop_assume!(!first.is_empty());

        let [first, mut second] = [first, second].map(transcript_of);
        // An edit cannot reach over the end of an utterance that the file has.
        for (old, new) in first.words().zip(second.words_mut()) {
            new.tags.ip |= new.tags.edit && old.tags.su.is_some();
        }
        let mut original = None;
        for mut transcript in [first, second] {
            // CHAT says only who set a whole layer.
            transcript.words_mut().for_each(|word| word.set_by = Sources::all(Source::Machine));
            transcript.original = original;
            let text = written("chat", &transcript);
            let again = open("x", &text).unwrap().transcript;
            prop_assert_eq!(essence(&again), essence(&transcript), "{}", text);
            original = again.original;
        }
    }
}

/// Files of every format.
fn seeds() -> Vec<(PathBuf, Vec<u8>)> {
    let mut seeds = cases();
    let tagged = parse("A: { well } ( i é ) + i was /\nB: yes /@");
    for format in Format::ALL {
        seeds.push((
            Path::new("x").with_extension(format.extension()),
            written_bytes(*format, &tagged),
        ));
    }
    for [text, _] in texts::SAMPLES.iter().chain(&recognizers::SAMPLES) {
        seeds.push(("x".into(), text.as_bytes().to_vec()));
    }
    let times = [0; 16];
    let binary_grid = [
        &b"ooBinaryFile\x08TextGrid"[..],
        &times,
        b"\x01\0\0\0\x01\x0cIntervalTier\0\x01w",
        &times,
        &[0, 0, 0, 1],
        &times,
        b"\xff\xff\0\x01\0\xe5",
    ];
    seeds.push(("x".into(), binary_grid.concat()));
    seeds
}

fn damage(bytes: &mut Vec<u8>, random: &mut fastrand::Rng) {
    let at = random.usize(0..=bytes.len());
    let lost = random.choice([0, 1, 3, 30]).unwrap();
    let added: Vec<u8> = match random.u8(0..4) {
        0 => Vec::new(),
        1 => vec![random.u8(..)],
        2 => random.choice(SCRAPS).unwrap().into(),
        _ => bytes
            .iter()
            .skip(random.usize(0..=bytes.len()))
            .take(random.usize(0..40))
            .copied()
            .collect(),
    };
    bytes.splice(at..bytes.len().min(at + lost), added);
}

/// `PROPTEST_CASES` makes this a longer fuzzing run.
#[test]
fn damaged_files_are_read_or_refused_and_what_is_read_can_be_written() {
    let runs = std::env::var("PROPTEST_CASES").map_or(3000, |cases| cases.parse().unwrap());
    let seeds = seeds();
    let extensions: Vec<&str> = registry::extensions().collect();
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..runs {
        let (mut path, mut bytes) = random.choice(&seeds).unwrap().clone();
        for _ in 0..random.usize(1..5) {
            damage(&mut bytes, &mut random);
        }
        if random.u8(0..4) == 0 {
            path.set_extension(random.choice(&extensions).unwrap());
        }
        let Ok(Document { transcript, .. }) = from_bytes(&bytes, &path, &Choices::default()) else {
            continue;
        };
        let file = String::from_utf8_lossy(&bytes);
        for word in transcript.words() {
            assert!(
                word.start >= 0.0 && word.start <= word.end && !word.text.trim().is_empty(),
                "{word:?} in {file}"
            );
        }
        written_bytes(*random.choice(Format::ALL).unwrap(), &transcript);
        let reopened = open("x", written("json", &transcript))
            .unwrap_or_else(|error| panic!("{error:#} for {file}"));
        assert!(reopened.transcript == transcript, "{file}");
    }
}

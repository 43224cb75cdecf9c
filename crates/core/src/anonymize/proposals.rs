//! Lists what may be a name, a place or a telling number, for a person to choose from.

use std::collections::{BTreeMap, HashMap};
use std::ops::Range;
use std::path::PathBuf;

use anyhow::Result;
use juncture_base::{Diagnostic, Progress};
use juncture_transcript::spelling::{Case, Tokens, normalize, without_marks};
use juncture_transcript::{Transcript, Word, WordId, text_of};

use super::inputs::Inputs;
use super::masks::{named_words, sure_time};
use super::pseudonyms::{Kind, Pseudonyms, is_a_number, is_generic};
use super::tokens::folded;

/// These have capitals, and name nobody.
const COMMON_CAPITALS: &str = "i im ive ill id okay yeah yep alright wow uh uhhuh huhuh hm ah oh monday tuesday wednesday thursday friday saturday \
    sunday english god tv mr mrs ms dr";
/// Labels for speakers and annotators that name nobody.
const ROLES: &str = "speaker spk interviewer interviewee participant respondent patient doctor unknown child mother father \
    investigator moderator teacher student int inv par chi mot fat";
/// The word after one of these is likely a name, whatever its case.
const NAME_CUES: [&str; 8] = [
    "my name is",
    "my names",
    "her name is",
    "his name is",
    "mr",
    "mrs",
    "ms",
    "dr",
];
/// A name after one of these is likely a place.
const PLACE_CUES: &str = "in from at near around outside";
const PLACE_WORDS: &str = "street road avenue lane drive square city county park hospital clinic school college university island";
/// A number with fewer digits or words is more likely an age, a dose or a count.
const FEWEST_DIGITS: usize = 4;
const FEWEST_NUMBER_WORDS: usize = 3;
const CONTEXT_WORDS: usize = 5;
/// This many seconds are played on each side of a name.
const CONTEXT_SECONDS: f64 = 0.8;

#[derive(Clone, Debug, PartialEq)]
pub struct Proposal {
    pub text: String,
    pub kind: Kind,
    /// Where it is said. A speaker's label may be said nowhere.
    pub occurrences: Vec<Occurrence>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Occurrence {
    /// The words around it.
    pub context: String,
    pub audio: Vec<PathBuf>,
    /// What to play in order to hear it, if that is known.
    pub time: Option<Range<f64>>,
}

impl Occurrence {
    fn of(transcript: &Transcript, speaker: usize, run: Range<usize>, audio: &[PathBuf]) -> Self {
        let words = &transcript.speakers[speaker].words;
        let [first, last] =
            [run.start, run.end - 1].map(|index| sure_time(transcript, WordId { speaker, index }));
        let around =
            run.start.saturating_sub(CONTEXT_WORDS)..words.len().min(run.end + CONTEXT_WORDS);
        Self {
            context: text_of(&words[around]),
            audio: audio.to_vec(),
            time: first
                .zip(last)
                .map(|(first, last)| first.start - CONTEXT_SECONDS..last.end + CONTEXT_SECONDS),
        }
    }
}

/// The names that a person has `added`, and then the proposals by their kind and their spelling. Beside them is why some
/// files could not be read.
pub fn propose(
    inputs: &Inputs,
    added: &[String],
    progress: &Progress,
) -> Result<(Vec<Proposal>, Vec<Diagnostic>)> {
    let mut added = Vec::from_iter(added.iter().map(|text| Proposal {
        text: text.clone(),
        kind: Kind::of(text),
        occurrences: Vec::new(),
    }));
    let mut found = Found::default();
    let mut failures = Vec::new();
    progress.begin("Looking for names", inputs.files.len());
    for file in inputs.files {
        match inputs.work.open(&file.path, inputs.options) {
            Ok(recording) => {
                found.add(recording.transcript(), recording.audio_paths())?;
                for proposal in &mut added {
                    find_occurrences(proposal, recording.transcript(), recording.audio_paths())?;
                }
            }
            Err(error) => failures.push(Diagnostic::from_error(&error)),
        }
        progress.advance(1)?;
    }
    let Found {
        proposals,
        in_small_letters,
    } = found;
    // A word that is mostly written in small letters has its capital from a sentence's start.
    let is_likely = |(letters, proposal): &(String, Proposal)| {
        proposal.occurrences.is_empty()
            || in_small_letters
                .get(letters)
                .is_none_or(|&count| count <= proposal.occurrences.len())
    };
    let mut proposals: Vec<Proposal> = proposals
        .into_iter()
        .filter(is_likely)
        .filter(|(letters, _)| added.iter().all(|own| folded(&own.text) != *letters))
        .map(|(_, proposal)| proposal)
        .collect();
    proposals.sort_by_key(|proposal| proposal.kind);
    added.extend(proposals);
    Ok((added, failures))
}

fn find_occurrences(
    proposal: &mut Proposal,
    transcript: &Transcript,
    audio: &[PathBuf],
) -> Result<()> {
    let mut name = Pseudonyms::default();
    name.add(&proposal.text, proposal.kind)?;
    let ids = named_words(transcript, &name);
    for run in ids.chunk_by(|a, b| (a.speaker, a.index + 1) == (b.speaker, b.index)) {
        let WordId { speaker, index } = run[0];
        proposal.occurrences.push(Occurrence::of(
            transcript,
            speaker,
            index..index + run.len(),
            audio,
        ));
    }
    Ok(())
}

#[derive(Default)]
struct Found {
    /// By their letters.
    proposals: BTreeMap<String, Proposal>,
    /// How often each word stands without being taken for a name.
    in_small_letters: HashMap<String, usize>,
}

fn is_among(list: &str, letters: &str) -> bool {
    list.split(' ').any(|word| word == letters)
}

/// A word without its punctuation and its possessive.
fn bare(word: &Word) -> &str {
    without_marks(&word.text)
        .trim_end_matches("'s")
        .trim_end_matches("’s")
}

impl Found {
    fn proposal(&mut self, text: &str, kind: Kind) -> &mut Proposal {
        let new = || Proposal {
            text: text.to_owned(),
            kind,
            occurrences: Vec::new(),
        };
        let proposal = self.proposals.entry(folded(text)).or_insert_with(new);
        proposal.kind = proposal.kind.max(kind);
        proposal
    }

    fn add(&mut self, transcript: &Transcript, audio: &[PathBuf]) -> Result<()> {
        let annotators = transcript
            .annotators
            .all()
            .iter()
            .map(|annotator| &annotator.name);
        for label in transcript
            .speakers
            .iter()
            .map(|speaker| &speaker.name)
            .chain(annotators)
        {
            let mut words = label.split(|c: char| !c.is_alphabetic()).map(folded);
            if words.any(|word| word.len() > 2 && !is_among(ROLES, &word)) {
                self.proposal(label, Kind::Name);
            }
        }

        let cased = as_the_model_would_write(transcript)?;
        let capitals = transcript
            .words()
            .filter(|word| Case::of(&word.text) != Case::Lower)
            .count();
        let tokens = Tokens::new(transcript);
        let has_true_case =
            (0..transcript.speakers.len()).any(|speaker| tokens.has_true_case(speaker));
        for (speaker, (side, cased)) in transcript.speakers.iter().zip(&cased.speakers).enumerate()
        {
            let words = &side.words;
            let kinds: Vec<Option<Kind>> = (0..words.len())
                .map(|index| kind_at(words, index, &cased.words[index], has_true_case))
                .collect();
            let mut first = 0;
            while first < words.len() {
                let goes_on = |&next: &usize| {
                    kinds[next] == kinds[first]
                        && (kinds[first] == Some(Kind::Number)
                            || bare(&words[next - 1]) == words[next - 1].text)
                };
                let end = (first + 1..words.len())
                    .take_while(|next| kinds[first].is_some() && goes_on(next))
                    .last()
                    .unwrap_or(first)
                    + 1;
                match kinds[first].and_then(|kind| kind_of_run(words, first..end, kind)) {
                    Some(kind) => {
                        let text = Vec::from_iter(words[first..end].iter().map(bare)).join(" ");
                        let occurrence = Occurrence::of(transcript, speaker, first..end, audio);
                        self.proposal(&text, kind).occurrences.push(occurrence);
                    }
                    None if Case::of(&words[first].text) == Case::Lower && capitals > 0 => {
                        *self
                            .in_small_letters
                            .entry(folded(bare(&words[first])))
                            .or_default() += 1;
                    }
                    None => {}
                }
                first = end;
            }
        }
        Ok(())
    }
}

/// The words in small letters, with the capitals that a model gives them wherever they stand in their sentence.
fn as_the_model_would_write(transcript: &Transcript) -> Result<Transcript> {
    let mut small = transcript.clone();
    for word in small.words_mut() {
        word.text = word.text.to_lowercase();
        word.probs = None;
    }
    Ok(juncture_detect::with_writing(&small, &Progress::none())?.into_owned())
}

/// Whether a word may be part of a name or of a number.
fn kind_at(words: &[Word], index: usize, by_the_model: &Word, has_true_case: bool) -> Option<Kind> {
    let word = &words[index];
    let letters = folded(&normalize(bare(word)).spelling?);
    if letters.starts_with(char::is_numeric) || is_a_number(&letters) {
        return Some(Kind::Number);
    }
    if word.is_fragment() || is_among(COMMON_CAPITALS, &letters) || letters.ends_with("days") {
        return None;
    }
    let follows = |cue: &&str| {
        let before = &words[index.saturating_sub(cue.split(' ').count())..index];
        before
            .iter()
            .map(|word| folded(&word.text))
            .eq(cue.split(' '))
    };
    let opens_sentence = words[..index].last().is_none_or(|previous| {
        previous.tags.su.is_some()
            || previous.text.ends_with(['.', '?', '!', '…', '-', '—'])
            || previous.true_edges().end
            || word.start - previous.end > 1.0
    });
    let has_a_capital = Case::of(&word.text) != Case::Lower;
    let gets_one = by_the_model
        .probs
        .and_then(|probs| probs.writing?.case)
        .is_some_and(|case| case == Case::Capitalized);
    let is_proper = if has_true_case {
        has_a_capital && (gets_one || !opens_sentence)
    } else {
        gets_one
    };
    (is_proper || NAME_CUES.iter().any(follows)).then_some(Kind::Name)
}

fn kind_of_run(words: &[Word], run: Range<usize>, kind: Kind) -> Option<Kind> {
    let letters: Vec<String> = words[run.clone()]
        .iter()
        .map(|word| folded(bare(word)))
        .collect();
    if kind == Kind::Number {
        let digits = letters.concat().chars().filter(|c| c.is_numeric()).count();
        let said = letters.iter().filter(|word| *word != "oh").count();
        return (digits >= FEWEST_DIGITS + run.len() - 1 || said >= FEWEST_NUMBER_WORDS)
            .then_some(kind);
    }
    let is_a_place = words[..run.start]
        .last()
        .is_some_and(|before| is_among(PLACE_CUES, &folded(&before.text)))
        || letters.iter().any(|word| is_among(PLACE_WORDS, word));
    (!letters.iter().all(|word| is_generic(word))).then_some(if is_a_place {
        Kind::Place
    } else {
        Kind::Name
    })
}

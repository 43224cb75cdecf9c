//! Times words in the scripts whose letters tell the English aligner little. The recognizer writes and times what it
//! hears, and each word takes the time of the letters that match its own.

use std::ops::Range;
use std::path::Path;

use any_ascii::any_ascii_char;
use anyhow::Result;
use juncture_audio::Audio;
use juncture_base::Progress;
use juncture_transcript::spelling::normalize;
use juncture_transcript::{Transcript, Word, diff, numbered};
use similar::DiffTag;

use super::aligner::{Outcome, Run, TimedWord, fit_unmeasured};
use crate::networks::vocabulary::knows;
use crate::store::Size;
use crate::transcribe::{Part, Transcribing, transcribe};

pub const SIZE: Size = Size::Turbo;
/// Unicode has the Latin, Greek, Cyrillic and Armenian alphabets before this, and more Latin and Greek in the range.
const FIRST_HEBREW: char = '\u{590}';
const MORE_LATIN_AND_GREEK: Range<char> = '\u{1e00}'..'\u{2000}';
/// Up to this many letters that were written otherwise, such as a number in words, take the time of what was written.
const MOST_REPLACED_LETTERS: usize = 24;
/// So many words in a row without a place were not said. Fewer may only have been missed.
const FEWEST_UNSAID: usize = 4;

/// Whether most letters are of a script that writes syllables, meanings or few vowels, in a language that the
/// recognizer knows.
pub fn needs_recognizer(transcript: &Transcript) -> bool {
    let letters = transcript.words().flat_map(|word| word.text.chars());
    let is_of_an_alphabet =
        |letter: &char| *letter < FIRST_HEBREW || MORE_LATIN_AND_GREEK.contains(letter);
    let (alphabetic, other): (Vec<char>, Vec<char>) = letters
        .filter(|letter| letter.is_alphabetic())
        .partition(is_of_an_alphabet);
    other.len() > alphabetic.len() && knows(transcript.language())
}

/// What the recognizer hears, with one speaker for each microphone.
pub fn recognize(
    transcript: &Transcript,
    audio: &Audio,
    models: &Path,
    progress: &Progress,
) -> Result<Transcript> {
    let whole = 0.0..audio.seconds();
    let choices = Transcribing {
        language: Some(transcript.language()),
        size: Some(SIZE),
        part: Some(Part {
            channel: None,
            stretches: vec![whole],
        }),
        ..Transcribing::default()
    };
    Ok(transcribe(audio, models, &choices, progress, |_, _| ())?.transcript)
}

/// The recognized letters of one channel, in order of time.
pub struct RecognizedLetters {
    sounds: Vec<&'static str>,
    times: Vec<Range<f64>>,
}

impl RecognizedLetters {
    /// A channel that got no words of its own takes those of all.
    pub fn on(channel: Option<usize>, recognized: &Transcript, audio: &Audio) -> Self {
        let channels = recognized.channels(audio.channels());
        let counts = |speaker: usize| channels[speaker] == channel || !channels.contains(&channel);
        let own = recognized
            .words_with_ids()
            .filter(|(id, _)| counts(id.speaker));
        Self::of(own.map(|(_, word)| word).collect())
    }

    fn of(mut words: Vec<&Word>) -> Self {
        words.sort_by(|a, b| a.start.total_cmp(&b.start));
        let (mut sounds, mut times) = (Vec::new(), Vec::new());
        for word in words {
            let own = sounds_of(word);
            let time = word.start..word.end;
            times.extend((0..own.len()).map(|place| share_of(&time, place, own.len())));
            sounds.extend(own);
        }
        Self { sounds, times }
    }

    pub fn starts(&self) -> Vec<f64> {
        self.times.iter().map(|time| time.start).collect()
    }

    pub fn time_run(&self, run: &Run) -> Vec<TimedWord> {
        let spellings = Vec::from_iter(run.words.iter().map(|(_, word)| sounds_of(word)));
        let mut places = self.place(&spellings.concat(), &run.time).into_iter();
        let mut timed_words = Vec::new();
        for (&(id, word), spelling) in run.words.iter().zip(&spellings) {
            let own = Vec::from_iter(places.by_ref().take(spelling.len()).flatten());
            let same = own.iter().filter(|place| place.is_same).count();
            let (time, outcome) = match (own.first(), own.last()) {
                (Some(first), Some(last)) if same > 0 => {
                    (first.time.start..last.time.end, Outcome::Heard)
                }
                (Some(first), Some(last)) => (first.time.start..last.time.end, Outcome::Squeezed),
                _ => (word.start..word.end, Outcome::Unspelled),
            };
            let fit = (!spelling.is_empty()).then(|| same as f32 / spelling.len() as f32);
            timed_words.push(TimedWord {
                id,
                time,
                outcome,
                fit,
                phones: Vec::new(),
            });
        }
        for unplaced in timed_words.split_mut(|word| word.outcome.is_measured()) {
            if unplaced.len() >= FEWEST_UNSAID {
                unplaced
                    .iter_mut()
                    .for_each(|word| word.outcome = Outcome::Unsaid);
            }
        }
        fit_unmeasured(&mut timed_words, run);
        timed_words
    }

    /// Where each of a text's letters is said, among the letters that were recognized `within` some seconds.
    fn place(&self, text: &[&'static str], within: &Range<f64>) -> Vec<Option<Place>> {
        let [first, end] = [within.start, within.end]
            .map(|edge| self.times.partition_point(|time| time.start < edge));
        let in_lower_case =
            |sounds: &[&str]| sounds.iter().map(|sound| sound.to_lowercase()).collect();
        let [written, heard] = numbered([text, &self.sounds[first..end]].map(in_lower_case));

        let mut places = vec![None; text.len()];
        for step in diff(&written, &heard) {
            let (letters, times) = (step.old_range(), &self.times[first..end][step.new_range()]);
            let is_same = step.tag() == DiffTag::Equal;
            let is_replaced = step.tag() == DiffTag::Replace
                && letters.len().max(times.len()) <= MOST_REPLACED_LETTERS;
            if !is_same && !is_replaced {
                continue;
            }
            let count = letters.len();
            for (place, letter) in letters.enumerate() {
                // Each recognized letter is cut into `count` parts, and each written one takes as many as there are letters.
                let part = |number: usize| share_of(&times[number / count], number % count, count);
                let time = part(place * times.len()).start..part((place + 1) * times.len() - 1).end;
                places[letter] = Some(Place { time, is_same });
            }
        }
        places
    }
}

#[derive(Clone)]
struct Place {
    time: Range<f64>,
    /// Whether the recognizer wrote the same letter there.
    is_same: bool,
}

/// Each letter of a word in Latin letters, so that two which sound alike match. A noise has none.
fn sounds_of(word: &Word) -> Vec<&'static str> {
    let spelling = normalize(&word.text).spelling.unwrap_or_default();
    let letters = spelling.chars().filter(|letter| letter.is_alphanumeric());
    letters.map(any_ascii_char).collect()
}

fn share_of(time: &Range<f64>, place: usize, count: usize) -> Range<f64> {
    let edge = |place: usize| time.start + (time.end - time.start) * place as f64 / count as f64;
    edge(place)..edge(place + 1)
}

#[cfg(test)]
mod tests {
    use juncture_formats::parse;

    use super::*;

    #[test]
    fn words_take_the_times_of_their_letters_however_the_recognizer_cut_and_wrote_them() {
        let recognized = [
            ("他们", 1.0, 1.4),
            ("有", 1.4, 1.6),
            ("25", 2.0, 2.6),
            ("本書。", 2.6, 3.0),
        ];
        let recognized = recognized.map(|(text, start, end)| Word::new(text, start, end));
        let transcript = parse("她 们 有 二十五 本 书 啊");
        let run = Run {
            words: transcript.words_with_ids().collect(),
            time: 0.0..10.0,
            has_given_times: false,
        };
        let timed = RecognizedLetters::of(recognized.iter().collect()).time_run(&run);
        let tenths = |word: &TimedWord| {
            [word.time.start, word.time.end].map(|time| (time * 10.0).round() as u32)
        };
        assert_eq!(
            Vec::from_iter(timed[..6].iter().map(tenths)),
            [[10, 12], [12, 14], [14, 16], [20, 26], [26, 28], [28, 30]]
        );
        assert!(timed[3].outcome == Outcome::Squeezed && !timed[6].outcome.is_measured());
    }

    #[test]
    fn only_scripts_without_a_full_alphabet_need_the_recognizer() {
        for (text, expected) in [
            ("我们 昨天 去 了 Bonn", true),
            ("אנחנו נוסעים מחר לירושלים עם הילדים", true),
            ("мы вчера ездили в город", false),
            ("chúng tôi đã về", false),
        ] {
            assert_eq!(needs_recognizer(&parse(text)), expected, "{text}");
        }
    }
}

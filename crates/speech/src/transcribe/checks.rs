//! Checks what Whisper wrote against the sound. Whisper writes fillers that nobody said, and loses count of repeats.

use std::ops::Range;

use juncture_prosody::Activity;
use juncture_transcript::Language;
use juncture_transcript::spelling::{Case, Mark, as_latin_mark, normalize, written_syllables};

use super::timing::{Found, Timer};
use super::written::WrittenWord;

/// A word has no place of its own in the sound if less than this share of its attention lies where it was put.
const LEAST_ATTENTION: f32 = 0.05;
/// A filled pause has at least this many seconds of voice. It also has a shortest length.
const FILLER_VOICE: f64 = 0.05;
const FILLER_ROOM: f64 = 0.1;
/// Any other word without a place is given up only if it is less probable than this.
const DOUBTFUL_LOG_PROBABILITY: f32 = -0.7;
/// Repeats of up to this many words are looked for.
const LONGEST_PHRASE: usize = 12;
/// From this many repeats on, their number is taken from the sound and not from Whisper.
const SUSPECT_REPEATS: usize = 4;
/// These words are followed by a comma even when no filler comes next.
const RESPONSES: [&str; 8] = ["yes", "yeah", "yep", "no", "okay", "oh", "well", "right"];

/// Times the words, and drops those that the sound does not confirm.
pub fn confirmed(
    mut words: Vec<WrittenWord>,
    timer: &Timer,
    activity: &Activity,
    language: Language,
) -> Vec<Found> {
    loop {
        let found = timer.time(&words);
        let mut is_invented: Vec<bool> = found
            .iter()
            .map(|word| is_invented(word, activity, language))
            .collect();
        for run in repeats(found.iter().map(|word| word.text.as_str())) {
            for phrase in run.phrases() {
                let attention: f32 = found[phrase.clone()]
                    .iter()
                    .map(|word| word.attention)
                    .sum();
                if attention < LEAST_ATTENTION * phrase.len() as f32 {
                    is_invented[phrase].fill(true);
                }
            }
        }
        if !is_invented.contains(&true) {
            let mut found = recounted(found, activity);
            drop_commas_before_fillers(&mut found, language);
            return found;
        }
        // The remaining words are timed again, and may take the time that the dropped ones had.
        for index in (0..found.len()).rev().filter(|&index| is_invented[index]) {
            remove(&mut words, index);
        }
    }
}

fn is_invented(word: &Found, activity: &Activity, language: Language) -> bool {
    let has_place = word.attention >= LEAST_ATTENTION;
    if !language.hesitates(&word.text) {
        return !has_place && word.log_probability < DOUBTFUL_LOG_PROBABILITY;
    }
    let has_room = word.time.end - word.time.start >= FILLER_ROOM;
    !(has_place && has_room && activity.voiced_seconds(&word.time) >= FILLER_VOICE)
}

fn is_a_comma(mark: char) -> bool {
    as_latin_mark(mark) == ','
}

fn spelling(word: &Found) -> Option<String> {
    normalize(&word.text).spelling
}

/// Takes a word out. Its neighbours get the capital or the sentence's end that it had.
fn remove(words: &mut Vec<WrittenWord>, index: usize) {
    let ends_sentence = |text: &str| matches!(normalize(text).mark, Mark::Stop | Mark::Question);
    let gone = words.remove(index).text;
    let (before, after) = words.split_at_mut(index);
    match before.last_mut() {
        Some(previous) if !ends_sentence(&previous.text) => {
            if ends_sentence(&gone) {
                previous.text = previous.text.trim_end_matches(is_a_comma).to_owned();
                previous.text.extend(gone.chars().last());
            }
        }
        _ => {
            if let Some(next) = after.first_mut()
                && Case::of(&next.text) == Case::Lower
                && Case::of(&gone) != Case::Lower
            {
                next.text = Case::Capitalized.apply(&next.text);
            }
        }
    }
}

/// The model copies its prompt's commas around each filler, and the first would stay in the clean text.
fn drop_commas_before_fillers(words: &mut [Found], language: Language) {
    for index in 1..words.len() {
        let before = &words[index - 1];
        let needs_comma = language.hesitates(&before.text)
            || spelling(before).is_some_and(|word| RESPONSES.contains(&word.as_str()));
        if language.hesitates(&words[index].text) && !needs_comma {
            words[index - 1].text = before.text.trim_end_matches(is_a_comma).to_owned();
        }
    }
}

/// Where a word of one syllable comes again and again, gives it as many repeats as the sound has syllables.
fn recounted(mut words: Vec<Found>, activity: &Activity) -> Vec<Found> {
    for run in repeats(words.iter().map(|word| word.text.as_str()))
        .into_iter()
        .rev()
    {
        let (first, last) = (&words[run.words.start], &words[run.words.end - 1]);
        if run.phrase_length > 1 || written_syllables(&first.text, true) > 1 {
            continue;
        }
        let time = first.time.start..last.time.end;
        let syllables = activity.syllables(&time);
        // A word that is written once too seldom does less harm than one that was not said.
        if syllables.len() <= run.words.len() {
            continue;
        }

        let middle = &words[run.words.start + 1];
        let mut counted = vec![middle.clone(); syllables.len()];
        counted[0].text = first.text.clone();
        counted[syllables.len() - 1].text = last.text.clone();
        for (word, syllable) in counted.iter_mut().zip(syllables) {
            word.time = syllable;
        }
        words.splice(run.words, counted);
    }
    words
}

/// A phrase that comes several times in a row.
pub struct Run {
    pub words: Range<usize>,
    phrase_length: usize,
}

impl Run {
    fn phrases(&self) -> impl Iterator<Item = Range<usize>> {
        let firsts = self.words.clone().step_by(self.phrase_length);
        firsts.map(|first| first..first + self.phrase_length)
    }
}

/// The runs of at least [`SUSPECT_REPEATS`].
pub fn repeats<'a>(words: impl Iterator<Item = &'a str>) -> Vec<Run> {
    let spellings: Vec<Option<String>> = words.map(|word| normalize(word).spelling).collect();
    let run_at = |first: usize, phrase_length: usize| {
        let rest = &spellings[first..];
        let phrases = rest.chunks_exact(phrase_length);
        let count = phrases
            .take_while(|phrase| rest.starts_with(phrase))
            .count();
        let words = first..first + count * phrase_length;
        (count >= SUSPECT_REPEATS).then_some(Run {
            words,
            phrase_length,
        })
    };

    let mut runs = Vec::new();
    let mut first = 0;
    while first < spellings.len() {
        let run = (1..=LONGEST_PHRASE).find_map(|length| run_at(first, length));
        first = run.as_ref().map_or(first + 1, |run| run.words.end);
        runs.extend(run);
    }
    runs
}

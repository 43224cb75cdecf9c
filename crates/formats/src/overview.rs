//! A transcript at a glance, so that a person can see whether it was read right.

use juncture_transcript::{Speaker, Transcript};

use super::text::format_seconds;

const FIRST_WORDS: usize = 10;

pub struct SpeakerOverview<'a> {
    pub name: &'a str,
    pub word_count: usize,
    pub first_words: String,
}

pub fn speakers(transcript: &Transcript) -> impl Iterator<Item = SpeakerOverview<'_>> {
    transcript.speakers.iter().map(|speaker| SpeakerOverview {
        name: &speaker.name,
        word_count: speaker.words.len(),
        first_words: first_words(speaker),
    })
}

fn first_words(speaker: &Speaker) -> String {
    let firsts = speaker.words.iter().take(FIRST_WORDS);
    let mut texts: Vec<&str> = firsts.map(|word| word.text.as_str()).collect();
    if speaker.words.len() > FIRST_WORDS {
        texts.push("…");
    }
    texts.join(" ").replace(char::is_control, " ")
}

/// Which words have times of their own, and what the times span.
pub fn times(transcript: &Transcript) -> String {
    let all = transcript.word_count();
    let estimated = transcript
        .words()
        .filter(|word| word.is_estimated())
        .count();
    let kind = match estimated {
        0 => "each word has its own".to_owned(),
        _ if estimated == all => {
            "all are estimated, since the file times no single words".to_owned()
        }
        _ => format!(
            "{} words have their own, and {estimated} are estimated",
            all - estimated
        ),
    };
    let start = transcript
        .words()
        .map(|word| word.start)
        .reduce(f64::min)
        .unwrap_or(0.0);
    let end = transcript.words().map(|word| word.end).fold(0.0, f64::max);
    format!(
        "{kind}; they run from {} to {} s",
        format_seconds(start),
        format_seconds(end)
    )
}

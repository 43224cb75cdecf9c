//! Transcribes the speech on one microphone piece by piece, and then tries again on what was left without words.

use std::ops::Range;

use anyhow::Result;
use juncture_audio::Audio;
use juncture_base::Progress;
use juncture_transcript::spelling::normalize;
use juncture_transcript::{Word, to_millisecond};

use super::checks;
use super::microphones::{Microphone, Microphones};
use super::pieces::{self, Piece};
use super::recognizer::{Recognizer, Style, Task};
use super::timing::Timer;
use crate::loudness::Loudness;
use crate::workers;

pub const FIRST_PIECE_SECONDS: usize = 29;
/// Speech that has no words yet is decoded with each of these settings in turn.
const ATTEMPTS: [Attempt; 3] = [
    Attempt {
        stage: "Transcribing",
        style: Style::Verbatim,
        piece_seconds: FIRST_PIECE_SECONDS,
    },
    Attempt {
        stage: "Listening again",
        style: Style::Plain,
        piece_seconds: 20,
    },
    Attempt {
        stage: "Listening again",
        style: Style::Plain,
        piece_seconds: 7,
    },
];
/// Speech without words is decoded again if it has this many seconds of voice. The user is told if that much remains.
const MISSED_VOICE: f64 = 0.8;
/// Suspect repeats are heard again with up to this many seconds of the sound without words around them.
const AROUND_REPEATS: f64 = 1.0;
/// They are heard in pieces of this length, since in a longer one the model may stick again.
const REPEATS_PIECE_SECONDS: usize = 4;
/// Words for a whisper are believed if there is one for this many of its syllables. Whisper gives a noise a short phrase.
const MOST_SYLLABLES_A_WORD: usize = 3;

struct Attempt {
    stage: &'static str,
    style: Style,
    /// The length of the longest piece.
    piece_seconds: usize,
}

pub struct ChannelTranscriber<'a> {
    pub recognizer: &'a Recognizer,
    pub task: &'a Task,
    pub audio: &'a Audio,
    pub microphones: &'a Microphones,
    pub microphone: &'a Microphone,
    pub progress: &'a Progress,
}

pub struct Recognized {
    /// The recognized words, in order of time.
    pub words: Vec<Word>,
    /// The stretches of voice for which no words were recognized.
    pub missed: Vec<Range<f64>>,
}

impl ChannelTranscriber<'_> {
    /// Transcribes some stretches of speech, and then tries again where the model skipped speech or stopped early.
    pub fn transcribe(
        &self,
        speech: Vec<Range<f64>>,
        mut show: impl FnMut(&[Word]),
    ) -> Result<Recognized> {
        let mut heard = Recognized {
            words: Vec::new(),
            missed: speech,
        };
        for Attempt {
            stage,
            style,
            piece_seconds,
        } in ATTEMPTS
        {
            let pieces = pieces::pack(&heard.missed, piece_seconds, &self.microphone.activity);
            self.progress.begin(stage, pieces.len());
            let mut fresh = Vec::new();
            let take = |words: Vec<Word>| {
                show(&words);
                fresh.extend(words);
            };
            let hear = |piece: &Piece| {
                let mut words = self.hear(piece, style)?;
                self.check_repeats(&mut words, piece)?;
                self.progress.advance(1)?;
                Ok(words)
            };
            workers::in_order(&pieces, hear, take)?;

            heard.missed = self.without_words(&heard.missed, &fresh);
            heard.words.extend(fresh);
        }
        heard.words.sort_by(|a, b| a.start.total_cmp(&b.start));
        Ok(heard)
    }

    /// Adds the words of whispering, which has no voice. `may_hold_words` says where to look.
    pub fn add_whispers(
        &self,
        words: &mut Vec<Word>,
        may_hold_words: impl Fn(&Range<f64>) -> bool,
    ) -> Result<()> {
        let activity = &self.microphone.activity;
        let spoken: Vec<Range<f64>> = words.iter().map(|word| word.start..word.end).collect();
        let mut whispers = activity.whispers(&spoken);
        whispers.retain(|(time, _)| {
            may_hold_words(time) && self.microphones.is_own(self.microphone, time)
        });
        self.progress
            .begin("Listening for whispers", whispers.len());
        let hear = |(time, syllables): &(Range<f64>, usize)| {
            let found = self.hear_plainly(time, FIRST_PIECE_SECONDS)?;
            self.progress.advance(1)?;
            Ok(
                if found.len() * MOST_SYLLABLES_A_WORD >= *syllables && found.len() > 2 {
                    found
                } else {
                    Vec::new()
                },
            )
        };
        workers::in_order(&whispers, hear, |found| words.extend(found))?;
        words.sort_by(|a, b| a.start.total_cmp(&b.start));
        Ok(())
    }

    /// The model can stick on a word while the speaker goes on. So a long run of repeats is heard
    /// again without the prompt, and gives way if that finds mostly other words.
    fn check_repeats(&self, words: &mut Vec<Word>, piece: &Piece) -> Result<()> {
        for run in checks::repeats(words.iter().map(|word| word.text.as_str()))
            .into_iter()
            .rev()
        {
            let repeated = &words[run.words.clone()];
            let earliest = words[..run.words.start]
                .last()
                .map_or(piece.time_of(0).start, |before| before.end);
            let latest = words
                .get(run.words.end)
                .map_or(piece.time_of(piece.frames.len() - 1).end, |after| {
                    after.start
                });
            let time = earliest.max(repeated[0].start - AROUND_REPEATS)
                ..latest.min(repeated[repeated.len() - 1].end + AROUND_REPEATS);
            let again = self.hear_plainly(&time, REPEATS_PIECE_SECONDS)?;
            let is_new = |word: &&Word| {
                repeated
                    .iter()
                    .all(|old| normalize(&old.text).spelling != normalize(&word.text).spelling)
            };
            if 2 * again.iter().filter(is_new).count() > again.len().max(2) {
                words.splice(run.words, again);
            }
        }
        Ok(())
    }

    fn hear_plainly(&self, time: &Range<f64>, piece_seconds: usize) -> Result<Vec<Word>> {
        let mut words = Vec::new();
        for piece in pieces::pack(
            std::slice::from_ref(time),
            piece_seconds,
            &self.microphone.activity,
        ) {
            words.extend(self.hear(&piece, Style::Plain)?);
        }
        Ok(words)
    }

    fn hear(&self, piece: &Piece, style: Style) -> Result<Vec<Word>> {
        let activity = &self.microphone.activity;
        let samples = piece.samples(self.audio, Some(self.microphone.channel))?;
        let written = self
            .recognizer
            .write(&samples, self.task, style, self.progress)?;

        let timer = Timer::new(piece, Loudness::of(&samples), activity);
        let mut words = Vec::new();
        for found in checks::confirmed(written, &timer, activity, self.task.language) {
            let (start, end) = (found.time.start, found.time.end);
            words.push(Word {
                recognizer_score: found
                    .probability
                    .map(|p| (f64::from(p) * 1000.0).ceil().clamp(1.0, 1000.0) / 1000.0),
                ..Word::new(found.text, to_millisecond(start), to_millisecond(end))
            });
        }
        Ok(words)
    }

    /// The parts of `stretches` that have much voice and none of the `words`, which are in order.
    fn without_words(&self, stretches: &[Range<f64>], words: &[Word]) -> Vec<Range<f64>> {
        let activity = &self.microphone.activity;
        let mut gaps = Vec::new();
        for stretch in stretches {
            let mut start = stretch.start;
            let first = words.partition_point(|word| word.end <= stretch.start);
            for word in words[first..]
                .iter()
                .take_while(|word| word.start < stretch.end)
            {
                gaps.push(start..word.start);
                start = word.end;
            }
            gaps.push(start..stretch.end);
        }
        gaps.retain(|gap| {
            activity.voiced_seconds(gap) >= MISSED_VOICE
                && self.microphones.is_own(self.microphone, gap)
        });
        gaps
    }
}

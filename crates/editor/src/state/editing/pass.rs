//! The pass: everything once and in order of time, in legs that each end just after a doubt.

use std::ops::Range;

use anyhow::{Context, Result};
use juncture_transcript::{Correction, Source, Span, Step, Word, WordId};

use super::editor::Editor;
use super::tally::DOUBT;

/// A leg that is read, and not heard, has no more words than this, so that all of it is in view.
const WORDS_READ_AT_ONCE: usize = 40;
/// A leg ends before so many words in a row that are reviewed already.
const REVIEWED_RUN: usize = 8;
/// A selection more seconds than this away from the leg has left the pass.
const STRAYING: f64 = 3.0;
/// Seconds that are played on each side of a word. Of a longer silence, the middle is skipped.
const ROOM: f64 = 0.4;
/// Seconds that are played after a doubt, since a boundary is judged by what follows it too.
const TAIL: f64 = 0.8;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Stride {
    /// Begins the pass, or leaves the leg unconfirmed.
    Next,
    Back,
    /// Confirms what was heard, and goes on.
    Accept,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Manner {
    pub one_speaker: bool,
    /// Without sound, the words are read.
    pub is_audible: bool,
}

#[derive(Clone, Debug)]
pub struct Leg {
    /// Only this speaker is reviewed.
    pub speaker: Option<usize>,
    /// When its first word starts.
    pub start: f64,
    /// Its words are those that end from `first_end` to `last_end`.
    first_end: f64,
    pub last_end: f64,
    /// Whose word is selected once the leg has been played. It is known by its time, since words may be retyped.
    stop_speaker: usize,
    /// When the words under review at the stop begin.
    stop_start: f64,
    /// When the stop's word ends.
    pub arrival: f64,
    /// How far it has been played.
    pub heard: f64,
    pub has_arrived: bool,
}

impl Leg {
    fn follows(&self, speaker: usize) -> bool {
        self.speaker.is_none_or(|only| only == speaker)
    }

    /// Whether a word is in the part of the leg that has been played.
    pub fn has_heard(&self, speaker: usize, word: &Word) -> bool {
        let ends = self.first_end..=self.last_end.min(self.heard);
        self.follows(speaker) && ends.contains(&word.end)
    }

    pub fn is_heard_whole(&self) -> bool {
        self.heard >= self.last_end
    }
}

fn is_doubtful(word: &Word) -> bool {
    word.expected_errors() >= DOUBT
}

/// The number of words up to the last one that has ended by `time`.
fn count_ended(words: &[Word], time: f64) -> usize {
    let last = words.iter().rposition(|word| word.end <= time);
    last.map_or(0, |last| last + 1)
}

impl Editor {
    /// The leg under review, while the selection is near it.
    pub fn leg(&self) -> Option<&Leg> {
        let leg = self.leg.as_ref()?;
        let near = leg.start - STRAYING..=leg.last_end + STRAYING;
        near.contains(&self.focused_word()?.end).then_some(leg)
    }

    pub(super) fn stride(&mut self, stride: Stride, manner: Manner) -> Result<String> {
        let focus = self.focus().context("there are no words")?;
        let here = &self.words(focus.speaker)[focus.index];
        let (start, end) = (here.start, here.end);
        let leg = self.leg().cloned();
        if leg.is_none() {
            self.rehears = self.tally().reviewed == self.tally().words;
        }
        let followed = leg.as_ref().and_then(|leg| leg.speaker);
        let speaker = manner
            .one_speaker
            .then(|| followed.unwrap_or(focus.speaker));

        let from = match (stride, leg) {
            (Stride::Next, Some(leg)) => leg.last_end.next_up(),
            (Stride::Next, None) => end,
            (Stride::Back, leg) => {
                let before = leg.map_or(start, |leg| leg.stop_start);
                let earlier = self.last_doubt_before(before, speaker);
                earlier.context("there is no earlier doubt")?
            }
            (Stride::Accept, Some(leg)) => {
                self.confirm_heard(&leg)?;
                leg.first_end
            }
            (Stride::Accept, None) => {
                self.correct(&Correction::Confirm, &self.required_span()?)?;
                end
            }
        };
        Ok(self.set_out(from, speaker, manner).to_owned())
    }

    /// Begins the next leg. After the last word come those that were skipped, and then the other speakers.
    fn set_out(&mut self, from: f64, speaker: Option<usize>, manner: Manner) -> &'static str {
        self.is_in_pass = true;
        self.item = None;
        self.leg = self.leg_from(from, speaker, manner);
        let mut news = "";
        if self.leg.is_none() {
            self.leg = self.leg_from(0.0, speaker, manner);
            news = "back to the words that were skipped";
        }
        if self.leg.is_none() && speaker.is_some() {
            let mut others = 0..self.transcript().speakers.len();
            self.leg = others.find_map(|other| self.leg_from(0.0, Some(other), manner));
            news = "on to the next speaker";
        }
        let Some(leg) = &self.leg else {
            return "every word is reviewed";
        };
        let first = self.in_order(leg.first_end, leg.speaker).first().copied();
        self.select(first);
        if !manner.is_audible {
            self.hear_until(f64::MAX);
        }
        news
    }

    /// The words that end at `from` or later, in the order of their ends.
    fn in_order(&self, from: f64, speaker: Option<usize>) -> Vec<WordId> {
        let mut ends = Vec::new();
        for (id, word) in self.transcript().words_with_ids() {
            if word.end >= from && speaker.is_none_or(|only| only == id.speaker) {
                ends.push((word.end, id));
            }
        }
        ends.sort_by(|a, b| a.0.total_cmp(&b.0));
        ends.into_iter().map(|(_, id)| id).collect()
    }

    fn word_at(&self, id: WordId) -> &Word {
        &self.words(id.speaker)[id.index]
    }

    fn is_to_be_heard(&self, id: WordId) -> bool {
        let word = self.word_at(id);
        word.needs_review() || (self.rehears && word.has_source(Source::File))
    }

    fn last_doubt_before(&self, time: f64, speaker: Option<usize>) -> Option<f64> {
        let words = self
            .in_order(0.0, speaker)
            .into_iter()
            .map(|id| self.word_at(id));
        let doubt = words
            .rev()
            .find(|word| word.end <= time && is_doubtful(word))?;
        Some(doubt.end)
    }

    /// The leg that begins with the first unreviewed word that ends at `from` or later.
    fn leg_from(&self, from: f64, speaker: Option<usize>, manner: Manner) -> Option<Leg> {
        let order = self.in_order(from, speaker);
        let first = order.iter().position(|&id| self.is_to_be_heard(id))?;
        let mut last = first;
        for (place, &id) in order.iter().enumerate().skip(first) {
            let word = self.word_at(id);
            if self.is_to_be_heard(id) {
                last = place;
            }
            let is_long = !manner.is_audible && place + 1 - first >= WORDS_READ_AT_ONCE;
            if is_doubtful(word) || is_long || place - last >= REVIEWED_RUN {
                break;
            }
        }

        let item = self.item_around(order[last]);
        let under_review = &self.words(item.speaker)[item.words.clone()];
        let doubt_of = |place: &usize| under_review[*place].expected_errors();
        let most_doubtful =
            (0..under_review.len()).max_by(|a, b| doubt_of(a).total_cmp(&doubt_of(b)))?;
        let starts = order[first..=last].iter().map(|&id| self.word_at(id).start);
        Some(Leg {
            speaker,
            start: starts.fold(f64::MAX, f64::min),
            first_end: self.word_at(order[first]).end,
            last_end: under_review.iter().map(|word| word.end).fold(0.0, f64::max),
            stop_speaker: item.speaker,
            stop_start: under_review[0].start,
            arrival: under_review[most_doubtful].end,
            heard: f64::MIN,
            has_arrived: false,
        })
    }

    /// Notes how far the leg has been played. Returns whether that has moved the selection to its doubt.
    pub fn hear_until(&mut self, time: f64) -> bool {
        let Some(leg) = &mut self.leg else {
            return false;
        };
        leg.heard = leg.heard.max(time);
        if leg.has_arrived || leg.heard < leg.arrival {
            return false;
        }
        leg.has_arrived = true;
        let (speaker, arrival) = (leg.stop_speaker, leg.arrival);
        let time = leg.stop_start..=leg.last_end;
        let index = count_ended(self.words(speaker), arrival).saturating_sub(1);
        self.select(Some(WordId { speaker, index }));

        let words = self.words(speaker);
        let is_under_review = |word: &Word| time.contains(&word.start) && time.contains(&word.end);
        let first = words.iter().position(is_under_review);
        let last = words.iter().rposition(is_under_review);
        self.item = first.zip(last).map(|(first, last)| Span {
            speaker,
            words: first..last + 1,
        });
        true
    }

    /// Confirms, in one step, what has been played. A doubt at which the pass has not stopped is left for the next leg.
    fn confirm_heard(&mut self, leg: &Leg) -> Result<()> {
        let mut confirmed = Step {
            label: Correction::Confirm.label(),
            splices: Vec::new(),
            cast: None,
            pitch: None,
            focus: self.in_order(leg.first_end, leg.speaker).first().copied(),
        };
        for speaker in 0..self.transcript().speakers.len() {
            let words = self.words(speaker);
            let Some(first) = words.iter().position(|word| leg.has_heard(speaker, word)) else {
                continue;
            };
            let is_stopped_at = |word: &Word| {
                leg.has_arrived && speaker == leg.stop_speaker && word.end >= leg.stop_start
            };
            let is_done = |word: &&Word| {
                let is_heard = leg.has_heard(speaker, word) || word.end < leg.first_end;
                is_heard && (!is_doubtful(word) || is_stopped_at(word))
            };
            let mut end = first + words[first..].iter().take_while(is_done).count();
            if speaker == leg.stop_speaker && leg.is_heard_whole() {
                // A word that overlaps the next ones may end after them.
                end = end.max(count_ended(words, leg.arrival));
            }
            if end > first {
                let span = Span {
                    speaker,
                    words: first..end,
                };
                let step = Correction::Confirm.step(self.transcript(), &span)?;
                confirmed.splices.extend(step.splices);
            }
        }
        if !confirmed.splices.is_empty() {
            self.make_undoable(confirmed);
        }
        Ok(())
    }

    /// The stretches to play, from `from` to just after the leg, without the long silences.
    pub fn stretches_of(&self, leg: &Leg, from: f64) -> Vec<Range<f64>> {
        let mut times = Vec::new();
        for (id, word) in self.transcript().words_with_ids() {
            if leg.follows(id.speaker) && word.end > from && word.start <= leg.last_end {
                times.push((word.start - ROOM).max(from)..(word.end + ROOM).min(leg.last_end));
            }
        }
        times.push(leg.last_end..leg.last_end + TAIL);
        times.sort_by(|a, b| a.start.total_cmp(&b.start));

        let mut stretches: Vec<Range<f64>> = Vec::new();
        for time in times {
            match stretches.last_mut() {
                Some(last) if time.start <= last.end => last.end = last.end.max(time.end),
                _ => stretches.push(time),
            }
        }
        stretches
    }

    /// Selects the place where an earlier pass ended.
    pub fn resume(&mut self) {
        let is_begun = self
            .transcript()
            .words()
            .any(|word| word.has_source(Source::Person));
        let mut order = self.in_order(0.0, None).into_iter();
        let first_open = order.find(|&id| self.word_at(id).needs_review());
        if is_begun && first_open.is_some() {
            self.select(first_open);
        }
    }
}

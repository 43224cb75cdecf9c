//! The review pass: every word is played once, in order of time, in segments that each end just after a doubtful word.

use std::ops::Range;

use anyhow::{Context, Result};
use juncture_transcript::{Correction, Source, Span, Step, Transcript, Word, WordId};

use super::queue::item_around;
use crate::state::editing::{DOUBT, Editor};

/// A segment that is read without sound has no more words than this, so that all of it is in view.
const WORDS_READ_AT_ONCE: usize = 40;
/// A segment ends before this many words in a row that are reviewed already.
const REVIEWED_RUN: usize = 8;
/// A selection that is more than this many seconds away from the segment has left the pass.
const FARTHEST_SELECTION: f64 = 3.0;
/// This many seconds are played on each side of a word. The middle of a longer silence is skipped.
const WORD_MARGIN: f64 = 0.4;
/// This many seconds are played after a doubtful word, since a boundary is also judged by what follows it.
const TAIL: f64 = 0.8;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum PassStep {
    /// Begins the pass, or goes on and leaves the segment unconfirmed.
    Next,
    Back,
    /// Confirms what was heard, and goes on.
    Accept,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct PassOptions {
    pub one_speaker: bool,
    /// Whether the segments are played. If not, the person reads them.
    pub is_audible: bool,
}

/// The part of the pass that is played in one go. It knows its words by their times, since they may be retyped.
#[derive(Clone, Debug)]
pub struct Segment {
    /// The only speaker who is reviewed, or `None` for all of them.
    pub speaker: Option<usize>,
    /// The time at which the first word starts.
    pub start: f64,
    /// The segment's words are those that end from `first_end` to `last_end`.
    first_end: f64,
    pub last_end: f64,
    /// The speaker of the item, which is the doubtful words that the segment stops at.
    item_speaker: usize,
    /// The time at which the item starts.
    item_start: f64,
    /// The time at which the item's most doubtful word ends.
    pub doubt_end: f64,
    /// The time up to which the segment has been played.
    pub heard: f64,
    /// Whether playback has come to the doubtful word, and selected it.
    pub has_reached_doubt: bool,
}

impl Segment {
    fn includes(&self, speaker: usize) -> bool {
        self.speaker.is_none_or(|only| only == speaker)
    }

    /// Whether a word is in the part of the segment that has been played.
    pub fn has_heard(&self, speaker: usize, word: &Word) -> bool {
        let ends = self.first_end..=self.last_end.min(self.heard);
        self.includes(speaker) && ends.contains(&word.end)
    }

    pub fn is_heard_whole(&self) -> bool {
        self.heard >= self.last_end
    }

    fn first_word(&self, transcript: &Transcript) -> Option<WordId> {
        let words = in_order(transcript, self.first_end, self.speaker);
        words.first().map(|&(id, _)| id)
    }

    /// The stretches to play, from `from` to just after the segment, without the long silences.
    pub(crate) fn stretches(&self, transcript: &Transcript, from: f64) -> Vec<Range<f64>> {
        let mut times = Vec::new();
        for (id, word) in transcript.words_with_ids() {
            if self.includes(id.speaker) && word.end > from && word.start <= self.last_end {
                let start = (word.start - WORD_MARGIN).max(from);
                times.push(start..(word.end + WORD_MARGIN).min(self.last_end));
            }
        }
        times.push(self.last_end..self.last_end + TAIL);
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

    /// Confirms the words that have been played, in one step of the history.
    fn confirm_heard(&self, editor: &mut Editor) -> Result<()> {
        let transcript = editor.transcript();
        let mut splices = Vec::new();
        for speaker in 0..transcript.speakers.len() {
            if let Some(words) = self.words_to_confirm(speaker, editor.words(speaker)) {
                let step = Correction::Confirm.step(transcript, &Span { speaker, words })?;
                splices.extend(step.splices);
            }
        }
        if !splices.is_empty() {
            editor.apply_undoable(Step {
                label: Correction::Confirm.label(),
                splices,
                focus: self.first_word(transcript),
                ..Step::default()
            });
        }
        Ok(())
    }

    /// A speaker's words that have been played. A doubtful word that the pass has not stopped at is left for the
    /// next segment, with all after it.
    fn words_to_confirm(&self, speaker: usize, words: &[Word]) -> Option<Range<usize>> {
        let first = words
            .iter()
            .position(|word| self.has_heard(speaker, word))?;
        let is_stopped_at = |word: &Word| {
            self.has_reached_doubt && speaker == self.item_speaker && word.end >= self.item_start
        };
        let is_done = |word: &&Word| {
            let is_heard = self.has_heard(speaker, word) || word.end < self.first_end;
            is_heard && (!is_doubtful(word) || is_stopped_at(word))
        };
        let mut end = first + words[first..].iter().take_while(is_done).count();
        if speaker == self.item_speaker && self.is_heard_whole() {
            // A word that overlaps the next ones may end after them.
            end = end.max(count_ended(words, self.doubt_end));
        }
        (end > first).then_some(first..end)
    }
}

#[derive(Default)]
pub struct Pass {
    segment: Option<Segment>,
    /// The doubtful words that the segment has stopped at.
    item: Option<Span>,
    has_begun: bool,
    /// Whether the pass goes through the tags that came with the file. It does so if there is nothing else to review.
    checks_file_tags: bool,
}

impl Pass {
    /// The segment under review, while the selection is near it.
    pub fn segment(&self, editor: &Editor) -> Option<&Segment> {
        let segment = self.segment.as_ref()?;
        let near = segment.start - FARTHEST_SELECTION..=segment.last_end + FARTHEST_SELECTION;
        near.contains(&editor.focused_word()?.end)
            .then_some(segment)
    }

    /// Whether the pass is under way, or has just come to its end.
    pub(crate) fn has_begun(&self) -> bool {
        self.has_begun
    }

    pub(super) fn item(&self) -> Option<&Span> {
        self.item.as_ref()
    }

    pub(super) fn drop_item(&mut self) {
        self.item = None;
    }

    /// Makes the next step begin at the selection.
    pub(crate) fn drop_segment(&mut self) {
        self.segment = None;
    }

    /// Returns a line for the status bar.
    pub(super) fn step(
        &mut self,
        editor: &mut Editor,
        step: PassStep,
        options: PassOptions,
    ) -> Result<&'static str> {
        let focus = editor.focus().context("there are no words")?;
        let here = &editor.words(focus.speaker)[focus.index];
        let (start, end) = (here.start, here.end);
        let segment = self.segment(editor).cloned();
        if segment.is_none() {
            self.checks_file_tags = editor.tally().reviewed == editor.tally().words;
        }
        let followed = segment.as_ref().and_then(|segment| segment.speaker);
        let speaker = options
            .one_speaker
            .then(|| followed.unwrap_or(focus.speaker));

        let from = match (step, segment) {
            (PassStep::Next, Some(segment)) => segment.last_end.next_up(),
            (PassStep::Next, None) => end,
            (PassStep::Back, segment) => {
                let before = segment.map_or(start, |segment| segment.item_start);
                let earlier = last_doubt_before(editor.transcript(), before, speaker);
                earlier.context("there is no earlier doubt")?
            }
            (PassStep::Accept, Some(segment)) => {
                segment.confirm_heard(editor)?;
                segment.first_end
            }
            (PassStep::Accept, None) => {
                editor.correct_selection(&Correction::Confirm)?;
                end
            }
        };
        Ok(self.begin_segment(editor, from, speaker, options))
    }

    /// Begins the next segment. After the last word come those that were skipped, and then the other speakers.
    fn begin_segment(
        &mut self,
        editor: &mut Editor,
        from: f64,
        speaker: Option<usize>,
        options: PassOptions,
    ) -> &'static str {
        let transcript = editor.transcript();
        let find = |from, speaker| self.segment_from(transcript, from, speaker, options);
        let mut segment = find(from, speaker);
        let mut status = "";
        if segment.is_none() {
            segment = find(0.0, speaker);
            status = "back to the words that were skipped";
        }
        if segment.is_none() && speaker.is_some() {
            segment = (0..transcript.speakers.len()).find_map(|other| find(0.0, Some(other)));
            status = "on to the next speaker";
        }
        self.has_begun = true;
        self.item = None;
        self.segment = segment;
        let Some(segment) = &self.segment else {
            return "every word is reviewed";
        };
        editor.select(segment.first_word(transcript));
        if !options.is_audible {
            self.hear_until(editor, f64::MAX);
        }
        status
    }

    fn is_to_be_heard(&self, word: &Word) -> bool {
        word.needs_review() || (self.checks_file_tags && word.has_source(Source::File))
    }

    /// The segment that begins with the first unreviewed word that ends at `from` or later.
    fn segment_from(
        &self,
        transcript: &Transcript,
        from: f64,
        speaker: Option<usize>,
        options: PassOptions,
    ) -> Option<Segment> {
        let order = in_order(transcript, from, speaker);
        let first = order
            .iter()
            .position(|(_, word)| self.is_to_be_heard(word))?;
        let mut last = first;
        for (place, (_, word)) in order.iter().enumerate().skip(first) {
            if self.is_to_be_heard(word) {
                last = place;
            }
            let is_long = !options.is_audible && place + 1 - first >= WORDS_READ_AT_ONCE;
            if is_doubtful(word) || is_long || place - last >= REVIEWED_RUN {
                break;
            }
        }

        let item = item_around(transcript, order[last].0);
        let item_words = &transcript.speakers[item.speaker].words[item.words];
        let most_doubtful = item_words
            .iter()
            .max_by(|a, b| a.doubt().total_cmp(&b.doubt()))?;
        let starts = order[first..=last].iter().map(|(_, word)| word.start);
        Some(Segment {
            speaker,
            start: starts.fold(f64::MAX, f64::min),
            first_end: order[first].1.end,
            last_end: item_words.iter().map(|word| word.end).fold(0.0, f64::max),
            item_speaker: item.speaker,
            item_start: item_words[0].start,
            doubt_end: most_doubtful.end,
            heard: f64::MIN,
            has_reached_doubt: false,
        })
    }

    /// Notes how far the segment has been played. Returns whether that has moved the selection to its doubtful word.
    pub(crate) fn hear_until(&mut self, editor: &mut Editor, time: f64) -> bool {
        let Some(segment) = &mut self.segment else {
            return false;
        };
        segment.heard = segment.heard.max(time);
        if segment.has_reached_doubt || segment.heard < segment.doubt_end {
            return false;
        }
        segment.has_reached_doubt = true;
        let speaker = segment.item_speaker;
        let index = count_ended(editor.words(speaker), segment.doubt_end).saturating_sub(1);
        editor.select(Some(WordId { speaker, index }));

        let words = editor.words(speaker);
        let time = segment.item_start..=segment.last_end;
        let is_in_item = |word: &Word| time.contains(&word.start) && time.contains(&word.end);
        let first = words.iter().position(is_in_item);
        let last = words.iter().rposition(is_in_item);
        self.item = first.zip(last).map(|(first, last)| Span {
            speaker,
            words: first..last + 1,
        });
        true
    }
}

/// Selects the word at which an earlier pass ended, if a person has worked on the transcript.
pub fn select_first_unreviewed(editor: &mut Editor) {
    let transcript = editor.transcript();
    let is_begun = transcript
        .words()
        .any(|word| word.has_source(Source::Person));
    let mut order = in_order(transcript, 0.0, None).into_iter();
    if is_begun && let Some((id, _)) = order.find(|(_, word)| word.needs_review()) {
        editor.select(Some(id));
    }
}

fn is_doubtful(word: &Word) -> bool {
    word.doubt() >= DOUBT
}

/// The number of words up to the last one that has ended by `time`.
fn count_ended(words: &[Word], time: f64) -> usize {
    let last = words.iter().rposition(|word| word.end <= time);
    last.map_or(0, |last| last + 1)
}

/// The words that end at `from` or later, in the order of their ends.
fn in_order(transcript: &Transcript, from: f64, speaker: Option<usize>) -> Vec<(WordId, &Word)> {
    let mut words: Vec<(WordId, &Word)> = transcript
        .words_with_ids()
        .filter(|(id, word)| word.end >= from && speaker.is_none_or(|only| only == id.speaker))
        .collect();
    words.sort_by(|(_, a), (_, b)| a.end.total_cmp(&b.end));
    words
}

/// The end of the last doubtful word that has ended by `time`.
fn last_doubt_before(transcript: &Transcript, time: f64, speaker: Option<usize>) -> Option<f64> {
    let mut words = in_order(transcript, 0.0, speaker).into_iter();
    let (_, doubt) = words.rfind(|(_, word)| word.end <= time && is_doubtful(word))?;
    Some(doubt.end)
}

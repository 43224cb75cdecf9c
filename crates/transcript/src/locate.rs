//! Finding words by time, and times by their words.

use std::ops::Range;

use super::{Span, Speaker, Transcript, Word, WordId};

/// The silence after a disfluency is cut with it, if it is shorter than this many seconds.
const LONGEST_CUT_PAUSE: f64 = 1.0;

impl Span {
    pub fn first(&self) -> WordId {
        WordId {
            speaker: self.speaker,
            index: self.words.start,
        }
    }

    pub fn holds(&self, id: WordId) -> bool {
        self.speaker == id.speaker && self.words.contains(&id.index)
    }
}

/// Finds a speaker's words at times that only grow, each from where the last one was.
pub struct Sweep<'a> {
    words: &'a [Word],
    /// How many words had started at the last time that was asked about.
    started: usize,
}

impl<'a> Sweep<'a> {
    /// How many words have started by `time`.
    pub fn started(&mut self, time: f64) -> usize {
        // Strides that double pass over the words that have started, until one goes too far.
        let mut stride = 1;
        while let Some(word) = self.words.get(self.started + stride - 1)
            && word.start <= time
        {
            self.started += stride;
            stride *= 2;
        }

        // The answer lies within that last stride.
        let end = self.words.len().min(self.started + stride - 1);
        self.started += started_by(&self.words[self.started..end], time);
        self.started
    }

    /// The word that sounds at `time`.
    pub fn at(&mut self, time: f64) -> Option<&'a Word> {
        let latest = self.started(time).checked_sub(1)?;
        self.words.get(latest).filter(|word| time < word.end)
    }
}

/// How many of `words` have started by `time`.
fn started_by(words: &[Word], time: f64) -> usize {
    words.partition_point(|word| word.start <= time)
}

/// The seconds from `time` to the word's nearer edge, which are negative inside the word.
fn distance(word: &Word, time: f64) -> f64 {
    (word.start - time).max(time - word.end)
}

impl Speaker {
    pub fn sweep(&self) -> Sweep<'_> {
        Sweep {
            words: &self.words,
            started: 0,
        }
    }

    /// The words that start in `time`, and the one before them.
    pub fn between(&self, time: &Range<f64>) -> Range<usize> {
        let first = started_by(&self.words, time.start).saturating_sub(1);
        first..started_by(&self.words, time.end)
    }

    /// The word that sounds at `time`.
    pub fn at(&self, time: f64) -> Option<usize> {
        let latest = started_by(&self.words, time).checked_sub(1)?;
        if time < self.words[latest].end {
            Some(latest)
        } else {
            None
        }
    }

    /// The word nearest to `time`: the last one that has started, or the one after it.
    pub fn nearest(&self, time: f64) -> Option<usize> {
        let first = started_by(&self.words, time).saturating_sub(1);
        let candidates = first..self.words.len().min(first + 2);
        let distance_of = |index: usize| distance(&self.words[index], time);
        candidates.min_by(|&a, &b| distance_of(a).total_cmp(&distance_of(b)))
    }
}

impl Transcript {
    /// The word nearest to `time`, whoever says it.
    pub fn nearest(&self, time: f64) -> Option<WordId> {
        let nearest_of = |speaker: usize| {
            let index = self.speakers[speaker].nearest(time)?;
            Some(WordId { speaker, index })
        };
        let distance_of = |id: &WordId| distance(&self.speakers[id.speaker].words[id.index], time);
        (0..self.speakers.len())
            .filter_map(nearest_of)
            .min_by(|a, b| distance_of(a).total_cmp(&distance_of(b)))
    }

    /// A key that orders words by their start, to the microsecond, and then by their id.
    pub fn place(&self, id: WordId) -> (u64, WordId) {
        let microseconds = self.word(id).map_or(0, |word| (word.start * 1e6) as u64);
        (microseconds, id)
    }

    /// The time that is left when edits and fillers are cut. Nothing is cut while someone speaks fluently.
    pub fn fluent_spans(&self) -> Vec<Range<f64>> {
        let mut spans = Vec::new();
        let mut kept_since = Some(0.0);
        let mut disfluent_words = 0;
        let mut fluent_words = 0;
        for simultaneous in word_edges(self).chunk_by(|a, b| a.time == b.time) {
            for edge in simultaneous {
                if edge.is_disfluent {
                    disfluent_words += edge.change;
                } else {
                    fluent_words += edge.change;
                }
            }

            let now = simultaneous[0].time;
            let is_kept = disfluent_words == 0 || fluent_words > 0;
            match kept_since {
                None if is_kept => kept_since = Some(now),
                Some(start) if !is_kept => {
                    spans.push(start..now);
                    kept_since = None;
                }
                _ => {}
            }
        }
        if let Some(start) = kept_since {
            spans.push(start..f64::MAX);
        }
        spans
    }
}

/// A time at which a word starts or ends.
struct Edge {
    time: f64,
    is_disfluent: bool,
    /// How the number of sounding words changes: 1 at a start and -1 at an end.
    change: i32,
}

/// The edges of all the words whose times are known, in order of time.
fn word_edges(transcript: &Transcript) -> Vec<Edge> {
    let mut edges = Vec::new();
    for speaker in &transcript.speakers {
        for (index, word) in speaker.words.iter().enumerate() {
            if word.is_estimated() {
                continue;
            }
            let is_disfluent = word.tags.is_disfluent();
            let mut end = word.end;
            if is_disfluent
                && let Some(next) = speaker.words.get(index + 1)
                && (0.0..LONGEST_CUT_PAUSE).contains(&(next.start - word.end))
            {
                end = next.start;
            }
            edges.push(Edge {
                time: word.start,
                is_disfluent,
                change: 1,
            });
            edges.push(Edge {
                time: end,
                is_disfluent,
                change: -1,
            });
        }
    }
    edges.sort_by(|a, b| a.time.total_cmp(&b.time));
    edges
}

//! A working copy of the words around a correction, whose tags are mended once it has been changed.

use std::ops::Range;

use super::regions::edit_follows;
use super::repair::follow_words;
use super::retag::{set_ip, set_su, unmake_edit};
use super::{Layer, Source, Span, Splice, SuType, Transcript, Word, settle};

/// A copy of a span's words, and of every word near them that a correction to the span can affect.
pub struct Draft<'a> {
    /// The copy, which the correction changes.
    pub words: Vec<Word>,
    /// Where the span lies in the copy before any change.
    pub selected: Range<usize>,
    /// Words that start earlier than this would come before something that another speaker says.
    pub not_before: f64,
    original: &'a [Word],
    speaker: usize,
    /// Where the copy starts among the speaker's words.
    at: usize,
    /// The copy runs to the speaker's last word.
    ends_speaker: bool,
}

impl<'a> Draft<'a> {
    /// Copies from the last fluent word before the span to the second fluent word after it.
    pub fn around(transcript: &'a Transcript, span: &Span) -> Self {
        let words = &transcript.speakers[span.speaker].words;
        // A repair whose end was stated has to follow if words inside it come or go.
        let reaches_span = |&ip: &usize| {
            words[ip]
                .tags
                .repair_words
                .is_some_and(|count| ip + usize::from(count) >= span.words.start)
        };
        let first =
            (span.words.start.saturating_sub(u8::MAX.into())..span.words.start).find(reaches_span);
        let at = words[..first.unwrap_or(span.words.start)]
            .iter()
            .rposition(is_fluent)
            .unwrap_or(0);
        // A moved edge may push the next word, which must not pass the one after it.
        let past_neighbour = past_next_fluent(words, span.words.end);
        let end = past_next_fluent(words, past_neighbour);

        let original = &words[at..end];
        Self {
            words: original.to_vec(),
            selected: span.words.start - at..span.words.end - at,
            not_before: words.get(span.words.start).map_or(0.0, |first| {
                others_end(transcript, span.speaker, first.start)
            }),
            original,
            speaker: span.speaker,
            at,
            ends_speaker: end == words.len(),
        }
    }

    /// Makes the copy's tags consistent, and returns the splice that puts it in the transcript.
    pub fn finish(mut self) -> Splice {
        if self.ends_speaker {
            self.end_last_su();
        }
        let added = self.words.len() as isize - self.original.len() as isize;
        let pairs = self
            .words
            .iter()
            .zip(self.original)
            .skip(self.selected.start);
        let first_changed =
            self.selected.start + pairs.take_while(|(new, old)| new.text == old.text).count();
        follow_words(&mut self.words, first_changed, added);
        remove_contradictions(&mut self.words);
        close_regions(&mut self.words);
        Splice {
            speaker: self.speaker,
            at: self.at,
            old: self.original.to_vec(),
            new: self.words,
        }
    }

    /// A speaker's last word ends an SU, unless nobody has decided the SUs there yet.
    fn end_last_su(&mut self) {
        let Some(last) = self.words.last_mut() else {
            return;
        };
        if last.tags.su.is_none() && last.set_by[Layer::Su] != Source::Unset {
            set_su(last, Some(SuType::Statement));
        }
    }
}

/// When the last word ends that someone else begins before `time`.
fn others_end(transcript: &Transcript, speaker: usize, time: f64) -> f64 {
    let others = transcript
        .speakers
        .iter()
        .enumerate()
        .filter(|(other, _)| *other != speaker);
    let last_words = others.filter_map(|(_, other)| {
        let begun = other.words.partition_point(|word| word.start < time);
        other.words[..begun].last()
    });
    last_words.map(|word| word.end).fold(0.0, f64::max)
}

/// Makes all of a speaker's tags consistent, after words have come or gone.
pub fn mend(words: &mut [Word]) {
    if let Some(last) = words.last_mut()
        && last.set_by[Layer::Su].is_human()
        && last.tags.su.is_none()
    {
        set_su(last, Some(SuType::Statement));
    }
    if words.iter().any(|word| word.probs.is_some()) {
        settle(words);
    }
    remove_contradictions(words);
    close_regions(words);
}

fn is_fluent(word: &Word) -> bool {
    !word.tags.is_disfluent()
}

/// The index just past the first fluent word at or after `from`, or else the end of the words.
fn past_next_fluent(words: &[Word], from: usize) -> usize {
    match words[from..].iter().position(is_fluent) {
        Some(offset) => from + offset + 1,
        None => words.len(),
    }
}

/// A filler is no edit word, only an edit word has an IP, and no break stands at an SU end.
fn remove_contradictions(words: &mut [Word]) {
    for word in words {
        let is_edit_and_filler = word.tags.edit && word.tags.filler.is_some();
        let has_stray_ip = word.tags.ip && !word.tags.edit;
        if is_edit_and_filler || has_stray_ip {
            unmake_edit(word);
        }
        if word.tags.su.is_some() {
            word.tags.marks.clause_break = None;
        }
    }
}

/// Gives an IP to every edit region that ends without one.
fn close_regions(words: &mut [Word]) {
    for index in 0..words.len() {
        let tags = words[index].tags;
        if tags.edit && !tags.ip && !edit_follows(words, index) {
            set_ip(&mut words[index], true);
        }
    }
}

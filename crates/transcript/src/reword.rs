//! Corrections to the words themselves: their text, their times and their speaker.

use std::ops::Range;

use anyhow::{Result, ensure};

use super::retag::set_su;
use super::{Layer, Source, Sources, TYPICAL_WORD_SECONDS, Tags, Timing, Word, to_millisecond};

/// Dragging an edge leaves a word this many seconds long, and a shorter pause has no room for a word.
const SHORTEST_WORD: f64 = 0.02;

/// Gives the words in `range` a new text, which may have more words or fewer.
pub fn retype(words: &mut Vec<Word>, range: Range<usize>, text: &str) -> Result<()> {
    if text.split_whitespace().count() == range.len() {
        respell(&mut words[range], text);
        return Ok(());
    }

    let mut typed = divide(&merged(&words[range.clone()]), text)?;
    // The next word may overlap these, and words must stay in order of their starts.
    let latest_start = start_of(words, range.end);
    for word in &mut typed {
        word.start = word.start.min(latest_start);
    }
    words.splice(range, typed);
    Ok(())
}

/// Gives each word its counterpart in `text`, and leaves its times and tags alone.
fn respell(words: &mut [Word], text: &str) {
    for (word, spelling) in words.iter_mut().zip(text.split_whitespace()) {
        if word.text != spelling {
            word.text = spelling.to_owned();
            // What a person has typed is written as it is.
            if let Some(writing) = word.probs.as_mut().and_then(|probs| probs.writing.as_mut()) {
                writing.case = None;
            }
            word.corrected = true;
        }
    }
}

/// One word with the time, phones and notes of all of `words`, and the tags of the last.
fn merged(words: &[Word]) -> Word {
    let notes: Vec<&str> = words
        .iter()
        .map(|word| word.note.as_str())
        .filter(|note| !note.is_empty())
        .collect();
    let mut whole = Word {
        start: words[0].start,
        phones: words.iter().flat_map(|word| word.phones.clone()).collect(),
        note: notes.join("; "),
        alignment: words.iter().rev().find_map(|word| word.alignment),
        ..words[words.len() - 1].clone()
    };
    whole.change_true_edges(|edges| edges.start = words[0].true_edges().start);
    whole
}

/// Words for `text` that share the time of `whole` by their letters, and carry its tags.
fn divide(whole: &Word, text: &str) -> Result<Vec<Word>> {
    let pieces: Vec<&str> = text.split_whitespace().collect();
    ensure!(!pieces.is_empty(), "type at least one word");
    let total_letters: usize = pieces.iter().map(|piece| piece.chars().count()).sum();

    let mut words = Vec::new();
    let mut letters = 0;
    for piece in pieces {
        let start = time_after_letters(whole, letters, total_letters);
        letters += piece.chars().count();
        let end = time_after_letters(whole, letters, total_letters);

        let mut word = Word {
            text: piece.to_owned(),
            start,
            end,
            corrected: true,
            ..whole.clone()
        };
        word.change_true_edges(|edges| edges.start &= words.is_empty());
        word.phones.retain(|phone| {
            let middle = (phone.start + phone.end) / 2.0;
            (start..end).contains(&middle)
        });
        // The boundary after the whole, its probabilities and its remarks go to the last piece alone.
        if letters < total_letters {
            word.tags.ip = false;
            word.tags.edit_type = None;
            word.tags.su = None;
            word.tags.marks.clause_break = None;
            word.probs = None;
            word.heard = None;
            word.change_true_edges(|edges| edges.end = false);
            word.note.clear();
            word.alignment = None;
        }
        words.push(word);
    }
    Ok(words)
}

/// The time in `word` by which `letters` of `total_letters` are said. Its edges are not rounded.
fn time_after_letters(word: &Word, letters: usize, total_letters: usize) -> f64 {
    let mut time = word.start + word.duration() * letters as f64 / total_letters as f64;
    if 0 < letters && letters < total_letters {
        time = to_millisecond(time);
    }
    time.clamp(word.start, word.end)
}

/// Inserts `text` at the start of the pause after word `index`. An SU end or a break there moves behind it.
pub fn insert_after(words: &mut Vec<Word>, index: usize, text: &str) -> Result<()> {
    let pause = pause_before(words, index + 1);
    let mut time = pause.start..pause.end.min(pause.start + typical_seconds(text));

    let neighbour = &mut words[index];
    if time.end - time.start < SHORTEST_WORD {
        time.start = (neighbour.end - spare_seconds(neighbour)).min(pause.end);
        neighbour.end = time.start;
    }

    let mut inserted = blank_beside(neighbour, time);
    inserted.tags.marks.clause_break = neighbour.tags.marks.clause_break.take();
    if neighbour.tags.su.is_some() {
        inserted.tags.su = neighbour.tags.su;
        set_su(neighbour, None);
    }
    words.splice(index + 1..index + 1, divide(&inserted, text)?);
    Ok(())
}

/// Inserts `text` at the end of the pause before word `index`.
pub fn insert_before(words: &mut Vec<Word>, index: usize, text: &str) -> Result<()> {
    let pause = pause_before(words, index);
    let mut time = pause.start.max(pause.end - typical_seconds(text))..pause.end;

    let next_start = start_of(words, index + 1);
    let neighbour = &mut words[index];
    if time.end - time.start < SHORTEST_WORD {
        time.end = (neighbour.start + spare_seconds(neighbour)).min(next_start);
        neighbour.start = time.end;
    }

    let inserted = blank_beside(neighbour, time);
    words.splice(index..index, divide(&inserted, text)?);
    Ok(())
}

/// The silence before word `index`. It is empty where words overlap, and endless after the last one.
fn pause_before(words: &[Word], index: usize) -> Range<f64> {
    let start = words[..index].last().map_or(0.0, |previous| previous.end);
    let end = start_of(words, index);
    start.min(end)..end
}

/// The start of word `index`, or the latest time there is if there is no such word.
fn start_of(words: &[Word], index: usize) -> f64 {
    words.get(index).map_or(f64::MAX, |word| word.start)
}

/// How long `text` takes to say at a typical rate.
fn typical_seconds(text: &str) -> f64 {
    text.split_whitespace().count() as f64 * TYPICAL_WORD_SECONDS
}

/// With no pause to go into, new words take a third of their neighbour's time.
fn spare_seconds(neighbour: &Word) -> f64 {
    neighbour.duration() / 3.0
}

/// A word without text, in its neighbour's aside or unscored region. Among tagged words, its lack of other tags
/// is a person's decision.
fn blank_beside(neighbour: &Word, time: Range<f64>) -> Word {
    let source = if neighbour.set_by[Layer::Su] == Source::Unset {
        Source::Unset
    } else {
        Source::Person
    };
    Word {
        timing: match neighbour.timing {
            Timing::Person | Timing::Given => Timing::Given,
            Timing::InUtterance(_) => Timing::ESTIMATED,
            Timing::Unknown => Timing::Unknown,
        },
        set_by: Sources::all(source),
        tags: Tags {
            marks: neighbour.tags.marks.without_break(),
            ..Tags::default()
        },
        ..Word::new("", time.start, time.end)
    }
}

/// Removes the words. The last SU end among them moves to the word before, unless that has its own.
pub fn delete(words: &mut Vec<Word>, range: Range<usize>) {
    let last_su = words[range.clone()]
        .iter()
        .rev()
        .find_map(|word| word.tags.su);
    if last_su.is_some()
        && let Some(previous) = words[..range.start].last_mut()
        && previous.tags.su.is_none()
    {
        set_su(previous, last_su);
    }
    words.drain(range);
}

/// Puts another speaker's words among `words`, in order of time.
pub fn take_in(words: &mut Vec<Word>, moved: &[Word]) {
    for word in moved {
        words.push(Word {
            corrected: true,
            speaker_by: Source::Person,
            ..word.clone()
        });
    }
    words.sort_by(|a, b| a.start.total_cmp(&b.start));
}

/// Moves the start of word `index` towards `time`, as far as its neighbours and its own end allow.
pub fn move_start(words: &mut [Word], index: usize, time: f64) {
    let old_start = words[index].start;
    let latest = latest_start(words, index);
    let previous = words[..index].last_mut();
    let earliest = match &previous {
        Some(previous) => previous.start + SHORTEST_WORD,
        None => 0.0,
    };
    let time = time.min(latest).max(earliest.min(old_start));

    // The word before follows if the two touched, and gives way if they would overlap.
    if let Some(previous) = previous
        && (previous.end == old_start || previous.end > time)
    {
        previous.end = time;
    }

    let word = &mut words[index];
    word.start = time;
    word.timing = Timing::Person;
    word.corrected = true;
}

/// Moves the end of word `index` towards `time`, as far as the next word and its own start allow.
pub fn move_end(words: &mut [Word], index: usize, time: f64) {
    let old_end = words[index].end;
    let mut time = time.max(words[index].start + SHORTEST_WORD);

    // The next word follows if the two touched, and gives way if they would overlap.
    if let Some(next) = words.get(index + 1)
        && (next.start == old_end || next.start < time)
    {
        time = time.min(latest_start(words, index + 1));
        words[index + 1].start = time;
    }

    let word = &mut words[index];
    word.end = time;
    word.timing = Timing::Person;
    word.corrected = true;
}

/// How late word `index` may start without getting too short or passing the word after it.
fn latest_start(words: &[Word], index: usize) -> f64 {
    let word = &words[index];
    let leaves_enough = (word.end - SHORTEST_WORD).max(word.start);
    leaves_enough.min(start_of(words, index + 1))
}

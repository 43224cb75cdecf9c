//! One utterance: its main tier and its `%wor` tier.

use std::ops::Range;

use juncture_transcript::{EditType, FillerType, Layer, Named, Source, SuType, Word, edit_type};

use super::markup::WordMarkup;
use super::spelling::{Spelling, is_a_fragment};
use crate::markup::chat::{BACKCHANNEL, BREAK, unit_type};
use crate::markup::vocabulary::is_hesitation;
use crate::pairing::letters_of;

/// A word, and the other words of its speaker, which give an edit its type.
#[derive(Clone, Copy)]
pub struct Said<'a> {
    pub speaker: usize,
    pub side: &'a [Word],
    pub index: usize,
}

impl<'a> Said<'a> {
    pub fn word(self) -> &'a Word {
        &self.side[self.index]
    }

    /// Whether its SU is known to go on after it.
    pub fn is_inside_a_unit(self) -> bool {
        let word = self.word();
        word.tags.su.is_none()
            && word.set_by[Layer::Su] != Source::Unset
            && self.index + 1 < self.side.len()
    }
}

pub struct Utterance<'a> {
    pub code: &'a str,
    /// It is never empty.
    pub words: &'a [Said<'a>],
    /// It has an entry for each word.
    pub markup: &'a [WordMarkup],
    pub opening: &'a [String],
    pub postcodes: &'a [String],
    pub is_timed: bool,
}

/// Some words of an utterance, and the code that follows them.
struct Scope {
    words: Range<usize>,
    code: String,
}

impl Utterance<'_> {
    pub fn main_tier(&self) -> String {
        let mut chunks = self.opening.to_vec();
        let (opens, closes) = self.brackets();
        // The next bullet times the words from this one on.
        let mut first_untimed = 0;
        let mut is_in_a_filler = false;
        for (index, (said, markup)) in self.words.iter().zip(self.markup).enumerate() {
            let (word, is_last) = (said.word(), index + 1 == self.words.len());
            let text = self.spelled(index);
            match (chunks.last_mut(), text.strip_prefix("&-")) {
                (Some(filler), Some(part)) if is_in_a_filler => *filler += &format!("_{part}"),
                _ => chunks.push("<".repeat(opens[index]) + &text),
            }
            is_in_a_filler = !is_last
                && closes[index].is_empty()
                && opens[index + 1] == 0
                && self.joins_next(index);
            if !is_in_a_filler && text.contains("&-") {
                chunks.extend(filler_comment(word));
            }
            for close in &closes[index] {
                if let Some(last) = chunks.last_mut() {
                    *last += close;
                }
            }
            if word.text.ends_with([',', '，', '、']) && !is_last {
                chunks.push(",".to_owned());
            }
            chunks.extend_from_slice(&markup.following);
            if markup.has_bullet && self.is_timed && !is_last {
                chunks.push(bullet_over(&self.words[first_untimed..=index]));
                first_untimed = index + 1;
            }
        }

        chunks.retain(|chunk| !chunk.is_empty());
        if chunks.is_empty() {
            chunks.push("0".to_owned());
        }
        chunks.extend(self.terminator().map(str::to_owned));
        if self.last().word().tags.su == Some(SuType::Backchannel) {
            chunks.push(BACKCHANNEL.to_owned());
        }
        chunks.extend_from_slice(self.postcodes);
        if self.is_timed {
            chunks.push(bullet_over(&self.words[first_untimed..]));
        }
        format!("*{}:\t{}", self.code, chunks.join(" "))
    }

    /// There is none if no word has times of its own.
    pub fn word_tier(&self) -> Option<String> {
        let mut chunks = Vec::new();
        let mut has_times = false;
        for word in self.words.iter().map(|said| said.word()) {
            let Spelling::Word(text) = Spelling::of(word) else {
                continue;
            };
            chunks.push(text);
            if !word.is_estimated() {
                chunks.push(bullet(milliseconds(word.start), milliseconds(word.end)));
                has_times = true;
            }
        }
        chunks.extend(self.terminator().map(str::to_owned));
        has_times.then(|| format!("%wor:\t{}", chunks.join(" ")))
    }

    /// There is none where nobody has decided whether an SU ends.
    pub fn terminator(&self) -> Option<&str> {
        let word = self.last().word();
        let su = match word.tags.su {
            None if word.set_by[Layer::Su] == Source::Unset => return None,
            None if self.last().is_inside_a_unit() => return Some(BREAK),
            None | Some(SuType::Backchannel) => SuType::Statement,
            Some(su) => su,
        };
        let old = self
            .markup
            .last()
            .and_then(|last| last.terminator.as_deref());
        let usual = match su {
            SuType::Question => "?",
            SuType::Incomplete => "+...",
            _ if word.text.ends_with('!') => "!",
            _ => ".",
        };
        old.filter(|&old| unit_type(old) == su && old != BREAK)
            .or(Some(usual))
    }

    fn last(&self) -> Said<'_> {
        self.words[self.words.len() - 1]
    }

    fn spelled(&self, index: usize) -> String {
        let word = self.words[index].word();
        match (&self.markup[index].spelling, Spelling::of(word)) {
            (Some(own), _) => own.clone(),
            (None, Spelling::Word(text)) if word.tags.filler.is_some() => format!("&-{text}"),
            (None, Spelling::Word(text)) if is_a_fragment(word) => format!("&+{text}"),
            (None, Spelling::Word(text) | Spelling::Event(text)) => text,
            (None, Spelling::Punctuation) => String::new(),
        }
    }

    /// Whether this word and the next are one filler, as in `&-you_know`. Each hesitation stands alone.
    fn joins_next(&self, index: usize) -> bool {
        let may_join = |index: usize| {
            let word = self.words[index].word();
            word.tags.filler.is_some()
                && self.markup[index].spelling.is_none()
                && is_spoken(word)
                && !is_hesitation(&word.text)
        };
        let (word, next, markup) = (
            self.words[index].word(),
            self.words[index + 1].word(),
            &self.markup[index],
        );
        let is_set_off = markup.has_bullet
            || !markup.following.is_empty()
            || !word.text.ends_with(char::is_alphanumeric);
        word.tags.filler == next.tags.filler
            && !is_set_off
            && may_join(index)
            && may_join(index + 1)
    }

    /// For each word, the number of angle brackets before it, and the brackets and codes after it.
    fn brackets(&self) -> (Vec<usize>, Vec<Vec<String>>) {
        let edits = self.edits();
        let mut scopes = self.own_scopes(&edits);
        scopes.extend(edits);
        scopes.sort_by_key(|scope| scope.words.len());
        let mut opens = vec![0; self.words.len()];
        let mut closes = vec![Vec::new(); self.words.len()];
        for Scope { words, code } in scopes {
            let is_a_group = words.len() > 1;
            opens[words.start] += usize::from(is_a_group);
            closes[words.end - 1].push(format!("{} {code}", if is_a_group { ">" } else { "" }));
        }
        (opens, closes)
    }

    /// The codes of the user's file. Groups cannot cross, so one that would cross an edit or the start of the
    /// utterance shrinks to its last word.
    fn own_scopes(&self, edits: &[Scope]) -> Vec<Scope> {
        let edit_around = |boundary: usize| {
            let edit = edits.get(edits.partition_point(|edit| edit.words.end <= boundary))?;
            (edit.words.start < boundary).then_some(&edit.words)
        };
        let mut scopes = Vec::new();
        for (markup, end) in self.markup.iter().zip(1_usize..) {
            for code in &markup.codes {
                let start = end.checked_sub(code.length).filter(|&start| {
                    let mut edits = edit_around(start).into_iter().chain(edit_around(end));
                    edits.all(|edit| edit.start <= start && end <= edit.end)
                });
                scopes.push(Scope {
                    words: start.unwrap_or(end - 1)..end,
                    code: code.text.clone(),
                });
            }
        }
        scopes
    }

    /// Each edit reaches from its first word to its last, since CHAT cannot retrace a noise.
    fn edits(&self) -> Vec<Scope> {
        let mut edits = Vec::new();
        let mut open: Option<Range<usize>> = None;
        for (index, said) in self.words.iter().enumerate() {
            let word = said.word();
            if word.tags.edit && is_spoken(word) {
                open.get_or_insert(index..index).end = index + 1;
            }
            let is_over =
                word.tags.ip || !word.tags.is_disfluent() || index + 1 == self.words.len();
            if let Some(words) = open.take_if(|_| is_over) {
                let code = retracing(&self.words[words.clone()], edit_type(said.side, said.index));
                edits.push(Scope {
                    words,
                    code: code.to_owned(),
                });
            }
        }
        edits
    }
}

fn is_spoken(word: &Word) -> bool {
    matches!(Spelling::of(word), Spelling::Word(_))
}

/// CHAT has no code for a complex edit, so each attempt gets its own code and a comment.
fn retracing(edit: &[Said], edit_type: Option<EditType>) -> &'static str {
    let spelling = |word: &Word| word.tags.filler.is_none().then(|| letters_of(&word.text));
    let last = edit[edit.len() - 1];
    let mut repair = last.side[last.index + 1..].iter().filter_map(spelling);
    let mut taken_back = edit.iter().map(|said| said.word()).filter_map(spelling);
    match edit_type {
        Some(EditType::Repetition) => "[/]",
        Some(EditType::Revision) | None => "[//]",
        Some(EditType::Restart) => "[/-]",
        Some(EditType::Complex) if taken_back.all(|word| repair.next() == Some(word)) => {
            "[% complex] [/]"
        }
        Some(EditType::Complex) => "[% complex] [//]",
    }
}

/// A comment names a filler's type where its spelling implies another.
fn filler_comment(word: &Word) -> Option<String> {
    let implied = if is_hesitation(&word.text) {
        FillerType::FilledPause
    } else {
        FillerType::DiscourseMarker
    };
    let filler = word.tags.filler.filter(|&filler| filler != implied)?;
    Some(format!("[% {}]", filler.label()))
}

/// CLAN wants an utterance to end after it starts.
pub fn bullet_over(words: &[Said]) -> String {
    let start = milliseconds(words[0].word().start);
    let ends = words.iter().map(|said| milliseconds(said.word().end));
    bullet(start, ends.fold(start + 1, u64::max))
}

fn bullet(start: u64, end: u64) -> String {
    format!("\u{15}{start}_{end}\u{15}")
}

fn milliseconds(seconds: f64) -> u64 {
    (seconds * 1000.0).round() as u64
}

//! All below the first headers. An utterance of the user's file stays as it was, unless its words, tags or times
//! have changed. It may be split, but is never joined to another, since each has dependent tiers of its own.

use juncture_transcript::{Layer, Named, Source, Transcript, Word, to_millisecond};

use super::headers::Codes;
use super::markup::{TierMarkup, WordMarkup};
use super::placement::Placement;
use super::spelling::Spelling;
use super::utterance::{Said, Utterance, bullet_over};
use crate::markup::chat::{RESUMPTION, chunks, is_a_bullet, split_terminator};
use crate::parsed::{Piece, Turn};
use crate::read::chat::Tier;
use crate::text::is_among;

/// These tiers have an item for each word that is no filler and not retraced.
const MORPHOLOGY_TIERS: &str = "%mor %trn %umor";
/// These tiers refer to the items of the morphology.
const SYNTAX_TIERS: &str = "%gra %grt %ugra";
/// These tiers have an item for each word.
const WORD_TIERS: &str = "%pho %mod %sin";

pub struct Body<'a> {
    pub lines: Vec<String>,
    /// Some utterance has times that the file lacked.
    pub is_newly_timed: bool,
    has_times: bool,
    placement: &'a Placement<'a>,
    codes: &'a Codes<'a>,
    /// For each speaker, whether their last utterance left an SU open.
    is_open: Vec<bool>,
}

/// How a main tier has changed, as far as its dependent tiers must follow.
#[derive(Default)]
struct Change {
    has_new_word_tier: bool,
    has_other_words: bool,
    has_other_fluent_words: bool,
    terminator: Option<String>,
}

impl<'a> Body<'a> {
    /// The body starts with the tier at the place `first`.
    pub fn new(
        transcript: &Transcript,
        tiers: &[Tier],
        first: usize,
        placement: &'a Placement,
        codes: &'a Codes,
    ) -> Self {
        let mut body = Self {
            lines: Vec::new(),
            is_newly_timed: false,
            has_times: transcript.has_times(),
            placement,
            codes,
            is_open: vec![false; transcript.speakers.len()],
        };
        let mut added = placement.added_after(None);
        let mut change = Change::default();
        for (index, tier) in tiers.iter().enumerate().skip(first) {
            if is_dependent(tier) {
                body.lines.extend(dependent_tier(tier, &change));
                continue;
            }
            body.add_new_utterances(std::mem::take(&mut added));
            if tier.turns.is_empty() {
                body.lines.push(tier.text.to_owned());
            } else {
                let mut dependents = tiers[index + 1..]
                    .iter()
                    .take_while(|tier| is_dependent(tier));
                change =
                    body.add_main_tier(tier, index, dependents.any(|tier| tier.head() != "%wor"));
                added = placement.added_after(Some(index));
            }
        }
        body.add_new_utterances(added);
        body
    }

    fn add_new_utterances(&mut self, utterances: &[Vec<Said>]) {
        for words in utterances {
            let markup = TierMarkup {
                words: vec![WordMarkup::default(); words.len()],
                ..TierMarkup::default()
            };
            self.add_utterances(words, &markup, self.has_times);
            self.is_newly_timed |= self.has_times;
        }
    }

    fn add_main_tier(&mut self, tier: &Tier, index: usize, has_dependents: bool) -> Change {
        let (old, words) = (&tier.turns[0], self.placement.words_of(index, 0));
        let (interposed, are_others_alike) = self.interposed(tier, index);
        let is_open = words
            .first()
            .map_or(tier.resumes, |first| self.is_open[first.speaker]);
        let is_retimed = is_retimed(old, words);
        self.is_newly_timed |= is_retimed && old.start.is_none();
        if are_others_alike && is_open == tier.resumes && are_alike(old, words) {
            return self.add_as_it_was(tier, words, is_retimed);
        }

        let new: Vec<&Word> = words.iter().map(|said| said.word()).collect();
        let mut markup = TierMarkup::of(tier.body(), &new, interposed);
        markup
            .opening
            .retain(|chunk| !(tier.resumes && chunk == RESUMPTION));
        let mut terminator = Some(".".to_owned());
        if !words.is_empty() {
            terminator = self.add_utterances(words, &markup, is_retimed || old.start.is_some());
        } else if has_dependents || !markup.opening.is_empty() {
            // "0" stands for a turn in which nothing is said.
            markup.opening.push("0 .".to_owned());
            let code = self.codes.current(&old.speaker);
            self.lines
                .push(format!("*{code}:\t{}", markup.opening.join(" ")));
        }

        let is_split = new.iter().rev().skip(1).any(|word| word.tags.su.is_some());
        let old_words = old.pieces.iter().map(|piece| &piece.word);
        Change {
            has_new_word_tier: true,
            has_other_words: is_split || new.len() != old.pieces.len(),
            has_other_fluent_words: is_split
                || old_words
                    .filter_map(if_fluent)
                    .ne(new.into_iter().filter_map(if_fluent)),
            terminator,
        }
    }

    /// The present text of each word that another speaker puts into a tier, and whether all are as they were.
    fn interposed(&self, tier: &Tier, index: usize) -> (Vec<Option<String>>, bool) {
        let mut texts = Vec::new();
        let mut are_alike = true;
        for (place, old) in tier.turns.iter().enumerate().skip(1) {
            let words = self.placement.words_of(index, place);
            let code = words
                .first()
                .map_or(&old.speaker, |first| &self.codes.of_speakers[first.speaker]);
            let old_texts = old.pieces.iter().map(|piece| &piece.word.text);
            are_alike &=
                *code == old.speaker && old_texts.eq(words.iter().map(|said| &said.word().text));
            let spelled = words
                .iter()
                .filter_map(|said| match Spelling::of(said.word()) {
                    Spelling::Word(text) => Some(text),
                    Spelling::Event(_) | Spelling::Punctuation => None,
                });
            let text = Vec::from_iter(spelled).join("_");
            texts.push((!text.is_empty()).then(|| format!("&*{code}:{text}")));
        }
        (texts, are_alike)
    }

    /// Only the speaker's code and the times may be new.
    fn add_as_it_was(&mut self, tier: &Tier, words: &[Said], is_retimed: bool) -> Change {
        let mut code = self.codes.current(&tier.turns[0].speaker);
        if let Some(last) = words.last() {
            code = &self.codes.of_speakers[last.speaker];
            self.is_open[last.speaker] = last.is_inside_a_unit();
        }
        if !is_retimed {
            self.lines.push(format!("*{code}:{}", tier.body()));
            return Change::default();
        }

        let text = without_bullets(tier.body());
        self.lines
            .push(format!("*{code}:{text} {}", bullet_over(words)));
        let mut markup = vec![WordMarkup::default(); words.len()];
        let terminators = chunks(&text).map(|chunk| split_terminator(chunk).1);
        markup[words.len() - 1].terminator = terminators
            .filter(|text| !text.is_empty())
            .last()
            .map(str::to_owned);
        let utterance = Utterance {
            code,
            words,
            markup: &markup,
            opening: &[],
            postcodes: &[],
            is_timed: true,
        };
        self.lines.extend(utterance.word_tier());
        Change {
            has_new_word_tier: true,
            ..Change::default()
        }
    }

    /// Writes an utterance for each SU in the words, and returns the last terminator.
    fn add_utterances(
        &mut self,
        words: &[Said],
        markup: &TierMarkup,
        is_timed: bool,
    ) -> Option<String> {
        let mut opening = markup.opening.clone();
        let mut terminator = None;
        let mut first = 0;
        for unit in words.split_inclusive(|said| said.word().tags.su.is_some()) {
            let (end, last) = (first + unit.len(), unit[unit.len() - 1]);
            if self.is_open[last.speaker] {
                opening.retain(|chunk| chunk != RESUMPTION);
                opening.insert(0, RESUMPTION.to_owned());
            }
            let utterance = Utterance {
                code: &self.codes.of_speakers[last.speaker],
                words: unit,
                markup: &markup.words[first..end],
                opening: &opening,
                postcodes: &markup.postcodes,
                is_timed,
            };
            self.lines.push(utterance.main_tier());
            self.lines.extend(utterance.word_tier());
            terminator = utterance.terminator().map(str::to_owned);
            self.is_open[last.speaker] = last.is_inside_a_unit();
            opening.clear();
            first = end;
        }
        terminator
    }
}

fn is_dependent(tier: &Tier) -> bool {
    tier.text.starts_with('%')
}

fn if_fluent(word: &Word) -> Option<&str> {
    (!word.tags.is_disfluent()).then_some(&word.text)
}

/// Whether the words have the texts and the tags that the file gave them.
fn are_alike(old: &Turn, words: &[Said]) -> bool {
    let is_alike = |(piece, said): (&Piece, &Said)| {
        let (old, new) = (&piece.word, said.word());
        let has_same_tag = |&layer: &Layer| old.tags.class(layer) == new.tags.class(layer);
        let has_same_type = new
            .tags
            .edit_type
            .is_none_or(|own| old.tags.edit_type == Some(own));
        old.text == new.text && Layer::ALL.iter().all(has_same_tag) && has_same_type
    };
    let gains_a_terminator = old
        .pieces
        .last()
        .zip(words.last())
        .is_some_and(|(old, new)| {
            old.word.set_by[Layer::Su] == Source::Unset
                && new.word().set_by[Layer::Su] != Source::Unset
        });
    old.pieces.len() == words.len()
        && old.pieces.iter().zip(words).all(is_alike)
        && !gains_a_terminator
}

/// Whether an aligner or a person has given some word a time that the file did not.
fn is_retimed(old: &Turn, words: &[Said]) -> bool {
    words.iter().enumerate().any(|(index, said)| {
        let word = said.word();
        let old_time = old
            .pieces
            .get(index)
            .and_then(|piece| piece.start.zip(piece.end));
        !word.is_estimated()
            && old_time != Some((to_millisecond(word.start), to_millisecond(word.end)))
    })
}

fn without_bullets(tier: &str) -> String {
    let mut kept = String::new();
    let mut rest = tier;
    for chunk in chunks(tier) {
        let space = rest.len() - rest.trim_start().len();
        let (written, after) = rest.split_at(space + chunk.len());
        if !is_a_bullet(chunk) {
            kept += written;
        }
        rest = after;
    }
    kept
}

/// A tier whose items no longer match the words would make the file invalid. It is kept under a name of the kind that
/// CHAT leaves to its users: `%mor` becomes `%xoldmor`.
fn dependent_tier(tier: &Tier, change: &Change) -> Option<String> {
    let head = tier.head();
    let is_grammar = is_among(MORPHOLOGY_TIERS, head) || is_among(SYNTAX_TIERS, head);
    if head == "%wor" && change.has_new_word_tier {
        return None;
    }
    if (is_grammar && change.has_other_fluent_words)
        || (is_among(WORD_TIERS, head) && change.has_other_words)
    {
        return Some(tier.text.replacen('%', "%xold", 1));
    }
    // The morphology ends in its utterance's terminator.
    if let Some(terminator) = change
        .terminator
        .as_ref()
        .filter(|_| is_among(MORPHOLOGY_TIERS, head))
    {
        let last = tier.text.split_whitespace().next_back().unwrap_or_default();
        let items = tier
            .text
            .strip_suffix(split_terminator(last).1)
            .unwrap_or(tier.text);
        return Some(format!("{} {terminator}", items.trim_end()));
    }
    Some(tier.text.to_owned())
}

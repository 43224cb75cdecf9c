//! Makes one speaker's words and tags out of tokens.

use juncture_transcript::{EditType, FillerType, Layer, Source, SuType, Timing, Word};

use super::notation::Notation;
use super::repairs::type_edit;
use super::token::{Braces, Omission, Omissions, Token};
use super::vocabulary::{is_backchannel, is_hesitation};

/// Marks that are nested deeper, or that stay open for more words, are taken for mistakes.
const DEEPEST_MARKS: usize = 32;
const LONGEST_MARK: usize = 300;

pub struct WordBuilder {
    notation: Notation,
    words: Vec<Word>,
    /// Punctuation joins no word before this one.
    turn_start: usize,
    unit_start: usize,
    /// Punctuation that waits for its word.
    opening: String,
    repairs: Vec<Repair>,
    braces: Vec<OpenBraces>,
    /// A closing mark in this turn had no opening one.
    has_a_stray_mark: bool,
}

struct Repair {
    first_word: usize,
    /// The first word after the interruption point, once that is past.
    first_of_repair: Option<usize>,
}

struct OpenBraces {
    first_word: usize,
    kind: Braces,
}

impl WordBuilder {
    pub fn new(notation: Notation) -> Self {
        Self {
            notation,
            words: Vec::new(),
            turn_start: 0,
            unit_start: 0,
            opening: String::new(),
            repairs: Vec::new(),
            braces: Vec::new(),
            has_a_stray_mark: false,
        }
    }

    /// Returns the index of the turn's first word.
    pub fn begin_turn(&mut self) -> usize {
        self.turn_start = self.words.len();
        self.turn_start
    }

    /// Returns what was wrong with the turn's marks. Only our own notation closes them on the same line.
    pub fn end_turn(&mut self) -> Option<&'static str> {
        self.opening.clear();
        if self.notation != Notation::Brackets {
            return None;
        }
        let is_unbalanced =
            self.has_a_stray_mark || !self.repairs.is_empty() || !self.braces.is_empty();
        self.forget_open_marks();
        self.has_a_stray_mark = false;
        is_unbalanced.then_some(
            "a bracket has no partner, and was left out; write \\ before one that is a word",
        )
    }

    pub fn words_mut(&mut self) -> &mut [Word] {
        &mut self.words
    }

    /// Adds the words of a piece's tokens, and returns them. One word alone keeps all that the file says of the piece.
    /// The words are not placed in time yet.
    pub fn add_piece(
        &mut self,
        mut piece: Word,
        tokens: impl Iterator<Item = Token>,
        omissions: &mut Omissions,
    ) -> &mut [Word] {
        let first = self.words.len();
        for token in tokens {
            self.take(token, omissions);
        }

        let words = &mut self.words[first..];
        let has_own_tags = piece.set_by != Default::default() || !piece.tags.marks.is_empty();
        if let [word] = words {
            piece.text = std::mem::take(&mut word.text);
            if !has_own_tags {
                piece.tags = word.tags;
            }
            *word = piece;
        } else if has_own_tags {
            share_tags(&piece, words);
        }
        words
    }

    pub fn take(&mut self, token: Token, omissions: &mut Omissions) {
        let first_word = self.words.len();
        match token {
            Token::Word(mut text) => {
                text.insert_str(0, &std::mem::take(&mut self.opening));
                self.words.push(Word {
                    timing: Timing::ESTIMATED,
                    ..Word::untimed(text)
                });
            }
            Token::Closing(mark) => match self.words[self.turn_start..].last_mut() {
                // A dash after other punctuation adds nothing. In subtitles it opens the next line.
                Some(word)
                    if word.text.ends_with(char::is_alphanumeric)
                        || !mark.starts_with(['-', '–', '—']) =>
                {
                    word.text += &mark
                }
                _ => omissions.add(Omission::Sign, mark),
            },
            Token::Opening(mark) => self.opening += &mark,
            Token::Omitted(kind, text) => omissions.add(kind, text),
            Token::OpenRepair if self.repairs.len() < DEEPEST_MARKS => self.repairs.push(Repair {
                first_word,
                first_of_repair: None,
            }),
            Token::OpenBraces(kind) if self.braces.len() < DEEPEST_MARKS => {
                self.braces.push(OpenBraces { first_word, kind });
            }
            Token::OpenRepair | Token::OpenBraces(_) => self.has_a_stray_mark = true,
            Token::Interruption(edit_type) => self.interrupt(edit_type),
            Token::CloseRepair => self.close_repair(),
            Token::CloseBraces => self.close_braces(),
            Token::EndUnit(unit_type) => self.end_unit(unit_type),
            Token::Break(kind) => match self.words.last_mut() {
                Some(word) => word.tags.marks.clause_break = Some(kind),
                None => self.has_a_stray_mark = true,
            },
        }
    }

    /// The words since a mark opened, unless that is too long ago.
    fn marked_words(&mut self, first_word: usize) -> &mut [Word] {
        let words = &mut self.words[first_word..];
        if words.len() > LONGEST_MARK {
            &mut []
        } else {
            words
        }
    }

    fn interrupt(&mut self, edit_type: Option<EditType>) {
        let Some(repair) = self
            .repairs
            .iter_mut()
            .rfind(|repair| repair.first_of_repair.is_none())
        else {
            return;
        };
        repair.first_of_repair = Some(self.words.len());
        let first_word = repair.first_word;
        let words = self.marked_words(first_word);
        for word in words.iter_mut() {
            word.tags.edit = word.tags.filler.is_none();
        }
        if let Some(last) = words.iter_mut().rfind(|word| word.tags.edit) {
            last.tags.ip = true;
            last.tags.edit_type = edit_type;
        }
    }

    fn close_repair(&mut self) {
        let Some(repair) = self.repairs.pop() else {
            self.has_a_stray_mark = true;
            return;
        };
        // Only this notation encloses the repair too, which shows the edit's type.
        if let (Notation::Treebank, Some(middle)) = (self.notation, repair.first_of_repair) {
            let (before, after) = self.words.split_at_mut(middle);
            type_edit(&mut before[repair.first_word..], after);
        }
    }

    fn close_braces(&mut self) {
        let Some(braces) = self.braces.pop() else {
            self.has_a_stray_mark = true;
            return;
        };
        if let Braces::Marked(mark) = braces.kind {
            for word in &mut self.words[braces.first_word..] {
                word.tags.marks.set(mark, true);
            }
        }
        let words = self.marked_words(braces.first_word);
        let filler = match braces.kind {
            Braces::Marked(_) | Braces::NoFiller => return,
            Braces::PauseOr(_) if words.iter().all(|word| is_hesitation(&word.text)) => {
                FillerType::FilledPause
            }
            Braces::Filler(filler) | Braces::PauseOr(filler) => filler,
        };
        // A repair inside a filler is only a filler, and an inner filler keeps its type.
        for word in words {
            word.tags.filler.get_or_insert(filler);
            word.tags.edit = false;
            word.tags.ip = false;
            word.tags.edit_type = None;
            word.tags.repair_words = None;
        }
    }

    fn end_unit(&mut self, unit_type: Option<SuType>) {
        // Only an aside or an unscored region goes on past an SU end.
        let open = self.repairs.len() + self.braces.len();
        self.repairs.clear();
        self.braces
            .retain(|braces| matches!(braces.kind, Braces::Marked(_)));
        self.has_a_stray_mark |= self.braces.len() < open;
        let unit = &mut self.words[self.unit_start..];
        let unit_type = unit_type.unwrap_or_else(|| type_by_words(unit));
        if let Some(last) = unit.last_mut() {
            last.tags.su = Some(unit_type);
        }
        self.unit_start = self.words.len();
    }

    fn forget_open_marks(&mut self) {
        self.repairs.clear();
        self.braces.clear();
    }

    pub fn finish(mut self) -> Vec<Word> {
        // A corpus whose conventions mark one SU end marks them all.
        let marks_units = self.unit_start > 0 && self.notation.has_conventional_marks();
        let complete_layers = if marks_units {
            &[Layer::Su]
        } else {
            self.notation.complete_layers()
        };
        // A word that has its tags from a table's columns has their sources too.
        for word in self
            .words
            .iter_mut()
            .filter(|word| word.set_by == Default::default())
        {
            for &layer in complete_layers {
                word.set_by[layer] = Source::File;
            }
            if word.tags.is_disfluent() {
                for layer in [Layer::Edit, Layer::Ip, Layer::Filler] {
                    word.set_by[layer] = Source::File;
                }
            }
        }
        self.words
    }
}

fn type_by_words(unit: &[Word]) -> SuType {
    if unit.last().is_some_and(|last| last.text.contains('?')) {
        SuType::Question
    } else if unit.len() <= 2 && unit.iter().all(|word| is_backchannel(&word.text)) {
        SuType::Backchannel
    } else {
        SuType::Statement
    }
}

/// A row's tags hold for all of its words, but those of a boundary only for the last.
fn share_tags(piece: &Word, words: &mut [Word]) {
    for word in words.iter_mut() {
        word.set_by = piece.set_by;
        word.tags.edit = piece.tags.edit;
        word.tags.filler = piece.tags.filler;
        word.tags.marks = piece.tags.marks.without_break();
    }
    if let Some(last) = words.last_mut() {
        last.tags = piece.tags;
    }
}

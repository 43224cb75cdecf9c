//! The Treebank's disfluency markup: `[ a + b ]`, `{F uh }`, `/` and `-/`.

use juncture_transcript::{EditType, FillerType, Source, Sources, SuType, Word};

use super::{Punctuated, letters};

struct Repair {
    reparandum_start: usize,
    /// It is known once the `+` is past.
    repair_start: Option<usize>,
}

/// One speaker's words so far. Markup may stay open from one utterance to the next, but not past an SU's end.
#[derive(Default)]
pub struct Side {
    pub words: Vec<Word>,
    pub punctuated: Punctuated,
    repairs: Vec<Repair>,
    braces: Vec<Option<FillerType>>,
    act: String,
}

impl Side {
    pub fn read(&mut self, act: &str, text: &str) {
        // Act "+" goes on with the speaker's last one.
        if act != "+" {
            self.act = act
                .split(['^', '(', ',', ';', '@', '*'])
                .next()
                .unwrap_or("")
                .to_owned();
        }
        let mut text = without_comments(text)
            .replace("-/", " | ")
            .replace(" - /", " | ")
            .replace('{', " {");
        for mark in ["[", "]", "+", "}", "/"] {
            text = text.replace(mark, &format!(" {mark} "));
        }
        for token in text.split_whitespace() {
            self.take(token);
        }
    }

    fn take(&mut self, token: &str) {
        match token {
            "[" => self.repairs.push(Repair {
                reparandum_start: self.words.len(),
                repair_start: None,
            }),
            "+" => self.interrupt(),
            "]" => self.close_repair(),
            "}" => {
                self.braces.pop();
            }
            "/" | "|" => self.end_unit(token == "|"),
            _ if token.starts_with('{') => {
                self.braces.push(match token.get(..2) {
                    Some("{F") => Some(FillerType::FilledPause),
                    Some("{D") => Some(FillerType::DiscourseMarker),
                    Some("{E") => Some(FillerType::EditingTerm),
                    _ => None,
                });
                self.say(token.get(2..).unwrap_or(""));
            }
            _ => self.say(token),
        }
    }

    fn say(&mut self, token: &str) {
        if let Some(text) = letters(token) {
            self.add_word(text.to_lowercase());
            self.punctuated.texts.push(text);
        }
        self.punctuated.add_mark(token);
    }

    fn add_word(&mut self, text: String) {
        let mut word = Word {
            set_by: Sources::all(Source::File),
            ..Word::new(text, f64::NAN, f64::NAN)
        };
        word.tags.filler = self.braces.iter().rev().find_map(|kind| *kind);
        word.tags.edit = word.tags.filler.is_none()
            && self
                .repairs
                .iter()
                .any(|repair| repair.repair_start.is_none());
        self.words.push(word);
    }

    fn interrupt(&mut self) {
        let Some(repair) = self
            .repairs
            .last_mut()
            .filter(|repair| repair.repair_start.is_none())
        else {
            return;
        };
        repair.repair_start = Some(self.words.len());
        let reparandum = &mut self.words[repair.reparandum_start..];
        if let Some(last) = reparandum.iter_mut().rfind(|word| word.tags.edit) {
            last.tags.ip = true;
        }
    }

    /// Types the edit by what stands on the two sides of its `+`.
    fn close_repair(&mut self) {
        let Some(Repair {
            reparandum_start: first,
            repair_start: Some(middle),
        }) = self.repairs.pop()
        else {
            return;
        };
        let has_an_ip = |&index: &usize| self.words[index].tags.ip;
        let Some(ip) = (first..middle).rfind(has_an_ip) else {
            return;
        };
        let start = (first..ip)
            .rfind(has_an_ip)
            .map_or(first, |inner| inner + 1);
        let old = without_fillers(&self.words[start..middle]);
        let new = without_fillers(&self.words[middle..]);
        let repeats = |(old, new): (&&str, &&str)| {
            old == new
                || old
                    .strip_suffix('-')
                    .is_some_and(|stem| new.starts_with(stem))
        };
        let again = old.len() <= new.len() && old.iter().zip(&new).all(repeats);
        let kind = if new.is_empty() {
            EditType::Restart
        } else if again {
            EditType::Repetition
        } else {
            EditType::Revision
        };
        self.words[ip].tags.edit_type.get_or_insert(kind);
    }

    fn end_unit(&mut self, incomplete: bool) {
        self.repairs.clear();
        self.braces.clear();
        let kind = match self.act.as_str() {
            _ if incomplete => SuType::Incomplete,
            "b" | "bh" | "bk" => SuType::Backchannel,
            act if act.starts_with('q') => SuType::Question,
            _ => SuType::Statement,
        };
        if let Some(last) = self.words.last_mut() {
            last.tags.su.get_or_insert(kind);
        }
    }
}

/// Comments stand in angle brackets, or after a star.
fn without_comments(text: &str) -> String {
    let mut parts = text.split('*').next().unwrap_or("").split('<');
    let mut spoken = parts.next().unwrap_or("").to_owned();
    for part in parts {
        spoken.push(' ');
        spoken += part.rsplit_once('>').map_or("", |(_, after)| after);
    }
    spoken
}

fn without_fillers(words: &[Word]) -> Vec<&str> {
    let kept = words.iter().filter(|word| word.tags.filler.is_none());
    kept.map(|word| word.text.as_str()).collect()
}

#[test]
fn nested_repairs_flatten_and_get_types() {
    let mut side = Side::default();
    side.read(
        "qy^d",
        "{D Well, } [ [ is, + is ] it, + {F uh, } was it ] <noise> [ the, + ]",
    );
    side.read("+", "cold? / *[[a comment]]");
    assert_eq!(
        crate::write::brackets::line(&side.words),
        "{ well } ( is ) + ( is it ) + { uh } was it ( the ) + cold /?"
    );
    assert_eq!(
        side.punctuated.texts.join(" "),
        "Well, is, is it, uh, was it the, cold?"
    );
    let types: Vec<EditType> = side
        .words
        .iter()
        .filter_map(|word| word.tags.edit_type)
        .collect();
    assert_eq!(
        types,
        [EditType::Repetition, EditType::Revision, EditType::Restart]
    );
}

//! Where another version of the same speech disagrees: a second annotation, or a colleague's changes that are in conflict.

use std::collections::HashSet;

use anyhow::{Context, Result};
use juncture_core::eval::{Pair, Score, pairs};
use juncture_transcript::merge::{Aspect, Changed, Conflict, Matching};
use juncture_transcript::{Transcript, WordId};

use crate::state::editing::Editor;

const NOT_AT_A_DISAGREEMENT: &str = "go to a disagreement first";

#[derive(Default)]
pub struct Comparison {
    /// Without another annotation, the conflicts that a merge has left on our words are gone through.
    pub other: Option<Annotation>,
    /// The disagreements at which the person has kept their own version.
    kept: HashSet<String>,
    /// The places where the words, the speakers or the tags differ, in order of time.
    pub disagreements: Vec<Conflict>,
    disputed: HashSet<WordId>,
}

/// Another annotation, matched with ours.
#[derive(Default)]
pub struct Annotation {
    pub name: String,
    pub score: Score,
    transcript: Transcript,
    matching: Matching,
    /// The words as they are paired for the score. The other annotation is the reference.
    pairs: Vec<Pair>,
    /// The revision of our words that the two were matched at.
    matched_at: Option<u64>,
}

impl Annotation {
    /// The words are matched again only if they have changed.
    fn disagreements(&mut self, editor: &Editor) -> Vec<Conflict> {
        let (ours, revision) = (editor.transcript(), editor.revision().words);
        if self.matched_at.replace(revision) != Some(revision) {
            self.matching = Matching::new(ours, &self.transcript);
            self.pairs = pairs(&self.transcript, ours);
        }
        for pair in &mut self.pairs {
            if let Some(word) = pair.hypothesis_word.and_then(|id| ours.word(id)) {
                pair.hypothesis = word.tags;
            }
        }
        self.score = Score::new(&self.pairs);
        let merged = self.matching.merge(ours, &self.transcript, |difference| {
            match difference.aspect {
                Aspect::Words | Aspect::Word | Aspect::Speaker | Aspect::Tag(_) | Aspect::Marks => {
                    Changed::Both
                }
                Aspect::Name
                | Aspect::Spelling
                | Aspect::Times
                | Aspect::Review(_)
                | Aspect::Note
                | Aspect::Conflict => Changed::Ours,
            }
        });
        Conflict::all(&merged.speakers)
    }
}

impl Comparison {
    pub(crate) fn new(name: String, mut transcript: Transcript, editor: &Editor) -> Self {
        // Their signatures mean nothing here, and whoever takes a tag signs it.
        transcript
            .words_mut()
            .for_each(|word| word.signed = Default::default());
        let other = Some(Annotation {
            name,
            transcript,
            ..Annotation::default()
        });
        let mut comparison = Self {
            other,
            ..Self::default()
        };
        comparison.follow(editor);
        comparison
    }

    pub(crate) fn of_conflicts(editor: &Editor) -> Self {
        let mut comparison = Self::default();
        comparison.follow(editor);
        comparison
    }

    /// Compares again after a change.
    pub(super) fn follow(&mut self, editor: &Editor) {
        self.disagreements = match &mut self.other {
            Some(other) => other.disagreements(editor),
            None => Conflict::all(&editor.transcript().speakers),
        };
        self.disagreements
            .retain(|conflict| !self.kept.contains(&identity(conflict, editor)));
        let spans = self.disagreements.iter().map(|conflict| &conflict.span);
        let ids = spans.flat_map(|span| {
            span.words.clone().map(|index| WordId {
                speaker: span.speaker,
                index,
            })
        });
        self.disputed = ids.collect();
    }

    pub fn disputes(&self, id: WordId) -> bool {
        self.disputed.contains(&id)
    }

    /// The disagreement that holds the focus.
    pub fn current(&self, editor: &Editor) -> Option<&Conflict> {
        let focus = editor.focus()?;
        self.disagreements
            .iter()
            .find(|conflict| conflict.span.holds(focus))
    }

    /// Selects the next or previous disagreement, going round from the last to the first. A step of 0 stays at a
    /// disagreement that begins at the selection. Returns a line for the status bar.
    pub(crate) fn step(&self, editor: &mut Editor, step: isize) -> String {
        let all = &self.disagreements;
        if all.is_empty() {
            let is_untouched = self.other.is_some() && self.kept.is_empty();
            return if is_untouched {
                "the two annotations agree"
            } else {
                "every disagreement is settled"
            }
            .to_owned();
        }
        let place = |conflict: &Conflict| Some(editor.transcript().place(conflict.span.first()));
        let here = editor
            .span()
            .map(|span| editor.transcript().place(span.first()));
        let found = match step {
            0 => all
                .iter()
                .position(|conflict| place(conflict) >= here)
                .unwrap_or(0),
            1.. => all
                .iter()
                .position(|conflict| place(conflict) > here)
                .unwrap_or(0),
            _ => all
                .iter()
                .rposition(|conflict| place(conflict) < here)
                .unwrap_or(all.len() - 1),
        };
        editor.select_span(&all[found].span);
        format!("disagreement {} of {}", found + 1, all.len())
    }

    pub(crate) fn keep_yours(&mut self, editor: &mut Editor) -> Result<String> {
        let conflict = self.current(editor).context(NOT_AT_A_DISAGREEMENT)?.clone();
        // A conflict that is kept on the words is settled there, so that an undo brings it back.
        if self.other.is_some() {
            self.kept.insert(identity(&conflict, editor));
        }
        editor.apply_undoable(conflict.keeping_ours(editor.transcript())?);
        self.follow(editor);
        Ok(self.step(editor, 1))
    }

    pub(crate) fn use_theirs(&mut self, editor: &mut Editor) -> Result<String> {
        let conflict = self.current(editor).context(NOT_AT_A_DISAGREEMENT)?.clone();
        let start = editor.transcript()[conflict.span.first()].start;
        editor.apply_undoable(conflict.taking_theirs(editor.transcript()));
        // The words may have gone, or gone to another speaker.
        editor.select(editor.transcript().nearest(start));
        self.follow(editor);
        Ok(self.step(editor, 0))
    }
}

/// What a disagreement is known by while other words come and go.
fn identity(conflict: &Conflict, editor: &Editor) -> String {
    let theirs = conflict
        .theirs
        .iter()
        .map(|theirs| (&theirs.speaker, &theirs.word.text, theirs.word.tags));
    format!(
        "{:.3} {:?}",
        editor.transcript()[conflict.span.first()].start,
        Vec::from_iter(theirs)
    )
}

//! Tells who has made a difference, from the version that both sides began with.

use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use super::difference::{Aspect, Changed, Difference, details, have_same_tag, have_same_times};
use super::matching::Matching;
use crate::{Layer, Named, Source, Transcript, Word, WordId};

pub struct Ancestor<'a> {
    base: &'a Transcript,
    ours: Descendant<'a>,
    theirs: Descendant<'a>,
}

/// What one side has made of the ancestor's words.
struct Descendant<'a> {
    transcript: &'a Transcript,
    /// For each of its speakers, the ancestor's, or an index past those.
    speakers: Vec<usize>,
    /// For each of its words, those of the ancestor that it stands for.
    origins: HashMap<WordId, Rc<[WordId]>>,
    /// Its words that the ancestor lacks.
    added: HashSet<WordId>,
    /// The ancestor's words that it lacks.
    removed: HashSet<WordId>,
}

impl<'a> Descendant<'a> {
    fn new(base: &Transcript, transcript: &'a Transcript) -> Self {
        let matching = Matching::new(base, transcript);
        let (mut origins, mut added, mut removed) =
            (HashMap::new(), HashSet::new(), HashSet::new());
        for place in matching.rows.into_iter().flatten() {
            if !place.is_same {
                added.extend(&place.theirs);
                removed.extend(&place.ours);
            }
            let origin = Rc::from(place.ours);
            origins.extend(place.theirs.into_iter().map(|id| (id, Rc::clone(&origin))));
        }
        Self {
            transcript,
            speakers: matching.rows_of_speakers,
            origins,
            added,
            removed,
        }
    }

    fn has_changed(&self, words: &[WordId], origins: &HashSet<WordId>) -> bool {
        words.iter().any(|id| self.added.contains(id))
            || origins.iter().any(|id| self.removed.contains(id))
    }

    fn origin_of(&self, id: WordId) -> Option<WordId> {
        match self.origins[&id][..] {
            [origin] => Some(origin),
            _ => None,
        }
    }

    fn has_renamed(&self, speaker: usize, base: &Transcript) -> bool {
        let former = base.speakers.get(self.speakers[speaker]);
        former.is_none_or(|former| former.name != self.transcript.speakers[speaker].name)
    }

    /// Whether this side has changed an aspect of a word that stands for `origin`.
    fn has_altered(&self, aspect: Aspect, id: WordId, origin: WordId, before: &Word) -> bool {
        let word = &self.transcript[id];
        match aspect {
            Aspect::Speaker => self.speakers[id.speaker] != origin.speaker,
            Aspect::Times => !have_same_times(word, before),
            Aspect::Tag(layer) | Aspect::Review(layer) => {
                let is_new_decision =
                    word.set_by[layer] == Source::Person || !before.set_by[layer].is_human();
                let has_new_details = details(word, layer) != details(before, layer);
                word.set_by[layer].is_human()
                    && (is_new_decision || has_new_details || !have_same_tag(word, before, layer))
            }
            Aspect::Words | Aspect::Word | Aspect::Spelling => word.text != before.text,
            Aspect::Marks | Aspect::Note | Aspect::Conflict | Aspect::Name => {
                aspect.differs(before, word)
            }
        }
    }
}

impl<'a> Ancestor<'a> {
    pub fn new(base: &'a Transcript, ours: &'a Transcript, theirs: &'a Transcript) -> Self {
        Self {
            base,
            ours: Descendant::new(base, ours),
            theirs: Descendant::new(base, theirs),
        }
    }

    pub fn changed(&self, difference: &Difference) -> Changed {
        let (ours, theirs) = (difference.ours, difference.theirs);
        match difference.aspect {
            Aspect::Name => Changed::of(
                self.ours.has_renamed(ours[0].speaker, self.base),
                self.theirs.has_renamed(theirs[0].speaker, self.base),
            ),
            Aspect::Words | Aspect::Word => self.changed_words(difference),
            aspect => self.changed_aspect(aspect, ours[0], theirs[0]),
        }
    }

    fn changed_words(&self, difference: &Difference) -> Changed {
        let by_each = |ours: &[WordId], theirs: &[WordId]| {
            let mut origins = HashSet::new();
            for (side, words) in [(&self.ours, ours), (&self.theirs, theirs)] {
                let mut lists: Vec<_> = words.iter().map(|id| &side.origins[id]).collect();
                lists.dedup_by(|a, b| Rc::ptr_eq(a, b));
                origins.extend(lists.into_iter().flat_map(|list| list.iter()));
            }
            (
                self.ours.has_changed(ours, &origins),
                self.theirs.has_changed(theirs, &origins),
            )
        };
        let (ours, theirs) = (difference.ours, difference.theirs);
        let (by_us, by_them) = match by_each(ours, theirs) {
            // Of two equal words in a row, either may have been taken for the new one.
            (false, false) => {
                let [ours, theirs] = [difference.beside_ours, difference.beside_theirs]
                    .map(|beside| Vec::from_iter(beside.into_iter().flatten()));
                by_each(&ours, &theirs)
            }
            found => found,
        };
        let would_lose_their_work =
            difference.aspect == Aspect::Words && theirs.iter().any(|&id| self.has_their_work(id));
        Changed::of(by_us, by_them || (by_us && would_lose_their_work))
    }

    fn has_their_work(&self, id: WordId) -> bool {
        let Some(origin) = self.theirs.origin_of(id) else {
            return false;
        };
        let (word, before) = (&self.theirs.transcript[id], &self.base[origin]);
        let is_retagged =
            |&layer: &Layer| word.set_by[layer].is_human() && !have_same_tag(word, before, layer);
        let mut aspects = [
            Aspect::Spelling,
            Aspect::Speaker,
            Aspect::Marks,
            Aspect::Note,
        ]
        .into_iter();
        aspects.any(|aspect| self.theirs.has_altered(aspect, id, origin, before))
            || Layer::ALL.iter().any(is_retagged)
            || (!word.is_estimated() && !have_same_times(word, before))
    }

    fn changed_aspect(&self, aspect: Aspect, ours: WordId, theirs: WordId) -> Changed {
        let blank = Word::default();
        let (origin, before) = match self.theirs.origin_of(theirs).or(self.ours.origin_of(ours)) {
            Some(origin) => (origin, &self.base[origin]),
            // Both have added this word, so all that it has is new.
            None => (
                WordId {
                    speaker: usize::MAX,
                    index: 0,
                },
                &blank,
            ),
        };
        let by_them = self.theirs.has_altered(aspect, theirs, origin, before);
        let by_us = self.ours.has_altered(aspect, ours, origin, before);
        if by_them {
            Changed::of(by_us, true)
        } else {
            Changed::Ours
        }
    }
}

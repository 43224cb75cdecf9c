//! The best CTC path through known words.
//!
//! The words are laid out as a row of states, and in each frame the path stays in its state or moves
//! on. At a price it may pass over words that were not said, or wait through speech that was not written.
//!
//! The search goes from one anchor to the next. Where those lie too far apart, it keeps only a band of
//! states around the best one, and only the latest frames, so that its memory stays bounded.

use std::collections::VecDeque;
use std::ops::Range;

use juncture_learn::argmax;
use rayon::prelude::*;

use super::anchors::{self, Anchor};
use crate::networks::wav2vec2::{BLANK, Emission, SPACE};

/// The cost of each frame of speech that the transcript lacks. Under 3, the search finds it cheaper
/// to wait in a gap than to cross crosstalk, and loses the text.
const UNWRITTEN_PRICE: f32 = 5.0;
/// The cost of beginning to wait through a long stretch of such speech, and then of each of its frames.
const AWAY_PRICE: f32 = 60.0;
const AWAY_FRAME_PRICE: f32 = 2.0;
/// The cost of passing over words, and then of each of their letters. Under four words, it is cheaper to
/// squeeze them in, as is right for those that another voice covers.
const UNSAID_PRICE: f32 = 100.0;
const UNSAID_LETTER_PRICE: f32 = 2.0;
/// The most that a letter costs where the model does not hear it.
const UNHEARD_PRICE: f32 = 8.0;
/// The cost of each frame of blank inside a word, so that a word does not reach across a pause.
const DWELL_PRICE: f32 = 0.2;
/// A letter counts as heard where its log odds against the best label are above this.
const HEARD_ODDS: f32 = -1.0;
/// A search over at most so many frames times states keeps them all.
const MOST_CELLS: usize = 30_000_000;
/// A larger one has a band of this many states, which is about 170 words.
const BAND_STATES: usize = 2000;
/// The best path is fixed this many frames (a minute) behind the search.
const LAG_FRAMES: usize = 3000;
/// The score of a state that no path reaches.
const UNREACHED: f32 = f32::MIN;

/// Where the path goes through a word.
#[derive(Clone, Debug, PartialEq)]
pub struct Place {
    /// The frames from its first letter to its last.
    pub frames: Range<usize>,
    /// The model heard at least one of its letters there.
    pub was_heard: bool,
    /// The log odds of the path through its letters, against the best label in each frame.
    pub log_odds: f32,
}

/// Finds each word, which is given as its letters' labels. A word without labels, or that was not said,
/// gets no place.
pub fn place_words(emissions: &[Emission], words: &[Vec<u8>]) -> Vec<Option<Place>> {
    let mut cuts = vec![Anchor { word: 0, frame: 0 }];
    cuts.extend(anchors::find(emissions, words));
    cuts.push(Anchor {
        word: words.len(),
        frame: emissions.len(),
    });

    let search = |cuts: &[Anchor]| {
        let (from, to) = (cuts[0], cuts[1]);
        let mut places = search(&emissions[from.frame..to.frame], &words[from.word..to.word]);
        for place in places.iter_mut().flatten() {
            place.frames = from.frame + place.frames.start..from.frame + place.frames.end;
        }
        places
    };
    cuts.par_windows(2).flat_map_iter(search).collect()
}

fn search(emissions: &[Emission], words: &[Vec<u8>]) -> Vec<Option<Place>> {
    let mut search = Search::new(emissions, words);
    for emission in emissions {
        search.advance(emission);
        if search.is_narrow && search.open_frames.len() == 2 * LAG_FRAMES {
            search.fix_path(search.best_state, LAG_FRAMES);
        }
    }
    search.fix_path(search.final_state(), search.open_frames.len());
    search.places
}

#[derive(Clone, Copy, PartialEq)]
enum State {
    /// This stands before, between and after the words. It takes silence, and at a price speech that
    /// the transcript lacks.
    Gap,
    /// This follows each gap, and takes minutes of such speech.
    Away,
    /// This stands between two letters of a word.
    Blank,
    Letter {
        label: u8,
        word: usize,
    },
}

fn states_of(words: &[Vec<u8>]) -> Vec<State> {
    let mut states = vec![State::Gap, State::Away];
    for (word, labels) in words.iter().enumerate() {
        for (index, &label) in labels.iter().enumerate() {
            states.push(State::Letter { label, word });
            if index + 1 == labels.len() {
                states.extend([State::Gap, State::Away]);
            } else {
                states.push(State::Blank);
            }
        }
    }
    states
}

/// One frame's values for the states from `first_state` on.
struct Band<T> {
    first_state: usize,
    values: Vec<T>,
}

/// A way into a state.
#[derive(Clone, Copy)]
struct Way {
    /// The state in the frame before.
    origin: usize,
    score: f32,
}

impl Way {
    fn or_better(self, other: Self) -> Self {
        if other.score > self.score {
            other
        } else {
            self
        }
    }
}

struct Search<'a> {
    emissions: &'a [Emission],
    states: Vec<State>,
    /// It keeps only a band of states.
    is_narrow: bool,
    /// The score of the best path into each state at the latest frame.
    scores: Band<f32>,
    best_state: usize,
    /// The number of frames through which the path is fixed.
    fixed_frames: usize,
    /// For each later frame, the state from which the best path into each state has come.
    open_frames: VecDeque<Band<u32>>,
    /// Each word's place on the part of the path that is fixed.
    places: Vec<Option<Place>>,
}

impl<'a> Search<'a> {
    fn new(emissions: &'a [Emission], words: &[Vec<u8>]) -> Self {
        let states = states_of(words);
        Self {
            emissions,
            is_narrow: states.len() * emissions.len() > MOST_CELLS,
            states,
            scores: Band {
                first_state: 0,
                values: vec![0.0],
            },
            best_state: 0,
            fixed_frames: 0,
            open_frames: VecDeque::new(),
            places: vec![None; words.len()],
        }
    }

    fn score(&self, state: usize) -> f32 {
        // A state before the band wraps around to an index past its end.
        let index = state.wrapping_sub(self.scores.first_state);
        self.scores.values.get(index).copied().unwrap_or(UNREACHED)
    }

    /// The states of the next frame. A narrow band centres on the best state, but never moves back.
    fn next_band(&self) -> Range<usize> {
        if !self.is_narrow {
            return 0..self.states.len();
        }
        let centred_start = self.best_state.saturating_sub(BAND_STATES / 2);
        let start = self.scores.first_state.max(centred_start);
        start..self.states.len().min(start + BAND_STATES)
    }

    /// The best way into a state from itself or from just before it.
    fn nearby_way(&self, state: usize) -> Way {
        let from = |back: usize, price: f32| Way {
            origin: state - back,
            score: self.score(state - back) - price,
        };
        let staying = from(0, 0.0);
        match self.states[state] {
            State::Gap if state == 0 => staying,
            State::Gap | State::Blank => staying.or_better(from(1, 0.0)),
            State::Away => staying.or_better(from(1, AWAY_PRICE)),
            // A path may pass over `Away`, and over the blank between two letters unless they are the same.
            letter if self.states[state - 2] == letter => staying.or_better(from(1, 0.0)),
            State::Letter { .. } => staying.or_better(from(1, 0.0)).or_better(from(2, 0.0)),
        }
    }

    /// Extends the paths by one frame.
    fn advance(&mut self, emission: &Emission) {
        let no_letter = emission[usize::from(BLANK)].max(emission[usize::from(SPACE)]);
        let best_score = self.score(self.best_state);

        let band = self.next_band();
        let first_state = band.start;
        let mut scores = Vec::with_capacity(band.len());
        let mut origins = Vec::with_capacity(band.len());
        // The best way that passes over all words from some earlier gap on.
        let mut passing = Way {
            origin: first_state,
            score: UNREACHED,
        };
        for state in band {
            let mut way = self.nearby_way(state);
            let frame_score = match self.states[state] {
                State::Gap => no_letter.max(-UNWRITTEN_PRICE),
                State::Away => no_letter.max(-AWAY_FRAME_PRICE),
                State::Blank => no_letter - DWELL_PRICE,
                State::Letter { label, .. } => emission[usize::from(label)].max(-UNHEARD_PRICE),
            };
            match self.states[state] {
                State::Letter { .. } => passing.score -= UNSAID_LETTER_PRICE,
                State::Blank => {}
                State::Gap | State::Away => {
                    if self.states[state] == State::Gap {
                        way = way.or_better(passing);
                    }
                    passing = passing.or_better(Way {
                        origin: state,
                        score: self.score(state) - UNSAID_PRICE,
                    });
                }
            }
            // Scores are kept relative to the best one of the frame before.
            scores.push(way.score - best_score + frame_score);
            origins.push(way.origin as u32);
        }

        self.best_state = first_state + argmax(&scores);
        self.scores = Band {
            first_state,
            values: scores,
        };
        self.open_frames.push_back(Band {
            first_state,
            values: origins,
        });
    }

    /// Where the path ends: in the last letter or what follows it, if a path has come so far.
    fn final_state(&self) -> usize {
        let last_three = self.states.len().saturating_sub(3)..self.states.len();
        last_three
            .filter(|&state| self.score(state) > UNREACHED / 2.0)
            .max_by(|&a, &b| self.score(a).total_cmp(&self.score(b)))
            .unwrap_or(self.best_state)
    }

    /// Follows the path back from `state` at the latest frame, and fixes it through the oldest
    /// `count` of the open frames.
    fn fix_path(&mut self, mut state: usize, count: usize) {
        for index in (0..self.open_frames.len()).rev() {
            if index < count {
                self.visit(state, self.fixed_frames + index);
            }
            let origins = &self.open_frames[index];
            state = origins.values[state - origins.first_state] as usize;
        }
        self.open_frames.drain(..count);
        self.fixed_frames += count;
    }

    /// Notes that the path is in `state` at `frame`.
    fn visit(&mut self, state: usize, frame: usize) {
        let State::Letter { label, word } = self.states[state] else {
            return;
        };
        let place = self.places[word].get_or_insert(Place {
            frames: frame..frame + 1,
            was_heard: false,
            log_odds: 0.0,
        });
        place.frames.start = place.frames.start.min(frame);
        place.frames.end = place.frames.end.max(frame + 1);
        let odds = self.emissions[frame][usize::from(label)];
        place.was_heard |= odds > HEARD_ODDS;
        place.log_odds += odds.max(-UNHEARD_PRICE);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::networks::wav2vec2::LABELS;

    /// A frame in which the model is sure of one label.
    fn spike(label: u8) -> Emission {
        let mut emission = [-9.0; LABELS];
        emission[usize::from(label)] = 0.0;
        emission
    }

    #[test]
    fn unwritten_speech_and_a_noise_are_passed_over() {
        let emissions = [BLANK, 5, 6, SPACE, 20, 21, 22, SPACE, 7, BLANK, 7, BLANK].map(spike);
        let noise = Vec::new();
        let frames: Vec<_> = place_words(&emissions, &[vec![5, 6], noise, vec![7, 7]])
            .into_iter()
            .map(|place| Some(place?.frames))
            .collect();
        assert_eq!(frames, [Some(1..3), None, Some(8..11)]);
    }

    /// Words of two letters, drawn from so many.
    fn random_words(count: usize, letters: u8, seed: u64) -> Vec<Vec<u8>> {
        let mut random = fastrand::Rng::with_seed(seed);
        let word = |_| vec![random.u8(5..5 + letters), random.u8(18..18 + letters)];
        (0..count).map(word).collect()
    }

    /// Each word takes six frames.
    fn said(words: &[Vec<u8>]) -> Vec<Emission> {
        let frames = |word: &Vec<u8>| [BLANK, word[0], BLANK, word[1], SPACE, BLANK].map(spike);
        words.iter().flat_map(frames).collect()
    }

    fn place_of_spoken(index: usize) -> Option<Place> {
        Some(Place {
            frames: 6 * index + 1..6 * index + 4,
            was_heard: true,
            log_odds: 0.0,
        })
    }

    #[test]
    fn the_band_follows_a_long_text_that_has_no_anchors() {
        let words = random_words(1500, 2, 1);
        let places = search(&said(&words), &words);
        assert_eq!(places, (0..1500).map(place_of_spoken).collect::<Vec<_>>());
    }

    #[test]
    fn minutes_that_only_the_text_or_only_the_sound_has_are_passed_over() {
        let parts = [300, 2000, 300, 2000, 300, 40, 40, 300];
        let [a, unwritten, b, unsaid, c, replaced, replacing, d] =
            std::array::from_fn(|part| random_words(parts[part], 13, part as u64));
        let sound = [&a[..], &unwritten, &b, &c, &replaced, &d].concat();
        let text = [&a[..], &b, &unsaid, &c, &replacing, &d].concat();

        let mut expected: Vec<_> = (0..300).chain(2300..2600).map(place_of_spoken).collect();
        expected.extend(vec![None; 2000]);
        expected.extend((2600..2900).map(place_of_spoken));
        expected.extend(vec![None; 40]);
        expected.extend((2940..3240).map(place_of_spoken));
        let places = place_words(&said(&sound), &text);
        // At the edge of a passage, a word may fit by chance.
        let wrong = places
            .iter()
            .zip(&expected)
            .filter(|(place, right)| place != right);
        assert!(wrong.count() <= 4);
    }
}

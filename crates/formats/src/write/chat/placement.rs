//! Finds where each word of a transcript stands in the CHAT file that it came from, after any corrections.

use std::cmp::Reverse;
use std::collections::{HashMap, VecDeque};

use juncture_transcript::{Transcript, Unit};

use super::markup::MOST_RETYPED;
use super::utterance::Said;
use crate::pairing::pair_up;
use crate::read::chat::Tier;

/// A turn of the file: the place of its tier, and its place among that tier's turns.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct TurnId {
    tier: usize,
    turn: usize,
}

/// The words of one speaker code in the file, in the order in which they were said.
struct OldSide<'a> {
    code: &'a str,
    words: Vec<&'a str>,
    turns: Vec<TurnId>,
}

pub struct Placement<'a> {
    /// For each speaker, the code that their words had in the file.
    pub old_codes: Vec<Option<&'a str>>,
    turns: HashMap<TurnId, Vec<Said<'a>>>,
    /// The utterances that the file lacks, by the main tier that they follow. Those under `None` come first.
    added: HashMap<Option<usize>, Vec<Vec<Said<'a>>>>,
}

impl<'a> Placement<'a> {
    pub fn new(transcript: &'a Transcript, tiers: &'a [Tier]) -> Self {
        let sides = old_sides(tiers);
        let partners = partners(transcript, &sides);
        let mut homes = Vec::new();
        for (speaker, side) in transcript.speakers.iter().zip(&partners) {
            let mut home = vec![None; speaker.words.len()];
            if let Some(side) = side {
                let words: Vec<&str> = speaker.words.iter().map(|word| &*word.text).collect();
                for (old, new) in pair_up(&side.words, &words, MOST_RETYPED) {
                    home[new] = Some(side.turns[old]);
                }
            }
            homes.push(home);
        }

        let mut placement = Self {
            old_codes: partners
                .iter()
                .map(|side| side.map(|side| side.code))
                .collect(),
            turns: HashMap::new(),
            added: HashMap::new(),
        };
        let mut previous = None;
        let mut homeless = Vec::new();
        for unit in transcript.units() {
            let home = &homes[unit.speaker][unit.words.clone()];
            let left_over = placement.add_unit(transcript, &unit, home);
            if !left_over.is_empty() {
                homeless.push((previous, left_over));
            }
            previous = home
                .iter()
                .flatten()
                .map(|turn| turn.tier)
                .max()
                .max(previous);
        }
        placement.add_homeless(homeless, tiers);
        placement
    }

    /// The words that a turn of a main tier holds now.
    pub fn words_of(&self, tier: usize, turn: usize) -> &[Said<'a>] {
        self.turns
            .get(&TurnId { tier, turn })
            .map_or(&[], Vec::as_slice)
    }

    pub fn added_after(&self, tier: Option<usize>) -> &[Vec<Said<'a>>] {
        self.added.get(&tier).map_or(&[], Vec::as_slice)
    }

    /// A new word joins its neighbours in the unit. Returns the words that have no such neighbour.
    fn add_unit(
        &mut self,
        transcript: &'a Transcript,
        unit: &Unit,
        homes: &[Option<TurnId>],
    ) -> Vec<Said<'a>> {
        let is_main = |home: &TurnId| home.turn == 0;
        let mut nearest = homes.iter().flatten().copied().find(is_main);
        let mut left_over = Vec::new();
        for (index, &home) in unit.words.clone().zip(homes) {
            let said = Said {
                speaker: unit.speaker,
                side: &transcript.speakers[unit.speaker].words,
                index,
            };
            nearest = home.filter(is_main).or(nearest);
            match home.or(nearest) {
                Some(turn) => self.turns.entry(turn).or_default().push(said),
                None => left_over.push(said),
            }
        }
        left_over
    }

    /// An utterance that was given to another speaker is known by its words, and keeps its tier.
    fn add_homeless(&mut self, homeless: Vec<(Option<usize>, Vec<Said<'a>>)>, tiers: &[Tier]) {
        let mut emptied: HashMap<Vec<&str>, VecDeque<usize>> = HashMap::new();
        for (index, tier) in tiers.iter().enumerate() {
            if let Some(turn) = tier
                .turns
                .first()
                .filter(|_| self.words_of(index, 0).is_empty())
            {
                let words = turn.pieces.iter().map(|piece| &*piece.word.text);
                emptied.entry(words.collect()).or_default().push_back(index);
            }
        }
        let mut latest = None;
        for (previous, words) in homeless {
            let texts: Vec<&str> = words.iter().map(|said| &*said.word().text).collect();
            match emptied.get_mut(&texts).and_then(VecDeque::pop_front) {
                Some(tier) => {
                    self.turns.insert(TurnId { tier, turn: 0 }, words);
                    latest = Some(tier);
                }
                None => self
                    .added
                    .entry(previous.max(latest))
                    .or_default()
                    .push(words),
            }
        }
    }
}

fn old_sides<'a>(tiers: &'a [Tier]) -> Vec<OldSide<'a>> {
    // Reading puts a speaker's turns in order of time, and one without a bullet after the turn above it.
    let mut turns = Vec::new();
    let mut clock = 0.0;
    for (tier_index, tier) in tiers.iter().enumerate() {
        for (turn_index, turn) in tier.turns.iter().enumerate() {
            let start = turn
                .start
                .or(turn.pieces.iter().find_map(|piece| piece.start));
            let start = start.unwrap_or(clock);
            clock = turn.end.unwrap_or(start);
            turns.push((
                start,
                turn,
                TurnId {
                    tier: tier_index,
                    turn: turn_index,
                },
            ));
        }
    }
    turns.sort_by(|a, b| a.0.total_cmp(&b.0));

    let mut sides: Vec<OldSide> = Vec::new();
    let mut places = HashMap::new();
    for (_, turn, id) in turns {
        let place = *places.entry(&turn.speaker).or_insert(sides.len());
        if place == sides.len() {
            sides.push(OldSide {
                code: &turn.speaker,
                words: Vec::new(),
                turns: Vec::new(),
            });
        }
        for piece in &turn.pieces {
            sides[place].words.push(&piece.word.text);
            sides[place].turns.push(id);
        }
    }
    sides
}

/// Each speaker's side in the file. Names may have been changed or swapped, so the words that only one side says
/// decide. A speaker whose name and words agree comes first.
fn partners<'a, 'b>(
    transcript: &Transcript,
    sides: &'b [OldSide<'a>],
) -> Vec<Option<&'b OldSide<'a>>> {
    let mut only_sayer: HashMap<&str, Option<usize>> = HashMap::new();
    for (place, side) in sides.iter().enumerate() {
        for &word in &side.words {
            only_sayer
                .entry(word)
                .or_insert(Some(place))
                .take_if(|sayer| *sayer != place);
        }
    }
    let mut claims = Vec::new();
    for (index, speaker) in transcript.speakers.iter().enumerate() {
        let mut votes = vec![0_usize; sides.len()];
        for sayer in speaker
            .words
            .iter()
            .filter_map(|word| *only_sayer.get(&*word.text)?)
        {
            votes[sayer] += 1;
        }
        let most = votes.iter().copied().max();
        for (place, side) in sides.iter().enumerate() {
            let is_unchanged = side.code == speaker.name && most == Some(votes[place]);
            if votes[place] > 0 || side.code == speaker.name {
                claims.push((Reverse((is_unchanged, votes[place])), index, place));
            }
        }
    }
    claims.sort();

    let mut partners = vec![None; transcript.speakers.len()];
    let mut is_taken = vec![false; sides.len()];
    for (_, speaker, place) in claims {
        if partners[speaker].is_none() && !is_taken[place] {
            partners[speaker] = Some(&sides[place]);
            is_taken[place] = true;
        }
    }
    partners
}

//! Gives phones, and finer edges, to words that the letters have placed.

use std::ops::Range;

use juncture_transcript::{Interval, nearest_english_phone};

use super::aligner::{Outcome, Run, TimedWord};
use super::heard::HeardChannel;
use super::phone_path::{self, Sought};
use super::pronunciation::{Pronouncer, Variant};
use crate::networks::FRAME_SECONDS;

/// A frame of the letters has two hops.
const HOP_SECONDS: f64 = FRAME_SECONDS / 2.0;
/// A word's edge may move this many seconds outwards.
const REACH: f64 = 0.2;
/// A word starts at most so many hops after its first letter, and ends at most so many before its last.
const LATE_START: usize = 4;
const EARLY_END: usize = 8;
/// A word that is drawn out for longer than this many seconds gets no phones.
const LONGEST_WORD: f64 = 10.0;
/// Fading takes no more from a phone than leaves it this many hops.
const FADED_PHONE: usize = 3;
/// A weak form has at most so many hops for each phone. Each further hop costs this much.
const WEAK_PHONE: usize = 6;
const SLOW_WEAK_COST: f32 = 2.0;

/// `letters` has the frames of each word's letters, if it has a place.
pub fn refine(
    timed_words: &mut [TimedWord],
    letters: &[Option<Range<usize>>],
    run: &Run,
    heard: &HeardChannel,
    pronouncer: &Pronouncer,
) {
    let (mut placed, mut sought) = (Vec::new(), Vec::new());
    for (index, timed) in timed_words.iter().enumerate() {
        if let Some(letters) = &letters[index]
            && timed.time.end - timed.time.start <= LONGEST_WORD
        {
            let variants = pronouncer.variants(run.words[index].1);
            sought.push(to_seek(timed, letters, &variants, heard.hops.len()));
            placed.push((index, variants));
        }
    }

    let found = phone_path::find(&heard.hops, &sought);
    let edge_of = |place: Option<usize>, pick: fn(&[usize]) -> Option<&usize>| {
        pick(&found.get(place?)?.as_ref()?.edges).copied()
    };
    for (place, (index, variants)) in placed.into_iter().enumerate() {
        let Some(word) = &found[place] else { continue };
        let mut edges = word.edges.clone();
        let follows_gap = edge_of(place.checked_sub(1), <[_]>::last) != edges.first().copied();
        let precedes_gap = edge_of(Some(place + 1), <[_]>::first) != edges.last().copied();
        drop_faded_hops(&mut edges, [follows_gap, precedes_gap], heard);

        let seconds = |edge: usize| edge as f64 * HOP_SECONDS;
        let phone = |(label, &[start, end]): (&&str, &[usize; 2])| Interval {
            label: (*label).to_owned(),
            start: seconds(start),
            end: seconds(end),
        };
        let labels = variants.get(word.variant).into_iter().flatten();
        timed_words[index].phones = labels.zip(edges.array_windows()).map(phone).collect();
        timed_words[index].time = seconds(edges[0])..seconds(edges[edges.len() - 1]);
    }
}

/// A word without a pronunciation is any speech, and keeps near the time that its letters gave it.
fn to_seek(
    timed: &TimedWord,
    letters: &Range<usize>,
    variants: &[Variant],
    hop_count: usize,
) -> Sought {
    let hop_at = |time: f64| ((time / HOP_SECONDS).round() as usize).min(hop_count);
    let time = &timed.time;
    if variants.is_empty() {
        return Sought {
            variants: vec![vec![None]],
            costs: vec![0.0],
            window: hop_at(time.start).saturating_sub(LATE_START)
                ..hop_count.min(hop_at(time.end) + LATE_START),
            latest_start: hop_at(time.start) + LATE_START,
            earliest_end: hop_at(time.end).saturating_sub(LATE_START),
        };
    }
    let english = |phones: &Variant| {
        phones
            .iter()
            .map(|label| nearest_english_phone(label))
            .collect()
    };
    let is_heard = timed.outcome == Outcome::Heard;
    Sought {
        variants: variants.iter().map(english).collect(),
        costs: costs_of_weak_forms(variants, hop_at(time.end - time.start)),
        window: hop_at(time.start - REACH)..hop_at(time.end + REACH),
        latest_start: if is_heard {
            2 * letters.start + LATE_START
        } else {
            hop_count
        },
        earliest_end: if is_heard {
            (2 * letters.end).saturating_sub(EARLY_END)
        } else {
            0
        },
    }
}

/// The network hardly tells a weak form from a strong one, but a word that is said slowly has its stress.
fn costs_of_weak_forms(variants: &[Variant], hops: usize) -> Vec<f32> {
    let is_weak = |phones: &Variant| {
        let has = |digit| {
            phones
                .iter()
                .any(|label| label.len() > 2 && label.ends_with(digit))
        };
        has('0') && !has('1')
    };
    let has_a_choice = !variants.iter().all(is_weak);
    let cost = |phones: &Variant| {
        let excess = hops.saturating_sub(WEAK_PHONE * phones.len());
        f32::from(has_a_choice && is_weak(phones)) * SLOW_WEAK_COST * excess as f32
    };
    variants.iter().map(cost).collect()
}

/// The network lets a word run on through its echo and breath, where a phonetician would have ended it.
fn drop_faded_hops(edges: &mut [usize], [at_start, at_end]: [bool; 2], heard: &HeardChannel) {
    let last = edges.len() - 1;
    let faded = heard
        .loudness
        .faded_level(&(edges[0] / 2..edges[last].div_ceil(2)));
    let is_faded = |hop: usize| heard.hop_levels[hop] < faded;
    while at_start && edges[0] + FADED_PHONE < edges[1] && is_faded(edges[0]) {
        edges[0] += 1;
    }
    while at_end && edges[last - 1] + FADED_PHONE < edges[last] && is_faded(edges[last] - 1) {
        edges[last] -= 1;
    }
}

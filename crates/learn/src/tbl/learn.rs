//! The greedy search for the rules that mend the most errors.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::index::Index;
use super::items::{Items, MAX_TAGS, Slot};
use super::rule::Rule;
use crate::mix;

/// A rule that may be taken. The fields' order makes the best candidate the greatest.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Candidate {
    /// The errors that the rule mends less those that it makes, when they were last counted.
    gain: i64,
    /// Of rules with equal gains, the one with the fewest conditions is best.
    conditions: Reverse<usize>,
    rule: Rule,
}

/// Learns rules until none mends `min_gain` more errors than it makes, and applies them to `items`.
///
/// Gathering candidates reads the whole corpus, so it is done in rounds. Each round takes rules down to
/// half the best gain.
pub fn learn(items: &mut Items, truth: &[u8], templates: &[Vec<Slot>], min_gain: i64) -> Vec<Rule> {
    let index = Index::new(items);
    let mut rules = Vec::new();
    loop {
        let queue = gather(items, truth, templates, min_gain);
        let Some(best) = queue.peek() else {
            return rules;
        };
        let floor = min_gain.max(best.gain / 2);
        let taken = take_best(queue, floor, items, truth, &index);
        if taken.is_empty() {
            return rules;
        }
        rules.extend(taken);
    }
}

/// Applies the best candidate again and again, as long as it gains at least `floor`. Returns the rules applied.
fn take_best(
    mut queue: BinaryHeap<Candidate>,
    floor: i64,
    items: &mut Items,
    truth: &[u8],
    index: &Index,
) -> Vec<Rule> {
    let mut taken = Vec::new();
    while let Some(candidate) = queue.pop()
        && candidate.gain >= floor
    {
        // The rules taken since the gain was counted may have lowered it.
        let matches = index.matches(&candidate.rule, items);
        let gain = gain(&candidate.rule, &matches, truth);
        if gain < candidate.gain {
            queue.push(Candidate { gain, ..candidate });
            continue;
        }
        for position in matches {
            items.tags[position] = candidate.rule.to;
        }
        taken.push(candidate.rule);
    }
    taken
}

/// The errors that a rule would mend at its matches, less those that it would make.
fn gain(rule: &Rule, matches: &[usize], truth: &[u8]) -> i64 {
    let mut gain = 0;
    for &position in matches {
        if truth[position] == rule.to {
            gain += 1;
        }
        if truth[position] == rule.from {
            gain -= 1;
        }
    }
    gain
}

/// The candidates of all templates, for the tags as they are now.
fn gather(
    items: &Items,
    truth: &[u8],
    templates: &[Vec<Slot>],
    min_gain: i64,
) -> BinaryHeap<Candidate> {
    let errors: Vec<usize> = (0..truth.len())
        .filter(|&position| items.tags[position] != truth[position])
        .collect();
    templates
        .par_iter()
        .flat_map_iter(|template| candidates(items, truth, &errors, template, min_gain))
        .collect()
}

/// The items that have one tag and the same values in a template's slots.
struct Context {
    /// The position of one of these items.
    example: usize,
    /// How often each tag is the right one among these items.
    right: [u32; MAX_TAGS],
}

/// A hash that the items of one [`Context`] share.
fn context_key(items: &Items, position: usize, template: &[Slot]) -> u64 {
    let mut hash = mix(0, items.tags[position].into());
    for &slot in template {
        hash = mix(hash, items.value(position, slot).into());
    }
    hash
}

/// For each context that one template finds around `errors`, the best rule, if it gains at least `min_gain`.
fn candidates(
    items: &Items,
    truth: &[u8],
    errors: &[usize],
    template: &[Slot],
    min_gain: i64,
) -> Vec<Candidate> {
    let mut contexts: FxHashMap<u64, Context> = FxHashMap::default();
    for &position in errors {
        let key = context_key(items, position, template);
        let context = contexts.entry(key).or_insert(Context {
            example: position,
            right: [0; MAX_TAGS],
        });
        context.right[usize::from(truth[position])] += 1;
    }

    // Only a context with enough errors to mend is worth looking for among the items that are right.
    contexts.retain(|_, context| {
        context
            .right
            .iter()
            .any(|&count| i64::from(count) >= min_gain)
    });
    contexts.shrink_to_fit();
    for (position, &tag) in truth.iter().enumerate() {
        if items.tags[position] == tag
            && let Some(context) = contexts.get_mut(&context_key(items, position, template))
        {
            context.right[usize::from(tag)] += 1;
        }
    }

    contexts
        .values()
        .filter_map(|context| best_rule(items, template, context, min_gain))
        .collect()
}

/// The rule that gives a context the tag that is most often right in it, if that gains at least `min_gain`.
fn best_rule(
    items: &Items,
    template: &[Slot],
    context: &Context,
    min_gain: i64,
) -> Option<Candidate> {
    let from = items.tags[context.example];
    let to = (0..MAX_TAGS).max_by_key(|&tag| context.right[tag])?;
    let gain = i64::from(context.right[to]) - i64::from(context.right[usize::from(from)]);
    if gain < min_gain {
        return None;
    }
    let conditions = template
        .iter()
        .map(|&slot| (slot, items.value(context.example, slot)))
        .collect();
    Some(Candidate {
        gain,
        conditions: Reverse(template.len()),
        rule: Rule {
            conditions,
            from,
            to: to as u8,
        },
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::tbl::TAG;

    #[test]
    fn planted_rules_are_found_in_order() {
        const WORD: u8 = 0;
        let mut random = fastrand::Rng::with_seed(5);
        let words = (0..5000).map(|_| random.u16(0..6)).collect();
        let mut items = Items {
            attributes: vec![words],
            tags: vec![0; 5000],
        };

        let planted = [
            Rule {
                conditions: vec![((WORD, 1), 3)],
                from: 0,
                to: 1,
            },
            Rule {
                conditions: vec![((WORD, 0), 2), ((TAG, 1), 1)],
                from: 0,
                to: 2,
            },
        ];
        let mut truth = items.clone();
        for rule in &planted {
            rule.apply(&mut truth);
        }
        // These tags are noise, which no rule should explain.
        for k in 0..30 {
            truth.tags[k * 150] = 3;
        }

        let templates = [
            vec![(WORD, 0)],
            vec![(WORD, 1)],
            vec![(WORD, -1), (WORD, 0)],
            vec![(WORD, 0), (TAG, 1)],
        ];
        assert_eq!(learn(&mut items, &truth.tags, &templates, 5), planted);
    }
}

//! Finds the tiers that Juncture wrote, or that a person named in the same way.

use std::collections::BTreeMap;

use crate::own_tiers::{Kind, only_spells, parse_name};
use crate::parsed::FileTier;

/// One speaker's tiers, by their places in the file.
pub struct OwnSet {
    pub speaker: String,
    pub tiers: BTreeMap<Kind, usize>,
}

impl OwnSet {
    /// Only Juncture writes a status tier.
    pub fn is_written_by_juncture(&self) -> bool {
        self.tiers.contains_key(&Kind::Status)
    }

    pub fn words(&self) -> usize {
        self.tiers[&Kind::Words]
    }
}

/// The speakers that have a tier of words and at least one of tags. Of two tiers of a kind, the later is ours.
pub fn own_sets(tiers: &[FileTier]) -> Vec<OwnSet> {
    let mut sets: Vec<OwnSet> = Vec::new();
    for (index, tier) in tiers.iter().enumerate() {
        let Some((speaker, kind)) = parse_name(&tier.tier.name) else {
            continue;
        };
        // An empty tier does not show whether it is one of points.
        if tier.tier.points != (kind == Kind::Ip) && !tier.tier.labels.is_empty() {
            continue;
        }
        match sets.iter_mut().find(|set| set.speaker == speaker) {
            Some(set) => _ = set.tiers.insert(kind, index),
            None => sets.push(OwnSet {
                speaker: speaker.to_owned(),
                tiers: BTreeMap::from([(kind, index)]),
            }),
        }
    }
    for set in &mut sets {
        let tier = |kind: Kind| Some(&tiers[*set.tiers.get(&kind)?].tier);
        let both = tier(Kind::Syllables).zip(tier(Kind::Phones));
        if !both.is_some_and(|(syllables, phones)| only_spells(syllables, phones)) {
            set.tiers.remove(&Kind::Syllables);
        }
    }
    sets.retain(|set| {
        let has_tags = set.tiers.keys().any(|kind| !kind.layers().is_empty());
        set.tiers.contains_key(&Kind::Words) && (has_tags || set.is_written_by_juncture())
    });
    sets
}

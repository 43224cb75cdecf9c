//! A search as a person fills it in.

use anyhow::Result;
use juncture_core::study::{Condition, Counting, GroupBy, LabelCondition, Query, Tag};
use juncture_prosody::features::Feature;
use juncture_transcript::Layer;

/// The fields of the Search page. In the fields for words and speakers, commas separate alternatives.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct SearchForm {
    pub words: String,
    pub tag: Option<Tag>,
    pub previous_tag: Option<Tag>,
    pub next_tag: Option<Tag>,
    pub speakers: String,
    /// Conditions on the cues, separated by spaces.
    pub cues: String,
    /// A second group of hits is searched with `versus_words` and `versus_tag` in place of `words` and `tag`.
    pub versus_words: String,
    pub versus_tag: Option<Tag>,
    /// Conditions on the user's tiers, separated by semicolons.
    pub labels: String,
    /// The cue that is drawn in place of the contours, and what divides its groups.
    pub compare: Option<Feature>,
    pub by: GroupBy,
}

/// A filled form, as a job takes it.
pub struct HitSearch {
    /// There is at least one.
    pub queries: Vec<Query>,
    pub compare: Option<Feature>,
    pub by: GroupBy,
}

impl HitSearch {
    /// Whether every hit is the IP of a repair.
    pub fn finds_repairs(&self) -> bool {
        let is_of_ips = |tag: &Tag| matches!(tag, Tag::Edit(_) | Tag::Any(Layer::Ip));
        self.queries
            .iter()
            .all(|query| query.tags.iter().any(is_of_ips))
    }
}

impl SearchForm {
    /// Makes a query for each group of hits. An empty form gives none.
    pub fn queries(&self, counting: Counting) -> Result<Vec<Query>> {
        let conditions = conditions_in(&self.cues);
        let query = Query {
            words: alternatives(&self.words),
            tags: Vec::from_iter(self.tag),
            previous_tag: self.previous_tag,
            next_tag: self.next_tag,
            speakers: alternatives(&self.speakers),
            conditions: conditions
                .iter()
                .map(|text| Condition::parse(text))
                .collect::<Result<_>>()?,
            labels: self
                .labels
                .split(';')
                .filter(|part| !part.trim().is_empty())
                .map(LabelCondition::parse)
                .collect::<Result<_>>()?,
            counting: Counting::default(),
        };
        if query == Query::default() {
            return Ok(Vec::new());
        }
        let query = Query { counting, ..query };
        let other = query.versus(
            &alternatives(&self.versus_words),
            self.versus_tag.as_slice(),
        );
        Ok([query].into_iter().chain(other).collect())
    }
}

fn alternatives(text: &str) -> Vec<String> {
    let parts = text.split(',').map(str::trim);
    parts
        .filter(|part| !part.is_empty())
        .map(str::to_owned)
        .collect()
}

/// Splits a text into conditions. One may have spaces in it, as in `pause > 500 ms`, so a new one begins only at a name
/// that is followed by a comparison sign.
fn conditions_in(text: &str) -> Vec<String> {
    let pieces: Vec<&str> = text.split_whitespace().collect();
    let mut conditions: Vec<String> = Vec::new();
    for (index, piece) in pieces.iter().enumerate() {
        let next = pieces.get(index + 1).unwrap_or(&"");
        let has_sign = piece.contains(Condition::SIGNS) || next.starts_with(Condition::SIGNS);
        let begins_one = piece.starts_with(char::is_alphabetic) && has_sign;
        match conditions.last_mut() {
            Some(condition) if !begins_one => condition.push_str(piece),
            _ => conditions.push((*piece).to_owned()),
        }
    }
    conditions
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn conditions_may_have_spaces_in_them() {
        assert_eq!(
            conditions_in("pause > 500 ms contour = fall, level f0_end<-2"),
            ["pause>500ms", "contour=fall,level", "f0_end<-2"]
        );
    }
}

//! Finds a known service's result, also inside what a job queue, a batch or someone's script has wrapped around it.

use std::collections::BTreeMap;

use serde_json::Value;

use super::item::Item;
use super::listing::Listing;
use super::services::{SERVICES, Service};
use super::voices::Voice;

/// Wrappers are shallow, and the words of a long file are not worth searching.
const DEEPEST: usize = 5;

/// The results that stand at one path.
pub struct Found<'a> {
    pub service: &'static Service,
    /// Such as `output` or `results[]`. It is empty for the file as a whole.
    pub path: String,
    pub listings: Vec<Listing<'a>>,
}

/// The one with the most speech comes last.
pub fn find(root: &Value) -> Vec<Found<'_>> {
    let mut by_path = BTreeMap::new();
    visit(root, "", 0, &Voice::default(), &mut by_path);
    let mut all = Vec::from_iter(by_path.into_values());
    if all.len() > 1 {
        all.sort_by_cached_key(|found| found.listings.iter().map(Listing::letters).sum::<usize>());
    }
    all
}

fn visit<'a>(
    value: &'a Value,
    path: &str,
    depth: usize,
    outer: &Voice,
    by_path: &mut BTreeMap<(String, &'static str), Found<'a>>,
) {
    let is_nested = |inner: &Value| inner.is_object() || inner.is_array();
    let has_parts = match value {
        Value::Object(fields) => fields.values().any(is_nested),
        Value::Array(entries) => entries.iter().any(is_nested),
        _ => false,
    };
    // Azure's live result may have nothing nested in it.
    if depth > DEEPEST || (depth > 0 && !has_parts) {
        return;
    }
    // At the top, a channel or a name is more likely a setting of the job.
    let voice = match depth {
        0 => Voice::default(),
        _ => Voice::of(&Item::new(value)).or(outer),
    };

    let known = SERVICES
        .iter()
        .find_map(|service| Some((service, (service.find)(value)?)));
    if let Some((service, mut listing)) = known {
        for segment in &mut listing.segments {
            segment.voice = std::mem::take(&mut segment.voice).or(&voice);
        }
        let found = by_path
            .entry((path.to_owned(), service.name))
            .or_insert_with(|| Found {
                service,
                path: path.to_owned(),
                listings: Vec::new(),
            });
        found.listings.push(listing);
    } else if let Value::Object(fields) = value {
        for (key, field) in fields.iter().filter(|(_, field)| is_nested(field)) {
            let inner = format!("{path}.{key}");
            visit(
                field,
                inner.trim_start_matches('.'),
                depth + 1,
                &voice,
                by_path,
            );
        }
    } else if let Value::Array(entries) = value
        && !is_a_list_of_segments(entries)
    {
        let inner = format!("{path}[]");
        for entry in entries {
            visit(entry, &inner, depth + 1, &voice, by_path);
        }
    }
}

/// A segment with its words can look like a whole result, and its neighbours without words would then be lost.
fn is_a_list_of_segments(entries: &[Value]) -> bool {
    entries.iter().any(|entry| {
        let item = Item::new(entry);
        let is_a_result = || {
            SERVICES
                .iter()
                .any(|service| (service.find)(entry).is_some())
        };
        item.text().is_some() && (item.times().are_known() || !is_a_result())
    })
}

//! Which child of a phrase is its head.

use juncture_formats::trees::Tree;

use super::leaves::IP_TAG;

enum HeadRule {
    /// The first child whose label starts in one of these ways, which are listed from the best down.
    First(&'static [&'static str]),
    /// The last child whose label starts in one of these ways. Nouns and modifiers have their heads at the end.
    Last(&'static [&'static str]),
}

fn rule_for(label: &str) -> HeadRule {
    use HeadRule::{First, Last};
    match label {
        "NP" | "NX" | "WHNP" | "NAC" => Last(&["NN", "POS", "NP", "PRP", "CD", "W", "JJ", "DT"]),
        "ADJP" | "WHADJP" => Last(&["JJ", "VBN", "ADJP"]),
        "ADVP" | "WHADVP" => Last(&["RB", "WRB", "ADVP"]),
        "QP" => Last(&["CD"]),
        "EDITED" => Last(&[IP_TAG]),
        "VP" => First(&["TO", "MD", "VB", "BES", "HVS", "VP"]),
        "PP" | "WHPP" => First(&["IN", "TO", "VB", "PP"]),
        "SBAR" | "SBARQ" => First(&["WH", "IN", "S"]),
        "SQ" | "SINV" => First(&["VB", "MD", "BES", "VP"]),
        _ => First(&["VP", "S", "ADJP", "NP", "UH"]),
    }
}

/// The index of the child that heads a phrase with this label. There must be at least one child.
pub fn head_child(label: &str, children: &[&Tree]) -> usize {
    let first = |start: &str| {
        children
            .iter()
            .position(|child| child.label.starts_with(start))
    };
    let last = |start: &str| {
        children
            .iter()
            .rposition(|child| child.label.starts_with(start))
    };
    match rule_for(label) {
        HeadRule::First(starts) => starts.iter().find_map(|start| first(start)).unwrap_or(0),
        HeadRule::Last(starts) => {
            for &start in starts {
                // Of several noun phrases, it is the first that is the head.
                let fitting_child = if start == "NP" {
                    first(start)
                } else {
                    last(start)
                };
                if let Some(index) = fitting_child {
                    return index;
                }
            }
            children.len() - 1
        }
    }
}

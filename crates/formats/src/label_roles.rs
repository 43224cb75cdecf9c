//! Labels before turns that the conventions say are no speakers.

use std::collections::HashMap;

use crate::conventions::{Conventions, LabelRole};
use crate::limits;
use crate::parsed::{Piece, Turn};
use crate::report::{FoundLabel, Report, sample};
use crate::text::quoted;

/// Lists the labels in the report, and gives each turn the speaker who says it.
pub fn apply_label_roles(turns: &mut Vec<Turn>, conventions: &Conventions, report: &mut Report) {
    let role_of = |label: &str| {
        conventions
            .labels
            .get(label)
            .copied()
            .unwrap_or(LabelRole::Speaker)
    };
    list_labels(turns, role_of, report);

    let mut speaker = Turn::NAMELESS.to_owned();
    turns.retain_mut(|turn| {
        match role_of(&turn.speaker) {
            LabelRole::Speaker => speaker.clone_from(&turn.speaker),
            _ if turn.is_unlabelled => turn.speaker.clone_from(&speaker),
            LabelRole::Said => {
                let label = std::mem::replace(&mut turn.speaker, speaker.clone());
                turn.pieces
                    .insert(0, Piece::untimed(&format!("{label}:"), turn.place));
            }
            LabelRole::Comment => {
                let texts: Vec<&str> = texts(turn).collect();
                let (label, text) = (quoted(&turn.speaker), quoted(texts.join(" ").trim()));
                report.left_out(format!(
                    "{}, since {label} is no speaker: {text}",
                    turn.place
                ));
                return false;
            }
        }
        true
    });
}

fn texts(turn: &Turn) -> impl Iterator<Item = &str> {
    turn.pieces.iter().map(|piece| piece.word.text.as_str())
}

fn list_labels(turns: &[Turn], role_of: impl Fn(&str) -> LabelRole, report: &mut Report) {
    let mut firsts: HashMap<&str, usize> = HashMap::new();
    for (index, turn) in turns
        .iter()
        .enumerate()
        .filter(|(_, turn)| turn.speaker != Turn::NAMELESS)
    {
        // A file with more is refused later.
        if firsts.len() <= limits::SPEAKERS.most {
            firsts.entry(&turn.speaker).or_insert(index);
        }
    }
    let mut firsts = Vec::from_iter(firsts.into_values());
    firsts.sort_unstable();
    for turn in firsts.into_iter().map(|index| &turns[index]) {
        report.labels.push(FoundLabel {
            name: turn.speaker.clone(),
            role: role_of(&turn.speaker),
            sample: sample(texts(turn)),
        });
    }
}

//! From a Treebank tree to the moves that build it, with every branching made binary.

use juncture_formats::trees::Tree;

use super::head_rules::head_child;
use super::leaves::IP_TAG;

/// The suffix of a label that binarization made.
pub const BAR: char = '\'';

/// How a constituent is built from those on top of the stack.
#[derive(Clone, Copy, PartialEq)]
pub enum Branching {
    /// The constituent covers only the last one on the stack.
    Unary,
    /// The constituent joins the last two, and takes its headword from the left one.
    HeadLeft,
    /// The constituent joins the last two, and takes its headword from the right one.
    HeadRight,
}

impl Branching {
    /// All the variants, in the order of their numbers in a stored model.
    pub const ALL: [Self; 3] = [Self::Unary, Self::HeadLeft, Self::HeadRight];

    /// How many constituents it takes off the stack.
    pub fn children(self) -> usize {
        match self {
            Self::Unary => 1,
            Self::HeadLeft | Self::HeadRight => 2,
        }
    }
}

/// One step of a derivation, which puts a constituent on the stack.
pub struct Move<'a> {
    /// The new constituent's label. For a word, that is its part of speech.
    pub label: String,
    pub action: Action<'a>,
}

#[derive(Clone, Copy)]
pub enum Action<'a> {
    Word(&'a str),
    Build(Branching),
}

/// The moves that build the constituents of one unit, which are the children of `unit`.
pub fn moves(unit: &Tree, with_ips: bool) -> Vec<Move<'_>> {
    let mut moves = Vec::new();
    for child in children_with_words(unit, with_ips) {
        add_moves(child, with_ips, &mut moves);
    }
    moves
}

fn has_words(tree: &Tree, with_ips: bool) -> bool {
    if tree.word().is_some() {
        with_ips || tree.label != IP_TAG
    } else {
        tree.children.iter().any(|child| has_words(child, with_ips))
    }
}

fn children_with_words(tree: &Tree, with_ips: bool) -> Vec<&Tree> {
    tree.children
        .iter()
        .filter(|child| has_words(child, with_ips))
        .collect()
}

/// Adds the moves that build one constituent.
fn add_moves<'a>(tree: &'a Tree, with_ips: bool, moves: &mut Vec<Move<'a>>) {
    if let Some(word) = tree.word() {
        moves.push(Move {
            label: tree.label.clone(),
            action: Action::Word(word),
        });
        return;
    }

    let children = children_with_words(tree, with_ips);
    let head = head_child(&tree.label, &children);
    let partial = |branching: Branching| Move {
        label: format!("{}{BAR}", tree.label),
        action: Action::Build(branching),
    };

    // The head takes in each child that follows it, and then each child that comes before it.
    for (place, child) in children.iter().enumerate() {
        add_moves(child, with_ips, moves);
        if place > head {
            moves.push(partial(Branching::HeadLeft));
        }
    }
    for _ in 0..head {
        moves.push(partial(Branching::HeadRight));
    }
    if children.len() == 1 {
        moves.push(partial(Branching::Unary));
    }

    // The last move completes the phrase, so its label has no bar.
    if let Some(last) = moves.last_mut() {
        last.label.clone_from(&tree.label);
    }
}

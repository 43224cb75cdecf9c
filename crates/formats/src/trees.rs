//! Parse trees in the Penn Treebank's brackets.

use std::fmt;

use anyhow::{Context, Result, bail, ensure};

const MAX_DEPTH: usize = 200;

/// A word is a tree without children, under its part of speech.
#[derive(Clone, Debug, PartialEq)]
pub struct Tree {
    pub label: String,
    pub children: Vec<Tree>,
}

impl Tree {
    pub fn new(label: &str, children: Vec<Tree>) -> Self {
        Self {
            label: label.to_owned(),
            children,
        }
    }

    /// The word, if this is a part of speech.
    pub fn word(&self) -> Option<&str> {
        self.children
            .first()
            .filter(|child| child.children.is_empty())
            .map(|child| child.label.as_str())
    }

    pub fn read(text: &str) -> Result<Self> {
        let spaced = text.replace('(', " ( ").replace(')', " ) ");
        let mut tokens = spaced.split_whitespace().peekable();
        // The first entry only collects the finished trees.
        let mut open = vec![Self::new("", Vec::new())];
        while let Some(token) = tokens.next() {
            if token == "(" {
                ensure!(
                    open.len() <= MAX_DEPTH,
                    "the tree is deeper than the limit of {MAX_DEPTH}"
                );
                let label = tokens.next_if(|next| !matches!(*next, "(" | ")"));
                open.push(Self::new(label.unwrap_or(""), Vec::new()));
                continue;
            }
            let finished = if token == ")" {
                let closed = open.pop().filter(|tree| !tree.children.is_empty());
                closed.context("a bracket is empty or closes nothing")?
            } else {
                Self::new(token, Vec::new())
            };
            let parent = open.last_mut().context("a bracket closes nothing")?;
            parent.children.push(finished);
        }
        match open.as_mut_slice() {
            [top] if top.children.len() == 1 => Ok(top.children.remove(0)),
            _ => bail!("the brackets do not make one tree"),
        }
    }
}

impl fmt::Display for Tree {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        if self.children.is_empty() {
            let word = self.label.replace('(', "-LRB-").replace(')', "-RRB-");
            return formatter.write_str(&word.replace(char::is_whitespace, "_"));
        }
        write!(formatter, "({}", self.label)?;
        for child in &self.children {
            write!(formatter, " {child}")?;
        }
        formatter.write_str(")")
    }
}

#[test]
fn a_tree_comes_back_and_damage_is_refused() {
    let text = "(S (NP (PRP i)) (VP (VBD left)))";
    assert_eq!(Tree::read(text).unwrap().to_string(), text);
    for damaged in ["(S (NP a)", "(S a))", "(S a) (S b)", "()", ""] {
        assert!(Tree::read(damaged).is_err(), "{damaged}");
    }
}

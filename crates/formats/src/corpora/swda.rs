//! The Switchboard Dialog Act corpus, as CSV files of one call each.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use juncture_transcript::spelling::normalize;
use juncture_transcript::{Timing, Transcript, Word};
use similar::{Algorithm, DiffTag, capture_diff_slices};

use super::side::Side;
use super::{Part, Style, bare, close_last_unit, tidy};
use crate::text::share;
use crate::trees::Tree;

const SPEAKERS: [&str; 2] = ["A", "B"];
/// A call is left out if ISIP's times fit a smaller share of its words.
const LEAST_FIT: f64 = 0.9;

struct Row {
    /// 0 or 1.
    side: usize,
    act: String,
    text: String,
    pos: String,
    /// Parted by `|||`. A tree stands on every row that it spans.
    trees: String,
    tree_numbers: String,
}

pub struct Call {
    pub number: u32,
    pub part: Part,
    path: PathBuf,
}

/// The calls in a folder. Calls 4000 to 4199 are the customary test set, and are never opened.
pub fn calls(folder: &Path) -> Result<Vec<Call>> {
    let calls: Vec<Call> = juncture_base::files::walk(folder)?
        .into_iter()
        .filter_map(Call::at)
        .collect();
    ensure!(
        !calls.is_empty(),
        "{}: there are no files such as sw_0001_4325.utt.csv in this folder",
        folder.display()
    );
    Ok(calls)
}

impl Call {
    fn at(path: PathBuf) -> Option<Self> {
        let stem = path.file_name()?.to_str()?.strip_suffix(".utt.csv")?;
        let number: u32 = stem.rsplit('_').next()?.parse().ok()?;
        let part = match number {
            4000..4200 => return None,
            4500.. => Part::Dev,
            _ => Part::Train,
        };
        Some(Self { number, part, path })
    }

    fn rows(&self) -> Result<Vec<Row>> {
        let read = || {
            let mut reader = csv::ReaderBuilder::new()
                .flexible(true)
                .from_path(&self.path)?;
            let header = reader.headers()?.clone();
            let column = |name: &str| {
                header
                    .iter()
                    .position(|known| known == name)
                    .with_context(|| format!("there is no \"{name}\" column"))
            };
            let columns = [
                column("caller")?,
                column("act_tag")?,
                column("text")?,
                column("pos")?,
                column("trees")?,
                column("ptb_treenumbers")?,
            ];
            let row = |record: csv::Result<csv::StringRecord>| {
                let record = record?;
                let [caller, act, text, pos, trees, numbers] =
                    columns.map(|column| record.get(column).unwrap_or("").to_owned());
                Ok(Row {
                    side: usize::from(caller == "B"),
                    act,
                    text,
                    pos,
                    trees,
                    tree_numbers: numbers,
                })
            };
            reader.records().map(row).collect::<Result<Vec<_>>>()
        };
        read().with_context(|| self.path.display().to_string())
    }

    /// The call with times from its two files among `isip`, or `None` if they are missing or do not fit.
    pub fn transcript(&self, isip: &[PathBuf], style: Style) -> Result<Option<Transcript>> {
        let mut sides = [Side::new(), Side::new()];
        for row in self.rows()? {
            sides[row.side].read(&row.act, &row.text);
        }
        let sides = sides.map(Side::finish);
        let file = |speaker: &str| {
            isip.iter()
                .find(|path| path.ends_with(format!("sw{}{speaker}-ms98-a-penn.text", self.number)))
        };
        let [Some(a), Some(b)] = SPEAKERS.map(file) else {
            return Ok(None);
        };
        let a = timed_words(a)?;
        let b = timed_words(b)?;
        let timed =
            |sources: [&Vec<Word>; 2]| [0, 1].map(|side| with_times(&sides[side].0, sources[side]));
        let fit =
            |sides: &[Vec<Word>; 2]| share(sides.iter().flatten(), |word| !word.is_estimated());
        // The two releases disagree on which side is which in some calls.
        let orders = [[&a, &b], [&b, &a]].into_iter().map(timed);
        let Some(timed) = orders.into_iter().find(|sides| fit(sides) >= LEAST_FIT) else {
            return Ok(None);
        };
        let mut transcript = Transcript::default();
        for ((speaker, (_, punctuated)), mut words) in SPEAKERS.into_iter().zip(sides).zip(timed) {
            punctuated.restyle(&mut words, style);
            close_last_unit(&mut words);
            tidy(&mut words);
            transcript.speaker_mut(speaker).words = words;
        }
        Ok(Some(transcript))
    }

    /// Each unit's speaker and tree, without punctuation, traces and function tags.
    pub fn trees(&self) -> Result<Vec<(&'static str, Tree)>> {
        let mut seen = HashSet::new();
        let mut trees = Vec::new();
        for row in self.rows()? {
            let numbered = row.trees.split("|||").zip(row.tree_numbers.split("|||"));
            for (text, number) in numbered.filter(|(text, _)| !text.trim().is_empty()) {
                if seen.insert(number.to_owned()) {
                    let tree = Tree::read(text)
                        .with_context(|| format!("{}: tree {number}", self.path.display()))?;
                    trees.extend(
                        spoken(tree).map(|tree| (SPEAKERS[row.side], Tree::new("SU", vec![tree]))),
                    );
                }
            }
        }
        Ok(trees)
    }

    /// Each side's words with their parts of speech, as a transcriber without punctuation gives them.
    pub fn tagged(&self) -> Result<[Vec<(String, String)>; 2]> {
        let mut sides = [Vec::new(), Vec::new()];
        for row in self.rows()? {
            for (word, tag) in row
                .pos
                .split_whitespace()
                .filter_map(|token| token.rsplit_once('/'))
            {
                push_tagged(&mut sides[row.side], word, tag);
            }
        }
        Ok(sides)
    }
}

/// Adds a Treebank token, joining a contraction to its host.
fn push_tagged(words: &mut Vec<(String, String)>, word: &str, tag: &str) {
    let tag = plain_tag(tag);
    let Some(text) = normalize(word)
        .spelling
        .filter(|_| tag.starts_with(char::is_alphabetic))
    else {
        return;
    };
    match words
        .last_mut()
        .filter(|_| text.starts_with('\'') || text == "n't")
    {
        Some((host, tags)) => {
            host.push_str(&text);
            *tags += &format!("+{tag}");
        }
        None => words.push((text, tag.to_owned())),
    }
}

/// A caret marks a typing error, a bar an undecided tag, and a hyphen or equals sign a function or an index.
fn plain_tag(tag: &str) -> &str {
    tag.trim_start_matches('^')
        .split(['^', '|', '-', '='])
        .next()
        .unwrap_or(tag)
}

fn spoken(tree: Tree) -> Option<Tree> {
    let label = plain_tag(&tree.label);
    let mut children = match tree.word() {
        _ if label == "IP" => vec![Tree::new("+", Vec::new())],
        Some(word) => vec![Tree::new(
            &bare(word).filter(|_| label.starts_with(char::is_alphabetic))?,
            Vec::new(),
        )],
        None => tree.children.into_iter().filter_map(spoken).collect(),
    };
    if children.len() == 1 && children[0].label == label && !children[0].children.is_empty() {
        return children.pop();
    }
    (!children.is_empty()).then(|| Tree::new(label, children))
}

/// The Treebank's column of one of ISIP's files.
fn timed_words(path: &Path) -> Result<Vec<Word>> {
    let text = std::fs::read(path).with_context(|| path.display().to_string())?;
    let word = |line: &str| match line.split('\t').collect::<Vec<_>>()[..] {
        [_, _, start, end, _, word, ..] if !word.starts_with(['[', '<']) => Some(Word::new(
            bare(word)?,
            start.parse().ok()?,
            end.parse().ok()?,
        )),
        _ => None,
    };
    Ok(String::from_utf8_lossy(&text)
        .lines()
        .filter_map(word)
        .collect())
}

/// The parts of words between hyphens.
#[derive(Default)]
struct Parts<'a> {
    texts: Vec<&'a str>,
    /// The place of each part's word.
    owners: Vec<usize>,
}

impl<'a> Parts<'a> {
    fn of(words: &'a [Word]) -> Self {
        let mut parts = Self::default();
        for (index, word) in words.iter().enumerate() {
            for text in word.text.split('-').filter(|text| !text.is_empty()) {
                parts.texts.push(text);
                parts.owners.push(index);
            }
        }
        parts
    }
}

/// The releases split hyphenated words differently, so words are matched by their parts.
fn with_times(words: &[Word], timed: &[Word]) -> Vec<Word> {
    let ours = Parts::of(words);
    let theirs = Parts::of(timed);
    let mut placed = words.to_vec();
    let steps = capture_diff_slices(Algorithm::Myers, &ours.texts, &theirs.texts);
    for step in steps.iter().filter(|step| step.tag() == DiffTag::Equal) {
        for (our_part, their_part) in step.old_range().zip(step.new_range()) {
            let word = &mut placed[ours.owners[our_part]];
            let source = &timed[theirs.owners[their_part]];
            if word.is_estimated() {
                (word.start, word.end) = (source.start, source.end);
                word.set_timing(Timing::Given);
            }
            word.start = word.start.min(source.start);
            word.end = word.end.max(source.end);
        }
    }
    placed
}

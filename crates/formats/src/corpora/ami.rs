//! The AMI corpus's manual annotations, in NITE XML.

use std::collections::{BTreeMap, HashMap};
use std::ops::Range;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use juncture_transcript::{FillerType, Layer, Source, Sources, SuType, Transcript, Word};
use roxmltree::Node;

use super::{Part, Punctuated, Style, close_last_unit, letters, tidy};
use crate::{read_text_file, xml};

const NITE: &str = "http://nite.sourceforge.net/";
const DEV: [&str; 4] = ["ES2002", "ES2008", "ES2011", "IS1008"];
const TEST: [&str; 5] = ["ES2004", "ES2014", "IS1009", "TS3003", "TS3007"];

pub struct Meeting {
    pub name: String,
    pub part: Part,
    speakers: Vec<String>,
    folder: PathBuf,
}

/// The meetings that have dialogue acts.
pub fn meetings(folder: &Path) -> Result<Vec<Meeting>> {
    let mut speakers: BTreeMap<String, Vec<String>> = BTreeMap::new();
    for path in juncture_base::files::walk(&folder.join("dialogueActs"))? {
        let name = juncture_base::files::stem(&path);
        if let [meeting, speaker, "dialog-act"] = name.split('.').collect::<Vec<_>>()[..] {
            speakers
                .entry(meeting.to_owned())
                .or_default()
                .push(speaker.to_owned());
        }
    }
    ensure!(
        !speakers.is_empty(),
        "{}: dialogueActs has no files such as ES2002a.A.dialog-act.xml",
        folder.display()
    );
    let is_in = |series: &[&str], name: &str| series.iter().any(|series| name.starts_with(series));
    let meeting = |(name, speakers): (String, Vec<String>)| Meeting {
        part: if is_in(&DEV, &name) {
            Part::Dev
        } else {
            Part::Train
        },
        name,
        speakers,
        folder: folder.to_owned(),
    };
    Ok(speakers
        .into_iter()
        .filter(|(name, _)| !is_in(&TEST, name))
        .map(meeting)
        .collect())
}

fn with_xml<T>(path: &Path, read: impl FnOnce(Node) -> Result<T>) -> Result<T> {
    let text = read_text_file(path)?;
    let attempt = || read(xml::parse(&text)?.root_element());
    attempt().with_context(|| path.display().to_string())
}

/// The identifiers in a link such as `file#id(a)..id(b)`.
fn targets<'a>(link: Node<'a, '_>) -> impl Iterator<Item = &'a str> {
    link.attribute("href")
        .unwrap_or("")
        .split("id(")
        .skip(1)
        .filter_map(|rest| rest.split(')').next())
}

/// A dialogue act or a disfluency.
struct Annotation<'a> {
    kind: &'a str,
    /// The places of its words, in order.
    covered: Vec<usize>,
}

/// One speaker's words.
#[derive(Default)]
struct Side {
    words: Vec<Word>,
    punctuated: Punctuated,
    /// Each element's range of words: one word, or none for a noise or a mark.
    places: HashMap<String, Range<usize>>,
}

/// The names of the kinds of annotation, by their identifiers.
type KindNames = HashMap<String, String>;

impl Meeting {
    pub fn transcript(&self, style: Style) -> Result<Transcript> {
        let names = self.kind_names()?;
        let mut transcript = Transcript::default();
        for speaker in &self.speakers {
            transcript.speaker_mut(speaker).words = self.words_of(speaker, &names, style)?;
        }
        Ok(transcript)
    }

    fn kind_names(&self) -> Result<KindNames> {
        let mut names = HashMap::new();
        for ontology in ["da-types.xml", "dsfl-types.xml"] {
            with_xml(&self.folder.join("ontologies").join(ontology), |root| {
                for node in root.descendants() {
                    if let (Some(id), Some(name)) =
                        (node.attribute((NITE, "id")), node.attribute("name"))
                    {
                        names.insert(id.to_owned(), name.to_owned());
                    }
                }
                Ok(())
            })?;
        }
        Ok(names)
    }

    fn words_of(&self, speaker: &str, names: &KindNames, style: Style) -> Result<Vec<Word>> {
        let file = |folder: &str, kind: &str| {
            self.folder
                .join(folder)
                .join(format!("{}.{speaker}.{kind}.xml", self.name))
        };
        let disfluencies = file("disfluency", "disfluency");
        let mut set_by = Sources::all(if disfluencies.is_file() {
            Source::File
        } else {
            Source::Unset
        });
        set_by[Layer::Su] = Source::File;

        let mut side = with_xml(&file("words", "words"), |root| Ok(Side::read(root, set_by)))?;
        let acts = side.annotations(&file("dialogueActs", "dialog-act"), "dact", names)?;
        tag_units(&mut side.words, &acts);
        if disfluencies.is_file() {
            let marked = side.annotations(&disfluencies, "dsfl", names)?;
            tag_fillers(&mut side.words, &marked);
            tag_edits(&mut side.words, marked);
        }
        close_last_unit(&mut side.words);
        tidy(&mut side.words);
        side.punctuated.restyle(&mut side.words, style);
        Ok(side.words)
    }
}

impl Side {
    fn read(root: Node, set_by: Sources) -> Self {
        let mut side = Self::default();
        for node in root.children().filter(Node::is_element) {
            let first = side.words.len();
            if let Some(word) = word_in(node) {
                let text = word.text.to_lowercase();
                side.punctuated.texts.push(word.text.clone());
                side.words.push(Word {
                    text,
                    set_by,
                    ..word
                });
            } else if node.has_attribute("punc") {
                side.punctuated.add_mark(node.text().unwrap_or(""));
            }
            let id = node.attribute((NITE, "id")).unwrap_or("");
            side.places.insert(id.to_owned(), first..side.words.len());
        }
        side
    }

    fn annotations<'a>(
        &self,
        path: &Path,
        element: &'static str,
        names: &'a KindNames,
    ) -> Result<Vec<Annotation<'a>>> {
        with_xml(path, |root| {
            Ok(xml::elements(root, element)
                .map(|node| self.annotation(node, names))
                .collect())
        })
    }

    fn annotation<'a>(&self, node: Node, names: &'a KindNames) -> Annotation<'a> {
        let gives_the_kind =
            |child: &Node| matches!(child.attribute("role"), Some("da-aspect" | "dsfl-type"));
        let kind_id = node
            .children()
            .filter(gives_the_kind)
            .flat_map(targets)
            .next();
        let links = node
            .descendants()
            .filter(|link| link.has_tag_name((NITE, "child")));
        let mut covered: Vec<usize> = links
            .filter_map(|link| self.linked_words(link))
            .flatten()
            .collect();
        covered.sort_unstable();
        Annotation {
            kind: kind_id
                .and_then(|id| names.get(id))
                .map_or("", String::as_str),
            covered,
        }
    }

    fn linked_words(&self, link: Node) -> Option<Range<usize>> {
        let first = self.places.get(targets(link).next()?)?;
        let last = self.places.get(targets(link).last()?)?;
        Some(first.start..last.end)
    }
}

fn word_in(node: Node) -> Option<Word> {
    if !node.has_tag_name("w") || node.has_attribute("punc") {
        return None;
    }
    let mut text = letters(node.text()?)?;
    if node.has_attribute("trunc") {
        text = format!("{}-", text.trim_end_matches('-'));
    }
    // A word without times is put after the one before it, when the words are tidied.
    let time = |name: &str| {
        node.attribute(name)
            .and_then(|time| time.parse().ok())
            .unwrap_or(0.0)
    };
    Some(Word::new(text, time("starttime"), time("endtime")))
}

fn tag_units(words: &mut [Word], acts: &[Annotation]) {
    for act in acts {
        let kind = match act.kind {
            // A stall belongs to the act after it.
            "stl" => continue,
            "bck" => SuType::Backchannel,
            "fra" => SuType::Incomplete,
            name if name.starts_with("el.") => SuType::Question,
            _ => SuType::Statement,
        };
        if let Some(&last) = act.covered.last() {
            words[last].tags.su = Some(kind);
        }
    }
}

/// Where two overlap, the later kind in this list holds.
fn tag_fillers(words: &mut [Word], marked: &[Annotation]) {
    for (name, kind) in [
        ("hesit", FillerType::FilledPause),
        ("dm", FillerType::DiscourseMarker),
        ("eet", FillerType::EditingTerm),
    ] {
        for mark in marked.iter().filter(|mark| mark.kind == name) {
            for &index in &mark.covered {
                words[index].tags.filler = Some(kind);
            }
        }
    }
}

fn tag_edits(words: &mut [Word], marked: Vec<Annotation>) {
    for mut mark in marked
        .into_iter()
        .filter(|mark| matches!(mark.kind, "reparandum" | "stutter"))
    {
        mark.covered
            .retain(|&index| words[index].tags.filler.is_none());
        for &index in &mark.covered {
            words[index].tags.edit = true;
        }
        if let Some(&last) = mark.covered.last() {
            words[last].tags.ip = true;
        }
    }
}

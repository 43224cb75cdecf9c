//! The TOML file in which a corpus keeps its conventions.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};
use juncture_base::files::{self, shown};
use toml_edit::{DocumentMut, Item, TableLike, table, value};

use super::{Conventions, LabelRole, Meaning};
use crate::choices::{Choices, Role};
use crate::encoding::{encoding_named, read_text_file};
use crate::project;
use crate::units::{time_unit_flag, time_unit_named};

pub const CONVENTIONS_FILE: &str = "juncture-conventions.toml";

const HEADING: &str = "# How Juncture reads the transcripts in this folder and its subfolders.\n\n";

/// The file whose conventions hold for a transcript: the one that was named, or the nearest in or above its folder.
/// A project has been read already, so it has none.
pub fn conventions_file_of(transcript: &Path, choices: &Choices) -> Option<PathBuf> {
    if transcript.extension() == Some(project::EXTENSION.as_ref()) {
        return None;
    }
    choices.conventions_file.clone().or_else(|| {
        let folder = files::resolved(files::folder_of(transcript));
        let mut candidates = folder.ancestors().map(|above| above.join(CONVENTIONS_FILE));
        candidates.find(|path| path.is_file())
    })
}

impl Conventions {
    /// Errors name the file and the entry.
    pub fn load(path: &Path) -> Result<Self> {
        let text = read_text_file(path)?;
        Self::parse(&text).with_context(|| shown(path))
    }

    pub(crate) fn parse(text: &str) -> Result<Self> {
        let document: DocumentMut = text.parse()?;
        let mut conventions = Self::default();
        for (key, item) in document.iter() {
            let mut read = || {
                match key {
                    "encoding" => conventions.encoding = Some(encoding_named(&text_of(item))?),
                    "time_unit" => conventions.time_unit = Some(time_unit_named(&text_of(item))?),
                    "marks" => {
                        let marks = entries(item, &Meaning::ALL, Meaning::name)?.into_iter();
                        let with_ellipsis =
                            marks.map(|(mark, meaning)| (kind_name(&mark), meaning));
                        conventions.marks = with_ellipsis.collect();
                    }
                    "labels" => {
                        conventions.labels = entries(item, &LabelRole::ALL, LabelRole::name)?
                    }
                    "roles" => conventions.roles = entries(item, &Role::CHOOSABLE, Role::name)?,
                    _ => {
                        bail!("the entries are encoding, time_unit, [marks], [labels] and [roles]")
                    }
                }
                Ok(())
            };
            read().with_context(|| format!("\"{key}\""))?;
        }
        Ok(conventions)
    }

    /// Puts these entries into the file at `path`. Its other entries and its comments stay.
    pub fn keep(&self, path: &Path) -> Result<()> {
        let is_new = !path.exists();
        let old = if is_new {
            String::new()
        } else {
            Self::load(path)?;
            read_text_file(path)?
        };
        let mut document: DocumentMut = old.parse()?;
        if let Some(encoding) = self.encoding {
            set(document.as_table_mut(), "encoding", encoding.name());
        }
        if let Some(unit) = self.time_unit {
            set(document.as_table_mut(), "time_unit", &time_unit_flag(unit));
        }
        set_all(&mut document, "marks", &self.marks, Meaning::name);
        set_all(&mut document, "labels", &self.labels, LabelRole::name);
        set_all(&mut document, "roles", &self.roles, Role::name);
        let heading = if is_new { HEADING } else { "" };
        files::write(path, format!("{heading}{document}").as_bytes())
    }
}

/// Few keyboards have an ellipsis, so three dots stand for it.
fn kind_name(typed: &str) -> String {
    typed.replace("...", "…")
}

/// A sampling rate may be written with or without quotes.
fn text_of(item: &Item) -> String {
    let number = || item.as_integer().map(|number| number.to_string());
    let text = item.as_str().map(str::to_owned);
    text.or_else(number).unwrap_or_default()
}

fn entries<T: Copy>(
    item: &Item,
    all: &[T],
    name: fn(T) -> &'static str,
) -> Result<BTreeMap<String, T>> {
    let table = item
        .as_table_like()
        .context("it has to be a heading in square brackets")?;
    let entry = |(key, item): (&str, &Item)| {
        let given = text_of(item);
        let mut known = all.iter().copied();
        let found = known
            .find(|&known| name(known).eq_ignore_ascii_case(&given))
            .with_context(|| {
                let names: Vec<&str> = all.iter().copied().map(name).collect();
                format!("\"{key}\" has to be one of {}", names.join(", "))
            })?;
        Ok((key.to_owned(), found))
    };
    table.iter().map(entry).collect()
}

fn set_all<T: Copy>(
    document: &mut DocumentMut,
    heading: &str,
    entries: &BTreeMap<String, T>,
    name: fn(T) -> &'static str,
) {
    for (key, &entry) in entries {
        if let Some(table) = document
            .entry(heading)
            .or_insert_with(table)
            .as_table_like_mut()
        {
            set(table, key, name(entry));
        }
    }
}

/// An entry that is there already keeps its spelling and its comment.
fn set(table: &mut dyn TableLike, key: &str, text: &str) {
    let known = table
        .iter_mut()
        .find(|(known, _)| kind_name(known.get()) == kind_name(key));
    if let Some(old) = known.and_then(|(_, item)| item.as_value_mut()) {
        let comments = old.decor().clone();
        *old = text.into();
        *old.decor_mut() = comments;
    } else {
        table.insert(key, value(text));
    }
}

/// The choices with the conventions that hold for a transcript at `path`, and the file that those are in.
pub fn with_conventions_of(path: &Path, choices: &Choices) -> Result<(Choices, Option<PathBuf>)> {
    let file = conventions_file_of(path, choices);
    let stated = file.as_deref().map(Conventions::load).transpose()?;
    let conventions = stated
        .unwrap_or_default()
        .overruled_by(&choices.conventions);
    Ok((
        Choices {
            conventions,
            ..choices.clone()
        },
        file,
    ))
}

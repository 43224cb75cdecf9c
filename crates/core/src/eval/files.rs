//! Pairing the words of a reference's files with those of a hypothesis.

use std::collections::{HashMap, HashSet};
use std::ffi::OsStr;
use std::path::Path;

use anyhow::{Result, bail};
use juncture_base::files::{shown, stem};
use juncture_base::{Diagnostic, DiagnosticKind};
use juncture_formats::uem::Uem;

use super::align::{Pair, pairs};
use super::unscored::leave_out_unscored;
use crate::corpus::{Corpus, CorpusFile};
use crate::options::Options;
use crate::recording::Recording;

/// The words of all of a reference's files, each with its partner in a hypothesis.
#[derive(Default)]
pub struct PairedFiles {
    pub pairs: Vec<Pair>,
    pub diagnostics: Vec<Diagnostic>,
}

impl PairedFiles {
    /// Each of the two is a transcript or a folder. With a `uem`, only the stretches that it lists are scored.
    pub fn open(
        reference: &Path,
        hypothesis: &Path,
        uem: Option<&Uem>,
        options: &Options,
    ) -> Result<Self> {
        let references = Corpus::open_apart_from(
            &[reference],
            Some(hypothesis).filter(|path| path.is_dir()),
            options,
        )?;
        let hypotheses = Corpus::open(&[hypothesis], options)?;
        let mut paired = Self {
            diagnostics: [references.diagnostics(), hypotheses.diagnostics()].concat(),
            ..Self::default()
        };
        let partners = match (references.files(), hypotheses.files()) {
            ([_], [only]) if !only.is_from_a_folder => vec![only],
            (references, hypotheses) => partners(references, hypotheses, hypothesis)?,
        };
        for (reference, partner) in references.files().iter().zip(&partners) {
            let reference = Recording::open(&reference.path, options)?;
            paired.add(&reference, &Recording::open(&partner.path, options)?, uem);
        }

        let used: HashSet<&Path> = partners.iter().map(|partner| &*partner.path).collect();
        let unused = hypotheses
            .files()
            .iter()
            .filter(|file| !used.contains(&*file.path));
        if reference.is_dir() {
            let skipped = |file: &CorpusFile| {
                Diagnostic::skipped(&file.path, "the reference has no file of this name")
            };
            paired.diagnostics.extend(unused.map(skipped));
        }
        Ok(paired)
    }

    fn add(&mut self, reference: &Recording, hypothesis: &Recording, uem: Option<&Uem>) {
        self.diagnostics.extend_from_slice(reference.diagnostics());
        self.diagnostics.extend_from_slice(hypothesis.diagnostics());
        let mut note = |file: &Recording, message: String| {
            self.diagnostics
                .push(Diagnostic::new(DiagnosticKind::ScoresPartial, message).in_file(file.path()));
        };

        let (right, judged) = (reference.transcript(), hypothesis.transcript());
        let evaluated =
            uem.and_then(|uem| uem.of(&right.recording).or(uem.of(&stem(reference.path()))));
        if uem.is_some() && evaluated.is_none() {
            note(
                reference,
                "the UEM file does not name this recording, so all of it is scored".to_owned(),
            );
        }
        let mut pairs = pairs(right, judged);
        leave_out_unscored(&mut pairs, right, judged, evaluated);
        let unpaired = pairs.iter().filter(|pair| pair.lacks_partner()).count();
        if unpaired > 0 {
            note(
                hypothesis,
                format!(
                    "the words differ from the reference, so they were aligned; {unpaired} have no partner"
                ),
            );
        }
        self.pairs.extend(pairs);
    }
}

/// Each reference's partner: the file with its path inside the folder, or else the only other one with its stem.
fn partners<'a>(
    references: &[CorpusFile],
    hypotheses: &'a [CorpusFile],
    folder: &Path,
) -> Result<Vec<&'a CorpusFile>> {
    let mut by_name: HashMap<&Path, &CorpusFile> =
        hypotheses.iter().map(|file| (&*file.name, file)).collect();
    let namesakes: Vec<Option<&CorpusFile>> = references
        .iter()
        .map(|file| by_name.remove(&*file.name))
        .collect();

    // For each stem: how many references still lack a partner, and the files that are still free.
    let mut by_stem: HashMap<Option<&OsStr>, (usize, Vec<&CorpusFile>)> = HashMap::new();
    for (reference, _) in references
        .iter()
        .zip(&namesakes)
        .filter(|(_, namesake)| namesake.is_none())
    {
        by_stem.entry(reference.name.file_name()).or_default().0 += 1;
    }
    for file in by_name.into_values() {
        by_stem
            .entry(file.name.file_name())
            .or_default()
            .1
            .push(file);
    }

    let mut partners = Vec::new();
    for (reference, namesake) in references.iter().zip(namesakes) {
        let (path, folder) = (shown(&reference.path), shown(folder));
        partners.push(match (namesake, by_stem.get(&reference.name.file_name())) {
            (Some(namesake), _) => namesake,
            (None, Some((1, free))) if free.len() == 1 => free[0],
            (None, Some((_, free))) if !free.is_empty() => {
                bail!("{path}: several files have this stem, and {folder} has none in the same subfolder")
            }
            (None, _) => bail!("{path}: {folder} has no file with this stem"),
        });
    }
    Ok(partners)
}

//! `search`: a table with a row for each hit, and on request their clips and a figure of their contours.

use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use juncture_base::files;
use juncture_core::figure;
use juncture_core::study::{
    CONTEXT_WORDS, ClipFolder, Condition, HitTable, Needs, Overlay, Query, Survey, Tag, hits,
};

use super::corpus::{Corpus, report};

#[derive(clap::Args)]
pub struct Search {
    /// A word or phrase, in any case; a final * matches any ending. Repeat it for alternatives
    #[arg(long, value_name = "W", value_parser = parse_phrase)]
    word: Vec<String>,
    /// A tag as the word table has it, such as question, filled_pause, edit or ip; or su, filler or fluent. Repeat it to ask for all
    #[arg(long, value_name = "TAG", value_parser = Tag::parse)]
    tag: Vec<Tag>,
    /// The tag of the speaker's word before
    #[arg(long, value_name = "TAG", value_parser = Tag::parse)]
    previous_tag: Option<Tag>,
    /// The tag of the speaker's next word
    #[arg(long, value_name = "TAG", value_parser = Tag::parse)]
    next_tag: Option<Tag>,
    /// A speaker's name. Repeat it for alternatives
    #[arg(long, value_name = "NAME")]
    speaker: Vec<String>,
    /// A condition on a column of `features`: 'pause>0.5', f0_end=-2..2 or contour=fall. Repeat it to ask for all
    #[arg(long, value_name = "CONDITION", value_parser = Condition::parse)]
    cue: Vec<Condition>,
    /// Also find a second group, which has this tag instead
    #[arg(long, value_name = "TAG", value_parser = Tag::parse)]
    versus: Vec<Tag>,
    /// Also find a second group, which has this word instead
    #[arg(long, value_name = "W", value_parser = parse_phrase)]
    versus_word: Vec<String>,
    /// The words shown on each side
    #[arg(long, value_name = "N", default_value_t = CONTEXT_WORDS)]
    context: usize,
    /// Write a WAV file and a TextGrid for each hit, in this new folder
    #[arg(long, value_name = "DIR")]
    clips: Option<PathBuf>,
    /// Draw the hits' F0 contours in this .svg or .png file
    #[arg(long, value_name = "FILE")]
    figure: Option<PathBuf>,
    #[command(flatten)]
    corpus: Corpus,
}

fn parse_phrase(text: &str) -> Result<String> {
    ensure!(!text.trim().is_empty(), "it takes a word");
    Ok(text.trim().to_owned())
}

impl Search {
    pub fn run(self) -> Result<()> {
        let paths = self.corpus.files()?;
        let mut needs = Needs::Cues;
        if let Some(name) = &self.figure {
            figure::check_name(name)?;
            ensure!(
                files::folder_of(name).is_dir(),
                "{}: there is no such folder",
                name.display()
            );
            needs = Needs::Pitch;
        }
        let mut clips = self.clips.as_deref().map(ClipFolder::create).transpose()?;
        let queries = self.queries();
        let table = HitTable::new(&queries, self.context);
        let mut overlays: Vec<Overlay> = queries.iter().map(Overlay::new).collect();

        let find = |path: &Path, survey: Survey| {
            let hits = hits(&queries, &survey);
            Ok((table.rows(path, &survey, &hits)?, (survey, hits)))
        };
        let mut clip_notes = Vec::new();
        let mut has_speaker = false;
        let header = table.header()?;
        let mut findings =
            self.corpus
                .write_table(&paths, needs, &header, find, |path, (survey, hits)| {
                    let speakers = &survey.transcript.speakers;
                    has_speaker |= speakers
                        .iter()
                        .any(|speaker| queries[0].takes_speaker(&speaker.name));
                    if self.figure.is_some() {
                        for hit in &hits {
                            overlays[hit.group].add(&survey, hit);
                        }
                    }
                    if let Some(clips) = &mut clips {
                        clip_notes.extend(clips.add(path, &survey, &hits)?);
                    }
                    Ok(())
                })?;
        findings.notes.extend(clip_notes);
        if !has_speaker && !self.speaker.is_empty() {
            findings
                .notes
                .push("no file has a speaker of that name; `juncture stats` lists them".to_owned());
        }

        let outcome = report(&findings, paths.len());
        if let Some(name) = &self.figure {
            files::write(name, &figure::render_contours(&overlays, name)?)?;
        }
        outcome
    }

    fn queries(&self) -> Vec<Query> {
        let query = Query {
            words: self.word.clone(),
            tags: self.tag.clone(),
            previous_tag: self.previous_tag,
            next_tag: self.next_tag,
            speakers: self.speaker.clone(),
            conditions: self.cue.clone(),
            counting: self.corpus.counting(),
        };
        let other = query.versus(&self.versus_word, &self.versus);
        [query].into_iter().chain(other).collect()
    }
}

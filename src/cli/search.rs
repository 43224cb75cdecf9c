//! `search`: a table with a row for each hit, and on request their clips and a figure of their contours.

use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use juncture_core::figure;
use juncture_core::study::{
    CONTEXT_WORDS, ClipFolder, Condition, HitTable, Needs, Overlay, Query, Survey, Tag, hits,
};

use super::notes::say;
use super::study::{Study, Table, report};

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
    study: Study,
}

fn parse_phrase(text: &str) -> Result<String> {
    ensure!(!text.trim().is_empty(), "it takes a word");
    Ok(text.trim().to_owned())
}

impl Search {
    pub fn run(self) -> Result<()> {
        let format = self.study.writing.format(&[])?;
        let files = self.study.files()?;
        let force = &self.study.writing.destination.force;
        let figure = self.figure.as_deref().map(|path| force.output(path));
        if let Some(figure) = &figure {
            figure::check_name(figure.path())?;
            figure.check()?;
        }
        let mut clips = self.clips.as_deref().map(ClipFolder::create).transpose()?;

        let queries = self.queries();
        let hit_table = HitTable::new(&queries, self.context, format);
        let table = Table {
            files: &files,
            needs: if figure.is_some() {
                Needs::Pitch
            } else {
                Needs::Cues
            },
            header: hit_table.header()?,
            has_other_outputs: figure.is_some() || clips.is_some(),
        };
        let find = |path: &Path, survey: Survey| {
            let hits = hits(&queries, &survey);
            Ok((hit_table.rows(path, &survey, &hits)?, (survey, hits)))
        };
        let mut overlays: Vec<Overlay> = queries.iter().map(Overlay::new).collect();
        let mut without_clips = Vec::new();
        let mut has_speaker = false;
        let mut findings = self
            .study
            .write_table(&table, find, |path, (survey, hits)| {
                let mut speakers = survey.transcript.speakers.iter();
                has_speaker |= speakers.any(|speaker| queries[0].takes_speaker(&speaker.name));
                if figure.is_some() {
                    for hit in &hits {
                        overlays[hit.group].add(&survey, hit);
                    }
                }
                if let Some(clips) = &mut clips {
                    without_clips.extend(clips.add(path, &survey, &hits)?);
                }
                Ok(())
            })?;

        findings.warnings.extend(without_clips);
        if !has_speaker && !self.speaker.is_empty() {
            say("note: no file has a speaker of that name; `juncture stats` lists them");
        }
        let outcome = report(&findings, files.len());
        if let Some(figure) = &figure {
            figure.write(&figure::render_contours(&overlays, figure.path())?)?;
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
            counting: self.study.counting(),
        };
        let other = query.versus(&self.versus_word, &self.versus);
        [query].into_iter().chain(other).collect()
    }
}

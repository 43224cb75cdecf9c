//! `search`: a table with a row for each hit, and on request their clips and a figure and a summary of one cue.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use juncture_core::figure;
use juncture_core::study::{
    CONTEXT_WORDS, ClipFolder, Condition, CueComparison, GroupBy, Hit, HitTable, LabelCondition,
    Needs, Overlay, Query, Survey, TableFormat, Tag, has_name, hits,
};
use juncture_prosody::features::Feature;

use super::notes::say;
use super::study::{Study, Table, report};

#[derive(clap::Args)]
#[command(group(clap::ArgGroup::new("of_the_cue").multiple(true)))]
pub struct Search {
    /// A word or phrase, in any case; a final * matches any ending. Repeat it for alternatives
    #[arg(long, value_name = "W", value_parser = parse_phrase)]
    word: Vec<String>,
    /// A tag as the word table has it, such as question, filled_pause, edit, ip or revision; or su, filler or fluent. Repeat it to ask for all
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
    /// A label on one of your own tiers: 'tones=H*,L+H*', or the tier's name for any label. Repeat it to ask for all
    #[arg(long, value_name = "TIER=LABEL", value_parser = LabelCondition::parse)]
    label: Vec<LabelCondition>,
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
    /// Give each hit's F0 at this many points, evenly spread over it, in Hz and in semitones
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u8).range(1..=100))]
    points: Option<u8>,
    /// Compare this column of `features` across the groups, in --figure and --summary
    #[arg(long, value_name = "CUE", value_parser = Condition::cue_named, requires = "of_the_cue")]
    compare: Option<Feature>,
    /// Divide the hits further: by word, speaker, folder, su, filler, edit_type or tier:NAME
    #[arg(long, value_name = "WHAT", value_parser = GroupBy::parse)]
    by: Option<GroupBy>,
    /// Write the compared cue's statistics, for each group and speaker, to this .tsv or .csv file
    #[arg(long, value_name = "FILE", requires = "compare", group = "of_the_cue")]
    summary: Option<PathBuf>,
    /// Draw the hits' F0 contours, or the compared cue, in this .svg or .png file
    #[arg(long, value_name = "FILE", group = "of_the_cue")]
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
        let summary = self
            .summary
            .as_deref()
            .map(|path| force.output(path).made_from(files.clone()));
        let summary_format = |path: &Path| {
            TableFormat::of(path).with_context(|| {
                format!(
                    "{}: a summary's name must end in .tsv or .csv",
                    path.display()
                )
            })
        };
        if let Some(summary) = &summary {
            summary_format(summary.path())?;
            summary.check()?;
        }
        let draws_contours = figure.is_some() && self.compare.is_none();
        ensure!(
            !draws_contours || self.by.is_none(),
            "the figure of contours has no groups but --versus; add --compare CUE, or leave out --by"
        );
        let mut clips = self.clips.as_deref().map(ClipFolder::create).transpose()?;

        let (queries, by) = (self.queries(), self.by.clone().unwrap_or_default());
        let hit_table = HitTable {
            queries: &queries,
            by: &by,
            context_words: self.context,
            f0_points: self.points.map_or(0, usize::from),
            format,
        };
        let table = Table {
            files: &files,
            needs: if draws_contours || self.points.is_some() {
                Needs::Pitch
            } else {
                Needs::Cues
            },
            header: hit_table.header()?,
            has_other_outputs: figure.is_some() || clips.is_some() || summary.is_some(),
        };
        let find = |path: &Path, survey: Survey| {
            let hits = hits(&queries, &survey);
            Ok((hit_table.rows(path, &survey, &hits)?, (survey, hits)))
        };
        let mut overlays: Vec<Overlay> = queries.iter().map(Overlay::new).collect();
        let mut comparison = self
            .compare
            .map(|cue| CueComparison::new(cue, by.clone(), &queries));
        let mut without_clips = Vec::new();
        let mut unseen = Unseen::new(&hit_table);
        let mut findings = self
            .study
            .write_table(&table, find, |path, (survey, hits)| {
                unseen.strike_out(&survey, &hits);
                for hit in &hits {
                    if let Some(comparison) = &mut comparison {
                        comparison.add(&queries, path, &survey, hit);
                    } else if draws_contours {
                        overlays[hit.group].add(&survey, hit);
                    }
                }
                if let Some(clips) = &mut clips {
                    without_clips.extend(clips.add(path, &survey, &hits)?);
                }
                Ok(())
            })?;

        findings.warnings.extend(without_clips);
        unseen.say();
        let outcome = report(&findings, files.len());
        if let Some((summary, comparison)) = summary.zip(comparison.as_ref()) {
            summary.write(&comparison.summary_table(summary_format(summary.path())?)?)?;
        }
        if let Some(figure) = &figure {
            figure.write(&match &comparison {
                Some(comparison) => figure::render_comparison(comparison, figure.path())?,
                None => figure::render_contours(&overlays, figure.path())?,
            })?;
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
            labels: self.label.clone(),
            counting: self.study.counting(),
        };
        let other = query.versus(&self.versus_word, &self.versus);
        [query].into_iter().chain(other).collect()
    }
}

/// What the search asks for and no file has had so far. A table would not show that it is missing.
struct Unseen<'a> {
    queries: &'a [Query],
    has_hits: Vec<bool>,
    has_speaker: bool,
    tiers: BTreeSet<&'a str>,
}

impl<'a> Unseen<'a> {
    fn new(table: &HitTable<'a>) -> Self {
        Self {
            queries: table.queries,
            has_hits: vec![false; table.queries.len()],
            has_speaker: table.queries[0].speakers.is_empty(),
            tiers: table.tiers(),
        }
    }

    fn strike_out(&mut self, survey: &Survey, hits: &[Hit]) {
        hits.iter().for_each(|hit| self.has_hits[hit.group] = true);
        let transcript = &survey.transcript;
        self.has_speaker |= transcript
            .speakers
            .iter()
            .any(|speaker| self.queries[0].takes_speaker(&speaker.name));
        self.tiers
            .retain(|name| !transcript.tiers.iter().any(|tier| has_name(tier, name)));
    }

    fn say(&self) {
        if !self.has_speaker {
            say("note: no file has a speaker of that name; `juncture stats` lists them");
        }
        for name in &self.tiers {
            say(format_args!(
                "note: no file has a tier \"{name}\"; `juncture info` lists a file's tiers"
            ));
        }
        for (query, _) in self
            .queries
            .iter()
            .zip(&self.has_hits)
            .filter(|(_, has_hits)| !**has_hits)
        {
            say(format_args!(
                "note: there are no hits for \"{}\"",
                query.title()
            ));
        }
    }
}

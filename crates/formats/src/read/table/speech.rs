//! Makes speech of a table's rows, once each column has its role.

use std::collections::{BTreeSet, HashMap};

use juncture_transcript::{Interval, Tier};

use super::cells::TableRow;
use super::columns::Columns;
use super::header::{key, meaning, names_words};
use super::tags::TagColumns;
use crate::choices::{Choices, Role};
use crate::clock::{end_after, time, time_range};
use crate::limits;
use crate::markup::Notation;
use crate::parsed::{FileTier, Parsed, Speech, Tiers, Turn};
use crate::phone_cell;
use crate::report::Report;
use crate::rows::{self, TimedText};
use crate::text::{quoted, share, word_count};
use crate::units::{MILLISECONDS, SECONDS, mend_clocks, to_seconds};

struct SpeechColumn {
    index: usize,
    name: String,
}

pub struct Reading {
    speech: Vec<SpeechColumn>,
    speaker: Option<usize>,
    tier: Option<usize>,
    start: Option<usize>,
    end: Option<usize>,
    duration: Option<usize>,
    punctuation: Option<usize>,
    tags: TagColumns,
    /// The units in a second that the table most likely has. A clock needs none.
    unit: Option<f64>,
}

impl Reading {
    /// Reports the columns. Where each is a tier, they are reported as tiers later.
    pub fn new(columns: &Columns, report: &mut Report) -> Self {
        let named = |index: usize| SpeechColumn {
            index,
            name: columns.parts[index].name.clone(),
        };
        let speech: Vec<SpeechColumn> = columns.all_with(Role::Speech).map(named).collect();
        let shown = columns
            .parts
            .iter()
            .filter(|part| part.role != Role::Speech || speech.len() == 1);
        report.parts.extend(shown.cloned());
        let filled = |role: Role| {
            columns
                .with(role)
                .filter(|&index| !columns.contents[index].is_empty())
        };
        Self {
            speech,
            speaker: columns.with(Role::Speaker),
            tier: columns.with(Role::Tier),
            start: filled(Role::Start),
            end: filled(Role::End),
            duration: filled(Role::Duration),
            punctuation: columns.with(Role::Punctuation),
            tags: TagColumns::new(columns),
            unit: usual_unit(columns),
        }
    }

    /// The cells of speech that are not empty.
    pub fn texts<'a>(&self, lines: &'a [TableRow]) -> impl Iterator<Item = &'a str> {
        let cells = self
            .speech
            .iter()
            .flat_map(|column| lines.iter().map(|line| line.cell(column.index)));
        cells.filter(|text| !text.is_empty())
    }

    pub fn read(&self, lines: &[TableRow], choices: &Choices, report: &mut Report) -> Parsed {
        if self.start.is_some() && (self.tier.is_some() || self.speech.len() > 1) {
            return Parsed::Tiers(self.tiers(lines, choices, report));
        }
        let rows = self.rows(lines, report);
        report_similar_names(&rows, report);
        let is_single = |row: &TimedText| word_count(&row.piece.word.text) <= 1;
        let is_own = key(&self.speech[0].name) == "word" && self.tags.has_all_layers();
        let mut speech = if is_own {
            Speech::new(rows::turns_of_words(rows)).in_notation(Notation::Literal)
        } else if names_words(&self.speech[0].name) && share(&rows, is_single) >= 0.5 {
            Speech::new(rows::turns_of_words(rows)).in_notation(Notation::WordList)
        } else {
            Speech::new(rows::turns_of(rows, report))
        };
        speech.is_unordered = true;
        speech.leaves_timing_open = self.tags.leaves_timing_open();
        self.convert_times(&mut speech.turns, choices, report);
        Parsed::Turns(speech)
    }

    fn convert_times(&self, turns: &mut [Turn], choices: &Choices, report: &mut Report) {
        match self.unit {
            Some(usual) => to_seconds(turns, usual, choices, report),
            None => mend_clocks(turns, choices, report),
        }
    }

    fn rows(&self, lines: &[TableRow], report: &mut Report) -> Vec<TimedText> {
        let is_blank = |line: &&TableRow| {
            self.speech
                .iter()
                .all(|column| line.cell(column.index).is_empty())
        };
        let blanks = lines.iter().filter(is_blank).count();
        // Many blank rows are the pauses. One among many words is a slip.
        let blanks_are_pauses = blanks > 1 && 10 * blanks > lines.len();
        if blanks_are_pauses {
            report.left_out(format!("{blanks} rows without text"));
        }

        let mut rows = Vec::with_capacity(lines.len());
        let mut speaker = Turn::NAMELESS;
        for line in lines {
            if let Some(name) = self.speaker_of(line) {
                speaker = name;
            }
            if is_blank(&line) && !blanks_are_pauses {
                report.problem(line.place, "the row has no text, so it is left out");
            }
            for column in self
                .speech
                .iter()
                .filter(|column| !line.cell(column.index).is_empty())
            {
                let name = if self.speech.len() > 1 {
                    &column.name
                } else {
                    speaker
                };
                rows.push(self.row(line, column.index, name, report));
            }
        }
        rows
    }

    fn speaker_of<'a>(&self, line: &'a TableRow) -> Option<&'a str> {
        let cell = line.cell(self.speaker?);
        let name = match self.tags.has_all_layers() {
            true => cell,
            false => cell.trim_end_matches(':').trim_end(),
        };
        (!name.is_empty()).then_some(name)
    }

    fn row(&self, line: &TableRow, column: usize, speaker: &str, report: &mut Report) -> TimedText {
        let mut row = TimedText::new(speaker, line.cell(column), None, None, line.place);
        let word = &mut row.piece.word;
        if let Some(marks) = self.punctuation {
            word.text += line.cell(marks);
        }
        self.tags.read(line, word, report);

        let mut faults = Vec::new();
        let mut read_time = |column: Option<usize>, what: &str| {
            let cell = line.cell(column?);
            time(cell.trim_matches(['[', ']', '(', ')'])).or_else(|| {
                faults.push(format!("the {what} is {}", quoted(cell)));
                None
            })
        };
        let start_cell = self.start.map_or("", |column| line.cell(column));
        if self.end.is_none()
            && let Some(range) = time_range(start_cell)
        {
            row.piece.start = Some(range.start);
            row.piece.end = Some(range.end);
            return row;
        }
        row.piece.start = read_time(self.start, "start");
        row.piece.end = match self.end {
            Some(_) => read_time(self.end, "end"),
            None => end_after(row.piece.start, read_time(self.duration, "duration")),
        };
        if let (Some(column), Some(start), Some(end)) =
            (self.tags.phones, row.piece.start, row.piece.end)
        {
            let cell = line.cell(column);
            word.phones = phone_cell::read(cell, start..end).unwrap_or_default();
            if word.phones.is_empty() && start < end && phone_cell::has_lengths(cell) {
                let text = quoted(&word.text);
                report.problem(
                    line.place,
                    format_args!("each phone needs its milliseconds, as in S:90, so those of {text} are left out"),
                );
            }
        }
        if !faults.is_empty() {
            let text = quoted(&word.text);
            report.problem(
                line.place,
                format_args!(
                    "{}, so the time of {text} is estimated",
                    faults.join(" and ")
                ),
            );
        }
        row
    }

    /// A tier for each column of speech, or for each name in the column of tiers and each speaker.
    fn tiers(&self, lines: &[TableRow], choices: &Choices, report: &mut Report) -> Tiers {
        let mut tiers: Vec<FileTier> = Vec::new();
        let mut places: HashMap<(&str, Option<&str>), usize> = HashMap::new();
        let mut turns = Vec::new();
        let mut owners = Vec::new();
        for line in lines {
            for column in self
                .speech
                .iter()
                .filter(|column| !line.cell(column.index).is_empty())
            {
                let name = self
                    .tier
                    .map_or(column.name.as_str(), |tier| line.cell(tier));
                let participant = self.speaker_of(line);
                let place = *places.entry((name, participant)).or_insert(tiers.len());
                if place == tiers.len() {
                    tiers.push(FileTier {
                        tier: Tier {
                            name: name.to_owned(),
                            points: false,
                            labels: Vec::new(),
                        },
                        participant: participant.map(str::to_owned),
                        ..FileTier::default()
                    });
                }
                turns.push(rows::utterance(self.row(line, column.index, name, report)));
                owners.push(place);
            }
        }
        self.convert_times(&mut turns, choices, report);

        for (turn, owner) in turns.into_iter().zip(owners) {
            let labels = &mut tiers[owner].tier.labels;
            let start = turn
                .start
                .unwrap_or_else(|| labels.last().map_or(0.0, |last| last.end));
            for piece in turn.pieces {
                labels.push(Interval {
                    label: piece.word.text,
                    start,
                    end: turn.end.map_or(start, |end| end.max(start)),
                });
            }
        }
        for tier in &mut tiers {
            tier.tier.labels.sort_by(|a, b| a.start.total_cmp(&b.start));
        }
        Tiers {
            tiers,
            ..Tiers::default()
        }
    }
}

/// A name that is typed in every row is soon typed in two ways. Only a person can tell whether they are one speaker.
fn report_similar_names(rows: &[TimedText], report: &mut Report) {
    let names: BTreeSet<&str> = rows.iter().map(|row| row.speaker.as_str()).collect();
    let mut spellings = HashMap::new();
    for name in names.into_iter().take(limits::SPEAKERS.most) {
        if let Some(other) = spellings.insert(name.trim_end_matches('.').to_lowercase(), name) {
            report.guess(format!(
                "{} and {} were taken for two speakers",
                quoted(other),
                quoted(name)
            ));
        }
    }
}

fn usual_unit(columns: &Columns) -> Option<f64> {
    let start = columns.with(Role::Start).or(columns.with(Role::End))?;
    let content = &columns.contents[start];
    if content.filled().any(|cell| cell.contains(':')) {
        return None;
    }
    if let Some(stated) = meaning(&columns.parts[start].name).and_then(|meaning| meaning.unit) {
        return Some(stated);
    }
    // Whisper and whisper.cpp count in milliseconds.
    let names: Vec<&str> = columns
        .parts
        .iter()
        .map(|part| part.name.as_str())
        .collect();
    let is_whispers = matches!(
        names[..],
        ["start", "end", "text"] | ["start", "end", "speaker", "text"]
    );
    Some(if is_whispers && content.is_whole_numbers() {
        MILLISECONDS
    } else {
        SECONDS
    })
}

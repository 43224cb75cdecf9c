//! Gives each column its role: by a person's choice, else by its name, else by what it holds.

use anyhow::{Result, bail, ensure};
use juncture_base::Remedy;

use super::cells::TableRow;
use super::content::{Content, time_pair};
use super::header::{key, meaning, names_words};
use crate::choices::{CHOSEN, CONVENTIONAL, Choices, Role, listed};
use crate::names::is_numbered_speaker;
use crate::report::{Part, PartKind, Report, sample};
use crate::text::{is_among, quoted, share};

const BY_NAME: &str = "its name says so";
const BY_CONTENT: &str = "its cells look so";
const UNUSED: &str = "nothing says that it is needed";

pub struct Columns<'a> {
    pub parts: Vec<Part>,
    pub contents: Vec<Content<'a>>,
}

impl<'a> Columns<'a> {
    /// A column without a name is called by its number.
    pub fn find(names: &[String], rows: &'a [TableRow], choices: &Choices) -> Self {
        let mut named = Report::default();
        let mut contents = Vec::new();
        for (index, name) in names.iter().enumerate() {
            let content = Content::of(rows, index);
            let name = match name.as_str() {
                "" => named.free_name(&format!("column {}", index + 1)),
                name => named.free_name(name),
            };
            let chosen = choices.role_of(&name);
            named.parts.push(Part {
                kind: PartKind::Column,
                name,
                role: chosen.map_or(Role::Other, |(role, _)| role),
                reason: chosen.map_or(UNUSED, |(_, reason)| reason),
                sample: sample(content.filled()),
            });
            contents.push(content);
        }
        let mut columns = Self {
            parts: named.parts,
            contents,
        };
        columns.assign_by_name();
        columns.assign_times();
        columns.assign_speech();
        columns.assign_speaker();
        columns
    }

    pub fn with(&self, role: Role) -> Option<usize> {
        self.all_with(role).next()
    }

    pub fn all_with(&self, role: Role) -> impl Iterator<Item = usize> {
        (0..self.parts.len()).filter(move |&index| self.parts[index].role == role)
    }

    pub fn named(&self, name: &str) -> Option<usize> {
        let wanted = key(name);
        self.parts.iter().position(|part| key(&part.name) == wanted)
    }

    fn unused(&self) -> impl DoubleEndedIterator<Item = usize> {
        (0..self.parts.len()).filter(|&index| self.parts[index].reason == UNUSED)
    }

    fn assign(&mut self, index: usize, role: Role, reason: &'static str) {
        self.parts[index].role = role;
        self.parts[index].reason = reason;
    }

    fn assign_by_name(&mut self) {
        let mut claims = Vec::new();
        for index in self.unused() {
            if let Some(meaning) = meaning(&self.parts[index].name) {
                claims.push((index, meaning));
            }
        }
        claims.sort_by_key(|(_, meaning)| meaning.rank);
        for (index, meaning) in claims {
            let is_free = meaning.role == Role::Tags || self.with(meaning.role).is_none();
            if is_free && self.can_be(index, meaning.role) {
                self.assign(index, meaning.role, BY_NAME);
            }
        }

        // Beside a duration, "offset" is where a word starts.
        if let (None, Some(end)) = (self.with(Role::Start), self.with(Role::End))
            && self.with(Role::Duration).is_some()
            && key(&self.parts[end].name).starts_with("offset")
        {
            self.assign(end, Role::Start, BY_NAME);
        }
        // The Montreal Forced Aligner lists the phones among the words.
        if let Some(index) = self
            .named("type")
            .filter(|&index| self.parts[index].reason == UNUSED)
            && self.contents[index].filled().any(|cell| cell == "phones")
        {
            self.assign(index, Role::Tier, BY_NAME);
        }
    }

    fn can_be(&self, index: usize, role: Role) -> bool {
        let content = &self.contents[index];
        let name = &self.parts[index].name;
        match role {
            Role::Speech => {
                key(name) == "word"
                    || (content.is_text() && (names_words(name) || !content.is_codes()))
            }
            Role::Speaker if is_among("name role channel", &key(name)) => content.is_names(),
            // A column such as "Participant" may hold what that person says.
            Role::Speaker if key(name) == "participant" => !content.is_sentences(),
            Role::Start | Role::End | Role::Duration => {
                !content.is_text() || key(name) == "start" || key(name) == "end"
            }
            Role::Recording => content.recurs() && self.with(Role::Start).is_some(),
            Role::Tier => !content.is_empty(),
            _ => true,
        }
    }

    fn assign_times(&mut self) {
        if self.with(Role::Start).is_some() || self.with(Role::End).is_some() {
            return;
        }
        let is_unused = |index: &usize| self.parts[*index].reason == UNUSED;
        if let Some([start, end]) =
            time_pair(&self.contents).filter(|pair| pair.iter().all(is_unused))
        {
            self.assign(start, Role::Start, BY_CONTENT);
            self.assign(end, Role::End, BY_CONTENT);
            return;
        }
        let clocks = self
            .unused()
            .find(|&index| self.contents[index].is_clocks());
        if let Some(start) = clocks {
            self.assign(start, Role::Start, BY_CONTENT);
        }
    }

    fn assign_speech(&mut self) {
        if self.with(Role::Speech).is_some() {
            return;
        }
        let can_be_speech =
            |&index: &usize| self.contents[index].is_text() && !self.contents[index].is_codes();
        let texts: Vec<usize> = self.unused().filter(can_be_speech).collect();

        // ELAN can export a column for each tier. Each is then empty where the others speak.
        let has_gaps =
            |&index: &usize| self.contents[index].has_gaps() && !self.contents[index].recurs();
        let tiers: Vec<usize> = texts.iter().copied().filter(has_gaps).collect();
        let richest = texts
            .into_iter()
            .max_by_key(|&index| self.contents[index].richness());
        let Some(richest) = richest else { return };
        let may_be_tiers = self.with(Role::Start).is_some() || self.with(Role::Speaker).is_none();
        if tiers.contains(&richest) && may_be_tiers {
            for index in tiers {
                self.assign(index, Role::Speech, BY_CONTENT);
            }
        } else {
            self.assign(richest, Role::Speech, BY_CONTENT);
        }
    }

    fn assign_speaker(&mut self) {
        let Some(speech) = self.with(Role::Speech) else {
            return;
        };
        if self.with(Role::Speaker).is_some() || self.with(Role::Tier).is_some() {
            return;
        }
        // ELAN's export starts with the tier and the participant, who may be left empty. Three times follow.
        let times = self
            .contents
            .iter()
            .filter(|content| content.is_times())
            .count();
        if self.with(Role::Start) >= Some(2)
            && self.parts[0].name == "column 1"
            && self.unused().take(2).eq([0, 1])
            && self.contents[0].is_text()
            && !self.contents[1].is_times()
            && (times >= 3 || self.contents[1].is_empty())
        {
            self.assign(0, Role::Tier, BY_CONTENT);
            self.assign(1, Role::Speaker, BY_CONTENT);
            return;
        }

        let can_be_speakers = |&index: &usize| {
            let content = &self.contents[index];
            let is_nameless = self.parts[index].name.starts_with("column ");
            let is_numbered = share(content.filled(), is_numbered_speaker) > 0.5;
            let is_varied = content.richness() > 1 || is_nameless;
            is_numbered || (index < speech && content.is_text() && content.is_names() && is_varied)
        };
        let found = self.unused().rfind(can_be_speakers);
        if let Some(index) = found {
            self.assign(index, Role::Speaker, BY_CONTENT);
        }
    }

    /// Refuses a table that cannot be read, and reports what was a guess.
    pub fn check(&self, report: &mut Report) -> Result<()> {
        let names: Vec<&str> = self.parts.iter().map(|part| part.name.as_str()).collect();
        if self.with(Role::Speech).is_none() {
            bail!(
                "no column of this table holds words; it seems to say only when something happens, as a \
                 diarizer's does. If one of {} is the speech, say so with --role 'NAME=speech'",
                listed(&names)
            );
        }
        for name in [
            "speaker", "start", "end", "word", "edit", "filler", "ip", "su",
        ] {
            let twin = self.named(&format!("{name} (2)"));
            let is_settled =
                |index: usize| [CHOSEN, CONVENTIONAL].contains(&self.parts[index].reason);
            ensure!(
                twin.is_none_or(is_settled),
                "the header has two \"{name}\" columns; leave one out with --role '{name} (2)=other'"
            );
        }

        let guessed = self.parts.iter().filter(|part| part.reason == BY_CONTENT);
        let guesses: Vec<String> = guessed
            .map(|part| format!("{} is the {}", quoted(&part.name), part.role.name()))
            .collect();
        if !guesses.is_empty() {
            report.guess_with_remedy(
                Remedy::ChooseRoles,
                format!("going by the cells, {}", guesses.join(", ")),
            );
        }
        let has_speakers = self.with(Role::Speaker).or(self.with(Role::Tier)).is_some()
            || self.all_with(Role::Speech).count() > 1;
        self.report_unread_text(report);
        if !has_speakers {
            self.report_missing("speakers", |content| content.is_names(), report);
        }
        if self.with(Role::Start).or(self.with(Role::End)).is_none() {
            self.report_missing(
                "times",
                |content| content.is_times() && !content.is_whole_numbers(),
                report,
            );
        }
        Ok(())
    }

    /// Such a column may be a translation or a comment, but it may also be someone's speech.
    fn report_unread_text(&self, report: &mut Report) {
        let unread = self
            .unused()
            .filter(|&index| self.contents[index].is_sentences());
        let names = Vec::from_iter(unread.map(|index| self.parts[index].name.as_str()));
        if !names.is_empty() {
            report.guess_with_remedy(
                Remedy::ChooseRoles,
                format!("the sentences in {} were not taken for speech, since another column holds that", listed(&names)),
            );
        }
    }

    fn report_missing(&self, what: &str, may_give_it: fn(&Content) -> bool, report: &mut Report) {
        let candidates = self
            .unused()
            .filter(|&index| may_give_it(&self.contents[index]));
        let names: Vec<&str> = candidates
            .map(|index| self.parts[index].name.as_str())
            .collect();
        if !names.is_empty() {
            report.guess_with_remedy(
                Remedy::ChooseRoles,
                format!(
                    "no column was taken for the {what}, though {} may give them",
                    listed(&names)
                ),
            );
        }
    }
}

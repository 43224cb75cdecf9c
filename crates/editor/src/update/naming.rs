//! Choosing the names to take out, and having the copies written.

use std::path::PathBuf;

use anyhow::{Context, Result};

use super::jobs;
use crate::command::NamesCommand;
use crate::effect::{AnonymizeRequest, Effect, Task};
use crate::state::State;

pub fn handle_command(
    state: &mut State,
    effects: &mut Vec<Effect>,
    command: NamesCommand,
) -> Result<()> {
    let names = &mut state.names;
    match command {
        NamesCommand::Tick(row) => names.rows[row].is_ticked ^= true,
        NamesCommand::TickAll(is_ticked) => names
            .rows
            .iter_mut()
            .for_each(|row| row.is_ticked = is_ticked),
        NamesCommand::Pseudonym(row, pseudonym) => names.rows[row].pseudonym = pseudonym,
        NamesCommand::Type(typed) => names.typed = typed,
        NamesCommand::Add(name) => {
            names.add(&name)?;
            let task = Task::ProposeNames(jobs::listed_files(state)?, state.names.added.clone());
            jobs::start(state, effects, task);
        }
        NamesCommand::Mask(mask) => names.mask = mask,
        NamesCommand::Format(format) => names.format = format,
        NamesCommand::Hear(row) => {
            let row = &mut names.rows[row];
            let occurrences = &row.proposal.occurrences;
            let occurrence = occurrences
                .get(row.times_heard % occurrences.len().max(1))
                .context("this name is not said")?;
            row.times_heard += 1;
            let time = occurrence
                .time
                .clone()
                .filter(|_| !occurrence.audio.is_empty());
            let task = Task::OpenAudio(
                occurrence.audio.clone(),
                time.context("this transcript has no sound, or no times")?,
            );
            jobs::start(state, effects, task);
        }
    }
    Ok(())
}

pub fn write_copies(state: &mut State, effects: &mut Vec<Effect>, into: PathBuf) -> Result<()> {
    let task = Task::Anonymize(AnonymizeRequest {
        listed: jobs::listed_files(state)?,
        names: state.names.chosen(),
        mask: state.names.mask,
        format: state.names.format,
        into,
    });
    state.names.result = None;
    jobs::start(state, effects, task);
    Ok(())
}

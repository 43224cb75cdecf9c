//! The command line. Results go to standard output; progress and warnings go to standard error.

mod adapt;
mod align;
mod anonymize;
mod bar;
mod batch;
mod choice;
mod convert;
mod detect;
mod encode;
mod features;
mod fetching;
mod import;
mod info;
mod input;
mod model_option;
mod models;
mod notes;
mod output;
mod parse;
mod pitch;
mod plot;
mod repairs;
mod score;
mod search;
mod stats;
mod study;
mod train;
mod transcribe;

use std::ffi::OsString;
use std::path::PathBuf;

use anyhow::{Result, bail};
use clap::{CommandFactory, Parser, Subcommand};
use juncture_core::Diagnostic;

/// Finds sentence units, interruption points, edits and fillers in spontaneous speech.
///
/// Without a subcommand it opens the window, where you check and correct them.
#[derive(Parser)]
#[command(name = "juncture", version, args_conflicts_with_subcommands = true)]
struct Arguments {
    #[command(subcommand)]
    command: Option<Command>,
    /// Audio and a transcript in any order, a project, or a folder
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
}

#[derive(Subcommand)]
enum Command {
    /// Tag transcripts
    Detect(detect::Detect),
    /// Show how a transcript is read: its format, speakers and times, and all that was assumed or left out
    Info(info::Info),
    /// Write a transcript in another format
    Convert(convert::Convert),
    /// Print F0, stylized F0 and energy every 10 ms
    Pitch(pitch::Pitch),
    /// Print the prosodic features of every word boundary
    Features(features::Features),
    /// Print each speaker's rates of tags, fluency and F0 range
    Stats(stats::Stats),
    /// Find words by their text, tags, speaker and cues
    Search(search::Search),
    /// Print a row for each repair: its parts, and the reset between its two onsets
    Repairs(repairs::Repairs),
    /// Draw a stretch of speech as SVG or PNG
    Plot(plot::Plot),
    /// Find the time of each word of a transcript
    Align(align::Align),
    /// Recognize the words in a recording, with their times
    Transcribe(transcribe::Transcribe),
    /// Copy transcripts and their sound with names taken out
    Anonymize(anonymize::Anonymize),
    /// Compare tags with a reference
    Score(score::Score),
    /// Train a model on tagged transcripts
    Train(train::Train),
    /// Adapt a model to your reviewed files, and keep it if it is better
    Adapt(adapt::Adapt),
    /// Turn a corpus's public release into word tables
    #[command(subcommand)]
    Import(import::Import),
    /// Print a parse tree for each SU
    Parse(parse::Parse),
    /// List the bundled models and their licences
    Models {
        /// Print this model's learned rules instead
        #[arg(long, value_name = "NAME|PATH")]
        rules: Option<String>,
    },
    /// Write the neural network's input, for the training script
    #[command(hide = true)]
    Encode(encode::Encode),
    /// Print a shell's completions, or without a shell the man page
    #[command(hide = true)]
    Manual { shell: Option<clap_complete::Shell> },
}

/// Runs the program with these arguments, the first of which is its name. Returns whether it succeeded.
pub fn run(arguments: impl IntoIterator<Item = OsString>) -> bool {
    let arguments = Arguments::parse_from(arguments);
    let result = match arguments.command {
        Some(command) => command.run(),
        None => open_window(arguments.files),
    };
    match result {
        Ok(()) => true,
        // The reader, such as `head`, has all that it wants.
        Err(error) if output::is_broken_pipe(&error) => true,
        Err(error) => {
            notes::say(format_args!(
                "error: {}",
                notes::worded(&Diagnostic::from_error(&error))
            ));
            false
        }
    }
}

impl Command {
    fn run(self) -> Result<()> {
        match self {
            Self::Detect(command) => command.run(),
            Self::Info(command) => command.run(),
            Self::Convert(command) => command.run(),
            Self::Pitch(command) => command.run(),
            Self::Features(command) => command.run(),
            Self::Stats(command) => command.run(),
            Self::Search(command) => command.run(),
            Self::Repairs(command) => command.run(),
            Self::Plot(command) => command.run(),
            Self::Align(command) => command.run(),
            Self::Transcribe(command) => command.run(),
            Self::Anonymize(command) => command.run(),
            Self::Score(command) => command.run(),
            Self::Train(command) => command.run(),
            Self::Adapt(command) => command.run(),
            Self::Import(command) => command.run(),
            Self::Parse(command) => command.run(),
            Self::Models { rules: None } => models::print_list(),
            Self::Models { rules: Some(model) } => models::print_rules(&model),
            Self::Encode(command) => command.run(),
            Self::Manual { shell: None } => print_man_page(),
            Self::Manual { shell: Some(shell) } => print_completions(shell),
        }
    }
}

fn open_window(files: Vec<PathBuf>) -> Result<()> {
    if let Some(missing) = files.iter().find(|file| !file.exists()) {
        bail!(
            "{}: there is no such file or subcommand; see `juncture --help`",
            missing.display()
        );
    }
    #[cfg(feature = "window")]
    return crate::window::run(files);
    #[cfg(not(feature = "window"))]
    bail!("this build has no window; `juncture detect TRANSCRIPT` tags a file without one")
}

fn print_man_page() -> Result<()> {
    let page = clap_mangen::Man::new(Arguments::command());
    page.render(&mut std::io::stdout())?;
    Ok(())
}

fn print_completions(shell: clap_complete::Shell) -> Result<()> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Arguments::command(), "juncture", &mut script);
    output::print(script)
}

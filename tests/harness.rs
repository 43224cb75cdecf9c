//! Runs the built program, and reads what it prints.

use std::collections::HashMap;
use std::ffi::OsStr;
use std::path::Path;
use std::process::{Command, Output};

pub use juncture_testing::{Folder, assert_contains, read};

pub const PROGRAM: &str = env!("CARGO_BIN_EXE_juncture");
pub const DEMO: &str = "assets/demo.tsv";
pub const DEMO_AUDIO: &str = "assets/demo.ogg";

/// Arguments of mixed types.
macro_rules! args {
    ($($argument:expr),* $(,)?) => { &[$(std::ffi::OsStr::new(&$argument)),*] };
}
pub(crate) use args;

/// A program that leaves the user's own Juncture folder alone.
pub fn command(program: &str) -> Command {
    let mut command = Command::new(program);
    command.env(
        "JUNCTURE_HOME",
        Path::new(env!("CARGO_TARGET_TMPDIR")).join("home"),
    );
    command
}

pub fn attempt(program: &str, arguments: &[&OsStr]) -> Output {
    match command(program).args(arguments).output() {
        Ok(output) => output,
        Err(error) => panic!("{program}: {error}"),
    }
}

pub fn stdout(output: &Output) -> String {
    String::from_utf8_lossy(&output.stdout).into_owned()
}

pub fn stderr(output: &Output) -> String {
    String::from_utf8_lossy(&output.stderr).into_owned()
}

#[track_caller]
fn succeed(program: &str, arguments: &[&OsStr]) -> Output {
    let output = attempt(program, arguments);
    assert!(
        output.status.success(),
        "{program} {arguments:?}: {:.2000}{}",
        stdout(&output),
        stderr(&output)
    );
    output
}

/// The standard output of a program that must succeed.
#[track_caller]
pub fn tool(program: &str, arguments: &[&OsStr]) -> String {
    stdout(&succeed(program, arguments))
}

#[track_caller]
pub fn juncture(arguments: &[&OsStr]) -> String {
    tool(PROGRAM, arguments)
}

/// The notes of a run that must succeed.
#[track_caller]
pub fn notes(arguments: &[&OsStr]) -> String {
    stderr(&succeed(PROGRAM, arguments))
}

/// The message of a run that must fail, and not by a panic.
#[track_caller]
pub fn refusal(arguments: &[&OsStr]) -> String {
    let output = attempt(PROGRAM, arguments);
    assert_eq!(output.status.code(), Some(1), "{arguments:?}");
    stderr(&output)
}

/// One row of a table, by the names of its columns.
pub struct Row(HashMap<String, String>);

impl Row {
    #[track_caller]
    pub fn text(&self, column: &str) -> &str {
        &self.0[column]
    }

    #[track_caller]
    pub fn number(&self, column: &str) -> f64 {
        self.text(column).parse().unwrap()
    }
}

pub fn header(table: &str) -> Vec<&str> {
    table.lines().next().unwrap_or("").split('\t').collect()
}

pub fn rows(table: &str) -> Vec<Row> {
    let names = header(table);
    let mut rows = Vec::new();
    for line in table.lines().skip(1) {
        let mut cells = HashMap::new();
        for (name, cell) in names.iter().zip(line.split('\t')) {
            cells.insert(name.to_string(), cell.to_owned());
        }
        rows.push(Row(cells));
    }
    rows
}

/// Runs the program inside a folder, which also holds its home. The arguments are the words of one line.
pub trait RunIn {
    fn command(&self, line: &str) -> Command;

    fn attempt(&self, line: &str) -> Output {
        self.command(line).output().unwrap()
    }

    #[track_caller]
    fn succeed(&self, line: &str) -> Output {
        let output = self.attempt(line);
        assert!(output.status.success(), "{line}: {}", stderr(&output));
        output
    }

    #[track_caller]
    fn table(&self, line: &str) -> Vec<Row> {
        rows(&stdout(&self.succeed(line)))
    }

    #[track_caller]
    fn notes(&self, line: &str) -> String {
        stderr(&self.succeed(line))
    }

    /// The message of a run that must fail, and not by a panic.
    #[track_caller]
    fn refusal(&self, line: &str) -> String {
        let output = self.attempt(line);
        assert_eq!(output.status.code(), Some(1), "{line}: {}", stderr(&output));
        stderr(&output)
    }
}

impl RunIn for Folder {
    fn command(&self, line: &str) -> Command {
        let mut command = Command::new(PROGRAM);
        command
            .current_dir(self.path())
            .env("JUNCTURE_HOME", self.home());
        command.args(line.split_whitespace());
        command
    }
}

/// The demo's word table without tags, cut to so many words.
pub fn demo_words(count: usize) -> String {
    let table = read(DEMO);
    let without_tags = |line: &str| Vec::from_iter(line.split('\t').take(4)).join("\t") + "\n";
    table.lines().take(count + 1).map(without_tags).collect()
}

//! The program: the command line, and the window's views and effects. `docs/architecture.md` maps the code.

mod cli;
#[cfg(feature = "window")]
mod window;

fn main() -> std::process::ExitCode {
    cli::run(std::env::args_os())
}

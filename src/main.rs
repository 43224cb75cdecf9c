use std::process::ExitCode;

fn main() -> ExitCode {
    if juncture::run(std::env::args_os()) {
        ExitCode::SUCCESS
    } else {
        ExitCode::FAILURE
    }
}

fn main() -> std::process::ExitCode {
    juncture::run(std::env::args_os())
}

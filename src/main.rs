//! The `safecase` command.

fn main() -> std::process::ExitCode {
    safecase::run()
}

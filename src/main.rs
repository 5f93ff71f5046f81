//! The `chadless` command.

fn main() -> std::process::ExitCode {
    chadless::command_line()
}

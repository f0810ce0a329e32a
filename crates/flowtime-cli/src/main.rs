//! The `flowtime` command.

fn main() -> std::process::ExitCode {
    flowtime_cli::run(std::env::args_os()).into()
}

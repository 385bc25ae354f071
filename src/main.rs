//! The `gentzen` command.

fn main() -> std::process::ExitCode {
    gentzen::cli::main()
}

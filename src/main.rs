//! The `bm` command.

fn main() -> std::process::ExitCode {
    bm::main()
}

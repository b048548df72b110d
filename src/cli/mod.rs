//! The `bm` command: arguments, scripts and the REPL.
//!
//! It is a client of the public API. `tests/architecture.rs` compiles it outside the crate, to hold it
//! to that.

mod arguments;
mod editor;
mod interrupt;
mod plain_input;
mod repl;
mod runner;
mod terminal;

use arguments::Arguments;
use bm::Error;
use bm::lang::{Diagnostic, Ending, Script, reference};
use clap::{CommandFactory, Parser};
use runner::Runner;
use std::io::{self, Cursor, IsTerminal};
use std::process::ExitCode;
use terminal::is_closed_pipe;

/// Runs the command with the arguments of this process.
pub fn main() -> ExitCode {
    let arguments = Arguments::parse();
    let mut runner = Runner::new(&arguments);
    let status = match run(arguments, &mut runner) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) if is_closed_pipe(&error) => ExitCode::SUCCESS,
        Err(error) => {
            let is_interruption = error.cause() == Some(&Error::Interrupted);
            runner.terminal.report(error);
            // Ctrl-C may also have come while the work was ending for another reason.
            if is_interruption || interrupt::take() { interrupt::die() } else { ExitCode::FAILURE }
        }
    };
    // Freeing large results would only delay the exit.
    std::mem::forget(runner);
    status
}

fn run(arguments: Arguments, runner: &mut Runner) -> Result<(), Diagnostic> {
    if let Some(text) = documentation(&arguments)? {
        return Ok(runner.terminal.write(&text)?);
    }
    let Arguments { file, eval, interactive, echo, .. } = arguments;
    let script = match file {
        Some(file) if file.as_os_str() != "-" => Script::file(file),
        None if !eval.is_empty() => Script::stream("<command>", Cursor::new(eval.join("\n"))),
        None if interactive || io::stdin().is_terminal() => return repl::run(runner),
        _ => Script::stream("<stdin>", io::stdin()),
    };
    match runner.run(script, echo) {
        Ok(Ending::Finished) if interactive => repl::run(runner),
        Ok(_) => Ok(()),
        // What ran before the error is worth a look.
        Err(error) if interactive && !is_closed_pipe(&error) => {
            runner.terminal.report(error);
            repl::run(runner)
        }
        Err(error) => Err(error),
    }
}

/// The text that an option such as `--man` asks for.
fn documentation(arguments: &Arguments) -> io::Result<Option<String>> {
    let mut bytes = Vec::new();
    if let Some(shell) = arguments.completions {
        clap_complete::generate(shell, &mut Arguments::command(), "bm", &mut bytes);
    } else if arguments.man {
        clap_mangen::Man::new(Arguments::command()).render(&mut bytes)?;
    } else if arguments.reference {
        return Ok(Some(reference()));
    } else {
        return Ok(None);
    }
    Ok(Some(String::from_utf8_lossy(&bytes).into_owned()))
}

//! The read-eval-print loop.

use super::editor::Typing;
use super::interrupt;
use super::plain_input::PlainInput;
use super::runner::{CONTINUATION, PROMPT, Runner};
use super::terminal::is_closed_pipe;
use bm::Error;
use bm::lang::{Diagnostic, Ending, Script};
use rustyline::error::ReadlineError;
use rustyline::history::FileHistory;
use rustyline::{Behavior, ColorMode, CompletionType, Config, Editor};
use std::path::PathBuf;

const HISTORY_ENTRIES: usize = 10_000;
/// Longer entries, such as pasted data, would slow every start.
const LONGEST_KEPT: usize = 100_000;

fn path_in(variable: &str) -> Option<PathBuf> {
    std::env::var_os(variable).filter(|value| !value.is_empty()).map(PathBuf::from)
}

/// Where programs keep their state. The XDG specification holds a relative path to be invalid.
fn state_directory() -> Option<PathBuf> {
    match path_in("XDG_STATE_HOME") {
        Some(directory) if directory.is_absolute() => Some(directory),
        _ => Some(std::env::home_dir()?.join(".local/state")),
    }
}

/// The history file, which is created now so that REPLs only ever append to it, under a lock.
fn history_file() -> Option<PathBuf> {
    let path = match path_in("BM_HISTORY") {
        Some(path) => path,
        None => state_directory()?.join("bm/history"),
    };
    std::fs::create_dir_all(path.parent()?).ok()?;
    let mut options = std::fs::OpenOptions::new();
    #[cfg(unix)]
    std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o600);
    if let Ok(mut file) = options.append(true).create_new(true).open(&path) {
        // The mark of rustyline's format with escapes, in which entries may span lines.
        std::io::Write::write_all(&mut file, b"#V2\n").ok()?;
    }
    Some(path)
}

fn broken(error: ReadlineError) -> Diagnostic {
    Error::Invalid(format!("cannot read from the terminal: {error}")).into()
}

pub fn run(runner: &mut Runner) -> Result<(), Diagnostic> {
    let color =
        if runner.terminal.input_screen().color { ColorMode::Forced } else { ColorMode::Disabled };
    let behavior =
        if runner.terminal.is_redirected() { Behavior::PreferTerm } else { Behavior::Stdio };
    let config = Config::builder()
        .behavior(behavior)
        .completion_type(CompletionType::List)
        .color_mode(color)
        .max_history_size(HISTORY_ENTRIES)
        .map_err(broken)?;
    let mut editor = Editor::<Typing, FileHistory>::with_config(config.build()).map_err(broken)?;
    // History is a comfort: without a place for it, the REPL still works.
    let history = history_file();
    if let Some(path) = &history {
        let _ = editor.load_history(path);
    }
    let greeting = format!(
        "bm {}. `help` lists the functions, and `quit` leaves.\n",
        env!("CARGO_PKG_VERSION")
    );
    runner.terminal.prompt(&greeting)?;
    let mut plain_input = PlainInput::if_needed(&runner.terminal);
    runner.is_interactive = true;
    loop {
        // A second Ctrl-C for the last entry is not meant for the next one.
        interrupt::take();
        let read = match &mut plain_input {
            Some(input) => input.entry(PROMPT),
            None => {
                editor.set_helper(Some(Typing(runner.session.assistant())));
                editor.readline(PROMPT)
            }
        };
        let entry = match read {
            Ok(entry) => entry,
            Err(ReadlineError::Interrupted) => continue,
            Err(ReadlineError::Eof) => return Ok(()),
            Err(ReadlineError::Io(error)) if error.kind() == std::io::ErrorKind::InvalidData => {
                runner.terminal.report(Error::Invalid("that input is not UTF-8".into()).into());
                continue;
            }
            Err(error) => return Err(broken(error)),
        };
        if entry.len() <= LONGEST_KEPT
            && editor.add_history_entry(entry.trim_end()).is_ok_and(|added| added)
            && let Some(path) = &history
        {
            let _ = editor.append_history(path);
        }
        let echo = false;
        match runner.run(Script::new("<input>", without_prompts(&entry)), echo) {
            Ok(Ending::Finished) => {}
            Ok(Ending::Quit) => return Ok(()),
            Err(error) if is_closed_pipe(&error) => return Ok(()),
            Err(error) => runner.terminal.report(error),
        }
    }
}

/// Lines that are pasted from a transcript bring their prompts.
fn without_prompts(entry: &str) -> String {
    let bare = entry
        .lines()
        .map(|line| line.strip_prefix(PROMPT).or(line.strip_prefix(CONTINUATION)).unwrap_or(line));
    bare.collect::<Vec<_>>().join("\n")
}

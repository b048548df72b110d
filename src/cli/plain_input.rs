//! The REPL's input where lines cannot be edited: from a pipe, or on a terminal such as `TERM=dumb`.
//!
//! There Ctrl-C is a signal and not a key, and rustyline would go on reading. So a thread waits for
//! each line, while this one watches for the signal.

use super::interrupt;
use super::terminal::Terminal;
use bm::lang::is_unfinished;
use rustyline::error::ReadlineError;
use std::io::{self, IsTerminal};
use std::sync::Arc;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::Duration;

/// The values of `TERM` under which rustyline does not edit.
const PLAIN_TERMINALS: [&str; 3] = ["dumb", "cons25", "emacs"];
/// How long Ctrl-C may go unnoticed.
const TICK: Duration = Duration::from_millis(50);
const BACKSPACE: char = '\u{8}';

pub struct PlainInput {
    /// Where the prompt goes, if there is one.
    prompted: Option<Arc<Terminal>>,
    /// The line that a thread is waiting for. The wait outlasts Ctrl-C, and serves the next entry.
    awaited: Option<Receiver<io::Result<String>>>,
}

impl PlainInput {
    /// A reader of standard input, unless the line editor can serve it.
    pub fn if_needed(terminal: &Arc<Terminal>) -> Option<Self> {
        let term = std::env::var("TERM").unwrap_or_default();
        let is_plain = PLAIN_TERMINALS.iter().any(|name| name.eq_ignore_ascii_case(&term));
        let is_typed = io::stdin().is_terminal();
        // Without a terminal of its own to open, the editor would draw on standard output.
        let can_draw = || !terminal.is_redirected() || !cfg!(unix) || has_own_terminal();
        if !is_plain && is_typed && can_draw() {
            return None;
        }
        Some(Self { prompted: (is_plain || is_typed).then(|| terminal.clone()), awaited: None })
    }

    /// Reads lines until no bracket is open. Ctrl-C drops those that came before it.
    pub fn entry(&mut self, prompt: &str) -> rustyline::Result<String> {
        self.show(prompt)?;
        let mut entry = String::new();
        loop {
            let line = self.poll()?;
            if interrupt::take() {
                entry.clear();
                self.show(&format!("\n{prompt}"))?;
            }
            let Some(line) = line else { continue };
            if line.is_empty() {
                // An unfinished entry is handed on, for its error to be shown.
                return if entry.is_empty() { Err(ReadlineError::Eof) } else { Ok(entry) };
            }
            for character in line.trim_end_matches(['\r', '\n']).chars() {
                if character == BACKSPACE {
                    entry.pop();
                } else {
                    entry.push(character);
                }
            }
            if !is_unfinished(&entry) {
                return Ok(entry);
            }
            entry.push('\n');
        }
    }

    /// The next line, if it comes within a tick. It is empty at the end of the input.
    fn poll(&mut self) -> io::Result<Option<String>> {
        let awaited = match self.awaited.take() {
            Some(awaited) => awaited,
            None => await_line()?,
        };
        match awaited.recv_timeout(TICK) {
            Ok(line) => line.map(Some),
            Err(RecvTimeoutError::Timeout) => {
                self.awaited = Some(awaited);
                Ok(None)
            }
            Err(error @ RecvTimeoutError::Disconnected) => Err(io::Error::other(error)),
        }
    }

    fn show(&self, text: &str) -> io::Result<()> {
        self.prompted.as_ref().map_or(Ok(()), |terminal| terminal.prompt(text))
    }
}

fn has_own_terminal() -> bool {
    std::fs::OpenOptions::new().read(true).write(true).open("/dev/tty").is_ok()
}

/// Starts to read one line and no more, since the entry may itself read standard input.
fn await_line() -> io::Result<Receiver<io::Result<String>>> {
    let (sender, receiver) = mpsc::channel();
    std::thread::Builder::new().spawn(move || {
        let mut line = String::new();
        let outcome = io::stdin().read_line(&mut line);
        // If the REPL has ended, nobody wants the line.
        let _ = sender.send(outcome.map(|_| line));
    })?;
    Ok(receiver)
}

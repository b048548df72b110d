//! The command as a client of the session: it shows the output, and watches the keyboard, the
//! memory and the progress.

use super::arguments::Arguments;
use super::interrupt;
use super::terminal::Terminal;
use bm::lang::{Diagnostic, Ending, Frontend, MemoryWatch, Output, Role, Screen, Script};
use bm::{Control, Error, Result, Session};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

/// What stands before the first line of an entry, and before its further lines.
pub const PROMPT: &str = "bm> ";
pub const CONTINUATION: &str = "... ";

pub struct Runner {
    pub session: Session,
    pub terminal: Arc<Terminal>,
    /// Whether the scripts are entries at the prompt.
    pub is_interactive: bool,
    max_memory: Option<u64>,
}

impl Runner {
    pub fn new(arguments: &Arguments) -> Self {
        interrupt::listen();
        // The session reports a panic as an error.
        if std::env::var_os("RUST_BACKTRACE").is_none() {
            std::panic::set_hook(Box::new(|_| {}));
        }
        let mut session = Session::new();
        if let Some(threads) = arguments.threads {
            session = session.with_threads(threads.into());
        }
        let terminal = Terminal::new(arguments).into();
        Self { session, terminal, is_interactive: false, max_memory: arguments.max_memory }
    }

    /// With `echo`, each statement is shown before its output.
    pub fn run(&mut self, script: Script, echo: bool) -> Result<Ending, Diagnostic> {
        let mut control = Control::default();
        if let Some(bytes) = self.max_memory {
            control = control.with_max_memory(bytes);
        }
        let attendant = Arc::new(Attendant {
            terminal: self.terminal.clone(),
            echo,
            is_interactive: self.is_interactive,
            memory: MemoryWatch::of_process(),
            interrupted: AtomicBool::new(false),
        });
        self.terminal.clear_progress();
        let ending = self.session.run_with(script, attendant.clone(), &control);
        self.terminal.clear_progress();
        // Ctrl-C counts even if the work has ended by itself meanwhile.
        if interrupt::take() || attendant.interrupted.load(Ordering::Relaxed) {
            return Err(Error::Interrupted.into());
        }
        ending
    }
}

/// The front end of one run.
struct Attendant {
    terminal: Arc<Terminal>,
    echo: bool,
    is_interactive: bool,
    memory: MemoryWatch,
    interrupted: AtomicBool,
}

impl Frontend for Attendant {
    fn receive(&self, output: Output, control: &Control) -> Result<(), Diagnostic> {
        if output.is_remark() {
            self.terminal.remark(&output.render(self.terminal.side_screen(), control)?);
            return Ok(());
        }
        let text = match output {
            Output::Text(text) => text,
            _ => output.render(self.screen(), control)?,
        };
        // The prompt may have returned while a value was laid out.
        if control.is_cancelled() {
            return Err(Error::Interrupted.into());
        }
        Ok(self.terminal.write(&text)?)
    }

    fn screen(&self) -> Screen {
        self.terminal.screen()
    }

    fn is_interactive(&self) -> bool {
        self.is_interactive
    }

    fn announce(&self, statement: &str) -> Result<(), Diagnostic> {
        if !self.echo {
            return Ok(());
        }
        let color = self.screen().color;
        let mut text = String::new();
        for (index, line) in statement.lines().enumerate() {
            let prompt = if index == 0 { PROMPT } else { CONTINUATION };
            let prompt = if color { Role::Faint.paint(prompt) } else { prompt.into() };
            // Text from a file must not steer the terminal.
            let line = line.replace(|c: char| c.is_control() && c != '\t', "?");
            text += (prompt + &line).trim_end();
            text.push('\n');
        }
        Ok(self.terminal.write(&text)?)
    }

    fn watch(&self, control: &Control) -> Result<()> {
        if interrupt::take() {
            self.interrupted.store(true, Ordering::Relaxed);
            return Err(Error::Interrupted);
        }
        self.terminal.show_progress(control);
        self.memory.check(control)
    }
}

//! The line editor's view of the session's assistant.

use bm::lang::{self, Assistant, Completion, Role, is_unfinished};
use rustyline::completion::{Completer, FilenameCompleter, Pair};
use rustyline::highlight::{CmdKind, Highlighter};
use rustyline::hint::{Hint, Hinter};
use rustyline::validate::{ValidationContext, ValidationResult, Validator};
use rustyline::{Context, Helper};
use std::borrow::Cow;

/// Longer entries get no colour and no hints, so that each key stays quick.
const LONGEST_ASSISTED: usize = 20_000;
/// Longer entries are not coloured anew at each key.
const LONGEST_REPAINTED: usize = 2000;

pub struct Typing(pub Assistant);

impl Helper for Typing {}

impl Completer for Typing {
    type Candidate = Pair;

    fn complete(
        &self,
        line: &str,
        position: usize,
        _: &Context,
    ) -> rustyline::Result<(usize, Vec<Pair>)> {
        let Completion::Words { start, words } = self.0.complete(&line[..position]) else {
            return FilenameCompleter::new().complete_path(line, position);
        };
        let pair =
            |word: String| Pair { display: word.trim_end_matches('(').into(), replacement: word };
        Ok((start, words.into_iter().map(pair).collect()))
    }
}

/// A hint to read, which the right arrow does not insert.
pub struct Comment(String);

impl Hint for Comment {
    fn display(&self) -> &str {
        &self.0
    }

    fn completion(&self) -> Option<&str> {
        None
    }
}

impl Hinter for Typing {
    type Hint = Comment;

    fn hint(&self, line: &str, position: usize, _: &Context) -> Option<Comment> {
        if position != line.len() || line.len() >= LONGEST_ASSISTED {
            return None;
        }
        match self.0.hint(line)? {
            lang::Hint::OpenBracket(bracket) => {
                Some(Comment(format!("  # `{bracket}` is still open; Ctrl-C drops the entry")))
            }
            lang::Hint::Signature(signature) => Some(Comment(format!("   # {signature}"))),
            #[allow(unreachable_patterns, reason = "a client must expect further hints")]
            _ => None,
        }
    }
}

impl Highlighter for Typing {
    fn highlight<'l>(&self, line: &'l str, _: usize) -> Cow<'l, str> {
        if line.len() > LONGEST_ASSISTED {
            return line.into();
        }
        self.0.highlight(line).text(true).into()
    }

    fn highlight_prompt<'b, 's: 'b, 'p: 'b>(&'s self, prompt: &'p str, _: bool) -> Cow<'b, str> {
        Role::Heading.paint(prompt).into()
    }

    fn highlight_hint<'h>(&self, hint: &'h str) -> Cow<'h, str> {
        Role::Faint.paint(hint).into()
    }

    fn highlight_char(&self, line: &str, _: usize, kind: CmdKind) -> bool {
        kind != CmdKind::MoveCursor && line.len() < LONGEST_REPAINTED
    }
}

impl Validator for Typing {
    fn validate(&self, context: &mut ValidationContext) -> rustyline::Result<ValidationResult> {
        Ok(if is_unfinished(context.input()) {
            ValidationResult::Incomplete
        } else {
            ValidationResult::Valid(None)
        })
    }
}

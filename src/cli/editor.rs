//! Help while typing: completion, highlighting, signature hints and multi-line entry.

use crate::control::Control;
use crate::lang::builtins::Builtin;
use crate::lang::state::State;
use crate::lang::syntax::{Bracket, Token, Tokens, is_unfinished};
use crate::page::Role;
use crate::value::{KEYWORDS, Value, continues_name, member_names};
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

pub struct Assistant {
    session: State,
}

impl Helper for Assistant {}

impl Assistant {
    pub fn new(session: State) -> Self {
        Self { session }
    }

    /// The value of `r` or `r.seed`. Members that take work are not followed.
    fn owner(&self, path: &str) -> Option<Value> {
        let mut names = path.split('.');
        let mut value = self.session.bindings.value(names.next()?)?.clone();
        for name in names {
            if !matches!(name, "seed" | "stats") {
                return None;
            }
            value = value.member(name, &Control::default()).ok()?;
        }
        Some(value)
    }

    /// The words that may follow a text.
    fn candidates(&self, before: &str) -> Vec<String> {
        if let Some(owner) = before.strip_suffix('.')
            && !owner.ends_with('.')
        {
            let start = owner.trim_end_matches(|c| continues_name(c) || c == '.').len();
            let Some(owner) = self.owner(&owner[start..]) else { return Vec::new() };
            return member_names(&owner).into_iter().map(String::from).collect();
        }
        let wants_name = before.ends_with("help(") || before.ends_with("forget(");
        let word = |name: &str, is_called: bool| {
            if is_called && !wants_name { format!("{name}(") } else { name.into() }
        };
        let mut words = Vec::from(KEYWORDS.map(String::from));
        for name in self.session.names() {
            words.push(word(&name, self.session.bindings.function(&name).is_some()));
        }
        for builtin in Builtin::all() {
            words.push(word(builtin.name, !builtin.stands_alone()));
        }
        words
    }

    /// The signature of the function that a call of this name means.
    fn signature(&self, name: &str) -> Option<String> {
        match self.session.bindings.function(name) {
            Some(own) => Some(own.signature()),
            None => Some(Builtin::named(name)?.signature()),
        }
    }

    fn role_of_name(&self, name: &str, is_called: bool) -> Role {
        if is_called && self.signature(name).is_some() {
            Role::Function
        } else if Builtin::named(name).is_some_and(Builtin::stands_alone)
            && !self.session.bindings.contains(name)
        {
            Role::Keyword
        } else {
            Role::Plain
        }
    }
}

/// The name that a text ends with. It may be empty.
fn last_name(text: &str) -> &str {
    &text[text.trim_end_matches(continues_name).len()..]
}

impl Completer for Assistant {
    type Candidate = Pair;

    fn complete(
        &self,
        line: &str,
        position: usize,
        _: &Context,
    ) -> rustyline::Result<(usize, Vec<Pair>)> {
        let typed = &line[..position];
        if Tokens::new(typed).last().is_some_and(|(token, _)| token == Token::UnclosedString) {
            return FilenameCompleter::new().complete_path(line, position);
        }
        let (before, word) = typed.split_at(typed.trim_end_matches(continues_name).len());
        let mut words: Vec<_> = self
            .candidates(before)
            .into_iter()
            .filter(|candidate| candidate.starts_with(word))
            .collect();
        words.sort();
        words.dedup();
        Ok((
            before.len(),
            words
                .into_iter()
                .map(|word| Pair { display: word.trim_end_matches('(').into(), replacement: word })
                .collect(),
        ))
    }
}

/// A hint to read, which the right arrow does not insert.
pub struct Signature(String);

impl Hint for Signature {
    fn display(&self) -> &str {
        &self.0
    }

    fn completion(&self) -> Option<&str> {
        None
    }
}

impl Hinter for Assistant {
    type Hint = Signature;

    /// The signature of the innermost call that is open.
    fn hint(&self, line: &str, position: usize, _: &Context) -> Option<Signature> {
        if position != line.len() || line.len() >= LONGEST_ASSISTED {
            return None;
        }
        let mut tokens = Tokens::new(line);
        for _ in &mut tokens {}
        if line.ends_with('\n')
            && let Some(&(_, at)) = tokens.open.last()
        {
            let bracket = &line[at..=at];
            return Some(Signature(format!(
                "  # `{bracket}` is still open; Ctrl-C drops the entry"
            )));
        }
        for &(bracket, at) in tokens.open.iter().rev() {
            if bracket == Bracket::Round
                && let Some(signature) = self.signature(last_name(&line[..at]))
            {
                return Some(Signature(format!("   # {signature}")));
            }
        }
        None
    }
}

impl Highlighter for Assistant {
    fn highlight<'l>(&self, line: &'l str, _: usize) -> Cow<'l, str> {
        if line.len() > LONGEST_ASSISTED {
            return line.into();
        }
        let painted = Tokens::new(line).map(|(token, span)| {
            let word = &line[span.clone()];
            let is_member = line[..span.start].ends_with('.');
            let role = match token {
                Token::Name if !is_member => {
                    self.role_of_name(word, line[span.end..].starts_with('('))
                }
                Token::Keyword => Role::Keyword,
                Token::Number => Role::Number,
                Token::String | Token::UnclosedString => Role::String,
                Token::Comment => Role::Faint,
                Token::Stray => Role::Lead,
                _ => Role::Plain,
            };
            role.paint(word)
        });
        painted.collect::<String>().into()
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

impl Validator for Assistant {
    fn validate(&self, context: &mut ValidationContext) -> rustyline::Result<ValidationResult> {
        Ok(if is_unfinished(context.input()) {
            ValidationResult::Incomplete
        } else {
            ValidationResult::Valid(None)
        })
    }
}

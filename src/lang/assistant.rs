//! Help while typing, for any editor: completion, highlighting and hints.

use super::State;
use super::builtins::Builtin;
use super::syntax::{Bracket, Token, Tokens};
use crate::control::Control;
use crate::page::{Role, Styled};
use crate::value::{KEYWORDS, Value, continues_name, member_names};

/// Helps to type an entry. It knows the names that a session had when
/// [`Session::assistant`](crate::Session::assistant) was called, and never computes.
#[derive(Clone, Debug)]
pub struct Assistant {
    session: State,
}

/// What may stand at the cursor.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Completion {
    /// A name, a member or a reserved word.
    Words {
        /// The byte from which a word replaces the text.
        start: usize,
        /// The words, sorted. One that is to be called ends in `(`.
        words: Vec<String>,
    },
    /// The cursor is in a string, so the editor may offer the names of files.
    Path {
        /// The byte after the opening quote.
        start: usize,
    },
}

/// What an editor may show beside the cursor.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Hint {
    /// A line has just ended, and this bracket is still open.
    OpenBracket(char),
    /// The signature of the innermost call that is open.
    Signature(String),
}

impl Assistant {
    pub(super) fn new(session: State) -> Self {
        Self { session }
    }

    /// The ways to go on from the text before the cursor.
    ///
    /// ```
    /// use bm::lang::Completion;
    ///
    /// let assistant = bm::Session::new().assistant();
    /// let words = vec!["gpbm(".into()];
    /// assert_eq!(assistant.complete("r = gp"), Completion::Words { start: 4, words });
    /// assert_eq!(assistant.complete("load(\"da"), Completion::Path { start: 6 });
    /// ```
    pub fn complete(&self, typed: &str) -> Completion {
        if let Some((Token::UnclosedString, string)) = Tokens::new(typed).last() {
            return Completion::Path { start: string.start + 1 };
        }
        let (before, word) = typed.split_at(typed.trim_end_matches(continues_name).len());
        let mut words = self.candidates(before);
        words.retain(|candidate| candidate.starts_with(word));
        words.sort();
        words.dedup();
        Completion::Words { start: before.len(), words }
    }

    /// A hint for the text before the cursor.
    ///
    /// ```
    /// use bm::lang::Hint;
    ///
    /// let assistant = bm::Session::new().assistant();
    /// assert_eq!(assistant.hint("save("), Some(Hint::Signature("save(file)".into())));
    /// assert_eq!(assistant.hint("[1,\n"), Some(Hint::OpenBracket('[')));
    /// ```
    pub fn hint(&self, typed: &str) -> Option<Hint> {
        let mut tokens = Tokens::new(typed);
        for _ in &mut tokens {}
        if typed.ends_with('\n')
            && let Some(&(_, at)) = tokens.open.last()
        {
            return Some(Hint::OpenBracket(typed.as_bytes()[at].into()));
        }
        for &(bracket, at) in tokens.open.iter().rev() {
            if bracket == Bracket::Round
                && let Some(signature) = self.signature(last_name(&typed[..at]))
            {
                return Some(Hint::Signature(signature));
            }
        }
        None
    }

    /// The same text, with a role for each token. It need not be finished or right.
    ///
    /// ```
    /// use bm::lang::Role::{Function, Number, Plain};
    ///
    /// let styled = bm::Session::new().assistant().highlight("random(20");
    /// let spans: Vec<_> = styled.spans().collect();
    /// assert_eq!(spans, [(Function, "random"), (Plain, "("), (Number, "20")]);
    /// ```
    pub fn highlight(&self, text: &str) -> Styled {
        let mut styled = Styled::default();
        for (token, span) in Tokens::new(text) {
            let word = &text[span.clone()];
            let is_member = text[..span.start].ends_with('.');
            let role = match token {
                Token::Name if !is_member => {
                    self.role_of_name(word, text[span.end..].starts_with('('))
                }
                Token::Keyword => Role::Keyword,
                Token::Number => Role::Number,
                Token::String | Token::UnclosedString => Role::String,
                Token::Comment => Role::Faint,
                Token::Stray => Role::Error,
                _ => Role::Plain,
            };
            styled.push(role, word);
        }
        styled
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

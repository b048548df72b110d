//! The text of an error, a warning or advice, with typed parts that a front end words in its own terms.

// Without the language, messages are only displayed.
#![cfg_attr(not(feature = "lang"), allow(dead_code))]

use std::fmt;
use std::ops::{Deref, Range};

/// What a diagnostic says or advises. As a string it has the wording of scripts. A front end with
/// other terms goes through its [`Message::parts`].
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Message {
    text: String,
    /// The stretches of the text that are more than words, in order.
    marks: Vec<(Range<usize>, Mark)>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
enum Mark {
    Position(usize),
    Function,
    Field(String),
    Vars,
    ScriptOnly,
    Call(Term),
}

/// A stretch of a [`Message`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Part<'a> {
    /// Words that hold everywhere. They may quote the user, and are shown as they are.
    Words,
    /// A position in the user's values, from 0. The lines and columns of a file are words.
    Position(usize),
    /// The name of a built-in.
    Function,
    /// The choice of the field with this name, which a script makes with `field`.
    Field(&'a str),
    /// The naming of variables, which a script does with `vars`.
    Vars,
    /// Words on the syntax of scripts, which other front ends leave out.
    ScriptOnly,
    /// A call to paste. It comes last, on a line of its own.
    Call(&'a Term),
}

/// A call that is advised, or one of its arguments.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Term {
    /// A built-in with its arguments.
    Call(&'static str, Vec<Term>),
    /// The table that the user has passed, as a script has written it.
    Table(String),
    /// A string.
    Text(String),
    /// The position of a column, from 0.
    Column(usize),
    /// A list.
    List(Vec<Term>),
    /// Texts that are paired with 0, 1, 2, ..., as `recode` takes them.
    Codes(Vec<String>),
}

impl Message {
    /// Each part, with its text in the wording of scripts.
    ///
    /// ```
    /// use bm::lang::Part;
    ///
    /// let error = bm::Session::new().run("<(1, 2), (3, 4, 5)>", &Default::default()).unwrap_err();
    /// assert_eq!(error.message().parts()[..2], [(Part::Words, "point "), (Part::Position(1), "2")]);
    /// ```
    pub fn parts(&self) -> Vec<(Part<'_>, &str)> {
        let mut parts = Vec::new();
        let mut done = 0;
        for (range, mark) in &self.marks {
            let part = match mark {
                Mark::Position(index) => Part::Position(*index),
                Mark::Function => Part::Function,
                Mark::Field(name) => Part::Field(name),
                Mark::Vars => Part::Vars,
                Mark::ScriptOnly => Part::ScriptOnly,
                Mark::Call(call) => Part::Call(call),
            };
            parts.push((Part::Words, &self.text[done..range.start]));
            parts.push((part, &self.text[range.clone()]));
            done = range.end;
        }
        parts.push((Part::Words, &self.text[done..]));
        parts.retain(|(_, text)| !text.is_empty());
        parts
    }

    fn marked(mut self, mark: Mark, text: &str) -> Self {
        let start = self.text.len();
        self.text.push_str(text);
        self.marks.push((start..self.text.len(), mark));
        self
    }

    pub(crate) fn words(mut self, words: impl AsRef<str>) -> Self {
        self.text.push_str(words.as_ref());
        self
    }

    pub(crate) fn then(mut self, rest: Self) -> Self {
        let shift = self.text.len();
        for (range, mark) in rest.marks {
            self.marks.push((range.start + shift..range.end + shift, mark));
        }
        self.words(rest.text)
    }

    /// A position from 0.
    pub(crate) fn position(self, index: usize) -> Self {
        self.marked(Mark::Position(index), &(index + 1).to_string())
    }

    /// A position from 1. A script may have written 0, which is none.
    pub(crate) fn ordinal(self, number: usize) -> Self {
        match number.checked_sub(1) {
            Some(index) => self.position(index),
            None => self.words("0"),
        }
    }
}

/// Advice.
#[cfg(feature = "lang")]
impl Message {
    pub(crate) fn new() -> Self {
        Self::default()
    }

    /// A built-in's name, in backticks.
    pub(crate) fn function(self, name: &'static str) -> Self {
        self.words("`").marked(Mark::Function, name).words("`")
    }

    /// Calls that read alike in every front end, such as `fat(projective(pts), m)`, in backticks.
    /// Only a first argument may be a call.
    pub(crate) fn example(mut self, code: &'static str) -> Self {
        let (calls, arguments) = code.rsplit_once('(').expect("an example is a call");
        self = self.words("`");
        for name in calls.split('(') {
            self = self.marked(Mark::Function, name).words("(");
        }
        self.words(arguments).words("`")
    }

    pub(crate) fn field(self, name: &str) -> Self {
        self.marked(Mark::Field(name.into()), &format!("`field {name}`"))
    }

    pub(crate) fn vars(self) -> Self {
        self.marked(Mark::Vars, "`vars`")
    }

    pub(crate) fn script_only(self, words: impl AsRef<str>) -> Self {
        self.marked(Mark::ScriptOnly, words.as_ref())
    }

    pub(crate) fn call(self, call: Term) -> Self {
        let text = call.to_string();
        self.words("\n").marked(Mark::Call(call), &text)
    }

    /// The text before the call to paste, and that call, which may be empty.
    pub(crate) fn split_at_call(&self) -> (&str, &str) {
        match self.marks.last() {
            Some((range, Mark::Call(_))) => {
                (self.text[..range.start].trim_end(), &self.text[range.start..])
            }
            _ => (&self.text, ""),
        }
    }
}

impl Deref for Message {
    type Target = str;

    fn deref(&self) -> &str {
        &self.text
    }
}

impl fmt::Display for Message {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}

impl From<String> for Message {
    fn from(text: String) -> Self {
        Self { text, marks: Vec::new() }
    }
}

impl From<&str> for Message {
    fn from(text: &str) -> Self {
        text.to_owned().into()
    }
}

/// As a script writes it.
impl fmt::Display for Term {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let joined = |terms: &[Self]| Vec::from_iter(terms.iter().map(Self::to_string)).join(", ");
        match self {
            Self::Call(name, arguments) => write!(f, "{name}({})", joined(arguments)),
            Self::Table(written) => f.write_str(written),
            Self::Text(text) => f.write_str(&quoted(text)),
            Self::Column(index) => write!(f, "{}", index + 1),
            Self::List(entries) => write!(f, "[{}]", joined(entries)),
            Self::Codes(texts) => {
                let pair = |(code, text): (usize, &String)| format!("({}, {code})", quoted(text));
                write!(f, "[{}]", Vec::from_iter(texts.iter().enumerate().map(pair)).join(", "))
            }
        }
    }
}

/// A string literal.
pub fn quoted(text: &str) -> String {
    let mut out = String::from('"');
    for c in text.chars() {
        match c {
            '"' | '\\' | '\n' | '\t' | '\r' => out.extend(c.escape_default()),
            _ if c.is_control() => out.extend(c.escape_unicode()),
            _ => out.push(c),
        }
    }
    out + "\""
}

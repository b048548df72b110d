//! The language's messages in Python's terms: positions from 0, keywords, and calls of `bm`.

use bm::lang::{Diagnostic, Message, Part, Term};
use bm::{Error, Field};

/// The built-ins in advice that read numbers, and so must be told the field.
const TAKE_A_FIELD: [&str; 3] = ["points", "table", "transitions"];

/// How the messages of some work are worded.
pub enum Wording {
    /// As the command does, for a script.
    Script,
    /// For a call in Python, with the field that it works over if that is known.
    Python(Option<Field>),
}

impl Wording {
    pub const PYTHON: Self = Self::Python(None);

    pub fn message(&self, message: &Message) -> String {
        let Self::Python(field) = self else { return message.to_string() };
        let worded = |(part, text): (Part, &str)| match part {
            Part::Position(index) => index.to_string(),
            Part::Function => format!("bm.{text}"),
            Part::Field(name) => format!("field={}", literal(name)),
            Part::Vars => "variables=".into(),
            Part::ScriptOnly => String::new(),
            Part::Call(call) if has_table(call) => {
                format!("{}  # t is your table", code(call, field.as_ref()))
            }
            Part::Call(call) => code(call, field.as_ref()),
            _ => text.into(),
        };
        message.parts().into_iter().map(worded).collect()
    }

    /// The message, and the advice if any applies.
    pub fn diagnostic(&self, diagnostic: &Diagnostic) -> String {
        let message = self.message(&diagnostic.message());
        let advice = match (self, diagnostic.cause()) {
            (Self::Python(_), Some(Error::MixedFields(..))) => Some(
                "a value keeps its field; bm.polynomial(f, field=...) takes one over Q into another"
                    .into(),
            ),
            _ => diagnostic.advice().map(|advice| self.message(advice)),
        };
        match advice.filter(|advice| !advice.is_empty()) {
            Some(advice) => format!("{message}\nhelp: {advice}"),
            None => message,
        }
    }
}

fn has_table(term: &Term) -> bool {
    match term {
        Term::Call(_, arguments) => arguments.iter().any(has_table),
        _ => matches!(term, Term::Table(_)),
    }
}

fn code(term: &Term, field: Option<&Field>) -> String {
    let each = |terms: &[Term]| Vec::from_iter(terms.iter().map(|term| code(term, field)));
    match term {
        Term::Call(name, arguments) => {
            let mut arguments = each(arguments);
            if let Some(field) = field
                && *field != Field::rationals()
                && TAKE_A_FIELD.contains(name)
            {
                arguments.push(format!("field={}", literal(&field.to_string())));
            }
            format!("bm.{name}({})", arguments.join(", "))
        }
        Term::Table(_) => "t".into(),
        Term::Text(text) => literal(text),
        Term::Column(index) => index.to_string(),
        Term::List(entries) => format!("[{}]", each(entries).join(", ")),
        Term::Codes(texts) => {
            let item = |(code, text): (usize, &String)| format!("{}: {code}", literal(text));
            format!("{{{}}}", Vec::from_iter(texts.iter().enumerate().map(item)).join(", "))
        }
    }
}

/// A string as Python reads it.
fn literal(text: &str) -> String {
    let mut out = String::from('"');
    for c in text.chars() {
        match c {
            '"' | '\\' => out.extend(['\\', c]),
            _ if c.is_control() => out += &format!("\\x{:02x}", u32::from(c)),
            _ => out.push(c),
        }
    }
    out + "\""
}

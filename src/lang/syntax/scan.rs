//! Tokens and brackets, found without recursion. The parser relies on this pass to bound the
//! nesting, and the REPL uses it on unfinished input.

use super::{MAX_DEPTH, syntax, too_deep};
use crate::fault::{Outcome, Source, Span};
use crate::value::{KEYWORDS, continues_name, starts_name};
use std::sync::Arc;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Bracket {
    Round,
    Square,
    Curly,
    Angle,
    /// The braces of a loop or a branch, in which line ends still end statements.
    Block,
}

impl Bracket {
    fn closer(self) -> char {
        match self {
            Self::Round => ')',
            Self::Square => ']',
            Self::Curly | Self::Block => '}',
            Self::Angle => '>',
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Token {
    /// White space, with the line ends inside brackets.
    Space,
    Comment,
    /// The end of a statement.
    End,
    Name,
    Keyword,
    Number,
    String,
    UnclosedString,
    Open(Bracket),
    Close,
    /// A closing bracket that matches nothing.
    Stray,
    Symbol,
}

impl Token {
    pub fn ends_operand(self) -> bool {
        matches!(self, Self::Name | Self::Number | Self::String | Self::Close)
    }
}

pub struct Tokens<'a> {
    text: &'a str,
    position: usize,
    /// Whether an operator is due. That tells `<` from a set, and a block from one.
    operator_due: bool,
    /// The brackets that are open, with their positions.
    pub open: Vec<(Bracket, usize)>,
}

impl<'a> Tokens<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { text, position: 0, operator_due: false, open: Vec::new() }
    }

    fn classify(&self, first: char, rest: &str) -> (Token, usize) {
        let run = |belongs: &dyn Fn(char) -> bool| rest.find(|c| !belongs(c)).unwrap_or(rest.len());
        let inside = self.open.last().map(|(bracket, _)| *bracket);
        let closes = |brackets: &[Bracket]| {
            if inside.is_some_and(|b| brackets.contains(&b)) { Token::Close } else { Token::Stray }
        };
        let token = match first {
            '\n' if matches!(inside, None | Some(Bracket::Block)) => Token::End,
            ';' => Token::End,
            '#' => return (Token::Comment, run(&|c| c != '\n')),
            '"' => return string(rest),
            '0'..='9' => return (Token::Number, number(rest)),
            '(' => Token::Open(Bracket::Round),
            '[' => Token::Open(Bracket::Square),
            '{' => Token::Open(if self.operator_due { Bracket::Block } else { Bracket::Curly }),
            '<' if !self.operator_due => Token::Open(Bracket::Angle),
            ')' => closes(&[Bracket::Round]),
            ']' => closes(&[Bracket::Square]),
            '}' => closes(&[Bracket::Curly, Bracket::Block]),
            '>' if inside == Some(Bracket::Angle) => Token::Close,
            _ if first.is_whitespace() || first == '\u{feff}' => Token::Space,
            _ if starts_name(first) => {
                let word = &rest[..run(&continues_name)];
                let before = &self.text[..self.position];
                let is_member = before.ends_with('.') && !before.ends_with("..");
                let is_keyword = KEYWORDS.contains(&word) && !is_member;
                return (if is_keyword { Token::Keyword } else { Token::Name }, word.len());
            }
            _ => Token::Symbol,
        };
        (token, first.len_utf8())
    }
}

fn string(rest: &str) -> (Token, usize) {
    let mut escaped = false;
    for (at, c) in rest.char_indices().skip(1) {
        match c {
            '\n' => return (Token::UnclosedString, at),
            '"' if !escaped => return (Token::String, at + 1),
            _ => escaped = c == '\\' && !escaped,
        }
    }
    (Token::UnclosedString, rest.len())
}

fn number(rest: &str) -> usize {
    let digits = |from: usize| rest.bytes().skip(from).take_while(u8::is_ascii_digit).count();
    let mut end = digits(0);
    // The fraction, and then the exponent. Each is a mark with digits after it.
    for marks in [&["."][..], &["e", "E", "e-", "E-", "e+", "E+"]] {
        for mark in marks {
            if rest[end..].starts_with(mark) && digits(end + mark.len()) > 0 {
                end += mark.len() + digits(end + mark.len());
                break;
            }
        }
    }
    end
}

impl Iterator for Tokens<'_> {
    type Item = (Token, Span);

    fn next(&mut self) -> Option<Self::Item> {
        let start = self.position;
        let rest = &self.text[start..];
        let (token, length) = self.classify(rest.chars().next()?, rest);
        match token {
            Token::Open(bracket) => self.open.push((bracket, start)),
            Token::Close => drop(self.open.pop()),
            _ => {}
        }
        if !matches!(token, Token::Space | Token::Comment) {
            self.operator_due = match &rest[..length] {
                "true" | "false" => true,
                // After `else` a brace opens a block, but in `a if c else <...>` an angle opens a set.
                "else" => !rest[length..].trim_start().starts_with('<'),
                _ => token.ends_operand(),
            };
        }
        self.position += length;
        Some((token, start..self.position))
    }
}

/// Whether more lines could finish the text: a bracket is open, and nothing is wrong yet.
///
/// ```
/// assert!(bm::lang::is_unfinished("for n in 1..3 {"));
/// assert!(!bm::lang::is_unfinished("1 + ") && !bm::lang::is_unfinished("[1, 2)"));
/// ```
pub fn is_unfinished(text: &str) -> bool {
    let mut tokens = Tokens::new(text);
    !tokens.any(|(token, _)| matches!(token, Token::Stray | Token::UnclosedString))
        && (1..=MAX_DEPTH).contains(&tokens.open.len())
}

/// The text with all that separates tokens as plain spaces, and every token in its place.
pub fn flatten(source: &Arc<Source>, max_depth: usize) -> Outcome<String> {
    let text = &source.text;
    let mut tokens = Tokens::new(text);
    let mut flat = String::with_capacity(text.len());
    while let Some((token, span)) = tokens.next() {
        let fault = match token {
            Token::Space | Token::Comment => {
                flat.extend(std::iter::repeat_n(' ', span.len()));
                continue;
            }
            Token::UnclosedString => {
                syntax("this string is not closed").help("end it with `\"` on the same line")
            }
            Token::Stray => syntax(format!("unexpected `{}`", &text[span.clone()])).help(
                match tokens.open.last() {
                    Some(&(bracket, at)) => format!(
                        "the `{}` before it needs a `{}` first",
                        &text[at..=at],
                        bracket.closer()
                    ),
                    None => "no bracket is open here".into(),
                },
            ),
            _ if tokens.open.len() > max_depth => too_deep(max_depth),
            _ => {
                flat.push_str(&text[span]);
                continue;
            }
        };
        return Err(fault.at(source, &span));
    }
    let Some(&(bracket, at)) = tokens.open.last() else { return Ok(flat) };
    let fault = syntax(format!("this `{}` is never closed", &text[at..=at]));
    Err(fault.help(format!("add a `{}`", bracket.closer())).at(source, &(at..at + 1)))
}

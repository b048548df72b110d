//! From the grammar's flat pairs to the syntax tree, by precedence climbing.

use super::{
    BitsRole, Clause, Each, Expr, Form, Function, Name, Operator, Rule, Statement, Step, bits,
    syntax, too_deep,
};
use crate::fault::{Fault, Outcome, Source, Span};
use crate::number::Number;
use crate::value::{Arithmetic, List, Value, continues_name};
use rustc_hash::FxHashSet;
use std::cell::OnceCell;
use std::cmp::Ordering::{Greater, Less};
use std::iter::Peekable;
use std::sync::Arc;

type Pair<'a> = pest::iterators::Pair<'a, Rule>;
type Pairs<'a> = pest::iterators::Pairs<'a, Rule>;

/// How tightly an operator binds, from the weakest up.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Level {
    Or,
    And,
    Not,
    Relation,
    Range,
    Sum,
    Product,
    Sign,
    Power,
}

impl Level {
    /// The weakest operators that the operand to the right of such an operator takes in.
    fn of_right_operand(self) -> Self {
        match self {
            Self::Or => Self::And,
            Self::And | Self::Not => Self::Not,
            Self::Relation => Self::Range,
            Self::Range => Self::Sum,
            Self::Sum => Self::Product,
            // A power takes a signed exponent, and groups to the right.
            Self::Product | Self::Sign | Self::Power => Self::Sign,
        }
    }
}

/// An infix operator with its precedence.
fn infix(rule: Rule) -> Option<(Level, Operator)> {
    let arithmetic = |level, operator| (level, Operator::Arithmetic(operator));
    let relation = |operator| (Level::Relation, operator);
    Some(match rule {
        Rule::or => (Level::Or, Operator::Or),
        Rule::and => (Level::And, Operator::And),
        Rule::equal | Rule::unequal => relation(Operator::Equal(rule == Rule::equal)),
        Rule::less | Rule::at_least => relation(Operator::Ordered(Less, rule == Rule::less)),
        Rule::greater | Rule::at_most => {
            relation(Operator::Ordered(Greater, rule == Rule::greater))
        }
        Rule::is_in | Rule::not_in => relation(Operator::In(rule == Rule::is_in)),
        Rule::range => (Level::Range, Operator::Range),
        Rule::plus => arithmetic(Level::Sum, Arithmetic::Add),
        Rule::minus => arithmetic(Level::Sum, Arithmetic::Subtract),
        Rule::times | Rule::juxtaposed => arithmetic(Level::Product, Arithmetic::Multiply),
        Rule::divide => arithmetic(Level::Product, Arithmetic::Divide),
        Rule::remainder => arithmetic(Level::Product, Arithmetic::Remainder),
        Rule::power => arithmetic(Level::Power, Arithmetic::Power),
        _ => return None,
    })
}

fn span(pair: &Pair) -> Span {
    pair.as_span().start()..pair.as_span().end()
}

fn name(pair: &Pair) -> Name {
    Name { text: pair.as_str().into(), span: span(pair) }
}

/// The part that the grammar promises.
fn part<'a>(pairs: &mut impl Iterator<Item = Pair<'a>>) -> Pair<'a> {
    pairs.next().expect("the grammar promises this part")
}

pub struct Builder<'a> {
    source: &'a Arc<Source>,
    /// The innermost statement that is being built.
    statement: Span,
    /// Whether that has a term such as `3x2`, once a literal such as `0x1` has asked.
    has_indexed_terms: OnceCell<bool>,
    max_depth: usize,
}

impl<'a> Builder<'a> {
    pub fn new(source: &'a Arc<Source>, statement: Span, max_depth: usize) -> Self {
        Self { source, statement, has_indexed_terms: OnceCell::new(), max_depth }
    }

    pub fn statements(&self, pairs: Pairs) -> Outcome<Vec<Statement>> {
        let mut statements = Vec::new();
        for pair in pairs.filter(|pair| pair.as_rule() != Rule::EOI) {
            let span = span(&pair);
            let step = Self::new(self.source, span.clone(), self.max_depth).step(pair)?;
            statements.push(Statement { span, step });
        }
        Ok(statements)
    }

    fn step(&self, pair: Pair) -> Outcome<Step> {
        let mut parts = pair.clone().into_inner();
        Ok(match pair.as_rule() {
            Rule::assignment => {
                Step::Assign(name(&part(&mut parts)), self.expression(part(&mut parts), 0)?)
            }
            Rule::definition => Step::Define(self.function(pair)?.into()),
            Rule::field => Step::Field(self.expression(part(&mut parts), 0)?),
            Rule::vars => Step::Vars(parts.map(|part| name(&part)).collect()),
            Rule::command => Step::Show(Expr {
                form: Form::Command(name(&part(&mut parts)).into(), Vec::new()),
                span: span(&pair),
            }),
            Rule::question => {
                let Name { text, span: asked } = name(&part(&mut parts));
                let help = Name { text: "help".into(), span: span(&pair) };
                Step::Show(Expr {
                    form: Form::Command(
                        help.into(),
                        vec![Expr { form: Form::Name(text), span: asked }],
                    ),
                    span: span(&pair),
                })
            }
            Rule::for_loop => Step::For(
                self.each(part(&mut parts), 0)?,
                self.statements(part(&mut parts).into_inner())?,
            ),
            Rule::branch => {
                let mut branches = Vec::new();
                let mut condition = None;
                for part in parts {
                    match part.as_rule() {
                        Rule::block => {
                            branches.push((condition.take(), self.statements(part.into_inner())?))
                        }
                        _ => condition = Some(self.expression(part, 0)?),
                    }
                }
                Step::If(branches)
            }
            _ => Step::Show(self.expression(pair, 0)?),
        })
    }

    fn function(&self, pair: Pair) -> Outcome<Function> {
        let whole = span(&pair);
        let mut parts = pair.into_inner();
        let own = name(&part(&mut parts));
        let body = self.expression(part(&mut parts.by_ref().rev()), 0)?;
        let parameters: Vec<_> = parts.map(|part| name(&part)).collect();
        let mut seen = FxHashSet::default();
        for parameter in &parameters {
            if !seen.insert(&parameter.text) {
                let fault = syntax(format!("the parameter `{}` is named twice", parameter.text));
                return Err(fault.at(self.source, &parameter.span));
            }
        }
        Ok(Function { name: own, parameters, body, source: self.source.clone(), span: whole })
    }

    fn each(&self, pair: Pair, depth: usize) -> Outcome<Each> {
        let mut parts = pair.into_inner();
        let source = self.expression(part(&mut parts.by_ref().rev()), depth)?;
        Ok(Each { names: parts.map(|part| name(&part)).collect(), source })
    }

    fn expression(&self, pair: Pair, depth: usize) -> Outcome<Expr> {
        let whole = span(&pair);
        let mut parts = pair.into_inner().peekable();
        let mut value = self.climb(&mut parts, Level::Or, depth)?;
        let mut choices = Vec::new();
        while let Some(when) = parts.next() {
            choices.push((value, self.expression(part(&mut when.into_inner()), depth)?));
            value = self.expression(part(&mut parts), depth)?;
        }
        Ok(if choices.is_empty() {
            value
        } else {
            Expr { form: Form::Choice(choices, value.into()), span: whole }
        })
    }

    /// An operand and the operators after it whose precedence is at least `least`.
    fn climb(&self, parts: &mut Peekable<Pairs>, least: Level, depth: usize) -> Outcome<Expr> {
        let mut left = self.operand(parts, depth)?;
        let peek =
            |parts: &mut Peekable<Pairs>| parts.peek().and_then(|pair| infix(pair.as_rule()));
        while let Some((level, _)) = peek(parts)
            && level >= least
        {
            let mut rest = Vec::new();
            let mut whole = left.span.clone();
            while let Some((next, operator)) = peek(parts)
                && next == level
            {
                self.check_juxtaposition(&part(parts))?;
                let depth = if level == Level::Power { depth + 1 } else { depth };
                let right = self.climb(parts, level.of_right_operand(), depth)?;
                whole.end = right.span.end;
                rest.push((operator, right));
            }
            left = Expr { form: Form::Chain(left.into(), rest), span: whole };
        }
        Ok(left)
    }

    /// `2x` and `(x + 1)(x - 1)` multiply, but `r.G[1](2)` looks like a call and must not.
    fn check_juxtaposition(&self, operator: &Pair) -> Outcome<()> {
        let before = &self.source.text[..span(operator).start];
        let after_number = || {
            before[before.trim_end_matches(continues_name).len()..]
                .starts_with(|c: char| c.is_ascii_digit())
        };
        if operator.as_rule() != Rule::juxtaposed || before.ends_with(')') || after_number() {
            return Ok(());
        }
        let fault = syntax("an operator is missing")
            .help("multiply with `*`; evaluate with `eval(f, point)`");
        Err(fault.at(self.source, &span(operator)))
    }

    fn operand(&self, parts: &mut Peekable<Pairs>, mut depth: usize) -> Outcome<Expr> {
        let first = part(parts);
        let start = span(&first);
        let check = |depth| {
            if depth > self.max_depth {
                Err(too_deep(self.max_depth).at(self.source, &start))
            } else {
                Ok(())
            }
        };
        check(depth)?;
        if let rule @ (Rule::minus | Rule::plus | Rule::not) = first.as_rule() {
            let level = if rule == Rule::not { Level::Not } else { Level::Sign };
            let inner = self.climb(parts, level.of_right_operand(), depth + 1)?;
            let span = start.start..inner.span.end;
            return Ok(match rule {
                Rule::minus => Expr { form: Form::Negate(inner.into()), span },
                Rule::not => Expr { form: Form::Not(inner.into()), span },
                _ => inner,
            });
        }
        if first.as_str() == "0"
            && let Some(literal) = self.bits(start.start, parts)?
        {
            return Ok(literal);
        }
        let mut value = Expr {
            form: self.primary(first, depth + 1).map_err(|fault| fault.at(self.source, &start))?,
            span: start.clone(),
        };
        while let Some(postfix) =
            parts.next_if(|pair| matches!(pair.as_rule(), Rule::member | Rule::index))
        {
            depth += 1;
            check(depth)?;
            let rule = postfix.as_rule();
            let span = start.start..span(&postfix).end;
            let inner = part(&mut postfix.into_inner());
            let form = match rule {
                Rule::member => Form::Member(value.into(), name(&inner).into()),
                _ => Form::Index(value.into(), self.expression(inner, depth)?.into()),
            };
            value = Expr { form, span };
        }
        Ok(value)
    }

    /// The literal such as `0x63` that starts at a 0, if one does. It takes the name from `parts`.
    fn bits(&self, start: usize, parts: &mut Peekable<Pairs>) -> Outcome<Option<Expr>> {
        let text = &self.source.text;
        let Some(mut literal) = bits::literal(&text[start..]) else { return Ok(None) };
        let span = start..start + 1 + literal.name.len();
        let has_indexed_terms = || bits::has_indexed_terms(&text[self.statement.clone()]);
        let is_indexed = text[span.end..].starts_with('[');
        let has_member = text[span.end..].starts_with('.') && !text[span.end..].starts_with("..");
        if is_indexed || has_member {
            return Ok(None);
        }
        if bits::is_indexed_variable(&literal.name)
            && *self.has_indexed_terms.get_or_init(has_indexed_terms)
        {
            literal.role = BitsRole::Coefficient;
        } else {
            let _juxtaposition = part(parts);
            // With a tab or a line end before a bracket, the grammar has read `x63(...)`.
            if part(parts).as_rule() == Rule::call {
                let fault = syntax("an operator is missing").help("multiply with `*`");
                return Err(fault.at(self.source, &(span.end..span.end)));
            }
            let is_padding = |c: char| c.is_whitespace() || matches!(c, '+' | '-' | '−');
            let before = text[..start].trim_end_matches(is_padding);
            if before.ends_with('^') || before.ends_with("**") {
                literal.role = BitsRole::Exponent;
            }
        }
        Ok(Some(Expr { form: Form::Bits(literal.into()), span }))
    }

    fn primary(&self, pair: Pair, depth: usize) -> Outcome<Form> {
        let rule = pair.as_rule();
        let text = pair.as_str();
        let whole = span(&pair);
        let number = |text: &str| Ok::<_, Fault>(Value::Number(text.trim().parse::<Number>()?));
        let inside = || &text[1..text.len() - 1];
        let mut parts = pair.into_inner();
        Ok(match rule {
            Rule::name => Form::Name(text.into()),
            Rule::number if text.contains("e+") || text.contains("e-") => {
                Form::SignedExponent(text.parse()?)
            }
            Rule::number => Form::Constant(number(text)?),
            Rule::truth => Form::Constant(Value::Bool(text == "true")),
            Rule::string => Form::Constant(unescape(inside()).as_str().into()),
            Rule::point => Form::Constant(Value::Tuple(List::flat(
                inside().split(',').map(number).collect::<Outcome<Vec<_>>>()?,
            ))),
            Rule::call => Form::Call(name(&part(&mut parts)).into(), self.items(parts, depth)?),
            Rule::group if parts.len() == 1 => self.expression(part(&mut parts), depth)?.form,
            Rule::group => Form::Tuple(self.items(parts, depth)?),
            Rule::set => Form::Set(Expr { form: self.contents(parts, depth)?, span: whole }.into()),
            _ => self.contents(parts, depth)?,
        })
    }

    fn items(&self, parts: Pairs, depth: usize) -> Outcome<Vec<Expr>> {
        parts
            .filter(|part| part.as_rule() != Rule::comma)
            .map(|part| self.expression(part, depth))
            .collect()
    }

    fn contents(&self, mut parts: Pairs, depth: usize) -> Outcome<Form> {
        if parts.clone().nth(1).is_none_or(|second| second.as_rule() != Rule::each) {
            return Ok(Form::List(self.items(parts, depth)?));
        }
        // Each clause is a loop inside the one before.
        let depth = depth + parts.len() - 2;
        let item = self.expression(part(&mut parts), depth)?;
        let clauses = parts.map(|clause| match clause.as_rule() {
            Rule::each => self.each(clause, depth).map(Clause::Each),
            _ => self.expression(part(&mut clause.into_inner()), depth).map(Clause::When),
        });
        Ok(Form::Comprehension(item.into(), clauses.collect::<Outcome<_>>()?))
    }
}

/// A backslash that starts no escape stands for itself, as in a Windows path.
fn unescape(mut text: &str) -> String {
    let mut out = String::new();
    while let Some((before, after)) = text.split_once('\\') {
        let (c, length) = match after.chars().next() {
            Some(c @ ('"' | '\\')) => (c, 1),
            Some('n') => ('\n', 1),
            Some('t') => ('\t', 1),
            Some('r') => ('\r', 1),
            _ => unicode_escape(after).unwrap_or(('\\', 0)),
        };
        out.push_str(before);
        out.push(c);
        text = &after[length..];
    }
    out + text
}

/// The character of the `u{e9}` that a text starts with, and the length of that.
fn unicode_escape(text: &str) -> Option<(char, usize)> {
    /// A code point has at most six hexadecimal digits.
    const MOST_DIGITS: usize = 6;
    let digits = text.strip_prefix("u{")?;
    let count = digits.bytes().take(MOST_DIGITS + 1).position(|byte| byte == b'}')?;
    let code = u32::from_str_radix(&digits[..count], 16).ok()?;
    Some((char::from_u32(code)?, "u{}".len() + count))
}

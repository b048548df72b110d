//! Evaluating expressions.

use super::Evaluator;
use super::bindings::LAST_SHOWN;
use super::builtins::Builtin;
use super::syntax::{Clause, Expr, Form, Operator};
use crate::fault::{DiagnosticKind, Fault, Outcome, Span, clipped, counted};
use crate::message::Message;
use crate::points::PointSet;
use crate::value::{Arithmetic, Builder, List, Setting, Value, sum};

/// The longest unknown name, in bytes, that is taken for a product such as `xyz`.
const LONGEST_PRODUCT: usize = 5;
/// The most characters of a point that a warning shows.
const POINT_IN_WARNING: usize = 60;

impl Evaluator<'_> {
    /// The value of an expression, which may be [`Value::Nothing`].
    pub(super) fn evaluate(&mut self, expression: &Expr) -> Outcome<Value> {
        let outcome = self.form(&expression.form, &expression.span);
        self.blame(expression, outcome)
    }

    pub(super) fn value(&mut self, expression: &Expr) -> Outcome<Value> {
        // Loops spend their time on operands and on steps such as `s + i`. Those need no copies.
        if let Some(value) = self.at_hand(expression) {
            return Ok(value.clone());
        }
        if let Form::Chain(left, rest) = &expression.form
            && let [(Operator::Arithmetic(operator), right)] = &rest[..]
            && let Some(left) = self.at_hand(left)
            && let Some(right) = self.at_hand(right)
        {
            return self.blame(expression, operator.apply(left, right, self.control));
        }
        match self.evaluate(expression)? {
            Value::Nothing => self.blame(expression, Err(Fault::invalid("this gives no value"))),
            value => Ok(value),
        }
    }

    /// The value of a constant or of a name that the user has given.
    fn at_hand<'e>(&'e self, expression: &'e Expr) -> Option<&'e Value> {
        match &expression.form {
            Form::Constant(value) => Some(value),
            Form::Name(name) => self.named_value(name),
            _ => None,
        }
    }

    pub(super) fn condition(&mut self, expression: &Expr) -> Outcome<bool> {
        let value = self.value(expression)?;
        self.blame(expression, value.truth())
    }

    fn form(&mut self, form: &Form, span: &Span) -> Outcome<Value> {
        let control = self.control;
        match form {
            Form::Constant(value) => Ok(value.clone()),
            Form::SignedExponent(number) => Ok(self.signed_exponent(number, span)),
            Form::Bits(bits) => self.bits(bits, None, span),
            Form::Name(name) => self.lookup(name).unwrap_or_else(|| Err(self.unknown_name(name))),
            Form::Tuple(items) => {
                List::collect(items.iter().map(|item| self.value(item)), control).map(Value::Tuple)
            }
            Form::List(items) => {
                List::collect(items.iter().map(|item| self.value(item)), control).map(Value::List)
            }
            Form::Comprehension(item, clauses) => {
                let mut list = Builder::default();
                self.comprehend(item, clauses, &mut list)?;
                Ok(Value::List(list.finish()))
            }
            Form::Set(entries) => {
                let value = self.value(entries)?;
                let setting = self.session.setting.clone();
                self.point_set(&value, entries, &setting).map(Value::from)
            }
            Form::Call(name, arguments) => self.call(name, arguments, span),
            Form::Command(name, arguments) => self.call_builtin(name, arguments, span),
            Form::Member(owner, name) => self
                .value(owner)?
                .member(&name.text, control)
                .map_err(|fault| fault.at(&self.source, &name.span)),
            Form::Index(owner, key) => self.value(owner)?.index(&self.value(key)?, control),
            Form::Negate(operand) => self.value(operand)?.negated(control),
            Form::Not(operand) => Ok(Value::Bool(!self.condition(operand)?)),
            Form::Chain(first, rest) => self.chain(first, rest),
            Form::Choice(choices, otherwise) => {
                for (value, condition) in choices {
                    if self.condition(condition)? {
                        return self.evaluate(value);
                    }
                }
                self.evaluate(otherwise)
            }
        }
    }

    /// The value of a parameter or of a loop's name.
    pub(super) fn local(&self, name: &str) -> Option<&Value> {
        self.locals.iter().rfind(|(local, _)| **local == *name).map(|(_, value)| value)
    }

    /// The value that the user has given this name, in a call, a loop or the session.
    pub(super) fn named_value(&self, name: &str) -> Option<&Value> {
        self.local(name).or_else(|| self.session.bindings.value(name))
    }

    /// Bound names come first and built-in ones late, so a new built-in hides nothing.
    pub(super) fn lookup(&self, name: &str) -> Option<Outcome<Value>> {
        if let Some(value) = self.named_value(name) {
            return Some(Ok(value.clone()));
        }
        if let Some(function) = self.session.bindings.function(name) {
            return Some(Err(uncalled(name, &function.signature())));
        }
        let order = || Builtin::named(name)?.constant().map(Ok);
        self.session.symbol(name).or_else(order).or_else(|| self.session.remembered(name))
    }

    fn unknown_name(&self, name: &str) -> Fault {
        if let Some(builtin) = Builtin::named(name) {
            return uncalled(name, &builtin.signature());
        }
        let unknown = |known: Vec<&str>| {
            Fault::unknown("name", name, known).of_kind(DiagnosticKind::UnknownName)
        };
        let letters: Vec<_> = name.chars().take(LONGEST_PRODUCT + 1).map(String::from).collect();
        let is_symbol = |letter: &String| self.session.symbol(letter).is_some();
        if name != LAST_SHOWN && name.len() <= LONGEST_PRODUCT && letters.iter().all(is_symbol) {
            let help = format!("write a product as `{}`", letters.join("*"));
            return unknown(Vec::new()).help(help);
        }
        let names = self.session.names();
        let locals = self.locals.iter().map(|(local, _)| &**local);
        let known = locals.chain(names.iter().map(String::as_str)).chain(Builtin::names());
        let fault = unknown(known.collect());
        if name == LAST_SHOWN {
            return fault.help(
                Message::new().script_only("`_` is the last value shown, and none has been"),
            );
        }
        fault.help(Message::new().script_only(format!(
            "give it a value with `{name} = ...`, or declare variables with `vars`"
        )))
    }

    fn comprehend(&mut self, item: &Expr, clauses: &[Clause], list: &mut Builder) -> Outcome<()> {
        match clauses.split_first() {
            None => list.push(self.value(item)?, self.control),
            Some((Clause::Each(each), inner)) => {
                self.each(each, &mut |evaluator| evaluator.comprehend(item, inner, list))
            }
            Some((Clause::When(condition), inner)) if self.condition(condition)? => {
                self.comprehend(item, inner, list)
            }
            Some(_) => Ok(()),
        }
    }

    fn chain(&mut self, first: &Expr, rest: &[(Operator, Expr)]) -> Outcome<Value> {
        if let Form::Bits(bits) = &first.form
            && let [(Operator::Arithmetic(Arithmetic::Power), exponent)] = rest
            && self.is_product(bits)
        {
            return self.bits(bits, Some(exponent), &first.span);
        }
        let control = self.control;
        let mut left = self.value(first)?;
        // A long sum of polynomials is quicker in one pass than term by term.
        if let [(Operator::Arithmetic(Arithmetic::Add | Arithmetic::Subtract), _), _, ..] = rest {
            let mut terms = Vec::with_capacity(rest.len());
            for (operator, term) in rest {
                let Operator::Arithmetic(sign) = operator else {
                    unreachable!("the operators of a chain have one precedence")
                };
                control.check()?;
                terms.push((*sign, self.value(term)?));
            }
            return sum(left, &terms, control);
        }
        for (index, (operator, operand)) in rest.iter().enumerate() {
            control.check()?;
            left = match *operator {
                Operator::Arithmetic(operator) => {
                    operator.apply(&left, &self.value(operand)?, control)?
                }
                Operator::Range => Value::List(List::range(
                    &left.integer()?,
                    &self.value(operand)?.integer()?,
                    control,
                )?),
                Operator::And | Operator::Or
                    if self.blame(first, left.truth())? == (*operator == Operator::Or) =>
                {
                    break;
                }
                Operator::And | Operator::Or => Value::Bool(self.condition(operand)?),
                // `a < b < c` compares each neighbouring pair.
                relation => {
                    let right = self.value(operand)?;
                    let holds = self.relates(&left, relation, &right)?;
                    if !holds || index + 1 == rest.len() {
                        return Ok(Value::Bool(holds));
                    }
                    right
                }
            };
        }
        Ok(left)
    }

    pub(super) fn relates(&self, left: &Value, relation: Operator, right: &Value) -> Outcome<bool> {
        Ok(match relation {
            Operator::Equal(wanted) => left.equals(right, self.control)? == wanted,
            Operator::Ordered(ordering, wanted) => (left.compare(right)? == ordering) == wanted,
            Operator::In(wanted) => right.contains(left, self.control)? == wanted,
            _ => unreachable!("{relation:?} is no relation"),
        })
    }

    /// A value as a point set. If that merges points, there is a warning at `written`.
    pub(super) fn point_set(
        &mut self,
        value: &Value,
        written: &Expr,
        setting: &Setting,
    ) -> Outcome<PointSet> {
        let points = setting.points(value, self.control).map_err(|fault| {
            let culprit = self.first_bad_point(value, written, setting).unwrap_or(written);
            fault.at(&self.source, &culprit.span)
        })?;
        if !matches!(value, Value::Points(_)) {
            self.check_entering(value, &points.field, None, &written.span);
            self.warn_of_repeats(&points, &written.span);
        }
        Ok(points)
    }

    /// In a literal list, the first entry that makes no set with the very first.
    fn first_bad_point<'e>(
        &self,
        value: &Value,
        written: &'e Expr,
        setting: &Setting,
    ) -> Option<&'e Expr> {
        let Form::List(items) = &written.form else { return None };
        let fails = |&at: &usize| {
            let pair = Value::list([value.entry(0), value.entry(at)]);
            setting.points(&pair, self.control).is_err()
        };
        let at = (0..items.len()).find(fails)?;
        // After an interruption every pair fails.
        self.control.check().ok()?;
        Some(&items[at])
    }

    pub(super) fn warn_of_repeats(&mut self, points: &PointSet, span: &Span) {
        self.warn(repeats(points), span);
    }
}

/// The warning for a set that was written with repeats.
pub(super) fn repeats(points: &PointSet) -> Option<Fault> {
    let written = points.written.as_ref()?;
    // Points are numbered as they first appear, so until a repeat each has its own position.
    let repeat = (0..written.len()).find(|&at| written[at] as usize != at);
    let repeat = repeat.expect("a set keeps its written order only if it has repeats");
    let first = written[repeat] as usize;
    let merged = counted(written.len() - points.len(), "repeated point");
    let point = clipped(&points.text(first), POINT_IN_WARNING);
    let message = Message::from(format!("merged {merged}: points "))
        .position(first)
        .words(" and ")
        .position(repeat)
        .words(format!(" are both {point} over {}", points.field));
    Some(Fault::invalid(message).of_kind(DiagnosticKind::Repeats))
}

/// The error for the name of a function where a value is needed.
fn uncalled(name: &str, signature: &str) -> Fault {
    Fault::invalid(format!("`{name}` is a function")).help(format!("call it as {signature}"))
}

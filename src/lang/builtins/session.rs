//! Printing, checking, timing, and the commands on the session itself.

use super::Parameter::{Optional, Required, Rest};
use super::{Builtin, Call, command, form, function};
use crate::fault::{Cause, Fault, Outcome, clipped};
use crate::lang::bindings::Binding;
use crate::lang::syntax::{Expr, Form, Operator};
use crate::lang::{Output, State, declarations};
use crate::page::{Line, Page, Role};
use crate::render;
use crate::value::{Setting, Value};

pub const ALL: &[Builtin] = &[
    function(
        "print",
        &[Rest],
        "Writes values in full and without colour: a list, a set or a matrix one entry a line, and several arguments on one line.",
        "print(ideal(<(0, 0), (1, 2)>).G)",
        |call| {
            let ascii = call.evaluator.screen().ascii;
            let mut write = |text: &str| call.evaluator.write(text);
            render::print(&call.values, ascii, call.control, &mut write)?;
            Ok(Value::Nothing)
        },
    ),
    form(
        "assert",
        &[Required("condition"), Optional("message")],
        "Stops with an error unless the condition is true.",
        "assert((x + 1)^2 == x^2 + 2x + 1)",
        assert,
    ),
    form(
        "time",
        &[Required("expression")],
        "The value of the expression. The time that it took goes to standard error.",
        "field F101; r = time(ideal(random(500)))",
        |call| {
            let start = call.control.now();
            let value = call.evaluator.evaluate(&call.written[0])?;
            call.evaluator.remark(Output::Time(call.control.now().saturating_sub(start)));
            Ok(value)
        },
    ),
    form(
        "seconds",
        &[Required("expression")],
        "The time that the expression takes, as a number.",
        "seconds(ideal(random(20)).Q) < 60",
        |call| {
            let start = call.control.now();
            call.evaluator.evaluate(&call.written[0])?;
            Ok(Value::seconds(call.control.now().saturating_sub(start)))
        },
    ),
    form(
        "within",
        &[Required("field"), Required("variables"), Required("order"), Required("expression")],
        "Evaluates an expression over a field, in some variables (`[]` for the standard ones) and with a default order. It sees none of \
         the session's names. `save` writes values this way.",
        "within(F7, [u, v], lex, (u + v^2)^7)",
        within,
    ),
    command(
        "help",
        &[Optional("name")],
        "The overview, or what a function does, with an example.",
        "help(gpbm)",
        super::help::help,
    ),
    command(
        "names",
        &[],
        "Lists the field, the variables, and the named values and functions of the session.",
        "pts = <(0, 1)>; r = bm(pts); names",
        names,
    ),
    command(
        "field",
        &[],
        "Shows the current field. `field F7`, `field Q` and `field GF(2^8)` set it for what is made from then on.",
        "field GF(2^8); field",
        |call| Ok(call.setting().field.full_name().as_str().into()),
    ),
    command(
        "vars",
        &[],
        "Returns to the standard variables. `vars temp, ph` names those of what is made from then on.",
        "vars temp, ph; ideal(<(1, 2)>).G; vars",
        |call| {
            call.evaluator.session.setting.variables = None;
            Ok(Value::Nothing)
        },
    ),
    form(
        "forget",
        &[Required("name"), Rest],
        "Drops named values and functions.",
        "x = 3; forget(x); x + 1",
        forget,
    ),
    command(
        "reset",
        &[],
        "Drops all values and functions, and returns to Q and the standard variables.",
        "field F7; reset; field",
        |call| {
            call.evaluator.session.reset();
            Ok(Value::Nothing)
        },
    ),
    command("quit", &[], "Ends the session or the script. Ctrl-D does too.", "quit", |_| {
        Err(Cause::Quit.into())
    }),
    command("exit", &[], "Another name for `quit`.", "exit", |_| Err(Cause::Quit.into())),
];

fn plain_name(written: &Expr) -> Outcome<&str> {
    if let Form::Name(name) = &written.form {
        Ok(name)
    } else {
        Err(Fault::invalid("expected a plain name"))
    }
}

fn forget(call: &mut Call) -> Outcome<Value> {
    let bindings = &mut call.evaluator.session.bindings;
    let mut names = Vec::new();
    for written in call.written {
        let name = plain_name(written)?;
        if !bindings.contains(name) {
            return Err(Fault::unknown("value", name, bindings.names().iter().map(String::as_str)));
        }
        names.push(name);
    }
    for name in names {
        bindings.remove(name);
    }
    Ok(Value::Nothing)
}

fn assert(call: &mut Call) -> Outcome<Value> {
    let evaluator = &mut *call.evaluator;
    let condition = &call.written[0];
    // The sides of a single comparison, which the error shows.
    let mut sides = None;
    let holds = if let Form::Chain(left, rest) = &condition.form
        && let [(relation @ (Operator::Equal(_) | Operator::Ordered(..)), right)] = &rest[..]
    {
        let left = evaluator.value(left)?;
        let right = evaluator.value(right)?;
        let holds = evaluator.blame(condition, evaluator.relates(&left, *relation, &right))?;
        sides = Some((left, right));
        holds
    } else {
        evaluator.condition(condition)?
    };
    if holds {
        return Ok(Value::Nothing);
    }
    let mut fault = Fault::invalid(match call.written.get(1) {
        None => "assertion failed".into(),
        Some(message) => match evaluator.value(message)? {
            Value::Text(text) => format!("assertion failed: {text}"),
            value => format!("assertion failed: {value}"),
        },
    });
    if let Some((left, right)) = sides {
        fault = fault.help(format!("the left side is {left}, and the right is {right}"));
    }
    evaluator.blame(condition, Err(fault))
}

fn within(call: &mut Call) -> Outcome<Value> {
    let [field, names, order, expression] = call.written else {
        unreachable!("the number of arguments has been checked")
    };
    let Form::List(names) = &names.form else {
        return Err(Fault::invalid("the variables go in square brackets, as in [x, y]"));
    };
    let mut variables = None;
    if !names.is_empty() {
        let names = names.iter().map(|name| plain_name(name).map(String::from));
        let named = declarations::variables(names.collect::<Outcome<_>>()?)?;
        call.evaluator.session.remember(&named);
        variables = Some(named);
    }
    let mut session = State::default();
    let mut inner = call.evaluator.apart(&mut session);
    let field = inner.field(field)?;
    let order = inner.value(order)?.order()?;
    inner.session.setting = Setting { field, variables, order };
    inner.value(expression)
}

/// The most columns that `names` pads a name to.
const NAME_COLUMN: usize = 24;
/// The room that a row of `names` needs for the gap after the name, and for an ellipsis.
const ROW_SLACK: usize = 5;

fn names(call: &mut Call) -> Outcome<Value> {
    let Setting { field, variables, .. } = call.setting();
    let mut page = Page::default();
    page.push(Line::of(Role::Keyword, "field ").and(Role::Plain, field.to_string()));
    if let Some(variables) = variables {
        page.push(Line::of(Role::Keyword, "vars ").and(Role::Plain, variables.brief()));
    }
    let bindings = call.evaluator.session.bindings.sorted();
    let longest = bindings.iter().map(|(name, _)| name.chars().count()).max().unwrap_or(0);
    let column = longest.min(NAME_COLUMN);
    let room = call.evaluator.screen().width.saturating_sub(column + ROW_SLACK);
    for (name, binding) in bindings {
        let about = match binding {
            Binding::Value(value) => about(value),
            Binding::Function(function) => {
                function.text().split_whitespace().collect::<Vec<_>>().join(" ")
            }
        };
        let name = Line::of(Role::Heading, format!("{name:column$}  "));
        page.push(name.and(Role::Plain, clipped(&about, room)));
    }
    call.evaluator.show(&page)?;
    Ok(Value::Nothing)
}

/// A value in a few words.
fn about(value: &Value) -> String {
    match value {
        Value::Points(points) => render::describe(points),
        _ if let Some(result) = value.ideal() => {
            format!("ideal of {}, order {}", render::describe(&result.points), result.order())
        }
        Value::Bool(_) | Value::Text(_) | Value::Order(_) | Value::Tuple(_) => value.to_string(),
        _ if value.is_algebraic() => value.to_string(),
        _ => match value.length() {
            Some(length) => format!("{} of length {length}", value.noun()),
            None => value.noun().into(),
        },
    }
}

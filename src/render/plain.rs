//! The output of `print`: complete, uncoloured, and an expression on each line.

use super::decimals::in_decimals;
use super::display::body;
use crate::control::Control;
use crate::fault::Outcome;
use crate::page::Screen;
use crate::poly::{Family, FamilyText};
use crate::value::{List, Value, View, decimal, member_names, quoted};
use rayon::prelude::*;

/// Text goes out in parts of about this many bytes.
const CHUNK: usize = 1 << 16;

/// The room of a printed picture: about 1,000 places on each axis.
const PICTURE_WIDTH: usize = 2000;
const PICTURE_HEIGHT: usize = 1000;
/// More lines than any explanation or fan that fits in memory.
const UNLIMITED_HEIGHT: usize = 1 << 24;
/// Times are measured in microseconds.
const SECONDS_PLACES: usize = 6;

type Sink<'a> = &'a mut dyn FnMut(&str) -> Outcome<()>;

pub fn print(values: &[Value], ascii: bool, control: &Control, sink: Sink) -> Outcome<()> {
    let mut text = String::new();
    match values {
        [Value::List(List::Family(family))] => return print_family(family, control, sink),
        [Value::Result(result)] => return print_family(&result.basis, control, sink),
        [Value::Approximation(near)] => {
            for polynomial in near.polynomials() {
                control.check()?;
                sink(&(in_decimals(polynomial) + "\n"))?;
            }
        }
        [Value::Diagram(_) | Value::Plot(..) | Value::View(View::Explanation, _)] => {
            let height = match &values[0] {
                Value::View(..) => UNLIMITED_HEIGHT,
                Value::Diagram(shown) if matches!(**shown, Value::List(_)) => UNLIMITED_HEIGHT,
                _ => PICTURE_HEIGHT,
            };
            let screen = Screen { width: PICTURE_WIDTH, height, ascii, color: false };
            text = body(&values[0], screen, control)?.text(screen.color);
        }
        [value @ (Value::View(..) | Value::Table(_))] => {
            for (position, name) in member_names(value).into_iter().enumerate() {
                let member = match value {
                    Value::Table(table) => Value::List(table.columns[position].cells.clone()),
                    _ => value.member(name, control)?,
                };
                let shown = if name == "seconds"
                    && let Value::Number(seconds) = &member
                {
                    decimal(seconds, SECONDS_PLACES)
                } else {
                    member.inline(control)?
                };
                text += &format!("({}, {shown})\n", quoted(name));
            }
        }
        [
            value @ (Value::List(_)
            | Value::Points(_)
            | Value::Lower(_)
            | Value::Matrix(_)
            | Value::Betti(..)),
        ] => {
            for entry in value.entries()? {
                entry.write(&mut text, control)?;
                text.push('\n');
                if text.len() > CHUNK {
                    sink(&std::mem::take(&mut text))?;
                }
            }
        }
        _ => {
            for (index, value) in values.iter().enumerate() {
                if index > 0 {
                    text.push(' ');
                }
                match value {
                    Value::Text(string) => text.push_str(string),
                    _ => value.write(&mut text, control)?,
                }
            }
            text.push('\n');
        }
    }
    sink(&text)
}

/// After a first chunk, which shows how long the rows are, each thread writes a chunk at a time.
fn print_family(family: &Family, control: &Control, sink: Sink) -> Outcome<()> {
    let writer = FamilyText::new(family, &family.ring.field, &family.ring.variables);
    let count = family.rows.len();
    let write = |text: &mut String, row: usize| {
        writer.write(text, row);
        text.push('\n');
    };
    let mut first = String::with_capacity(2 * CHUNK);
    let mut next = 0;
    while next < count && first.len() < CHUNK {
        write(&mut first, next);
        next += 1;
    }
    sink(&first)?;
    let mut rows_each = next;
    let mut texts = Vec::new();
    while next < count {
        texts.resize(2 * rayon::current_num_threads(), String::new());
        texts.par_iter_mut().enumerate().try_for_each(|(share, text)| {
            text.clear();
            for row in (next + share * rows_each..count).take(rows_each) {
                control.check()?;
                write(text, row);
            }
            Outcome::Ok(())
        })?;
        texts.iter().try_for_each(|text| sink(text))?;
        next += texts.len() * rows_each;
        // Aim at two chunks for each, and at most double the rows, since they tend to get longer.
        rows_each = (rows_each * 2 * CHUNK / texts[0].len().max(1)).clamp(1, 2 * rows_each);
    }
    Ok(())
}

//! Expressions and sentences broken into lines. A polynomial breaks between terms.

use super::{Line, Page, Role, Screen};
use crate::fault::counted;
use crate::poly::Polynomial;
use crate::value::{Value, continues_name};
use unicode_width::UnicodeWidthStr;

/// Where a line may break: before a sign between terms, and after a comma between entries. Round
/// brackets hold together unless they would not fit a line.
pub fn pieces(text: &str, width: usize) -> Vec<&str> {
    let (mut pieces, mut start, mut depth) = (Vec::new(), 0, 0);
    for (at, c) in text.char_indices() {
        depth += i32::from(c == '(') - i32::from(c == ')');
        let (before, after) = text.split_at(at);
        let signed = before.ends_with(' ') && (after.starts_with("+ ") || after.starts_with("- "));
        if (signed || before.ends_with(", "))
            && (depth - i32::from(c == '(') <= 0 || at - start > width / 2)
        {
            pieces.push(&text[std::mem::replace(&mut start, at)..at]);
        }
    }
    pieces.push(&text[start..]);
    pieces
}

/// Colours the numbers that are no exponents and no part of a name.
fn colored(text: &str) -> Line {
    let (mut line, mut previous, mut role) = (Line::default(), ' ', Role::Plain);
    for c in text.chars() {
        let goes_on = role == Role::Number && (c.is_ascii_digit() || c == '/');
        let starts = c.is_ascii_digit() && previous != '^' && !continues_name(previous);
        role = if goes_on || starts { Role::Number } else { Role::Plain };
        line.push(role, c.encode_utf8(&mut [0; 4]));
        previous = c;
    }
    line
}

/// Text of at most `width` characters, with its middle left out if need be.
pub fn squeezed(text: &str, width: usize, screen: Screen) -> String {
    let length = text.chars().count();
    if length <= width {
        return text.into();
    }
    let kept = width.saturating_sub(screen.ellipsis().width()) / 2;
    text.chars()
        .take(kept)
        .chain(screen.ellipsis().chars())
        .chain(text.chars().skip(length - kept))
        .collect()
}

/// A value as an expression, within the screen. With `lead`, its first term stands out.
pub fn expression(value: &Value, lead: bool, screen: Screen) -> Page {
    let (width, room) = (screen.width.max(20), screen.width.max(20) * screen.height.max(1));
    let (text, size) = match value {
        Value::Polynomial(polynomial) => {
            let mut budget = room as isize;
            let shown = polynomial.terms.iter().take_while(|(_, c)| {
                let fits = budget >= 0;
                budget -= 3 + c.bits() as isize / 4;
                fits
            });
            let start =
                Polynomial { ring: polynomial.ring.clone(), terms: shown.cloned().collect() };
            (start.to_string(), counted(polynomial.terms.len(), "term"))
        }
        _ => (
            value.start(room),
            value.length().map(|length| counted(length, "item")).unwrap_or_default(),
        ),
    };
    let ending = Line::of(Role::Faint, format!("{} {size}", screen.ellipsis()));
    let (mut page, mut rows) = (Page::default(), vec![Vec::<Line>::new()]);
    let used = |row: &[Line]| row.iter().map(Line::width).sum::<usize>();
    let pieces = pieces(&text, width);
    for (index, piece) in pieces.iter().enumerate() {
        // A number alone may fill the screen, but a long coefficient gets part of a line.
        let short = squeezed(
            piece,
            if pieces.len() == 1 { room } else { (room / 2).min(width - 2) },
            screen,
        );
        page.shortened |= short != *piece;
        let line = if lead && index == 0 { Line::of(Role::Lead, &short) } else { colored(&short) };
        let (last, Some(row)) = (rows.len() >= screen.height, rows.last_mut()) else { break };
        if row.is_empty() || used(row) + short.trim_end().width() <= width {
            row.push(line);
        } else if last {
            while row.len() > 1 && used(row) + ending.width() > width {
                row.pop();
            }
            row.push(ending);
            page.shortened = true;
            break;
        } else {
            rows.push(vec![
                Line::of(Role::Plain, if text.starts_with(['[', '<', '(']) { " " } else { "  " })
                    .then(line),
            ]);
        }
    }
    page.lines =
        rows.into_iter().map(|row| row.into_iter().fold(Line::default(), Line::then)).collect();
    page
}

/// Sentences, broken between words.
pub fn prose(text: &str, width: usize) -> Page {
    let mut page = Page::from(Line::default());
    for word in text.split_whitespace() {
        match page
            .lines
            .last_mut()
            .filter(|line| line.width() == 0 || line.width() + word.width() <= width)
        {
            Some(line) => line.push(Role::Plain, format!("{word} ")),
            None => page.push(Line::of(Role::Plain, format!("{word} "))),
        }
    }
    page
}

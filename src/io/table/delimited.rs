//! Text with tabs, semicolons, commas, bars or spaces between the cells.
//!
//! The `csv` crate is not used here: it cannot split at runs of spaces, and it takes a quote that
//! is never closed for one long cell, which would lose rows in silence.

use super::Sheet;
use crate::control::Control;
use crate::fault::{Cause, Outcome};

const SEPARATORS: [char; 4] = ['\t', ';', '|', ','];

/// A line that starts with `#`, unless that is a spreadsheet's error value or a column's header.
fn is_comment(line: &str, separator: char) -> bool {
    let Some(rest) = line.trim_start_matches(' ').strip_prefix('#') else { return false };
    let word = rest.split(|c: char| c == ' ' || SEPARATORS.contains(&c)).next().unwrap_or_default();
    let error_value = matches!(word, "N/A" | "N/B" | "N/D" | "NV")
        || (word.ends_with(['!', '?']) && !word.contains(char::is_lowercase));
    !error_value && (separator == ' ' || !rest.starts_with(separator))
}

/// The first separator that stands outside quotes in half of the lines, judged by the last ones,
/// since titles come first.
fn separator(text: &str) -> char {
    let lines: Vec<_> = text
        .lines()
        .rev()
        .map(str::trim)
        .filter(|line| !line.is_empty() && !is_comment(line, ','))
        .take(50)
        .collect();
    let separates = |line: &str, separator: char| {
        line.split('"').step_by(2).any(|outside| outside.contains(separator))
    };
    let count = |separator: char| lines.iter().filter(|line| separates(line, separator)).count();
    let usual = |separator: &char| {
        2 * count(*separator) >= lines.len().max(1)
            || (lines.len() < 9
                && lines.len() > 1
                && lines[..2].iter().all(|line| separates(line, *separator)))
    };
    SEPARATORS.into_iter().find(usual).unwrap_or(' ')
}

pub fn read(text: &str, sheet: &mut Sheet, control: &Control) -> Outcome<()> {
    // Excel may announce the separator in a first line `sep=;`.
    let announced = text
        .lines()
        .next()
        .and_then(|line| line.trim_matches('"').strip_prefix("sep=")?.parse::<char>().ok());
    let separator =
        announced.filter(|c| c.is_ascii() && *c != '"').unwrap_or_else(|| separator(text));
    sheet.separator = Some(separator);
    let is_padding =
        |c: char| c != '\n' && c.is_whitespace() && (c != separator || separator == ' ');
    let ends_cell =
        |c: char| c == '\n' || c == separator || (separator == ' ' && c.is_whitespace());
    let (mut rest, mut line) = (text, 0);
    while !rest.is_empty() {
        control.check()?;
        line += 1;
        let (whole, after) = rest.split_once('\n').unwrap_or((rest, ""));
        if whole.chars().all(is_padding)
            || is_comment(whole, separator)
            || (line == 1 && announced.is_some())
        {
            sheet
                .comments
                .extend(whole.trim().strip_prefix('#').map(|comment| (line, comment.into())));
            rest = after;
            continue;
        }
        for column in 0.. {
            rest = rest.trim_start_matches(is_padding);
            if separator == ' ' && (rest.is_empty() || rest.starts_with('\n')) {
                rest = rest.get(1..).unwrap_or_default();
                break;
            }
            let mut length = rest.find(ends_cell).unwrap_or(rest.len());
            if let Some(inside) = rest.strip_prefix('"') {
                let fault = |reason: &str| Cause::Data {
                    place: sheet.place_at(line, column),
                    reason: reason.into(),
                };
                let close =
                    closing_quote(inside).ok_or_else(|| fault("this quote is never closed"))?;
                length = close
                    + 2
                    + inside[close + 1..].find(ends_cell).unwrap_or(inside.len() - close - 1);
                let (quoted, stray) = (&inside[..close], rest[close + 2..length].trim());
                if !stray.is_empty() && quoted.contains('\n') {
                    return Err(fault("this quote is not closed in its cell").into());
                }
                sheet.push(
                    &if stray.is_empty() {
                        quoted.replace("\"\"", "\"")
                    } else {
                        rest[..length].into()
                    },
                    line,
                );
                line += quoted.matches('\n').count();
            } else {
                sheet.push(&rest[..length], line);
            }
            let mut after = rest[length..].chars();
            let end = after.next();
            rest = after.as_str();
            if end.is_none_or(|c| c == '\n') {
                break;
            }
        }
        sheet.end_row();
    }
    Ok(())
}

/// The position of the first quote that is not doubled.
fn closing_quote(text: &str) -> Option<usize> {
    let mut from = 0;
    loop {
        let at = from + text[from..].find('"')?;
        if !text[at + 1..].starts_with('"') {
            return Some(at);
        }
        from = at + 2;
    }
}

//! A row of units under the header.

use super::survey::Survey;
use crate::io::table::kinds::{Kind, is_one_of};
use crate::io::table::sheet::Form;

/// Units that take a prefix such as `k` or `m`.
const METRIC: [&str; 22] = [
    "m", "g", "s", "l", "L", "M", "mol", "K", "A", "V", "W", "J", "N", "Pa", "bar", "Hz", "Ω",
    "eV", "Wh", "Da", "S", "U",
];
const PREFIXES: [char; 10] = ['p', 'n', 'µ', 'μ', 'u', 'm', 'c', 'd', 'k', 'M'];
/// Other units, in any letter case.
const OTHERS: [&str; 38] = [
    "%", "°", "°C", "°F", "C", "F", "degC", "degF", "deg", "rad", "sec", "seconds", "min",
    "minutes", "h", "hr", "hrs", "hours", "d", "day", "days", "yr", "years", "rpm", "ppm", "ppb",
    "psi", "atm", "in", "ft", "lb", "wt%", "dB", "GPa", "GHz", "USD", "EUR", "percent",
];
/// What stands for a column that has no unit.
const NO_UNIT: [&str; 2] = ["unit", "units"];
const DASHES: [&str; 4] = ["-", "−", "–", "—"];

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Units {
    /// All in brackets, so that they can be nothing else.
    Bracketed,
    /// Known symbols or dashes, which could also be names, texts or missing values.
    Bare,
}

/// How `row` writes its units, if it holds nothing else, and one of them is above a number.
pub fn units(survey: &Survey, row: usize, below: usize) -> Option<Units> {
    if survey.sheet.filled(row).all(|column| is_dash(survey, row, column)) {
        return dashes(survey, row, below);
    }
    let mut units = Units::Bracketed;
    let mut is_above_number = false;
    for column in survey.sheet.filled(row) {
        let (text, form) = survey.sheet.entry(row, column);
        if is_one_of(text, &NO_UNIT) || DASHES.contains(&text) {
            continue;
        }
        if form == Form::Literal
            || matches!(survey.kind(row, column), Kind::Number | Kind::Generator)
        {
            return None;
        }
        if is_symbol(text) {
            units = Units::Bare;
        } else if !is_bracketed(text) {
            return None;
        }
        is_above_number |= survey.kind(below, column) == Kind::Number;
    }
    is_above_number.then_some(units)
}

fn is_dash(survey: &Survey, row: usize, column: usize) -> bool {
    let (text, form) = survey.sheet.entry(row, column);
    form != Form::Literal && DASHES.contains(&text)
}

/// Dashes alone say that the columns have no units, unless they are the low levels of a design.
fn dashes(survey: &Survey, row: usize, below: usize) -> Option<Units> {
    let sheet = survey.sheet;
    let is_above_number = |column| survey.kind(below, column) == Kind::Number;
    let has_plus = |column| (below..sheet.height()).any(|other| sheet.cell(other, column) == "+");
    let are_units = sheet.filled(row).any(is_above_number) && !sheet.filled(row).any(has_plus);
    are_units.then_some(Units::Bare)
}

/// Accountants write a negative number as `(5)`, and that is no unit.
fn is_bracketed(text: &str) -> bool {
    let inside = text.strip_prefix(['(', '[']).and_then(|rest| rest.strip_suffix([')', ']']));
    inside
        .is_some_and(|unit| unit == "-" || matches!(Kind::of_text(unit), Kind::Word | Kind::Empty))
}

/// Whether the text is a product of powers of known units, such as `kg/m^3` or `1/s`.
fn is_symbol(text: &str) -> bool {
    let is_exponent = |c: char| c.is_ascii_digit() || "^-²³⁻¹".contains(c);
    let mut factors = text.strip_prefix("1/").unwrap_or(text).split(['/', '*', '·', ' ']);
    factors.all(|factor| {
        let unit = factor.trim_end_matches(is_exponent);
        METRIC.contains(&unit)
            || unit.strip_prefix(PREFIXES).is_some_and(|base| METRIC.contains(&base))
            || is_one_of(unit, &OTHERS)
    })
}

#[test]
fn units_are_told_from_other_words() {
    let field = crate::field::Field::rationals();
    for (row, expected) in [
        ("(C),[furlongs]", Some(Units::Bracketed)),
        ("-,(min)", Some(Units::Bracketed)),
        ("°C,kg/m^3", Some(Units::Bare)),
        ("(5),(6)", None),
        ("low,high", None),
        ("-,-", Some(Units::Bare)),
        ("mg,3", None),
    ] {
        let sheet = crate::io::table::sheet::Sheet::of(&format!("{row}\n1,2"));
        assert_eq!(units(&Survey::new(&sheet, &field), 0, 1), expected, "{row}");
    }
}

//! A cell of a workbook as the text that was typed into it.

use crate::io::table::sheet::Form;
use crate::io::table::values::numbers::{SAFE_DIGITS, significant_digits};
use calamine::DataRef;
use std::borrow::Cow;

pub const LOST_FORMULA: &str = "#FORMULA WITHOUT A STORED VALUE";

/// From here on, a whole number has more digits than Excel keeps.
const LONG_INTEGER: f64 = 1e15;
/// From here on, not every whole number is a binary floating-point number.
const INEXACT_INTEGER: f64 = (1u64 << f64::MANTISSA_DIGITS) as f64;
/// A long number with fewer digits before its zeros is taken for a round one, as 6.02214076e23 is.
/// What Excel leaves of 10^18 + 1 looks so too, so it is read with a warning.
const SUSPECT_DIGITS: usize = 12;

/// A program that writes formulas may leave it to the spreadsheet to work them out.
pub fn is_stand_in(value: &DataRef, awaits_calculation: bool) -> bool {
    match value {
        DataRef::Empty => true,
        DataRef::Int(0) | DataRef::Float(0.0) => awaits_calculation,
        _ => false,
    }
}

/// For a number the text is the shortest decimal that gives the stored binary one, so 0.1 is 1/10.
pub fn typed_text<'a>(value: &'a DataRef) -> (Cow<'a, str>, Form) {
    match value {
        DataRef::Float(float) if may_have_lost_digits(*float) => {
            (format!("{float}, which the workbook has rounded").into(), Form::Lost)
        }
        DataRef::Float(float) if is_long_and_round(*float) => {
            (float.to_string().into(), Form::Round)
        }
        DataRef::Float(float) => (float.to_string().into(), Form::Bare),
        DataRef::Int(integer) => (integer.to_string().into(), Form::Bare),
        DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => {
            (text.into(), Form::Bare)
        }
        DataRef::SharedString(text) => ((*text).into(), Form::Bare),
        DataRef::Bool(truth) => (truth.to_string().into(), Form::Bare),
        DataRef::DateTime(_) => ("(a date)".into(), Form::Literal),
        DataRef::Error(error) => (error.to_string().into(), Form::Lost),
        DataRef::Empty => ("".into(), Form::Bare),
    }
}

fn is_long_and_round(number: f64) -> bool {
    number.abs() >= LONG_INTEGER && significant_digits(number) < SUSPECT_DIGITS
}

/// Excel sets the digits after the 15th to zero. Other programs keep as many as a binary number does.
fn may_have_lost_digits(number: f64) -> bool {
    if number.abs() < LONG_INTEGER {
        return false;
    }
    match significant_digits(number) {
        ..SUSPECT_DIGITS => false,
        SUSPECT_DIGITS..=SAFE_DIGITS => true,
        _ => number.abs() >= INEXACT_INTEGER,
    }
}

#[test]
fn lost_digits_are_noticed() {
    for lost in [1234567890123450.0, -1234567890123450000.0, 1234567890123400000.0, 2f64.powi(60)] {
        assert!(may_have_lost_digits(lost), "{lost}");
    }
    for whole in [999999999999999.0, 1234567890123456.0, 1e20, 6.02214076e23, 0.1234567890123456] {
        assert!(!may_have_lost_digits(whole), "{whole}");
    }
}

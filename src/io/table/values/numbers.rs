//! One cell as an exact number.

use crate::error::Error;
use crate::fault::clipped;
use crate::field::Field;
use crate::io::table::kinds::looks_numeric;
use crate::number::Number;
use crate::value::{Value, quoted};
use std::borrow::Cow;

/// The largest power of ten in a cell. More is no measurement, and would take long to work out.
const MAX_EXPONENT_DIGITS: usize = 4;
/// A decimal of up to so many digits is given back by the binary number that is nearest to it.
pub const SAFE_DIGITS: usize = f64::DIGITS as usize;
/// The length of a mantissa in NumPy's default format, `%.18e`, with its point.
const NUMPY_MANTISSA: usize = 20;
/// Below this, NumPy's 19 digits spell a whole number exactly.
const NUMPY_EXACT: f64 = 1e19;

/// A mark that cannot be taken for the decimal one in a file.
#[derive(Clone, Copy)]
pub struct Doubt {
    mark: char,
    reason: &'static str,
}

impl Doubt {
    /// The doubt that a file's cells leave, if any.
    pub fn of<'a>(
        cells: impl Iterator<Item = &'a str> + Clone,
        separator: Option<char>,
    ) -> Option<Self> {
        let with = |mark: char| {
            cells.clone().filter(move |cell| {
                cell.contains(mark) && cell.matches(['.', ',']).count() == 1 && looks_numeric(cell)
            })
        };
        let has_commas = with(',').next().is_some();
        if has_commas && with('.').next().is_some() {
            let reason = "has a comma, but other cells have a decimal point";
            return Some(Self { mark: ',', reason });
        }
        // Semicolons go with decimal commas, and every other separator with decimal points.
        let mark = if separator == Some(';') { '.' } else { ',' };
        let is_settled = (mark == '.' || has_commas) && !with(mark).all(could_be_thousands);
        let reason = "is ambiguous: its mark may be for decimals or for thousands";
        (!is_settled).then_some(Self { mark, reason })
    }
}

/// `1,234` or `1.234` may be a decimal or a thousand.
fn could_be_thousands(cell: &str) -> bool {
    let groups = cell.trim_start_matches(['-', '+', '−']).split_once([',', '.']);
    groups.is_some_and(|(before, after)| {
        (1..=3).contains(&before.len())
            && !before.starts_with('0')
            && after.len() == 3
            && after.parse::<u16>().is_ok()
    })
}

/// The number of digits in the shortest decimal that gives this binary number.
pub fn significant_digits(binary: f64) -> usize {
    let shortest = format!("{binary:e}");
    shortest.bytes().take_while(|&byte| byte != b'e').filter(u8::is_ascii_digit).count()
}

/// NumPy writes a binary number with 19 digits, so 0.1 becomes `1.000000000000000056e-01`. Such a
/// text stands for the shortest decimal with the same binary value.
fn without_binary_noise(cell: &str) -> Option<String> {
    let (mantissa, _) = cell.trim_start_matches(['-', '+']).split_once(['e', 'E'])?;
    if mantissa.len() != NUMPY_MANTISSA {
        return None;
    }
    let binary: f64 = cell.parse().ok()?;
    if !format!("{:.18e}", binary.abs()).starts_with(mantissa) {
        return None;
    }
    // A whole number such as 2^60 is spelled exactly, and comes from no short decimal.
    let is_long_integer = binary.fract() == 0.0
        && binary.abs() < NUMPY_EXACT
        && significant_digits(binary) > SAFE_DIGITS;
    (!is_long_integer).then(|| format!("{binary:e}"))
}

fn has_long_exponent(text: &str) -> bool {
    text.split(['e', 'E']).skip(1).any(|exponent| {
        let digits = exponent.trim_start_matches(['-', '+', '0']).bytes();
        digits.take_while(u8::is_ascii_digit).count() > MAX_EXPONENT_DIGITS
    })
}

/// Why a cell is no number.
pub enum NoNumber {
    Empty,
    Text,
    LongExponent,
    DividesByZero,
    Doubtful(Doubt),
    TooManyBits(Field),
}

impl NoNumber {
    pub fn explain(&self, cell: &str) -> String {
        let shown = quoted(&clipped(cell, 60));
        match self {
            Self::Empty => "the cell is empty".into(),
            Self::Text => format!("{shown} is not a number"),
            Self::LongExponent => {
                format!("{shown} has an exponent of more than {MAX_EXPONENT_DIGITS} digits")
            }
            Self::DividesByZero => format!("{shown} divides by zero"),
            Self::Doubtful(doubt) => format!("{shown} {}", doubt.reason),
            Self::TooManyBits(field) => format!("{shown} has too many bits for {field}"),
        }
    }
}

pub fn read(cell: &str, doubt: Option<Doubt>, field: &Field) -> Result<Value, NoNumber> {
    if let Ok(small) = cell.parse::<i64>() {
        return Ok(Value::Number(small.into()));
    }
    if cell.is_empty() {
        return Err(NoNumber::Empty);
    }
    if let Some(integer) = Number::from_bits(cell) {
        return Value::bits(field, integer).map_err(|_| NoNumber::TooManyBits(field.clone()));
    }
    if cell.starts_with(char::is_alphabetic) {
        return element(cell, field);
    }
    let mut text = Cow::from(cell);
    if cell.contains(['−', ',']) {
        text = cell.replace('−', "-").replace(',', ".").into();
    }
    if let Some(shortest) = without_binary_noise(&text) {
        text = shortest.into();
    }
    if has_long_exponent(&text) && looks_numeric(cell) {
        return Err(NoNumber::LongExponent);
    }
    match text.parse::<Number>() {
        Ok(number) => match doubt {
            Some(doubt) if cell.contains(doubt.mark) => Err(NoNumber::Doubtful(doubt)),
            _ => Ok(Value::Number(number)),
        },
        Err(Error::DivisionByZero) => Err(NoNumber::DividesByZero),
        Err(_) => element(cell, field),
    }
}

fn element(cell: &str, field: &Field) -> Result<Value, NoNumber> {
    let element = field.parse_element(cell).ok_or(NoNumber::Text)?;
    Ok(Value::element(field, element))
}

#[test]
fn cells_are_exact_numbers() {
    for (cell, expected) in [
        ("1.000000000000000056e-01", "0.1"),
        ("-6.022140759999999870e+23", "-6.02214076e23"),
        ("1.000000000000000016E+100", "1e100"),
        ("1.234567890123000064e+18", "1234567890123000000"),
        ("1.152921504606846976e+18", "1152921504606846976"),
        ("1.000000000000000001e+00", "1.000000000000000001"),
        ("−1,5", "-3/2"),
        ("0x63", "99"),
        ("0b0110", "6"),
    ] {
        let value = read(cell, None, &Field::rationals()).ok();
        let expected: Number = expected.parse().unwrap();
        assert!(matches!(value, Some(Value::Number(number)) if number == expected), "{cell}");
    }
}

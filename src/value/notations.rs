//! How numbers were written, where that shows that a finite field would spoil them.
//!
//! A number is just its value, so it cannot tell. A table and a session keep a sample of such
//! numbers instead, and look for them among those that enter a field.

use crate::fault::{Fault, clipped};
use crate::field::Field;
use crate::message::Message;
use crate::number::Number;
use rustc_hash::FxHashMap;

/// The most characters of a number that a warning shows.
const SHOWN: usize = 40;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Notation {
    /// `0.12` in a file is nearly always a measurement, and no residue.
    Decimal,
    /// `0x63` or `0b11` stands for several bits, of which F2 keeps the lowest.
    Bits,
}

impl Notation {
    /// The notation of a number that was written as `text`, if it is one of these.
    pub fn of(text: &str, number: &Number) -> Option<Self> {
        if !number.is_integer() {
            return (!text.contains('/')).then_some(Self::Decimal);
        }
        let has_prefix = matches!(text.as_bytes(), [b'0', b'x' | b'X' | b'b' | b'B', ..]);
        (has_prefix && *number > Number::ONE).then_some(Self::Bits)
    }
}

#[derive(Clone, Debug)]
struct Written {
    number: Number,
    notation: Notation,
    text: String,
    /// Its cell, if it is from a file.
    place: Option<String>,
}

#[derive(Clone, Debug, Default)]
pub struct Notations(FxHashMap<Number, Vec<Written>>);

impl Notations {
    /// So many numbers of a column are kept.
    pub const SAMPLE: usize = 64;
    /// Equal decimals of several cells are told apart, up to so many.
    const MOST_EQUAL: usize = 64;

    pub fn len(&self) -> usize {
        self.0.len()
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn has(&self, number: &Number) -> bool {
        self.0.contains_key(number)
    }

    pub fn insert(
        &mut self,
        number: &Number,
        notation: Notation,
        text: &str,
        place: Option<String>,
    ) {
        let equals = self.0.entry(number.clone()).or_default();
        if equals.len() < Self::MOST_EQUAL {
            equals.push(Written {
                number: number.clone(),
                notation,
                text: clipped(text, SHOWN),
                place,
            });
        }
    }

    /// The warning for a number that enters a finite field, if it is one of these and is spoilt.
    pub fn warning(&self, number: &Number, field: &Field) -> Option<Fault> {
        let is_spoilt = |written: &&Written| match written.notation {
            // A 1/2 that was typed is not the 0.5 of some cell.
            Notation::Decimal => written.number.is_copy_of(number),
            Notation::Bits => field.size() == Some(Number::from(2)),
        };
        let Written { notation, text, place, .. } = self.0.get(number)?.iter().find(is_spoilt)?;
        // A number that is not in the field is an error, which needs no warning.
        let element = super::Value::element(field, field.embed(number).ok()?);
        let warning = match notation {
            Notation::Decimal => Fault::invalid(format!(
                "the decimal {text} becomes {element} in {field}"
            ))
            .help(
                Message::from("a finite field keeps neither size nor order; for measurements use ")
                    .field("Q")
                    .words(", or turn them into levels first"),
            ),
            Notation::Bits => Fault::invalid(format!(
                "{text} becomes {element} in F2, which keeps only its lowest bit"
            ))
            .help(
                Message::from("give a list of values for each bit, or use a field such as ")
                    .field("GF(2^8)"),
            ),
        };
        Some(match place {
            Some(place) => warning.in_data(place.clone()),
            None => warning,
        })
    }
}

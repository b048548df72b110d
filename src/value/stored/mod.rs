//! A value as bytes, with the work that went into it. Unlike a saved session, it is not computed again.
//!
//! The bytes are `bm`, the version, the value, and the CRC-32 of all that, lowest byte first. A value
//! is its [`Kind`] and then its parts, in the order in which `writer.rs` lists them. A count is in
//! LEB128, and a list is its length and then its entries. What version 1 wrote must always be read:
//! `tests/fixtures/value-1.bin` holds a value of every kind.
//!
//! The sum finds damage. Bytes that are made to have the right sum are checked too: the reader gives
//! only values that keep the invariants of their types. It does not compute a result again, so the
//! numbers in one from a stranger may be wrong. `verify` tells.

mod cursor;
mod reader;
mod writer;

use crate::control::Control;
use crate::error::Error;
use crate::fault::{Cause, Fault, Outcome};
use crate::ideal::Algorithm;
use crate::poly::TermOrder;
use crate::value::{Value, View};

const MAGIC: &[u8] = b"bm";
const VERSION: u8 = 1;

/// The kinds of values. Each is written as its number, which is its place in [`KINDS`].
#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Bool,
    Number,
    Element,
    Text,
    Polynomial,
    Tuple,
    List,
    Range,
    Family,
    Products,
    Point,
    Points,
    Lower,
    Matrix,
    Betti,
    Table,
    Transitions,
    Order,
    Result,
    Approximation,
    View,
    Diagram,
    Plot,
}

// A choice is written as its place in one of these lists, so they may only grow at their ends.
#[rustfmt::skip]
const KINDS: [Kind; 23] = [
    Kind::Bool, Kind::Number, Kind::Element, Kind::Text, Kind::Polynomial, Kind::Tuple, Kind::List,
    Kind::Range, Kind::Family, Kind::Products, Kind::Point, Kind::Points, Kind::Lower, Kind::Matrix,
    Kind::Betti, Kind::Table, Kind::Transitions, Kind::Order, Kind::Result, Kind::Approximation,
    Kind::View, Kind::Diagram, Kind::Plot,
];
const ALGORITHMS: [Algorithm; 4] =
    [Algorithm::Fastest, Algorithm::Bm, Algorithm::Spbm, Algorithm::Gpbm];
const VIEWS: [View; 3] = [View::Seed, View::Stats, View::Explanation];
const NAMED_ORDERS: [TermOrder; 4] =
    [TermOrder::LEX, TermOrder::INLEX, TermOrder::TDINLEX, TermOrder::TDLEX];

/// The count that starts a term order.
const NAMED_ORDER: usize = 0;
const WEIGHTS: usize = 1;
const MATRIX_ORDER: usize = 2;

/// The word that starts a number. For a small integer, its lowest bit is 0 and the rest is the
/// integer in zigzag form: 0, -1, 1, -2, ... Otherwise it is this, and the two parts follow.
const FRACTION: u64 = 1;

pub fn to_bytes(value: &Value, control: &Control) -> Outcome<Vec<u8>> {
    let mut writer = writer::Writer { out: [MAGIC, &[VERSION]].concat(), control };
    writer.value(value)?;
    let mut bytes = writer.out;
    bytes.extend(crc32fast::hash(&bytes).to_le_bytes());
    Ok(bytes)
}

pub fn from_bytes(bytes: &[u8], control: &Control) -> Outcome<Value> {
    let Some((&version, _)) = bytes.strip_prefix(MAGIC).and_then(<[u8]>::split_first) else {
        return Err(Fault::invalid("these bytes are no stored value of bm"));
    };
    if version > VERSION {
        let fault = Fault::invalid(format!(
            "this value is stored in format {version}, and this bm reads formats up to {VERSION}"
        ));
        return Err(fault.help("open it with a newer bm"));
    }
    let (summed, sum) = bytes.split_last_chunk().ok_or_else(damaged)?;
    if crc32fast::hash(summed) != u32::from_le_bytes(*sum) {
        return Err(damaged().into());
    }
    let body = summed.get(MAGIC.len() + 1..).ok_or_else(damaged)?;
    if version != VERSION {
        return Err(damaged().into());
    }
    reader::Reader::new(body, control).whole().map_err(as_damage)
}

/// What a constructor has refused is damage, unless the work was stopped.
fn as_damage(fault: Fault) -> Fault {
    let reason = match fault.cause() {
        Cause::Math(Error::Interrupted | Error::OutOfMemory { .. }) => return fault,
        Cause::Math(error) if *error == damaged() => return fault,
        Cause::Math(Error::Unverified(reason)) => reason.clone(),
        cause => cause.to_string(),
    };
    Error::Invalid(format!("{}: {reason}", damaged())).into()
}

fn damaged() -> Error {
    Error::Invalid("this stored value is damaged".into())
}

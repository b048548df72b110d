//! A value as bytes, with the work that went into it. Unlike a saved session, it is not computed again.
//!
//! The bytes are `bm`, the version, the value, and the CRC-32 of all that, lowest byte first. A value
//! is its [`Tag`] and then its parts, in the order in which `writer.rs` or its kind lists them. A count is in
//! LEB128, and a list is its length and then its entries. What version 1 wrote must always be read:
//! `tests/fixtures/value-1.bin` holds a value of every kind.
//!
//! The sum finds damage. Bytes that are made to have the right sum are checked too: the reader gives
//! only values that keep the invariants of their types. It does not compute a result again, so the
//! numbers in one from a stranger may be wrong. `verify` tells.

mod cursor;
mod reader;
mod writer;

pub use reader::{Reader, Restore};
pub use writer::Writer;

use crate::control::Control;
use crate::error::Error;
use crate::fault::{Cause, Fault, Outcome};
use crate::ideal::Algorithm;
use crate::poly::TermOrder;
use crate::value::{Tag, Value};

const MAGIC: &[u8] = b"bm";
/// The latest format. A value is written in the earliest that has all its tags.
const VERSION: u8 = Tag::ALL[Tag::ALL.len() - 1].format();

// A choice is written as its place in one of these lists, so they may only grow at their ends.
const ALGORITHMS: [Algorithm; 4] =
    [Algorithm::Fastest, Algorithm::Bm, Algorithm::Spbm, Algorithm::Gpbm];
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
    written(value, Times::Kept, control)
}

/// Bytes that are the same in every run, for a seeded fuzzer.
#[cfg(test)]
pub fn to_timeless_bytes(value: &Value, control: &Control) -> Outcome<Vec<u8>> {
    written(value, Times::Zero, control)
}

/// What is written for the times in a result's statistics.
#[derive(Clone, Copy)]
enum Times {
    Kept,
    #[cfg(test)]
    Zero,
}

fn written(value: &Value, times: Times, control: &Control) -> Outcome<Vec<u8>> {
    let mut writer = Writer { out: [MAGIC, &[0]].concat(), format: 1, times, control };
    writer.value(value)?;
    let mut bytes = writer.out;
    bytes[MAGIC.len()] = writer.format;
    bytes.extend(crc32fast::hash(&bytes).to_le_bytes());
    Ok(bytes)
}

pub fn from_bytes(bytes: &[u8], restore: Restore, control: &Control) -> Outcome<Value> {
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
    if version == 0 {
        return Err(damaged().into());
    }
    Reader::new(body, restore, control).whole().map_err(as_damage)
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

pub fn damaged() -> Error {
    Error::Invalid("this stored value is damaged".into())
}

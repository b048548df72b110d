//! How deep calls and scripts are nested, and how much of the stack that takes.
//!
//! A count of calls cannot protect the stack alone, since one call takes as much as its body nests,
//! and more in an unoptimised build. So the stack is measured too, by the address of a local.

use crate::fault::{Fault, Outcome};
use std::path::PathBuf;

/// The most stack that is kept for the innermost body or script, and for the mathematics that it calls.
const MOST_RESERVE: usize = 16 << 20;
/// The stack that a level of brackets may take to parse or to evaluate, with an operator of each
/// precedence, in an unoptimised build.
const LEVEL: usize = 48 << 10;

#[derive(Clone, Debug)]
pub struct Nesting {
    /// The calls of the user's functions that have begun and not ended.
    pub calls: usize,
    /// The scripts that `run` has entered and not left.
    pub scripts: Vec<PathBuf>,
    /// The levels of brackets that one body or script has stack for.
    pub levels: usize,
    stack_start: usize,
    /// The stack that open calls and scripts may take.
    stack_room: usize,
}

impl Nesting {
    /// No nesting, near the start of a stack of so many bytes.
    pub fn start(stack_size: usize) -> Self {
        let reserve = (stack_size / 2).min(MOST_RESERVE);
        Self {
            calls: 0,
            scripts: Vec::new(),
            levels: reserve / LEVEL,
            stack_start: stack_position(),
            stack_room: stack_size - reserve,
        }
    }

    pub fn check_stack(&self) -> Outcome<()> {
        if self.stack_start.abs_diff(stack_position()) > self.stack_room {
            return Err(Fault::too_large("these calls nest too deep, with the brackets in them"));
        }
        Ok(())
    }
}

#[inline(never)]
fn stack_position() -> usize {
    let marker = 0u8;
    std::ptr::from_ref(std::hint::black_box(&marker)).addr()
}

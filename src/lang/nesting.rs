//! How deep calls and scripts are nested, and how much of the stack that takes.
//!
//! A count of calls cannot protect the stack alone, since one call takes as much as its body nests,
//! and more in an unoptimised build. So the stack is measured too, by the address of a local.

use crate::fault::{Fault, Outcome};
use std::path::PathBuf;

#[derive(Clone, Debug)]
pub struct Nesting {
    /// The calls of the user's functions that have begun and not ended.
    pub calls: usize,
    /// The scripts that `run` has entered and not left.
    pub scripts: Vec<PathBuf>,
    stack_start: usize,
    /// The stack that open calls and scripts may take. The rest is for one more body or script,
    /// which the parser lets nest only so deep, and for the mathematics that it calls.
    stack_room: usize,
}

impl Nesting {
    /// No nesting, near the start of a stack of so many bytes.
    pub fn start(stack_size: usize) -> Self {
        let stack_room = stack_size / 4 * 3;
        Self { calls: 0, scripts: Vec::new(), stack_start: stack_position(), stack_room }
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

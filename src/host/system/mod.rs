//! The default host: this process and its machine.

pub mod memory;

//! The default host: this process and its machine.

#[cfg(feature = "lang")]
mod disk;
pub mod memory;
#[cfg(feature = "lang")]
mod threads;

#[cfg(feature = "lang")]
pub use disk::{Disk, StreamFailure};
#[cfg(feature = "lang")]
pub use threads::{Pool, keep_work_on_this_thread};

use std::hash::{BuildHasher, RandomState};
use std::sync::LazyLock;
use std::time::{Duration, Instant};

/// Whether there is an operating system. Without one, `std` panics when it is asked for the time.
pub const EXISTS: bool = !cfg!(all(target_family = "wasm", target_os = "unknown"));

pub struct System;

impl super::Host for System {}

pub fn now() -> Duration {
    static START: LazyLock<Instant> = LazyLock::new(Instant::now);
    if EXISTS { START.elapsed() } else { Duration::ZERO }
}

pub fn total_memory() -> Option<u64> {
    static TOTAL: LazyLock<Option<u64>> = LazyLock::new(memory::available);
    *TOTAL
}

pub fn seed() -> u64 {
    RandomState::new().hash_one(0)
}

/// Whether the user has turned off the kernels for this processor.
#[cfg(target_arch = "x86_64")]
pub fn wants_portable_kernels() -> bool {
    std::env::var_os("BM_PORTABLE").is_some()
}

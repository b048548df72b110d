//! The memory limit for work that grows step by step, which no estimate refuses.

use crate::control::Control;
use crate::error::Result;
use std::sync::atomic::{AtomicU64, Ordering};

/// Work that has grown by less than this may go on, however much the process holds.
const UNNOTICED_GROWTH: u64 = 16 << 20;
/// The program itself and its allocator's slack, which do not count against the limit.
const OVERHEAD: u64 = 32 << 20;

/// Holds the memory of the process against the limit of a [`Control`], during one piece of work.
#[derive(Debug)]
pub struct MemoryWatch {
    /// The least memory that the process has been seen to hold.
    least_resident: AtomicU64,
    counts_only_growth: bool,
}

impl MemoryWatch {
    /// Counts all that the process holds.
    ///
    /// ```
    /// bm::lang::MemoryWatch::of_process().check(&bm::Control::default())?;
    /// # Ok::<(), bm::Error>(())
    /// ```
    pub fn of_process() -> Self {
        Self { least_resident: AtomicU64::new(u64::MAX), counts_only_growth: false }
    }

    /// Counts what the process has gained since the first check, for a host with data of its own.
    ///
    /// ```
    /// bm::lang::MemoryWatch::of_growth().check(&bm::Control::default().with_max_memory(1))?;
    /// # Ok::<(), bm::Error>(())
    /// ```
    pub fn of_growth() -> Self {
        Self { counts_only_growth: true, ..Self::of_process() }
    }

    /// An error if the process has grown, and is 32 MB past the limit.
    ///
    /// ```
    /// let control = bm::Control::default().with_max_memory(1 << 20);
    /// let watch = bm::lang::MemoryWatch::of_growth();
    /// watch.check(&control)?;
    /// let held = std::hint::black_box(vec![1u8; 100 << 20]);
    /// assert!(matches!(watch.check(&control), Err(bm::Error::OutOfMemory { .. })));
    /// # Ok::<(), bm::Error>(())
    /// ```
    pub fn check(&self, control: &Control) -> Result<()> {
        let Some(resident) = control.host().used_memory() else { return Ok(()) };
        let least = self.least_resident.fetch_min(resident, Ordering::Relaxed);
        let growth = resident.saturating_sub(least);
        if growth < UNNOTICED_GROWTH {
            return Ok(());
        }
        let (held, what) = if self.counts_only_growth {
            (growth, "this work")
        } else {
            (resident, "this work, with what the session holds,")
        };
        control.reserve(held.saturating_sub(OVERHEAD) as f64, || what.into())
    }
}

//! What bm asks of the world around it. `system` has the default answers, and is the only part of
//! the library that calls the operating system.

#[cfg(feature = "lang")]
mod files;
pub mod system;

#[cfg(feature = "lang")]
pub use files::Files;

use std::time::Duration;

/// The stack of the threads that a session starts. Only the pages that are used take memory.
const OWN_STACK: usize = 64 << 20;
/// The least stack that Rust gives a main thread, as on Windows and in WebAssembly.
const CALLERS_STACK: usize = 1 << 20;

/// The clock, the memory, the seeds, the threads and the files that work runs with. Hand one in with
/// [`Control::with_host`](crate::Control::with_host).
///
/// Each method has a default, which asks the operating system. On `wasm32-unknown-unknown` there is
/// none: by default the clock stands still, each start gives the same seeds, and there are no threads
/// and no files.
///
/// ```
/// use bm::{Algorithm, Control, Field, Host, PointSet, TermOrder};
/// use std::{sync::Arc, time::Duration};
///
/// /// A small machine whose clock has stopped.
/// struct Toy;
///
/// impl Host for Toy {
///     fn now(&self) -> Duration {
///         Duration::ZERO
///     }
///
///     fn total_memory(&self) -> Option<u64> {
///         Some(10 << 20)
///     }
/// }
///
/// let (field, control) = (Field::finite(32003)?, Control::default().with_host(Arc::new(Toy)));
/// let points = PointSet::random(&field, 50, 2, 1, &control)?;
/// let ideal = Algorithm::Bm.run(&points, &TermOrder::LEX, &control)?;
/// assert_eq!(ideal.statistics().time, Duration::ZERO);
/// assert!(PointSet::random(&field, 10_000_000, 2, 1, &control).is_err());
/// # Ok::<(), bm::Error>(())
/// ```
pub trait Host: Send + Sync {
    /// The time since some fixed moment. It times the work, and paces
    /// [`Control::with_watch`](crate::Control::with_watch).
    fn now(&self) -> Duration {
        system::now()
    }

    /// The bytes that the process may use, if that is known. Four fifths of it are the default limit.
    fn total_memory(&self) -> Option<u64> {
        system::total_memory()
    }

    /// The bytes that the process holds now, if that is known. A `MemoryWatch` asks for it.
    fn used_memory(&self) -> Option<u64> {
        system::memory::resident()
    }

    /// A new seed at each call, for a script that calls `random` without one.
    fn seed(&self) -> u64 {
        system::seed()
    }

    /// Whether a session may start threads. If not, it runs *inline*, on the caller's thread.
    ///
    /// To keep all work there, the session makes that thread a `rayon` pool of one, for as long as
    /// the thread lives. A thread that is in a pool already stays in it, and shares the work with it.
    fn has_threads(&self) -> bool {
        system::EXISTS
    }

    /// The bytes of stack that a script may use. With threads, each gets so much, by default 64 MB.
    /// Inline, the caller must have so much left, by default 1 MB.
    ///
    /// A smaller stack lowers the depth to which calls and brackets may nest. Give at least 1 MB,
    /// where brackets nest 10 deep. From 19 MB they nest 200 deep, which is the most.
    fn stack_size(&self) -> usize {
        if self.has_threads() { OWN_STACK } else { CALLERS_STACK }
    }

    /// The files that scripts read and write, by default those of the process.
    #[cfg(feature = "lang")]
    fn files(&self) -> &dyn Files {
        &system::Disk
    }
}

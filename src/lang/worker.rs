//! Running work on threads of its own, while the caller's thread watches.
//!
//! Work is asked to stop through its [`Control`]. If it is deep in one large operation and does
//! not, it is left behind, and ends at its next look at the control.

use super::Diagnostic;
use crate::control::Control;
use crate::error::{Error, Result};
use crate::fault::{Cause, Fault};
use rayon_core::{ThreadPool, ThreadPoolBuilder};
use std::any::Any;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

/// The stack of each thread. Only the pages that are used take memory.
pub const STACK: usize = 64 << 20;
/// How often the work is watched.
const TICK: Duration = Duration::from_millis(50);
/// How long work has to stop by itself.
const GRACE: Duration = Duration::from_millis(400);

/// Threads for one piece of work after another, for a program that must outlive that work.
///
/// A panic comes back as an error, and cancelled work is not waited for long. The threads start on
/// first use and end with this value. A forked process starts its own.
#[derive(Debug, Default)]
pub struct Workers {
    threads: usize,
    /// The pool, and the process that started it.
    started: Option<(ThreadPool, u32)>,
}

impl Workers {
    /// So many threads, or one on each core for 0.
    ///
    /// ```
    /// assert_eq!(bm::lang::Workers::new(2).threads(), 2);
    /// ```
    pub fn new(threads: usize) -> Self {
        Self { threads, started: None }
    }

    /// The number that was asked for.
    ///
    /// ```
    /// assert_eq!(bm::lang::Workers::default().threads(), 0);
    /// ```
    pub fn threads(&self) -> usize {
        self.threads
    }

    /// Does `work`, and meanwhile calls `watch` 20 times a second on the caller's thread. An error
    /// of `watch` cancels `control`. This returns within about half a second of a cancellation.
    ///
    /// ```
    /// let (mut workers, control) = (bm::lang::Workers::new(1), bm::Control::default());
    /// assert_eq!(workers.run(&control, || Ok(()), || Ok(6 * 7))?, 42);
    /// let failed = workers.run::<()>(&control, || Ok(()), || panic!("a bug"));
    /// assert_eq!(failed.unwrap_err().to_string(), "internal error: a bug");
    /// # Ok::<(), bm::lang::Diagnostic>(())
    /// ```
    pub fn run<T: Send + 'static>(
        &mut self,
        control: &Control,
        mut watch: impl FnMut() -> Result<()>,
        work: impl FnOnce() -> Result<T, Diagnostic> + Send + 'static,
    ) -> Result<T, Diagnostic> {
        let (sender, receiver) = mpsc::channel();
        // Work that starts inside the pool shares out short jobs much sooner.
        self.pool()?.spawn(move || {
            let outcome = catch_unwind(AssertUnwindSafe(work));
            // If the work was left behind, nobody waits for it.
            let _ = sender.send(outcome.unwrap_or_else(|panic| Err(internal(&*panic))));
        });

        let reason: Error = loop {
            match receiver.recv_timeout(TICK) {
                Ok(outcome) => return outcome,
                Err(RecvTimeoutError::Timeout) => {}
                Err(RecvTimeoutError::Disconnected) => unreachable!("work sends its outcome"),
            }
            if let Err(reason) = control.check().and_then(|()| watch()) {
                break reason;
            }
        };
        control.cancel();
        // Work that is left behind must not hold up the next.
        self.release();
        match receiver.recv_timeout(GRACE) {
            Ok(Ok(finished)) => Ok(finished),
            _ => Err(reason.into()),
        }
    }

    fn pool(&mut self) -> Result<&ThreadPool, Diagnostic> {
        let process = std::process::id();
        if self.started.as_ref().is_none_or(|(_, owner)| *owner != process) {
            self.release();
            let builder = ThreadPoolBuilder::new().num_threads(self.threads).stack_size(STACK);
            let pool = builder.start_handler(|_| widen_heap()).build();
            let pool = pool.map_err(|error| Diagnostic::error(Cause::Threads(error).into()))?;
            self.started = Some((pool, process));
        }
        Ok(&self.started.as_ref().expect("the pool has just been checked").0)
    }

    fn release(&mut self) {
        if let Some((pool, owner)) = self.started.take()
            && owner != std::process::id()
        {
            // A fork copies no threads, and the locks that they held stay locked.
            std::mem::forget(pool);
        }
    }
}

impl Drop for Workers {
    fn drop(&mut self) {
        self.release();
    }
}

/// glibc grows a thread's heap by a system call for every few pages, unless it has seen a large block
/// freed. The first block here shows it one, and the second leaves the room. Neither is touched.
fn widen_heap() {
    const LARGE_BLOCK: usize = 16 << 20;
    for _ in 0..2 {
        drop(std::hint::black_box(Vec::<u8>::with_capacity(LARGE_BLOCK)));
    }
}

fn internal(panic: &(dyn Any + Send)) -> Diagnostic {
    let message = if let Some(message) = panic.downcast_ref::<&str>() {
        message
    } else if let Some(message) = panic.downcast_ref::<String>() {
        message.as_str()
    } else {
        "unknown"
    };
    let fault = Fault::from(Cause::Internal(message.into()));
    Diagnostic::error(fault.help("this is a bug in bm; please report it with the input"))
}

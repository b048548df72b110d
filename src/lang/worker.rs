//! Running work on threads of its own, while the caller's thread watches.
//!
//! Work is asked to stop through its [`Control`]. If it is deep in one large operation and does
//! not, it is left behind, and ends at its next look at the control.

use super::Diagnostic;
use crate::control::{Control, TICK};
use crate::error::{Error, Result};
use crate::fault::{Cause, Fault};
use crate::host::system::{Pool, keep_work_on_this_thread};
use rayon_core::ThreadPoolBuildError;
use std::any::Any;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

/// How long work has to stop by itself.
const GRACE: Duration = Duration::from_millis(400);

/// Threads for one piece of work after another, for a program that must outlive that work.
///
/// A panic comes back as an error, and cancelled work is not waited for long. The threads start on
/// first use and end with this value. A forked process starts its own.
#[derive(Debug, Default)]
pub struct Workers {
    threads: usize,
    started: Option<Pool>,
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
    /// If the host of `control` has no threads, the work is done on the caller's, and `watch` is not
    /// called. [`Control::with_watch`] can watch it there.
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
        if !control.host().has_threads() {
            keep_work_on_this_thread().map_err(no_threads)?;
            return guarded(work);
        }
        let (sender, receiver) = mpsc::channel();
        // Work that starts inside the pool shares out short jobs much sooner.
        self.pool(control.host().stack_size())?.spawn(move || {
            // If the work was left behind, nobody waits for it.
            let _ = sender.send(guarded(work));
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
        self.started = None;
        match receiver.recv_timeout(GRACE) {
            Ok(Ok(finished)) => Ok(finished),
            _ => Err(reason.into()),
        }
    }

    fn pool(&mut self, stack_size: usize) -> Result<&Pool, Diagnostic> {
        let pool = match self.started.take() {
            Some(pool) if pool.serves(stack_size) => pool,
            _ => Pool::start(self.threads, stack_size).map_err(no_threads)?,
        };
        Ok(self.started.insert(pool))
    }
}

fn no_threads(error: ThreadPoolBuildError) -> Diagnostic {
    Diagnostic::error(Cause::Threads(error).into())
}

/// Does the work, and turns a panic into an error.
fn guarded<T>(work: impl FnOnce() -> Result<T, Diagnostic>) -> Result<T, Diagnostic> {
    catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|panic| Err(internal(&*panic)))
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

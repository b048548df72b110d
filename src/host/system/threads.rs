//! The threads that `rayon` shares work between.

use rayon_core::{ThreadPool, ThreadPoolBuildError, ThreadPoolBuilder};

/// Threads, which end with this value once their work is done.
#[derive(Debug)]
pub struct Pool {
    /// `None` only while the pool is dropped.
    threads: Option<ThreadPool>,
    stack_size: usize,
    /// The process that started them.
    process: u32,
}

impl Pool {
    /// So many threads, or one on each core for 0.
    pub fn start(count: usize, stack_size: usize) -> Result<Self, ThreadPoolBuildError> {
        let builder = ThreadPoolBuilder::new().num_threads(count).stack_size(stack_size);
        let threads = builder.start_handler(|_| widen_heap()).build()?;
        Ok(Self { threads: Some(threads), stack_size, process: std::process::id() })
    }

    /// Whether the threads are in this process, and have such stacks.
    pub fn serves(&self, stack_size: usize) -> bool {
        self.process == std::process::id() && self.stack_size == stack_size
    }

    pub fn spawn(&self, work: impl FnOnce() + Send + 'static) {
        self.threads.as_ref().expect("the pool has not been dropped").spawn(work);
    }
}

impl Drop for Pool {
    fn drop(&mut self) {
        if self.process != std::process::id() {
            // A fork copies no threads, and the locks that they held stay locked.
            std::mem::forget(self.threads.take());
        }
    }
}

/// Outside a pool, `rayon` would start its global one. So this thread becomes a pool of one, unless
/// it is in a pool already. `rayon` has no way to undo that.
pub fn keep_work_on_this_thread() -> Result<(), ThreadPoolBuildError> {
    if rayon_core::current_thread_index().is_none() {
        std::mem::forget(ThreadPoolBuilder::new().num_threads(1).use_current_thread().build()?);
    }
    Ok(())
}

/// glibc grows a thread's heap by a system call for every few pages, unless it has seen a large block
/// freed. The first block here shows it one, and the second leaves the room. Neither is touched.
fn widen_heap() {
    const LARGE_BLOCK: usize = 16 << 20;
    for _ in 0..2 {
        drop(std::hint::black_box(Vec::<u8>::with_capacity(LARGE_BLOCK)));
    }
}

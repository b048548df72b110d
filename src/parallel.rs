//! Sharing jobs between the threads of the current pool.
//!
//! Most callers are compiled once for each arithmetic. So all that forks and joins is one function
//! without a type parameter, and only a short loop is compiled for each caller.

use std::convert::Infallible;
use std::ops::Range;
use std::sync::{Mutex, MutexGuard, PoisonError};

/// Each thread gets about so many parts of a range, so that none waits long for the last.
const PARTS_PER_THREAD: usize = 16;

pub fn threads() -> usize {
    rayon_core::current_num_threads()
}

/// Runs two jobs, side by side if a thread is free.
#[inline(never)]
pub fn join(first: &mut (dyn FnMut() + Send), second: &mut (dyn FnMut() + Send)) {
    rayon_core::join(first, second);
}

/// Calls `step` on up to so many threads, on each until it gives `false`.
#[inline(never)]
fn repeat(threads: usize, step: &(dyn Fn() -> bool + Sync)) {
    if threads <= 1 {
        while step() {}
        return;
    }
    join(&mut || repeat(threads - threads / 2, step), &mut || repeat(threads / 2, step));
}

/// Does each job. They are started in their order, and none after one has failed.
pub fn try_each<T, E: Send>(
    mut jobs: impl Iterator<Item = T> + Send,
    work: impl Fn(T) -> Result<(), E> + Sync,
) -> Result<(), E> {
    try_each_on(threads(), &mut jobs, &work)
}

/// The same on at most so many threads.
pub fn try_each_on<T, E: Send>(
    threads: usize,
    jobs: &mut (dyn Iterator<Item = T> + Send),
    work: &(dyn Fn(T) -> Result<(), E> + Sync),
) -> Result<(), E> {
    let threads = threads.min(jobs.size_hint().1.unwrap_or(usize::MAX));
    let failure = Mutex::new(None);
    let queue = Mutex::new(Some(jobs));
    repeat(threads, &|| {
        let Some(job) = lock(&queue).as_mut().and_then(Iterator::next) else { return false };
        if let Err(error) = work(job) {
            *lock(&queue) = None;
            lock(&failure).get_or_insert(error);
        }
        true
    });
    lock(&failure).take().map_or(Ok(()), Err)
}

/// No job runs under a lock. If the iterator panics there, that panic goes on to the caller.
fn lock<T>(shared: &Mutex<T>) -> MutexGuard<'_, T> {
    shared.lock().unwrap_or_else(PoisonError::into_inner)
}

pub fn each<T>(jobs: impl Iterator<Item = T> + Send, work: impl Fn(T) + Sync) {
    let Ok(()) = try_each(jobs, |job| -> Result<(), Infallible> {
        work(job);
        Ok(())
    });
}

/// The length of the parts that `count` like jobs are cut into, of which `least` repay a thread.
pub fn part_length(count: usize, least: usize) -> usize {
    let parts = (count / least.max(1)).clamp(1, PARTS_PER_THREAD * threads());
    count.div_ceil(parts).max(1)
}

/// What `work` gives for each number below `count`. A thread takes at least `least` at a time.
pub fn try_map<T: Send, E: Send>(
    count: usize,
    least: usize,
    work: &(dyn Fn(usize) -> Result<T, E> + Sync),
) -> Result<Vec<T>, E> {
    let length = part_length(count, least);
    let fill = |part: &mut Vec<T>, range: Range<usize>| {
        part.reserve_exact(range.len());
        for index in range {
            part.push(work(index)?);
        }
        Ok(())
    };
    let mut parts = Vec::new();
    parts.resize_with(count.div_ceil(length), Vec::new);
    try_each(parts.iter_mut().zip((0..count).step_by(length)), |(part, start)| {
        fill(part, start..count.min(start + length))
    })?;
    let mut all = Vec::with_capacity(count);
    for mut part in parts {
        all.append(&mut part);
    }
    Ok(all)
}

pub fn map<T: Send>(count: usize, least: usize, work: &(dyn Fn(usize) -> T + Sync)) -> Vec<T> {
    let Ok(all) = try_map::<T, Infallible>(count, least, &|index| Ok(work(index)));
    all
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn results_keep_their_order_and_an_error_stops_the_rest() {
        for threads in [1, 2, 5] {
            let pool = rayon_core::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
            for (count, least) in [(0, 1), (1, 1), (7, 1), (1000, 3), (1000, 2000)] {
                let squares = pool.install(|| map(count, least, &|index| index * index));
                assert!(squares.into_iter().eq((0..count).map(|index| index * index)));
            }
            let failing = |index: usize| if index < 50 { Ok(()) } else { Err(index >= 50) };
            assert_eq!(pool.install(|| try_each(0.., failing)), Err(true));
        }
    }
}

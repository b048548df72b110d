//! How a result was computed.

use std::time::{Duration, Instant};

/// The method of a run and its time by phase.
#[derive(Clone, Debug)]
pub struct Stats {
    pub method: &'static str,
    /// The number of points that preprocessing dealt with.
    pub preprocessed: usize,
    /// The number of primes that a result over Q was lifted from.
    pub primes: usize,
    pub phases: Vec<(&'static str, Duration)>,
    last: Instant,
}

impl Stats {
    pub fn start() -> Self {
        Self { method: "", preprocessed: 0, primes: 0, phases: Vec::new(), last: Instant::now() }
    }

    /// The name of a method or a phase that another process has used. Each is kept once, for good.
    #[cfg(feature = "lang")]
    pub fn lasting(name: &str) -> &'static str {
        use std::collections::BTreeSet;
        use std::sync::{Mutex, PoisonError};

        static NAMES: Mutex<BTreeSet<&str>> = Mutex::new(BTreeSet::new());
        let mut names = NAMES.lock().unwrap_or_else(PoisonError::into_inner);
        if !names.contains(name) {
            names.insert(String::from(name).leak());
        }
        names.get(name).expect("the name has been inserted")
    }

    /// Books the time since the last call under `phase`.
    pub fn lap(&mut self, phase: &'static str) {
        let elapsed = std::mem::replace(&mut self.last, Instant::now()).elapsed();
        match self.phases.iter_mut().find(|(name, _)| *name == phase) {
            Some((_, total)) => *total += elapsed,
            None => self.phases.push((phase, elapsed)),
        }
    }

    pub fn total(&self) -> Duration {
        self.phases.iter().map(|(_, time)| *time).sum()
    }
}

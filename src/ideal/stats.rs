//! How a result was computed.

use crate::control::Control;
use std::time::Duration;

/// The method of a run and its time by phase.
#[derive(Clone, Debug)]
pub struct Stats {
    pub method: &'static str,
    /// The number of points that preprocessing dealt with.
    pub preprocessed: usize,
    /// The number of primes that a result over Q was lifted from.
    pub primes: usize,
    pub phases: Vec<(&'static str, Duration)>,
    /// The host's time at the end of the last phase, if the run is timed.
    last: Option<Duration>,
}

impl Stats {
    /// For a run that is not timed, such as a part of another.
    pub fn start() -> Self {
        Self { method: "", preprocessed: 0, primes: 0, phases: Vec::new(), last: None }
    }

    pub fn timed(control: &Control) -> Self {
        Self { last: Some(control.now()), ..Self::start() }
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
    pub fn lap(&mut self, phase: &'static str, control: &Control) {
        let Some(last) = &mut self.last else { return };
        let now = control.now();
        let elapsed = now.saturating_sub(std::mem::replace(last, now));
        match self.phases.iter_mut().find(|(name, _)| *name == phase) {
            Some((_, total)) => *total += elapsed,
            None => self.phases.push((phase, elapsed)),
        }
    }

    pub fn total(&self) -> Duration {
        self.phases.iter().map(|(_, time)| *time).sum()
    }
}

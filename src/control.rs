//! The handle through which long work reports progress, is cancelled and asks for memory.

use crate::error::{Error, Result};
use crate::host::Host;
use crate::host::system::System;
use crate::kernel::Isa;
#[cfg(feature = "lang")]
use crate::message::Message;
use std::fmt;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

/// How often work is watched.
pub(crate) const TICK: Duration = Duration::from_millis(50);

/// Watches and limits a computation. Clones share the cancellation and the progress, so another
/// thread can hold one.
#[derive(Clone, Default)]
pub struct Control {
    cancelled: Arc<AtomicBool>,
    progress: Arc<Mutex<Option<Progress>>>,
    /// With the host's time from which it is due.
    #[cfg(feature = "lang")]
    advice: Arc<Mutex<Option<(Duration, Message)>>>,
    max_memory: Option<u64>,
    /// `None` for the default host.
    host: Option<Arc<dyn Host>>,
    watch: Option<Arc<Watch>>,
    pub(crate) tuning: Tuning,
}

// A control has no state that a panic could leave half changed.
impl UnwindSafe for Control {}
impl RefUnwindSafe for Control {}

impl fmt::Debug for Control {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Control")
            .field("cancelled", &self.cancelled)
            .field("progress", &self.reported())
            .field("max_memory", &self.max_memory)
            .finish_non_exhaustive()
    }
}

/// A function that the work itself calls now and then.
struct Watch {
    call: Box<dyn Fn(&Control) + Send + Sync>,
    /// The control before it had this watch. A sub-task's control would not show the progress.
    watched: Control,
    /// The host's time at the end of the last call. It is locked during a call.
    last_call: Mutex<Option<Duration>>,
}

impl Watch {
    /// Calls the function if a tick has passed by the clock of `control`.
    #[cold]
    fn attend(&self, control: &Control) {
        if let Some(earlier) = &self.watched.watch {
            earlier.attend(control);
        }
        // Another thread may be at it.
        let Ok(mut last_call) = self.last_call.try_lock() else { return };
        let now = control.now();
        if now.saturating_sub(*last_call.get_or_insert(now)) >= TICK {
            (self.call)(&self.watched);
            *last_call = Some(control.now());
        }
    }
}

/// What a computation has last reported.
#[derive(Clone, Copy, Debug)]
enum Progress {
    /// A phase, and the share of it that is done.
    Share(&'static str, f64),
    /// What a search is for, and how many it has found.
    Count(&'static str, usize),
    /// The bounds on a distance, and the share that is done of the work on the next lower bound.
    Bounds([usize; 2], f64),
}

/// The ways to an ideal among which an estimate of their costs chooses.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Route {
    Elimination,
    Bands,
    Halving,
    Stepwise,
}

/// Sizes at which one routine hands over to another. No result depends on them.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Tuning {
    pub isa: Isa,
    /// The most candidate monomials that are reduced together.
    pub batch: usize,
    /// Triangular systems up to this size are solved without splitting.
    pub triangle: usize,
    /// Multiply-adds from which a job is shared between threads.
    pub parallel: usize,
    /// Conditions from which the costs of the methods are estimated, up to a factor for the field and
    /// the dimension. Fewer go by elimination.
    pub least_planned: usize,
    /// The method that is taken for the set or for its parts, whatever it costs, if it can be.
    pub route: Option<Route>,
    /// The least number of conditions that halving leaves together.
    pub least_leaf: usize,
    /// The widest band that is stored by its diagonals.
    pub thin_band: usize,
    /// The rows in a stripe of the method by bands; `None` chooses by size.
    pub stripe: Option<usize>,
    /// The gain from which matrices of polynomials are multiplied by evaluation.
    pub transform: usize,
    /// The length from which they are evaluated at a node and its negative together.
    pub paired: usize,
    /// Interpolants over Q, and members of G that prove N, up to which the lift is p-adic.
    pub p_adic: usize,
    /// Nodes in a leaf of a subproduct tree.
    pub leaf: usize,
    /// Length from which polynomials are multiplied by a fast method.
    pub fast_product: usize,
    /// Conditions from which work over Q goes through primes. Over a number field, each counts as
    /// many times as the degree.
    pub modular: usize,
    /// Whether elimination and evaluation over F2 work on bits.
    pub packed: bool,
    /// A quarter of the most rows of bits that are reduced together.
    pub packed_block: usize,
    /// Products of terms from which the monomials of two polynomials are packed into integers.
    pub packed_terms: usize,
    /// The least number of sums that a sparse product of polynomials holds at a time.
    pub window: usize,
    /// The most terms of a divisor for long division.
    pub short_divisor: usize,
    /// A factor on the estimated cost of multiplying polynomials or matrices through word primes.
    pub through_primes: f64,
    /// The size from which most of an integer determinant is found by solving a system.
    pub lifted_determinant: usize,
}

impl Default for Tuning {
    fn default() -> Self {
        Self {
            isa: Isa::detect(),
            batch: 384,
            triangle: 16,
            parallel: 1 << 22,
            least_planned: 128,
            route: None,
            least_leaf: 24,
            thin_band: 24,
            stripe: None,
            transform: 1,
            paired: 24,
            p_adic: 8,
            leaf: 63,
            fast_product: 96,
            modular: 8,
            packed: true,
            packed_block: 256,
            packed_terms: 24,
            window: 4096,
            short_divisor: 16,
            through_primes: 1.0,
            lifted_determinant: 56,
        }
    }
}

/// The limit where the host does not tell how much memory there is.
const FALLBACK_LIMIT: u64 = 4 << 30;

/// No allocation can be larger. On 32 bits it caps the limit, so what is reserved fits a `usize`.
const ADDRESSABLE: u64 = isize::MAX as u64;

impl Control {
    /// Refuses work that is estimated to need more than `bytes`. The default is four fifths of the
    /// memory of the machine or container.
    ///
    /// ```
    /// # use bm::*;
    /// let control = Control::default().with_max_memory(1 << 20);
    /// let points = PointSet::random(&Field::rationals(), 1_000_000, 2, 1, &control);
    /// assert!(matches!(points, Err(Error::OutOfMemory { .. })));
    /// ```
    #[must_use]
    pub fn with_max_memory(self, bytes: u64) -> Self {
        Self { max_memory: Some(bytes), ..self }
    }

    /// Takes the clock, the memory, the threads and the files from a [`Host`].
    ///
    /// ```
    /// # use bm::*;
    /// struct Small;
    ///
    /// impl Host for Small {
    ///     fn total_memory(&self) -> Option<u64> {
    ///         Some(1000)
    ///     }
    /// }
    ///
    /// let control = Control::default().with_host(std::sync::Arc::new(Small));
    /// let points = PointSet::random(&Field::rationals(), 1000, 2, 1, &control);
    /// assert!(matches!(points, Err(Error::OutOfMemory { limit: 800, .. })));
    /// ```
    #[must_use]
    pub fn with_host(self, host: Arc<dyn Host>) -> Self {
        Self { host: Some(host), ..self }
    }

    /// Makes the work itself call `watch`, up to 20 times a second by the host's clock. So a program
    /// without a second thread can show the progress, and cancel.
    ///
    /// ```
    /// # use bm::*;
    /// let points = PointSet::random(&Field::finite(32003)?, 1000, 6, 1, &Control::default())?;
    /// let control = Control::default().with_watch(|control| {
    ///     println!("{:?}", control.count());
    ///     control.cancel();
    /// });
    /// assert_eq!(fan(&points, &control).err(), Some(Error::Interrupted));
    /// # Ok::<(), Error>(())
    /// ```
    #[must_use]
    pub fn with_watch(self, watch: impl Fn(&Self) + Send + Sync + 'static) -> Self {
        let watched = self.clone();
        let watch = Watch { call: Box::new(watch), watched, last_call: Mutex::default() };
        Self { watch: Some(Arc::new(watch)), ..self }
    }

    /// Makes the computation return [`Error::Interrupted`] soon.
    ///
    /// ```
    /// # use bm::*;
    /// let points = PointSet::new(&Field::rationals(), [[0, 0], [1, 0], [2, 3]])?;
    /// let control = Control::default();
    /// control.clone().cancel();
    /// assert_eq!(points.power(2, &control).err(), Some(Error::Interrupted));
    /// # Ok::<(), Error>(())
    /// ```
    pub fn cancel(&self) {
        self.cancelled.store(true, Ordering::Relaxed);
    }

    /// Whether [`Self::cancel`] has been called, on this control or a clone.
    ///
    /// ```
    /// let control = bm::Control::default();
    /// control.clone().cancel();
    /// assert!(control.is_cancelled());
    /// ```
    #[inline]
    pub fn is_cancelled(&self) -> bool {
        self.cancelled.load(Ordering::Relaxed)
    }

    /// The current phase and the share of it that is done, from 0 to 1.
    ///
    /// ```
    /// # use bm::*;
    /// let matrix = Matrix::new(&Field::rationals(), [[1, 2], [3, 4]])?;
    /// let control = Control::default();
    /// assert_eq!(control.progress(), None);
    /// matrix.determinant(&control)?;
    /// assert!(control.progress().is_some());
    /// # Ok::<(), Error>(())
    /// ```
    pub fn progress(&self) -> Option<(&'static str, f64)> {
        match self.reported()? {
            Progress::Share(phase, share) => Some((phase, share)),
            Progress::Bounds(_, share) => Some(("searching the code words", share)),
            Progress::Count(..) => None,
        }
    }

    /// During a search, which cannot tell its share: what it is for, and how many it has found.
    ///
    /// ```
    /// # use bm::*;
    /// let control = Control::default();
    /// fan(&PointSet::new(&Field::rationals(), [[0, 0], [1, 1]])?, &control)?;
    /// assert_eq!(control.count(), Some(("cones", 2)));
    /// # Ok::<(), Error>(())
    /// ```
    pub fn count(&self) -> Option<(&'static str, usize)> {
        match self.reported()? {
            Progress::Count(noun, count) => Some((noun, count)),
            Progress::Share(..) | Progress::Bounds(..) => None,
        }
    }

    /// During [`Matrix::min_distance`](crate::Matrix::min_distance): the lower and the upper bound so far.
    ///
    /// ```
    /// # use bm::*;
    /// let control = Control::default();
    /// Matrix::new(&Field::finite(2)?, [[1, 1, 1, 0], [0, 0, 1, 1]])?.min_distance(&control)?;
    /// assert!(control.bounds().is_none_or(|[lower, upper]| lower <= 2 && 2 <= upper));
    /// # Ok::<(), Error>(())
    /// ```
    pub fn bounds(&self) -> Option<[usize; 2]> {
        if let Progress::Bounds(bounds, _) = self.reported()? { Some(bounds) } else { None }
    }

    /// What to show a person who waits: a few words, and the share that is done if that is known.
    ///
    /// ```
    /// # use bm::*;
    /// let control = Control::default();
    /// fan(&PointSet::new(&Field::rationals(), [[0, 0], [1, 1]])?, &control)?;
    /// assert_eq!(control.status(), ("cones so far: 2".to_string(), None));
    /// # Ok::<(), Error>(())
    /// ```
    pub fn status(&self) -> (String, Option<f64>) {
        match self.reported() {
            Some(Progress::Share(phase, share)) if share < 1.0 => (phase.into(), Some(share)),
            Some(Progress::Count(noun, count)) => (format!("{noun} so far: {count}"), None),
            Some(Progress::Bounds([lower, upper], share)) => {
                (format!("distance from {lower} to {upper}"), Some(share))
            }
            _ => ("working".into(), None),
        }
    }

    /// Advice for a person who has waited long. It is given once.
    ///
    /// ```
    /// assert_eq!(bm::Control::default().take_advice(), None);
    /// ```
    #[cfg(feature = "lang")]
    pub fn take_advice(&self) -> Option<Message> {
        let mut advice = self.advice.lock().unwrap_or_else(PoisonError::into_inner);
        advice.take_if(|(due, _)| *due <= self.now()).map(|(_, message)| message)
    }

    /// Does some work, with advice that falls due if it takes longer than `patience`.
    #[cfg(feature = "lang")]
    pub(crate) fn advising<T>(
        &self,
        patience: Duration,
        advice: Message,
        work: impl FnOnce() -> T,
    ) -> T {
        let set = |advice| *self.advice.lock().unwrap_or_else(PoisonError::into_inner) = advice;
        set(Some((self.now() + patience, advice)));
        let outcome = work();
        set(None);
        outcome
    }

    pub(crate) fn host(&self) -> &dyn Host {
        self.host.as_deref().unwrap_or(&System)
    }

    pub(crate) fn now(&self) -> Duration {
        self.host().now()
    }

    fn reported(&self) -> Option<Progress> {
        *self.progress.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn note(&self, progress: Progress) -> Result<()> {
        *self.progress.lock().unwrap_or_else(PoisonError::into_inner) = Some(progress);
        self.check()
    }

    /// Notes how many things a search has found, with their noun in the plural.
    pub(crate) fn report_count(&self, noun: &'static str, count: usize) -> Result<()> {
        self.note(Progress::Count(noun, count))
    }

    pub(crate) fn report_bounds(&self, bounds: [usize; 2], share: f64) -> Result<()> {
        self.note(Progress::Bounds(bounds, share))
    }

    /// Corrects the last report of bounds.
    pub(crate) fn lower_upper_bound(&self, bound: usize) {
        let mut progress = self.progress.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(Progress::Bounds([_, upper], _)) = &mut *progress {
            *upper = bound.min(*upper);
        }
    }

    /// Stops if the work is cancelled. A watch may be called here.
    #[inline]
    pub(crate) fn check(&self) -> Result<()> {
        if let Some(watch) = &self.watch {
            watch.attend(self);
        }
        if self.is_cancelled() { Err(Error::Interrupted) } else { Ok(()) }
    }

    /// Notes that `done` of `total` equal steps are done, and stops if the work is cancelled.
    pub(crate) fn report(&self, phase: &'static str, done: usize, total: usize) -> Result<()> {
        self.report_share(phase, done as f64 / total.max(1) as f64)
    }

    pub(crate) fn report_share(&self, phase: &'static str, share: f64) -> Result<()> {
        self.note(Progress::Share(phase, share.min(1.0)))
    }

    /// A handle for a sub-task, whose progress stays out of sight.
    pub(crate) fn quiet(&self) -> Self {
        Self { progress: Arc::default(), ..self.clone() }
    }

    /// Whether `bytes` are within the limit.
    pub(crate) fn allows(&self, bytes: f64) -> bool {
        self.reserve(bytes, String::new).is_ok()
    }

    /// Refuses an allocation that is past the limit. Every estimate is in bytes, and
    /// `what` names the work for the error.
    pub(crate) fn reserve(&self, bytes: f64, what: impl FnOnce() -> String) -> Result<()> {
        let needed = bytes as u64;
        let limit = match self.max_memory {
            Some(limit) => limit,
            // Small requests spare the start-up a look at the machine.
            None if self.host.is_none() && needed < 64 << 20 => return Ok(()),
            None => self.host().total_memory().map_or(FALLBACK_LIMIT, |bytes| bytes / 5 * 4),
        };
        let limit = if usize::BITS < u64::BITS { limit.min(ADDRESSABLE) } else { limit };
        if needed > limit {
            Err(Error::OutOfMemory { what: what(), needed, limit })
        } else {
            Ok(())
        }
    }
}

//! Which primes are tried, when it is worth looking for the fractions, and when to give up. No result
//! depends on it.

use crate::error::{Error, Result};
use crate::modular;

/// The bits of each prime: the most that the tuned kernel takes.
pub const PRIME_BITS: u32 = 31;
/// The primes grow by one part in so many between tries, so that few are computed in vain.
const GROWTH: usize = 6;
/// The rounds between tries. A denominator that is found brings a try forward.
const ROUNDS_PER_TRY: usize = 2;
/// The fewest primes in a round, to keep the threads busy.
const LEAST_ROUND: usize = 4;
/// The most primes in a round, so that progress and memory are looked at often.
const MOST_ROUND: usize = 512;
/// So many primes may fail to split at the start, and so many more for each that splits. A field
/// is tried if one in 250 seems to.
const UNSPLIT_AT_FIRST: usize = 4000;
const UNSPLIT_FOR_EACH: usize = 1000;
/// The primes that find another escalier may outnumber the kept ones by so many.
const OTHER_ESCALIERS: usize = 64;

/// What has become of a prime.
pub enum Fate {
    /// The modulus of the number field does not split there.
    Unsplit,
    /// It is unlucky.
    Declined,
    /// Its N is not that of the goal.
    OtherEscalier,
    Kept,
}

/// The primes in the order in which they are tried, from 2^31 down.
pub fn primes() -> impl Iterator<Item = u32> {
    modular::primes(PRIME_BITS)
}

pub struct Schedule {
    primes: Box<dyn Iterator<Item = u32>>,
    tried: usize,
    /// The number of primes after which the fractions are looked for next.
    next_try: usize,
    unsplit: usize,
    other_escaliers: usize,
    kept: usize,
}

impl Schedule {
    pub fn new() -> Self {
        let primes = Box::new(primes());
        Self { primes, tried: 0, next_try: 0, unsplit: 0, other_escaliers: 0, kept: 0 }
    }

    pub fn note(&mut self, fate: Fate) {
        match fate {
            Fate::Unsplit => self.unsplit += 1,
            Fate::Declined => {}
            Fate::OtherEscalier => self.other_escaliers += 1,
            Fate::Kept => self.kept += 1,
        }
    }

    /// Whether so many primes have been of no use that another way is better.
    pub fn is_futile(&self) -> bool {
        let split = self.tried - self.unsplit;
        self.unsplit > UNSPLIT_AT_FIRST + UNSPLIT_FOR_EACH.saturating_mul(split)
            || self.other_escaliers > OTHER_ESCALIERS + self.kept
    }

    pub fn next_round(&mut self) -> Result<Vec<u32>> {
        let size = (self.tried / (ROUNDS_PER_TRY * GROWTH)).clamp(LEAST_ROUND, MOST_ROUND);
        let round: Vec<_> = self.primes.by_ref().take(size).collect();
        if round.is_empty() {
            let message = format!("this result over Q needs all the primes of {PRIME_BITS} bits");
            return Err(Error::TooLarge(message));
        }
        self.tried += round.len();
        Ok(round)
    }

    /// Whether the primes have grown enough since this last said so.
    pub fn is_time_to_lift(&mut self) -> bool {
        let is_time = self.tried >= self.next_try;
        if is_time {
            self.next_try = self.tried + self.tried / GROWTH;
        }
        is_time
    }
}

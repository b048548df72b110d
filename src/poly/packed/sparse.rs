//! Products term by term. The result is summed up in one window of keys after another, so that the
//! sums stay in a cache and come out in order.

use super::{Key, Part, Sink};
use crate::error::Result;
use crate::random::Random;
use std::ops::Range;

/// A window is an array while there are at most so many keys for each product, and else a table.
const KEYS_PER_PRODUCT: f64 = 6.0;
/// Nanoseconds to find a sum in a table.
const TABLE_COST: f64 = 6.0;
/// A table takes so many times more products than an array has sums, since few of them may meet.
const PRODUCTS_PER_SUM: usize = 4;
/// The ends of the windows of a table are found from a sample with so many products in each.
const SAMPLES: usize = 8;
/// Nanoseconds between two looks at the control.
const PATIENCE: f64 = 1e5;

/// The pairs of terms whose keys add up to one in a range.
pub struct Pairs {
    /// For each term of the first factor, the positions of its partners in the second.
    rows: Vec<Range<usize>>,
    keys: Range<Key>,
    pub count: f64,
}

impl Pairs {
    /// For factors with terms.
    pub fn new<C>(a: &[(Key, C)], b: &[(Key, C)], keys: &Range<Key>) -> Self {
        let (mut start, mut end) = (b.len(), b.len());
        let mut rows = Vec::with_capacity(a.len());
        for (key, _) in a {
            for (cursor, bound) in [(&mut start, keys.start), (&mut end, keys.end)] {
                while *cursor > 0 && key + b[*cursor - 1].0 >= bound {
                    *cursor -= 1;
                }
            }
            rows.push(start..end);
        }
        let count = rows.iter().map(|row| row.len() as f64).sum();
        let last = a[a.len() - 1].0 + b[b.len() - 1].0;
        Self { rows, keys: keys.start.max(a[0].0 + b[0].0)..keys.end.min(last + 1), count }
    }

    /// The number of keys from the least sum to the largest.
    pub fn span(&self) -> f64 {
        self.keys.end.saturating_sub(self.keys.start) as f64
    }

    fn fill_an_array(&self) -> bool {
        self.span() <= KEYS_PER_PRODUCT * self.count
    }

    /// The nanoseconds of [`Self::sum`], given those of one product.
    pub fn cost(&self, each: f64) -> f64 {
        self.count * each + if self.fill_an_array() { self.span() } else { self.count * TABLE_COST }
    }

    /// Keys that cut the products into runs of about `size`, from the last down.
    fn cuts(&self, key: &dyn Fn(usize, usize) -> Key, size: usize) -> Vec<Key> {
        let mut random = Random(0);
        let mut sample = Vec::new();
        let mut skipped = size / SAMPLES;
        for (i, row) in self.rows.iter().enumerate() {
            while skipped < row.len() {
                sample.push((key(i, row.start + skipped), 0));
                skipped += 1 + random.word() as usize % (2 * size).div_ceil(SAMPLES);
            }
            skipped -= row.len();
        }
        sort(&mut sample);
        sample.iter().rev().skip(SAMPLES).step_by(SAMPLES).map(|entry| entry.0).collect()
    }

    /// Gives each sum of products that is not zero to `sink`, by increasing key.
    pub fn sum<C, S: Default + PartialEq>(
        mut self,
        [a, b]: [&[(Key, C)]; 2],
        each: f64,
        add_product: impl Fn(&mut S, &C, &C),
        part: &Part,
        sink: Sink<S>,
    ) -> Result<()> {
        part.check_limit()?;
        let is_array = self.fill_an_array();
        // Each window visits every term of the first factor.
        let size = part.control.tuning.window.max(a.len());
        let mut sums: Vec<S> = Vec::new();
        let mut table = Table::default();
        let mut cuts = Vec::new();
        if is_array {
            sums.resize_with(size.min(self.span() as usize), S::default);
        } else if self.count > (PRODUCTS_PER_SUM * size) as f64 {
            cuts = self.cuts(&|i, j| a[i].0 + b[j].0, PRODUCTS_PER_SUM * size);
        }
        let zero = S::default();
        let patience = (PATIENCE / each) as usize;
        let (mut start, mut work, mut found) = (self.keys.start, 0, 0);
        while start < self.keys.end {
            let end =
                if is_array { start + sums.len() as Key } else { cuts.pop().unwrap_or(Key::MAX) };
            for ((key, factor), row) in a.iter().zip(&mut self.rows) {
                if row.start == row.end {
                    continue;
                }
                let mut done = 0;
                if is_array {
                    let shift = key.wrapping_sub(start);
                    done = add_row(&mut sums, shift, factor, &b[row.clone()], &add_product);
                } else {
                    for (other, coefficient) in
                        b[row.clone()].iter().take_while(|b| key + b.0 < end)
                    {
                        let place = table.place(key + other);
                        if place == sums.len() {
                            sums.push(S::default());
                        }
                        add_product(&mut sums[place], factor, coefficient);
                        done += 1;
                    }
                }
                row.start += done;
                work += done;
                if work > patience {
                    work = 0;
                    part.attend(found + table.keys.len(), 0.0)?;
                }
            }
            let mut give = |key: Key, sum: &mut S| {
                if *sum != zero {
                    found += 1;
                    sink(key, std::mem::take(sum));
                }
            };
            if is_array {
                sums.iter_mut()
                    .enumerate()
                    .for_each(|(place, sum)| give(start + place as Key, sum));
            } else {
                table.drain().for_each(|(key, place)| give(key, &mut sums[place]));
            }
            part.attend(found, 0.0)?;
            start = end;
        }
        Ok(())
    }
}

/// Adds products to an array, each at its key plus `shift`, and counts them until one is past its end.
#[inline(never)]
fn add_row<C, S>(
    sums: &mut [S],
    shift: Key,
    factor: &C,
    row: &[(Key, C)],
    add_product: &impl Fn(&mut S, &C, &C),
) -> usize {
    for (done, (key, coefficient)) in row.iter().enumerate() {
        // The keys of all the arrays are few, so the low words tell the place.
        let place = (shift as u64).wrapping_add(*key as u64);
        if place >= sums.len() as u64 {
            return done;
        }
        add_product(&mut sums[place as usize], factor, coefficient);
    }
    row.len()
}

fn sort(entries: &mut [(Key, usize)]) {
    entries.sort_unstable_by_key(|entry| entry.0);
}

/// Numbers the keys of a window as they come, by open addressing.
#[derive(Default)]
struct Table {
    /// A power of two of them. Each is 0, or one more than the number of a key.
    slots: Vec<u32>,
    keys: Vec<(Key, usize)>,
}

impl Table {
    /// At most one in so many slots is taken, so that a search seldom takes a second step.
    const SLOTS_PER_KEY: usize = 4;

    /// The slot that has a key, or else the free one for it.
    #[inline]
    fn slot(&self, key: Key) -> usize {
        const MIXER: u64 = 0x9e37_79b9_7f4a_7c15;
        let folded = (key as u64).wrapping_add(((key >> 64) as u64).wrapping_mul(MIXER));
        let (low, high) = folded.carrying_mul(MIXER, 0);
        let mut slot = ((low ^ high).wrapping_mul(MIXER) >> 32) as usize;
        loop {
            slot &= self.slots.len() - 1;
            match self.slots[slot].checked_sub(1) {
                Some(place) if self.keys[place as usize].0 != key => slot += 1,
                _ => return slot,
            }
        }
    }

    #[cold]
    fn grow(&mut self) {
        self.slots = vec![0; (2 * self.slots.len()).max(256)];
        for (number, &(key, _)) in (1..).zip(&self.keys) {
            let slot = self.slot(key);
            self.slots[slot] = number;
        }
    }

    #[inline]
    fn place(&mut self, key: Key) -> usize {
        if Self::SLOTS_PER_KEY * self.keys.len() >= self.slots.len() {
            self.grow();
        }
        let slot = self.slot(key);
        if self.slots[slot] == 0 {
            self.keys.push((key, self.keys.len()));
            self.slots[slot] = self.keys.len() as u32;
        }
        self.slots[slot] as usize - 1
    }

    /// Empties the table, by increasing key.
    fn drain(&mut self) -> impl Iterator<Item = (Key, usize)> {
        self.slots.fill(0);
        sort(&mut self.keys);
        self.keys.drain(..)
    }
}
